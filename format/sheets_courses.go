package format

import (
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/timetable"
)

// offering is a course, or one section of it, as a list has it. Each of its parts is a course of the problem.
type offering struct {
	name, code string
	rows       []tables.Row // further ones add teachers, groups, rooms or times to the first
	parts      []part
	unsized    bool
}

func (o *offering) get(heading string) tables.Field { return o.rows[0].Get(heading) }

func (o *offering) courses() []int { return mapped(o.parts, func(p part) int { return p.course }) }

// list returns the cells of a list in all of an offering's rows.
func (r *sheetReader) list(o *offering, headings ...string) (fields []tables.Field) {
	for _, row := range o.rows {
		for _, heading := range headings {
			fields = append(fields, r.listed(row, heading)...)
		}
	}
	return fields
}

var (
	hoursColumns  = []string{tables.Lectures, tables.LTP, tables.LectureHours, tables.TutorialHours, tables.PracticalHours, tables.Hours, tables.Credits}
	cohortColumns = []string{tables.Programme, tables.Curriculum, tables.Year, tables.Term}
	timeColumns   = []string{tables.Day, tables.Period, tables.Start, tables.End}
)

func (r *sheetReader) readCourses(rows, staff []tables.Row) {
	r.courses.unread = len(r.tables[tables.Courses]) == 0
	for _, t := range r.tables[tables.Courses] {
		r.settleColumns(t, slices.DeleteFunc(slices.Clone(rows), func(row tables.Row) bool { return row.Table != t }))
	}
	people := r.newPeople(rows, staff)
	for _, o := range r.gather(rows) {
		if r.stopped {
			return
		}
		r.addOffering(o, people)
	}
	r.teacherNames.roster = r.teacherRoster()
	r.findStaff(staff)
	r.noteBreak()
	r.placeInRooms()
}

func (r *sheetReader) addOffering(o *offering, people *people) {
	fixed := r.fixedTimes(o)
	o.parts = r.readHours(o, fixed)
	students := r.students(o)
	for i := range o.parts {
		part, name := &o.parts[i], field{o.name, at(o.get(tables.Course).At)}
		if len(o.parts) > 1 && name.text != "" {
			name.text += " " + part.kind
		}
		if r.courses.has(name.text) {
			r.fault(name.at, "course %s is listed twice; if these are its sections, tell them apart in a column Section", shown(name.text))
			return
		}
		part.course = len(r.problem.Courses)
		course := r.declareCourse(name)
		course.Lectures, course.Students, course.MinWorkingDays = part.meetings, students, min(part.meetings, r.problem.Days)
		lengthen(course, part.length)
		people.assign(o, *part, course)
		if i == 0 {
			r.setOwnFigures(o, course, fixed)
		}
		if len(r.problem.Courses) == part.course {
			return
		}
		for _, period := range r.closed {
			r.closePeriod(part.course, period)
		}
	}
	if class := o.get(tables.Curriculum); class.Text != "" && strings.HasSuffix(o.name, " "+class.Text) && o.name != o.code {
		r.assume(place{table: class.At.Table}, true, "a course with a row for each of several groups is taught to each on its own; "+
			"for one joint class, list the groups in one cell")
	}
	r.offerings = append(r.offerings, o)
	for _, name := range []string{o.name, o.code, o.get(tables.Course).Stored, o.get(tables.Title).Text} {
		r.courseNames.call(name, o.courses()...)
	}
	for _, part := range o.parts {
		r.courseNames.call(o.code+" "+part.kind, part.course)
	}
	r.fixTimes(o, fixed)
}

// setOwnFigures gives an offering's first part the figures that the others have by default.
func (r *sheetReader) setOwnFigures(o *offering, course *timetable.Course, fixed []givenTime) {
	t := o.rows[0].Table
	if days := figure(o.get(tables.MinDays)); !words.Nothing(days.text) {
		if course.MinWorkingDays, _ = r.number(days, "the minimum of working days", 0, timetable.MaxLectures); course.MinWorkingDays > 1 {
			_, r.reading.given[timetable.MinWorkingDays] = headingOf(t, tables.MinDays)
		}
	} else {
		course.MinWorkingDays = min(course.MinWorkingDays, daysOpen(fixed, course.Meetings()))
		if t.Has(tables.MinDays) && course.MinWorkingDays > 1 {
			r.assume(days.at, false, "the minimum of working days is not given, so the lectures are spread over %d", course.MinWorkingDays)
		}
	}
	if course.DoubleLectures = r.yes(o.get(tables.Double), "the flag for double lectures"); course.DoubleLectures {
		_, r.reading.given[timetable.DoubleLectures] = headingOf(t, tables.Double)
	}
}

