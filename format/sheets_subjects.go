package format

import (
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// subject is whom or what a row is about.
type subject struct {
	courses, teachers, curricula, rooms []int
	eachTeacher, eachCurriculum         bool
	// eachCourse says that the courses are not one list, but each on its own.
	eachCourse bool
}

func (r *sheetReader) subjectOf(row tables.Row) (who subject) {
	columns := map[string][]tables.Field{}
	for _, heading := range []string{tables.Course, tables.Teacher, tables.Curriculum, tables.Room} {
		if fields := r.listed(row, heading); len(fields) > 0 {
			columns[heading] = fields
		}
	}
	for _, f := range r.listed(row, tables.Subject) {
		if heading := r.columnFor(f); heading != "" {
			columns[heading] = append(columns[heading], f)
		}
	}
	each := func(d *directory, fields []tables.Field) bool {
		return len(fields) == 1 && !strings.Contains(strings.TrimSpace(fields[0].Lines), "\n") &&
			(fields[0].Text == timetable.Each && row.Table.Layout == tables.Rules || words.All(fields[0].Text) && !d.knows(fields[0].Text))
	}
	who.courses, who.rooms = r.resolve(&r.courseNames, columns[tables.Course]), r.roomsNamed(columns[tables.Room])
	who.eachCourse = each(&r.courseNames, columns[tables.Course]) && !r.courseNames.knows(columns[tables.Course][0].Text)
	if who.eachTeacher = each(&r.teacherNames, columns[tables.Teacher]); !who.eachTeacher {
		who.teachers = r.resolve(&r.teacherNames, slices.DeleteFunc(columns[tables.Teacher], func(f tables.Field) bool {
			return words.Vacant(f.Text) && !r.teacherNames.knows(f.Text) && len(who.courses) > 0
		}))
	}
	if who.eachCurriculum = each(&r.curriculumNames, columns[tables.Curriculum]); !who.eachCurriculum {
		who.curricula = r.resolve(&r.curriculumNames, columns[tables.Curriculum])
	}
	return who
}

var everyOfKind = map[string]words.Set{
	tables.Course: words.SetOf("course courses"), tables.Teacher: words.SetOf("teacher teachers staff"),
	tables.Curriculum: words.SetOf("curriculum curricula group groups students"), tables.Room: words.SetOf("room rooms"),
}

// columnFor finds the one kind of thing that a cell under "Applies to" names.
func (r *sheetReader) columnFor(f tables.Field) string {
	var fits []string
	for heading, d := range map[string]*directory{
		tables.Course: &r.courseNames, tables.Teacher: &r.teacherNames, tables.Curriculum: &r.curriculumNames, tables.Room: &r.roomNames,
	} {
		if keys := words.Keys(f.Text); words.All(f.Text) && len(keys) == 2 && everyOfKind[heading][keys[1]] ||
			!words.All(f.Text) && !d.unread && !r.fails(func() { r.resolveCell(d, f) }) {
			fits = append(fits, heading)
		}
	}
	switch slices.Sort(fits); {
	case len(fits) == 1:
		return fits[0]
	case f.Stray:
		r.passOver(at(f.At), true, "%s has no heading above it, and was passed over", shown(f.Text))
	case len(fits) == 0:
		r.fault(at(f.At), "%s is no course, teacher, curriculum or room, nor such as \"each teacher\"", shown(f.Text))
	default:
		r.fault(at(f.At), "%s may be a %s or a %s; put it in a column with that heading", shown(f.Text), fits[0], fits[1])
	}
	return ""
}

// narrowed leaves a row of times with one kind of subject. A course may come with its own teacher.
func (r *sheetReader) narrowed(row tables.Row, who subject) subject {
	teachers := len(who.teachers) > 0 || who.eachTeacher
	curricula := len(who.curricula) > 0 || who.eachCurriculum
	switch kinds := bit(len(who.courses) > 0) + bit(teachers) + bit(curricula) + bit(len(who.rooms) > 0); {
	case kinds == 0 && !slices.ContainsFunc([]string{tables.Course, tables.Teacher, tables.Curriculum, tables.Room, tables.Subject},
		func(heading string) bool { return len(r.listed(row, heading)) > 0 }):
		r.fault(at(row.Get(tables.Course).At), "the course, teacher, curriculum or room is missing; for everyone, write all under Course")
	case kinds < 2:
	case who.eachCourse:
		who.courses, who.eachCourse = nil, false
		return r.narrowed(row, who)
	case len(who.courses) > 0 && len(who.teachers) > 0:
		taught := r.coursesOf(subject{teachers: who.teachers})
		theirs := slices.DeleteFunc(slices.Clone(who.courses), func(c int) bool { return !slices.Contains(taught, c) })
		teacher, course := row.Get(tables.Teacher), shown(row.Get(tables.Course).Text)
		if len(theirs) == 0 {
			r.fault(at(teacher.At), "%s does not teach %s; give the course or the teacher, or each in a row of its own", shown(teacher.Text), course)
		} else if len(taught) > len(theirs) || len(theirs) < len(who.courses) {
			r.assume(at(teacher.At), true, "the row holds for course %s only; for all that %s teaches, leave the course out",
				course, shown(teacher.Text))
		}
		who.teachers = nil
		return r.narrowed(row, who)
	default:
		kept := subject{courses: who.courses}
		what := "course"
		if len(who.courses) == 0 && teachers {
			kept, what = subject{teachers: who.teachers, eachTeacher: who.eachTeacher}, "teacher"
		} else if len(who.courses) == 0 {
			kept, what = subject{curricula: who.curricula, eachCurriculum: who.eachCurriculum}, "curriculum"
		}
		r.passOver(at(row.At()), true, "the row holds for its %s, and whatever else it names was passed over; give each a row of its own", what)
		return kept
	}
	return who
}

// add takes in another subject, but for its rooms.
func (s *subject) add(other subject) {
	s.courses, s.eachCourse = append(s.courses, other.courses...), s.eachCourse || other.eachCourse
	s.teachers, s.eachTeacher = append(s.teachers, other.teachers...), s.eachTeacher || other.eachTeacher
	s.curricula, s.eachCurriculum = append(s.curricula, other.curricula...), s.eachCurriculum || other.eachCurriculum
}

// each splits a subject into single ones.
func (s subject) each() (all []subject) {
	for _, i := range s.courses {
		all = append(all, subject{courses: []int{i}})
	}
	for _, i := range s.teachers {
		all = append(all, subject{teachers: []int{i}})
	}
	for _, i := range s.curricula {
		all = append(all, subject{curricula: []int{i}})
	}
	for _, i := range s.rooms {
		all = append(all, subject{rooms: []int{i}})
	}
	if s.eachTeacher || s.eachCurriculum {
		all = append(all, subject{eachTeacher: s.eachTeacher, eachCurriculum: s.eachCurriculum})
	}
	return all
}

// names returns a subject's teachers and curricula as rules give them.
func (r *sheetReader) names(who subject) (pairs [][2]string) {
	for _, i := range who.teachers {
		pairs = append(pairs, [2]string{r.teacherNames.names[i], ""})
	}
	for _, i := range who.curricula {
		pairs = append(pairs, [2]string{"", r.curricula.names[i]})
	}
	if who.eachTeacher {
		pairs = append(pairs, [2]string{timetable.Each, ""})
	}
	if who.eachCurriculum {
		pairs = append(pairs, [2]string{"", timetable.Each})
	}
	return pairs
}

func (r *sheetReader) coursesOf(who subject) []int {
	courses := slices.Clone(who.courses)
	for _, pair := range r.names(who) {
		if r.bySubject == nil {
			r.bySubject = coursesBySubject(&r.problem)
		}
		courses = append(courses, r.bySubject[pair]...)
	}
	return courses
}

// addRules adds a rule for each teacher or curriculum of a subject, or else one for its courses.
func (r *sheetReader) addRules(who subject, rule timetable.Rule, at place) {
	pairs := r.names(who)
	if who.eachCourse && len(pairs) == 0 && terms.Kind(rule.Kind).Shape != terms.Place {
		for _, c := range who.courses {
			rule.Courses = []int{c}
			r.addRule(rule, at)
		}
		return
	}
	if !who.eachCourse || len(pairs) == 0 {
		rule.Courses = who.courses
	}
	if len(pairs) == 0 {
		pairs = [][2]string{{}}
	}
	for _, pair := range pairs {
		rule.Teacher, rule.Curriculum = pair[0], pair[1]
		r.addRule(rule, at)
	}
}
