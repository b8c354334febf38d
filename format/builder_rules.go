package format

import (
	"errors"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// What a builder does for the forms that hold more than the standard problem.

func (b *builder) addTeacher(course *timetable.Course, teacher field) {
	switch name := b.name(teacher, "teacher"); {
	case name == "":
	case slices.Contains(course.Teachers(), name):
		b.fault(teacher.at, "course %s lists teacher %s twice", shown(course.Name), shown(name))
	case course.Teacher == "":
		course.Teacher = name
	case len(course.CoTeachers) == timetable.MaxCoTeachers:
		b.stop(teacher.at, "course %s has more teachers than the limit of %d", shown(course.Name), 1+timetable.MaxCoTeachers)
	default:
		course.CoTeachers = append(course.CoTeachers, name)
	}
}

// length reads how many periods a lecture lasts. An empty field is one.
func (b *builder) length(f field) int {
	if f.text == "" {
		return 1
	}
	longest := b.week.slots.count
	if longest == 0 { // the week has a fault of its own
		longest = timetable.MaxPeriodsPerDay
	}
	length, _ := b.number(f, "the length in periods", 1, longest)
	return length
}

// lengthen makes each of a course's lectures last some periods.
func lengthen(course *timetable.Course, length int) {
	if length > 1 {
		course.Lectures, course.Length = course.Lectures*length, length
	}
}

// weight reads the weight of a rule that is not hard.
func (b *builder) weight(f field) int {
	if weight, err := words.Number(f.text); err == nil && weight == 0 {
		b.fault(f.at, "the weight is 0; leave it out to make the rule hard, or delete the rule")
		return 0
	}
	weight, _ := b.number(f, "the weight", 1, timetable.MaxRuleWeight)
	return weight
}

// ruleValue reads a value that is there just if the kind takes one.
func (b *builder) ruleValue(kind *terms.Term, f field) int {
	if !kind.Has(terms.Value) {
		if f.text != "" {
			b.fault(f.at, "%s takes no value", b.title(kind))
		}
		return 0
	}
	value, _ := b.number(f, "the value of "+b.title(kind), kind.Least, max(kind.Most, timetable.MaxPeriodsPerDay))
	return value
}

// title returns what the form that is read calls a kind of rule.
func (b *builder) title(kind *terms.Term) string {
	if b.reading.IsSpreadsheet() {
		return shown(tables.RuleTitle(kind))
	}
	return kind.Name
}

// addRule keeps a rule's place for validate, which checks what the rule's parts make together.
func (b *builder) addRule(rule timetable.Rule, at place) {
	switch b.ruleEntries += len(rule.Courses) + len(rule.Periods) + len(rule.Rooms) + len(rule.Slots) + len(rule.Lectures); {
	case len(b.problem.Rules) == timetable.MaxRules:
		b.stop(at, "this rule is one more than the limit of %d", timetable.MaxRules)
	case b.ruleEntries > timetable.MaxRuleEntries:
		b.stop(at, "the rules up to here list more than the limit of %d courses, periods, rooms and slots", timetable.MaxRuleEntries)
	default:
		b.problem.Rules, b.rulePlaces = append(b.problem.Rules, rule), append(b.rulePlaces, at)
	}
}

func (b *builder) validate() {
	joined, _ := b.problem.Validate().(interface{ Unwrap() []error })
	if joined == nil {
		return
	}
	var last place
	for _, err := range joined.Unwrap() {
		if fault, ok := errors.AsType[*timetable.RuleError](err); ok {
			kind, cause := terms.Kind(b.problem.Rules[fault.Rule].Kind), fault.Err.Error()
			if rest, found := strings.CutPrefix(cause, kind.Name+" "); found {
				cause = b.title(kind) + " " + rest
			}
			if at := b.rulePlaces[fault.Rule]; at != last || at.table == "" { // a row may make several rules
				b.fault(at, "in this rule, %s", cause)
				last = at
			}
		} else {
			b.fault(place{}, "%v", err)
		}
	}
}

// teacherRoster lists the teachers of the courses so far.
func (b *builder) teacherRoster() *roster {
	teachers := newRoster("teacher", b.courses.home, namesOf(b.problem.Teachers(), func(t timetable.Teacher) string { return t.Name })...)
	teachers.unread = b.courses.unread
	return teachers
}

// unknownKind records that a rule is of no known kind, given what a form calls the kinds.
func (b *builder) unknownKind(f field, names []string) {
	if f.text == "" {
		b.fault(f.at, "the kind of rule is missing; the kinds are %s", strings.Join(names, ", "))
		return
	}
	b.fault(f.at, "%s is no kind of rule; the nearest is %s, and the kinds are %s",
		shown(f.text), shown(words.NearestPhrase(f.text, names)), strings.Join(names, ", "))
}
