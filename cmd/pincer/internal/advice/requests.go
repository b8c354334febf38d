package advice

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// kind is a kind of request. Of two that save as much, the earlier kind is advised.
type kind int

const (
	courseDay kind = iota
	teacherDay
	moreSeats
	fewerDays
	anyRoom
	relaxRule
	extraRoom
	fewerLectures // the last resort of a problem without a timetable, and no relaxation
)

const (
	// seatsShare lets a room gain one seat for so many that it has. More is another room.
	seatsShare = 4
	// ruleSteps is how far a rule's value may move. Beyond that the rule is as good as waived.
	ruleSteps = 3
	// waived is the amount of a request that does away with a rule.
	waived = -1
)

// request is one thing to ask for. Every timetable stays feasible under it and costs no more, whichever
// others are granted too. So a bound for some requests is a bound for any fewer.
type request struct {
	kind kind
	// courses are those that it is for, or none if it is about rooms.
	courses []int
	// name is that of the teacher or curriculum that it is for, if any.
	name            string
	day, room, rule int
	// amounts are the seats, values or lectures that could be asked for, from the mildest. The
	// search asks for the last, and in the end for no more than it takes.
	amounts []int
	// soft says that it changes costs alone, and lets in no further timetable.
	soft bool
}

func (r *request) amount() int { return r.amounts[len(r.amounts)-1] }

// faculty is the unchanged problem, indexed.
type faculty struct {
	*timetable.Problem
	formulation timetable.Formulation
	teachers    []timetable.Teacher
	// subjects has those of each rule, and closing the hard not_at rules on each course.
	subjects [][]subject
	closing  [][]int
	// sizes are the numbers of students that need seats, ascending. They are none if seats are free.
	sizes []int
	// models has the largest of each class of rooms that differ in nothing but their seats.
	models []int
}

// subject is some courses for which a rule holds, with the name of their teacher or curriculum.
type subject struct {
	name    string
	courses []int
}

func newFaculty(p *timetable.Problem, formulation timetable.Formulation) *faculty {
	f := &faculty{Problem: p, formulation: formulation, teachers: p.Teachers(), closing: make([][]int, len(p.Courses))}
	teachers, curricula := map[string][]subject{}, map[string][]subject{}
	enter := func(among map[string][]subject, who subject) {
		among[who.name], among[timetable.Each] = []subject{who}, append(among[timetable.Each], who)
	}
	for _, teacher := range f.teachers {
		enter(teachers, subject{teacher.Name, teacher.Courses})
	}
	for _, curriculum := range p.Curricula {
		enter(curricula, subject{curriculum.Name, curriculum.Courses})
	}
	for i, rule := range p.Rules {
		listed := slices.Clone(rule.Courses)
		for _, lecture := range rule.Lectures {
			listed = append(listed, lecture.Course)
		}
		subjects := []subject{{courses: sortedSet(listed)}}
		if rule.Teacher != "" {
			subjects = teachers[rule.Teacher]
		} else if rule.Curriculum != "" {
			subjects = curricula[rule.Curriculum]
		}
		f.subjects = append(f.subjects, subjects)
		for _, who := range subjects {
			for _, c := range who.courses {
				if closes(rule) && !slices.Contains(f.closing[c], i) {
					f.closing[c] = append(f.closing[c], i)
				}
			}
		}
	}
	for _, course := range p.Courses {
		if needsRoom(course) && f.counts(timetable.RoomCapacity) {
			f.sizes = append(f.sizes, course.Students)
		}
	}
	f.sizes, f.models = sortedSet(f.sizes), f.roomModels()
	return f
}

func closes(rule timetable.Rule) bool        { return rule.Kind == "not_at" && rule.Weight == 0 }
func needsRoom(course timetable.Course) bool { return course.Lectures > 0 && !course.NoRoom }

// admits reports whether a rule's rooms are those that it allows.
func admits(rule timetable.Rule) bool { return !terms.Kind(rule.Kind).Has(terms.NoSubject) }

func sortedSet(items []int) []int { return slices.Compact(slices.Sorted(slices.Values(items))) }

func (f *faculty) counts(term timetable.Term) bool {
	return f.formulation.Weight(term) > 0 || term == timetable.RoomSuitability && f.formulation.HardSuitability()
}

func (f *faculty) roomModels() (models []int) {
	traits := make([][]int, len(f.Rooms))
	for c, course := range f.Courses {
		for _, room := range sortedSet(course.UnsuitableRooms) {
			if f.counts(timetable.RoomSuitability) {
				traits[room] = append(traits[room], c)
			}
		}
	}
	for i, rule := range f.Rules {
		for _, room := range rule.Rooms {
			if admits(rule) {
				traits[room] = append(traits[room], len(f.Courses)+i)
			}
		}
	}
	classes := map[string]int{}
	for r, room := range f.Rooms {
		class := fmt.Sprint(traits[r])
		if f.counts(timetable.Travel) {
			class += room.Building
		}
		if i, known := classes[class]; !known {
			classes[class], models = len(models), append(models, r)
		} else if room.Capacity > f.Rooms[models[i]].Capacity {
			models[i] = r
		}
	}
	if models == nil {
		return []int{timetable.None}
	}
	return models
}

