package timetable

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/internal/terms"
)

// Each makes a rule, as its teacher or curriculum, hold for each one separately.
const Each = "*"

// Rule is one of a faculty's own requirements or wishes. docs/rules.md lists the kinds, with what
// each takes and counts. A field that the kind does not take stays zero.
type Rule struct {
	// Kind is a name such as "not_at", "max_per_day" or "same_day".
	Kind string
	// Name, if any, is what the faculty calls the rule, such as "Lunch hour".
	Name string
	// Weight is the cost of each unit by which the rule is broken. Zero makes it hard.
	Weight int

	// A rule is about one of these: some courses, or all the courses of a teacher or of a
	// curriculum, given by name or as [Each]. "room_closed" and "keep" are about none.
	Courses    []int
	Teacher    string
	Curriculum string

	Periods []int
	Rooms   []int
	Value   int
	// Slots, if any, are the only slots of each day that a rule on the week sees.
	Slots []int
	// Lectures are those that "keep" asks for. One with the room [None] may have any room.
	Lectures Timetable
}

// mostNamed is how many courses, rooms or slots a rule's description names before it counts the rest.
const mostNamed = 8

// Describe says in words what a valid rule asks, as in "teacher Ng: at most 4 periods a day".
func (p *Problem) Describe(rule Rule) string {
	kind := terms.Kind(rule.Kind)
	rooms := func(last string) string {
		return listed(rule.Rooms, last, func(r int) string { return p.Rooms[r].Name })
	}
	asks := strings.NewReplacer(
		"{value}", phrase.Count(rule.Value, cmp.Or(kind.Counted, kind.Unit)), "{rooms}", rooms("or"),
		"{periods}", phrase.Periods(p, terms.SetOf(rule.Periods).Has),
	).Replace(kind.Wording)
	if kind.Shape == terms.Route && len(rule.Rooms) > 0 {
		asks += ", counting only " + rooms("and")
	} else if kind.Has(terms.OptionalRooms) && len(rule.Rooms) > 0 {
		asks += " in " + rooms("or")
	}
	if len(rule.Slots) > 0 {
		asks += ", counting only " + listed(rule.Slots, "and", p.SlotName)
	}

	var who string
	switch courses := rule.listedCourses(); {
	case rule.Teacher == Each:
		who = "each teacher"
	case rule.Curriculum == Each:
		who = "each curriculum"
	case rule.Teacher != "":
		who = "teacher " + rule.Teacher
	case rule.Curriculum != "":
		who = "curriculum " + rule.Curriculum
	case len(courses) > 0:
		who = phrase.Choose(len(courses), "course ", "courses ") +
			listed(courses, "and", func(c int) string { return p.Courses[c].Name })
	default:
		who = phrase.Choose(len(rule.Rooms), "room ", "rooms ") + rooms("and")
	}
	if rule.Name != "" {
		return fmt.Sprintf("“%s” for %s: %s", rule.Name, who, asks)
	}
	return who + ": " + asks
}

// listedCourses returns the courses that a rule names, by themselves or through its lectures.
func (r *Rule) listedCourses() []int {
	if len(r.Lectures) == 0 {
		return r.Courses
	}
	var courses terms.Set
	for _, lecture := range r.Lectures {
		courses.Add(lecture.Course)
	}
	return slices.Collect(courses.All())
}

func listed(items []int, last string, name func(int) string) string {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = name(item)
	}
	return phrase.ListWith(names, mostNamed, last)
}

// For returns a rule about [Each] teacher or curriculum as it holds for one of them, by name. It
// returns any other rule as it is.
func (r Rule) For(name string) Rule {
	if r.Teacher == Each {
		r.Teacher = name
	} else if r.Curriculum == Each {
		r.Curriculum = name
	}
	return r
}
