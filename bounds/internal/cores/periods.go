package cores

// The model of the time part.
//
// A variable says that a meeting starts in one of its course's open periods. Conflicting courses exclude
// each other in pairs, and totalizers fix each course's number of meetings. Every penalty is a
// true literal in some tally. There are no rooms, so every timetable gives a model, and one whose
// tallies cost no more than its time terms do.

import (
	"context"

	"github.com/pincer-timetabling/pincer/bounds/internal/clauses"
	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/timetable"
)

// model is an instance in clauses.
type model struct {
	*clauses.Week
	daily   [][]sat.Unary // by course and day: the number of meetings
	tallies []*tally
	crowds  instance.Crowds
	// rationed leaves the hard rules that keep lectures to [model.ration].
	rationed bool
}

// shortCalls turns CaDiCaL's simplification off. A search for cores makes thousands of short calls whose
// assumptions and new clauses keep undoing it.
var shortCalls = map[string]int{"elim": 0, "probe": 0, "subsume": 0, "vivify": 0}

// encodePeriods adds the hard constraints on periods and the tallies of the time terms.
func (m *model) encodePeriods(ctx context.Context) error {
	for c := range m.In.Courses {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		m.encodeCourse(c)
	}
	for c, neighbours := range m.In.Neighbours() {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		for _, other := range neighbours {
			for period := 0; other < c && period < m.In.Periods; period++ {
				m.Add(-m.Taught[c][period], -m.Taught[other][period])
			}
		}
	}
	for q := 0; m.In.Weights.ChargesDays() && q < len(m.In.Curricula); q++ {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		m.encodeCurriculum(q)
	}
	return m.encodeTimeRules(ctx)
}

// at returns a slot's literal, which is false outside the day.
func at(day []sat.Lit, slot int) sat.Lit {
	if slot < 0 || slot >= len(day) {
		return sat.False
	}
	return day[slot]
}

// encodeCourse counts a course's meetings as its working days plus its meetings beyond the first
// of a day, so that asking for more days at once forbids doubling up.
func (m *model) encodeCourse(c int) {
	course := &m.In.Courses[c]
	m.AddCourse(m.In.CanStart)
	limit := course.Meetings() + 1
	var daily, further []sat.Unary
	var working []sat.Lit
	for _, day := range m.Days(m.Starts[c]) {
		count := m.Count(day, limit)
		daily, working = append(daily, count), append(working, count.AtLeast(1))
		if len(count) > 1 {
			further = append(further, count[1:])
		}
	}
	m.daily = append(m.daily, daily)
	workingDays := m.Count(working, limit)
	extra := m.Sum(further, course.Meetings())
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
	course := &m.In.Courses[c]
	if course.MinDays == 0 { // as in a piece that borrows the course, whose outline must not name another's tally
		return
	}
	possible := min(course.MinDays, course.Meetings(), len(workingDays))
	var short sat.Unary
	for days := possible; days > 1; days-- {
		short = append(short, -workingDays.AtLeast(days))
	}
	whose := m.course(c, timetable.MinWorkingDays)
	whose.certain = course.MinDays - possible
	m.addTally(&tally{charge: whose, weight: m.In.Weights.MinDays, sorted: short})
	m.addConstant(whose, m.In.Weights.MinDays*whose.certain)
}

// tallyUnpaired charges the lectures that have company on their day but none next to them.
func (m *model) tallyUnpaired(c int) {
	var unpaired []sat.Lit
	for d, day := range m.Days(m.Taught[c]) {
		for slot, taught := range day {
			unpaired = append(unpaired, m.And(taught, m.daily[c][d].AtLeast(2), -at(day, slot-1), -at(day, slot+1)))
		}
	}
	m.addCount(m.course(c, timetable.DoubleLectures), m.In.Weights.Double, unpaired)
}
