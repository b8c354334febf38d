package instance

import (
	"math/bits"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Isolated returns the slots of a day's mask that have no neighbour.
func Isolated(day uint64) uint64 { return day &^ (day << 1) &^ (day >> 1) }

// DayCost returns the cost of isolated lectures, windows and load for one copy of a curriculum
// whose lectures of a day are in the given slots.
func (in *Instance) DayCost(day uint64) int {
	if day == 0 {
		return 0
	}
	lectures := bits.OnesCount64(day)
	windows := bits.Len64(day) - bits.TrailingZeros64(day) - lectures
	return in.Weights.Isolated*bits.OnesCount64(Isolated(day)) +
		in.Weights.Windows*windows +
		in.Weights.Load*max(in.MinLoad-lectures, lectures-in.MaxLoad, 0)
}

// DoubleCost returns the least that double lectures can cost a course whose lectures of a day are
// in the given slots. It is the true cost if they are all in one room.
func (in *Instance) DoubleCost(c int, day uint64) int {
	if !in.Courses[c].Double || day&(day-1) == 0 {
		return 0
	}
	return in.Weights.Double * bits.OnesCount64(Isolated(day))
}

// Unsuitable reports whether a room is unsuitable for a course, and that is charged.
func (in *Instance) Unsuitable(c, room int) bool { return in.Courses[c].unsuitable.Has(room) }

// Allowed reports whether the hard constraints let a course use a room, while that is open.
func (in *Instance) Allowed(c, room int) bool {
	return !in.Courses[c].NoRoom && !in.Courses[c].forbidden.Has(room)
}

// OpenFor reports whether a room is open throughout a course's meeting that starts in a period.
func (in *Instance) OpenFor(c, start, room int) bool {
	for k := range in.Courses[c].Length {
		if in.Rooms[room].Closed.Has(start + k) {
			return false
		}
	}
	return true
}

// RoomCost returns what capacity, suitability and rules on rooms cost one lecture of a course in a room.
func (in *Instance) RoomCost(c, room int) int {
	cost := in.Weights.Capacity * max(in.Courses[c].Students-in.Rooms[room].Capacity, 0)
	if in.Unsuitable(c, room) {
		cost += in.Weights.Suitability
	}
	return cost + in.placeCost(c, terms.Rooms, timetable.None, room)
}

// PeriodCost returns what rules on periods cost one lecture of a course in a period.
func (in *Instance) PeriodCost(c, period int) int {
	return in.placeCost(c, terms.Time, period, timetable.None)
}

func (in *Instance) placeCost(c int, part terms.Part, period, room int) (cost int) {
	for rule, weight := range in.Places(c) {
		if rule.Kind.Part == part && rule.Kind.Misplaced(&rule.Setting, period, room) {
			cost += weight
		}
	}
	return cost
}

// Picky reports whether anything but its size can make one room worse than another for the course.
func (c *Course) Picky() bool { return c.unsuitable != nil || c.forbidden != nil || c.places != nil }

// RoomsBySize returns the rooms, largest first.
func (in *Instance) RoomsBySize() []int {
	rooms := make([]int, len(in.Rooms))
	for r := range rooms {
		rooms[r] = r
	}
	slices.SortStableFunc(rooms, func(a, b int) int { return in.Rooms[b].Capacity - in.Rooms[a].Capacity })
	return rooms
}

// TimeCost returns the least that the periods of a feasible timetable of the original problem cost
// this instance in time terms, whatever its rooms. The timetable is given by [CourseDays].
func (in *Instance) TimeCost(courseDays [][]uint64) int {
	cost := 0
	for c, course := range in.Courses {
		short := course.MinDays
		for d, day := range courseDays[course.Origin] {
			cost += in.DoubleCost(c, day)
			for slots := day; slots != 0; slots &= slots - 1 {
				cost += in.PeriodCost(c, d*in.Slots+bits.TrailingZeros64(slots))
			}
			if day != 0 {
				short--
			}
		}
		cost += in.Weights.MinDays * max(short, 0)
	}
	for _, curriculum := range in.Curricula {
		for d := range in.Days {
			var day uint64
			for _, c := range curriculum.Courses {
				day |= courseDays[in.Courses[c].Origin][d]
			}
			cost += curriculum.Copies() * in.DayCost(day)
		}
	}
	for i := range in.Subjects {
		cost += in.subjectCost(&in.Subjects[i], courseDays)
	}
	return cost
}

// CourseDays returns, for each course and day, the slots that a timetable uses.
func CourseDays(p *timetable.Problem, t timetable.Timetable) [][]uint64 {
	courseDays := slices.Collect(slices.Chunk(make([]uint64, len(p.Courses)*p.Days), p.Days))
	for _, lecture := range t {
		day, slot := p.DaySlot(lecture.Period)
		courseDays[lecture.Course][day] |= 1 << slot
	}
	return courseDays
}
