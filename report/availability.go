package report

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

const (
	coursesDrawn = 6 // the least available of a group; the rest are counted
	// periodsDrawn is seven days of 18 periods. A longer week does not fit across the page.
	periodsDrawn = 126
)

// The marks of a period: free, open but against a wish, and closed.
const freeMark, dearMark, closedMark = "■", "□", "×"

// availability shows when the courses of a group, and of its curricula and teachers, can be taught.
type availability struct {
	// Days is empty if the week is too long to draw.
	Days    []string
	Courses []availableCourse
	// WithDays says that the days that courses ask for matter to the group.
	WithDays bool
	Others   int
}

type availableCourse struct {
	*timetable.Course
	TaughtBy, Meets string
	OpenPeriods     int
	Marks           []string // by day, one for each period
}

// availability returns nil if the group is not about periods, or if all its courses are open all week
// and it counts no wish against a period.
func (b *background) availability(g group) *availability {
	courses := b.leastAvailable(g)
	_, periods := b.causedBy(g)
	restricted := func(c int) bool { return b.openPeriods(c) < b.Problem.Periods() }
	onPlaces := func(index int) bool { return b.kindOf(index).Shape == terms.Place && !b.onRooms(index) }
	if !periods || !slices.ContainsFunc(courses, restricted) && !slices.ContainsFunc(g.rules(), onPlaces) {
		return nil
	}
	shown := courses[:min(len(courses), coursesDrawn)]
	a := &availability{WithDays: g.counts(timetable.MinWorkingDays), Others: len(courses) - len(shown)}
	if b.Problem.Periods() <= periodsDrawn {
		a.Days = b.dayNames()
	}
	for _, c := range shown {
		row := availableCourse{
			Course: b.course(c), Meets: meets(b.course(c)), TaughtBy: phrase.List(b.course(c).Teachers(), namesInTitle),
			OpenPeriods: b.openPeriods(c),
		}
		for day := range a.Days {
			row.Marks = append(row.Marks, "")
			for slot := range b.Problem.PeriodsPerDay {
				row.Marks[day] += b.mark(c, b.Problem.Period(day, slot))
			}
		}
		a.Courses = append(a.Courses, row)
	}
	return a
}

func meets(course *timetable.Course) string {
	about := phrase.Count(course.Meetings(), "lecture")
	if course.Length > 1 {
		about += " of " + phrase.Count(course.Length, "period")
	}
	return about
}

// leastAvailable returns the group's own courses and then the others, each in order of the periods
// that they have to spare.
func (b *background) leastAvailable(g group) []int {
	spare := func(c int) int { return b.openPeriods(c) - b.course(c).Lectures }
	bySpare := func(courses []int) []int {
		return slices.SortedStableFunc(slices.Values(b.taught(courses)), func(x, y int) int { return cmp.Compare(spare(x), spare(y)) })
	}
	own, borrowed := b.coursesOf(g)
	return append(bySpare(own), bySpare(borrowed)...)
}

// open counts the periods and the days that are open to a course. A period is closed if the course is
// unavailable, a firm rule on places forbids it, the course's lectures are all fixed elsewhere, or no
// lecture of its length fits around the period in a room that it may use.
func (b *background) open(c int) (periods, days int) {
	for _, slots := range b.compiled.Courses[c].Open {
		periods, days = periods+bits.OnesCount64(slots), days+min(bits.OnesCount64(slots), 1)
	}
	return periods, days
}

func (b *background) openPeriods(c int) int {
	periods, _ := b.open(c)
	return periods
}

func (b *background) mark(c, period int) string {
	if !b.compiled.IsOpen(c, period) {
		return closedMark
	}
	for wish := range b.compiled.Places(c) {
		if wish.Kind.Part == terms.Time && wish.Kind.Misplaced(&wish.Setting, period, timetable.None) {
			return dearMark
		}
	}
	return freeMark
}
