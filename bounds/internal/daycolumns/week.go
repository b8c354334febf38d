package daycolumns

import (
	"slices"

	"github.com/pincer-timetabling/pincer/internal/instance"
)

// week is an instance taken apart into days and courses, which share no penalty.
type week struct {
	point   cost // one penalty point
	grain   cost // in points: every cost is a multiple of it
	days    []*day
	courses []*course
}

func newWeek(in *instance.Instance) *week {
	w := &week{point: pointOf(in.Weights)}
	for _, term := range instance.StandardTimeTerms() {
		w.grain = cost(instance.CommonDivisor(int(w.grain), in.Weights.Of(term)))
	}
	w.grain = max(w.grain, 1)
	teachers := teachers(in)
	for _, s := range spans(in) {
		w.days = append(w.days, newDay(in, s, teachers, w.point))
	}
	for c := range in.Courses {
		w.courses = append(w.courses, newCourse(in, c, w))
	}
	return w
}

// pointOf scales the weights so that the heaviest penalty of a day is about two units.
func pointOf(w instance.Weights) cost {
	heaviest := max(w.Isolated, w.Windows, w.Load, w.Double)
	if heaviest == 0 {
		heaviest = max(w.MinDays, 1)
	}
	return max(2*unit/cost(heaviest), 1)
}

// roundUp returns the least cost that a timetable can have and that is no less than an amount.
func (w *week) roundUp(amount cost) int {
	step := w.grain * w.point
	return int((max(amount, 0) + step - 1) / step * w.grain)
}

// ceiling returns an amount that no timetable's cost exceeds.
func (w *week) ceiling() cost {
	var total cost
	for _, course := range w.courses {
		total += course.shortfall(0)
	}
	for _, d := range w.days {
		for _, course := range d.courses {
			total += slices.Max(course.cost[:])
		}
		for _, f := range d.factors {
			total += slices.Max(f.cost[:])
		}
	}
	return total
}

// prices holds a tariff for each day and course. Days earn them and courses pay them, so in a
// timetable they cancel.
type prices [][]tariff

// pricesOf returns the prices that a function gives for each day, course and possible number of
// lectures.
func (w *week) pricesOf(price func(d, c, k int) cost) prices {
	at := make(prices, len(w.days))
	for d := range at {
		at[d] = make([]tariff, len(w.courses))
	}
	w.eachPrice(func(d, c, k int) { at[d][c][k] = price(d, c, k) })
	return at
}

func (w *week) eachPrice(visit func(d, c, k int)) {
	for c, course := range w.courses {
		for d, most := range course.most {
			for k := 1; k <= most; k++ {
				visit(d, c, k)
			}
		}
	}
}

// between returns the prices a share of the way from some to others, lowered by [course.lower].
func (w *week) between(from, to prices, share float64) prices {
	at := w.pricesOf(func(d, c, k int) cost { return from[d][c][k] + cost(share*float64(to[d][c][k]-from[d][c][k])) })
	for _, course := range w.courses {
		course.lower(at)
	}
	return at
}

// levelled returns prices that are the same on every day: the median of the days' own, as those
// can be extreme where a course has no choice.
func (w *week) levelled(at prices) prices {
	return w.pricesOf(func(_, c, k int) cost {
		var daily []cost
		for d, most := range w.courses[c].most {
			if k <= most {
				daily = append(daily, at[d][c][k])
			}
		}
		slices.Sort(daily)
		return daily[(len(daily)-1)/2]
	})
}

// coursesCost returns the exact sum of the courses' cheapest spreads, which must exist.
func (w *week) coursesCost(at prices) cost {
	var total cost
	for _, course := range w.courses {
		_, least := course.cheapest(at)
		total += least
	}
	return total
}
