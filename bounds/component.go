package bounds

import (
	"slices"
	"sync/atomic"
	"time"

	"github.com/pincer-timetabling/pincer/bounds/internal/cores"
	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/bounds/internal/turns"
	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/timetable"
)

// mostComponents limits the jobs, each of which may hold a solver and a thread.
const mostComponents = 64

// component is an independent piece of the time part.
type component struct {
	*ledger.Account
	// seated is also charged for seats, or else is the same account.
	seated   *ledger.Account
	findings cores.Findings
	// byColumns are optimal periods that day columns have found, or nil.
	byColumns atomic.Pointer[timetable.Timetable]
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
		r.components = append(r.components, &component{Account: account, seated: account})
	}
	return r.components
}

// seatComponents opens the components' seated accounts, in one that is charged for time and seats.
func (r *run) seatComponents(timeAndSeats *ledger.Account) {
	var accounts []*ledger.Account
	for _, c := range r.components {
		accounts = append(accounts, c.Account)
	}
	for i, seated := range timeAndSeats.Widen(accounts) {
		r.components[i].seated = seated
	}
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

// surpassed reports whether the time terms alone can add nothing to what is proved with seats.
func (c *component) surpassed() bool {
	return c.Tight() || c.byColumns.Load() != nil || c.seated.Value() >= c.Ceiling()
}

// leader returns the method and the value of the best claim, with seats or without.
func (c *component) leader() (method string, value int) {
	method, value = c.Leader()
	if seatedMethod, seated := c.seated.Leader(); seated > value {
		return seatedMethod, seated
	}
	return method, value
}

// periods returns the best periods known for the component's courses, or nil. They are optimal if
// it is settled.
func (c *component) periods() timetable.Timetable {
	if optimal := c.byColumns.Load(); optimal != nil {
		return *optimal
	}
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
	// ladderHeadStart is enough for most ladders that get to the top at all.
	ladderHeadStart = 15 * time.Second
)

// whileGaining returns the weight of a job that competes on the component.
func (c *component) whileGaining(job *turns.Job) func() float64 {
	var value int
	var raisedAt time.Duration
	return func() float64 {
		leader, leading := c.leader()
		if leader != job.Name {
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

// aimOf returns the bound that a method is working on, with seats or without, if it has named one.
func (c *component) aimOf(method string) (bound int, named bool) {
	if bound, named = c.seated.AimOf(method); named {
		return bound, named
	}
	return c.AimOf(method)
}

// unlessOutdone cuts a job's weight down while what it aims at is proved already.
func (c *component) unlessOutdone(job *turns.Job, weight func() float64) func() float64 {
	return func() float64 {
		if aim, named := c.aimOf(job.Name); named && aim <= c.seated.Value() {
			return outdoneWeight
		}
		return weight()
	}
}

// behindLadder cuts the weight of day columns down during the ladder's head start, if that aims as high as
// they can get without a tree.
func (c *component) behindLadder(search *turns.Job, weight func() float64) func() float64 {
	return func() float64 {
		own, named := c.aimOf(catalog.DayColumns)
		if rung, climbing := c.aimOf(catalog.Cores); named && climbing && rung+1 >= own && search.Spent() < ladderHeadStart {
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
