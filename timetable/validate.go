package timetable

import (
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"
)

// Limits on a problem and its weights. A later release may raise them.
//
// They keep every cost below 2^53, so that it is exact as an int64, in a solver's float64 and in
// JSON: the largest term is MaxLectures * MaxStudents * MaxWeight = 2e15.
const (
	MaxCourses       = 20_000
	MaxRooms         = 4_000
	MaxCurricula     = 100_000
	MaxMemberships   = 2_000_000 // courses listed by all curricula together
	MaxDays          = 64
	MaxPeriodsPerDay = 64 // a day is one 64-bit mask
	MaxLectures      = 200_000
	MaxStudents      = 1_000_000 // also a room's capacity
	MaxWeight        = 10_000
	MaxRuleWeight    = 1_000_000
	MaxNameLength    = 1_000 // in bytes
	MaxCoTeachers    = 100   // of one course
	MaxRules         = 200_000
	MaxRuleEntries   = 5_000_000 // courses, periods, rooms and slots listed by all rules together
	// MaxRuleReach limits the work of scoring. A rule reaches the courses, lectures and listed starts
	// of each teacher or curriculum that it holds for and, if it is about pairs, their pairs of meetings.
	// One about no course reaches every period of its rooms.
	MaxRuleReach = 50_000_000
)

// maxFaults keeps the error for a thoroughly broken problem readable.
const maxFaults = 50

// Validate reports everything that makes the problem malformed, joined in one error. A problem
// that has no feasible timetable is still valid.
func (p *Problem) Validate() error {
	if p == nil {
		return errors.New("the problem is missing")
	}
	var v validator
	v.checkSize(p)
	if len(v.faults) == 0 {
		v.checkWeek(p)
		v.checkCourses(p)
		v.checkRooms(p)
		v.checkCurricula(p)
	}
	if len(v.faults) == 0 {
		v.checkRules(p)
	}
	return errors.Join(v.faults...)
}

type validator struct{ faults []error }

func (v *validator) fault(format string, args ...any) {
	if len(v.faults) < maxFaults {
		v.faults = append(v.faults, fmt.Errorf(format, args...))
	}
}

// inRange checks a number. The owner is the course, room or curriculum that it belongs to, if any.
func (v *validator) inRange(owner, what string, value, low, high int) {
	if value >= low && value <= high {
		return
	}
	if owner != "" {
		what += " of " + owner
	}
	v.fault("%s is %d, outside %d to %d", what, value, low, high)
}

func (v *validator) text(what, text string) {
	switch {
	case len(text) > MaxNameLength:
		v.fault("%s %.20q… is longer than %d bytes", what, text, MaxNameLength)
	case !utf8.ValidString(text):
		v.fault("%s %q is not valid UTF-8", what, text)
	}
}

// uniqueNames returns a check for the names of one kind of thing.
func (v *validator) uniqueNames(kind string, count int) func(name string) {
	seen := make(map[string]bool, count)
	return func(name string) {
		v.text(kind, name)
		switch {
		case name == "":
			v.fault("a %s has no name", kind)
		case seen[name]:
			v.fault("%s %s is listed twice", kind, name)
		}
		seen[name] = true
	}
}

func (v *validator) checkSize(p *Problem) {
	v.inRange("", "the number of days", p.Days, 1, MaxDays)
	v.inRange("", "the number of periods a day", p.PeriodsPerDay, 1, MaxPeriodsPerDay)
	v.inRange("", "the number of courses", len(p.Courses), 0, MaxCourses)
	v.inRange("", "the number of rooms", len(p.Rooms), 0, MaxRooms)
	v.inRange("", "the number of curricula", len(p.Curricula), 0, MaxCurricula)
	v.inRange("", "the number of rules", len(p.Rules), 0, MaxRules)
}

func (v *validator) checkWeek(p *Problem) {
	v.text("the problem's name", p.Name)
	v.checkLabels("day label", p.DayLabels, p.Days)
	v.checkLabels("period label", p.PeriodLabels, p.PeriodsPerDay)
	v.inRange("", "the daily minimum of lectures", p.MinDailyLectures, 0, MaxLectures)
	v.inRange("", "the daily maximum of lectures", p.MaxDailyLectures, p.MinDailyLectures, MaxLectures)
}

func (v *validator) checkLabels(kind string, labels []string, want int) {
	if len(labels) != 0 && len(labels) != want {
		v.fault("there are %d %ss; give %d or none", len(labels), kind, want)
		return
	}
	checkName := v.uniqueNames(kind, len(labels))
	for _, label := range labels {
		checkName(label)
	}
}

func (v *validator) checkCourses(p *Problem) {
	checkName := v.uniqueNames("course", len(p.Courses))
	lectures := 0
	for _, course := range p.Courses {
		checkName(course.Name)
		v.checkTeachers(&course)
		v.inRange(course.Name, "the length", course.Length, 0, p.PeriodsPerDay)
		if course.Length > 1 && course.Lectures%course.Length != 0 {
			v.fault("course %s is taught in %d periods, which is no multiple of its length %d", course.Name, course.Lectures, course.Length)
		}
		v.inRange(course.Name, "the number of lectures", course.Lectures, 0, MaxLectures)
		v.inRange(course.Name, "the minimum of working days", course.MinWorkingDays, 0, MaxLectures)
		v.inRange(course.Name, "the number of students", course.Students, 0, MaxStudents)
		for _, period := range course.Unavailable {
			v.inRange(course.Name, "an unavailable period", period, 0, p.Periods()-1)
		}
		for _, room := range course.UnsuitableRooms {
			v.inRange(course.Name, "an unsuitable room", room, 0, len(p.Rooms)-1)
		}
		lectures += min(max(course.Lectures, 0), MaxLectures)
	}
	v.inRange("", "the number of lectures", lectures, 0, MaxLectures)
}

func (v *validator) checkTeachers(course *Course) {
	v.text("teacher", course.Teacher)
	if len(course.CoTeachers) > MaxCoTeachers {
		v.inRange(course.Name, "the number of further teachers", len(course.CoTeachers), 0, MaxCoTeachers)
		return
	}
	for i, name := range course.CoTeachers {
		v.text("teacher", name)
		if name == "" || course.Teacher == "" {
			v.fault("one of the teachers of course %s has no name", course.Name)
		} else if name == course.Teacher || slices.Contains(course.CoTeachers[:i], name) {
			v.fault("course %s lists teacher %s twice", course.Name, name)
		}
	}
}

func (v *validator) checkRooms(p *Problem) {
	checkName := v.uniqueNames("room", len(p.Rooms))
	for _, room := range p.Rooms {
		checkName(room.Name)
		v.text("building", room.Building)
		v.inRange(room.Name, "the capacity", room.Capacity, 0, MaxStudents)
	}
}

func (v *validator) checkCurricula(p *Problem) {
	checkName := v.uniqueNames("curriculum", len(p.Curricula))
	listedBy := make([]int, len(p.Courses)) // 1 + the last curriculum that listed the course
	memberships := 0
	for q, curriculum := range p.Curricula {
		checkName(curriculum.Name)
		memberships += len(curriculum.Courses)
		for _, course := range curriculum.Courses {
			switch {
			case course < 0 || course >= len(p.Courses):
				v.inRange(curriculum.Name, "a course", course, 0, len(p.Courses)-1)
			case listedBy[course] == q+1:
				v.fault("curriculum %s lists course %s twice", curriculum.Name, p.Courses[course].Name)
			default:
				listedBy[course] = q + 1
			}
		}
	}
	v.inRange("", "the number of courses listed by curricula", memberships, 0, MaxMemberships)
}
