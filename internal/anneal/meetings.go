package anneal

// The moves of an instance with long lectures. The lectures of a meeting have consecutive indices and
// stand together in a plan, in order, so that no move tears them apart.

// longestShift is where a chain of meetings is abandoned, in lectures.
const longestShift = 24

// head returns the first lecture of a lecture's meeting.
func (w *week) head(l int32) int32 {
	course := &w.courses[w.lectures[l].course]
	if course.length == 1 {
		return l
	}
	return l - (l-course.first)%course.length
}

// enlistMeeting plans to move a lecture's whole meeting by some periods and into a room.
func (w *week) enlistMeeting(l, by, room int32) {
	head := w.head(l)
	for k := range w.courses[w.lectures[l].course].length {
		w.enlist(step{head + k, w.lectures[head+k].period + by, room})
	}
}

// shiftMeeting proposes another start for a meeting, as a Kempe chain: whatever is in its way moves as
// far in the other direction, and so on. To keep rooms, that includes whoever has its room.
func (s *State) shiftMeeting(l, start int32, keepRooms bool, heat *heat) {
	at := s.lectures[s.head(l)]
	forth, length := start-at.period, s.courses[at.course].length
	back := -forth
	switch {
	case forth == 0:
		return
	case 0 < forth && forth < length: // it slides, and what it pushes aside goes around it
		back = -length
	case -length < forth && forth < 0:
		back = length
	}
	s.startPlan()
	s.enlistMeeting(l, forth, none)
	for i := 0; i < len(s.plan); i++ { //nolint:intrange // the plan grows
		move := s.plan[i]
		from := &s.lectures[move.lecture]
		if len(s.plan) > longestShift || move.lecture == s.head(move.lecture) && !s.canStart(from.course, move.period) {
			return
		}
		opposite := forth + back - (move.period - from.period)
		for rival := range s.rivals(from.course, move.period) {
			s.enlistMeeting(rival, opposite, none)
		}
		if other := s.occupant[move.period*s.rooms+from.room]; keepRooms && other >= 0 {
			s.enlistMeeting(other, opposite, none)
		}
	}
	s.tryChain(s.blockDelta(), heat)
}

func (t *Tables) canStart(c, period int32) bool {
	return period >= 0 && period < t.periods && t.closed[c*t.periods+period] == 0
}

// vacant reports whether a room is free and open throughout a course's meeting.
func (s *State) vacant(c, start, room int32) bool {
	for k := range s.courses[c].length {
		if s.occupant[(start+k)*s.rooms+room] != none {
			return false
		}
	}
	return true
}

// unrivalled reports whether no course that is taught during a course's meeting conflicts with it.
func (s *State) unrivalled(c, start int32) bool {
	for k := range s.courses[c].length {
		if s.rival(c, start+k) != none {
			return false
		}
	}
	return true
}

// dropMeeting places an unplaced meeting, given its first lecture.
func (s *State) dropMeeting(head, start, room int32) (delta change) {
	for k := range s.courses[s.lectures[head].course].length {
		delta.add(s.drop(head+k, start+k, room))
	}
	return delta
}
