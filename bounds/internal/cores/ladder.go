package cores

// The end of a hard search.
//
// Once every core takes in most of the component, naming one gains nothing, and each point costs
// about as much as all before it. So what the tallies still cost is totalled in one number, and the
// solver is asked whether that can stay below a rung, several points higher each time.

import (
	"context"
	"math"

	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/timetable"
)

// rungConflicts is how long a rung is searched before it is compared with the ceiling again.
const rungConflicts = 30_000

// climb totals all tallies and raises the bound to the optimum. It returns periods of that cost, or
// none if the bound has first met the account's ceiling: the cost of periods that someone else has.
// It skips the rungs below the least, in grains.
func (s *search) climb(ctx context.Context, account *ledger.Account, method string, least int) (timetable.Timetable, error) {
	total, base := s.totalAll(), s.bound
	grain := s.tallies[total].weight
	// A rung gains little from the proof of the one below. One and a half penalties higher, it takes
	// about four times as long, which balances work on lower rungs against overshooting the optimum.
	stride := (3*s.In.Weights.LeastOf(instance.TimeTerms()...) + 1) / 2

	var best timetable.Timetable
	most := math.MaxInt // that the best periods cost
	for s.bound < min(most, account.Ceiling()) {
		goal := min(most, account.Ceiling())
		if goal-account.Value() > stride { // or else another method has left just one rung to prove
			goal = s.bound + stride
			if skip := base + least*grain; skip > s.bound && best == nil {
				goal = min(skip, account.Ceiling())
			}
		}
		rung := (goal - base + grain - 1) / grain
		account.Aim(method, min(base+rung*grain, s.bound+stride))
		switch s.Solve(ctx, []sat.Lit{-s.atLeast(s.tallies[total], rung)}, rungConflicts) {
		case sat.Unknown:
			if err := ctx.Err(); err != nil {
				return nil, err
			}
		case sat.Satisfiable:
			best, most = s.Timetable(), base+(rung-1)*grain
		case sat.Unsatisfiable:
			if len(s.Core()) == 0 {
				return nil, errInfeasible
			}
			for level := (s.bound-base)/grain + 1; level <= rung; level++ {
				s.relax([]*soft{s.softOf(wish{total, level})})
			}
			s.raised()
		}
	}
	if most > s.bound {
		return nil, nil
	}
	return best, nil
}
