package daycolumns

// save puts on the trail all that a search can change at some nodes, and returns where it begins.
func (s *search) save(nodes []int32) (mark int) {
	trail := s.trail
	trail = append(trail, s.bound, cost(s.decided))
	for _, taught := range s.seated {
		trail = append(trail, cost(taught))
	}
	for _, v := range nodes {
		domain := s.domain[v]
		trail = s.belief[v].write(append(trail, cost(domain)), domain)
		for _, e := range s.nodes[v].ends {
			var stale cost
			if s.stale[e.join][e.place] {
				stale = 1
			}
			trail = s.rest[e.join][e.place].write(append(trail, stale), domain)
		}
	}
	mark, s.trail = len(s.trail), trail
	return mark
}

// restore takes the same nodes back to a mark, and leaves the trail as it is.
func (s *search) restore(nodes []int32, mark int) {
	s.bound, s.decided = s.trail[mark], uint64(s.trail[mark+1])
	trail := s.trail[mark+2:]
	for slot := range s.seated {
		s.seated[slot], trail = uint64(trail[0]), trail[1:]
	}
	for _, v := range nodes {
		domain := patternSet(trail[0])
		s.domain[v], trail = domain, s.belief[v].read(trail[1:], domain)
		for _, e := range s.nodes[v].ends {
			s.stale[e.join][e.place] = trail[0] != 0
			trail = s.rest[e.join][e.place].read(trail[1:], domain)
		}
	}
}

// write appends the costs of a set of patterns to a trail.
func (t *table) write(trail []cost, set patternSet) []cost {
	for ; set != 0; set = set.rest() {
		trail = append(trail, t[set.first()])
	}
	return trail
}

// read takes the costs of a set of patterns from the front of a trail, and returns what follows.
func (t *table) read(trail []cost, set patternSet) []cost {
	i := 0
	for ; set != 0; set = set.rest() {
		t[set.first()] = trail[i]
		i++
	}
	return trail[i:]
}
