package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// roomsNamed keeps the note on a course that wanders to one line.
const roomsNamed = 5

// describe explains one penalty of the timetable, without a full stop.
func (o *outcome) describe(penalty timetable.Penalty) string {
	if isWish(penalty) {
		return phrase.Capital(o.ruleName(penalty.Rule)) + " is missed " + o.describeMiss(penalty)
	}
	if penalty.Curriculum != timetable.None {
		return o.describeDay(penalty)
	}
	course := &o.Problem.Courses[penalty.Course]
	rooms := phrase.List(each(o.roomsOf(penalty.Lectures), o.roomName), roomsNamed)
	switch penalty.Term {
	case timetable.RoomCapacity:
		return fmt.Sprintf("%s has %s in %s", course.Name, amount(penalty.Term, penalty.Units), rooms)
	case timetable.MinWorkingDays:
		return fmt.Sprintf("%s is taught on %s but asks for %s",
			course.Name, phrase.Count(course.MinWorkingDays-penalty.Units, "day"), phrase.Number(course.MinWorkingDays))
	case timetable.RoomStability:
		return fmt.Sprintf("%s moves between rooms %s", course.Name, rooms)
	case timetable.RoomSuitability:
		return fmt.Sprintf("%s is in %s, which does not suit it", course.Name, rooms)
	default:
		return fmt.Sprintf("%s has an unpaired lecture on %s", course.Name, o.Problem.DayName(penalty.Day))
	}
}

// describeMiss says how a wish is missed, which depends on its shape alone.
func (o *outcome) describeMiss(penalty timetable.Penalty) string {
	kind, when := o.kindOf(penalty.Rule), ""
	if penalty.Day != timetable.None {
		when = "on " + o.Problem.DayName(penalty.Day)
	}
	switch kind.Shape {
	case terms.Place, terms.Onset:
		if rooms := o.roomsOf(penalty.Lectures); o.onRooms(penalty.Rule) && len(rooms) > 0 {
			when = "in " + o.roomName(rooms[0]) + " " + when
		}
		return "by " + o.courseName(penalty.Course) + " " + when
	case terms.Start:
		return when
	case terms.Week, terms.Kept, terms.Route:
		return strings.TrimSpace("by " + phrase.Count(penalty.Units, kind.Unit) + " " + when)
	}
	return "by " + phrase.List(distinct(each(penalty.Lectures, func(row int) string {
		day, _ := o.Problem.DaySlot(o.Timetable[row].Period)
		return o.courseName(o.Timetable[row].Course) + " on " + o.Problem.DayName(day)
	})), namesInTitle)
}

// describeDay explains a penalty on a curriculum, which always concerns lectures of one day.
func (o *outcome) describeDay(penalty timetable.Penalty) string {
	p := o.Problem
	day, count := p.DayName(penalty.Day), len(penalty.Lectures)
	first, last := o.Timetable[penalty.Lectures[0]], o.Timetable[penalty.Lectures[count-1]]
	switch {
	case penalty.Term == timetable.IsolatedLectures:
		return fmt.Sprintf("%s is isolated on %s", o.courseName(first.Course), day)
	case penalty.Term == timetable.Windows:
		return fmt.Sprintf("%s after %s on %s", amount(penalty.Term, penalty.Units), o.courseName(first.Course), day)
	case penalty.Term == timetable.Travel:
		return fmt.Sprintf("Change of building from %s to %s on %s", o.roomName(first.Room), o.roomName(last.Room), day)
	case count < p.MinDailyLectures:
		return fmt.Sprintf("%s on %s, under the minimum of %d", o.teaching(count), day, p.MinDailyLectures)
	default:
		return fmt.Sprintf("%s on %s, over the maximum of %d", o.teaching(count), day, p.MaxDailyLectures)
	}
}

// roomsOf returns the rooms that some lectures use, each once.
func (o *outcome) roomsOf(lectures []int) []int {
	rooms := make([]int, len(lectures))
	for i, lecture := range lectures {
		rooms[i] = o.Timetable[lecture].Room
	}
	slices.Sort(rooms)
	return slices.DeleteFunc(slices.Compact(rooms), func(r int) bool { return r == timetable.None })
}
