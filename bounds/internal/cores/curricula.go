package cores

// The tallies of a curriculum's days. Each counts day by day and then adds the days up, which gives
// clause learning the words for what holds on one day.

import (
	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/timetable"
)

// anyOf returns, for each period, whether it is true in the week of any of the courses.
func (m *model) anyOf(courses []int, weekOf func(c int) []sat.Lit) []sat.Lit {
	week, lits := make([]sat.Lit, m.in.Periods), make([]sat.Lit, len(courses))
	for period := range week {
		for i, c := range courses {
			lits[i] = weekOf(c)[period]
		}
		week[period] = m.Or(lits...)
	}
	return week
}

// busy returns, for each period, whether a curriculum has a lecture.
func (m *model) busy(q int) []sat.Lit {
	return m.anyOf(m.in.Curricula[q].Courses, func(c int) []sat.Lit { return m.taught[c] })
}

func (m *model) encodeCurriculum(q int) {
	days := m.days(m.busy(q))
	m.tallyDays(m.curriculum(q, timetable.IsolatedLectures), q, m.in.Weights.Isolated, func(d int) *sat.Counter {
		return m.isolated(q, d, days[d])
	})
	m.tallyDays(m.curriculum(q, timetable.Windows), q, m.in.Weights.Windows, func(d int) *sat.Counter {
		return m.windows(days[d])
	})
	if m.in.Weights.Load > 0 {
		m.tallyLoad(q, days)
	}
}

// tallyDays charges each copy of a curriculum a weight for what is counted on each of its days.
func (m *model) tallyDays(whose charge, q, weight int, count func(d int) *sat.Counter) {
	if weight == 0 {
		return
	}
	daily := make([]*sat.Counter, m.in.Days)
	for d := range daily {
		daily[d] = count(d)
	}
	m.addTally(&tally{charge: whose, weight: weight * m.in.Curricula[q].Copies(), counter: sat.Join(daily)})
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
	courses := m.in.Curricula[q].Courses
	for _, c := range courses {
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

func (m *model) windows(day []sat.Lit) *sat.Counter {
	later := make([]sat.Lit, len(day)+1) // by slot: busy then or later
	later[len(day)] = sat.False
	for slot := len(day) - 1; slot > 1; slot-- {
		later[slot] = m.Or(day[slot], later[slot+1])
	}
	var windows []sat.Lit
	earlier := sat.False
	for slot := 1; slot < len(day)-1; slot++ {
		earlier = m.Or(earlier, day[slot-1])
		windows = append(windows, m.And(earlier, -day[slot], later[slot+1]))
	}
	return sat.NewCounter(windows)
}

func (m *model) tallyLoad(q int, days [][]sat.Lit) {
	loads, whose := m.dailyLoads(q, days), m.curriculum(q, timetable.StudentLoad)
	m.tallyDays(whose, q, m.in.Weights.Load, func(d int) *sat.Counter {
		var off []sat.Lit
		for k := 2; k <= min(m.in.MinLoad, m.in.Slots); k++ {
			off = append(off, m.And(loads[d].AtLeast(1), -loads[d].AtLeast(k)))
		}
		return sat.NewCounter(append(off, loads[d][min(m.in.MaxLoad, len(loads[d])):]...))
	})
	// A minimum longer than the day is missed by that much more on every day with lectures.
	whose.variant++
	m.tallyDays(whose, q, m.in.Weights.Load*max(m.in.MinLoad-m.in.Slots, 0), func(d int) *sat.Counter {
		return sat.NewCounter([]sat.Lit{loads[d].AtLeast(1)})
	})
}

// dailyLoads counts a curriculum's lectures on each day. It also states their total, which follows
// from the courses' counts but which clause learning is slow to find.
func (m *model) dailyLoads(q int, days [][]sat.Lit) []sat.Unary {
	lectures := 0
	for _, c := range m.in.Curricula[q].Courses {
		lectures += m.in.Courses[c].Lectures
	}
	loads := make([]sat.Unary, len(days))
	for d, day := range days {
		loads[d] = m.Count(day, lectures+1)
	}
	week := m.Sum(loads, lectures+1)
	m.Add(week.AtLeast(lectures))
	m.Add(-week.AtLeast(lectures + 1))
	return loads
}
