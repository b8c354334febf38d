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

// Where those find no first timetable, prices must rank the subjects by how hard they are to please, and
// are the only temperature. So they move slowly and over a wide range.
const (
	slowLeast   = 1.5
	slowHighest = 30_000
	slowRise    = 1.007
	// slowRefund is the share of the rises that is taken off the whole subjects. The rest cools the
	// search, ever more slowly as fewer are broken.
	slowRefund = 0.3
	// slowShare is the most in 256 proposals that go to the broken subjects. So few of them as
	// fewSuspects get half of that, as they soon run out of moves unless the others make way.
	slowShare   = 220
	fewSuspects = 2
)

// tariff says how one review changes prices.
type tariff struct {
	least, highest, rise, fall float64
	// relapse is what becomes of a price that would pass the highest.
	relapse float64
}

func (s *State) tariffOf(climate *Climate) tariff {
	if !climate.Slow {
		return tariff{max(climate.LeastPrice, leastPrice), highestPrice, priceRise, priceFall, highestPrice}
	}
	dear := fewSuspects
	for _, price := range s.prices {
		dear += int(count(slowLeast < price && price < pinPrice))
	}
	fall := 1 - slowRefund*(slowRise-1)*float64(len(s.suspects)+fewSuspects)/float64(dear)
	// A subject that no price mends must get worse before it gets better, which its own price prevents.
	return tariff{slowLeast, slowHighest, slowRise, fall, slowLeast}
}

func (s *State) resetPrices(price float64) {
	for i := range s.prices {
		if s.prices[i] = price; s.subjects[i].pinned {
			s.prices[i] = pinPrice
		}
	}
}

func (s *State) reviewPrices(t tariff) {
	s.suspects = s.suspects[:0]
	for i, standing := range s.standings {
		switch {
		case s.subjects[i].pinned:
		case standing.broken > 0:
			s.suspects = append(s.suspects, int32(i))
			if s.prices[i] = max(s.prices[i]*t.rise, t.least); s.prices[i] > t.highest {
				s.prices[i] = t.relapse
			}
		default:
			s.prices[i] = max(s.prices[i]*t.fall, t.least)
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
