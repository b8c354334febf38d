package anneal

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/pincer-timetabling/pincer/timetable"
)

// overfull is the shortage of a period with more lectures than rooms. No move can pay it.
const overfull = 1 << 56

// sketch is a timetable without rooms. It is charged for the time terms but double lectures, and for
// the seats that are short when each period's largest courses take the largest rooms. Its moves are
// quicker than a [State]'s, and no room holds a lecture back.
type sketch struct {
	week
	rank     []int32  // by course: its place among all, largest first
	students []int32  // by rank
	seats    []int32  // of the rooms, largest first
	present  []uint64 // by period: the set of ranks taught
	shortage []int    // by period: the cost of its missing seats
	touched  []touch  // by the move under way
}

// touch is a period with its shortage after a move.
type touch struct {
	period   int32
	shortage int
}

func newSketch(tables *Tables, seed uint64) *sketch {
	s := &sketch{
		week: newWeek(tables, seed), rank: make([]int32, len(tables.courses)),
		present:  make([]uint64, int(tables.periods)*tables.courseWords),
		shortage: make([]int, tables.periods), touched: make([]touch, 0, tables.periods),
	}
	order := make([]int, len(s.courses))
	for c := range order {
		order[c] = c
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(s.courses[b].students, s.courses[a].students) })
	for rank, c := range order {
		s.rank[c], s.students = int32(rank), append(s.students, s.courses[c].students)
	}
	for _, room := range s.bySize {
		s.seats = append(s.seats, s.capacity[room])
	}
	return s
}

// load replaces the periods, and keeps the record of the best.
func (s *sketch) load(lectures []lecture) {
	s.clear()
	clear(s.present)
	for l, at := range lectures {
		s.cost += s.toggle(at.course, at.period)
		s.togglePresent(at.course, at.period)
		s.lectures[l].period, s.lectureAt[at.course*s.periods+at.period] = at.period, int32(l)
	}
	for period := range s.periods {
		s.shortage[period] = s.countShortage(period)
		s.cost += s.shortage[period]
	}
}

// housed returns the best periods with the rooms that their cost assumes.
func (s *sketch) housed() timetable.Timetable {
	lectures, taken := slices.Clone(s.best), make([]int, s.periods)
	slices.SortFunc(lectures, func(a, b lecture) int { return cmp.Compare(s.rank[a.course], s.rank[b.course]) })
	for l, at := range lectures {
		lectures[l].room = s.bySize[taken[at.period]]
		taken[at.period]++
	}
	return s.export(lectures)
}

func (s *sketch) togglePresent(c, period int32) {
	rank := s.rank[c]
	s.present[int(period)*s.courseWords+int(rank>>6)] ^= 1 << (rank & 63)
}

func (s *sketch) countShortage(period int32) int {
	short, seats := 0, s.seats
	for i, word := range s.present[int(period)*s.courseWords:][:s.courseWords] {
		for ; word != 0; word &= word - 1 {
			if len(seats) == 0 {
				return overfull
			}
			short += int(max(s.students[i<<6+bits.TrailingZeros64(word)]-seats[0], 0))
			seats = seats[1:]
		}
	}
	return s.weights.Capacity * short
}

// The shares of a sketch's proposals, in 256ths: of all that move a block, and of the blocked
// others that are tried as Kempe chains.
const (
	sketchBlocks = 50
	sketchChains = 100
)

// run proposes a number of moves.
func (s *sketch) run(temperature float64, proposals int) {
	for range proposals {
		l, draw := s.nextLecture(), s.random.next()
		if uint8(draw>>32) < sketchBlocks {
			if s.planBlock(l) {
				s.try(s.blockDelta(), temperature)
			}
			continue
		}
		c := s.lectures[l].course
		period := s.anyPeriod(c, draw)
		switch rival := s.rival(c, period); {
		case rival == c:
		case rival == none && s.packed:
			if s.planChain(l, period) {
				s.try(s.chainDelta(), temperature)
			}
		case rival == none:
			s.plan = append(s.plan[:0], step{l, period, none})
			s.try(s.chainDelta(), temperature)
		case rival != several && s.canReplace(s.lectureAt[rival*s.periods+period], l):
			s.plan = append(s.plan[:0], step{l, period, none}, step{s.lectureAt[rival*s.periods+period], s.lectures[l].period, none})
			s.try(s.chainDelta(), temperature)
		case uint8(draw>>40) < sketchChains && s.planChain(l, period):
			s.try(s.chainDelta(), temperature)
		}
	}
}

// try carries out the plan if the Metropolis rule allows, given its change in time terms. Seats are
// counted only for a plan that passes on those alone.
func (s *sketch) try(delta int, temperature float64) {
	allowance := int(s.random.exponential() * temperature)
	if delta > allowance {
		return
	}
	s.togglePlanPresent()
	if delta += s.shortageDelta(); delta > allowance {
		s.togglePlanPresent()
		return
	}
	for _, t := range s.touched {
		s.shortage[t.period] = t.shortage
	}
	for _, move := range s.plan {
		at := &s.lectures[move.lecture]
		s.toggle(at.course, at.period)
		s.lectureAt[at.course*s.periods+at.period] = none
	}
	for _, move := range s.plan {
		at := &s.lectures[move.lecture]
		s.toggle(at.course, move.period)
		at.period, s.lectureAt[at.course*s.periods+move.period] = move.period, move.lecture
	}
	s.settle(delta)
}

func (s *sketch) togglePlanPresent() {
	for _, move := range s.plan {
		at := &s.lectures[move.lecture]
		s.togglePresent(at.course, at.period)
		s.togglePresent(at.course, move.period)
	}
}

// shortageDelta counts the seats anew in each period that the plan touches.
func (s *sketch) shortageDelta() (delta int) {
	s.touched = s.touched[:0]
	for _, move := range s.plan {
		for _, period := range [2]int32{s.lectures[move.lecture].period, move.period} {
			if !slices.ContainsFunc(s.touched, func(t touch) bool { return t.period == period }) {
				shortage := s.countShortage(period)
				delta += shortage - s.shortage[period]
				s.touched = append(s.touched, touch{period, shortage})
			}
		}
	}
	return delta
}
