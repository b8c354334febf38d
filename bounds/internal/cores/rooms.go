package cores

// The rest of the model, which makes it exact.
//
// A variable says that a course is in a room in a period. A taught course is in some room, and a
// room holds at most one course. A course is stopped from taking two rooms at once only where double
// lectures or travel are charged. Elsewhere dropping the spare room never costs more.

import (
	"context"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/timetable"
)

// encodeRooms adds rooms to the periods, and the tallies of all that the time terms leave out.
func (m *model) encodeRooms(ctx context.Context) error {
	m.placed = make([][][]sat.Lit, len(m.in.Courses))
	for c := range m.in.Courses {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		m.place(c)
		m.tallyCapacity(c)
		m.tallySuitability(c)
		m.tallyStability(c)
		m.tallySplitPairs(c)
	}
	for period := range m.in.Periods {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		for room := range m.in.Rooms {
			occupants := make([]sat.Lit, len(m.placed))
			for c := range m.placed {
				occupants[c] = m.placed[c][period][room]
			}
			m.AtMostOne(occupants)
		}
	}
	return m.tallyTravel(ctx)
}

func (m *model) chargesDouble(c int) bool { return m.in.Courses[c].Double && m.in.Weights.Double > 0 }

func (m *model) place(c int) {
	m.placed[c] = make([][]sat.Lit, m.in.Periods)
	for period, taught := range m.taught[c] {
		rooms := slices.Repeat([]sat.Lit{sat.False}, len(m.in.Rooms))
		for room := range rooms {
			if taught != sat.False && m.in.Allowed(c, room) {
				rooms[room] = m.NewLit()
				m.Add(-rooms[room], taught)
			}
		}
		m.Add(slices.Concat(rooms, []sat.Lit{-taught})...)
		if m.chargesDouble(c) || m.in.Weights.Travel > 0 {
			m.AtMostOne(rooms)
		}
		m.placed[c][period] = rooms
	}
}

// inRooms returns, for each period, whether a course is in one of some rooms.
func (m *model) inRooms(c int, among func(room int) bool) []sat.Lit {
	week := make([]sat.Lit, m.in.Periods)
	for period, rooms := range m.placed[c] {
		var chosen []sat.Lit
		for room, placed := range rooms {
			if among(room) {
				chosen = append(chosen, placed)
			}
		}
		week[period] = m.Or(chosen...)
	}
	return week
}

// tallyCapacity charges a shortage of seats in steps: one tally for each size of room that is too
// small, counting the lectures in rooms no larger, at the seats that the next size would add.
func (m *model) tallyCapacity(c int) {
	if m.in.Weights.Capacity == 0 {
		return
	}
	whose, seats := m.course(c, timetable.RoomCapacity), m.in.Courses[c].Students
	for _, room := range m.in.RoomsBySize() {
		if size := m.in.Rooms[room].Capacity; size < seats {
			whose.variant++
			m.addCount(whose, m.in.Weights.Capacity*(seats-size), m.inRooms(c, func(room int) bool { return m.in.Rooms[room].Capacity <= size }))
			seats = size
		}
	}
}

func (m *model) tallySuitability(c int) {
	if m.in.Weights.Suitability > 0 {
		unsuitable := m.inRooms(c, func(room int) bool { return m.in.Unsuitable(c, room) })
		m.addCount(m.course(c, timetable.RoomSuitability), m.in.Weights.Suitability, unsuitable)
	}
}

func (m *model) tallyStability(c int) {
	if m.in.Weights.Stability == 0 || m.in.Courses[c].Lectures < 2 {
		return
	}
	used := make([]sat.Lit, len(m.in.Rooms))
	for room := range used {
		week := make([]sat.Lit, m.in.Periods)
		for period := range week {
			week[period] = m.placed[c][period][room]
		}
		used[room] = m.Or(week...)
	}
	m.addTally(&tally{charge: m.course(c, timetable.RoomStability), weight: m.in.Weights.Stability, free: 1, counter: sat.NewCounter(used)})
}

// tallySplitPairs charges the lectures that have a neighbour of their own course, but none in their
// room. Those without any neighbour are charged by tallyUnpaired.
func (m *model) tallySplitPairs(c int) {
	if !m.chargesDouble(c) {
		return
	}
	var split []sat.Lit
	for d, day := range m.days(m.taught[c]) {
		withNext := make([]sat.Lit, len(day)-1)
		for slot := range withNext {
			here, next := m.placed[c][d*m.in.Slots+slot], m.placed[c][d*m.in.Slots+slot+1]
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
	m.addCount(whose, m.in.Weights.Double, split)
}

func (m *model) tallyTravel(ctx context.Context) error {
	if m.in.Weights.Travel == 0 {
		return nil
	}
	buildings := 0
	for _, room := range m.in.Rooms {
		buildings = max(buildings, room.Building+1)
	}
	inBuilding := make([][][]sat.Lit, len(m.in.Courses)) // by course, building and period
	for c := range inBuilding {
		for building := range buildings {
			inBuilding[c] = append(inBuilding[c], m.inRooms(c, func(room int) bool { return m.in.Rooms[room].Building == building }))
		}
	}
	for q, curriculum := range m.in.Curricula {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		weeks := make([][]sat.Lit, buildings)
		for building := range weeks {
			weeks[building] = m.anyOf(curriculum.Courses, func(c int) []sat.Lit { return inBuilding[c][building] })
		}
		m.addCount(m.curriculum(q, timetable.Travel), m.in.Weights.Travel*curriculum.Copies(), m.trips(m.busy(q), weeks))
	}
	return nil
}

// trips returns, for each period but a day's first, a literal that must be true if a curriculum is
// busy in it but not in the building where it was just before.
func (m *model) trips(busy []sat.Lit, inBuilding [][]sat.Lit) (trips []sat.Lit) {
	for period := range busy {
		if period%m.in.Slots == 0 || busy[period] == sat.False || busy[period-1] == sat.False {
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

// timetable reads the last model, which must have rooms.
func (m *model) timetable() timetable.Timetable {
	t, values := m.periods(), m.Model()
	for i, lecture := range t {
		t[i].Room = slices.IndexFunc(m.placed[lecture.Course][lecture.Period], values.Holds)
	}
	return t
}
