package repair

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/annex"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// result states what the series has found. Its status and bound are among all timetables.
func (s *series) result(ctx context.Context) *host.Result {
	s.holdBoundsToTheFront()
	repair := &annex.Repair{
		ChangesBound: s.changesBound, MaxChanges: s.MaxChanges, FewestProvedSeconds: s.provedAfter,
		Moves: []annex.Move{}, Teachers: []string{}, Curricula: []string{}, TradeOffs: s.tradeOffs(),
	}
	result := &host.Result{
		Problem: s.task.Problem, Formulation: s.task.Formulation, Seed: s.task.Seed, Status: host.Unknown, Annex: repair,
		Bound: s.whole.Bound, BoundSource: s.whole.BoundSource, BoundAttained: s.whole.BoundAttained, Infeasibility: s.whole.Infeasibility,
		Notes: s.Notes, Warnings: s.warnings, Failed: s.failed,
	}
	switch answer := s.answer(); {
	case answer != nil:
		result.Timetable, result.TimetableSource, result.Status = answer.timetable, answer.source, host.Feasible
		result.Score, _ = timetable.Evaluate(result.Problem, result.Formulation, answer.timetable) // as it was when offered
		if answer.cost == result.Bound.Value() {
			result.Status = host.Optimal
		}
		repair.Changes, repair.CostBound = answer.changes, s.bound(s.allowance())
		repair.Proved = answer.cost == repair.CostBound && (s.MaxChanges != nil || answer.changes == s.changesBound)
		s.listMoves(repair, answer.timetable)
	case result.Infeasibility != nil:
		result.Status = host.Infeasible
	case s.MaxChanges != nil && *s.MaxChanges < s.changesBound:
		result.Status, result.Infeasibility = host.Infeasible, &host.Infeasibility{Method: "max_changes", Causes: []host.Cause{{
			Summary: fmt.Sprintf("A repair takes at least %s, and the limit is %d.", phrase.Count(s.changesBound, "change"), *s.MaxChanges),
		}}}
	}
	switch {
	case repair.Proved || result.Status == host.Infeasible:
		result.StopReason = host.Closed
	case errors.Is(ctx.Err(), context.Canceled):
		result.StopReason = host.Interrupted
	case s.exhausted || s.err != nil:
		result.StopReason = host.Exhausted
	default:
		result.StopReason = host.TimeLimit
	}
	return result
}

// holdBoundsToTheFront withdraws all bounds if one run's timetable refutes another run's claim, which
// the host cannot see.
func (s *series) holdBoundsToTheFront() {
	if slices.ContainsFunc(s.front, func(known *candidate) bool {
		return known.changes < s.changesBound || known.cost < s.bound(known.changes)
	}) {
		s.err = errors.Join(s.err, fmt.Errorf("%w: a verified timetable beats a bound of the repair", host.ErrFalseClaim))
		s.changesBound, s.provedAfter, s.whole = s.distance.lost, nil, &host.Result{}
		clear(s.bounds)
	}
}

func (s *series) tradeOffs() []annex.TradeOff {
	rows, allowances := []annex.TradeOff{}, slices.Collect(maps.Keys(s.bounds))
	if len(s.front) > 0 {
		allowances = append(allowances, s.front[0].changes)
	}
	for _, allowance := range slices.Compact(slices.Sorted(slices.Values(allowances))) {
		best := s.within(allowance)
		rows = append(rows, annex.TradeOff{MaxChanges: allowance, Changes: best.changes, Cost: best.cost, Bound: s.bound(allowance)})
	}
	return rows
}
