package certify

// Proofs that there is no timetable. Counting finds the shortages that would stall a search, and the
// search finds all else.

import (
	"cmp"
	"context"
	"fmt"
	"math/bits"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/internal/pb"
)

// briefConflicts are spent on a search before counting is tried.
const briefConflicts = 5000

// refute returns the way to derive a contradiction, or nil. It tries periods first, and then rooms too.
func (e *encoder) refute(ctx context.Context) func() fact {
	for _, rooms := range []bool{false, true} {
		if rooms {
			e.addRooms(ctx)
		}
		if e.objective.Solve(ctx, nil, briefConflicts) == sat.Unsatisfiable {
			return e.contradiction()
		}
		rows := e.weeks()
		for _, l := range slices.Concat(e.hall(), e.cliques()) {
			rows = append(rows, row{l.Inequality(), l.proof})
		}
		for _, t := range e.Constraints {
			if rooms || !e.anyNeedsRooms(t.Lits) {
				rows = append(rows, row{t.Inequality(), func() fact { return fact(t.Row) }})
			}
		}
		if found, _ := e.w.countUpTo(ctx, 1, clause(pb.False).Terms, rows, 1); found.bound > 0 { // or else the search must do
			return func() fact { return e.w.total(found.proof(), 1) }
		}
	}
	if e.objective.Solve(ctx, nil, sat.Unlimited) == sat.Unsatisfiable {
		return e.contradiction()
	}
	return nil
}

// contradiction returns the way to derive one, once the solver has found that its clauses have no model.
func (e *encoder) contradiction() func() fact {
	empty := e.main.aim(nil)
	return func() fact { return e.main.fact(empty) }
}

// cliques returns, for sets of courses that all conflict though nothing lists them together, that one is taught at a time.
func (e *encoder) cliques() (lemmas []lemma) {
	neighbours, seen := e.in.Neighbours(), map[string]bool{}
	seeds := slices.Clone(e.in.Cliques)
	for c := range e.in.Courses {
		seeds = append(seeds, []int{c})
	}
	for _, seed := range seeds {
		clique := e.grow(seed, neighbours)
		if key := fmt.Sprint(clique); len(clique) > max(len(seed), 2) && !seen[key] && !e.full() {
			seen[key] = true
			for period := range e.in.Periods {
				free := e.Find(len(clique)-1, pb.Not(e.TaughtIn(period, clique)))
				lemmas = append(lemmas, lemma{free, func() fact { return e.fromPairs(free.Lits) }})
			}
		}
	}
	return lemmas
}

// grow adds courses to a clique, first those that need the largest share of their open periods.
func (e *encoder) grow(seed []int, neighbours [][]int) []int {
	need := func(c int) float64 {
		open := 0
		for _, day := range e.in.Courses[c].Open {
			open += bits.OnesCount64(day)
		}
		return float64(e.in.Courses[c].Lectures) / float64(open+1)
	}
	clique := slices.Clone(seed)
	for _, c := range slices.SortedStableFunc(slices.Values(neighbours[seed[0]]), func(a, b int) int { return cmp.Compare(need(b), need(a)) }) {
		if !slices.ContainsFunc(clique, func(member int) bool { _, found := slices.BinarySearch(neighbours[c], member); return !found }) {
			clique = append(clique, c)
		}
	}
	slices.Sort(clique)
	return clique
}

// fromPairs derives that at most one of some literals is false from the clauses on each two, one literal at a time.
func (e *encoder) fromPairs(lits []pb.Lit) (so fact) {
	for k := 1; k < len(lits); k++ {
		s := sum{}.plus(k-1, so)
		for _, earlier := range lits[:k] {
			s = s.plus(1, e.main.fact(e.apart[[2]pb.Lit{min(earlier, lits[k]), max(earlier, lits[k])}]))
		}
		so = e.w.added(s.over(k))
	}
	return so
}
