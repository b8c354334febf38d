package anneal

import (
	"slices"
	"sort"

	"github.com/pincer-timetabling/pincer/internal/instance"
)

// tabledSlots is the longest day whose costs are looked up: 2^12 entries still fit the cache.
const tabledSlots = 12

// packedShare of all rooms' periods is the use from which a chain is worth making room for.
const packedShare = 0.9

// Tables is an instance laid out for the inner loop. Any number of states may share it.
type Tables struct {
	in      *instance.Instance
	weights instance.Weights
	// Rooms counts one more than there are: nowhere, which holds any number of courses that need none.
	days, periods, rooms, nowhere int32
	courseWords, roomWords        int // the lengths of a set of courses and of a set of rooms
	// long says that some lectures are, and ruled that some rules are left out of quick deltas.
	long, ruled bool
	keeps       bool // some course has homes
	packed      bool // most periods have no room to spare
	// The units are the least weights among the time terms and among those of continuity.
	timeUnit, continuityUnit float64
	exploring, sketching     span

	courses      []course
	subjects     []subject
	when         []when   // by period
	capacity     []int32  // by room
	bySize       []int32  // the rooms, largest first
	conflicts    []uint64 // by course: the set of courses that it cannot meet, itself included
	closed       []uint8  // by course and period: 1 if no meeting can start then
	dayCosts     []int32  // by mask, or nil for long days
	closureCosts []int    // by period and room, or nil
}

type course struct {
	first, end int32 // its lectures
	length     int32
	minDays    int32
	students   int32
	// rooms are those that it may use, largest first. The first so many seat all students: at least one.
	rooms     []int32
	fitting   int32
	double    bool     // double lectures are charged
	limited   bool     // it may not use every room
	open      []uint16 // the periods in which a meeting can start
	curricula []membership
	subjects  []int32
	pins      []pin // of its first meetings
	homes     []home
	// What a lecture costs by room and by period. They are nil where capacity is all that is charged.
	roomCosts, periodCosts []int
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
		days: int32(in.Days), periods: int32(in.Periods), rooms: int32(len(in.Rooms) + 1), nowhere: int32(len(in.Rooms)),
		courseWords: words(len(in.Courses)), roomWords: words(len(in.Rooms) + 1), long: in.HasLongLectures(),
		courses: make([]course, len(in.Courses)), closed: make([]uint8, len(in.Courses)*in.Periods),
	}
	for period := range in.Periods {
		t.when = append(t.when, when{day: int32(period / in.Slots), slot: 1 << (period % in.Slots)})
	}
	for _, room := range in.Rooms {
		t.capacity = append(t.capacity, int32(room.Capacity))
	}
	t.capacity = append(t.capacity, 0)
	for _, room := range in.RoomsBySize() {
		t.bySize = append(t.bySize, int32(room))
	}
	first := int32(0)
	for c := range in.Courses {
		t.courses[c] = t.layOutCourse(c, first)
		first = t.courses[c].end
	}
	t.packed = len(in.Rooms) > 0 && float64(first) >= packedShare*float64(len(in.Rooms)*in.Periods) &&
		!slices.ContainsFunc(in.Courses, func(c instance.Course) bool { return c.NoRoom })
	t.layOutConflicts()
	t.layOutSubjects()
	t.layOutHomes()
	t.layOutClosures()
	t.ruled = t.subjects != nil || t.closureCosts != nil ||
		slices.ContainsFunc(t.courses, func(c course) bool { return c.periodCosts != nil })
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
		first: first, end: first + int32(source.Lectures), length: int32(source.Length),
		minDays: int32(source.MinDays), students: int32(source.Students),
		double: source.Double && t.weights.Double > 0, open: make([]uint16, 0, t.periods),
	}
	t.layOutRooms(c, &laid)
	for period := range t.in.Periods {
		if t.in.CanStart(c, period) {
			laid.open = append(laid.open, uint16(period))
		} else {
			t.closed[c*t.in.Periods+period] = 1
		}
		if cost := t.in.PeriodCost(c, period); cost > 0 {
			if laid.periodCosts == nil {
				laid.periodCosts = make([]int, t.periods)
			}
			laid.periodCosts[period] = cost
		}
	}
	for _, q := range source.Curricula {
		laid.curricula = append(laid.curricula, membership{int32(q) * t.days, int32(t.in.Curricula[q].Copies())})
	}
	return laid
}

func (t *Tables) layOutRooms(c int, laid *course) {
	switch source := &t.in.Courses[c]; {
	case source.NoRoom:
		laid.rooms = []int32{t.nowhere}
	case source.Picky():
		laid.rooms = slices.DeleteFunc(slices.Clone(t.bySize), func(room int32) bool { return !t.in.Allowed(c, int(room)) })
		laid.roomCosts = make([]int, t.rooms)
		for _, room := range laid.rooms {
			laid.roomCosts[room] = t.in.RoomCost(c, int(room))
		}
	default:
		laid.rooms = t.bySize
	}
	laid.limited = t.in.Courses[c].NoRoom || len(laid.rooms) < len(t.bySize)
	tooSmall := sort.Search(len(laid.rooms), func(i int) bool { return t.capacity[laid.rooms[i]] < laid.students })
	laid.fitting = int32(min(max(tooSmall, 1), len(laid.rooms)))
}

func (t *Tables) layOutClosures() {
	for _, rule := range t.in.Closures {
		if !t.in.Heeds(rule) {
			continue
		}
		if t.closureCosts == nil {
			t.closureCosts = make([]int, t.periods*t.rooms)
		}
		for period := range rule.Periods.All() {
			for room := range rule.Rooms.All() {
				t.closureCosts[period*int(t.rooms)+room] += rule.Weight
			}
		}
	}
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
	if room == t.nowhere {
		return t.in.Courses[c].NoRoom
	}
	return !t.courses[c].limited || t.in.Allowed(int(c), int(room))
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
	if course.roomCosts != nil {
		return course.roomCosts[room]
	}
	return t.weights.Capacity * int(max(course.students-t.capacity[room], 0))
}

// placeCost returns what rules on its period, alone or with its room, cost a lecture.
func (t *Tables) placeCost(c, period, room int32) (cost int) {
	if costs := t.courses[c].periodCosts; costs != nil {
		cost = costs[period]
	}
	if t.closureCosts != nil {
		cost += t.closureCosts[period*t.rooms+room]
	}
	return cost
}

// Lectures returns the number of lectures in the week.
func (t *Tables) Lectures() int { return t.in.Lectures() }
