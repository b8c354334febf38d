// Package host runs heuristics and bounders against each other until the cost of the best
// timetable meets the best lower bound.
//
// [Solve] is the one owner of that timetable, that bound, the stream of events and the stop rule.
// Workers only send it updates. It scores every timetable for itself and holds every bound to the
// timetables that it has verified. A scheduler takes part as a [Heuristic], or listens to [Bounds].
package host

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/pincer-timetabling/pincer/host/internal/diagnose"
)

var (
	// ErrFalseClaim says that one of [Options.Bounders] claimed what a verified timetable refutes.
	ErrFalseClaim = errors.New("a bounder made a false claim")
	// ErrInfeasibleStart says that [Options.Start] breaks a hard constraint.
	ErrInfeasibleStart = errors.New("the start timetable breaks a hard constraint")
)

// defaultWindDown leaves the caller a second to write the result within two of the time limit.
const defaultWindDown = time.Second

// Solve works on a task until optimality or infeasibility is proved, the tolerance is met, the time
// is up, the context is cancelled or no worker has anything left to try. All of these give a result
// and no error. A worker that fails, panics or ignores its context gives a warning.
//
// An invalid task or options give an error and no result. With [ErrFalseClaim] there is a result
// too, which keeps the timetable and holds nothing that the bounder at fault has claimed.
func Solve(ctx context.Context, task Task, options Options) (*Result, error) {
	began := time.Now()
	if err := task.Problem.Validate(); err != nil {
		return nil, fmt.Errorf("invalid problem: %w", err)
	}
	if err := errors.Join(task.Formulation.Check(task.Problem), options.validate()); err != nil {
		return nil, err
	}
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, began.Add(options.TimeLimit))
		defer cancel()
	}

	r := newRun(task, options, began)
	if options.Start != nil {
		start, err := r.checker.verify(options.Start, "start")
		if err != nil {
			return nil, fmt.Errorf("%w: %w", ErrInfeasibleStart, err)
		}
		r.takeTimetable(start, true)
	} else {
		r.counted = count(task)
	}
	return r.conduct(ctx)
}

// conduct delivers the events while another goroutine supervises, so that a slow listener holds up
// neither the workers' turns nor their end.
func (r *run) conduct(ctx context.Context) (result *Result, err error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel() // should the listener panic
	go func() {
		defer close(r.mail)
		result, err = r.finish(r.supervise(ctx))
	}()
	for range r.mail {
		r.deliverEvents()
	}
	return result, err
}

// count looks for the causes of infeasibility that need no search.
func count(task Task) *Infeasibility {
	findings := diagnose.Count(task.Problem, task.Formulation)
	if len(findings) == 0 {
		return nil
	}
	proof := &Infeasibility{Method: "counting"}
	for _, finding := range findings {
		proof.Causes = append(proof.Causes, Cause{Summary: finding.Summary, Requirements: finding.Requirements})
	}
	return proof
}

// supervise starts the workers and returns when the run is over and they have had time to stop.
func (r *run) supervise(ctx context.Context) StopReason {
	if reason := r.stopReason(); reason != "" {
		return reason
	}
	ctx, cancel := context.WithCancel(ctx)
	r.startWorkers(ctx)
	reason := r.awaitStop(ctx)
	cancel()
	r.awaitWorkers()
	return reason
}

func (r *run) awaitStop(ctx context.Context) StopReason {
	turns := time.NewTicker(turnLength)
	defer turns.Stop()
	for {
		switch {
		case errors.Is(ctx.Err(), context.DeadlineExceeded):
			return TimeLimit
		case ctx.Err() != nil:
			return Interrupted
		}
		if reason := r.stopReason(); reason != "" {
			return reason
		}
		select {
		case <-r.news:
		case <-ctx.Done():
		case <-turns.C:
			r.nextTurn()
		}
	}
}

func (r *run) awaitWorkers() {
	patience := time.NewTimer(r.options.WindDown)
	defer patience.Stop()
	for _, w := range r.workers {
		select {
		case <-w.returned:
		case <-patience.C:
			return
		}
	}
}
