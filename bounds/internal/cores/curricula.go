package cores

// The tallies of a curriculum's days. Each counts day by day and then adds the days up, which gives
// clause learning the words for what holds on one day.

import (
	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/timetable"
)

func (m *model) encodeCurriculum(q int) {
	days := m.Days(m.Busy(m.In.Curricula[q].Courses))
	m.tallyDays(m.curriculum(q, timetable.IsolatedLectures), q, m.In.Weights.Isolated, func(d int) *sat.Counter {
		return m.isolated(q, d, days[d])
	})
	m.tallyDays(m.curriculum(q, timetable.Windows), q, m.In.Weights.Windows, func(d int) *sat.Counter {
		return sat.NewCounter(m.Gaps(days[d], func(int) bool { return true }))
	})
	if m.In.Weights.Load > 0 {
		m.tallyLoad(q, days)
	}
}

// tallyDays charges each copy of a curriculum a weight for what is counted on each of its days.
func (m *model) tallyDays(whose charge, q, weight int, count func(d int) *sat.Counter) {
	if weight == 0 {
		return
	}
	daily := make([]*sat.Counter, m.In.Days)
	for d := range daily {
		daily[d] = count(d)
	}
	m.addTally(&tally{charge: whose, weight: weight * m.In.Curricula[q].Copies(), counter: sat.Join(daily)})
}

func (m *model) isolated(q, d int, day []sat.Lit) *sat.Counter {
	var lectures []sat.Lit
	for slot, busy := range day {
		if busy != sat.False {
			isolated := m.NewLit()
			m.Add(-busy, at(day, slot-1), at(day, slot+1), isolated)
			lectures = append(lectures, isolated)
		}
	}
	isolated := sat.NewCounter(lectures)
	// It follows that a day's only lecture is isolated, in whichever slot it is.
	courses := m.In.Curricula[q].Courses
	for _, c := range courses {
		if m.In.Courses[c].Length > 1 {
			continue
		}
		clause := []sat.Lit{-m.daily[c][d].AtLeast(1), m.daily[c][d].AtLeast(2), isolated.AtLeast(m.Solver, 1)}
		for _, other := range courses {
			if other != c {
				clause = append(clause, m.daily[other][d].AtLeast(1))
			}
		}
		m.Add(clause...)
	}
	return isolated
}

func (m *model) tallyLoad(q int, days [][]sat.Lit) {
	loads, whose := m.dailyLoads(q, days), m.curriculum(q, timetable.StudentLoad)
	m.tallyDays(whose, q, m.In.Weights.Load, func(d int) *sat.Counter {
		var off []sat.Lit
		for k := 2; k <= min(m.In.MinLoad, m.In.Slots); k++ {
			off = append(off, m.And(loads[d].AtLeast(1), -loads[d].AtLeast(k)))
		}
		return sat.NewCounter(append(off, loads[d][min(m.In.MaxLoad, len(loads[d])):]...))
	})
	// A minimum longer than the day is missed by that much more on every day with lectures.
	whose.variant++
	m.tallyDays(whose, q, m.In.Weights.Load*max(m.In.MinLoad-m.In.Slots, 0), func(d int) *sat.Counter {
		return sat.NewCounter([]sat.Lit{loads[d].AtLeast(1)})
	})
}

// dailyLoads counts a curriculum's lectures on each day. It also states their total, which follows
// from the courses' counts but which clause learning is slow to find.
func (m *model) dailyLoads(q int, days [][]sat.Lit) []sat.Unary {
	lectures := m.In.LecturesOf(m.In.Curricula[q].Courses)
	loads := make([]sat.Unary, len(days))
	for d, day := range days {
		loads[d] = m.Count(day, lectures+1)
	}
	week := m.Sum(loads, lectures+1)
	m.Add(week.AtLeast(lectures))
	m.Add(-week.AtLeast(lectures + 1))
	return loads
}
