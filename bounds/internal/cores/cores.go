// Package cores bounds a cost by unsatisfiable cores on CaDiCaL, and turns the periods that meet
// the bound into timetables.
package cores

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/pincer-timetabling/pincer/bounds/internal/clauses"
	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/timetable"
)

var errTooManyClauses = fmt.Errorf("the instance is %w to encode in clauses", instance.ErrTooLarge)

// mostClauses keeps a solver under about a gigabyte.
const mostClauses = 6_000_000

// Bound bounds the time terms of an account, and records what it has found.
func Bound(ctx context.Context, account *ledger.Account, findings *Findings) error {
	return prover{account, findings, catalog.Cores, stallConflicts}.prove(ctx)
}

// OnPieces returns [Bound] for the pieces of a partition, in whose name it claims. A piece that has
// another turn goes on from its cores.
func OnPieces() func(context.Context, *ledger.Account) error {
	var findings sync.Map // by piece
	return func(ctx context.Context, piece *ledger.Account) error {
		found, _ := findings.LoadOrStore(piece, &Findings{})
		return prover{piece, found.(*Findings), catalog.Partition, stallConflicts}.prove(ctx)
	}
}

// Exact bounds every term of an account for the whole instance, going on from the findings on its
// components, and ends with an optimal timetable. The hint, if any, is where to look first.
func Exact(ctx context.Context, account *ledger.Account, known []*Findings, hint timetable.Timetable) (timetable.Timetable, error) {
	s, err := open(ctx, account.Instance(), true, shortCalls)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	s.replay(known)
	s.raised = func() { account.Raise(s.claim(catalog.Exact, false)) }
	s.raised()
	s.suggest(ctx, hint)
	if err = s.ration(ctx); err == nil {
		err = s.minimise(ctx)
	}
	if err != nil {
		return nil, conclude(err, account, catalog.Exact)
	}
	account.Raise(s.claim(catalog.Exact, true))
	return s.Timetable(), nil
}

// open encodes an instance, with or without rooms.
func open(ctx context.Context, in *instance.Instance, rooms bool, options map[string]int) (*search, error) {
	if size(in, rooms) > mostClauses {
		return nil, errTooManyClauses
	}
	m := &model{Week: clauses.New(sat.New(options), in), rationed: rooms}
	err := m.encodePeriods(ctx)
	if err == nil && rooms {
		if err = m.encodeRooms(ctx); err == nil {
			err = m.tallyRooms(ctx)
		}
	}
	if err != nil {
		m.Close()
		return nil, err
	}
	return newSearch(m), nil
}

// size estimates the clauses of a model without building it.
func size(in *instance.Instance, rooms bool) int {
	pairs, perPeriod := 0, 0
	for _, clique := range in.Cliques {
		pairs += len(clique) * (len(clique) - 1) / 2
	}
	perPeriod += min(pairs, len(in.Courses)*len(in.Courses)/2)
	for _, course := range in.Courses {
		perPeriod += 4*min(course.Meetings()+1, in.Periods) + len(course.Curricula) + 4*(course.Length-1)
	}
	perPeriod += len(in.Curricula) * (8 + 4*in.Slots*min(in.Weights.Load, 1))
	if rooms {
		for c, course := range in.Courses {
			usable := 0
			for room := 0; room < len(in.Rooms) && perPeriod < mostClauses; room++ {
				if in.Allowed(c, room) {
					usable++
				}
			}
			// A room that the course cannot use still takes a place in the tables.
			perPeriod += len(in.Rooms)/16 + usable*(6+2*course.Length+usable/4*min(in.Weights.Capacity, 1))
		}
		perPeriod += len(in.Curricula) * len(in.Rooms) * min(in.Weights.Travel, 1)
		perPeriod += clauses.RouteSize(in) / in.Periods
	}
	return perPeriod*in.Periods + clauses.Size(in)
}

func (s *search) claim(method string, tight bool) ledger.Claim {
	counts := instance.TimeTerms()
	if s.Placed != nil {
		counts = instance.AllTerms()
	}
	return ledger.Claim{Method: method, Value: s.bound, Reasons: s.reasons(), Counts: counts, KnowsRules: true, Tight: tight}
}

// conclude records a search that ended because there is no model, and passes on any other error.
func conclude(err error, account *ledger.Account, method string) error {
	if errors.Is(err, errInfeasible) {
		account.Refute(method)
		return nil
	}
	return err
}

// suggest makes a timetable of the whole instance the solver's starting point, by solving for it:
// CaDiCaL goes on from its last model.
func (s *search) suggest(ctx context.Context, hint timetable.Timetable) {
	const conflicts = 100 // a feasible hint needs none
	var lits []sat.Lit
	for _, lecture := range hint {
		if s.Placed == nil || lecture.Room == timetable.None {
			lits = append(lits, s.Taught[lecture.Course][lecture.Period])
		} else {
			lits = append(lits, s.Placed[lecture.Course][lecture.Period][lecture.Room])
		}
	}
	s.Solve(ctx, lits, conflicts)
}