// requests lists all that is worth considering, but for the last resort.
func (f *faculty) requests() []request {
	all := slices.Concat(f.courseRequests(), f.teacherRequests(), f.roomRequests(), f.ruleRequests())
	slices.SortStableFunc(all, func(a, b request) int { return int(a.kind - b.kind) })
	return all
}

func (f *faculty) courseRequests() (requests []request) {
	for c, course := range f.Courses {
		for day := range f.Days {
			if r := (request{kind: courseDay, courses: []int{c}, day: day}); f.opens(&r, c) {
				requests = append(requests, r)
			}
		}
		if f.counts(timetable.MinWorkingDays) && course.MinWorkingDays > min(course.Lectures, 1) {
			requests = append(requests, request{kind: fewerDays, courses: []int{c}, soft: true})
		}
		if f.counts(timetable.RoomSuitability) && needsRoom(course) && len(course.UnsuitableRooms) > 0 {
			requests = append(requests, request{kind: anyRoom, courses: []int{c}, soft: !f.formulation.HardSuitability()})
		}
	}
	return requests
}

// teacherRequests has none for a day that is closed to one course alone, which has a request of its own.
func (f *faculty) teacherRequests() (requests []request) {
	for _, teacher := range f.teachers {
		for day := range f.Days {
			r := request{kind: teacherDay, name: teacher.Name, day: day}
			r.courses = slices.DeleteFunc(slices.Clone(teacher.Courses), func(c int) bool { return !f.opens(&r, c) })
			if len(r.courses) > 1 {
				requests = append(requests, r)
			}
		}
	}
	return requests
}

// opens reports whether a request for a day opens any period to a course.
func (f *faculty) opens(r *request, c int) bool {
	periods, _ := f.closed(r, c)
	return f.Courses[c].Lectures > 0 && len(periods) > 0
}

// closed returns the periods that a request for a day opens to a course, and the rules that it sets
// aside. A teacher can answer only for their own.
func (f *faculty) closed(r *request, c int) (periods, rules []int) {
	periods = f.on(r.day, f.Courses[c].Unavailable)
	for _, i := range f.closing[c] {
		rule := f.Rules[i]
		if closed := f.on(r.day, rule.Periods); len(closed) > 0 && (r.kind == courseDay || rule.For(r.name).Teacher == r.name) {
			periods, rules = append(periods, closed...), append(rules, i)
		}
	}
	return periods, rules
}

func (f *faculty) on(day int, periods []int) []int {
	return slices.DeleteFunc(slices.Clone(periods), func(period int) bool { return period/f.PeriodsPerDay != day })
}

func (f *faculty) roomRequests() (requests []request) {
	for r, room := range f.Rooms {
		next, _ := slices.BinarySearch(f.sizes, room.Capacity+1)
		end, _ := slices.BinarySearch(f.sizes, room.Capacity+room.Capacity/seatsShare+1)
		if next < len(f.sizes) {
			requests = append(requests, request{kind: moreSeats, room: r, amounts: f.sizes[next:max(end, next+1)], soft: true})
		}
	}
	lectures := 0
	for _, course := range f.Courses {
		if needsRoom(course) {
			lectures += course.Lectures
		}
	}
	lacking := (lectures+f.Periods()-1)/f.Periods() - len(f.Rooms)
	for _, model := range f.models {
		r := request{kind: extraRoom, room: model, amounts: f.sizes}
		if len(r.amounts) == 0 {
			r.amounts = []int{f.model(&r).Capacity}
		}
		requests = append(requests, slices.Repeat([]request{r}, max(lacking+1, 1))...)
	}
	return requests
}

// model returns the room that a new one is to be like.
func (f *faculty) model(r *request) timetable.Room {
	if r.room == timetable.None {
		return timetable.Room{}
	}
	return f.Rooms[r.room]
}

func (f *faculty) ruleRequests() (requests []request) {
	for i, rule := range f.Rules {
		kind, step := terms.Kind(rule.Kind), 1
		if strings.Contains(kind.Wording, "at least {value}") {
			step = -1
		}
		var values []int
		for value := rule.Value + step; kind.Has(terms.Value) && value >= kind.Least && value <= timetable.MaxPeriodsPerDay && len(values) < ruleSteps; value += step {
			values = append(values, value)
		}
		values = append(values, waived)
		for _, who := range f.subjects[i] {
			requests = append(requests, request{kind: relaxRule, rule: i, name: who.name, courses: who.courses, amounts: values, soft: rule.Weight > 0})
		}
	}
	return requests
}

// lastResorts are for a problem that has too much teaching for its week.
func (f *faculty) lastResorts() (requests []request) {
	for c, course := range f.Courses {
		r := request{kind: fewerLectures, courses: []int{c}}
		for fewer := range course.Meetings() {
			r.amounts = append(r.amounts, fewer+1)
		}
		if r.amounts != nil {
			requests = append(requests, r)
		}
	}
	return requests
}
