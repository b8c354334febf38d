package daycolumns

import (
	"cmp"
	"math/bits"
	"slices"
	"sort"

	"github.com/pincer-timetabling/pincer/internal/instance"
)

// seats charges a period for the seats that are short when its largest courses take the largest rooms,
// which is the least that its rooms can cost. A course adds no less to that the more others are there.
// It knows the 64 largest courses, as a bit each.
type seats struct {
	price    cost
	bit      []uint64 // by course, or zero
	courses  []int    // by bit, largest first
	students []int    // by bit, up to what the largest room seats
	rooms    [64]int  // their capacities, largest first, and then zero
}

// dearestPeriod keeps the cost of seats far from overflow. A lower price only relaxes the problem.
const dearestPeriod = 1 << 36

func newSeats(in *instance.Instance, point cost) *seats {
	s := &seats{price: cost(in.Weights.Capacity) * point, bit: make([]uint64, len(in.Courses))}
	for i, room := range in.RoomsBySize()[:min(len(in.Rooms), len(s.rooms))] {
		s.rooms[i] = in.Rooms[room].Capacity
	}
	for c, course := range in.Courses {
		if s.price > 0 && course.Students > 0 {
			s.courses = append(s.courses, c)
		}
	}
	slices.SortStableFunc(s.courses, func(a, b int) int { return in.Courses[b].Students - in.Courses[a].Students })
	s.courses = s.courses[:min(len(s.courses), len(s.rooms))]
	for i, c := range s.courses {
		s.bit[c], s.students = 1<<i, append(s.students, min(in.Courses[c].Students, s.rooms[0]))
	}
	s.price = min(s.price, dearestPeriod/cost(len(s.rooms)*s.rooms[0]+1))
	return s
}

func (s *seats) all() uint64 { return 1<<len(s.courses) - 1 }

// short returns the cost of a period in which some courses are taught.
func (s *seats) short(taught uint64) cost {
	short := 0
	for room := 0; taught != 0; room, taught = room+1, taught&(taught-1) {
		short += max(s.students[bits.TrailingZeros64(taught)]-s.rooms[room%64], 0)
	}
	return s.price * cost(short)
}

// rise returns what it costs a period to gain or lose a course.
func (s *seats) rise(taught, bit uint64) cost { return s.short(taught^bit) - s.short(taught) }

// seating holds the courses that are taught in each slot.
type seating [maxSlots]uint64

func (s *seating) flip(bit uint64, slots pattern) {
	for ; slots != 0; slots &= slots - 1 {
		s[bits.TrailingZeros8(slots)] ^= bit
	}
}

func (s *seats) shortAll(seated *seating) (total cost) {
	for _, taught := range seated {
		total += s.short(taught)
	}
	return total
}

// seat takes in those of some nodes' courses that have one pattern left, and charges the others what they
// would now add in each slot. Together they add at least the sum of that.
func (s *search) seat(nodes []int32) {
	var waiting uint64
	for _, v := range nodes {
		if int(v) >= len(s.seats.bit) {
			break
		}
		waiting |= s.seats.bit[v] &^ s.decided
	}
	for rest := waiting; rest != 0; rest &= rest - 1 {
		bit, c := rest&-rest, s.seats.courses[bits.TrailingZeros64(rest)]
		if s.open(int32(c)) {
			continue
		}
		waiting, s.decided = waiting&^bit, s.decided|bit
		for slots := s.domain(int32(c)).first(); slots != 0; slots &= slots - 1 {
			slot := bits.TrailingZeros8(slots)
			before := s.seated[slot]
			s.seated[slot] |= bit
			own := s.seats.rise(before, bit)
			for others := waiting; others != 0; others &= others - 1 {
				if more := s.seats.rise(before|others&-others, bit) - own; more > 0 {
					s.charge(s.seats.courses[bits.TrailingZeros64(others)], slots&-slots, more)
				}
			}
		}
	}
}

// charge raises the cost of a course's patterns that have a slot.
func (n *network) charge(c int, slot pattern, amount cost) {
	n.add(int32(c), func(p pattern) cost { return amount * cost(lectures(p&slot)) })
}

// crowding returns what the solutions of some pieces add to each other's want of seats.
func (s *search) crowding(pieces [][]int32) cost {
	together, base := s.seated, s.seats.shortAll(&s.seated)
	apart := base
	for _, piece := range pieces {
		alone := s.seated
		for _, v := range piece {
			if int(v) < len(s.seats.bit) {
				alone.flip(s.seats.bit[v], s.found[v])
				together.flip(s.seats.bit[v], s.found[v])
			}
		}
		apart += s.seats.shortAll(&alone) - base
	}
	return s.seats.shortAll(&together) - apart
}

// culprit returns the course among some nodes whose solution adds most to the want of seats. Of equals, it
// takes the one with the fewest patterns.
func (s *search) culprit(nodes []int32) int32 {
	courses := nodes[:sort.Search(len(nodes), func(i int) bool { return int(nodes[i]) >= len(s.seats.bit) })]
	together := s.seated
	for _, c := range courses {
		together.flip(s.seats.bit[c], s.found[c])
	}
	adds := func(c int32) (total cost) {
		for slots := s.found[c]; slots != 0; slots &= slots - 1 {
			total -= s.seats.rise(together[bits.TrailingZeros8(slots)], s.seats.bit[c])
		}
		return total
	}
	return slices.MaxFunc(courses, func(a, b int32) int {
		return cmp.Or(cmp.Compare(adds(a), adds(b)), s.domain(b).size()-s.domain(a).size())
	})
}
