package turns

import (
	"cmp"
	"context"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
	"github.com/pincer-timetabling/pincer/internal/memory"
)

// dealer is the state of one call of [Run], and belongs to its goroutine.
type dealer struct {
	rationer
	jobs     []*Job // those that have given way come last
	outcomes chan outcome
	requests chan request
}

type outcome struct {
	job *Job
	err error
}

// request is a job's call of pace.Reserve.
type request struct {
	job     *Job
	amount  memory.Bytes
	granted chan memory.Bytes
}

func (d *dealer) collect(ended outcome) {
	job := ended.job
	job.cancel = nil
	d.jobs = slices.DeleteFunc(d.jobs, func(other *Job) bool { return other == job })
	if d.exit(job) {
		d.jobs = append(d.jobs, job)
		return
	}
	if job.ended.Store(true); ended.err != nil {
		d.report(ended.err)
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
			if !job.queued && (!levelKnown || job.usage < level) {
				level, levelKnown = job.usage, true
			}
		}
	}
	var wanting []*Job
	for _, job := range d.jobs {
		if job.weigh(); job.weight > 0 {
			job.usage = max(job.usage, level)
			wanting = append(wanting, job)
		}
	}
	admitted := d.admit(wanting)
	slices.SortStableFunc(admitted, func(a, b *Job) int { return cmp.Compare(a.usage, b.usage) })
	shares := map[*Job]int{}
	for _, job := range admitted {
		shares[job] = min(job.wanted(), cores)
		cores -= shares[job]
	}
	for _, job := range d.jobs {
		if job.give(shares[job]); shares[job] > 0 && job.cancel == nil {
			d.start(ctx, job)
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

func (d *dealer) start(ctx context.Context, job *Job) {
	ctx, cancel := context.WithCancel(ctx)
	job.cancel = cancel
	d.enter(job)
	own := newLane()
	job.join(own)
	go func() {
		defer cancel()
		err := job.Work(pace.WithReserve(job.paced(ctx, own), func(amount memory.Bytes) pace.Reservation { return d.ask(ctx, job, amount) }))
		job.leave(own)
		if ctx.Err() != nil {
			err = nil
		}
		d.outcomes <- outcome{job, err}
	}()
}

// ask takes a job's request to Run's goroutine, and waits for the answer.
func (d *dealer) ask(ctx context.Context, job *Job, amount memory.Bytes) pace.Reservation {
	answer, held := make(chan memory.Bytes), memory.Bytes(0)
	select {
	case d.requests <- request{job, amount, answer}:
		held = <-answer
	case <-ctx.Done():
	}
	return func(left memory.Bytes) {
		taken := max(held-left, 0)
		held -= taken
		job.reserved.Add(-int64(taken))
	}
}
