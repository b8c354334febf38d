package turns

// How jobs share memory.
//
// Nothing happens until the process nears its allowance. From then on a job that has not started
// queues, and one that has may have to give way: its context ends, and it queues to start again.
// What the process shrinks by is what the job is then known to need. A job gives way
//
//   - when the process is over its allowance;
//   - when it asks, through pace.Reserve, for more than is free;
//   - when its tenure is over and another job is waiting.
//
// Where there is a choice, essential jobs go last, and young ones, which lose least, go first. A job is
// left out for good only if it does not fit even alone.

import (
	"fmt"
	"slices"
	"time"

	"github.com/pincer-timetabling/pincer/internal/memory"
)

const (
	// firstTenure is how long a job runs before it gives way to the queue: long enough to build a
	// model and prove the first points, which are the cheapest.
	firstTenure = time.Second
	// tenureGrowth lets every job run for as long as it needs in the end. It counts twice for an
	// essential job.
	tenureGrowth = 2
	// headroomPercent of the allowance is kept for the running jobs to grow into.
	headroomPercent = 10
	// overstayBytes is set aside for a job that runs on after its turn. It is probably building a model,
	// and the largest take this much before they reach a solver.
	overstayBytes = 100 * memory.MB
	// trimEvery spaces out the trims for a job that waits, as each collects all garbage.
	trimEvery = time.Second
)

// Shortage reports that a job has had to wait for memory, or was left out for want of it.
type Shortage struct {
	Job string
	// LeftOut says that the job needs more than the room that the limit could ever leave it.
	LeftOut    bool
	Need, Room memory.Bytes
}

func (s Shortage) Error() string {
	const advice = "a higher --memory-limit would help"
	switch {
	case !s.LeftOut:
		return fmt.Sprintf("%s has to wait its turn for memory, so the bound may rise more slowly; %s", s.Job, advice)
	case s.Room <= 0:
		return fmt.Sprintf("%s is left out, as the instance itself fills the memory limit; %s", s.Job, advice)
	default:
		return fmt.Sprintf("%s is left out where it needs %v or more, as the memory limit leaves it %v; %s", s.Job, s.Need, s.Room, advice)
	}
}

// lease is a job's standing with the rationer.
type lease struct {
	need    memory.Bytes  // as far as earlier runs have shown
	granted memory.Bytes  // the most that this run has reserved at once
	began   time.Duration // on the job's clock, when this run did
	tenure  time.Duration
	queued  bool
	leaving *departure // set from when it is told to give way until it has
}

// departure is how things stood when a job was told to give way.
type departure struct {
	held  memory.Bytes // by the process
	more  memory.Bytes // that the job wanted beyond what it held
	alone bool
}

// rationer decides which jobs may hold memory. It belongs to Run's goroutine.
type rationer struct {
	memory  Memory
	report  func(error)
	holders []*Job // started and not yet collected, oldest first

	allowed   memory.Allowance
	held      memory.Bytes
	floor     memory.Bytes // what is held when no job is
	trimmedAt time.Time    // zero if a job has ended since
}

// measure reports whether there is a limit.
func (r *rationer) measure() (limited bool) {
	if r.allowed, limited = r.memory.Allowed(); limited {
		if r.held = r.memory.Held(); len(r.holders) == 0 || r.held < r.floor {
			r.floor = r.held
		}
	}
	return limited
}

func (r *rationer) trim() {
	r.memory.Trim()
	r.trimmedAt = time.Now()
	r.measure()
}

// room returns the most that a job could ever have.
func (r *rationer) room() memory.Bytes { return r.allowed.Most - r.floor }

func (r *rationer) headroom() memory.Bytes { return r.allowed.Now / 100 * headroomPercent }

func (r *rationer) comfortable() memory.Bytes { return r.allowed.Now - r.headroom() }

// free returns what one job could take now, beyond what the others are about to.
func (r *rationer) free(job *Job) memory.Bytes {
	free := r.allowed.Now - r.held
	for _, other := range r.holders {
		if other != job {
			free = min(free, r.comfortable()-r.held) - r.owed(other)
		}
	}
	return free
}

// owed returns what a job that holds memory is expected to take yet.
func (r *rationer) owed(job *Job) memory.Bytes {
	owed := memory.Bytes(job.reserved.Load())
	if job.granted == 0 && job.Spent()-job.began < firstTenure {
		owed = max(owed, job.need)
	}
	if !job.hasCore.Load() && job.clock.running() {
		owed = max(owed, min(overstayBytes, r.headroom()))
	}
	return owed
}

