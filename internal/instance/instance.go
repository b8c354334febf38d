// Package instance compiles a problem and a formulation into the form that solvers work on: open
// periods as bit masks, conflicts as cliques, equal curricula merged, and costs as functions.
//
// An instance is immutable once built and may be shared between goroutines.
package instance

import (
	"errors"
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/timetable"
)

// ErrTooLarge is wrapped by every error that refuses to build a model of an instance.
var ErrTooLarge = errors.New("too large")

// Instance is a problem, or a relaxation of one, with the weights that it is charged under.
type Instance struct {
	// Problem is the original. Use it for names, through the Origin fields, and for rooms, which
	// keep their indices.
	Problem *timetable.Problem
	Weights Weights
	// HardSuitability forbids unsuitable rooms.
	HardSuitability bool

	Days, Slots, Periods int // Slots is the number of periods in a day
	MinLoad, MaxLoad     int
	Courses              []Course
	Rooms                []Room
	// Curricula carry costs. Their conflicts are also among the cliques.
	Curricula []Curriculum
	// Cliques are all conflicts: sorted sets of two or more courses that never share a period.
	Cliques [][]int
}

// Course is a course as solvers see it.
type Course struct {
	Origin   int // index in Problem.Courses
	Lectures int
	// MinDays may exceed the lectures or the days. It is zero in a part that borrows the course.
	MinDays  int
	Students int
	Double   bool
	// Open holds, for each day, the slots in which the course may be taught.
	Open []uint64
	// Curricula and Cliques list those that hold the course.
	Curricula, Cliques []int

	unsuitable []uint64 // a bit for each room, or nil
}

// Room is a room as solvers see it.
type Room struct {
	Capacity int
	Building int // numbered from zero
}

// Curriculum stands for all of the problem's curricula that have the same courses.
type Curriculum struct {
	Origins []int // indices in Problem.Curricula
	Courses []int // sorted, not empty
}

// Copies returns how many times the curriculum's penalties count.
func (q *Curriculum) Copies() int { return len(q.Origins) }

// New compiles a valid problem. Courses keep their indices.
func New(p *timetable.Problem, f timetable.Formulation) *Instance {
	in := &Instance{
		Problem: p, Weights: weightsOf(f), HardSuitability: f.HardSuitability(),
		Days: p.Days, Slots: p.PeriodsPerDay, Periods: p.Periods(),
		MinLoad: p.MinDailyLectures, MaxLoad: p.MaxDailyLectures,
		Courses: make([]Course, len(p.Courses)), Rooms: compileRooms(p),
	}
	for c := range p.Courses {
		in.Courses[c] = in.compileCourse(c)
	}
	in.Curricula = mergeCurricula(p)
	in.Cliques = conflictCliques(p, in.Curricula)
	in.index()
	return in
}

func compileRooms(p *timetable.Problem) []Room {
	rooms := make([]Room, len(p.Rooms))
	buildings := map[string]int{}
	for r, room := range p.Rooms {
		if _, known := buildings[room.Building]; !known {
			buildings[room.Building] = len(buildings)
		}
		rooms[r] = Room{Capacity: room.Capacity, Building: buildings[room.Building]}
	}
	return rooms
}

func (in *Instance) compileCourse(c int) Course {
	source := &in.Problem.Courses[c]
	course := Course{
		Origin: c, Lectures: source.Lectures, MinDays: source.MinWorkingDays, Students: source.Students,
		Double: source.DoubleLectures, Open: slices.Repeat([]uint64{^uint64(0) >> (64 - in.Slots)}, in.Days),
	}
	for _, period := range source.Unavailable {
		course.Open[period/in.Slots] &^= 1 << (period % in.Slots)
	}
	if len(source.UnsuitableRooms) > 0 && (in.HardSuitability || in.Weights.Suitability > 0) {
		course.unsuitable = make([]uint64, (len(in.Rooms)+63)/64)
		for _, r := range source.UnsuitableRooms {
			course.unsuitable[r/64] |= 1 << (r % 64)
		}
	}
	return course
}

// mergeCurricula drops courses without lectures from the curricula and merges equal ones.
func mergeCurricula(p *timetable.Problem) []Curriculum {
	var merged []Curriculum
	byCourses := map[string]int{}
	for q, curriculum := range p.Curricula {
		courses := slices.DeleteFunc(slices.Clone(curriculum.Courses), func(c int) bool { return p.Courses[c].Lectures == 0 })
		if len(courses) == 0 {
			continue
		}
		slices.Sort(courses)
		key := fmt.Sprint(courses)
		if _, known := byCourses[key]; !known {
			byCourses[key] = len(merged)
			merged = append(merged, Curriculum{Courses: courses})
		}
		same := &merged[byCourses[key]]
		same.Origins = append(same.Origins, q)
	}
	return merged
}

func conflictCliques(p *timetable.Problem, curricula []Curriculum) [][]int {
	var cliques [][]int
	for _, curriculum := range curricula {
		cliques = append(cliques, curriculum.Courses)
	}
	byTeacher := map[string]int{}
	for c, course := range p.Courses {
		if course.Lectures == 0 {
			continue
		}
		if _, known := byTeacher[course.Teacher]; !known {
			byTeacher[course.Teacher] = len(cliques)
			cliques = append(cliques, nil)
		}
		k := byTeacher[course.Teacher]
		cliques[k] = append(cliques[k], c)
	}
	return slices.DeleteFunc(cliques, func(clique []int) bool { return len(clique) < 2 })
}

// index fills in each course's lists of curricula and cliques.
func (in *Instance) index() {
	for c := range in.Courses {
		in.Courses[c].Curricula, in.Courses[c].Cliques = nil, nil
	}
	for q, curriculum := range in.Curricula {
		for _, c := range curriculum.Courses {
			in.Courses[c].Curricula = append(in.Courses[c].Curricula, q)
		}
	}
	for k, clique := range in.Cliques {
		for _, c := range clique {
			in.Courses[c].Cliques = append(in.Courses[c].Cliques, k)
		}
	}
}

// IsOpen reports whether a course may be taught in a period.
func (in *Instance) IsOpen(c, period int) bool {
	return in.Courses[c].Open[period/in.Slots]>>(period%in.Slots)&1 != 0
}

// Lectures returns the number of lectures in the week.
func (in *Instance) Lectures() int {
	lectures := 0
	for c := range in.Courses {
		lectures += in.Courses[c].Lectures
	}
	return lectures
}

// Neighbours returns, for each course, the other courses that it conflicts with, sorted.
func (in *Instance) Neighbours() [][]int {
	neighbours := make([][]int, len(in.Courses))
	seenBy := make([]int, len(in.Courses)) // 1 + the last course that met this one
	for c := range in.Courses {
		seenBy[c] = c + 1
		for _, k := range in.Courses[c].Cliques {
			for _, other := range in.Cliques[k] {
				if seenBy[other] != c+1 {
					seenBy[other] = c + 1
					neighbours[c] = append(neighbours[c], other)
				}
			}
		}
		slices.Sort(neighbours[c])
	}
	return neighbours
}
