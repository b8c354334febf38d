package anneal

import (
	"math/bits"
	"slices"

	"github.com/pincer-timetabling/pincer/timetable"
)

// none marks an empty cell or an unplaced lecture.
const none = -1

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
	w.cost = 0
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
	for _, at := range t {
		lectures[w.courses[at.Course].first+placed[at.Course]] = lecture{course: int32(at.Course), period: int32(at.Period), room: int32(at.Room)}
		placed[at.Course]++
	}
	return lectures
}

func export(lectures []lecture) timetable.Timetable {
	t := make(timetable.Timetable, len(lectures))
	for l, at := range lectures {
		t[l] = timetable.Lecture{Course: int(at.course), Room: int(at.room), Period: int(at.period)}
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

// anyPeriod maps a draw to one of a course's open periods.
func (w *week) anyPeriod(c int32, draw uint64) int32 {
	open := w.courses[c].open
	return int32(open[scale(draw, int32(len(open)))])
}

// settle books a move that was made.
func (w *week) settle(delta int) {
	if w.cost += delta; w.cost < w.bestCost {
		w.recordBest()
	}
}

func (w *week) recordBest() {
	w.bestCost = w.cost
	copy(w.best, w.lectures)
}

// Cost returns the current cost.
func (w *week) Cost() int { return w.cost }

// BestCost returns the least cost since the last timetable was loaded or constructed.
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
	gained := count(*day == 0) - count(*day == when.slot)
	*day ^= when.slot
	w.workingDays[c] += gained
	return w.weights.MinDays * int(max(short-gained, 0)-max(short, 0))
}

// periodDelta returns the change in time terms as a lecture moves. A curriculum that is busy in the
// new period can only be in a swap with itself, which leaves its days as they are.
func (w *week) periodDelta(c int32, from, to when) int {
	course, delta := &w.courses[c], 0
	// Within one day, the lecture enters the mask that it has just left.
	vacated := from.slot & -uint64(count(from.day == to.day))
	for _, q := range course.curricula {
		left, entered := w.curriculumDays[q.firstDay+from.day], w.curriculumDays[q.firstDay+to.day]^vacated
		copies := int(q.copies * count(entered&to.slot == 0))
		delta += copies * (w.dayCost(left^from.slot) - w.dayCost(left) + w.dayCost(entered|to.slot) - w.dayCost(entered))
	}
	short := course.minDays - w.workingDays[c]
	shortAfter := short + count(w.courseDays[c*w.days+from.day] == from.slot) - count(w.courseDays[c*w.days+to.day] == vacated)
	return delta + w.weights.MinDays*int(max(shortAfter, 0)-max(short, 0))
}

// several stands for more than one rival.
const several = -2

// rival returns the course that keeps a course out of a period, or none, or several.
func (w *week) rival(c, period int32) int32 {
	conflicts := w.conflictsOf(c)
	taught := w.taught[int(period)*w.courseWords:][:len(conflicts)]
	found, sum := 0, 0 // without a branch: the sum is the rival itself if there is just one
	for i, word := range conflicts {
		word &= taught[i]
		ones := bits.OnesCount64(word)
		found += ones
		sum += ones*i<<6 + bits.TrailingZeros64(word)&63
	}
	if found != 1 {
		sum = -min(found+1, -several)
	}
	return int32(sum)
}

// canReplace reports whether a lecture could be in the period of another, were that one gone.
func (w *week) canReplace(l, other int32) bool {
	c, there := w.lectures[l].course, &w.lectures[other]
	conflicts := w.conflictsOf(c)
	taught := w.taught[int(there.period)*w.courseWords:][:len(conflicts)]
	obstacles := int(w.closed[c*w.periods+there.period]) - int(conflicts[there.course>>6]>>(there.course&63)&1)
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
