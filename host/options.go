package host

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/pincer-timetabling/pincer/timetable"
)

// Options says who works on a task and when to stop. A worker that implements [fmt.Stringer] goes
// by that name in warnings and in the result; any other goes by the name of its type.
type Options struct {
	Heuristics []Heuristic
	// Bounders are the caller's own. A false claim from one fails the run with [ErrFalseClaim].
	Bounders []Bounder
	// OutsideBounders are other people's. A false claim from one is a warning, and a claim that
	// would end the run must first stand for a few seconds against the workers' timetables.
	OutsideBounders []Bounder
	// Feeds pass on timetables that are made elsewhere, so they take no share of the cores.
	Feeds []Heuristic

	// Start, if not nil, is a feasible timetable to begin with.
	Start timetable.Timetable
	// Audit makes the result a judgement of Start and of the feeds' timetables alone. Any other
	// timetable serves only to test the bound and to show that it can rise no further.
	Audit bool

	// TimeLimit ends the run, as does the context's deadline. Zero means no limit.
	TimeLimit time.Duration
	// Tolerance ends the run before the gap has closed.
	Tolerance Tolerance
	// Threads is how many cores the workers share. Zero means all.
	Threads int
	// WindDown is how long workers get to send their last update and return, once the run has
	// ended. Zero means one second.
	WindDown time.Duration

	// OnEvent, if not nil, is called with each event in order, on the goroutine that called
	// [Solve]. The run goes on and ends without waiting for it, but Solve returns only after the
	// last call. If it falls a thousand events behind, it is spared all but the warnings and the
	// latest of each other kind.
	OnEvent func(Event)
}

func (o Options) validate() error {
	switch {
	case slices.Contains(slices.Concat(o.Heuristics, o.Feeds), nil),
		slices.Contains(slices.Concat(o.Bounders, o.OutsideBounders), nil):
		return errors.New("a worker is nil")
	case o.TimeLimit < 0:
		return fmt.Errorf("the time limit %v is negative", o.TimeLimit)
	case o.WindDown < 0:
		return fmt.Errorf("the wind-down %v is negative", o.WindDown)
	case o.Threads < 0:
		return fmt.Errorf("the number of threads, %d, is negative", o.Threads)
	case o.Tolerance.Points < 0 || !(o.Tolerance.Percent >= 0):
		return errors.New("the tolerance must be zero or more")
	}
	return nil
}

// Tolerance is a gap that is good enough. Meeting either field meets the tolerance.
type Tolerance struct {
	Points int
	// Percent is a share of the cost, from 0 to 100.
	Percent float64
}

func (t Tolerance) met(cost, bound int) bool {
	gap := cost - bound
	return gap <= t.Points || 100*float64(gap) <= t.Percent*float64(cost)
}

// EventKind says what an [Event] is about. Later releases may add kinds.
type EventKind string

// The kinds of event.
const (
	TimetableEvent EventKind = "timetable" // the cost fell
	BoundEvent     EventKind = "bound"     // the bound rose, or fell because a false one was withdrawn
	WarningEvent   EventKind = "warning"   // something went wrong, and the run goes on
)

// Event is one change in a run, with cost and bound as they stood just after it.
type Event struct {
	Kind EventKind
	Progress
	// Timetable is the new best one in a [TimetableEvent]. It is shared and read-only.
	Timetable timetable.Timetable
	// Warning is the text of a [WarningEvent].
	Warning string
}

// HeuristicFunc makes a function a [Heuristic].
type HeuristicFunc func(ctx context.Context, task Task, link Link) error

// Search calls f.
func (f HeuristicFunc) Search(ctx context.Context, task Task, link Link) error {
	return f(ctx, task, link)
}

// BounderFunc makes a function a [Bounder].
type BounderFunc func(ctx context.Context, task Task, link Link) error

// Prove calls f.
func (f BounderFunc) Prove(ctx context.Context, task Task, link Link) error {
	return f(ctx, task, link)
}
