// Package repair mends a timetable after its problem has changed.
//
// It is no solver. Distance from the old timetable is the rule "keep", and a repair is a series of
// ordinary runs on problems that have it: weighted, to find the fewest changes, and hard, to find the
// cheapest timetable within some number. Whatever a run finds is scored afresh, and serves all later ones.
package repair

import (
	"context"
	"time"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/timetable"
)

const (
	// furtherChanges is how far the table of trade-offs goes beyond the fewest.
	furtherChanges = 5
	// The table takes a twentieth of the time limit, or leastTableTime if that is more.
	tableShare     = 20
	leastTableTime = 15 * time.Second
	// answerShare of the time that is left goes to the question that was asked, until it is settled.
	answerShare = 0.75
)

// Request is an old timetable and what is wanted of its repair.
type Request struct {
	// Old may break any hard constraint. Lapsed are its other rows, and Notes say why they are.
	Old    timetable.Timetable
	Lapsed []format.LapsedRow
	Notes  []string
	// MaxChanges asks for the cheapest timetable within so many changes, and nil for the fewest.
	MaxChanges *int
	// Began is what times count from.
	Began time.Time
}

// Solve is [host.Solve] for a repair, whose time limit is the context's. Events give the cost of the
// answer so far, which may rise as its changes fall, and the bound on all timetables.
func (r Request) Solve(ctx context.Context, task host.Task, options host.Options) (*host.Result, error) {
	s, tableTime := newSeries(r, task, options), leastTableTime
	if _, limited := ctx.Deadline(); limited {
		tableTime = max(tableTime, timeLeft(ctx)/tableShare)
	}
	s.findFewest(ctx)
	if s.answer() != nil {
		s.findCheapest(ctx, s.allowance(), timeLeft(ctx)-min(tableTime, part(timeLeft(ctx), 1-answerShare)))
	}
	if len(s.front) > 0 {
		table, cancel := context.WithTimeout(ctx, tableTime)
		defer cancel()
		s.tabulate(table)
	}
	return s.result(ctx), s.err
}

// findFewest stops when it has had its share of the time and there is an answer, if not before.
func (s *series) findFewest(ctx context.Context) {
	share := answerShare
	if s.MaxChanges != nil {
		share = 1 - answerShare
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	defer time.AfterFunc(part(timeLeft(ctx), share), func() {
		select {
		case <-s.answered:
			stop()
		case <-ctx.Done():
		}
	}).Stop()

	var start timetable.Timetable
	if s.offer(s.Old, "the old timetable") {
		start = s.Old
	}
	task := s.distance.charged(s.task, 0)
	result := s.run(ctx, task, start, func(event host.Event) { s.boundChanges(event.Bound) })
	switch {
	case result.Status != host.Infeasible:
		s.boundChanges(result.Bound.Value())
	case hasWishes(s.task.Problem): // without them, the causes have the wrong numbers for rules
		if s.whole = s.run(ctx, s.task, nil, nil); s.whole.Status != host.Infeasible {
			s.whole = &host.Result{Status: host.Infeasible, Infeasibility: &host.Infeasibility{Method: result.Infeasibility.Method}}
		}
	default:
		s.whole = result
	}
}

// boundChanges takes a bound on the changes that are not lost anyway.
func (s *series) boundChanges(bound int) {
	if bound += s.distance.lost; bound != s.changesBound {
		s.changesBound = bound
		s.announce(host.BoundEvent)
	}
}

// findCheapest looks for the cheapest timetable within an allowance that some known one meets.
func (s *series) findCheapest(ctx context.Context, allowance int, limit time.Duration) {
	ctx, stop := context.WithTimeout(ctx, limit)
	defer stop()
	start := s.within(allowance)
	if s.bounds[allowance] = s.bound(allowance); s.distance.fixesAll(allowance, start.timetable) {
		s.bounds[allowance] = start.cost
	}
	if s.settled(allowance) || ctx.Err() != nil {
		return
	}
	s.trying = &allowance
	s.announce(host.BoundEvent)
	result := s.run(ctx, s.distance.limited(s.task, allowance), start.timetable, func(host.Event) {
		if s.settled(allowance) {
			stop()
		}
	})
	s.bounds[allowance], s.trying = max(s.bounds[allowance], result.Bound.Value()), nil
}

// tabulate first bounds all timetables, which may spare the later rows their proofs.
func (s *series) tabulate(ctx context.Context) {
	const wholeShare = 0.25
	fewest := s.front[0].changes
	s.solveWhole(ctx, part(timeLeft(ctx), wholeShare))
	stages := furtherChanges + 1
	if s.MaxChanges != nil {
		stages++
	}
	for allowance := fewest; allowance <= min(fewest+furtherChanges, s.distance.rows); allowance++ {
		if _, tried := s.bounds[allowance]; !tried {
			s.findCheapest(ctx, allowance, timeLeft(ctx)/time.Duration(stages))
		}
		if stages--; s.within(allowance).cost == s.whole.Bound.Value() || ctx.Err() != nil {
			break
		}
	}
	s.trim(ctx)
}

func (s *series) solveWhole(ctx context.Context, limit time.Duration) {
	ctx, stop := context.WithTimeout(ctx, limit)
	defer stop()
	s.whole = s.run(ctx, s.task, s.front[len(s.front)-1].timetable, nil)
	s.announce(host.BoundEvent)
}

// trim undoes the changes of the answer that save nothing, where it may have any.
func (s *series) trim(ctx context.Context) {
	if answer := s.answer(); answer != nil && answer.changes > s.front[0].changes && s.bound(answer.changes-1) <= answer.cost {
		task := s.distance.charged(s.task, answer.changes+1)
		s.run(ctx, s.distance.limited(task, answer.changes), answer.timetable, nil)
	}
}

// forever stands for no time limit, and leaves room to add to the present time.
const forever = 100 * 365 * 24 * time.Hour

func timeLeft(ctx context.Context) time.Duration {
	if deadline, limited := ctx.Deadline(); limited {
		return time.Until(deadline)
	}
	return forever
}

func part(whole time.Duration, share float64) time.Duration {
	return time.Duration(share * float64(whole))
}
