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
	if !s.accept(s.carryOut(), heat, allowance) {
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
	if !s.promises(change{rest: timeDelta}, heat, allowance) {
		return
	}
	delta := s.liftPlanned()
	if s.dropChain(&delta) && s.accept(delta, heat, allowance) {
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

// dropChain places a lifted chain: first the meetings whose own rooms are free, then the others in
// the best rooms left. It fails if a period runs out of rooms, or meetings of different lengths collide.
func (s *State) dropChain(delta *change) bool {
	for _, inOwnRoom := range [...]bool{true, false} {
		for i, move := range s.plan {
			at, room := s.lectures[move.lecture], s.undo[i].room
			if s.keeps {
				room = s.homeRoom(at.course, move.period, room)
			}
			if at.period != none || s.head(move.lecture) != move.lecture || inOwnRoom && !s.vacant(at.course, move.period, room) {
				continue
			}
			if !inOwnRoom {
				room = s.freeRoom(at.course, move.period)
			}
			if room == none || s.long && !s.unrivalled(at.course, move.period) {
				return false
			}
			delta.add(s.dropMeeting(move.lecture, move.period, room))
		}
	}
	return true
}

// rehouse moves all of a course's lectures in one room to another.
func (s *State) rehouse(l int32, heat *heat) {
	at, draw := s.lectures[l], s.random.next()
	if room := s.anyRoom(at.course, draw); room != at.room {
		s.startPlan()
		s.enlistCourse(at.course, at.room, room)
		s.exchangeRooms(at.room, room, draw>>40&1 == 0, heat)
	}
}

// exchangeRooms completes and tries a plan between two rooms: whoever is displaced from one goes to
// the other. In a chain their whole courses follow, so that no course gains a room.
func (s *State) exchangeRooms(one, other int32, chain bool, heat *heat) {
	seats := 0
	for i := 0; i < len(s.plan); i++ { //nolint:intrange // the plan grows
		move := s.plan[i]
		c, left := s.lectures[move.lecture].course, one+other-move.room
		switch occupant := s.occupant[move.period*s.rooms+move.room]; {
		case occupant == shut || !s.allowed(c, move.room):
			return
		case occupant == none || s.listed[occupant] == s.plans:
		case chain:
			s.enlistCourse(s.lectures[occupant].course, move.room, left)
		default:
			s.enlistMeeting(occupant, 0, left)
		}
		seats += s.roomCost(c, move.room) - s.roomCost(c, left)
	}
	if allowance := s.random.exponential(); s.promises(change{rest: seats, continuity: -s.weights.Stability}, heat, allowance) {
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
