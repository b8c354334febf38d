package certify

// The proofs of an outline's claims. One solver proves all cores in turn, and each rung has one of its own.
// They run side by side, as a rung takes the cores before it on trust until they are proved.

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync"

	"github.com/pincer-timetabling/pincer/bounds/internal/cores"
	"github.com/pincer-timetabling/pincer/bounds/internal/drat"
	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/internal/pb"
)

// refuting is for one long search that is known to find no model. CaDiCaL's simplification stays on.
var refuting = map[string]int{"stabilize": 0, "walk": 0}

// claim is one with its proof, if it has one: a goal of a journal.
type claim struct {
	cores.Claim
	journal *journal
	goal    drat.ID
	trusted map[drat.ID]*claim // by a rung, as its journal numbers them
}

func (c *claim) reason(pb.Inequality) fact { return c.journal.fact(c.goal) }

func (c *claim) proved() bool {
	unproved := func(id drat.ID) bool { return c.trusted[id] != nil && !c.trusted[id].proved() }
	return c.goal != 0 && (!c.Rung || !slices.ContainsFunc(c.journal.needed, unproved))
}

// settle proves the claims while the second context lasts, and gives them to the main solver or retracts them.
func (e *encoder) settle(ctx, solving context.Context, claims []*claim) error {
	short := e.newJournal()
	jobs := []func() error{func() error { return short.proveCores(ctx, solving, claims) }}
	for i, c := range claims {
		if c.journal = short; c.Rung {
			c.journal = e.newJournal()
			jobs = append(jobs, func() error { return c.proveRung(ctx, solving, claims[:i]) })
		}
	}
	errs, turns := make([]error, len(jobs)), make(chan struct{}, runtime.GOMAXPROCS(0))
	var all sync.WaitGroup
	for i, job := range jobs {
		turns <- struct{}{}
		all.Go(func() { errs[i] = job(); <-turns })
	}
	all.Wait()
	for _, c := range claims {
		if c.proved() {
			e.main.next = c.reason
			e.objective.Add(c.Clause...)
		} else {
			e.objective.Retract(c.Claim)
		}
	}
	return errors.Join(errs...)
}

// copyPremises gives the journal's solver all that the main one has.
func (j *journal) copyPremises(solver *sat.Solver) {
	for _, id := range j.main.premises {
		j.next = func(pb.Inequality) fact { return j.main.fact(id) }
		solver.Add(j.main.trace.Clause(id)...)
	}
}

// attempt proves a claim, if it holds and there is time.
func (j *journal) attempt(ctx context.Context, solver *sat.Solver, c *claim) {
	assumptions := make([]sat.Lit, len(c.Clause))
	for i, lit := range c.Clause {
		assumptions[i] = -lit
	}
	if solver.Solve(ctx, assumptions, sat.Unlimited) == sat.Unsatisfiable {
		solver.Conclude(c.Clause...)
		c.goal = j.aim(c.Clause)
	}
}

func (j *journal) proveCores(ctx, solving context.Context, claims []*claim) error {
	if len(claims) == 0 {
		return nil
	}
	solver := cores.NewSolver(j)
	j.copyPremises(solver)
	for _, c := range claims {
		if !c.Rung {
			j.attempt(solving, solver, c)
		}
	}
	solver.Close()
	return j.trim(ctx)
}

func (c *claim) proveRung(ctx, solving context.Context, earlier []*claim) error {
	j := c.journal
	solver := sat.NewWitnessed(refuting, j)
	j.copyPremises(solver)
	c.trusted = map[drat.ID]*claim{}
	for _, other := range earlier {
		j.next = other.reason
		solver.Add(other.Clause...)
		c.trusted[j.premises[len(j.premises)-1]] = other
	}
	j.attempt(solving, solver, c)
	solver.Close()
	return j.trim(ctx)
}
