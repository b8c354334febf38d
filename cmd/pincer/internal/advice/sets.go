package advice

// The best sets of requests, by implicit hitting sets. If all requests but a few cannot beat a target,
// every set that does has one of those few: they are a core. A set that hits all known cores either
// beats the target, or grows into the complement of a new core. When no set is small enough to hit
// them all, the best so far is proved the best.

import (
	"context"
	"slices"
	"sort"
	"time"
)

// The least time that a set's proof gets; beyond that, as long as the search has taken. It can take
// thousands of runs, and seldom changes the answer.
const (
	patienceForBest     = 5 * time.Second
	patienceForSmallest = 30 * time.Second
)

// together adds the best request to the best set, for as long as that saves. It reports whether every
// step was proved to be the best.
func (s *search) together(ctx context.Context) (settled bool) {
	var given set
	for settled = true; len(given) < s.Together; {
		step := ranking{s, given, 1}
		if len(given) > 0 {
			settled = step.settle(ctx) && settled
		}
		leaders, _ := step.leaders()
		if len(leaders) == 0 {
			break
		}
		given = leaders[0].set
	}
	if s.beats(given, s.trial(s.best).cost) {
		s.best = given
	}
	return settled
}

// proveBest looks for few requests that beat the best set, and reports whether it has ruled all out.
func (s *search) proveBest(ctx context.Context) bool {
	ctx, cancel := context.WithTimeout(ctx, max(s.patience, patienceForBest, time.Since(s.began)))
	defer cancel()
	h := hunt{search: s, sound: true}
	h.pool, _ = s.byPromise(nil)
	slices.Reverse(h.pool)
	for {
		better, found := h.find(ctx, s.trial(s.best).cost, s.Together)
		if !found {
			return h.sound
		}
		s.ask(ctx, question{better, never, true})
		s.best = better
	}
}

// remedy finds requests that give a timetable and of which none can be spared. It reports whether it is
// of no use to try longer.
func (s *search) remedy(ctx context.Context) (settled bool) {
	all := s.firm()
	s.ask(ctx, question{set: all, target: never})
	if s.floor(all) == never && !s.lastResort {
		s.requests, s.lastResort = append(s.requests, s.lastResorts()...), true
		s.considered, s.fullWeeks = len(s.requests), false // a period may lose its last course
		return s.remedy(ctx)
	}
	if !s.beats(all, never) {
		return s.floor(all) == never
	}
	drasticFirst := slices.Clone(all)
	slices.Reverse(drasticFirst)
	s.best = all.minus(s.widen(ctx, nil, drasticFirst, func(spared set) set { return all.minus(spared) }, never, true))
	return true
}

// firm returns the requests that let in further timetables.
func (s *search) firm() (firm set) {
	for id := range s.considered {
		if !s.requests[id].soft {
			firm = append(firm, id)
		}
	}
	return firm
}

// proveSmallest looks for fewer requests that give a timetable, and reports whether it has ruled all out.
func (s *search) proveSmallest(ctx context.Context) bool {
	ctx, cancel := context.WithTimeout(ctx, max(s.patience, patienceForSmallest, time.Since(s.began)))
	defer cancel()
	h := hunt{search: s, pool: s.firm(), sound: !s.lastResort || s.thinsSafely}
	for len(s.best) > 0 {
		fewer, found := h.find(ctx, never, len(s.best)-1)
		if !found {
			break
		}
		s.best = fewer
	}
	return h.sound
}

// hunt holds the cores of a target. They hold for any lower one.
type hunt struct {
	*search
	pool  []int
	cores []set
	// sound says that every core is proved, and that the hunt was not cut short.
	sound bool
}

// find returns a set of at most some size that beats a target.
func (h *hunt) find(ctx context.Context, target, size int) (set, bool) {
	for {
		hitting, exists := hit(ctx, h.cores, size)
		if ctx.Err() != nil || h.err != nil {
			h.sound = false
			return nil, false
		} else if !exists {
			return nil, false
		}
		if h.ask(ctx, question{set: hitting, target: target}); h.beats(hitting, target) {
			return hitting, true
		} else if size == 0 { // there is no other set, so a core would be of no use
			h.sound = h.floor(nil) >= target
			return nil, false
		}
		vain := h.widen(ctx, hitting, without(h.pool, hitting), func(ids set) set { return ids }, target, false)
		h.cores, h.sound = append(h.cores, set(sortedSet(h.pool)).minus(vain)), h.sound && h.floor(vain) >= target
	}
}

// widen adds to a set all that it can of a pool, the earlier first, while the requests that the set stands
// for go on beating a target or go on failing to.
func (s *search) widen(ctx context.Context, held set, pool []int, standsFor func(set) set, target int, beating bool) set {
	for chunks := [][]int{pool}; len(chunks) > 0 && (beating || ctx.Err() == nil); {
		round := make([]question, min(len(chunks), s.Runner.Width()))
		for i := range round {
			round[i] = question{set: standsFor(held.with(chunks[i]...)), target: target}
		}
		s.ask(ctx, round...)
		var fitting, halves [][]int
		for i, chunk := range chunks[:len(round)] {
			if s.beats(round[i].set, target) == beating {
				fitting = append(fitting, chunk)
			} else if len(chunk) > 1 {
				halves = append(halves, chunk[:len(chunk)/2], chunk[len(chunk)/2:])
			}
		}
		if len(fitting) > 0 { // each fits alone, so the others are asked again
			held = held.with(fitting[0]...)
		}
		if len(fitting) > 1 {
			halves = slices.Insert(halves, 0, slices.Concat(fitting[1:]...))
		}
		chunks = append(halves, chunks[len(round):]...)
	}
	return held
}

// hit returns a set of at most some size that has a request of every core, unless there is none or the
// context ends.
func hit(ctx context.Context, cores []set, size int) (set, bool) {
	if len(cores) == 0 {
		return nil, true
	}
	cores = slices.SortedFunc(slices.Values(cores), func(a, b set) int { return len(a) - len(b) })
	if disjointCores(cores) > size {
		return nil, false
	}
	for _, id := range cores[0] {
		if ctx.Err() != nil {
			break
		}
		if rest, exists := hit(ctx, slices.DeleteFunc(slices.Clone(cores), func(core set) bool { return core.has(id) }), size-1); exists {
			return rest.with(id), true
		}
		for i := range cores { // no set with it will do
			cores[i] = cores[i].minus(set{id})
		}
	}
	return nil, false
}

// disjointCores counts some cores that share no request, so that each takes one of its own.
func disjointCores(cores []set) (count int) {
	var taken set
	for _, core := range cores {
		if !slices.ContainsFunc(core, taken.has) {
			taken, count = taken.with(core...), count+1
		}
	}
	return count
}

// mildest asks for no more seats, steps or lectures than it takes for a set to beat a target, and drops a
// request that a known timetable does without.
func (s *search) mildest(ctx context.Context, ids set, target int) set {
	for _, id := range ids {
		others, full := ids.minus(set{id}), s.requests[id]
		if len(others) > 0 && s.beats(others, target) {
			ids = others
			continue
		} else if len(full.amounts) < 2 {
			continue
		}
		tried := map[int]set{len(full.amounts) - 1: ids}
		ids = tried[sort.Search(len(full.amounts)-1, func(i int) bool {
			milder := full
			milder.amounts = full.amounts[:i+1]
			s.milderThan[len(s.requests)], tried[i] = id, others.with(len(s.requests))
			s.requests = append(s.requests, milder)
			s.ask(ctx, question{set: tried[i], target: target})
			return s.beats(tried[i], target)
		})]
	}
	return ids
}
