// Package cores bounds a cost by unsatisfiable cores on CaDiCaL, and turns the periods that meet
// the bound into timetables.
package cores

import (
	"context"
	"errors"
	"fmt"

	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/timetable"
)

var errTooManyClauses = fmt.Errorf("the instance is %w to encode in clauses", instance.ErrTooLarge)

// mostClauses keeps a solver under about a gigabyte.
const mostClauses = 6_000_000

// Bound bounds the time terms of an account, and leaves a trail of what it has found.
func Bound(ctx context.Context, account *ledger.Account, trail *Trail) error {
	return prover{account, trail, catalog.Cores, stallConflicts}.prove(ctx)
}

// BoundPiece is [Bound] for a piece of a partition, in whose name it claims.
func BoundPiece(ctx context.Context, piece *ledger.Account) error {
	return prover{piece, &Trail{}, catalog.Partition, stallConflicts}.prove(ctx)
}

// Exact bounds every term of an account for the whole instance, going on from the trails of its
// components, and ends with an optimal timetable. The hint, if any, is where to look first.
func Exact(ctx context.Context, account *ledger.Account, trails []*Trail, hint timetable.Timetable) (timetable.Timetable, error) {
	s, err := open(ctx, account.Instance(), true, shortCalls)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	s.replay(trails)
	s.raised = func() { account.Raise(s.claim(catalog.Exact, false)) }
	s.raised()
	s.suggest(ctx, hint)
	if err := s.minimise(ctx); err != nil {
		return nil, conclude(err, account, catalog.Exact)
	}
	account.Raise(s.claim(catalog.Exact, true))
	return s.timetable(), nil
}

// open encodes an instance, with or without rooms.
func open(ctx context.Context, in *instance.Instance, rooms bool, options map[string]int) (*search, error) {
	if clauses(in, rooms) > mostClauses {
		return nil, errTooManyClauses
	}
	m := &model{Solver: sat.New(options), in: in}
	err := m.encodePeriods(ctx)
	if err == nil && rooms {
		err = m.encodeRooms(ctx)
	}
	if err != nil {
		m.Close()
		return nil, err
	}
	return newSearch(m), nil
}

// clauses estimates the size of a model without building it.
func clauses(in *instance.Instance, rooms bool) int {
	pairs, perPeriod := 0, 0
	for _, clique := range in.Cliques {
		pairs += len(clique) * (len(clique) - 1) / 2
	}
	perPeriod += min(pairs, len(in.Courses)*len(in.Courses)/2)
	for _, course := range in.Courses {
		perPeriod += 4*min(course.Lectures+1, in.Periods) + len(course.Curricula)
	}
	perPeriod += len(in.Curricula) * (8 + 4*in.Slots*min(in.Weights.Load, 1))
	if rooms {
		perPeriod += len(in.Courses) * len(in.Rooms) * (8 + len(in.Rooms)/4)
		perPeriod += len(in.Curricula) * len(in.Rooms) * min(in.Weights.Travel, 1)
	}
	return perPeriod * in.Periods
}

func (s *search) claim(method string, tight bool) ledger.Claim {
	return ledger.Claim{Method: method, Value: s.bound, Reasons: s.reasons(), Tight: tight}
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
		if s.placed == nil {
			lits = append(lits, s.taught[lecture.Course][lecture.Period])
		} else {
			lits = append(lits, s.placed[lecture.Course][lecture.Period][lecture.Room])
		}
	}
	s.Solve(ctx, lits, conflicts)
}
