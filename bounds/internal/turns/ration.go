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
	"math/rand/v2"
	"slices"
	"time"

	"github.com/pincer-timetabling/pincer/internal/memory"
)

const (
	// headroomPercent of the allowance is kept for the running jobs to grow into.
	headroomPercent = 10
	// overstayBytes is set aside for a job that runs on after its turn. It is probably building a model,
	// and the largest take this much before they reach a solver.
	overstayBytes = 100 * memory.MB
	// longestBackOff is enough for another plugin to load the largest model.
	longestBackOff = 10 * time.Second
	// trimEvery spaces out the trims for a job that waits, as each collects all garbage.
	trimEvery = time.Second
)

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
	if job.granted == 0 && job.stint() < firstTenure {
		owed = max(owed, job.need)
	}
	if job.granted < job.refused && job.stint() < job.tenure { // or it might be refused for ever
		owed = max(owed, job.refused)
	}
	if job.cores.Load() == 0 && job.clock.running() {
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
		if job.cancel != nil || time.Now().Before(job.notBefore) {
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
		job.give(0)
	}
	if r.trim(); r.held <= r.comfortable() {
		return false
	}
	r.evict(leastNeeded(r.holders), r.headroom())
	return true
}

// oust makes one job whose tenure is over give way to the queue.
func (r *rationer) oust() {
	overdue := slices.DeleteFunc(slices.Clone(r.holders), func(job *Job) bool { return job.stint() < job.tenure })
	if len(overdue) == 0 || r.anyLeaving() {
		return
	}
	r.evict(leastNeeded(overdue), 0)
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
func (r *rationer) reserve(job *Job, amount memory.Bytes) (granted memory.Bytes) {
	if !r.measure() || r.fits(job, amount) {
		job.granted = max(job.granted, amount)
		job.reserved.Add(int64(amount))
		return amount
	}
	if job.leaving == nil {
		job.refused = amount
		r.evict(job, amount)
	}
	return 0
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
	job.extendTenure()
	if left.alone && left.more > 0 && r.allowed.Now < r.allowed.Most {
		// It clashed with another plugin, which may have given way too. Starting together, they would again.
		job.notBefore = time.Now().Add(rand.N(min(job.tenure, longestBackOff)))
	}
	r.report(Shortage{Job: job.Name})
	return true
}

func (r *rationer) leaveOut(job *Job) {
	job.ended.Store(true)
	r.report(Shortage{Job: job.Name, LeftOut: true, Need: job.need, Room: r.room()})
}
