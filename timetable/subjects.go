package timetable

import "iter"

// Teacher is a name that some courses give, with those courses in order.
type Teacher struct {
	Name    string
	Courses []int
}

// Teachers lists the teachers in the order in which the courses first name them.
func (p *Problem) Teachers() []Teacher {
	var teachers []Teacher
	index := map[string]int{}
	for c := range p.Courses {
		for _, name := range p.Courses[c].Teachers() {
			if _, known := index[name]; !known {
				index[name] = len(teachers)
				teachers = append(teachers, Teacher{Name: name})
			}
			teacher := &teachers[index[name]]
			teacher.Courses = append(teacher.Courses, c)
		}
	}
	return teachers
}

// directory finds the courses that rules are about.
type directory struct {
	problem                 *Problem
	teachers                []Teacher
	byTeacher, byCurriculum map[string][]int
}

func newDirectory(p *Problem) *directory {
	d := &directory{problem: p, teachers: p.Teachers(), byTeacher: map[string][]int{}, byCurriculum: map[string][]int{}}
	if len(p.Rules) == 0 {
		return d
	}
	for _, teacher := range d.teachers {
		d.byTeacher[teacher.Name] = teacher.Courses
	}
	for _, curriculum := range p.Curricula {
		d.byCurriculum[curriculum.Name] = curriculum.Courses
	}
	return d
}

// subjects yields each set of courses that a rule holds for, with the name of its teacher or
// curriculum if it has one.
func (d *directory) subjects(rule *Rule) iter.Seq2[string, []int] {
	return func(yield func(string, []int) bool) {
		switch {
		case rule.Teacher == Each:
			for _, teacher := range d.teachers {
				if !yield(teacher.Name, teacher.Courses) {
					return
				}
			}
		case rule.Curriculum == Each:
			for _, curriculum := range d.problem.Curricula {
				if !yield(curriculum.Name, curriculum.Courses) {
					return
				}
			}
		case rule.Teacher != "":
			yield(rule.Teacher, d.byTeacher[rule.Teacher])
		case rule.Curriculum != "":
			yield(rule.Curriculum, d.byCurriculum[rule.Curriculum])
		default:
			yield("", rule.listedCourses())
		}
	}
}
