package timetable

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/internal/terms"
)

// RuleError is a fault in one rule, among the errors that [Problem.Validate] joins. A reader can
// use it to say where in its file the rule stands.
type RuleError struct {
	Rule int // its index; messages count from one
	Err  error
}

func (e *RuleError) Error() string { return fmt.Sprintf("rule %d: %v", e.Rule+1, e.Err) }
func (e *RuleError) Unwrap() error { return e.Err }

func (v *validator) checkRules(p *Problem) {
	who, entries := newDirectory(p), 0
	for i := range p.Rules {
		rule, own := &p.Rules[i], validator{}
		own.checkRule(rule, who)
		if len(own.faults) > 0 && len(v.faults) < maxFaults {
			v.faults = append(v.faults, &RuleError{i, own.faults[0]})
		}
		entries += len(rule.Courses) + len(rule.Periods) + len(rule.Rooms) + len(rule.Slots) + len(rule.Lectures)
	}
	v.inRange("", "the number of courses, periods, rooms and slots listed by rules", entries, 0, MaxRuleEntries)
	for i, total := 0, 0; i < len(p.Rules) && len(v.faults) == 0; i++ {
		if total += reach(&p.Rules[i], who); total > MaxRuleReach {
			v.faults = append(v.faults, &RuleError{i, fmt.Errorf(
				"the rules up to here reach more than %d lectures or pairs of lectures; make them about fewer courses", MaxRuleReach)})
		}
	}
}

// reach returns a valid rule's share of [MaxRuleReach].
func reach(rule *Rule, who *directory) (total int) {
	kind := terms.Kind(rule.Kind)
	if kind.Has(terms.NoSubject) {
		return len(rule.Rooms) * who.problem.Periods()
	}
	for _, courses := range who.subjects(rule) {
		meetings := 0
		for _, c := range courses {
			total += 1 + who.problem.Courses[c].Lectures
			meetings += who.problem.Courses[c].Meetings()
		}
		switch total++; kind.Shape {
		case terms.Start:
			total += len(rule.Periods)
		case terms.Pair, terms.Route:
			total += meetings * (meetings - 1) / 2
		}
	}
	return total
}

func (v *validator) checkRule(rule *Rule, who *directory) {
	p, kind := who.problem, terms.Kind(rule.Kind)
	if kind == nil {
		v.fault("%.80q is no kind of rule; the kinds are %s", rule.Kind, strings.Join(terms.KindNames(), ", "))
		return
	}
	v.text("the name", rule.Name)
	v.inRange("", "the weight", rule.Weight, 0, MaxRuleWeight)
	v.checkList(kind, "period", rule.Periods, p.Periods(), kind.Has(terms.Periods), kind.Has(terms.Periods))
	v.checkList(kind, "room", rule.Rooms, len(p.Rooms), kind.Has(terms.RoomList|terms.OptionalRooms), kind.Has(terms.RoomList))
	v.checkList(kind, "slot", rule.Slots, p.PeriodsPerDay, kind.HasSlots(), false)
	v.checkList(kind, "course", rule.Courses, len(p.Courses), !kind.Has(terms.NoSubject|terms.Lectures), kind.Has(terms.SingleCourses))
	v.checkLectures(kind, rule.Lectures, p)
	if !kind.Has(terms.Value) && rule.Value != 0 {
		v.fault("%s takes no value", kind.Name)
	}
	v.inRange("", "the value of "+kind.Name, rule.Value, kind.Least, cmp.Or(kind.Most, MaxPeriodsPerDay))
	if len(v.faults) == 0 {
		if err := checkSubject(rule, kind, who); err != nil {
			v.faults = append(v.faults, err)
		}
	}
}

// checkList checks a rule's list of indices below a count.
func (v *validator) checkList(kind *terms.Term, noun string, list []int, count int, taken, needed bool) {
	switch {
	case !taken && len(list) > 0:
		v.fault("%s takes no %ss", kind.Name, noun)
	case needed && len(list) == 0:
		v.fault("%s needs its %ss", kind.Name, noun)
	}
	for _, index := range list {
		v.inRange("", "a "+noun, index, 0, count-1)
	}
}

func (v *validator) checkLectures(kind *terms.Term, lectures Timetable, p *Problem) {
	courses := make([]int, len(lectures))
	for i, lecture := range lectures {
		courses[i] = lecture.Course
		v.inRange("", "a period", lecture.Period, 0, p.Periods()-1)
		v.inRange("", "a room", lecture.Room, None, len(p.Rooms)-1)
	}
	v.checkList(kind, "lecture", courses, len(p.Courses), kind.Has(terms.Lectures), kind.Has(terms.Lectures))
	for _, lecture := range lectures {
		if len(v.faults) == 0 && lecture.Room != None && p.Courses[lecture.Course].NoRoom {
			v.fault("it gives a room to course %s, which needs none", p.Courses[lecture.Course].Name)
		}
	}
}

func checkSubject(rule *Rule, kind *terms.Term, who *directory) error {
	given := 0
	for _, set := range []bool{len(rule.Courses) > 0, rule.Teacher != "", rule.Curriculum != ""} {
		if set {
			given++
		}
	}
	_, isTeacher := who.byTeacher[rule.Teacher]
	_, isCurriculum := who.byCurriculum[rule.Curriculum]
	switch {
	case kind.Has(terms.NoSubject) && given > 0:
		return fmt.Errorf("%s is about rooms, and takes no teacher or curriculum", kind.Name)
	case kind.Has(terms.Lectures) && given > 0:
		return fmt.Errorf("%s is about its lectures, and takes no teacher or curriculum", kind.Name)
	case !kind.Has(terms.NoSubject|terms.Lectures) && given != 1:
		return errors.New("it must be about exactly one of: some courses, a teacher or a curriculum")
	case rule.Teacher != "" && rule.Teacher != Each && !isTeacher:
		return fmt.Errorf("no course has the teacher %.80q", rule.Teacher)
	case rule.Curriculum != "" && rule.Curriculum != Each && !isCurriculum:
		return fmt.Errorf("there is no curriculum %.80q", rule.Curriculum)
	case kind.Has(terms.TwoInOrder) && len(rule.Courses) != 2:
		return fmt.Errorf("%s takes exactly two courses, in order", kind.Name)
	case kind.Has(terms.SingleCourses) && len(rule.Courses) < 2:
		return fmt.Errorf("%s takes two or more courses", kind.Name)
	}
	sorted := slices.Sorted(slices.Values(rule.Courses))
	for i, c := range sorted {
		switch course := &who.problem.Courses[c]; {
		case i > 0 && sorted[i-1] == c:
			return fmt.Errorf("it lists course %s twice", course.Name)
		case kind.Has(terms.SingleCourses) && course.Meetings() != 1:
			return fmt.Errorf("%s takes courses of one lecture a week, and %s has %d; make each lecture a course", kind.Name, course.Name, course.Meetings())
		}
	}
	return nil
}
