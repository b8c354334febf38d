// Package turns runs many jobs on few cores and in limited memory. Jobs take turns at their calls of
// pace.Yield, and each gets time in proportion to a weight that it may change as it goes. A job that calls
// pace.Each can have several cores at once.
package turns

import (
	"context"
	"slices"
	"sync/atomic"
	"time"
)

// turn is how long a job runs before the cores are dealt again: long enough to warm the caches.
const turn = 40 * time.Millisecond

// Job is a computation that can wait for its turn. Set its fields before [Run] and not after.
type Job struct {
	// Name is what a [Shortage] calls the job.
	Name string
	// Work does the job, on a goroutine of its own. If its context is ended to free its memory, it is
	// called again later.
	Work func(ctx context.Context) error
	// Weight returns the job's present claim on the cores. At zero it waits. Nil means one.
	Weight func() float64
	// Moot, if not nil, reports whether the job is no longer needed, which ends its context.
	Moot func() bool
	// Essential jobs are the last to give up their memory.
	Essential bool

	// These belong to Run's goroutine.
	cancel  context.CancelFunc // nil unless it has started and is not yet collected
	charged time.Duration      // the running time that is counted in usage
	usage   float64            // running time over weight
	weight  float64
	lease

	lanes
	ended    atomic.Bool
	reserved atomic.Int64 // bytes that it was granted and has yet to take
}

// Spent returns how long the job has run, on all its cores together. Any goroutine may call it.
func (j *Job) Spent() time.Duration { return j.clock.read() }

// Ended reports whether the job has returned or was dropped. Any goroutine may call it.
func (j *Job) Ended() bool { return j.ended.Load() }

// Cores returns how many cores may be used now, and a channel that is closed when that may change.
type Cores func() (count int, changed <-chan struct{})

// Run runs the jobs until the context ends or none that is left has any weight, and returns when
// all have stopped. Earlier jobs get their first turn first. It passes to failed the error of each
// job that ends in one while it is still wanted, and each [Shortage], perhaps many times.
func Run(ctx context.Context, jobs []*Job, cores Cores, space Memory, failed func(error)) {
	ctx, cancel := context.WithCancel(ctx)
	d := dealer{
		jobs: slices.Clone(jobs), outcomes: make(chan outcome, len(jobs)), requests: make(chan request),
		rationer: rationer{memory: space, report: failed},
	}
	ticker := time.NewTicker(turn)
	defer ticker.Stop()
	for ctx.Err() == nil {
		count, changed := cores()
		if !d.deal(ctx, count) {
			break
		}
		select {
		case ended := <-d.outcomes:
			d.collect(ended)
		case asked := <-d.requests:
			asked.granted <- d.reserve(asked.job, asked.amount)
		case <-changed:
		case <-ticker.C:
		case <-ctx.Done():
		}
	}
	cancel()
	for len(d.holders) > 0 {
		d.collect(<-d.outcomes)
	}
}