// students adds up the students of an offering's rows, unless they all give the same number.
func (r *sheetReader) students(o *offering) (sum int) {
	var counts []int
	for _, row := range o.rows {
		if f := row.Get(tables.Students); !words.Vacant(f.Text) && (!f.Merged || len(counts) == 0) {
			count, _ := r.number(figure(f), "the number of students", 0, timetable.MaxStudents)
			counts, sum = append(counts, count), sum+count
		}
	}
	if o.unsized = len(counts) == 0; len(counts) > 0 && slices.Min(counts) == slices.Max(counts) {
		sum = counts[0]
	}
	if last := o.rows[len(o.rows)-1]; len(o.rows) > 1 && !last.Get(tables.Course).Merged {
		r.assume(at(last.At()), true, "course %s has a row for each of its curricula, and was read as one class of %d students", shown(o.name), sum)
	}
	return min(sum, timetable.MaxStudents)
}

// gather makes offerings of the rows, and gives each a name.
func (r *sheetReader) gather(rows []tables.Row) (offerings []*offering) {
	byCode, byContent, seen := map[string][]*offering{}, map[string]*offering{}, map[string]bool{}
	var table *tables.Table
	var own []string // its columns that rows of one joint class have in common
	for _, row := range rows {
		if row.Table != table {
			table = row.Table
			own = slices.DeleteFunc(tables.Courses.Headings(), func(heading string) bool {
				return !table.Has(heading) || heading == tables.Students ||
					slices.Contains(cohortColumns, heading) && (heading != tables.Curriculum || !ofClasses(table))
			})
		}
		code := row.Get(tables.Course)
		if prefix := row.Get(tables.Prefix).Text; prefix != "" && code.Text != "" {
			code.Text = prefix + " " + code.Text
		}
		others := byCode[code.Text]
		if len(others) > 0 && code.Merged && continues(row) {
			others[len(others)-1].rows = append(others[len(others)-1].rows, row)
			continue
		}
		var content string
		for _, heading := range own {
			if text := row.Get(heading).Text; text != "" {
				content += heading + "\t" + text + "\n"
			}
		}
		cohort := content + row.Band + joined(row, cohortColumns...)
		if same := byContent[content]; same != nil && !seen[cohort] && code.Text != "" {
			same.rows, seen[cohort] = append(same.rows, row), true
			continue
		}
		o := &offering{name: code.Text, code: code.Text, rows: []tables.Row{row}}
		offerings, byCode[o.code], byContent[content], seen[cohort] = append(offerings, o), append(others, o), o, true
	}
	for code, alike := range byCode {
		if code != "" && len(alike) > 1 {
			tellApart(alike)
		}
	}
	return offerings
}

// ofClasses reports whether a list's curricula are classes or groups, each of which has its own lectures.
// Programmes that list the same course with the same teacher share them.
func ofClasses(t *tables.Table) bool {
	heading, _ := t.Heading(tables.Curriculum)
	return !strings.HasPrefix(words.Key(heading), "curricul")
}

// continues reports whether a row under a merged course has no figures of its own.
func continues(row tables.Row) bool {
	own := append([]string{tables.Section, tables.Batch, tables.Type, tables.Length, tables.MinDays}, hoursColumns...)
	return !slices.ContainsFunc(own, func(heading string) bool {
		return row.Get(heading).Text != "" && !row.Get(heading).Merged
	})
}

func joined(row tables.Row, headings ...string) string {
	return strings.Join(namesOf(headings, func(heading string) string { return row.Get(heading).Text }), "\n")
}

// tellApart names offerings of one code by what differs between them, until no two are alike. Their
// times count only where a row is one lecture.
func tellApart(alike []*offering) {
	headings := append([]string{tables.Section, tables.Batch, tables.Type, tables.IsLab}, cohortColumns...)
	if !slices.ContainsFunc(alike, func(o *offering) bool {
		return !slices.Contains([]string{"", "1"}, strings.TrimSpace(joined(o.rows[0], hoursColumns...)))
	}) {
		headings = append(headings, timeColumns...)
	}
	for _, heading := range headings {
		if !repeats(namesOf(alike, func(o *offering) string { return o.name })) {
			return
		}
		if !slices.ContainsFunc(alike, func(o *offering) bool { return o.get(heading).Text != alike[0].get(heading).Text }) {
			continue
		}
		for _, o := range alike {
			suffix := timed(o.rows[0], o.get(heading)).Text
			if isLab, _ := words.Flag(suffix); heading == tables.IsLab && isLab {
				suffix = practicalPart
			} else if heading == tables.IsLab {
				suffix = lecturePart
			}
			if heading == tables.Batch && strings.HasPrefix(suffix, o.get(tables.Section).Text) {
				o.name = o.code // A1 says A too
			}
			o.name = strings.TrimSpace(o.name + " " + suffix)
		}
	}
}
