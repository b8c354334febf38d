package anneal

// The moves of many lectures. Each draws up a plan, carries it out, and undoes it if rejected.

// carryOut makes the planned steps, which must all name their rooms, and turns the plan into the
// one that undoes them.
func (s *State) carryOut() change {
	delta := s.liftPlanned()
	for i, move := range s.plan {
		delta.add(s.drop(move.lecture, move.period, move.room))
		s.plan[i] = s.undo[i]
	}
	return delta
}

// liftPlanned takes out the planned lectures and notes in undo where they were.
func (s *State) liftPlanned() (delta change) {
	s.undo = s.undo[:0]
	for _, move := range s.plan {
		at := s.lectures[move.lecture]
		s.undo = append(s.undo, step{move.lecture, at.period, at.room})
		delta.add(s.lift(move.lecture))
	}
	return delta
}

// tryPlan carries out the plan, and undoes it if its energy is above the allowance.
func (s *State) tryPlan(heat *heat, allowance float64) {
	if delta := s.carryOut(); heat.energy(delta) <= allowance {
		s.settle(delta.total())
	} else {
		s.carryOut()
	}
}

func (s *State) kempeChain(l, period int32, heat *heat) {
	if s.planChain(l, period) {
		s.tryChain(s.chainDelta(), heat)
	}
}

func (s *State) moveBlock(l int32, heat *heat) {
	if s.planBlock(l) {
		s.tryChain(s.blockDelta(), heat)
	}
}

// tryChain finds rooms for the planned periods, given their change in time terms. Rooms seldom get
// cheaper by a chain, so one that fails on periods alone is not worth building.
func (s *State) tryChain(timeDelta int, heat *heat) {
	allowance := s.random.exponential()
	if !heat.promises(change{rest: timeDelta}, allowance) {
		return
	}
	delta := s.liftPlanned()
	if s.dropChain(&delta) && heat.energy(delta) <= allowance {
		s.settle(delta.total())
		return
	}
	for _, move := range s.plan {
		if s.lectures[move.lecture].period != none {
			s.lift(move.lecture)
		}
	}
	for _, move := range s.undo {
		s.drop(move.lecture, move.period, move.room)
	}
}

// dropChain places a lifted chain: first the lectures whose own rooms are free, then the others in
// the best rooms left. It fails if a period runs out of rooms.
func (s *State) dropChain(delta *change) bool {
	for i, move := range s.plan {
		if room := s.undo[i].room; s.occupant[move.period*s.rooms+room] == none {
			delta.add(s.drop(move.lecture, move.period, room))
		}
	}
	for _, move := range s.plan {
		if at := s.lectures[move.lecture]; at.period == none {
			room := s.freeRoom(at.course, move.period)
			if room == none {
				return false
			}
			delta.add(s.drop(move.lecture, move.period, room))
		}
	}
	return true
}

// rehouse moves all of a course's lectures in one room to another, and those displaced to the room
// that it leaves. In a chain, their courses follow them likewise, so that no course gains a room.
func (s *State) rehouse(l int32, heat *heat) {
	at, draw := s.lectures[l], s.random.next()
	room, chain := s.anyRoom(at.course, draw), draw>>40&1 == 0
	if room == at.room {
		return
	}
	both := at.room + room
	s.startPlan()
	s.enlistCourse(at.course, at.room, room)
	seats := 0
	for i := 0; i < len(s.plan); i++ { //nolint:intrange // the plan grows
		move := s.plan[i]
		c := s.lectures[move.lecture].course
		if !s.allowed(c, move.room) {
			return
		}
		seats += s.roomCost(c, move.room) - s.roomCost(c, both-move.room)
		switch other := s.occupant[move.period*s.rooms+move.room]; {
		case other == none || s.listed[other] == s.plans:
		case chain:
			s.enlistCourse(s.lectures[other].course, move.room, both-move.room)
		default:
			s.enlist(step{other, move.period, both - move.room})
		}
	}
	if allowance := s.random.exponential(); heat.promises(change{rest: seats, continuity: -s.weights.Stability}, allowance) {
		s.tryPlan(heat, allowance)
	}
}

func (s *State) enlistCourse(c, from, to int32) {
	for l := s.courses[c].first; l < s.courses[c].end; l++ {
		if at := s.lectures[l]; at.room == from {
			s.enlist(step{l, at.period, to})
		}
	}
}
