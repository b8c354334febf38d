package anneal

// Tight hard rules would cut the moves into islands, so a move may break one, at a price. Each subject
// has its own, which rises while the subject stays broken and falls while it is whole. Whatever the
// prices, the feasible timetables are visited as the temperature has it, and only they are recorded.

// Prices are energies for a unit by which a hard rule is broken, so they do not depend on the weights.
const (
	firstPrice   = 4
	leastPrice   = 2
	strictPrice  = 12 // the least where good periods are to be kept, which a broken rule seldom leads back to
	highestPrice = 100
	pinPrice     = 1e9 // which no move pays
	// A price is reviewed once a sweep over the lectures. It rises far more quickly than it falls, so
	// that among many subjects all are whole for much of the time. It falls even while others are broken,
	// which in the end lets a whole subject give way to one that is stuck.
	priceRise = 1.06
	priceFall = 0.9995
	// suspectShare is how many in 256 proposals go to the broken subjects. On a large faculty they
	// would otherwise wait while others break.
	suspectShare = 96
)

func (s *State) reviewPrices(least float64) {
	s.suspects = s.suspects[:0]
	for i, standing := range s.standings {
		switch {
		case s.subjects[i].pinned:
		case standing.broken > 0:
			s.suspects = append(s.suspects, int32(i))
			s.prices[i] = min(max(s.prices[i]*priceRise, least), highestPrice)
		default:
			s.prices[i] = max(s.prices[i]*priceFall, least)
		}
	}
}

// suspect draws a lecture of a subject that is broken, or else returns the given one.
func (s *State) suspect(otherwise int32) int32 {
	i := s.suspects[s.random.below(int32(len(s.suspects)))]
	if courses := s.subjects[i].courses; s.standings[i].broken > 0 && len(courses) > 0 {
		if course := &s.courses[courses[s.random.below(int32(len(courses)))]]; course.end > course.first {
			return course.first + s.random.below(course.end-course.first)
		}
	}
	return otherwise
}
