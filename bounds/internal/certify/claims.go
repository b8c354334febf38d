package certify

// The proofs of the outlines' claims. One solver proves an outline's cores in turn, and each rung has one of
// its own. All run side by side, as a rung takes the cores before it on trust until they are proved.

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

// claim is one with its proof, if it has one: a goal of an errand's journal.
type claim struct {
	cores.Claim
	errand *errand
	goal   drat.ID
}

func (c *claim) reason(pb.Inequality) fact { return c.errand.fact(c.goal) }

func (c *claim) proved() bool {
	unproved := func(id drat.ID) bool { return c.errand.trusted[id] != nil && !c.errand.trusted[id].proved() }
	return c.goal != 0 && (!c.Rung || !slices.ContainsFunc(c.errand.needed, unproved))
}

// errand is a solver's work on some claims, given the main solver's clauses on some courses.
type errand struct {
	*journal
	given           []drat.ID
	claims, earlier []*claim
	trusted         map[drat.ID]*claim // the earlier ones, as the journal numbers them
}

// settle books some outlines and proves their claims while the second context lasts. Each claim is then
// given to the main solver, or retracted.
func (e *encoder) settle(ctx, solving context.Context, outlines []cores.Outline) error {
	claims := make([][]*claim, len(outlines))
	for i, outline := range outlines {
		for _, booked := range e.objective.Follow(outline) {
			claims[i] = append(claims[i], &claim{Claim: booked})
		}
	}
	var rungs, others []*errand
	for i, given := range e.premisesOn(outlines) {
		short := &errand{journal: e.newJournal(), given: given}
		for k, c := range claims[i] {
			if c.errand = short; c.Rung {
				c.errand = &errand{journal: e.newJournal(), given: given, earlier: claims[i][:k], trusted: map[drat.ID]*claim{}}
				rungs = append(rungs, c.errand)
			}
			c.errand.claims = append(c.errand.claims, c)
		}
		others = append(others, short)
	}
	err := runErrands(ctx, solving, rungs, others)
	for _, c := range slices.Concat(claims...) {
		if c.proved() {
			e.main.next = c.reason
			e.objective.Add(c.Clause...)
		} else {
			e.objective.Retract(c.Claim)
		}
	}
	return err
}

// runErrands starts the rungs first, as they are the longest, unless they would leave the cores waiting.
func runErrands(ctx, solving context.Context, rungs, others []*errand) error {
	threads := runtime.GOMAXPROCS(0)
	early := min(len(rungs), threads-1)
	errands := slices.Concat(rungs[:early], others, rungs[early:])
	errs, turns := make([]error, len(errands)), make(chan struct{}, threads)
	var all sync.WaitGroup
	for i, errand := range errands {
		turns <- struct{}{}
		all.Go(func() {
			errs[i] = errand.run(ctx, solving)
			<-turns
		})
	}
	all.Wait()
	return errors.Join(errs...)
}

func (e *errand) run(ctx, solving context.Context) error {
	if len(e.claims) == 0 || solving.Err() != nil {
		return nil //nolint:nilerr // claims that there is no time for are retracted
	}
	var solver *sat.Solver
	if e.claims[0].Rung {
		solver = sat.NewWitnessed(refuting, e.journal)
	} else {
		solver = cores.NewSolver(e.journal)
	}
	// CaDiCaL pays for every number up to the highest, so the solver has numbers of its own.
	numbers := map[sat.Lit]sat.Lit{sat.True: sat.True, sat.False: sat.False}
	e.origins = []sat.Lit{sat.True: sat.True}
	own := func(clause []sat.Lit, sign sat.Lit) (lits []sat.Lit) {
		for _, lit := range clause {
			if v := max(lit, -lit); numbers[v] == 0 {
				numbers[v], e.origins = solver.NewLit(), append(e.origins, v)
				numbers[-v] = -numbers[v]
			}
			lits = append(lits, sign*numbers[lit])
		}
		return lits
	}
	for _, id := range e.given {
		e.next = func(pb.Inequality) fact { return e.main.fact(id) }
		solver.Add(own(e.main.clause(id), 1)...)
	}
	for _, other := range e.earlier {
		e.next = other.reason
		solver.Add(own(other.Clause, 1)...)
		e.trusted[e.premises[len(e.premises)-1]] = other
	}
	for _, c := range e.claims {
		if solver.Solve(solving, own(c.Clause, -1), sat.Unlimited) == sat.Unsatisfiable {
			solver.Conclude(own(c.Clause, 1)...)
			c.goal = e.aim(own(c.Clause, 1))
		}
	}
	solver.Close()
	return e.trim(ctx)
}
