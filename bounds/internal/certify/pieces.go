package certify

import (
	"github.com/pincer-timetabling/pincer/bounds/internal/cores"
	"github.com/pincer-timetabling/pincer/bounds/internal/drat"
	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/internal/pb"
	"github.com/pincer-timetabling/pincer/internal/terms"
)

// premisesOn returns, for each outline, the main solver's clauses that are about none but its courses.
func (e *encoder) premisesOn(outlines []cores.Outline) [][]drat.ID {
	holders, premises := make([]terms.Set, len(e.Starts)), make([][]drat.ID, len(outlines))
	r := reach{encoder: e, byLit: make([]terms.Set, len(e.Gates)), byCounter: map[*sat.Counter]terms.Set{}}
	for i, outline := range outlines {
		r.all.Add(i)
		for _, c := range outline.Courses {
			if uint(c) < uint(len(holders)) {
				holders[c].Add(i)
			}
		}
	}
	for c, starts := range e.Starts {
		for _, start := range starts {
			r.byLit[start.Var()] = append(terms.Set{}, holders[c]...)
		}
	}
	r.byLit[pb.True] = r.all
	for _, id := range e.main.premises[1:] {
		for i := range common(r.all, e.main.clause(id), r.ofVariable).All() {
			premises[i] = append(premises[i], id)
		}
	}
	return premises
}

// reach finds the set of outlines that hold all courses on which a variable depends.
type reach struct {
	*encoder
	all       terms.Set
	byLit     []terms.Set // nil until it is known
	byCounter map[*sat.Counter]terms.Set
}

// common returns those members of a set that the sets of some items all have. It is not nil.
func common[T any](all terms.Set, items []T, setOf func(T) terms.Set) terms.Set {
	members := append(terms.Set{}, all...)
	for _, item := range items {
		set := setOf(item)
		members = members[:min(len(members), len(set))]
		for i := range members {
			members[i] &= set[i]
		}
	}
	return members
}

func (r *reach) ofVariable(lit sat.Lit) terms.Set {
	switch v := r.variables[max(lit, -lit)]; {
	case v.same != 0:
		return r.ofVariable(v.same)
	case v.counter != nil:
		return r.ofCounter(v.counter)
	default:
		return r.ofLit(v.lit)
	}
}

func (r *reach) ofLit(lit pb.Lit) terms.Set {
	if r.byLit[lit.Var()] == nil {
		r.byLit[lit.Var()] = common(r.all, r.Gates[lit.Var()].Lits, r.ofLit)
	}
	return r.byLit[lit.Var()]
}

func (r *reach) ofCounter(counter *sat.Counter) terms.Set {
	if r.byCounter[counter] != nil {
		return r.byCounter[counter]
	}
	if left, right := counter.Parts(); left != nil {
		r.byCounter[counter] = common(r.all, []*sat.Counter{left, right}, r.ofCounter)
	} else {
		r.byCounter[counter] = common(r.all, counter.Outputs(), r.ofVariable)
	}
	return r.byCounter[counter]
}
