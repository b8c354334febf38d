package certify

// What follows from the model, but which clause learning is slow to find. These are the redundant clauses
// of packages cores and clauses, with their proofs.

import (
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/pb"
	"github.com/pincer-timetabling/pincer/internal/terms"
)

// mostTotalled keeps the clauses of a total, which grow with its square, to a few thousand.
const mostTotalled = 60

// countMeetings states a course's meetings as its working days plus its meetings beyond the first of a day.
func (e *encoder) countMeetings(c int) {
	var working []pb.Lit
	var further []*number
	for _, day := range e.Days(e.Starts[c]) {
		daily := e.count(day)
		if working = append(working, e.atLeast(daily, 1)); daily.most > 1 {
			further = append(further, e.beyondFirst(daily))
		}
	}
	days, extra, meetings := e.count(working), e.sum(further), e.in.Courses[c].Meetings()
	least, most := e.row(meetings, e.Starts[c]...), e.rowAtMost(meetings, e.Starts[c]...)
	e.required[int(least)], e.required[int(most)] = true, true
	for k := 0; k <= meetings+1; k++ {
		if rest := meetings + 1 - k; rest <= extra.most {
			e.contradict(most, e.above(days, k), e.above(extra, rest))
		}
		e.contradict(least, e.below(days, k), e.below(extra, meetings+1-k))
	}
}

// beyondFirst returns a number less one, or zero. It counts the same literals, and that none is true.
func (e *encoder) beyondFirst(n *number) *number {
	some := e.atLeast(n, 1)
	beyond := &number{lits: append(slices.Clip(n.lits), -some), offset: 1, most: n.most - 1, outputs: map[int]pb.Lit{}}
	beyond.tie = func(k int, output pb.Lit) {
		same := pb.True
		if k > 0 {
			same = e.atLeast(n, k+1)
		}
		for _, sign := range []pb.Lit{1, -1} {
			e.claim(func() []fact {
				return append(e.w.cone(output, same), e.w.total(e.w.meaning(sign*output), e.w.meaning(-sign*same)))
			}, -sign*output, sign*same)
		}
	}
	return beyond
}

// onlyLectures states that a curriculum's only lecture of a day is isolated, in whichever slot it is.
func (e *encoder) onlyLectures(q int, isolated []*sat.Counter) {
	courses := e.Problem.Curricula[q].Courses
	for d, counter := range isolated {
		day := func(c int) []pb.Lit { return e.Days(e.Starts[c])[d] }
		for _, c := range courses {
			if e.in.Courses[c].Length > 1 || e.Or(day(c)...) == pb.False {
				continue
			}
			lemma := []sat.Lit{e.bare(-e.Or(day(c)...)), e.bare(e.atLeast(e.count(day(c)), 2)), counter.AtLeast(e.objective.Solver, 1)}
			for _, other := range courses {
				if other != c {
					lemma = append(lemma, e.bare(e.Or(day(other)...)))
				}
			}
			e.main.next = func(whole pb.Inequality) fact {
				lits := e.names(lemma)
				hints := append(e.w.cone(lits...), 1)
				for _, start := range e.count(day(c)).lits {
					hints = append(hints, e.w.propagated(clause(append(lits, -start)...), hints...))
				}
				return e.w.propagated(whole, hints...)
			}
			e.objective.Add(lemma...)
		}
	}
}

// totalLoads states, where days are counted, that a week's loads add up to its lectures.
func (e *encoder) totalLoads() {
	for q := 0; e.in.Weights.Load > 0 && q < len(e.in.Curricula); q++ {
		e.totalLoad(e.in.Curricula[q].Courses)
	}
	for _, subject := range e.in.Subjects {
		if subject.Exclusive && slices.ContainsFunc(subject.Rules, func(rule *instance.Rule) bool { return rule.Kind.Shape == terms.Week }) {
			e.totalLoad(subject.Courses)
		}
	}
}

func (e *encoder) totalLoad(courses []int) {
	lectures := 0
	var least, most []fact
	for _, c := range courses {
		taught := e.in.Courses[c].Lectures
		lectures, least, most = lectures+taught, append(least, e.row(taught, e.Taught[c]...)), append(most, e.rowAtMost(taught, e.Taught[c]...))
	}
	if lectures > mostTotalled || e.full() {
		return
	}
	var loads []*number
	busy := e.Busy(courses)
	for _, day := range e.Days(busy) {
		loads = append(loads, e.count(day))
	}
	week := e.sum(loads)
	// summed adds up the courses' counts and, for each period with several courses, how those bound its being busy.
	summed := func(counts []fact, bound func(period int, taught []pb.Lit) fact) func() fact {
		return func() fact {
			for period := range busy {
				if taught := e.Find(0, e.TaughtIn(period, courses)).Lits; len(taught) > 1 {
					counts = append(counts, bound(period, taught))
				}
			}
			return e.w.total(counts...)
		}
	}
	if len(week.lits) < 2 {
		return
	}
	e.fix(-e.atLeast(week, lectures+1), summed(most, func(period int, _ []pb.Lit) fact { return e.w.meaning(busy[period]) }))
	e.fix(e.atLeast(week, lectures), summed(least, func(_ int, taught []pb.Lit) fact {
		return e.covers(taught, e.rowAtMost(1, taught...))
	}))
}

// covers derives that "any of these" is at least their sum, from the fact that at most one of them is true.
func (e *encoder) covers(lits []pb.Lit, apart fact) fact {
	return e.w.added(sum{}.plus(1, e.w.meaning(-e.Or(lits...))).plus(len(lits)-1, apart).over(len(lits)))
}

// lemma is a threshold that follows from the model.
type lemma struct {
	pb.Threshold
	proof func() fact
}

// hall returns Hall's condition for all rooms, and for those that each course may use: in a period, no
// more courses are confined to some rooms than there are of them.
func (e *encoder) hall() (lemmas []lemma) {
	for period := range e.in.Periods {
		choices, all := make([]terms.Set, len(e.Placed)), terms.Set(nil)
		for c, week := range e.Placed {
			for room, placed := range week[period] {
				if placed != pb.False {
					choices[c].Add(room)
				}
			}
			all.Unite(choices[c])
		}
		seen := map[string]bool{}
		for _, rooms := range append(choices, all) {
			if key := fmt.Sprint(rooms); rooms != nil && !seen[key] {
				seen[key] = true
				lemmas = e.appendHall(lemmas, period, rooms, choices)
			}
		}
	}
	return lemmas
}

func (e *encoder) appendHall(lemmas []lemma, period int, rooms terms.Set, choices []terms.Set) []lemma {
	var confined []int
	for c, own := range choices {
		united := slices.Clone(rooms)
		if united.Unite(own); own != nil && united.Len() == rooms.Len() {
			confined = append(confined, c)
		}
	}
	if len(confined) <= rooms.Len() {
		return lemmas
	}
	free := e.Find(len(confined)-rooms.Len(), pb.Not(e.TaughtIn(period, confined)))
	return append(lemmas, lemma{free, func() fact {
		var rows []fact
		for _, c := range confined {
			rows = append(rows, e.housed(c, period))
		}
		for room := range rooms.All() {
			rows = append(rows, e.rowAtMost(1, e.Occupants(period, room)...))
		}
		return e.w.weakened(free.Inequality(), e.w.total(rows...))
	}})
}

// housed returns the fact that a course which is taught in a period has a room.
func (e *encoder) housed(c, period int) fact {
	return e.row(1, append(slices.Clip(e.Placed[c][period]), -e.Taught[c][period])...)
}
