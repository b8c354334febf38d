package cores

import (
	"context"
	"errors"

	"github.com/pincer-timetabling/pincer/bounds/internal/clauses"
	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/definition"
	"github.com/pincer-timetabling/pincer/internal/instance"
)

// Objective is a search for cores on an encoding of somebody else's, who wants to see its books.
type Objective struct {
	*search
	byOwner map[owner]int
}

// Book is one tally's share in a bound. Each count is at least its floor plus its true outputs above
// that. With these weights, those inequalities add up to the bound.
type Book struct {
	Weight  int
	Counter *sat.Counter
	Floor   int
	// Ground is a proved clause: the core itself, or else just the floor's output.
	Ground []sat.Lit
}

// NewObjective returns an objective without costs, on a new solver.
func NewObjective(in *instance.Instance, witness sat.Witness) *Objective {
	return &Objective{newSearch(&model{Week: clauses.New(NewSolver(witness), in)}), map[owner]int{}}
}

// NewSolver returns a solver for many short searches.
func NewSolver(witness sat.Witness) *sat.Solver { return sat.NewWitnessed(shortCalls, witness) }

// Charge adds a weight for each unit counted. The cost's fixed units are left to the caller.
func (o *Objective) Charge(cost definition.Cost, counter *sat.Counter) {
	whose := owner{term: cost.Term, origin: cost.Of, rule: host.Charge{Rule: cost.Rule, Bearer: cost.Bearer}, variant: cost.Piece}
	o.byOwner[whose], whose.certain = len(o.tallies), cost.Fixed
	o.delayed = append(o.delayed, wish{len(o.tallies), 1})
	o.addTally(&tally{charge: charge{owner: whose}, weight: cost.Weight, counter: counter})
}

// Minimise raises the bound until it is enough or a model meets it, unless there is no model.
func (o *Objective) Minimise(ctx context.Context, enough int) (feasible bool) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	o.raised = func() {
		if o.bound >= enough {
			stop()
		}
	}
	o.raised()
	o.admit()
	return !errors.Is(o.minimise(ctx), errInfeasible)
}

// Books returns the bound, and how it adds up.
func (o *Objective) Books() (bound int, books []Book) {
	for _, t := range o.tallies {
		books = append(books, Book{t.weight, t.counter, t.free, t.ground})
	}
	return o.bound, books
}