// fits reports whether a job could take so much now, if need be after a trim.
func (r *rationer) fits(job *Job, amount memory.Bytes) bool {
	if amount > r.free(job) && time.Since(r.trimmedAt) >= trimEvery {
		r.trim()
	}
	return amount <= r.free(job)
}

// admit returns those of the jobs that may run now, in their order.
func (r *rationer) admit(wanting []*Job) []*Job {
	if !r.measure() {
		return wanting
	}
	if r.held > r.allowed.Now && len(r.holders) > 0 && r.shed() {
		return nil
	}
	var promised memory.Bytes
	var blocked bool
	for _, job := range wanting {
		if job.cancel != nil {
			continue
		}
		job.queued = blocked || !r.fits(job, promised+min(job.need, max(r.room(), 0)))
		switch {
		case !job.queued:
			promised += job.need
		case len(r.holders) == 0 && r.room() <= 0:
			r.leaveOut(job)
		case !blocked: // nobody overtakes it, or a large job would wait for ever
			blocked = true
			r.report(Shortage{Job: job.Name})
			r.oust()
		}
	}
	return slices.DeleteFunc(slices.Clone(wanting), func(job *Job) bool { return job.queued })
}

// shed gets the process back under its allowance, and reports whether the jobs must stand still
// while one of them gives way.
func (r *rationer) shed() bool {
	if r.anyLeaving() {
		return true
	}
	for _, job := range r.holders {
		job.hasCore.Store(false)
	}
	if r.trim(); r.held <= r.comfortable() {
		return false
	}
	r.evict(leastNeeded(r.holders), r.headroom())
	return true
}

// oust makes one job whose tenure is over give way to the queue.
func (r *rationer) oust() {
	overdue := slices.DeleteFunc(slices.Clone(r.holders), func(job *Job) bool { return job.Spent()-job.began < job.tenure })
	if len(overdue) == 0 || r.anyLeaving() {
		return
	}
	job := leastNeeded(overdue)
	if job.tenure *= tenureGrowth; job.Essential {
		job.tenure *= tenureGrowth
	}
	r.evict(job, 0)
}

// leastNeeded returns the youngest job that is not essential, or else the youngest.
func leastNeeded(jobs []*Job) *Job {
	for _, job := range slices.Backward(jobs) {
		if !job.Essential {
			return job
		}
	}
	return jobs[len(jobs)-1]
}

func (r *rationer) anyLeaving() bool {
	return slices.ContainsFunc(r.holders, func(job *Job) bool { return job.leaving != nil || job.Ended() })
}

// reserve grants a job's request, or else ends its context.
func (r *rationer) reserve(job *Job, amount memory.Bytes) {
	if !r.measure() || r.fits(job, amount) {
		job.granted = max(job.granted, amount)
		job.reserved.Store(int64(amount))
	} else if job.leaving == nil {
		r.evict(job, amount)
	}
}

func (r *rationer) evict(job *Job, more memory.Bytes) {
	job.leaving = &departure{held: r.held, more: more, alone: len(r.holders) == 1}
	job.cancel()
}

func (r *rationer) enter(job *Job) {
	job.granted, job.began, job.tenure = 0, job.Spent(), max(job.tenure, firstTenure)
	r.holders = append(r.holders, job)
}

// exit takes note that a job has returned, and reports whether it is to start again.
func (r *rationer) exit(job *Job) (again bool) {
	r.holders = slices.DeleteFunc(r.holders, func(holder *Job) bool { return holder == job })
	r.trimmedAt = time.Time{}
	left := job.leaving
	if job.leaving = nil; left == nil || job.Ended() {
		return false
	}
	r.trim()
	job.need = max(max(left.held-r.held, 0)+left.more, job.granted)
	// Beside other jobs the need is a guess, as they grow and shrink too.
	if left.more > r.room() || left.alone && left.more > 0 && job.need > r.room() {
		r.leaveOut(job)
		return false
	}
	job.queued = true
	r.report(Shortage{Job: job.Name})
	return true
}

func (r *rationer) leaveOut(job *Job) {
	job.ended.Store(true)
	r.report(Shortage{Job: job.Name, LeftOut: true, Need: job.need, Room: r.room()})
}
