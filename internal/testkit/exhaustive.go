package testkit

import (
	"math"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Optimum returns the least cost of a tiny problem, or false if it has no timetable. It relies on
// the reference scorer and on nothing that the solvers use.
func Optimum(p *timetable.Problem, f timetable.Formulation) (cost int, feasible bool) {
	return Least(p, f, func(timetable.Penalty) bool { return true })
}

// Least is like [Optimum] but counts only some of the penalties.
func Least(p *timetable.Problem, f timetable.Formulation, counts func(timetable.Penalty) bool) (cost int, feasible bool) {
	s := newSearch(p)
	s.formulation, s.counts = f, counts
	s.choosePeriods(0, func() bool {
		if floor, possible := s.judge(byPeriodsAlone); possible {
			s.chooseRooms(0, floor)
		}
		return true
	})
	return s.best, s.found
}

// byPeriodsAlone reports whether a term, a kind of rule or a constraint is one that no choice of
// rooms can change.
func byPeriodsAlone(name string) bool {
	i := terms.Find(name)
	return i >= 0 && terms.Table[i].Part == terms.Time && !slices.Contains([]string{"at", "keep", "double_lectures"}, name)
}

// countTimetables counts the choices of periods times the choices of rooms, stopping past a limit.
func countTimetables(p *timetable.Problem, limit int) int {
	s := newSearch(p)
	roomChoices := int(math.Pow(float64(len(p.Rooms)), float64(len(s.meetings))))
	count := 0
	s.choosePeriods(0, func() bool {
		count += roomChoices
		return count <= limit
	})
	return count
}

// search tries every choice of periods and, for each that could still win, every choice of rooms.
type search struct {
	problem     *timetable.Problem
	formulation timetable.Formulation
	counts      func(timetable.Penalty) bool
	placed      timetable.Timetable
	meetings    []timetable.Timetable // stretches of placed
	best        int
	found       bool
}

func newSearch(p *timetable.Problem) *search {
	s := &search{problem: p}
	for c, course := range p.Courses {
		for range course.Lectures {
			s.placed = append(s.placed, timetable.Lecture{Course: c})
		}
	}
	for rest := s.placed; len(rest) > 0; {
		course := &p.Courses[rest[0].Course]
		length := max(course.Length, 1)
		s.meetings, rest = append(s.meetings, rest[:length]), rest[length:]
		if course.NoRoom {
			setRoom(s.meetings[len(s.meetings)-1], timetable.None)
		}
	}
	return s
}

func setRoom(meeting timetable.Timetable, room int) {
	for k := range meeting {
		meeting[k].Room = room
	}
}

// meets reports whether the ith meeting shares a period with an earlier one that it is at odds with.
func (s *search) meets(i int, atOdds func(ours, theirs timetable.Lecture) bool) bool {
	ours := s.meetings[i]
	return slices.ContainsFunc(s.meetings[:i], func(theirs timetable.Timetable) bool {
		return ours[0].Period < theirs[0].Period+len(theirs) && theirs[0].Period < ours[0].Period+len(ours) && atOdds(ours[0], theirs[0])
	})
}

// choosePeriods visits every way to place the meetings from i on, until visit returns false.
func (s *search) choosePeriods(i int, visit func() bool) bool {
	if i == len(s.meetings) {
		return visit()
	}
	meeting, start := s.meetings[i], 0
	if i > 0 && s.meetings[i-1][0].Course == meeting[0].Course {
		start = s.meetings[i-1][0].Period + len(meeting)
	}
	for ; start < s.problem.Periods(); start++ {
		open := start%s.problem.PeriodsPerDay+len(meeting) <= s.problem.PeriodsPerDay
		for k := range meeting {
			meeting[k].Period = start + k
			open = open && !slices.Contains(s.problem.Courses[meeting[k].Course].Unavailable, start+k)
		}
		if open && !s.meets(i, s.conflict) && !s.choosePeriods(i+1, visit) {
			return false
		}
	}
	return true
}

// chooseRooms places the meetings from i on, given that the timetable will cost at least floor.
func (s *search) chooseRooms(i, floor int) {
	if s.found && floor >= s.best {
		return
	}
	if i == len(s.meetings) {
		if cost, feasible := s.judge(func(string) bool { return true }); feasible && (!s.found || cost < s.best) {
			s.best, s.found = cost, true
		}
		return
	}
	meeting := s.meetings[i]
	c := meeting[0].Course
	if s.problem.Courses[c].NoRoom {
		s.chooseRooms(i+1, floor)
		return
	}
	for r, room := range s.problem.Rooms {
		setRoom(meeting, r)
		if s.meets(i, func(ours, theirs timetable.Lecture) bool { return ours.Room == theirs.Room }) {
			continue
		}
		standing := 0
		if s.counts(timetable.Penalty{Term: timetable.RoomCapacity, Course: c, Curriculum: timetable.None, Rule: timetable.None}) {
			standing = len(meeting) * max(s.problem.Courses[c].Students-room.Capacity, 0)
		}
		s.chooseRooms(i+1, floor+standing*s.formulation.Weight(timetable.RoomCapacity))
	}
}

func (s *search) conflict(ours, theirs timetable.Lecture) bool {
	teachers := s.problem.Courses[theirs.Course].Teachers()
	return slices.ContainsFunc(s.problem.Courses[ours.Course].Teachers(), func(name string) bool { return slices.Contains(teachers, name) }) ||
		slices.ContainsFunc(s.problem.Curricula, func(curriculum timetable.Curriculum) bool {
			return slices.Contains(curriculum.Courses, ours.Course) && slices.Contains(curriculum.Courses, theirs.Course)
		})
}

// judge returns the cost of the timetable as it stands, and whether it is feasible, heeding only
// the terms, rules and constraints of some names.
func (s *search) judge(heeds func(name string) bool) (cost int, feasible bool) {
	score, err := timetable.Evaluate(s.problem, s.formulation, s.placed)
	if err != nil { // there is no room at all
		return 0, false
	}
	for _, penalty := range score.Penalties {
		if heeds(penalty.Term.String()) && s.counts(penalty) {
			cost += penalty.Cost
		}
	}
	return cost, !slices.ContainsFunc(score.Violations, func(v timetable.Violation) bool { return heeds(string(v.Constraint)) })
}
