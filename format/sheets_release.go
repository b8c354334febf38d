package format

import (
	"slices"

	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// The first release wrote every name as it stood, and had no setting to say that one is exact.

// isFirstReleases reports whether the tables are just as the first release wrote them. Later ones add Rules.
func (r *sheetReader) isFirstReleases() bool {
	written := []*tables.Layout{tables.Settings, tables.Week, tables.Courses, tables.Rooms, tables.Curricula, tables.Unavailability, tables.Unsuitable}
	if r.fileVersion != firstVersion || slices.ContainsFunc(tables.Instance, func(layout *tables.Layout) bool {
		return len(r.tables[layout]) != bit(slices.Contains(written, layout))
	}) {
		return false
	}
	courses := r.tables[tables.Courses][0]
	return len(courses.Used()) == len(firstColumns) && !slices.ContainsFunc(firstColumns, func(heading string) bool { return !courses.Has(heading) })
}

// firstColumns are those of Courses in version 1.
var firstColumns = []string{tables.Course, tables.Teacher, tables.Lectures, tables.MinDays, tables.Students, tables.Double}

// keepReleasedNames makes exact the names that the first release would have written. It left no cell of
// a course empty, so a total or a footnote that was added later is still seen as one.
func (r *sheetReader) keepReleasedNames() {
	names := func(layout *tables.Layout, heading string, filled ...string) []string {
		return r.tables[layout][0].Distinct(heading, filled, timetable.MaxCurricula+timetable.MaxCourses)
	}
	found := nameLists{
		plain:     slices.Concat(names(tables.Courses, tables.Course, firstColumns...), names(tables.Rooms, tables.Room, tables.Capacity), names(tables.Rooms, tables.Building)),
		teachers:  names(tables.Courses, tables.Teacher, firstColumns...),
		curricula: names(tables.Curricula, tables.Curriculum),
		days:      names(tables.Week, tables.Day), periods: names(tables.Week, tables.Period),
	}
	exact := slices.DeleteFunc(found.mistakable(), r.isExact)
	for _, name := range exact {
		r.exact[name] = true
	}
	if len(exact) > 0 {
		r.assume(place{}, true, "the first release wrote this file, so %s %s one name, as it was then; for lists, totals and "+
			"vacant posts to be read as such, make the setting %q %d",
			phrase.List(namesOf(exact, shown), mostRows), phrase.Choose(len(exact), "is", "are each"), settingVersion, rulesVersion)
	}
}
