package cores

// The model of the time part.
//
// A variable says that a course is taught in one of its open periods. Conflicting courses exclude
// each other in pairs, and totalizers fix each course's number of lectures. Every penalty is a
// true literal in some tally. There are no rooms, so every timetable gives a model, and one whose
// tallies cost no more than its time terms do.

import (
	"context"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/timetable"
)

// model is an instance in clauses.
type model struct {
	*sat.Solver
	in      *instance.Instance
	taught  [][]sat.Lit   // by course and period
	daily   [][]sat.Unary // by course and day: the number of lectures
	placed  [][][]sat.Lit // by course, period and room, once rooms are encoded
	tallies []*tally
}

// shortCalls turns CaDiCaL's simplification off. A search for cores makes thousands of short calls whose
// assumptions and new clauses keep undoing it.
var shortCalls = map[string]int{"elim": 0, "probe": 0, "subsume": 0, "vivify": 0}

// encodePeriods adds the hard constraints on periods and the tallies of the time terms.
func (m *model) encodePeriods(ctx context.Context) error {
	m.taught = make([][]sat.Lit, len(m.in.Courses))
	for c := range m.in.Courses {
		m.encodeCourse(c)
	}
	for c, neighbours := range m.in.Neighbours() {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		for _, other := range neighbours {
			for period := 0; other < c && period < m.in.Periods; period++ {
				m.Add(-m.taught[c][period], -m.taught[other][period])
			}
		}
	}
	for q := 0; m.in.Weights.ChargesDays() && q < len(m.in.Curricula); q++ {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		m.encodeCurriculum(q)
	}
	return nil
}

// days cuts a week of literals into days.
func (m *model) days(week []sat.Lit) [][]sat.Lit {
	return slices.Collect(slices.Chunk(week, m.in.Slots))
}

// at returns a slot's literal, which is false outside the day.
func at(day []sat.Lit, slot int) sat.Lit {
	if slot < 0 || slot >= len(day) {
		return sat.False
	}
	return day[slot]
}

// encodeCourse counts a course's lectures as its working days plus its lectures beyond the first
// of a day, so that asking for more days at once forbids doubling up.
func (m *model) encodeCourse(c int) {
	course := &m.in.Courses[c]
	m.taught[c] = slices.Repeat([]sat.Lit{sat.False}, m.in.Periods)
	for period := range m.in.Periods {
		if course.Lectures > 0 && m.in.IsOpen(c, period) {
			m.taught[c][period] = m.NewLit()
		}
	}
	limit := course.Lectures + 1
	var daily, further []sat.Unary
	var working []sat.Lit
	for _, day := range m.days(m.taught[c]) {
		count := m.Count(day, limit)
		daily, working = append(daily, count), append(working, count.AtLeast(1))
		if len(count) > 1 {
			further = append(further, count[1:])
		}
	}
	m.daily = append(m.daily, daily)
	workingDays := m.Count(working, limit)
	extra := m.Sum(further, course.Lectures)
	for k := 0; k <= limit; k++ { // k working days or more, exactly if there are under limit-k extra
		m.Add(-workingDays.AtLeast(k), -extra.AtLeast(limit-k))
		m.Add(workingDays.AtLeast(k), extra.AtLeast(limit-k))
	}
	m.tallyWorkingDays(c, workingDays)
	if m.chargesDouble(c) {
		m.tallyUnpaired(c)
	}
}

func (m *model) tallyWorkingDays(c int, workingDays sat.Unary) {
	course := &m.in.Courses[c]
	possible := min(course.MinDays, course.Lectures, len(workingDays))
	var short sat.Unary
	for days := possible; days > 1; days-- {
		short = append(short, -workingDays.AtLeast(days))
	}
	m.addTally(&tally{charge: m.course(c, timetable.MinWorkingDays), weight: m.in.Weights.MinDays, sorted: short})
	m.addConstant(m.course(c, timetable.MinWorkingDays), m.in.Weights.MinDays*(course.MinDays-possible))
}

// tallyUnpaired charges the lectures that have company on their day but none next to them.
func (m *model) tallyUnpaired(c int) {
	var unpaired []sat.Lit
	for d, day := range m.days(m.taught[c]) {
		for slot, taught := range day {
			unpaired = append(unpaired, m.And(taught, m.daily[c][d].AtLeast(2), -at(day, slot-1), -at(day, slot+1)))
		}
	}
	m.addCount(m.course(c, timetable.DoubleLectures), m.in.Weights.Double, unpaired)
}

// periods reads the lectures of the last model, without rooms.
func (m *model) periods() timetable.Timetable {
	t, values := timetable.Timetable{}, m.Model()
	for c, week := range m.taught {
		for period, taught := range week {
			if values.Holds(taught) {
				t = append(t, timetable.Lecture{Course: m.in.Courses[c].Origin, Period: period})
			}
		}
	}
	return t
}
