package cores

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
)

// errInfeasible ends a search whose clauses have no model at all.
var errInfeasible = errors.New("the clauses have no model")

// errStalled ends a search for cores that has become too hard.
var errStalled = errors.New("the next core is too hard to find")

// The effort to shrink a core, in conflicts for each assumption. Small cores make all later proofs
// much shorter, but showing that an assumption is needed means solving the whole component. So the
// effort starts lower on larger components, and doubles whenever a core is hard to find.
const (
	effortTimesCourses = 20_000
	leastEffort        = 200
	mostEffort         = 1000
	hardCoreEfforts    = 20
)

// wish is the assumption that a tally stays below a level.
type wish struct {
	tally, level int
}

// soft is a wish with what breaking it still costs beyond the bound.
type soft struct {
	wish
	lit     sat.Lit // true if the wish holds
	weight  int
	relaxed bool // it has been in a core, so the wish for the tally's next level exists
}

// core is a set of wishes that cannot all hold, and the points that it adds to the bound.
type core struct {
	wishes []wish
	points int
	grain  int // if set, it is no core, but stands for the total of the wishes' tallies in these grains
}

// search is core-guided minimisation by the OLL algorithm.
//
// It assumes that no tally costs anything. When that is impossible, the solver names a core, one
// wish of which must break. The least weight among them moves from each to the bound, and a new
// tally charges that weight for every broken wish of the core beyond the first. So at all times
//
//	cost = bound + the weights of the softs that are broken + terms that are never negative,
//
// and a model that breaks no soft costs exactly the bound. New wishes are delayed until those at
// hand have a model, so that cores stay apart for as long as they can.
type search struct {
	*model
	penalties int     // how many tallies there were before any core
	softs     []*soft // in the order in which they are assumed
	byWish    map[wish]*soft
	byLit     map[sat.Lit]*soft
	delayed   []wish
	cores     []core
	bound     int
	effort    int
	// patience is the most conflicts for one core, once the effort has stopped growing.
	patience int
	// raised is called after each core that the search finds.
	raised func()
}

func newSearch(m *model) *search {
	s := &search{
		model: m, penalties: len(m.tallies), byWish: map[wish]*soft{}, byLit: map[sat.Lit]*soft{},
		effort: min(max(effortTimesCourses/(len(m.In.Courses)+1), leastEffort), mostEffort), patience: sat.Unlimited,
	}
	for t, tally := range m.tallies {
		s.softOf(wish{t, tally.free + 1})
	}
	return s
}

// minimise raises the bound until a model meets it.
func (s *search) minimise(ctx context.Context) error {
	for {
		switch s.solve(ctx) {
		case sat.Unknown:
			return cmp.Or(ctx.Err(), errStalled)
		case sat.Satisfiable:
			if len(s.delayed) == 0 {
				return nil
			}
			s.admit()
		case sat.Unsatisfiable:
			lits := s.Shrink(ctx, s.Core(), s.effort)
			if len(lits) == 0 {
				return errInfeasible
			}
			members := make([]*soft, len(lits))
			for i, lit := range lits {
				members[i] = s.byLit[lit]
			}
			s.relax(members)
			s.raised()
		}
	}
}

// solve searches under the assumptions, and learns from the time that takes how hard to shrink.
func (s *search) solve(ctx context.Context) sat.Answer {
	assumptions := s.assumptions()
	for ; s.effort < mostEffort; s.effort = min(2*s.effort, mostEffort) {
		if answer := s.Solve(ctx, assumptions, hardCoreEfforts*s.effort); answer != sat.Unknown {
			return answer
		}
	}
	return s.Solve(ctx, assumptions, s.patience)
}

// assumptions returns the softs' literals, heaviest first: shrinking drops the last ones first, and
// a core is worth its lightest member.
func (s *search) assumptions() []sat.Lit {
	s.softs = slices.DeleteFunc(s.softs, func(soft *soft) bool { return soft.weight == 0 })
	slices.SortStableFunc(s.softs, func(a, b *soft) int { return b.weight - a.weight })
	lits := make([]sat.Lit, len(s.softs))
	for i, soft := range s.softs {
		lits[i] = soft.lit
	}
	return lits
}

// relax books a core that is proved.
func (s *search) relax(members []*soft) { s.Conclude(s.book(members)...) }

// book moves a core's weight into the bound, and returns its clause.
func (s *search) book(members []*soft) []sat.Lit {
	found := core{points: members[0].weight}
	broken := make([]sat.Lit, len(members))
	for i, member := range members {
		found.points = min(found.points, member.weight)
		found.wishes = append(found.wishes, member.wish)
		broken[i] = -member.lit
	}
	for _, member := range members {
		member.weight -= found.points
		if !member.relaxed {
			member.relaxed = true
			s.delayed = append(s.delayed, wish{member.tally, member.level + 1})
		}
	}
	s.delayed = append(s.delayed, wish{len(s.tallies), 2})
	s.tallies = append(s.tallies, &tally{weight: found.points, free: 1, ground: broken, counter: sat.NewCounter(broken)})
	s.cores = append(s.cores, found)
	s.bound += found.points
	return broken
}

// admit turns the delayed wishes into assumptions.
func (s *search) admit() {
	for _, w := range s.delayed {
		s.softOf(w)
	}
	s.delayed = s.delayed[:0]
}

// softOf returns the soft of a wish, making it if need be, or nil if the wish cannot be broken.
func (s *search) softOf(w wish) *soft {
	if known, ok := s.byWish[w]; ok {
		return known
	}
	tally := s.tallies[w.tally]
	made := &soft{wish: w, lit: -s.atLeast(tally, w.level), weight: tally.price()}
	if made.lit == sat.True {
		return nil
	}
	if s.byLit[made.lit] != nil { // two tallies share a literal, but cores must tell them apart
		made.lit = s.Alias(made.lit)
	}
	s.softs = append(s.softs, made)
	s.byWish[w], s.byLit[made.lit] = made, made
	return made
}
