package cores

// The rest of the model, which makes it exact.
//
// A variable says that a course is in a room in a period. A taught course is in some room, and a
// room holds at most one course. A course is stopped from taking two rooms at once only where double
// lectures, travel, a crowd or a subject's rooms matter. Elsewhere dropping the spare room never costs more.

import (
	"context"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// encodeRooms adds rooms to the periods, with the hard constraints on them.
func (m *model) encodeRooms(ctx context.Context) error {
	m.crowds = m.In.Crowds()
	single := m.In.Weights.Travel > 0 || m.In.AnyRule((*instance.Rule).ReadsRooms)
	err := m.AddRooms(ctx, sat.True,
		func(c, period, room int) bool { return m.In.Allowed(c, room) && !m.In.Rooms[room].Closed.Has(period) },
		func(c int) bool { return single || m.chargesDouble(c) || m.crowded(c) })
	if err == nil {
		m.encodeRoomsOfSubjects(true)
	}
	return err
}

// tallyRooms adds the tallies of all that the time terms leave out.
func (m *model) tallyRooms(ctx context.Context) error {
	for c := range m.In.Courses {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		if m.In.Courses[c].NoRoom {
			continue
		}
		m.tallyCapacity(c)
		m.tallySuitability(c)
		m.tallyStability(c)
		m.tallySplitPairs(c)
		m.tallyPlaces(c, terms.Rooms)
		m.tallyClosures(c)
	}
	m.tallyCrowds()
	m.encodeRoomsOfSubjects(false)
	return m.tallyTravel(ctx)
}

func (m *model) chargesDouble(c int) bool { return m.In.Courses[c].Double && m.In.Weights.Double > 0 }

func (m *model) tallySuitability(c int) {
	if m.In.Weights.Suitability > 0 {
		unsuitable := m.InRooms(c, func(_, room int) bool { return m.In.Unsuitable(c, room) })
		m.addCount(m.course(c, timetable.RoomSuitability), m.In.Weights.Suitability, unsuitable)
	}
}

func (m *model) tallyStability(c int) {
	if m.In.Weights.Stability == 0 || m.In.Courses[c].Meetings() < 2 {
		return
	}
	used := make([]sat.Lit, len(m.In.Rooms))
	for room := range used {
		week := make([]sat.Lit, m.In.Periods)
		for period := range week {
			week[period] = m.Placed[c][period][room]
		}
		used[room] = m.Or(week...)
	}
	m.addTally(&tally{charge: m.course(c, timetable.RoomStability), weight: m.In.Weights.Stability, free: 1, counter: sat.NewCounter(used)})
}

// tallySplitPairs charges the lectures that have a neighbour of their own course, but none in their
// room. Those without any neighbour are charged by tallyUnpaired.
func (m *model) tallySplitPairs(c int) {
	if !m.chargesDouble(c) {
		return
	}
	var split []sat.Lit
	for d, day := range m.Days(m.Taught[c]) {
		withNext := make([]sat.Lit, len(day)-1)
		for slot := range withNext {
			here, next := m.Placed[c][d*m.In.Slots+slot], m.Placed[c][d*m.In.Slots+slot+1]
			withNext[slot] = m.NewLit()
			m.Add(-withNext[slot], day[slot])
			for room := range here {
				m.Add(-withNext[slot], -here[room], next[room])
			}
		}
		for slot, taught := range day {
			split = append(split, m.And(taught, m.Or(at(day, slot-1), at(day, slot+1)), -at(withNext, slot-1), -at(withNext, slot)))
		}
	}
	whose := m.course(c, timetable.DoubleLectures)
	whose.variant++
	m.addCount(whose, m.In.Weights.Double, split)
}

func (m *model) tallyTravel(ctx context.Context) error {
	if m.In.Weights.Travel == 0 {
		return nil
	}
	buildings := 0
	for _, room := range m.In.Rooms {
		buildings = max(buildings, room.Building+1)
	}
	inBuilding := make([][][]sat.Lit, len(m.In.Courses)) // by course, building and period
	for c := range inBuilding {
		for building := range buildings {
			inBuilding[c] = append(inBuilding[c], m.InRooms(c, func(_, room int) bool { return m.In.Rooms[room].Building == building }))
		}
	}
	for q, curriculum := range m.In.Curricula {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		weeks := make([][]sat.Lit, buildings)
		for building := range weeks {
			weeks[building] = m.AnyOf(curriculum.Courses, func(c int) []sat.Lit { return inBuilding[c][building] })
		}
		housed := slices.DeleteFunc(slices.Clone(curriculum.Courses), func(c int) bool { return m.In.Courses[c].NoRoom })
		m.addCount(m.curriculum(q, timetable.Travel), m.In.Weights.Travel*curriculum.Copies(), m.trips(m.Busy(housed), weeks))
	}
	return nil
}

// trips returns, for each period but a day's first, a literal that must be true if a curriculum is
// busy in it but not in the building where it was just before.
func (m *model) trips(busy []sat.Lit, inBuilding [][]sat.Lit) (trips []sat.Lit) {
	for period := range busy {
		if period%m.In.Slots == 0 || busy[period] == sat.False || busy[period-1] == sat.False {
			continue
		}
		trip := m.NewLit()
		for _, week := range inBuilding {
			m.Add(-week[period-1], -busy[period], week[period], trip)
		}
		trips = append(trips, trip)
	}
	return trips
}
