package report

import (
	"cmp"
	"math/bits"
	"slices"
	"strings"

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

func notFree(mark string) bool { return mark != freeMark }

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

// openWeek is when a course is available.
type openWeek struct {
	marks         []string // by period
	periods, days int      // the open ones
}

// availability returns nil if the group is not about periods, or all its courses are free all week.
func (b *background) availability(g group) *availability {
	courses := b.leastAvailable(g)
	_, periods := b.causedBy(g)
	if !periods || !slices.ContainsFunc(courses, func(c int) bool { return slices.ContainsFunc(b.week(c).marks, notFree) }) {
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
			OpenPeriods: b.week(c).periods,
		}
		for day := range a.Days {
			row.Marks = append(row.Marks, strings.Join(b.week(c).marks[b.Problem.Period(day, 0):b.Problem.Period(day+1, 0)], ""))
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
	spare := func(c int) int { return b.week(c).periods - b.course(c).Lectures }
	bySpare := func(courses []int) []int {
		return slices.SortedStableFunc(slices.Values(b.taught(courses)), func(x, y int) int { return cmp.Compare(spare(x), spare(y)) })
	}
	own, borrowed := b.coursesOf(g)
	return append(bySpare(own), bySpare(borrowed)...)
}

// week closes a period if the course is unavailable, a firm rule on places forbids it, its lectures are
// all fixed elsewhere, or no lecture of its length fits around the period in a room that is open to it.
func (b *background) week(c int) openWeek {
	week, known := b.weeks[c]
	if known {
		return week
	}
	for _, slots := range b.compiled.Courses[c].Open {
		week.days, week.periods = week.days+min(bits.OnesCount64(slots), 1), week.periods+bits.OnesCount64(slots)
	}
	for period := range b.Problem.Periods() {
		week.marks = append(week.marks, b.mark(c, period))
	}
	b.weeks[c] = week
	return week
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
