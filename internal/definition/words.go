package definition

// The words in which constraints and costs are stated.

import (
	"slices"

	"github.com/pincer-timetabling/pincer/internal/pb"
	"github.com/pincer-timetabling/pincer/timetable"
)

// each maps a list.
func each[T, U any](items []T, f func(T) U) []U {
	mapped := make([]U, len(items))
	for i, item := range items {
		mapped[i] = f(item)
	}
	return mapped
}

// upTo lists something for each number below a count.
func upTo[T any](count int, f func(int) T) []T {
	items := make([]T, count)
	for i := range items {
		items[i] = f(i)
	}
	return items
}

func (m *Model) never() []pb.Lit { return slices.Repeat([]pb.Lit{pb.False}, m.Problem.Periods()) }

// Days cuts a week into days.
func (m *Model) Days(week []pb.Lit) [][]pb.Lit {
	return slices.Collect(slices.Chunk(week, m.Problem.PeriodsPerDay))
}

// at returns a slot's literal, which is false outside the day.
func at(day []pb.Lit, slot int) pb.Lit {
	if slot < 0 || slot >= len(day) {
		return pb.False
	}
	return day[slot]
}

// covering returns the starts from which a meeting would last into a period.
func covering(starts []pb.Lit, period, length int) []pb.Lit {
	return starts[max(period-length+1, 0) : period+1]
}

// TaughtIn says for each of some courses whether it is taught in a period.
func (m *Model) TaughtIn(period int, courses []int) []pb.Lit {
	return each(courses, func(c int) pb.Lit { return m.Taught[c][period] })
}

// Occupants says for each course whether it is in a room in a period.
func (m *Model) Occupants(period, room int) []pb.Lit {
	return each(m.Placed, func(week [][]pb.Lit) pb.Lit { return week[period][room] })
}

// InRoom says for each period whether a course is in a room.
func (m *Model) InRoom(c, room int) []pb.Lit {
	return each(m.Placed[c], func(rooms []pb.Lit) pb.Lit { return rooms[room] })
}

// inAny says whether, in a period, a course is in any of some rooms.
func (m *Model) inAny(c, period int, among func(room int) bool) pb.Lit {
	var placed []pb.Lit
	for r, lit := range m.Placed[c][period] {
		if among(r) {
			placed = append(placed, lit)
		}
	}
	return m.Or(placed...)
}

// Busy says for each period whether any of some courses is taught.
func (m *Model) Busy(courses []int) []pb.Lit {
	return upTo(m.Problem.Periods(), func(period int) pb.Lit { return m.Or(m.TaughtIn(period, courses)...) })
}

// working says for each day whether anything is on.
func (m *Model) working(days [][]pb.Lit) []pb.Lit {
	return each(days, func(day []pb.Lit) pb.Lit { return m.Or(day...) })
}

// gaps says for each slot of a day whether it is free and lies between two that are not.
func (m *Model) gaps(day []pb.Lit) []pb.Lit {
	return upTo(len(day), func(slot int) pb.Lit { return m.And(m.Or(day[:slot]...), -day[slot], m.Or(day[slot+1:]...)) })
}

// over returns a unit for each true literal beyond a number, of which there can be so many at most.
func (m *Model) over(lits []pb.Lit, value, most int) (units []pb.Lit) {
	if value == 0 {
		return lits
	}
	for k := value + 1; k <= min(most, len(lits)); k++ {
		units = append(units, m.AtLeast(k, lits))
		m.checkSize()
	}
	return units
}

// under returns a unit for each true literal short of a number.
func (m *Model) under(lits []pb.Lit, value int) []pb.Lit {
	return upTo(value, func(k int) pb.Lit { return -m.AtLeast(k+1, lits) })
}

// light is [Model.under] for a day, but one without lectures has no units.
func (m *Model) light(day []pb.Lit, value int) []pb.Lit {
	return each(m.under(day, value), func(short pb.Lit) pb.Lit { return m.And(m.Or(day...), short) })[min(value, 1):]
}

// buildings names each room's building by the first room in it.
func (m *Model) buildings() []int {
	return each(m.Problem.Rooms, func(room timetable.Room) int {
		return slices.IndexFunc(m.Problem.Rooms, func(first timetable.Room) bool { return first.Building == room.Building })
	})
}

// Solution returns the variables, but for gates, that a feasible timetable makes true.
func (m *Model) Solution(t timetable.Timetable) (lits []pb.Lit) {
	met := make([]int, len(m.Starts))
	for _, lecture := range slices.SortedFunc(slices.Values(t), func(a, b timetable.Lecture) int { return a.Period - b.Period }) {
		c := lecture.Course
		if met[c]%max(m.Problem.Courses[c].Length, 1) == 0 {
			lits = append(lits, m.Starts[c][lecture.Period])
		}
		if met[c]++; lecture.Room != timetable.None {
			lits = append(lits, m.Placed[c][lecture.Period][lecture.Room])
		}
	}
	return lits
}
