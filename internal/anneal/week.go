package anneal

import (
	"math/bits"
	"slices"

	"github.com/pincer-timetabling/pincer/timetable"
)

const (
	none = -1 // an empty cell or an unplaced lecture
	shut = -2 // the occupant of a closed room
)

// lecture is where one lecture is.
type lecture struct {
	course int32
	period int32
	room   int32
	// sharers counts the other lectures of the course that are in the same room.
	sharers int32
}

// week is when the lectures are, in the masks that time terms and conflicts are read from. A
// sketch adds a count of seats to it, and a [State] adds rooms.
type week struct {
	*Tables
	random random
	cost   int
	broken int // the units by which hard rules are broken

	lectures       []lecture
	lectureAt      []int32  // by course and period: the course's lecture then, or none
	taught         []uint64 // by period: the set of courses taught
	courseDays     []uint64 // by course and day: the slots used
	workingDays    []int32  // by course
	curriculumDays []uint64 // by curriculum and day: the slots used

	cursor int32    // the lecture of the last proposal
	plan   []step   // the move under way
	plans  uint64   // the number of plans started
	listed []uint64 // by lecture: the last plan that it was in

	best     []lecture
	bestCost int
}

func newWeek(tables *Tables, seed uint64) week {
	in := tables.in
	return week{
		Tables: tables, random: random(seed),
		lectures:       make([]lecture, in.Lectures()),
		lectureAt:      make([]int32, len(in.Courses)*in.Periods),
		taught:         make([]uint64, in.Periods*tables.courseWords),
		courseDays:     make([]uint64, len(in.Courses)*in.Days),
		workingDays:    make([]int32, len(in.Courses)),
		curriculumDays: make([]uint64, len(in.Curricula)*in.Days),
		plan:           make([]step, 0, in.Lectures()),
		listed:         make([]uint64, in.Lectures()),
		best:           make([]lecture, in.Lectures()),
	}
}

// clear unplaces every lecture.
func (w *week) clear() {
	for i := range w.lectureAt {
		w.lectureAt[i] = none
	}
	clear(w.taught)
	clear(w.courseDays)
	clear(w.workingDays)
	clear(w.curriculumDays)
	w.cost, w.broken = 0, 0
	for c := range w.courses {
		course := &w.courses[c]
		w.cost += w.weights.MinDays * int(course.minDays)
		for l := course.first; l < course.end; l++ {
			w.lectures[l] = lecture{course: int32(c), period: none, room: none}
		}
	}
}

// number gives each lecture of a timetable its index.
func (w *week) number(t timetable.Timetable) []lecture {
	lectures, placed := make([]lecture, len(t)), make([]int32, len(w.courses))
	if w.long {
		t = slices.SortedFunc(slices.Values(t), func(a, b timetable.Lecture) int { return a.Period - b.Period })
	}
	for _, at := range t {
		if at.Room == timetable.None {
			at.Room = int(w.nowhere)
		}
		lectures[w.courses[at.Course].first+placed[at.Course]] = lecture{course: int32(at.Course), period: int32(at.Period), room: int32(at.Room)}
		placed[at.Course]++
	}
	return lectures
}

func (w *week) export(lectures []lecture) timetable.Timetable {
	t := make(timetable.Timetable, len(lectures))
	for l, at := range lectures {
		t[l] = timetable.Lecture{Course: int(at.course), Room: int(at.room), Period: int(at.period)}
		if at.room == w.nowhere {
			t[l].Room = timetable.None
		}
	}
	slices.SortFunc(t, func(a, b timetable.Lecture) int {
		if a.Course != b.Course {
			return a.Course - b.Course
		}
		return a.Period - b.Period
	})
	return t
}

// nextLecture takes the lectures in turn. Those of a course follow each other, so the processor
// foresees how many curricula each has.
func (w *week) nextLecture() int32 {
	if w.cursor++; int(w.cursor) == len(w.lectures) {
		w.cursor = 0
	}
	return w.cursor
}

// anyPeriod maps a draw to one of the periods in which a course can start.
func (w *week) anyPeriod(c int32, draw uint64) int32 {
	open := w.courses[c].open
	return int32(open[scale(draw, int32(len(open)))])
}

// settle books a move that was made.
func (w *week) settle(delta int) {
	if w.cost += delta; w.cost < w.bestCost && w.broken == 0 {
		w.recordBest()
	}
}

