package features

import (
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Relaxation is a standard problem whose bounds and reasons hold for a problem with features.
//
// Rules are dropped, but the periods that they close to a course become its unavailable ones. A long
// lecture becomes single periods. A course keeps its first teacher, or gets one of its own. One that
// needs no room gets a spare room of its own, and has no students to seat.
//
// It is a relaxation because [Relaxation.Project] makes every feasible timetable a feasible one of
// the standard problem, with the same penalties but for the omitted terms.
type Relaxation struct {
	Problem     *timetable.Problem
	Formulation timetable.Formulation
	// Omitted lists the weighted terms and kinds of rule that it leaves out.
	Omitted []timetable.Term

	original *timetable.Problem
	spare    map[int]int // by course: its spare room
}

// Relax returns the relaxation of a valid problem. Courses, rooms and curricula keep their indices.
func Relax(p *timetable.Problem, f timetable.Formulation) *Relaxation {
	standard := *p
	standard.Courses, standard.Rooms, standard.Rules = slices.Clone(p.Courses), slices.Clone(p.Rooms), nil
	r := &Relaxation{Problem: &standard, Formulation: f, original: p, spare: map[int]int{}}
	for _, rule := range p.Rules {
		if kind := timetable.Term(terms.Find(rule.Kind)); rule.Weight > 0 && !slices.Contains(r.Omitted, kind) {
			r.Omitted = append(r.Omitted, kind)
		}
	}
	r.closePeriods(instance.New(p, f))

	newTeacher := unusedNames("nobody", p.Teachers(), func(t timetable.Teacher) string { return t.Name })
	newRoom := unusedNames("no room", p.Rooms, func(room timetable.Room) string { return room.Name })
	for c := range standard.Courses {
		course := &standard.Courses[c]
		if course.Teacher == "" {
			course.Teacher = newTeacher()
		}
		if course.NoRoom {
			r.house(c, newRoom())
		}
		course.CoTeachers, course.Length, course.NoRoom = nil, 0, false
	}
	return r
}

// closePeriods lists no more periods than the rules themselves may, as one rule about each teacher
// can close most of a long week to every course.
func (r *Relaxation) closePeriods(in *instance.Instance) {
	for c, listed := 0, 0; c < len(in.Courses) && listed < timetable.MaxRuleEntries; c++ {
		var closed []int
		for period := range in.Periods {
			if !in.IsOpen(c, period) {
				closed = append(closed, period)
			}
		}
		r.Problem.Courses[c].Unavailable = closed
		listed += len(closed)
	}
}

// house gives a course a spare room, which is in some building and could so add travel. Past the
// limit on rooms the course loses its lectures instead, which could add to the terms on a curriculum's day.
func (r *Relaxation) house(c int, room string) {
	course := &r.Problem.Courses[c]
	course.Students, course.UnsuitableRooms = 0, nil
	if len(r.Problem.Rooms) < timetable.MaxRooms {
		r.spare[c] = len(r.Problem.Rooms)
		r.Problem.Rooms = append(r.Problem.Rooms, timetable.Room{Name: room})
		r.omit(timetable.Travel)
		return
	}
	course.Lectures, course.MinWorkingDays = 0, 0
	r.omit(timetable.IsolatedLectures, timetable.Windows, timetable.StudentLoad)
}

func (r *Relaxation) omit(omitted ...timetable.Term) {
	for _, term := range omitted {
		if r.Formulation.Weight(term) > 0 {
			r.Formulation, _ = r.Formulation.WithWeight(term, 0) // every standard term takes zero
			r.Omitted = append(r.Omitted, term)
		}
	}
}

// unusedNames returns a source of numbered names that none of some items has.
func unusedNames[T any](stem string, items []T, nameOf func(T) string) func() string {
	used, number := map[string]bool{}, 0
	for _, item := range items {
		used[nameOf(item)] = true
	}
	return func() string {
		for {
			number++
			if name := fmt.Sprintf("(%s %d)", stem, number); !used[name] {
				return name
			}
		}
	}
}

// Project turns a feasible timetable of the original problem into one of the relaxation.
func (r *Relaxation) Project(t timetable.Timetable) timetable.Timetable {
	projected := make(timetable.Timetable, 0, len(t))
	for _, lecture := range t {
		if room, spare := r.spare[lecture.Course]; spare {
			lecture.Room = room
		}
		if lecture.Room != timetable.None {
			projected = append(projected, lecture)
		}
	}
	return projected
}

// Lift takes a feasible timetable of the relaxation back to the original problem, which it may break.
func (r *Relaxation) Lift(t timetable.Timetable) timetable.Timetable {
	lifted := slices.Clone(t)
	for i, lecture := range lifted {
		if r.original.Courses[lecture.Course].NoRoom {
			lifted[i].Room = timetable.None
		}
	}
	return lifted
}
