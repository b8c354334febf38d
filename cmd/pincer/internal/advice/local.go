package advice

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"
	"time"

	"github.com/pincer-timetabling/pincer/heuristics"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/features"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Run is one changed problem to solve.
type Run struct {
	Problem *timetable.Problem
	// Method is empty but for one run, which is a round of its own.
	Method string
	// Start is a feasible timetable, or nil.
	Start     timetable.Timetable
	TimeLimit time.Duration
	// The run need not go on once the cost is down to Enough, or the bound is up to Hopeless.
	Enough, Hopeless int
	// Anneal is false where the bounder's own timetables are likely to do.
	Anneal bool
}

// Runner solves rounds of independent runs.
type Runner interface {
	// Run returns each run's result, which is nil if it failed or never began, and any faults.
	Run(ctx context.Context, runs []Run) ([]*host.Result, []error)
	// Width is how many runs a round should have.
	Width() int
}

// runsPerCore keeps the cores busy until late in a round, and a round too short to waste much on a
// stale cutoff.
const runsPerCore = 2

// Local is the [Runner] of this machine.
type Local struct {
	// Task is that of every run, but for its problem and method.
	Task    host.Task
	Bounder host.Bounder
	// Threads is how many cores the runs share. Zero means all.
	Threads int
}

func (l Local) cores() int { return cmp.Or(l.Threads, runtime.GOMAXPROCS(0)) }

// Width implements [Runner].
func (l Local) Width() int { return runsPerCore * l.cores() }

// Run implements [Runner].
func (l Local) Run(ctx context.Context, runs []Run) ([]*host.Result, []error) {
	results, errs := make([]*host.Result, len(runs)), make([]error, len(runs))
	lanes := make(chan struct{}, l.cores())
	var running sync.WaitGroup
	for i, run := range runs {
		if lanes <- struct{}{}; ctx.Err() != nil {
			break
		}
		running.Go(func() {
			defer func() { <-lanes }()
			results[i], errs[i] = l.solve(ctx, run, max(l.cores()/len(runs), 1))
		})
	}
	running.Wait()
	return results, errs
}

func (l Local) solve(ctx context.Context, run Run, threads int) (*host.Result, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	task := l.Task
	task.Problem, task.BoundOnly, task.Method = run.Problem, !run.Anneal, run.Method
	options := host.Options{
		Bounders: []host.Bounder{curt{l.Bounder, stop}}, Start: run.Start, TimeLimit: run.TimeLimit, Threads: threads,
		OnEvent: func(event host.Event) {
			if event.Bound >= run.Hopeless || event.HasCost && event.Cost <= run.Enough {
				stop()
			}
		},
	}
	if run.Anneal {
		options.Heuristics = []host.Heuristic{heuristics.Annealer{}}
	}
	return host.Solve(ctx, task, options)
}

// curt is a bounder that ends the run at a proof of infeasibility, without looking for the causes.
type curt struct {
	host.Bounder
	stop func()
}

func (c curt) String() string     { return fmt.Sprint(c.Bounder) }
func (c curt) Features() []string { return features.KnownTo(c.Bounder) }

func (c curt) Prove(ctx context.Context, task host.Task, link host.Link) error {
	return c.Bounder.Prove(ctx, task, curtLink{link, c.stop})
}

type curtLink struct {
	host.Link
	stop func()
}

func (c curtLink) Send(update host.Update) {
	if c.Link.Send(update); update.Infeasibility != nil {
		c.stop()
	}
}