func (w *week) recordBest() {
	w.bestCost = w.cost
	copy(w.best, w.lectures)
}

// Cost returns the current cost.
func (w *week) Cost() int { return w.cost }

// BestCost returns the least cost of a feasible timetable since the last was loaded or constructed, or
// the largest int if there has been none.
func (w *week) BestCost() int { return w.bestCost }

// toggle flips a period in the masks of a course and its curricula, and returns the change in the
// cost of working days and curricula's days.
func (w *week) toggle(c, period int32) int {
	w.taught[int(period)*w.courseWords+int(c>>6)] ^= 1 << (c & 63)
	course, when := &w.courses[c], w.when[period]
	delta := w.toggleCourse(c, when)
	for _, q := range course.curricula {
		mask := &w.curriculumDays[q.firstDay+when.day]
		delta += int(q.copies) * (w.dayCost(*mask^when.slot) - w.dayCost(*mask))
		*mask ^= when.slot
	}
	return delta
}

// toggleCourse flips a period in a course's own masks, and returns the change in its cost.
func (w *week) toggleCourse(c int32, when when) int {
	day, short := &w.courseDays[c*w.days+when.day], w.courses[c].minDays-w.workingDays[c]
	opensDay, emptiesDay := count(*day == 0), count(*day == when.slot)
	gained := opensDay - emptiesDay
	*day ^= when.slot
	w.workingDays[c] += gained
	return w.weights.MinDays * int(max(short-gained, 0)-max(short, 0))
}

// periodDelta returns the change in the standard time terms as a lecture moves.
func (w *week) periodDelta(c int32, from, to when) int {
	course, delta := &w.courses[c], 0
	// Within one day, the lecture enters the mask that it has just left. The minus spreads a one over
	// all bits, which spares a branch.
	vacated := from.slot & -uint64(count(from.day == to.day))
	for _, q := range course.curricula {
		left, entered := w.curriculumDays[q.firstDay+from.day], w.curriculumDays[q.firstDay+to.day]^vacated
		// A curriculum that is busy in the new period can only be in a swap with itself, which leaves
		// its days as they are.
		copies := int(q.copies * count(entered&to.slot == 0))
		delta += copies * (w.dayCost(left^from.slot) - w.dayCost(left) + w.dayCost(entered|to.slot) - w.dayCost(entered))
	}
	emptiesDay := count(w.courseDays[c*w.days+from.day] == from.slot)
	opensDay := count(w.courseDays[c*w.days+to.day] == vacated)
	short := course.minDays - w.workingDays[c]
	return delta + w.weights.MinDays*int(max(short+emptiesDay-opensDay, 0)-max(short, 0))
}

// several stands for more than one rival.
const several = -2

// rival returns the course that keeps a course out of a period, or none, or several.
func (w *week) rival(c, period int32) int32 {
	conflicts := w.conflictsOf(c)
	taught := w.taught[int(period)*w.courseWords:][:len(conflicts)]
	// The loop has no branch to mispredict. A word with one rival adds that course's index, and an
	// empty word adds zero, so the sum is the rival if there is just one.
	found, indexSum := 0, 0
	for i, word := range conflicts {
		rivals := word & taught[i]
		inWord := bits.OnesCount64(rivals)
		found += inWord
		indexSum += inWord*64*i + bits.TrailingZeros64(rivals)%64
	}
	answer := int32(indexSum)
	if found == 0 {
		answer = none
	}
	if found > 1 {
		answer = several
	}
	return answer
}

// canReplace reports whether a lecture could be in the period of another, were that one gone.
func (w *week) canReplace(l, other int32) bool {
	c, there := w.lectures[l].course, &w.lectures[other]
	conflicts := w.conflictsOf(c)
	taught := w.taught[int(there.period)*w.courseWords:][:len(conflicts)]
	otherIsRival := int(conflicts[there.course>>6] >> (there.course & 63) & 1)
	obstacles := int(w.closed[c*w.periods+there.period]) - otherIsRival
	for i, word := range conflicts {
		obstacles += bits.OnesCount64(word & taught[i])
	}
	return obstacles == 0
}

// count turns a condition into 0 or 1, which the compiler does without a branch.
func count(condition bool) int32 {
	if condition {
		return 1
	}
	return 0
}
