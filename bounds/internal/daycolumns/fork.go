package daycolumns

import "slices"

// fork is a question that divides the timetables in two: has a course at least so many lectures on a day?
// With none for the day, it asks that of the course's working days.
type fork struct{ course, day, least int }

// answer is one side of a fork.
type answer struct {
	fork
	yes bool
}

// leastFine is far more than the gap of any tree that can be searched.
const leastFine = 40 * unit

// impose fines the plans and spreads that go against some answers, in an uncut week. The timetables that agree
// with all of them pay nothing, so a bound on the fined week is a bound on those.
func (w *week) impose(answers []answer) {
	w.fines = w.pricesOf(func(_, _, _ int) cost { return 0 })
	for _, co := range w.courses {
		clear(co.fines)
	}
	for _, a := range answers {
		co := w.courses[a.course]
		fines, fine := co.fines, leastFine+co.dayShort
		if a.day != none {
			fines, fine = w.fines[a.day][a.course][:], -fine
		}
		for count := range fines {
			if count >= a.least != a.yes {
				fines[count] = fine
			}
		}
	}
}

// fined returns what the days earn under some prices, less their fines.
func (w *week) fined(at prices) prices {
	earned := make(prices, len(at))
	for d := range at {
		earned[d] = slices.Clone(at[d])
		for c := range earned[d] {
			for k, fine := range w.fines[d][c] {
				earned[d][c][k] += fine
			}
		}
	}
	return earned
}

// opinion is the share of the master's solution that answers a fork with yes.
type opinion struct {
	fork
	yes float64
}

// poll returns the forks on which the master's solution is divided.
func (m *master) poll() (divided []opinion) {
	var opinions []opinion
	index := map[fork]int{}
	vote := func(course, day, count int, share float64) {
		for least := range count {
			f := fork{course, day, least + 1}
			if _, known := index[f]; !known {
				index[f], opinions = len(opinions), append(opinions, opinion{fork: f})
			}
			opinions[index[f]].yes += share
		}
	}
	for _, col := range m.columns {
		switch c := col.block - len(m.week.days); {
		case col.share <= 0:
		case c >= 0:
			vote(c, none, min(spread(col.choice).workingDays(), m.week.courses[c].enough), col.share)
		default:
			for c, p := range col.choice {
				vote(c, col.block, lectures(p), col.share)
			}
		}
	}
	const negligible = 0.01
	return slices.DeleteFunc(opinions, func(o opinion) bool { return min(o.yes, 1-o.yes) < negligible })
}
