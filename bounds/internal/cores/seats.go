package cores

// The students who stand.
//
// Take each number of seats in turn, and call the courses and rooms large that have as many. A large
// course's lecture in a small room costs one for that number, and all numbers together give the penalty.
//
// Where the large courses have more lectures than the large rooms have periods, clause learning would have to
// count to see that some must stand. So that excess is stated outright, and what is charged beyond it is each
// period of a large room that holds no large course. That is the same penalty, seen from the rooms.

import (
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/timetable"
)

// crowd is a run of numbers of seats, above one and up to another, for which the same courses and rooms are
// large, and the lectures exceed the rooms' periods.
type crowd struct {
	above, upTo, excess int
	courses             []int
}

func crowdsOf(in *instance.Instance) (crowds []crowd) {
	if in.Weights.Capacity == 0 {
		return nil
	}
	sizes := []int{0}
	for _, room := range in.Rooms {
		sizes = append(sizes, room.Capacity)
	}
	largest := slices.Max(sizes) // beyond it every room is small, which needs no counting
	for _, course := range in.Courses {
		sizes = append(sizes, min(course.Students, largest))
	}
	sizes = slices.Compact(slices.Sorted(slices.Values(sizes)))
	for i, seats := range sizes[1:] {
		found := crowd{above: sizes[i], upTo: seats}
		for c, course := range in.Courses {
			if course.Students >= seats && course.Lectures > 0 {
				found.courses, found.excess = append(found.courses, c), found.excess+course.Lectures
			}
		}
		for _, room := range in.Rooms {
			if room.Capacity >= seats {
				found.excess -= in.Periods - room.Closed.Len()
			}
		}
		if found.excess > 0 {
			crowds = append(crowds, found)
		}
	}
	return crowds
}

// crowded reports whether a course is large in some crowd.
func (m *model) crowded(c int) bool {
	return len(m.crowds) > 0 && m.In.Courses[c].Students >= m.crowds[0].upTo
}

func (m *model) tallyCrowds() {
	for _, crowd := range m.crowds {
		whose := m.course(crowd.courses[0], timetable.RoomCapacity)
		whose.others = crowd.courses
		weight := m.In.Weights.Capacity * (crowd.upTo - crowd.above)
		m.addConstant(whose, weight*crowd.excess)
		for period := range m.In.Periods {
			var wasted []sat.Lit
			for r, room := range m.In.Rooms {
				if room.Capacity >= crowd.upTo && !room.Closed.Has(period) {
					held := make([]sat.Lit, len(crowd.courses))
					for i, c := range crowd.courses {
						held[i] = m.Placed[c][period][r]
					}
					wasted = append(wasted, -m.Or(held...))
				}
			}
			m.addCount(whose, weight, wasted)
		}
	}
}

// tallyCapacity charges a course for the numbers of seats that are in no crowd, in steps: one tally for
// each size of room that is too small, counting the lectures in rooms no larger.
func (m *model) tallyCapacity(c int) {
	whose, seats := m.course(c, timetable.RoomCapacity), m.In.Courses[c].Students
	for _, room := range m.In.RoomsBySize() {
		size := m.In.Rooms[room].Capacity
		short := seats - size
		for _, crowd := range m.crowds {
			short -= max(min(seats, crowd.upTo)-max(size, crowd.above), 0)
		}
		if whose.variant++; short > 0 && m.In.Weights.Capacity > 0 {
			m.addCount(whose, m.In.Weights.Capacity*short, m.InRooms(c, func(_, room int) bool { return m.In.Rooms[room].Capacity <= size }))
		}
		seats = min(seats, size)
	}
}
