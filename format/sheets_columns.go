package format

import (
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/lazy"
	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/when"
	"github.com/pincer-timetabling/pincer/format/internal/words"
)

// What the columns of a course list are, where only their cells or each other can tell.

func (r *sheetReader) settleColumns(t *tables.Table, rows []tables.Row) {
	r.settleByCells(t, rows)
	if t.Has(tables.Teacher) && t.Has(tables.Lectures) && t.Has(tables.MinDays) && t.Has(tables.Students) && r.fileVersion < rulesVersion {
		r.passOverRemarks(t, rows)
	}
	if t.Has(hoursColumns[:len(hoursColumns)-1]...) {
		r.passOverColumn(t, tables.Credits, false, "other columns give the hours")
	}
	whole := place{table: t.Where}
	if title, p := headingOf(t, tables.Title); t.Has(tables.Title) {
		code, _ := t.Heading(tables.Course)
		r.assume(p, false, "courses are called by the column %s; other tables may use %s too", shown(code), shown(title))
	}
	if !t.Has(tables.Teacher) && needs(t, tables.Teacher) && !t.Has(tables.CoTeachers) {
		r.assume(whole, true, "there is no column Teacher, so no course has a teacher who could be in two places at once")
	}
	if !t.Has(hoursColumns...) && (t.Has(tables.Day) || needs(t, tables.Lectures)) {
		r.assume(whole, true, "there is no column Lectures, Hours or L-T-P, so a course has one lecture a week, or one at each of its given times")
	}
	if !t.Has(tables.Students) && len(r.tables[tables.Enrolments]) == 0 && needs(t, tables.Students) {
		r.assume(whole, true, "there is no column Students, so any room is large enough for any course")
	}
	if !t.Has(tables.MinDays) {
		r.assume(whole, false, "there is no column Min working days, so each course's lectures are spread over as many days as they can be")
	}
	if credits, p := headingOf(t, tables.Credits); t.Has(tables.Credits) {
		r.assume(p, true, "no column gives the hours, so each of a course's %s is one period a week", shown(credits))
	} else if t.Has(hoursColumns[1:]...) {
		r.assume(whole, r.calendar != nil && r.calendar.Periods.Step() > when.Hour+when.Hour/4,
			"an hour is one period; lectures and tutorials last one each unless they have a Length, and a practical is one block")
	}
}

var (
	inHours      = lazy.Regexp(`(?i)h(ou)?rs?\b|periods`)
	courseNumber = lazy.Regexp(`^\d+\pL?$`)
	subjectCode  = lazy.Regexp(`^\p{Lu}{2,5}$`)
	// ofTheCalendar matches a year or a semester that says when the list holds, and not for whom.
	ofTheCalendar = lazy.Regexp(`(?i)\b(19|20)\d\d|fall|autumn|spring|winter|summer|sommer|\b(odd|even|ws|ss|wise|sose)\b`)
)

func (r *sheetReader) settleByCells(t *tables.Table, rows []tables.Row) {
	values := func(heading string) []string {
		all := namesOf(rows, func(row tables.Row) string { return timed(row, row.Get(heading)).Text })
		return slices.Compact(slices.Sorted(slices.Values(slices.DeleteFunc(all, words.Nothing))))
	}
	all := func(heading string, test func(string) bool) bool {
		texts := values(heading)
		return len(texts) > 0 && !slices.ContainsFunc(texts, func(text string) bool { return !test(text) })
	}
	isFlag := func(text string) bool { _, ok := words.Flag(text); return ok }
	isWordFlag := func(text string) bool { return isFlag(text) && !words.Numeric(text) }
	isCount := func(text string) bool { _, err := words.Number(words.Figure(text)); return err == nil }
	isTime := func(text string) bool { _, _, ok := when.Times(text); return ok && !isCount(text) }
	move := func(from, to string) {
		if t.Has(to) {
			r.passOverColumn(t, from, true, "there is another for "+to)
		}
		t.Move(from, to)
	}

	lab, _ := t.Heading(tables.IsLab)
	switch {
	case len(words.Keys(lab)) > 0 && words.Keys(lab)[0] == "is":
	case all(tables.IsLab, isCount) && (!all(tables.IsLab, isFlag) || inHours().MatchString(lab) || t.Has(tables.LectureHours, tables.TutorialHours)):
		move(tables.IsLab, tables.PracticalHours)
	case !all(tables.IsLab, isFlag) && all(tables.IsLab, r.roomNames.knows):
		move(tables.IsLab, tables.LabRoom)
	}
	if days, _ := t.Heading(tables.Day); all(tables.Day, isCount) && words.Key(days) != "day" {
		move(tables.Day, tables.MinDays)
	}
	if all(tables.Hours, isTime) {
		move(tables.Hours, tables.Period)
	}
	if all(tables.Period, isWordFlag) {
		r.passOverColumn(t, tables.Period, true, "it says yes or no, and gives no times")
	}
	if all(tables.Room, func(text string) bool { return isWordFlag(text) && !r.roomNames.knows(text) }) {
		move(tables.Room, tables.NeedsRoom)
	}
	// MATH and 101 make one code.
	if numbered := all(tables.Course, courseNumber().MatchString); numbered && !t.Has(tables.Prefix) && all(tables.Title, subjectCode().MatchString) {
		t.Move(tables.Title, tables.Prefix)
	} else if !numbered {
		r.passOverColumn(t, tables.Prefix, false, "the courses have whole names")
	}
	// A batch is a part of a section, or else a group of students like any other.
	if !t.Has(tables.Curriculum) && (!t.Has(tables.Section) || all(tables.Batch, ofTheCalendar().MatchString)) {
		t.Move(tables.Batch, tables.Curriculum)
	}
	for _, heading := range []string{tables.Year, tables.Term} {
		if all(heading, ofTheCalendar().MatchString) && (len(values(heading)) == 1 || !t.Has(tables.Programme) && !all(heading, isCount)) {
			r.passOverColumn(t, heading, len(values(heading)) > 1, "it names no group of students; all courses share one week")
		}
	}
	if department, _ := t.Heading(tables.Programme); strings.HasPrefix(words.Key(department), "dep") && !t.Has(tables.Year, tables.Term) {
		r.passOverColumn(t, tables.Programme, false, "a department is no curriculum without a Semester or a Year")
	}
}

// passOverRemarks serves a list that is complete without its further columns. One in which no cell can
// be read is there for people.
func (r *sheetReader) passOverRemarks(t *tables.Table, rows []tables.Row) {
	times := func(row tables.Row) { r.moments(row) }
	for _, probe := range []struct {
		headings []string
		read     func(tables.Row)
	}{
		{[]string{tables.Room}, func(row tables.Row) { r.givenRooms(r.listed(row, tables.Room)) }},
		{[]string{tables.RoomType}, func(row tables.Row) { r.typedRooms(r.listed(row, tables.RoomType)) }},
		{[]string{tables.Length}, func(row tables.Row) { r.lengthOf(row.Get(tables.Length)) }},
		{[]string{tables.IsLab}, func(row tables.Row) { r.yes(row.Get(tables.IsLab), "") }},
		{timeColumns, times},
	} {
		filled := slices.DeleteFunc(slices.Clone(rows), func(row tables.Row) bool { return strings.TrimSpace(joined(row, probe.headings...)) == "" })
		if len(filled) > 1 && !slices.ContainsFunc(filled, func(row tables.Row) bool { return !r.fails(func() { probe.read(row) }) }) {
			for _, heading := range probe.headings {
				r.passOverColumn(t, heading, true, "none of its cells could be read")
			}
		}
	}
}
