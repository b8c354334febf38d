package daycolumns

import (
	"math/bits"
	"math/rand/v2"
	"slices"
)

// descent is the heuristic pricing of a day. It finds columns and proves nothing.
//
// A run kicks one course of a good plan, and then makes only moves that cost next to nothing. The
// master needs many plans quickly: with the exact search as their source the bound rises much
// more slowly.
type descent struct {
	day        *day
	random     *rand.Rand
	neighbours []courseSet // for each course, those that share a factor with it
	lectures   []lecture   // all that the day can hold

	net, costs []table // of each course and of each factor, less their earnings
	plan       plan
	taught     [maxSlots]courseSet
	seated     seating
	short      [maxSlots]cost // of each slot's seats
	standing   cost           // their sum
	unions     []pattern      // for each factor
	changes    []change       // of the move being tried
}

type lecture struct {
	course int
	slot   pattern // with one bit
}

// change flips some slots of a course's pattern.
type change struct {
	course int
	flip   pattern
}

// courseSet has a bit for each course.
type courseSet []uint64

func newCourseSet(courses int) courseSet { return make(courseSet, (courses+63)/64) }

func (s courseSet) flip(c int)     { s[c>>6] ^= 1 << (c & 63) }
func (s courseSet) has(c int) bool { return s[c>>6]>>(c&63)&1 != 0 }

func newDescent(d *day, seed uint64) *descent {
	s := &descent{day: d, random: rand.New(rand.NewPCG(seed, 0)), plan: make(plan, len(d.courses)), unions: make([]pattern, len(d.factors))}
	for slot := range s.taught {
		s.taught[slot] = newCourseSet(len(d.courses))
	}
	for c, course := range d.courses {
		met := newCourseSet(len(d.courses))
		for _, f := range course.factors {
			for _, other := range d.factors[f].courses {
				if other != c && !met.has(other) {
					met.flip(other)
				}
			}
		}
		s.neighbours = append(s.neighbours, met)
		for open := course.open; open != 0; open &= open - 1 {
			s.lectures = append(s.lectures, lecture{c, open & -open})
		}
	}
	return s
}

// cooling is the temperature of each sweep after a kick. The sweeps are few, as the master gains most
// from many short runs. In the first heldSweeps the kicked course stays, so that the others settle around it.
var cooling = [...]float64{0, 0, 0.4 * float64(unit), 0.4 * float64(unit), 0.4 * float64(unit), 0, 0}

const heldSweeps = 2

func (s *descent) reprice(tariffs []tariff) { s.net, s.costs = s.day.netCosts(tariffs) }

// explore returns the plan of one run, which starts from another.
func (s *descent) explore(start plan) plan {
	s.changes = s.changes[:0]
	for c, p := range start[:len(s.plan)] {
		s.changes = append(s.changes, change{c, s.plan[c] ^ p})
	}
	s.try(infinite)
	held := s.kick()
	for sweep, temperature := range cooling {
		if sweep == heldSweeps {
			held = none
		}
		s.settle(held, temperature)
	}
	return slices.Clone(s.plan)
}

// hub returns a random course, and favours one in many curricula, which hardly ever moves by itself.
func (s *descent) hub() int {
	if len(s.day.factors) == 0 {
		return s.random.IntN(len(s.plan))
	}
	courses := s.day.factors[s.random.IntN(len(s.day.factors))].courses
	c, other := courses[s.random.IntN(len(courses))], courses[s.random.IntN(len(courses))]
	if len(s.day.courses[other].factors) > len(s.day.courses[c].factors) {
		return other
	}
	return c
}

// kick gives a course no lecture, one or two in a row, whatever that costs, and returns the course or none.
func (s *descent) kick() int {
	c, slot := s.hub(), pattern(1)<<s.random.IntN(s.day.slots)
	targets := [...]pattern{0, slot, slot, slot | slot>>1}
	if !s.propose(c, targets[s.random.IntN(len(targets))]&s.day.courses[c].open) {
		return none
	}
	s.try(infinite)
	return c
}

// settle drops each lecture that the plan has, and adds each that it lacks, alone or in place of some
// of its course's others, where a temperature allows. It leaves one course as it is.
func (s *descent) settle(held int, temperature float64) {
	moves := func(ch change) bool { return ch.course == held }
	for _, l := range s.lectures {
		target := s.plan[l.course] ^ l.slot
		if target&l.slot != 0 {
			target &= pattern(s.random.Uint32()) | l.slot
		}
		if !s.propose(l.course, target) || slices.ContainsFunc(s.changes, moves) {
			continue
		}
		var allowance cost
		if temperature > 0 {
			allowance = cost(temperature * s.random.ExpFloat64())
		}
		s.try(allowance)
	}
}

// propose lists the changes that give a course a pattern and evict the lectures in its way. It reports
// whether the course may have that pattern.
func (s *descent) propose(c int, target pattern) bool {
	if !s.day.courses[c].domain.has(target) {
		return false
	}
	s.changes = append(s.changes[:0], change{c, s.plan[c] ^ target})
	for added := target &^ s.plan[c]; added != 0; added &= added - 1 {
		taught := s.taught[bits.TrailingZeros8(added)]
		for i, word := range s.neighbours[c] {
			for word &= taught[i]; word != 0; word &= word - 1 {
				s.changes = append(s.changes, change{i<<6 | bits.TrailingZeros64(word), added & -added})
			}
		}
	}
	return true
}

// try makes the changes if they cost no more than the allowance. Most are refused, so the last one is
// only looked at, and seats are counted last.
func (s *descent) try(allowance cost) {
	if len(s.changes) == 0 {
		return
	}
	earlier, last := s.changes[:len(s.changes)-1], s.changes[len(s.changes)-1]
	for _, ch := range earlier {
		allowance -= s.rise(ch)
		s.flip(ch)
	}
	if allowance -= s.rise(last); allowance+s.standing < 0 || !s.reseat(allowance) {
		for _, ch := range earlier {
			s.flip(ch)
		}
		return
	}
	s.flip(last)
	for _, ch := range s.changes {
		for slots := ch.flip; slots != 0; slots &= slots - 1 {
			s.taught[bits.TrailingZeros8(slots)].flip(ch.course)
		}
	}
}

// reseat makes the changes to the seating, if they cost no more than the allowance.
func (s *descent) reseat(allowance cost) bool {
	seated, rise := s.seated, cost(0)
	for _, ch := range s.changes {
		seated.flip(s.day.seats.bit[ch.course], ch.flip)
	}
	short := s.short
	for slot, taught := range seated {
		if taught != s.seated[slot] {
			short[slot] = s.day.seats.short(taught)
			rise += short[slot] - s.short[slot]
		}
	}
	if rise <= allowance {
		s.seated, s.short, s.standing = seated, short, s.standing+rise
	}
	return rise <= allowance
}

func (s *descent) rise(ch change) cost {
	old := s.plan[ch.course]
	rise := s.net[ch.course][(old^ch.flip)%patterns] - s.net[ch.course][old%patterns]
	for _, f := range s.day.courses[ch.course].factors {
		costs, union := &s.costs[f], s.unions[f]
		rise += costs[(union^ch.flip)%patterns] - costs[union%patterns]
	}
	return rise
}

// flip makes one change. Unions are kept by parity, so a clash halfway through a move is harmless.
func (s *descent) flip(ch change) {
	s.plan[ch.course] ^= ch.flip
	for _, f := range s.day.courses[ch.course].factors {
		s.unions[f] ^= ch.flip
	}
}
