// Package anneal is the engine of the annealer: a timetable held in bit masks, the moves that
// change it, and the loops that accept or reject them. A [State] anneals with rooms and a
// [Population] without. The loops do not allocate.
//
// No move makes a conflict, so a curriculum's day is always one mask and its cost a function of
// that mask. The only hard constraints that a move may break are the rules on subjects.
package anneal

import (
	"math"
	"math/bits"

	"github.com/pincer-timetabling/pincer/timetable"
)

// change is a difference in cost. Continuity is room stability and travel, the terms that ask
// lectures to agree on rooms. They are kept apart because they have their own temperature.
type change struct{ continuity, rest int }

func (c change) total() int { return c.continuity + c.rest }

func (c *change) add(other change) {
	c.continuity += other.continuity
	c.rest += other.rest
}

// State is a timetable under change. It belongs to one goroutine.
type State struct {
	week
	referee
	occupant   []int32  // by period and room: the lecture there, none or shut
	roomsUsed  []uint64 // by course: the set of its rooms
	buildingAt []int16  // by curriculum and period, where a slot is used and travel is charged
	undo       []step   // where the lectures of the plan came from
}

// NewState returns a state with no lecture placed.
func NewState(tables *Tables, seed uint64) *State {
	in := tables.in
	s := &State{
		week:      newWeek(tables, seed),
		referee:   newReferee(tables),
		occupant:  make([]int32, tables.periods*tables.rooms),
		roomsUsed: make([]uint64, len(in.Courses)*tables.roomWords),
		undo:      make([]step, 0, in.Lectures()),
	}
	if in.Weights.Travel > 0 {
		s.buildingAt = make([]int16, len(in.Curricula)*in.Periods)
	}
	s.clear()
	s.resetPrices(firstPrice)
	return s
}

// clear unplaces every lecture.
func (s *State) clear() {
	s.week.clear()
	for i := range s.occupant {
		s.occupant[i] = none
	}
	for r, room := range s.in.Rooms {
		for period := range room.Closed.All() {
			s.occupant[period*int(s.rooms)+r] = shut
		}
	}
	clear(s.roomsUsed)
}

// Load replaces the state, and its record of the best, with a timetable that is feasible but perhaps
// for the rules on subjects.
func (s *State) Load(t timetable.Timetable) {
	s.clear()
	for l, at := range s.number(t) {
		s.cost += s.drop(int32(l), at.period, at.room).total()
	}
	s.begin()
}

// begin starts the record of the best afresh, once every lecture is placed.
func (s *State) begin() {
	s.judgeAll()
	s.bestCost = math.MaxInt
	s.settle(0)
}

// Best returns the timetable of [State.BestCost].
func (s *State) Best() timetable.Timetable { return s.export(s.best) }

// Current returns the current timetable.
func (s *State) Current() timetable.Timetable { return s.export(s.lectures) }

// lift takes a lecture out of the timetable and returns the change in cost.
func (s *State) lift(l int32) change {
	at := &s.lectures[l]
	delta := change{rest: -s.roomCost(at.course, at.room) - s.doubleCost(at.course, at.period)}
	delta.rest += s.toggle(at.course, at.period) - s.placeCost(at.course, at.period, at.room)
	delta.continuity = -s.travelCost(at.course, at.period, at.room)
	s.occupant[at.period*s.rooms+at.room] = none
	s.lectureAt[at.course*s.periods+at.period] = none
	delta.rest += s.doubleCost(at.course, at.period)

	room := at.room
	at.period, at.room = none, none
	if at.sharers > 0 {
		s.countSharers(at.course, room, -1)
	} else {
		delta.continuity -= s.toggleRoom(at.course, room)
	}
	return delta
}

// drop puts an unplaced lecture in a free room and a period without rivals, and returns the change in cost.
func (s *State) drop(l, period, room int32) change {
	at := &s.lectures[l]
	var delta change
	if s.usesRoom(at.course, room) {
		at.sharers = s.countSharers(at.course, room, +1)
	} else {
		at.sharers = 0
		delta.continuity = s.toggleRoom(at.course, room)
	}
	at.period, at.room = period, room

	delta.rest = s.roomCost(at.course, room) - s.doubleCost(at.course, period)
	delta.rest += s.toggle(at.course, period) + s.placeCost(at.course, period, room)
	delta.continuity += s.travelCost(at.course, period, room)
	if room != s.nowhere {
		s.occupant[period*s.rooms+room] = l
	}
	s.lectureAt[at.course*s.periods+period] = l
	delta.rest += s.doubleCost(at.course, period)
	return delta
}

// travelCost notes the building of a course's lecture, and returns the cost of the trips to and from it.
func (s *State) travelCost(c, period, room int32) int {
	if s.buildingAt == nil {
		return 0
	}
	when, building, trips := s.when[period], int16(none), 0
	if room != s.nowhere {
		building = int16(s.in.Rooms[room].Building)
	}
	elsewhere := func(other int16) bool { return other != building && min(other, building) != none }
	for _, q := range s.courses[c].curricula {
		mask, at := s.curriculumDays[q.firstDay+when.day], int(q.firstDay)*s.in.Slots+int(period)
		s.buildingAt[at] = building
		if mask&(when.slot>>1) != 0 && elsewhere(s.buildingAt[at-1]) {
			trips += int(q.copies)
		}
		if mask&(when.slot<<1) != 0 && elsewhere(s.buildingAt[at+1]) {
			trips += int(q.copies)
		}
	}
	return s.weights.Travel * trips
}

// doubleCost returns the cost of a course's double lectures on the day of a period.
func (s *State) doubleCost(c, period int32) int {
	if !s.courses[c].double {
		return 0
	}
	return s.weights.Double * s.unpaired(c, s.when[period].day)
}

func (s *State) unpaired(c, day int32) int {
	slots := s.courseDays[c*s.days+day]
	if slots&(slots-1) == 0 {
		return 0
	}
	lectures := s.lectureAt[c*s.periods+day*int32(s.in.Slots):]
	var paired uint64
	for pairs := slots & (slots >> 1); pairs != 0; pairs &= pairs - 1 {
		slot := bits.TrailingZeros64(pairs)
		if s.lectures[lectures[slot]].room == s.lectures[lectures[slot+1]].room {
			paired |= 3 << slot
		}
	}
	return bits.OnesCount64(slots &^ paired)
}

func (s *State) usesRoom(c, room int32) bool {
	return s.roomsUsed[int(c)*s.roomWords+int(room>>6)]>>(room&63)&1 != 0
}

// toggleRoom flips a room in a course's set, and returns the stability weight if it has others.
func (s *State) toggleRoom(c, room int32) int {
	used := s.roomsUsed[int(c)*s.roomWords:][:s.roomWords]
	used[room>>6] ^= 1 << (room & 63)
	for w, word := range used {
		if w == int(room>>6) {
			word &^= 1 << (room & 63)
		}
		if word != 0 {
			return s.weights.Stability
		}
	}
	return 0
}

// countSharers adjusts the sharers of a course's lectures in a room, and returns how many there are.
func (s *State) countSharers(c, room, by int32) int32 {
	count := int32(0)
	lectures := s.lectures[s.courses[c].first:s.courses[c].end]
	for l := range lectures {
		if lectures[l].room == room {
			lectures[l].sharers += by
			count++
		}
	}
	return count
}
