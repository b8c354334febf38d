// Package instance compiles a problem and a formulation into the form that solvers work on: open
// periods as bit masks, conflicts as cliques, equal curricula merged, rules sorted by their shape,
// and costs as functions.
//
// An instance is immutable once built and may be shared between goroutines.
package instance

import (
	"errors"
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/terms"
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

	Days, Slots, Periods int // Slots is the number of periods in a day
	MinLoad, MaxLoad     int
	Courses              []Course
	Rooms                []Room
	// Curricula carry costs. Their conflicts are also among the cliques.
	Curricula []Curriculum
	// Cliques are all conflicts: sorted sets of two or more courses that never share a period.
	Cliques [][]int
	// Subjects hold the rules on starts, weeks, routes and pairs. Closures are the weighted rules on a room's periods.
	Subjects []Subject
	Closures []*Rule
}

// Course is a course as solvers see it.
type Course struct {
	Origin int // index in Problem.Courses
	// Lectures counts the periods taught, which come in meetings of Length. A method that ignores the
	// length solves a relaxation.
	Lectures, Length int
	// MinDays may exceed the lectures or the days. It is zero in a piece that borrows the course.
	MinDays        int
	Students       int // zero if it needs no room, or is borrowed
	Double, NoRoom bool
	// Open holds, for each day, the slots in which the course may be taught, and Starts those in
	// which a meeting may start.
	Open, Starts []uint64
	// Curricula and Cliques list those that hold the course.
	Curricula, Cliques []int

	unsuitable, forbidden terms.Set
	places                []sharedPlaces
}

// Meetings returns how many times a week the course meets.
func (c *Course) Meetings() int { return c.Lectures / c.Length }

// Span returns the slots of a meeting that starts in a slot.
func (c *Course) Span(slot int) uint64 { return (1<<c.Length - 1) << slot }

// Room is a room as solvers see it.
type Room struct {
	Capacity int
	Building int       // numbered from zero
	Closed   terms.Set // periods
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
	in := compile(p, f, func(rule timetable.Rule) (int, bool) { return rule.Weight, true })
	in.narrow()
	return in
}

// Unfolded compiles a problem so that each hard rule can be told from the others: it stands as a rule
// of weight one, the weighted rules are left out, and nothing is inferred. It serves to explain.
func Unfolded(p *timetable.Problem, f timetable.Formulation) *Instance {
	return compile(p, f, func(rule timetable.Rule) (int, bool) { return 1, rule.Weight == 0 })
}

func compile(p *timetable.Problem, f timetable.Formulation, weigh func(timetable.Rule) (int, bool)) *Instance {
	in := &Instance{
		Problem: p, Weights: weightsOf(f),
		Days: p.Days, Slots: p.PeriodsPerDay, Periods: p.Periods(),
		MinLoad: p.MinDailyLectures, MaxLoad: p.MaxDailyLectures,
		Courses: make([]Course, len(p.Courses)), Rooms: compileRooms(p), Curricula: mergeCurricula(p),
	}
	for c := range p.Courses {
		in.Courses[c] = in.compileCourse(c, f)
	}
	for _, curriculum := range in.Curricula {
		in.addClique(curriculum.Courses)
	}
	for _, teacher := range p.Teachers() {
		in.addClique(teacher.Courses)
	}
	in.compileRules(weigh)
	in.chargeRules()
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

func (in *Instance) compileCourse(c int, f timetable.Formulation) Course {
	source := &in.Problem.Courses[c]
	course := Course{
		Origin: c, Lectures: source.Lectures, Length: max(source.Length, 1), MinDays: source.MinWorkingDays, NoRoom: source.NoRoom,
		Double: source.DoubleLectures && source.Length < 2, // a long lecture's periods pair each other
		Open:   slices.Repeat([]uint64{^uint64(0) >> (64 - in.Slots)}, in.Days),
	}
	for _, period := range source.Unavailable {
		course.Open[period/in.Slots] &^= 1 << (period % in.Slots)
	}
	if course.NoRoom {
		return course
	}
	if course.Students = source.Students; f.HardSuitability() {
		course.forbidden = terms.SetOf(source.UnsuitableRooms)
	} else if in.Weights.Suitability > 0 {
		course.unsuitable = terms.SetOf(source.UnsuitableRooms)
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

// addClique keeps some courses apart, if two or more of them have lectures.
func (in *Instance) addClique(courses []int) {
	idle := func(c int) bool { return in.Courses[c].Lectures == 0 }
	if !slices.IsSorted(courses) || slices.ContainsFunc(courses, idle) {
		courses = slices.DeleteFunc(slices.Sorted(slices.Values(courses)), idle)
	}
	if len(courses) > 1 {
		in.Cliques = append(in.Cliques, courses)
	}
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

// CourseName returns the name that a course has in the problem.
func (in *Instance) CourseName(c int) string { return in.Problem.Courses[in.Courses[c].Origin].Name }

// IsOpen reports whether a course may be taught in a period.
func (in *Instance) IsOpen(c, period int) bool {
	return in.Courses[c].Open[period/in.Slots]>>(period%in.Slots)&1 != 0
}

// CanStart reports whether a course may start a meeting in a period.
func (in *Instance) CanStart(c, period int) bool {
	return in.Courses[c].Starts[period/in.Slots]>>(period%in.Slots)&1 != 0
}

// HasLongLectures reports whether any course meets for more than a period at a time.
func (in *Instance) HasLongLectures() bool {
	return slices.ContainsFunc(in.Courses, func(course Course) bool { return course.Length > 1 })
}

// ForbidsRooms reports whether any course that needs a room may not use them all.
func (in *Instance) ForbidsRooms() bool {
	return slices.ContainsFunc(in.Courses, func(course Course) bool { return !course.NoRoom && course.forbidden != nil })
}

// ClosesRooms reports whether any room is closed in some period.
func (in *Instance) ClosesRooms() bool {
	return slices.ContainsFunc(in.Rooms, func(room Room) bool { return room.Closed != nil })
}

// OpenRooms returns how many rooms are open in a period.
func (in *Instance) OpenRooms(period int) (open int) {
	for _, room := range in.Rooms {
		if !room.Closed.Has(period) {
			open++
		}
	}
	return open
}

// AnyRule reports whether any rule of a subject that the instance heeds passes a test.
func (in *Instance) AnyRule(passes func(*Rule) bool) bool {
	return slices.ContainsFunc(in.Subjects, func(subject Subject) bool {
		return slices.ContainsFunc(subject.Rules, func(rule *Rule) bool { return in.Heeds(rule) && passes(rule) })
	})
}

// Plain reports whether lecture counts, open periods and cliques are all that periods must obey.
func (in *Instance) Plain() bool { return !in.HasLongLectures() && !in.AnyRule((*Rule).Hard) }

// Beyond names the hard constraints that keep an instance from being plain.
func (in *Instance) Beyond() (names []string) {
	if in.HasLongLectures() {
		names = append(names, "the length of lectures")
	}
	for _, term := range AllTerms()[terms.Standard:] {
		if in.AnyRule(func(rule *Rule) bool { return rule.Hard() && rule.Term == term }) {
			names = append(names, "hard "+term.String()+" rules")
		}
	}
	return names
}

// Lectures returns the number of periods taught in the week.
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
