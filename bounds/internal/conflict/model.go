package conflict

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// mostNamed is how many rooms a requirement names before it counts the rest.
const mostNamed = 8

type model struct {
	*sat.Solver
	in           *instance.Instance
	taught       [][]sat.Lit   // by course and period
	placed       [][][]sat.Lit // by course, period and room, only where suitability is hard
	requirements []sat.Lit
	wording      map[sat.Lit]string
}

// clauses estimates the size of the model without building it.
func clauses(in *instance.Instance) int {
	perPeriod := 0
	for _, course := range in.Courses {
		perPeriod += 2*min(course.Lectures+1, in.Periods) + 4*len(course.Cliques) + 2*len(in.Rooms)
	}
	return perPeriod * in.Periods
}

func (m *model) require(format string, args ...any) sat.Lit {
	lit := m.NewLit()
	m.requirements = append(m.requirements, lit)
	m.wording[lit] = fmt.Sprintf(format, args...)
	return lit
}

func (m *model) encode(ctx context.Context) error {
	p := m.in.Problem
	var teachers []string
	taughtBy := map[string][]int{}
	for c, course := range p.Courses {
		m.encodeCourse(c)
		if taughtBy[course.Teacher] == nil {
			teachers = append(teachers, course.Teacher)
		}
		taughtBy[course.Teacher] = append(taughtBy[course.Teacher], c)
	}
	for _, teacher := range teachers {
		if courses := taughtBy[teacher]; len(courses) > 1 {
			m.limit(courses, 1, m.require("Teacher %s gives one lecture at a time.", teacher))
		}
	}
	for _, curriculum := range m.in.Curricula {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		name := p.Curricula[curriculum.Origins[0]].Name
		m.limit(curriculum.Courses, 1, m.require("Curriculum %s has one lecture at a time.", name))
	}
	m.encodeRooms()
	return pace.Yield(ctx)
}

func (m *model) encodeCourse(c int) {
	course := &m.in.Problem.Courses[c]
	week := make([]sat.Lit, m.in.Periods)
	for period := range week {
		week[period] = m.NewLit()
	}
	m.taught = append(m.taught, week)
	count := m.Count(week, course.Lectures+1)
	m.Add(-count.AtLeast(course.Lectures + 1))
	m.Add(-m.require("Course %s has %s a week.", course.Name, phrase.Count(course.Lectures, "lecture")), count.AtLeast(course.Lectures))
	if len(course.Unavailable) == 0 {
		return
	}
	open := phrase.Periods(m.in.Problem, func(period int) bool { return m.in.IsOpen(c, period) })
	available := m.require("Course %s is available only on %s.", course.Name, cmp.Or(open, "no day"))
	for period, taught := range week {
		if !m.in.IsOpen(c, period) {
			m.Add(-available, -taught)
		}
	}
}

// limit lets at most so many of the courses share a period, under a requirement.
func (m *model) limit(courses []int, most int, requirement sat.Lit) {
	taught := make([]sat.Lit, len(courses))
	for period := range m.in.Periods {
		for i, c := range courses {
			taught[i] = m.taught[c][period]
		}
		m.Add(-requirement, -sat.NewCounter(taught).AtLeast(m.Solver, most+1))
	}
}

func (m *model) encodeRooms() {
	courses := make([]int, len(m.in.Courses))
	for c := range courses {
		courses[c] = c
	}
	housed := m.require("Each lecture needs a room to itself, and the faculty has %s.", phrase.Count(len(m.in.Rooms), "room"))
	m.limit(courses, len(m.in.Rooms), housed)
	if !m.in.HardSuitability {
		return
	}
	for c := range courses {
		m.place(c, housed)
	}
	occupants := make([]sat.Lit, len(courses))
	for period := range m.in.Periods {
		for room := range m.in.Rooms {
			for c := range courses {
				occupants[c] = m.placed[c][period][room]
			}
			m.AtMostOne(occupants)
		}
	}
}

// place gives a course's lectures rooms, and suitable ones under a requirement of its own.
func (m *model) place(c int, housed sat.Lit) {
	var suitable []string
	for r, room := range m.in.Problem.Rooms {
		if m.in.Allowed(c, r) {
			suitable = append(suitable, room.Name)
		}
	}
	choosy := sat.False
	if len(suitable) < len(m.in.Rooms) {
		choosy = m.require("Course %s can use only %s.", m.in.Problem.Courses[c].Name, cmp.Or(phrase.List(suitable, mostNamed), "rooms that the faculty lacks"))
	}
	week := make([][]sat.Lit, m.in.Periods)
	for period := range week {
		for room := range m.in.Rooms {
			placed := m.NewLit()
			week[period] = append(week[period], placed)
			if !m.in.Allowed(c, room) {
				m.Add(-choosy, -placed)
			}
		}
		m.Add(slices.Concat(week[period], []sat.Lit{-housed, -m.taught[c][period]})...)
	}
	m.placed = append(m.placed, week)
}

// timetable reads the last model.
func (m *model) timetable() timetable.Timetable {
	t, values, bySize := timetable.Timetable{}, m.Model(), m.in.RoomsBySize()
	for period := range m.in.Periods {
		free := bySize
		for c := range m.taught {
			if !values.Holds(m.taught[c][period]) {
				continue
			}
			room := free[0]
			if free = free[1:]; m.placed != nil {
				room = slices.IndexFunc(m.placed[c][period], values.Holds)
			}
			t = append(t, timetable.Lecture{Course: c, Room: room, Period: period})
		}
	}
	return t
}
