package format

import (
	"maps"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// people gives courses their teachers.
type people struct {
	*sheetReader
	staff   *words.Staff
	alike   *lookalikes
	guessed map[string]bool
}

// newPeople takes each name in the table Teachers for one person.
func (r *sheetReader) newPeople(courses, staff []tables.Row) *people {
	declared := map[string]bool{}
	for _, row := range staff {
		declared[row.Get(tables.Teacher).Text] = true
	}
	var cells []string
	for _, row := range courses {
		for _, f := range r.list(&offering{rows: []tables.Row{row}}, tables.Teacher, tables.CoTeachers, tables.LabTeacher) {
			cells = append(cells, f.Lines)
		}
	}
	isOne := func(name string) bool { return r.exact[name] || declared[name] }
	return &people{r, words.NewStaff(slices.Concat(cells, slices.Collect(maps.Keys(declared))), isOne), newLookalikes("teacher"), map[string]bool{}}
}

// assign gives a practical its own teachers, if it has any, and every other part those of the offering.
func (p *people) assign(o *offering, part part, course *timetable.Course) {
	fields, own := p.list(o, tables.Teacher, tables.CoTeachers), p.list(o, tables.LabTeacher)
	switch {
	case part.kind == practicalPart && len(own) > 0:
		fields = own
	case len(own) > 0 && !slices.ContainsFunc(o.parts, isPractical):
		p.passOver(at(own[0].At), true, "%s was passed over, as the course has no practical", shown(own[0].Text))
	}
	if cell := o.get(tables.Teacher); len(fields) == 0 && cell.At.Column > 0 && p.fileVersion < rulesVersion {
		p.assume(at(cell.At), false, "no teacher is given, so the course has none")
	}
	for _, f := range fields {
		for _, name := range p.named(f) {
			teacher := field{name, at(f.At)}
			switch {
			case words.Vacant(name) && !p.exact[name]:
				p.assume(teacher.at, true, "%s was read as no teacher, so nothing keeps such courses apart; if it is one person, add the "+
					"setting %q for it",
					shown(name), settingExact)
			case !slices.Contains(course.Teachers(), name):
				if p.addTeacher(course, teacher); words.StandIn(name) && !p.exact[name] {
					p.assume(teacher.at, true, "%s was read as one person, whose courses are kept apart; for no teacher, leave the cell empty", shown(name))
				}
				p.alike.see(p.journal, teacher)
			}
		}
	}
}

func isPractical(p part) bool { return p.kind == practicalPart }

func (p *people) named(f tables.Field) []string {
	if words.Vacant(f.Text) && !strings.Contains(f.Lines, "\n") {
		return []string{f.Text}
	}
	names, guessed := p.staff.People(f.Lines)
	if f.Stray {
		p.assume(at(f.At), true, "%s has no heading above it, and was read as a further teacher", shown(f.Text))
	}
	parted := strings.Count(strings.Join(names, ""), ",") < strings.Count(f.Text, ",")
	if !p.guessed[f.Text] && (guessed || parted) {
		p.guessed[f.Text] = true
		surnames := slices.ContainsFunc(names, func(name string) bool { return !strings.Contains(name, " ") })
		p.assume(at(f.At), guessed || surnames, "%s was read as %s; put ; between people, or list one person in a table Teachers",
			shown(f.Text), phrase.Count(len(names), "teacher"))
	}
	return names
}

// findStaff lets other tables call a teacher by either of the names in the table Teachers.
func (r *sheetReader) findStaff(staff []tables.Row) {
	for _, row := range staff {
		name, code := row.Get(tables.Teacher), row.Get(tables.Title)
		byName, byCode := r.teacherNames.lookUp(name.Text), r.teacherNames.lookUp(code.Text)
		if byName != nil && byCode != nil && byName[0] != byCode[0] {
			r.fault(at(code.At), "Courses calls this teacher both %s and %s; use one", shown(name.Text), shown(code.Text))
		}
		r.teacherNames.call(name.Text, byCode...)
		r.teacherNames.call(code.Text, byName...)
	}
}

// readStaff reads the times and limits in the table Teachers.
func (r *sheetReader) readStaff(staff []tables.Row) {
	for _, row := range staff {
		name := row.Get(tables.Teacher)
		teachers := r.teacherNames.lookUp(name.Text)
		if teachers == nil {
			asks := strings.TrimSpace(joined(row, tables.Teachers.Headings()[2:]...)) != ""
			r.passOver(at(name.At), asks, "teacher %s is not in Courses under this name, and was passed over", shown(name.Text))
			continue
		}
		who := subject{teachers: teachers[:1]}
		r.close(who, r.ownClosedTimes(row), 0, at(row.At()))
		for _, heading := range tables.Teachers.Headings() {
			if said, isRule := tables.ReadRule(heading); isRule && said.Kind.Takes == terms.Value && !words.Nothing(row.Get(heading).Text) {
				value := figure(row.Get(heading))
				r.addRules(who, timetable.Rule{Kind: said.Kind.Name, Value: r.ruleValue(said.Kind, value)}, value.at)
			}
		}
	}
}
