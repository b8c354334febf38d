package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// ErrHardLoss says that a form cannot hold a hard rule, the length of a lecture, a second teacher or
// a course without a room. With [WriteOptions.DropHard] the rest is written.
var ErrHardLoss = errors.New("it would lose something hard, and so allow other timetables")

// relax turns a problem into a standard one. What is hard is restated where that is exact.
func (c *conversion) relax() {
	c.relaxRules()
	c.relaxCourses("lectures of several periods", "would be taught period by period", func(course *timetable.Course) (had bool) {
		had, course.Length = course.Length > 1 && course.Lectures > 0, 0
		return had
	})
	c.relaxCourses("several teachers", "would keep only the first", func(course *timetable.Course) (had bool) {
		had, course.CoTeachers = len(course.CoTeachers) > 0, nil
		return had
	})
	c.relaxCourses("courses without a room", "would need one", func(course *timetable.Course) (had bool) {
		had, course.NoRoom = course.NoRoom, false
		return had
	})
	c.inventTeachers()
}

func (c *conversion) loseHard(format string, args ...any) {
	c.hard = append(c.hard, c.form+" "+fmt.Sprintf(format, args...))
}

// mostListed is how many courses a loss names.
const mostListed = 4

func (c *conversion) relaxCourses(what, outcome string, drop func(*timetable.Course) bool) {
	var names []string
	for i := range c.problem.Courses {
		if course := &c.problem.Courses[i]; drop(course) {
			names = append(names, shown(course.Name))
		}
	}
	if len(names) > 0 {
		c.loseHard("cannot hold %s; such courses (%s) %s", what, phrase.List(names, mostListed), outcome)
	}
}

// inventTeachers gives each course without a teacher one who teaches nothing else, which forbids nothing.
func (c *conversion) inventTeachers() {
	taken := map[string]bool{}
	for _, teacher := range c.problem.Teachers() {
		taken[teacher.Name] = true
	}
	first, number := "", 0
	for i := range c.problem.Courses {
		for course := &c.problem.Courses[i]; course.Teacher == ""; {
			if number++; !taken[fmt.Sprint("nobody", number)] {
				course.Teacher = fmt.Sprint("nobody", number)
				first = cmp.Or(first, course.Teacher)
			}
		}
	}
	if first != "" {
		c.lose("cannot hold a course without a teacher; each gets one of its own, such as %s", first)
	}
}

func (c *conversion) relaxRules() {
	p := &c.problem
	closed, subjects := make([]terms.Set, len(p.Courses)), coursesBySubject(p)
	var restated, weighted, hard []timetable.Rule
	for _, rule := range p.Rules {
		courses := rule.Courses
		if len(courses) == 0 {
			courses = subjects[[2]string{rule.Teacher, rule.Curriculum}]
		}
		switch periods, exact := closes(p, rule); {
		case rule.Weight > 0:
			weighted = append(weighted, rule)
		case !exact:
			hard = append(hard, rule)
		default:
			restated = append(restated, rule)
			for _, course := range courses {
				closed[course] = union(closed[course], periods)
			}
		}
	}
	for i, periods := range closed {
		p.Courses[i].Unavailable = sortedSet(slices.AppendSeq(p.Courses[i].Unavailable, periods.All()))
	}
	such := func(rules []timetable.Rule, kind string) string {
		return phrase.Count(len(rules), kind+" rule") + phrase.Choose(len(rules), " (", " (the first is ") + p.Describe(rules[0]) + ")"
	}
	if len(hard) > 0 {
		c.loseHard("cannot hold %s", such(hard, "hard"))
	}
	if len(weighted) > 0 {
		c.lose("cannot hold %s, so costs may be lower", such(weighted, "weighted"))
	}
	if len(restated) > 0 {
		c.lose("holds %s as unavailable periods, which forbid just the same", such(restated, "hard"))
	}
	p.Rules = nil
}

// closes returns the periods that a hard rule closes to its courses, if that is all that it does.
func closes(p *timetable.Problem, rule timetable.Rule) (periods terms.Set, exact bool) {
	listed := terms.SetOf(rule.Periods)
	switch kind := terms.Kind(rule.Kind); {
	case kind.Shape == terms.Place && kind.Takes == terms.Periods: // it cannot depend on the room
		setting := terms.NewSetting(0, nil, rule.Periods, nil)
		exact = true
		for period := range p.Periods() {
			if kind.Misplaced(&setting, period, timetable.None) {
				periods.Add(period)
			}
		}
	case kind.Shape == terms.Start && len(rule.Courses) == 1 && len(rule.Rooms) == 0:
		course := &p.Courses[rule.Courses[0]]
		exact = course.Length <= 1 && course.Lectures == len(slices.Collect(listed.All()))
		for period := range p.Periods() {
			if !listed.Has(period) {
				periods.Add(period)
			}
		}
	}
	return periods, exact
}

func union(into, other terms.Set) terms.Set {
	into = append(into, make(terms.Set, max(len(other)-len(into), 0))...)
	for i, word := range other {
		into[i] |= word
	}
	return into
}

// coursesBySubject lists courses by a rule's teacher and curriculum.
func coursesBySubject(p *timetable.Problem) map[[2]string][]int {
	subjects := map[[2]string][]int{}
	var taught, taken []int
	for _, teacher := range p.Teachers() {
		subjects[[2]string{teacher.Name, ""}], taught = teacher.Courses, append(taught, teacher.Courses...)
	}
	for _, curriculum := range p.Curricula {
		subjects[[2]string{"", curriculum.Name}], taken = curriculum.Courses, append(taken, curriculum.Courses...)
	}
	subjects[[2]string{timetable.Each, ""}], subjects[[2]string{"", timetable.Each}] = sortedSet(taught), sortedSet(taken)
	return subjects
}
