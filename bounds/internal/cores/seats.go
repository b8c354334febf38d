package cores

// The students who stand. Clause learning would have to count to see that some of a crowd must, so a
// crowd's penalty is stated from the side of the rooms, where its excess is a constant.

import (
	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/timetable"
)

// crowded reports whether a course is in any crowd.
func (m *model) crowded(c int) bool {
	return len(m.crowds) > 0 && m.In.Courses[c].Students >= m.crowds[0].UpTo
}

func (m *model) tallyCrowds() {
	for _, crowd := range m.crowds {
		whose, weight := m.course(crowd.Courses[0], timetable.RoomCapacity), m.In.Weights.Capacity*(crowd.UpTo-crowd.Above)
		whose.others = crowd.Courses
		m.addConstant(whose, weight*crowd.Excess)
		for period := range m.In.Periods {
			var wasted []sat.Lit
			for _, room := range crowd.Rooms {
				held := make([]sat.Lit, len(crowd.Courses))
				for i, c := range crowd.Courses {
					held[i] = m.Placed[c][period][room]
				}
				if !m.In.Rooms[room].Closed.Has(period) {
					wasted = append(wasted, -m.Or(held...))
				}
			}
			m.addCount(whose, weight, wasted)
		}
	}
}

// tallyCapacity charges the rest of a shortage of seats in steps: one tally for each size of room that is too
// small, counting the lectures in rooms no larger, at the seats that the next size would add.
func (m *model) tallyCapacity(c int) {
	whose, seats := m.course(c, timetable.RoomCapacity), m.In.Courses[c].Students
	for _, room := range m.In.RoomsBySize() {
		size := m.In.Rooms[room].Capacity
		if weight := m.In.Weights.Capacity * m.crowds.Outside(size, seats); weight > 0 {
			whose.variant++
			m.addCount(whose, weight, m.InRooms(c, func(_, room int) bool { return m.In.Rooms[room].Capacity <= size }))
		}
		seats = min(seats, size)
	}
}
