package format

import (
	"slices"
	"strings"
	"unicode"

	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Curricula come from their own table, from the columns of the course list, and from enrolments.

// grouping holds curricula until they are whole, and can be divided by section.
type grouping struct {
	all    []*group
	byName map[string]*group
	alike  *lookalikes
	size   int
}

type group struct {
	name    field
	courses []int
}

func (r *sheetReader) enlist(name field, courses ...int) {
	g := &r.groups
	if g.byName[name.text] == nil {
		g.byName[name.text] = &group{name: name}
		g.all = append(g.all, g.byName[name.text])
		g.alike.see(r.journal, name)
	}
	g.byName[name.text].courses = append(g.byName[name.text].courses, courses...)
	if g.size += 1 + len(courses); g.size > maxConstraints {
		r.stop(name.at, "the curricula list more than the limit of %d courses", timetable.MaxMemberships)
	}
}

func (r *sheetReader) readGroups() {
	r.groups = grouping{byName: map[string]*group{}, alike: newLookalikes("curriculum")}
	r.readCurricula()
	r.readCohorts(len(r.groups.all) > 0)
	r.readEnrolments()
	r.declareGroups()
	if len(r.groups.all)+len(r.tables[tables.Curricula]) == 0 && len(r.faults) == 0 {
		r.assume(place{}, len(r.problem.Courses) > 1, "there are no curricula, so courses that the same students take may clash; "+
			"give Courses the columns Programme and Semester, or add a table Curricula or Enrolments")
	}
	r.keepPartsApart()
}

func (r *sheetReader) readCurricula() {
	type entry struct {
		cell    tables.Field
		stages  []string
		courses []int
	}
	var entries []entry
	var cells []tables.Field
	for row := range r.rows(tables.Curricula) {
		name, listed := row.Get(tables.Curriculum), r.listed(row, tables.Course)
		switch {
		case name.Text == "" && len(entries) > 0:
			r.assume(at(name.At), true, "no curriculum is given, so it is the one above")
			name = entries[len(entries)-1].cell
		case name.Text == "":
			r.name(displayed(name), "curriculum")
			continue
		case len(listed) == 0:
			r.note(at(row.Get(tables.Course).At), "the row names no course for curriculum %s", shown(name.Text))
		}
		next := entry{name, r.stagesOf(row), r.resolve(&r.courseNames, listed)}
		if last := len(entries) - 1; last >= 0 && entries[last].cell.Lines == name.Lines && slices.Equal(entries[last].stages, next.stages) {
			entries[last].courses = append(entries[last].courses, next.courses...)
		} else {
			entries, cells = append(entries, next), append(cells, name)
		}
		if r.groups.size += len(next.courses) + 1; r.groups.size > maxConstraints/2 {
			r.stop(at(name.At), "the curricula list more than the limit of %d courses", timetable.MaxMemberships)
		}
	}
	r.groups.size = 0
	split := r.curriculumSplitter(cells)
	for _, e := range entries {
		for _, name := range crossed(split(e.cell), e.stages) {
			r.enlist(field{name, at(e.cell.At)}, e.courses...)
		}
	}
}

// curriculumSplitter returns a function that finds the curricula in a cell. A comma or a slash parts
// "Year 1, Year 2", but not "Physics, Year 1": the pieces must be of one pattern, or stand alone elsewhere.
func (r *sheetReader) curriculumSplitter(cells []tables.Field) func(tables.Field) []string {
	alone, noted := map[string]bool{}, map[string]bool{}
	for _, f := range cells {
		for _, piece := range words.Split(f.Lines, ";|") {
			alone[piece] = true
		}
	}
	return func(f tables.Field) (names []string) {
		if r.exact[f.Text] {
			return []string{f.Text}
		}
		for _, piece := range words.Split(f.Lines, ";|") {
			parts := words.Split(strings.ReplaceAll(piece, " and ", "&"), ",/&+")
			known := slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return !alone[part] })
			switch series := words.Series(parts); {
			case len(parts) < 2 || r.exact[piece]:
				parts = []string{piece}
			case series != nil:
				parts = series
			case len(known) == len(parts) || len(known) > 0 && strings.Contains(piece, ",") && !strings.ContainsFunc(piece, unicode.IsDigit):
			default:
				if parts = []string{piece}; !noted[piece] && strings.ContainsAny(piece, ",/") {
					r.assume(at(f.At), len(known) > 0, "%s was read as one curriculum; put ; between several", shown(piece))
				}
			}
			if len(parts) > 1 && !noted[piece] {
				r.assume(at(f.At), false, "%s was read as %d curricula; if it is one, add the setting %q for it", shown(piece), len(parts), settingExact)
			}
			names, noted[piece] = append(names, parts...), true
		}
		return names
	}
}
