package anneal

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// construction places meetings one at a time, most constrained first. One with no free period takes
// the one that is cheapest to clear, and whatever it ejects goes back in line. A course grows dearer
// to eject each time that it is blocked, so the hard ones end up staying put.
type construction struct {
	*State
	waiting []int32  // the first lectures of meetings
	untried []uint16 // periods, for one placement
	blocked []int32  // by course: how often a meeting found no free period
}

// Construct builds a feasible timetable from nothing. It asks proceed now and then, and fails if
// that returns false or some course plainly cannot be placed.
func (s *State) Construct(proceed func() bool) bool {
	// Meetings that many attend can hardly move once the week has filled around them, so an attempt may be
	// doomed from its start. Each is given longer than the last, as a hard problem gains by slow cooling.
	const firstPatience = 200 // batches, or about a second
	for attempt := 0; s.placeAll(proceed) && s.mend(attempt%2 == 1, firstPatience*(2+attempt)/2, proceed); attempt++ {
		if s.bestCost < math.MaxInt {
			return true
		}
	}
	return false
}

// placeAll places every meeting afresh, heedless of the rules on subjects.
func (s *State) placeAll(proceed func() bool) bool {
	const (
		placementsPerCheck = 256
		blindEvery         = 1000 // a start at random breaks a cycle in which each ejects the next
	)
	s.clear()
	b := construction{State: s, blocked: make([]int32, len(s.courses))}
	b.lineUp()
	b.waiting = slices.DeleteFunc(b.waiting, b.placeAtHome)
	for placements := 1; len(b.waiting) > 0; placements++ {
		if placements%placementsPerCheck == 0 && !proceed() {
			return false
		}
		last := int32(len(b.waiting) - 1)
		if placements > len(b.lectures) { // a fixed order can cycle among tight courses
			i := b.random.below(last + 1)
			b.waiting[i], b.waiting[last] = b.waiting[last], b.waiting[i]
		}
		l := b.waiting[last]
		b.waiting = b.waiting[:last]
		if !b.place(l, placements > len(b.lectures) && placements%blindEvery == 0) {
			return false
		}
	}
	s.begin()
	return true
}

// mend moves meetings until they keep the hard rules, or so many batches have come no nearer. Quick
// prices suit many small rules, and slow ones a week that is tight throughout. It returns false if it is stopped.
func (s *State) mend(slowly bool, patience int, proceed func() bool) bool {
	climate, price := mending, float64(firstPrice)
	if climate.Slow = slowly; slowly {
		price = slowLeast
	}
	if s.broken > 0 {
		s.resetPrices(price)
	}
	for fewest, stalled := s.broken, 0; s.bestCost == math.MaxInt && stalled < patience; stalled++ {
		if !proceed() {
			return false
		}
		if s.Run(climate, Batch); s.broken < fewest {
			fewest, stalled = s.broken, 0
		}
	}
	return true
}

// lineUp puts last, and so first to be placed, the courses with most rivals for an open period.
func (b *construction) lineUp() {
	pressure := make([]float64, len(b.courses))
	for c := range b.courses {
		rivals := 0
		for _, word := range b.conflictsOf(int32(c)) {
			rivals += bits.OnesCount64(word)
		}
		pressure[c] = float64(rivals) / float64(len(b.courses[c].open)+1)
	}
	order := make([]int, len(b.courses))
	for c := range order {
		order[c] = c
	}
	slices.SortFunc(order, func(x, y int) int { return cmp.Compare(pressure[x], pressure[y]) })
	b.waiting = make([]int32, 0, len(b.lectures))
	for _, c := range order {
		for l := b.courses[c].first; l < b.courses[c].end; l += b.courses[c].length {
			b.waiting = append(b.waiting, l)
		}
	}
}

