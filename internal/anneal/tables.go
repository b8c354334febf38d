package anneal

import (
	"sort"

	"github.com/pincer-timetabling/pincer/internal/instance"
)

// tabledSlots is the longest day whose costs are looked up: 2^12 entries still fit the cache.
const tabledSlots = 12

// Tables is an instance laid out for the inner loop. Any number of states may share it.
type Tables struct {
	in                     *instance.Instance
	weights                instance.Weights
	days, periods, rooms   int32
	courseWords, roomWords int // the lengths of a set of courses and of a set of rooms
	// The units are the least weights among the time terms and among those of continuity.
	timeUnit, continuityUnit float64
	exploring, sketching     span

	courses   []course
	when      []when   // by period
	capacity  []int32  // by room
	bySize    []int32  // the rooms, largest first
	conflicts []uint64 // by course: the set of courses that it cannot meet, itself included
	closed    []uint8  // by course and period: 1 if unavailable
	dayCosts  []int32  // by mask, or nil for long days
}

type course struct {
	first, end int32 // its lectures
	minDays    int32
	students   int32
	// fitting is how many of the largest rooms seat all students, and at least one.
	fitting   int32
	double    bool // double lectures are charged
	picky     bool // some rooms are unsuitable
	open      []uint16
	curricula []membership
}

type membership struct {
	firstDay int32 // the curriculum's index times the number of days
	copies   int32
}

type when struct {
	day  int32
	slot uint64 // one bit
}

func words(members int) int { return (members + 63) / 64 }

// NewTables lays out an instance.
func NewTables(in *instance.Instance) *Tables {
	t := &Tables{
		in: in, weights: in.Weights,
		days: int32(in.Days), periods: int32(in.Periods), rooms: int32(len(in.Rooms)),
		courseWords: words(len(in.Courses)), roomWords: words(len(in.Rooms)),
		courses: make([]course, len(in.Courses)), closed: make([]uint8, len(in.Courses)*in.Periods),
	}
	for period := range in.Periods {
		t.when = append(t.when, when{day: int32(period / in.Slots), slot: 1 << (period % in.Slots)})
	}
	for _, room := range in.Rooms {
		t.capacity = append(t.capacity, int32(room.Capacity))
	}
	for _, room := range in.RoomsBySize() {
		t.bySize = append(t.bySize, int32(room))
	}
	first := int32(0)
	for c := range in.Courses {
		t.courses[c] = t.layOutCourse(c, first)
		first = t.courses[c].end
	}
	t.layOutConflicts()
	t.measureScales()
	if in.Slots <= tabledSlots {
		t.dayCosts = make([]int32, 1<<in.Slots)
		for mask := range t.dayCosts {
			t.dayCosts[mask] = int32(in.DayCost(uint64(mask)))
		}
	}
	return t
}

func (t *Tables) layOutCourse(c int, first int32) course {
	source := &t.in.Courses[c]
	laid := course{
		first: first, end: first + int32(source.Lectures),
		minDays: int32(source.MinDays), students: int32(source.Students),
		double: source.Double && t.weights.Double > 0, picky: source.Picky(),
		open: make([]uint16, 0, t.periods),
	}
	tooSmall := sort.Search(len(t.bySize), func(i int) bool { return t.capacity[t.bySize[i]] < laid.students })
	laid.fitting = int32(max(tooSmall, 1))
	for period := range t.in.Periods {
		if t.in.IsOpen(c, period) {
			laid.open = append(laid.open, uint16(period))
		} else {
			t.closed[c*t.in.Periods+period] = 1
		}
	}
	for _, q := range source.Curricula {
		laid.curricula = append(laid.curricula, membership{int32(q) * t.days, int32(t.in.Curricula[q].Copies())})
	}
	return laid
}

func (t *Tables) layOutConflicts() {
	t.conflicts = make([]uint64, len(t.courses)*t.courseWords)
	for c := range t.courses {
		set := t.conflictsOf(int32(c))
		set[c>>6] |= 1 << (c & 63)
		for _, k := range t.in.Courses[c].Cliques {
			for _, other := range t.in.Cliques[k] {
				set[other>>6] |= 1 << (other & 63)
			}
		}
	}
}

func (t *Tables) conflictsOf(c int32) []uint64 {
	return t.conflicts[int(c)*t.courseWords:][:t.courseWords]
}

func (t *Tables) allowed(c, room int32) bool {
	return !t.in.HardSuitability || !t.in.Unsuitable(int(c), int(room))
}

func (t *Tables) dayCost(mask uint64) int {
	if mask < uint64(len(t.dayCosts)) {
		return int(t.dayCosts[mask])
	}
	return t.longDayCost(mask)
}

//go:noinline // which lets dayCost be inlined
func (t *Tables) longDayCost(mask uint64) int { return t.in.DayCost(mask) }

func (t *Tables) roomCost(c, room int32) int {
	course := &t.courses[c]
	if course.picky {
		return t.in.RoomCost(int(c), int(room))
	}
	return t.weights.Capacity * int(max(course.students-t.capacity[room], 0))
}

// Lectures returns the number of lectures in the week.
func (t *Tables) Lectures() int { return t.in.Lectures() }
