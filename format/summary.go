package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Summary says in a line or two what was understood, and how much was assumed or passed over.
func (r *Reading) Summary() []string {
	p := r.Problem
	taught, hard := 0, 0
	for _, course := range p.Courses {
		taught += course.Lectures
	}
	for _, rule := range p.Rules {
		hard += bit(rule.Weight == 0)
	}
	things := []string{
		phrase.Count(len(p.Courses), "course"), phrase.Count(len(p.Teachers()), "teacher"),
		phrase.Number(len(p.Curricula)) + phrase.Choose(len(p.Curricula), " curriculum", " curricula"), phrase.Count(len(p.Rooms), "room"),
	}
	if len(p.Rules) > 0 {
		things = append(things, fmt.Sprintf("%s (%s hard)", phrase.Count(len(p.Rules), "rule"), phrase.Number(hard)))
	}
	lines := []string{fmt.Sprintf("Read %s: %s to teach in a week of %s with %s each.", phrase.List(things, len(things)),
		phrase.Count(taught, "period"), phrase.Count(p.Days, "day"), phrase.Count(p.PeriodsPerDay, "period"))}
	switch assumed, passed := len(r.notesOf(assumption)), len(r.notesOf(omission)); {
	case assumed > 0 && passed > 0:
		lines = append(lines, fmt.Sprintf("Assumed %s, and passed over %s.", phrase.Count(assumed, "thing"), phrase.Number(passed)))
	case assumed > 0:
		lines = append(lines, fmt.Sprintf("Assumed %s.", phrase.Count(assumed, "thing")))
	case passed > 0:
		lines = append(lines, fmt.Sprintf("Passed over %s.", phrase.Count(passed, "thing")))
	}
	return lines
}

func (r *Reading) notesOf(kind noteKind) []string {
	return texts(slices.DeleteFunc(slices.Clone(r.Notes), func(note Note) bool { return note.kind != kind }))
}

// Details says in full what was understood, assumed and passed over, as lines under headings.
func (r *Reading) Details() (lines []string) {
	p := r.Problem
	section := func(title string, items []string) {
		if len(items) > 0 {
			lines = append(append(lines, "", title), namesOf(items, func(item string) string { return "  " + item })...)
		}
	}
	lines = r.Summary()
	section("Columns", r.columns)
	section("Week", []string{
		"Days: " + strings.Join(labelsOrNumbers(p.DayLabels, p.Days), ", "),
		"Periods: " + strings.Join(labelsOrNumbers(p.PeriodLabels, p.PeriodsPerDay), ", "),
	})
	section("Courses", namesOf(p.Courses, func(course timetable.Course) string { return describeCourse(p, course) }))
	section("Teachers", namesOf(p.Teachers(), func(t timetable.Teacher) string { return listing(t.Name, t.Courses, courseName(p)) }))
	section("Curricula", namesOf(p.Curricula, func(q timetable.Curriculum) string { return listing(q.Name, q.Courses, courseName(p)) }))
	section("Rooms", namesOf(p.Rooms, func(room timetable.Room) string {
		return strings.TrimSuffix(fmt.Sprintf("%s: %s, %s", room.Name, phrase.Count(room.Capacity, "seat"), room.Building), ", ")
	}))
	section("Rules", namesOf(upTo(len(p.Rules)), r.describeRule))
	section("Assumed", r.notesOf(assumption))
	section("Passed over", r.notesOf(omission))
	section("Noticed", r.notesOf(remark))
	return lines
}

// describeRule gives a rule the number by which messages call it.
func (r *Reading) describeRule(index int) string {
	rule, origin, price := r.Problem.Rules[index], "", "hard"
	if index < len(r.ruleRows) {
		origin = " (" + r.ruleRows[index] + ")"
	}
	if rule.Weight > 0 {
		price = fmt.Sprintf("%s for each %s", phrase.Count(rule.Weight, "point"), terms.Kind(rule.Kind).Unit)
	}
	return fmt.Sprintf("Rule %d%s: %s (%s)", index+1, origin, r.Problem.Describe(rule), price)
}

func listing(name string, members []int, memberName func(int) string) string {
	return name + ": " + strings.Join(namesOf(members, memberName), "; ")
}

func describeCourse(p *timetable.Problem, course timetable.Course) string {
	facts := []string{phrase.Count(course.Meetings(), "lecture"), phrase.Count(course.Students, "student"), "no teacher"}
	if course.Length > 1 {
		facts[0] += fmt.Sprintf(" of %d periods", course.Length)
	}
	if course.MinWorkingDays > 1 {
		facts[0] += fmt.Sprintf(" on at least %d days", course.MinWorkingDays)
	}
	if teachers := course.Teachers(); len(teachers) > 0 {
		facts[2] = "taught by " + strings.Join(teachers, " and ")
	}
	if course.NoRoom {
		facts = append(facts, "no room")
	}
	if course.DoubleLectures {
		facts = append(facts, "double lectures")
	}
	if len(course.Unavailable) > 0 {
		facts = append(facts, "not on "+phrase.Periods(p, terms.SetOf(course.Unavailable).Has))
	}
	if len(course.UnsuitableRooms) > 0 {
		facts = append(facts, listing("unsuitable", course.UnsuitableRooms, roomName(p)))
	}
	return course.Name + ": " + strings.Join(facts, "; ")
}