func (b *construction) place(head int32, blind bool) bool {
	c := b.lectures[head].course
	start, price, pin := int32(none), 0, b.pinOf(head)
	if pin == nil {
		start, price = b.cheapestStart(c, blind)
	} else if b.canStart(c, pin.start) {
		start = pin.start
	}
	if start == none {
		return false
	}
	if price > 0 {
		b.blocked[c]++
	}
	end := start + b.courses[c].length
	for period := start; period < end; period++ {
		for rival := range b.rivals(c, period) {
			b.eject(rival)
		}
	}
	room := b.freeRoom(c, start)
	if room == none || pin != nil && !pin.rule.Admits(int(room)) {
		if room, _ = b.cheapestToVacate(c, start, pin); room == none {
			return false
		}
		for period := start; period < end; period++ {
			b.eject(b.occupant[period*b.rooms+room])
		}
	}
	b.cost += b.dropMeeting(head, start, room).total()
	return true
}

// cheapestStart returns the start that costs least to clear for a course. If its meetings can tile a day it
// prefers, of equals, a start that does, lest rooms be left with scraps. A blind choice takes any.
func (b *construction) cheapestStart(c int32, blind bool) (best int32, price int) {
	best, bestRank := int32(none), math.MaxInt
	b.untried = append(b.untried[:0], b.courses[c].open...)
	for left := int32(len(b.untried)); left > 0 && bestRank > 0 && (!blind || best == none); left-- {
		i := b.random.below(left)
		start := int32(b.untried[i])
		b.untried[i] = b.untried[left-1]
		if b.lectureAt[c*b.periods+start] != none {
			continue
		}
		askew := int32(b.in.Slots)%b.courses[c].length == 0 && start%b.courses[c].length != 0
		if rank := 2*b.clearingPrice(c, start) + int(count(askew)); rank < bestRank {
			best, bestRank = start, rank
		}
	}
	return best, bestRank / 2
}

func (b *construction) clearingPrice(c, start int32) (price int) {
	for k := range b.courses[c].length {
		for rival := range b.rivals(c, start+k) {
			price += b.ejectionPrice(rival)
		}
	}
	if price == 0 || b.courses[c].limited { // with any room to choose from, its rivals leave it one
		_, vacating := b.cheapestToVacate(c, start, nil)
		price += min(vacating, math.MaxInt/4) // which leaves room for the rank
	}
	return price
}

// cheapestToVacate returns the allowed and open room that costs least to clear for a meeting, or none.
func (b *construction) cheapestToVacate(c, start int32, pin *pin) (best int32, bestPrice int) {
	best, bestPrice = none, math.MaxInt
	for _, room := range slices.Backward(b.courses[c].rooms) {
		if pin != nil && !pin.rule.Admits(int(room)) {
			continue
		}
		price := 0
		for k := range b.courses[c].length {
			if occupant := b.occupant[(start+k)*b.rooms+room]; occupant >= 0 {
				price += b.ejectionPrice(occupant)
			}
		}
		if price < bestPrice && (room == b.nowhere || b.in.OpenFor(int(c), int(start), int(room))) {
			if best, bestPrice = room, price; price == 0 {
				break
			}
		}
	}
	return best, bestPrice
}

// ejectionPrice is far higher for a pinned meeting, which would only come back.
func (b *construction) ejectionPrice(l int32) int {
	const pinned = 1 << 30
	return 1 + int(b.blocked[b.lectures[l].course]) + pinned*int(count(b.pinOf(l) != nil))
}

func (w *week) pinOf(l int32) *pin {
	course := &w.courses[w.lectures[l].course]
	if meeting := int((l - course.first) / course.length); meeting < len(course.pins) {
		return &course.pins[meeting]
	}
	return nil
}

// eject unplaces the meeting of a lecture, if there is one.
func (b *construction) eject(l int32) {
	if l == none {
		return
	}
	head := b.head(l)
	for k := range b.courses[b.lectures[l].course].length {
		b.cost += b.lift(head + k).total()
	}
	b.waiting = append(b.waiting, head)
}
