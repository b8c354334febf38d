package bounds

import (
	"slices"
	"sync/atomic"
	"time"

	"github.com/pincer-timetabling/pincer/bounds/internal/cores"
	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/bounds/internal/turns"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/timetable"
)

// mostComponents limits the jobs, each of which may hold a solver and a thread.
const mostComponents = 64

// component is an independent piece of the time part.
type component struct {
	*ledger.Account
	findings cores.Findings
	// cheapest is the timetable, of those seen, that costs least here, or nil. It sets the ceiling.
	cheapest atomic.Pointer[timetable.Timetable]
}

// splitTime opens an account for each component of the time part, smallest first.
func (r *run) splitTime(account *ledger.Account) []*component {
	pieces := account.Instance().Components()
	slices.SortStableFunc(pieces, func(a, b instance.Piece) int { return len(a.Courses) - len(b.Courses) })
	if extra := len(pieces) - mostComponents; extra > 0 {
		// The smallest are easy however they are bundled.
		for i, small := range pieces[:extra] {
			bundle := &pieces[extra+i%(mostComponents/2)]
			bundle.Courses, bundle.Curricula = append(bundle.Courses, small.Courses...), append(bundle.Curricula, small.Curricula...)
		}
		pieces = pieces[extra:]
	}
	for _, account := range account.SplitPieces(pieces) {
		r.components = append(r.components, &component{Account: account})
	}
	return r.components
}

// observe takes note of a feasible timetable. One goroutine calls it.
func (c *component) observe(t timetable.Timetable, courseDays [][]uint64) {
	if cost := c.Instance().TimeCost(courseDays); cost < c.Ceiling() {
		c.cheapest.Store(&t)
		c.Cap(cost)
	}
}

// settled reports whether the component's bound can rise no further.
func (c *component) settled() bool { return c.Tight() || c.Value() >= c.Ceiling() }

// periods returns the best periods known for the component's courses, or nil. They are optimal if
// it is settled.
func (c *component) periods() timetable.Timetable {
	periods, cheapest := c.findings.Periods(), c.cheapest.Load()
	if periods != nil || cheapest == nil {
		return periods
	}
	held := map[int]bool{}
	for _, course := range c.Instance().Courses {
		held[course.Origin] = true
	}
	return slices.DeleteFunc(slices.Clone(*cheapest), func(lecture timetable.Lecture) bool { return !held[lecture.Course] })
}

// enter adds a job for a method on a component, which ends when that is settled.
func (r *run) enter(name string, method method, c *component) *turns.Job {
	job := r.add(name, method, c.Account)
	job.Moot = c.settled
	return job
}

// The weights of methods that compete on one component.
const (
	gainingWeight = 4
	laggingWeight = 1
	outdoneWeight = 0.1
	// patience is how long a method counts as gaining after it has raised the bound, unless it
	// has already run for longer than that: later points take longer.
	patience = 2 * time.Second
)

// whileGaining returns the weight of a job that competes on an account under a method's name.
func whileGaining(job *turns.Job, account *ledger.Account, name string) func() float64 {
	var value int
	var raisedAt time.Duration
	return func() float64 {
		leader, leading := account.Leader()
		if leader != name {
			return laggingWeight
		}
		if leading > value {
			value, raisedAt = leading, job.Spent()
		}
		if job.Spent()-raisedAt > max(patience, raisedAt) {
			return laggingWeight
		}
		return gainingWeight
	}
}

// unlessOutdone returns a method's weight, cut down while a rival aims at least as high.
func unlessOutdone(weight func() float64, account *ledger.Account, name, rival string) func() float64 {
	return func() float64 {
		if account.Outdoes(rival, name) {
			return outdoneWeight
		}
		return weight()
	}
}

// after returns a weight that is zero until another job has ended or has run for some time.
func after(first *turns.Job, headStart time.Duration, weight func() float64) func() float64 {
	return func() float64 {
		if !first.Ended() && first.Spent() < headStart {
			return 0
		}
		return weight()
	}
}

func constant(weight float64) func() float64 { return func() float64 { return weight } }
