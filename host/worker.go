package host

import (
	"context"

	"github.com/pincer-timetabling/pincer/timetable"
)

// Task is what a worker is asked to work on. The problem is valid, fits the formulation and is
// shared, so a worker must not change it.
type Task struct {
	Problem     *timetable.Problem
	Formulation timetable.Formulation
	Seed        uint64
	// Method names the bound method to use. Empty means the bounder's best schedule.
	Method string
	// BoundOnly says that no heuristic is running, so timetables matter only as proof that the
	// bound can rise no further.
	BoundOnly bool
	// WantsOutline asks for [Bound.Outline].
	WantsOutline bool
	// EarlierOutline is that of an earlier run on the same problem and weights, for the bounder to go on from.
	EarlierOutline string
}

// Heuristic looks for timetables.
type Heuristic interface {
	// Search sends feasible timetables to the link until the context ends or it has nothing left
	// to try. The context's deadline, if any, is the run's time limit.
	Search(ctx context.Context, task Task, link Link) error
}

// Bounder proves lower bounds. It sees only standard problems, unless it declares what else it knows
// with a method
//
//	Features() []string
//
// The features are "co_teachers", "no_teacher", "length", "no_room" and each kind of rule by its name.
// For a problem with any that it does not list, it is given a relaxation; see [Relax].
type Bounder interface {
	// Prove sends bounds, and any timetables that it comes across, to the link until the context
	// ends or it has nothing left to prove.
	Prove(ctx context.Context, task Task, link Link) error
}

// Link is one worker's line to the run. Any goroutine may use it, also after the run has ended,
// when updates are dropped.
type Link interface {
	// State returns the run as it stands. It is cheap enough to call every millisecond.
	State() State
	// Send reports progress. The worker must not change the update's contents afterwards.
	Send(update Update)
}

// State is a snapshot of a run, as one worker sees it. Its timetables are shared and read-only.
type State struct {
	// Best is the cheapest verified timetable and Cost is its cost, if HasBest is set.
	HasBest bool
	Best    timetable.Timetable
	Cost    int
	// Bound is the best lower bound from any of the run's own bounders. Outside ones are left out,
	// so that no worker gives up on a false claim.
	Bound int
	// Lead is the latest feasible timetable from a bounder, however costly. A relaxation's periods
	// are far better than its rooms, so a heuristic does well to polish it. Leads counts them.
	Lead  timetable.Timetable
	Leads int
	// Threads is how many cores the worker should keep busy now. Zero asks it to pause.
	Threads int
	// Changed is closed when any field above has changed, and after any worker's update.
	Changed <-chan struct{}
}

// Update is a worker's message to the run. Fields that are not set carry no news.
type Update struct {
	// Source names the method behind the news, such as "annealing" or "cores".
	Source string
	// Timetable, if not nil, is offered as feasible. The host scores it for itself.
	Timetable timetable.Timetable
	// Bound replaces the worker's earlier bound, unless it is lower.
	Bound *Bound
	// Infeasibility is a proof that no timetable exists. A later one replaces it, so a worker may
	// send the fact first and the causes once it has narrowed them down.
	Infeasibility *Infeasibility
	// Warning is something that the user should be told, such as a missing library.
	Warning string
}
