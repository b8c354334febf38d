package bounds

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/pincer-timetabling/pincer/bounds/internal/cores"
	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
	"github.com/pincer-timetabling/pincer/bounds/internal/programs"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/anneal"
	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/timetable"
)

const (
	// polishesPerLead is above one because a second try costs less than another lead does.
	polishesPerLead = 3
	// seatingsOfColumns are further leads from the periods of day columns, which clauses would be slow to find again.
	seatingsOfColumns = 10
)

// leadMaker turns the two parts' solutions into timetables.
type leadMaker struct {
	*run
	plan atomic.Pointer[programs.RoomPlan]

	// tried says that clauses have given their first lead, which is the likeliest to meet the bound.
	tried atomic.Bool

	polisher *anneal.State
	polishes int
}

func (m *leadMaker) planRooms(ctx context.Context, account *ledger.Account) error {
	return programs.PlanRooms(ctx, account, func(plan programs.RoomPlan) { m.plan.Store(&plan) })
}

// accepts lets a course have any room that costs it no more than its worst in the room part's best
// plan. Asking for the cheapest alone would be impossible wherever the room part is not zero.
func (m *leadMaker) accepts() instance.Acceptance {
	in := m.whole.Instance()
	allowance := make([]int, len(in.Courses))
	for c := range allowance {
		allowance[c] = math.MaxInt
		for room := range in.Rooms {
			if in.Allowed(c, room) {
				allowance[c] = min(allowance[c], in.RoomCost(c, room))
			}
		}
	}
	if plan := m.plan.Load(); plan != nil {
		for room, bookings := range *plan {
			for _, booking := range bookings {
				allowance[booking.Course] = max(allowance[booking.Course], in.RoomCost(booking.Course, room))
			}
		}
	}
	return func(c, room int) bool { return in.Allowed(c, room) && in.RoomCost(c, room) <= allowance[c] }
}

// makeLeads sends timetables with optimal periods, one after another. The first comes straight from
// the components' periods by local search, which is much the quicker way where rooms are not tight.
// The others come from clauses.
func (m *leadMaker) makeLeads(ctx context.Context, periods *ledger.Account) error {
	accepts := m.accepts()
	m.polisher = anneal.NewState(anneal.NewTables(m.whole.Instance()), m.task.Seed)
	var chosen timetable.Timetable
	for _, c := range m.components {
		chosen = append(chosen, c.periods()...)
	}
	if len(chosen) == m.whole.Instance().Lectures() {
		m.seat(ctx, chosen, accepts, m.task.Seed)
		for n := uint64(1); n <= seatingsOfColumns && m.byColumns() && ctx.Err() == nil; n++ {
			if !m.seat(ctx, chosen, accepts, m.task.Seed+n) { // the periods may have chosen to lack seats
				m.seat(ctx, chosen, m.whole.Instance().Allowed, m.task.Seed+n)
			}
		}
	}
	leads, err := cores.NewLeads(ctx, periods, m.findings(), chosen, accepts, m.task.Seed)
	if err != nil {
		return err
	}
	defer leads.Close()
	for {
		lead, err := leads.Next(ctx)
		if lead == nil {
			return err
		}
		m.follow(ctx, lead)
		m.tried.Store(true)
	}
}

func (m *leadMaker) byColumns() bool {
	return slices.ContainsFunc(m.components, func(c *component) bool { return c.byColumns.Load() != nil })
}

// seat makes a lead of some periods by local search, and reports whether it could.
func (m *leadMaker) seat(ctx context.Context, periods timetable.Timetable, accepts instance.Acceptance, seed uint64) bool {
	lead := anneal.Seat(m.whole.Instance(), periods, accepts, seed, func() bool { return pace.Yield(ctx) == nil })
	if lead != nil {
		m.follow(ctx, lead)
	}
	return lead != nil
}

// follow sends a lead and polishes it. The host polishes it too, but a client with no heuristic
// should still learn when the bound is final.
func (m *leadMaker) follow(ctx context.Context, lead timetable.Timetable) {
	m.link.Send(host.Update{Source: catalog.Cores, Timetable: lead})
	for range polishesPerLead {
		lead = m.polish(ctx, lead)
		if run := m.link.State(); !run.HasBest || m.polisher.BestCost() < run.Cost {
			m.link.Send(host.Update{Source: "polishing", Timetable: lead})
		}
	}
}

func (m *leadMaker) polish(ctx context.Context, lead timetable.Timetable) timetable.Timetable {
	m.polisher.Load(lead)
	for range m.polisher.Polish(m.polishes) {
		if m.polisher.BestCost() <= m.whole.Value() || pace.Yield(ctx) != nil {
			break
		}
	}
	m.polishes++
	return m.polisher.Best()
}
