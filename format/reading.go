package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// ReadOptions say what the names in a workbook or a folder of CSV files mean, where Pincer cannot tell.
type ReadOptions struct {
	// Columns are such as "Dozierende=teacher", "Sheet1!Size=students" or "Fee=ignore".
	Columns []string
	// Sheets are such as "Sheet1=courses" or "Draft=ignore".
	Sheets []string
}

// Reading is an instance, with what was made of its file.
type Reading struct {
	Problem *timetable.Problem
	// Formulation is the one that a spreadsheet's settings ask for, or else the zero value.
	Formulation timetable.Formulation
	Notes       []Note

	// The rest is a spreadsheet's alone.
	columns []string                 // for each table, what its headings were read as
	given   map[timetable.Term]place // where the data for a term stands, if there is any
}

// Read is [ReadInstance] with options, and with all that a user may want to hear back. With an error
// the reading has only its notes.
func Read(path string, options ReadOptions) (*Reading, error) {
	b := newBuilder(displayName(path))
	mapping, err := tables.NewMapping(options.Columns, options.Sheets)
	if err != nil {
		return &Reading{}, err
	}
	if b.mapping = mapping; isFolder(path) {
		err = readFolder(path, b)
	} else {
		err = readFile(path, b)
	}
	if err != nil {
		return &Reading{Notes: b.allNotes()}, err
	}
	if unmet := mapping.Unmet(); len(unmet) > 0 && len(b.faults) == 0 {
		b.fault(place{}, "%s fits no heading or sheet that is read", phrase.List(unmet, len(unmet)))
	}
	return b.finish()
}

// IsSpreadsheet reports whether the instance is a workbook or a folder of CSV files.
func (r *Reading) IsSpreadsheet() bool { return r.given != nil }

// subjects says what a spreadsheet gives for each term that has data of its own.
var subjects = map[timetable.Term]string{
	timetable.RoomCapacity: "the capacities of rooms", timetable.MinWorkingDays: "the minimums of working days",
	timetable.StudentLoad: "the daily minimum and maximum", timetable.RoomSuitability: "the unsuitable rooms",
	timetable.DoubleLectures: "the double lectures", timetable.Travel: "the buildings",
}

// Adopt readies a spreadsheet's problem for the formulation that it will be judged by. It adds a note
// on each table or column that then counts for nothing, and supplies a daily load if one is needed.
// Call it once, before the problem is used.
func (r *Reading) Adopt(f timetable.Formulation) {
	if !r.IsSpreadsheet() {
		return
	}
	j := &journal{}
	if p := r.Problem; !p.Extended && f.Check(p) != nil {
		p.Extended, p.MaxDailyLectures = true, p.PeriodsPerDay
		if f.Weight(timetable.StudentLoad) > 0 {
			j.assume(r.given[wholeFile], false, "Settings gives no %q or %q, so any number of periods a day will do", settingMinimum, settingMaximum)
		}
	}
	for _, term := range timetable.Terms() {
		at, given := r.given[term]
		if !given || counts(f, term) {
			continue
		}
		advice := fmt.Sprintf("give the setting %q a number of points, or --weight %v=N", weightSetting(term), term)
		if term == timetable.RoomSuitability {
			advice = "forbid them with the rule \"Not in rooms\" or the formulation UD4, or " + advice
		}
		j.passOver(at, true, "%s count for nothing in this run (%s); to make them count, %s", subjects[term], f.Name(), advice)
	}
	r.Notes = append(r.Notes, j.allNotes()...)
}

// wholeFile is the key in Reading.given of the file itself.
const wholeFile timetable.Term = timetable.None

func counts(f timetable.Formulation, term timetable.Term) bool {
	return f.Weight(term) > 0 || term == timetable.RoomSuitability && f.HardSuitability()
}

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
	if assumed, passed := len(r.notesOf(assumption)), len(r.notesOf(omission)); assumed+passed > 0 {
		lines = append(lines, fmt.Sprintf("Assumed %s, and passed over %s.", phrase.Count(assumed, "thing"), phrase.Number(passed)))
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
	section("Rules", namesOf(p.Rules, func(rule timetable.Rule) string {
		if rule.Weight == 0 {
			return p.Describe(rule) + " (hard)"
		}
		return fmt.Sprintf("%s (%s for each %s)", p.Describe(rule), phrase.Count(rule.Weight, "point"), terms.Kind(rule.Kind).Unit)
	}))
	section("Assumed", r.notesOf(assumption))
	section("Passed over", r.notesOf(omission))
	section("Noticed", r.notesOf(remark))
	return lines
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
