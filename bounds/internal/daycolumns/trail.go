package daycolumns

// mark is a state of a search that it will go back to.
type mark struct {
	states, ends int // where it begins on the trail
	bound        cost
	decided      uint64
	seated       seating
}

// save puts on the trail all that a search can change at some nodes.
func (s *search) save(nodes []int32) mark {
	t := &s.trail
	at := mark{len(t.states), len(t.rests), *s.bound, s.decided, s.seated}
	for _, v := range nodes {
		state := s.states[v]
		t.states, t.beliefs = append(t.states, state), append(t.beliefs, s.beliefs[v:v+1]...)
		t.rests, t.stale = append(t.rests, s.rests[1:][state.first:state.last]...), append(t.stale, s.stale[state.first:state.last]...)
	}
	return at
}

// restore takes the same nodes back to a mark, and leaves the trail as it is.
func (s *search) restore(nodes []int32, at mark) {
	*s.bound, s.decided, s.seated = at.bound, at.decided, at.seated
	for i, v := range nodes {
		state := s.trail.states[at.states+i]
		s.states[v], s.beliefs[v] = state, s.trail.beliefs[at.states+i]
		copy(s.stale[state.first:state.last], s.trail.stale[at.ends:])
		at.ends += copy(s.rests[1:][state.first:state.last], s.trail.rests[at.ends:])
	}
}

// forget cuts the trail back to a mark.
func (s *search) forget(at mark) {
	t := &s.trail
	*t = holdings{t.states[:at.states], t.beliefs[:at.states], t.rests[:at.ends], t.stale[:at.ends]}
}
