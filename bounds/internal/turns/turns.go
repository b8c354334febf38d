// Package turns runs many jobs on few cores. Jobs take turns at their calls of pace.Yield, and
// each gets time in proportion to a weight that it may change as it goes.
package turns

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"
	"time"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
)

// turn is how long a job runs before the cores are dealt again: long enough to warm the caches.
const turn = 40 * time.Millisecond

// Job is a computation that can wait for its turn. Set its fields before [Run] and not after.
type Job struct {
	// Work does the job, on a goroutine of its own.
	Work func(ctx context.Context) error
	// Weight returns the job's present claim on the cores. At zero it waits. Nil means one.
	Weight func() float64
	// Moot, if not nil, reports whether the job is no longer needed, which ends its context.
	Moot func() bool

	// These belong to Run's goroutine.
	cancel  context.CancelFunc // nil until started
	charged time.Duration      // the running time that is counted in usage
	usage   float64            // running time over weight
	weight  float64

	hasCore atomic.Bool
	wake    chan struct{}
	ended   atomic.Bool
	clock   stopwatch
}

// Spent returns how long the job has run. Any goroutine may call it.
func (j *Job) Spent() time.Duration { return j.clock.read() }

// Ended reports whether the job has returned or was dropped. Any goroutine may call it.
func (j *Job) Ended() bool { return j.ended.Load() }

// gate holds the job until it has a core.
func (j *Job) gate(ctx context.Context) {
	for !j.hasCore.Load() && ctx.Err() == nil {
		j.clock.stop()
		select {
		case <-j.wake:
		case <-ctx.Done():
		}
		j.clock.start()
	}
}

// Cores returns how many cores may be used now, and a channel that is closed when that may change.
type Cores func() (count int, changed <-chan struct{})

// Run runs the jobs until the context ends or none that is left has any weight, and returns when
// all have stopped. Earlier jobs get their first turn first. It passes to failed the error of each
// job that ends in one while it is still wanted.
func Run(ctx context.Context, jobs []*Job, cores Cores, failed func(error)) {
	ctx, cancel := context.WithCancel(ctx)
	d := dealer{jobs: slices.Clone(jobs), outcomes: make(chan error, len(jobs))}
	ticker := time.NewTicker(turn)
	defer ticker.Stop()
	for ctx.Err() == nil {
		count, changed := cores()
		if !d.deal(ctx, count) {
			break
		}
		select {
		case err := <-d.outcomes:
			d.collect(err, failed)
		case <-changed:
		case <-ticker.C:
		case <-ctx.Done():
		}
	}
	cancel()
	for d.running > 0 {
		d.collect(<-d.outcomes, failed)
	}
}

type dealer struct {
	jobs     []*Job
	running  int // started, and not yet collected
	outcomes chan error
}

func (d *dealer) collect(err error, failed func(error)) {
	if d.running--; err != nil {
		failed(err)
	}
}

// deal gives the cores to the jobs that have used least, and reports whether any job wants one.
func (d *dealer) deal(ctx context.Context, cores int) bool {
	d.jobs = slices.DeleteFunc(d.jobs, (*Job).Ended)
	// A job that joins late starts level with the others, or it would have the cores to itself.
	level, levelKnown := 0.0, false
	for _, job := range d.jobs {
		if spent := job.Spent(); job.weight > 0 {
			job.usage += (spent - job.charged).Seconds() / job.weight
			job.charged = spent
			if !levelKnown || job.usage < level {
				level, levelKnown = job.usage, true
			}
		}
	}
	var wanting []*Job
	for _, job := range d.jobs {
		if job.weigh(); job.weight > 0 {
			job.usage = max(job.usage, level)
			wanting = append(wanting, job)
		} else {
			job.hasCore.Store(false)
		}
	}
	slices.SortStableFunc(wanting, func(a, b *Job) int { return cmp.Compare(a.usage, b.usage) })
	for rank, job := range wanting {
		if job.hasCore.Store(rank < cores); rank < cores {
			d.resume(ctx, job)
		}
	}
	return len(wanting) > 0
}

func (j *Job) weigh() {
	switch {
	case j.Moot != nil && j.Moot():
		j.weight = 0
		j.ended.Store(true) // at once, so that the jobs that wait for it take over in this deal
		if j.cancel != nil {
			j.cancel()
		}
	case j.Weight == nil:
		j.weight = 1
	default:
		j.weight = j.Weight()
	}
}

func (d *dealer) resume(ctx context.Context, job *Job) {
	if job.cancel != nil {
		select {
		case job.wake <- struct{}{}:
		default:
		}
		return
	}
	ctx, job.cancel = context.WithCancel(ctx)
	job.wake = make(chan struct{}, 1)
	d.running++
	go func() {
		defer job.cancel()
		job.clock.start()
		err := job.Work(pace.WithGate(ctx, func() { job.gate(ctx) }, job.Spent))
		job.clock.stop()
		job.ended.Store(true)
		if ctx.Err() != nil {
			err = nil
		}
		d.outcomes <- err
	}()
}
