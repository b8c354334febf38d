// Package definition states a problem as the pseudo-Boolean model that a certificate is about.
//
// It is all that a sceptic must read, with package pb, and shares no code with the solvers. The claim
// is that every feasible timetable is a solution whose objective is its cost, and the reverse.
//
// A variable s<c>_<p> says that a meeting of course c starts in period p, and r<c>_<p>_<r> that the
// course is in room r in period p. All others are gates. Nothing here is meant to help a solver.
//
// Stored certificates are compared with this model byte for byte. So what it writes for a problem
// may change only with a new version of the certificate, and the old one must then still be written.
package definition

import (
	"errors"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/pb"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// mostLiterals keeps a model under about a gigabyte, in memory and as a file.
const mostLiterals = 30_000_000

// ErrTooLarge refuses a problem whose model would have more.
var ErrTooLarge = errors.New("the instance is too large for a certificate")

// Model is a problem in literals. What may not happen, as in a closed period, is [pb.False].
type Model struct {
	*pb.Circuit
	Problem        *timetable.Problem
	Starts, Taught [][]pb.Lit   // by course and period
	Placed         [][][]pb.Lit // by course, period and room
	// Costs are the objective, by who pays.
	Costs []Cost

	formulation timetable.Formulation
	subjects    []subject
}

// Cost is a weight for each true unit.
type Cost struct {
	Payer
	Weight int
	Units  [][]pb.Lit // by day, where that is how they arise
	// Fixed counts the further units that every timetable has.
	Fixed int
}

// Payer tells costs apart. It has no bearing on the model.
type Payer struct {
	Term timetable.Term
	// Of is the course or curriculum that bears a standard term. Rule and Bearer are as in a penalty.
	Of, Rule int
	Bearer   string
	// Piece numbers the costs that make up one term.
	Piece int
}

// New returns the model of a valid problem.
func New(p *timetable.Problem, f timetable.Formulation) (m *Model, err error) {
	if len(p.Courses)*p.Periods()*max(len(p.Rooms), 1) > mostLiterals/4 {
		return nil, ErrTooLarge
	}
	defer func() {
		if cause := recover(); cause == any(ErrTooLarge) {
			m, err = nil, ErrTooLarge
		} else if cause != nil {
			panic(cause)
		}
	}()
	m = &Model{Circuit: pb.New(), Problem: p, formulation: f, subjects: subjectsOf(p)}
	m.addVariables()
	m.addHardConstraints()
	for c := range p.Courses {
		m.chargeCourse(c)
	}
	for q := range p.Curricula {
		m.chargeCurriculum(q)
	}
	for _, s := range m.subjects {
		m.addRule(s)
	}
	return m, nil
}

func (m *Model) addVariables() {
	p := m.Problem
	m.Comment("Formulation %s. Period p is slot p mod %d of day p div %[2]d.", m.formulation.Name(), p.PeriodsPerDay)
	for r, room := range p.Rooms {
		m.Comment("Room %d is %+q, with %d seats.", r, room.Name, room.Capacity)
	}
	for c, course := range p.Courses {
		m.Comment("Course %d is %+q, with %d students.", c, course.Name, course.Students)
		allowed, length := m.allowed(c), max(course.Length, 1)
		starts, taught, placed := m.never(), m.never(), make([][]pb.Lit, p.Periods())
		for period := range starts {
			fits := course.Lectures > 0 && period%p.PeriodsPerDay+length <= p.PeriodsPerDay
			for k := 0; fits && k < length; k++ {
				fits = allowed(period+k, timetable.None)
			}
			if fits {
				starts[period] = m.Variable("s%d_%d", c, period)
			}
			taught[period] = m.Or(covering(starts, period, length)...)
			placed[period] = slices.Repeat([]pb.Lit{pb.False}, len(p.Rooms))
			for r := range p.Rooms {
				if taught[period] != pb.False && !course.NoRoom && allowed(period, r) {
					placed[period][r] = m.Variable("r%d_%d_%d", c, period, r)
				}
			}
		}
		m.Starts, m.Taught, m.Placed = append(m.Starts, starts), append(m.Taught, taught), append(m.Placed, placed)
	}
}

// allowed returns the test for where a course may be taught. Without a room, it tests the period alone.
func (m *Model) allowed(c int) func(period, room int) bool {
	course := &m.Problem.Courses[c]
	var bans []subject
	for _, s := range m.subjects {
		if s.kind.Shape == terms.Place && s.hard() && slices.Contains(s.courses, c) {
			bans = append(bans, s)
		}
	}
	return func(period, room int) bool {
		return !slices.Contains(course.Unavailable, period) &&
			(!m.formulation.HardSuitability() || !slices.Contains(course.UnsuitableRooms, room)) &&
			!slices.ContainsFunc(bans, func(s subject) bool { return s.kind.Misplaced(&s.setting, period, room) })
	}
}

func (m *Model) addHardConstraints() {
	p := m.Problem
	for c, course := range p.Courses {
		m.Comment("Course %d has all of its lectures, each in one room if it needs any.", c)
		m.Exactly(course.Meetings(), m.Starts[c]...)
		m.Exactly(course.Lectures, m.Taught[c]...)
		for period, rooms := range m.Placed[c] {
			m.AtMost(1, covering(m.Starts[c], period, max(course.Length, 1))...)
			if !course.NoRoom {
				m.Exactly(1, append(slices.Clip(rooms), -m.Taught[c][period])...)
			}
			for k := 1; k < course.Length && m.Starts[c][period] != pb.False; k++ {
				for r, placed := range rooms { // a meeting keeps its room
					m.Require(1, -m.Starts[c][period], -placed, m.Placed[c][period+k][r])
				}
			}
		}
		m.checkSize()
	}
	for _, curriculum := range p.Curricula {
		m.Comment("Curriculum %+q has one lecture at a time.", curriculum.Name)
		m.keepApart(curriculum.Courses)
	}
	for _, teacher := range p.Teachers() {
		m.Comment("Teacher %+q gives one lecture at a time.", teacher.Name)
		m.keepApart(teacher.Courses)
	}
	m.Comment("A room holds one lecture at a time.")
	for period := range p.Periods() {
		for r := range p.Rooms {
			m.AtMost(1, m.Occupants(period, r)...)
		}
	}
}

func (m *Model) keepApart(courses []int) {
	for period := range m.Problem.Periods() {
		m.AtMost(1, m.TaughtIn(period, courses)...)
	}
	m.checkSize()
}

// charge adds a weight to the objective for each true unit.
func (m *Model) charge(payer Payer, weight int, units ...[]pb.Lit) {
	cost, before := Cost{Payer: payer, Weight: weight}, len(m.Objective)
	for _, group := range units {
		var open []pb.Lit
		for _, unit := range group {
			if unit == pb.True {
				cost.Fixed++
			} else if unit != pb.False {
				open = append(open, unit)
			}
			if unit != pb.False && weight > 0 {
				m.Objective = append(m.Objective, pb.Term{Weight: weight, Lit: unit})
				m.Size++
			}
		}
		cost.Units = append(cost.Units, open)
	}
	if len(m.Objective) > before {
		m.Costs = append(m.Costs, cost)
	}
	m.checkSize()
}

func (m *Model) checkSize() {
	if m.Size > mostLiterals {
		panic(ErrTooLarge)
	}
}
