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
	// typedAs pairs what a cell says, such as "Third", with the stage that it was read as.
	typedAs map[[2]string]bool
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
	r.groups = grouping{byName: map[string]*group{}, alike: newLookalikes("curriculum"), typedAs: map[[2]string]bool{}}
	r.readCurricula()
	r.readEnrolments()
	r.readCohorts(len(r.groups.all) > 0)
	r.declareGroups()
	for pair := range r.groups.typedAs {
		r.curriculumNames.call(pair[0], r.curriculumNames.lookUp(pair[1])...)
	}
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
		names, listed := row.List(tables.Curriculum), r.listed(row, tables.Course)
		switch name := row.Get(tables.Curriculum); {
		case len(names) == 0 && row.Table.IsGrid():
		case len(names) == 0 && len(entries) > 0:
			r.assume(at(name.At), true, "no curriculum is given, so it is the one above")
			names = []tables.Field{entries[len(entries)-1].cell}
		case len(names) == 0:
			r.name(displayed(name), "curriculum")
		case len(listed) == 0:
			r.note(at(row.Get(tables.Course).At), "the row names no course for curriculum %s", shown(name.Text))
		}
		courses, stages := r.resolve(&r.courseNames, listed), r.stagesOf(row)
		for _, name := range names {
			if name.Stray {
				r.assume(at(name.At), true, "%s has no heading above it, and was read as a further curriculum", shown(name.Text))
			}
			if last := len(entries) - 1; last >= 0 && entries[last].cell.Lines == name.Lines && slices.Equal(entries[last].stages, stages) {
				entries[last].courses = append(entries[last].courses, courses...)
			} else {
				entries, cells = append(entries, entry{name, stages, slices.Clone(courses)}), append(cells, name)
			}
		}
		if r.groups.size += len(names) * (len(courses) + 1); r.groups.size > maxConstraints/2 {
			r.stop(at(row.At()), "the curricula list more than the limit of %d courses", timetable.MaxMemberships)
		}
	}
	r.groups.size = 0
	split := r.curriculumSplitter(cells, false)
	stages := map[string][]string{}
	for _, e := range entries {
		stages[e.cell.Text] = slices.Compact(append(stages[e.cell.Text], e.stages...))
	}
	for _, e := range entries {
		if len(stages[e.cell.Text]) < 2 {
			e.stages = nil
		} else if len(e.stages) > 0 {
			r.assume(place{table: e.cell.At.Table}, true, "a curriculum with several years or semesters is one for each of them")
		}
		for _, name := range crossed(split(e.cell), e.stages) {
			r.enlist(field{name, at(e.cell.At)}, e.courses...)
		}
	}
}

// curriculumSplitter returns a function that finds the curricula in a cell. A comma or a slash parts
// "Year 1, Year 2", but not "Physics, Year 1": the pieces must be of one pattern, or stand alone elsewhere.
// Where lists are usual, it is enough that all of the pieces have a number, or none.
func (r *sheetReader) curriculumSplitter(cells []tables.Field, listsUsual bool) func(tables.Field) []string {
	alone, noted, told := map[string]bool{}, map[string]bool{}, false
	leads, follows := map[string]bool{}, map[string]bool{}
	for _, f := range cells {
		for _, piece := range words.Split(f.Lines, ";|") {
			alone[piece] = true
			if parts := words.Split(piece, ","); len(parts) > 1 {
				leads[parts[0]] = true
				for _, part := range parts[1:] {
					follows[part] = true
				}
			}
		}
	}
	for part := range leads {
		alone[part] = alone[part] || follows[part]
	}
	return func(f tables.Field) (names []string) {
		if r.exact[f.Text] {
			return []string{f.Text}
		}
		for _, piece := range words.Split(f.Lines, ";|") {
			parts := words.Split(strings.ReplaceAll(piece, " and ", "&"), ",/&+")
			known := slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return !alone[part] })
			numbered := len(slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return !strings.ContainsFunc(part, unicode.IsDigit) }))
			switch series := words.Series(parts); {
			case len(parts) < 2 || r.exact[piece]:
				if parts = []string{piece}; !noted[piece] {
					r.noteJoined(field{piece, at(f.At)}, "curriculum", alone)
				}
			case series != nil:
				parts = series
			case len(known) == len(parts) || numbered%len(parts) == 0 &&
				(len(known) > 0 && strings.Contains(piece, ",") || listsUsual && strings.ContainsAny(piece, ",/")):
			default:
				if parts = []string{piece}; !noted[piece] && strings.ContainsAny(piece, ",/") {
					r.assume(at(f.At), len(known) > 0 || numbered != 1, "%s was read as one curriculum; put ; between several", shown(piece))
				}
			}
			names, noted[piece] = append(names, parts...), true
		}
		if !told && len(names) > len(words.Split(f.Lines, ";|")) {
			told = true
			r.assume(at(f.At), false, "%s was read as %d curricula, and any other such list likewise; if it is one, add the setting %q for it",
				shown(f.Text), len(names), settingExact)
		}
		return names
	}
}

// noteJoined tells of a name such as "Y1 Y2" or "Y1-Y3", which is made of others with no sure separator.
func (r *sheetReader) noteJoined(name field, kind string, alone map[string]bool) {
	if !strings.ContainsAny(name.text, " -–") {
		return
	}
	isOther := func(part string) bool { return part != name.text && alone[part] }
	if parts := words.List(words.Through().ReplaceAllString(name.text, " "), isOther); len(parts) > 1 && isOther(parts[0]) && !r.exact[name.text] {
		r.assume(name.at, true, "%s was read as one %s; put ; between several", shown(name.text), kind)
	}
}

// crossed joins each of some names with each of some others. An empty list leaves the other as it is.
func crossed(first, second []string) (names []string) {
	if len(first) == 0 || len(second) == 0 {
		return append(first, second...)
	}
	for _, a := range first {
		for _, b := range second[:min(len(second), timetable.MaxCurricula/len(first)+1)] {
			names = append(names, a+" "+b)
		}
	}
	return names
}
