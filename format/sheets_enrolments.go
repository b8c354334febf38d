package format

import (
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// readEnrolments makes a curriculum of each set of courses that some student takes, and counts the
// students of courses that do not say.
func (r *sheetReader) readEnrolments() {
	var students []*group
	var last field
	byName, sections, total := map[string]*group{}, r.sections(), 0
	for row := range r.rows(tables.Enrolments) {
		name := displayed(row.Get(tables.Student))
		if name.text == "" && len(students) > 0 {
			r.assume(name.at, true, "no student is given, so it is the one above")
			name = last
		}
		if last = name; byName[name.text] == nil {
			byName[name.text] = &group{name: field{r.name(name, "student"), name.at}}
			students = append(students, byName[name.text])
		}
		courses := r.ofSection(r.resolve(&r.courseNames, r.listed(row, tables.Course)), row.Get(tables.Section), sections)
		if len(courses) == 0 && !row.Table.IsGrid() && len(r.faults) == 0 {
			r.note(name.at, "the row names no course for student %s", shown(name.text))
		}
		byName[name.text].courses = append(byName[name.text].courses, courses...)
		if total += 1 + len(courses); total > maxConstraints {
			r.stop(name.at, "there are more enrolments than the limit of %d", maxConstraints)
		}
	}
	counts, seen := make([]int, len(r.problem.Courses)), map[string]bool{}
	for i, student := range students {
		student.courses = sortedSet(student.courses)
		_, shares := divide(student.courses, sections)
		for _, c := range shares[i%len(shares)] {
			counts[c]++
		}
		if key := fmt.Sprint(student.courses); !seen[key] && len(student.courses) > 1 {
			seen[key] = true
			r.enlist(field{"Students like " + student.name.text, student.name.at}, student.courses...)
		}
	}
	if len(students) > 0 {
		r.assume(place{table: students[0].name.at.table}, false, "%s take %s of courses, each of which is a curriculum",
			phrase.Count(len(students), "student"), phrase.Count(len(seen), "different set"))
	}
	r.countStudents(counts)
}

// ofSection keeps those of some courses that are for a section, if one is given.
func (r *sheetReader) ofSection(courses []int, f tables.Field, sections []section) []int {
	if words.Nothing(f.Text) || !slices.ContainsFunc(courses, func(c int) bool { return len(sections[c].labels) > 0 }) {
		return courses
	}
	isFor := func(c int) bool { return sections[c].isFor(sectionLabel(f.Text)) }
	if !slices.ContainsFunc(courses, isFor) {
		r.fault(at(f.At), "the course has no section %s", shown(f.Text))
	}
	return slices.DeleteFunc(courses, func(c int) bool { return len(sections[c].labels) > 0 && !isFor(c) })
}

func (r *sheetReader) countStudents(enrolled []int) {
	for _, o := range r.offerings {
		count, cell := min(enrolled[o.parts[0].course], timetable.MaxStudents), at(o.get(tables.Students).At)
		switch given := r.problem.Courses[o.parts[0].course].Students; {
		case !o.unsized && count > given:
			r.assume(cell, true, "course %s has %d enrolments, and rooms are found for the %d students given here", shown(o.name), count, given)
		case o.unsized && count == 0 && (o.rows[0].Table.Has(tables.Students) || len(r.tables[tables.Enrolments]) > 0):
			r.assume(cell, true, "course %s has no number of students, so any room is large enough", shown(o.name))
		case o.unsized:
			for _, c := range o.courses() {
				r.problem.Courses[c].Students = count
			}
		}
	}
}
