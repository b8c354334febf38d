package anneal

import (
	"math"
	"slices"
)

// The moves of one or two lectures. Their deltas are read off the masks without touching the state.

// freeRoom returns a free room for a course's meeting, or none. It takes one that costs nothing if
// it can, preferring the course's own and then the smallest, and otherwise the cheapest.
func (s *State) freeRoom(c, start int32) int32 {
	course := &s.courses[c]
	for _, at := range s.lectures[course.first:course.end] {
		if at.room != none && s.vacant(c, start, at.room) && s.roomCost(c, at.room) == 0 {
			return at.room
		}
	}
	for _, room := range slices.Backward(course.rooms[:course.fitting]) {
		if s.vacant(c, start, room) && s.roomCost(c, room) == 0 {
			return room
		}
	}
	best, bestCost := int32(none), math.MaxInt
	for _, room := range course.rooms {
		if s.vacant(c, start, room) && s.roomCost(c, room) < bestCost {
			best, bestCost = room, s.roomCost(c, room)
		}
	}
	return best
}

// anyRoom draws a room for a course: mostly one that seats its students, sometimes any that it may use.
func (s *State) anyRoom(c int32, draw uint64) int32 {
	course := &s.courses[c]
	choices := course.fitting
	if draw>>32&7 == 0 {
		choices = int32(len(course.rooms))
	}
	return course.rooms[scale(draw, choices)]
}

// changeRoom proposes another room for a lecture.
func (s *State) changeRoom(l int32, heat *heat) {
	at, draw := s.lectures[l], s.random.next()
	course := &s.courses[at.course]
	room := s.lectures[course.first+scale(draw, course.end-course.first)].room
	if room == at.room {
		room = s.anyRoom(at.course, s.random.next())
	}
	s.enterRoom(l, room, heat)
}

// enterRoom tries a lecture in a room that it may use, trading with whoever is there.
func (s *State) enterRoom(l, room int32, heat *heat) {
	at := s.lectures[l]
	switch other := s.occupant[at.period*s.rooms+room]; {
	case room == at.room || other == shut:
	case s.long:
		s.startPlan()
		s.enlistMeeting(l, 0, room)
		s.exchangeRooms(at.room, room, false, heat)
	case other == none:
		s.tryMove(step{l, at.period, room}, heat)
	default:
		s.trySwap(step{l, at.period, room}, step{other, at.period, at.room}, heat)
	}
}

// changePeriod proposes another open period for a lecture. What kind of move that takes depends on
// what is in the way.
func (s *State) changePeriod(l int32, heat *heat) {
	at, draw := s.lectures[l], s.random.next()
	period := s.anyPeriod(at.course, draw)
	switch rival := s.rival(at.course, period); rival {
	case at.course:
	case none:
		s.enterPeriod(l, period, draw>>32, heat)
	case several:
		if uint8(draw>>32) < heat.chainShare {
			s.kempeChain(l, period, heat)
		}
	default:
		s.tradePeriods(l, s.lectureAt[rival*s.periods+period], draw>>32, heat)
	}
}

// enterPeriod moves a lecture to a period without rivals. If its room is taken there, it either
// trades places with the occupant or finds another room.
func (s *State) enterPeriod(l, period int32, draw uint64, heat *heat) {
	at := s.lectures[l]
	room := at.room
	if draw&3 == 0 {
		room = s.anyRoom(at.course, s.random.next())
	}
	other := s.occupant[period*s.rooms+room]
	switch {
	case other == none:
		s.tryMove(step{l, period, room}, heat)
	case other != shut && s.canReplace(other, l):
		s.trySwap(step{l, period, room}, step{other, at.period, at.room}, heat)
	}
}

// tradePeriods swaps a lecture with its only rival in another period. They keep their rooms if
// both are free, and otherwise trade those too.
func (s *State) tradePeriods(l, other int32, draw uint64, heat *heat) {
	at, there := s.lectures[l], s.lectures[other]
	switch {
	case !s.canReplace(other, l):
		if uint8(draw) < heat.chainShare {
			s.kempeChain(l, there.period, heat)
		}
	case s.occupant[there.period*s.rooms+at.room] == none && s.occupant[at.period*s.rooms+there.room] == none:
		s.trySwap(step{l, there.period, at.room}, step{other, at.period, there.room}, heat)
	default:
		s.trySwap(step{l, there.period, there.room}, step{other, at.period, at.room}, heat)
	}
}

// tryMove tries a step into an allowed room.
func (s *State) tryMove(move step, heat *heat) {
	s.plan = append(s.plan[:0], move)
	if allowance := s.random.exponential(); s.promises(s.delta(move), heat, allowance) {
		s.tryPlan(heat, allowance)
	}
}

// trySwap tries two steps of different courses, each into the period that the other leaves.
func (s *State) trySwap(first, second step, heat *heat) {
	if !s.allowed(s.lectures[first.lecture].course, first.room) || !s.allowed(s.lectures[second.lecture].course, second.room) {
		return
	}
	delta := s.delta(first)
	delta.add(s.delta(second))
	s.plan = append(s.plan[:0], first, second)
	if allowance := s.random.exponential(); s.promises(delta, heat, allowance) {
		s.tryPlan(heat, allowance)
	}
}

// delta returns a step's change in every term but double lectures, travel and the rules that periods decide.
func (s *State) delta(move step) (delta change) {
	at := &s.lectures[move.lecture]
	if move.room != at.room {
		delta.rest = s.roomCost(at.course, move.room) - s.roomCost(at.course, at.room)
		delta.continuity = s.weights.Stability * int(count(!s.usesRoom(at.course, move.room))-count(at.sharers == 0))
	}
	if move.period != at.period {
		delta.rest += s.periodDelta(at.course, s.when[at.period], s.when[move.period])
	}
	return delta
}
