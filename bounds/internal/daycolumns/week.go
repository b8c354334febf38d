package daycolumns

import (
	"slices"

	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/timetable"
)

// week is an instance taken apart into days and courses, which share no penalty. Where it is cut into
// pieces, a course has a copy in each that holds it, and each copy must agree with its spread.
type week struct {
	point   cost // one penalty point
	grain   cost // in points: every cost is a multiple of it
	spans   int
	days    []*day    // piece by piece, one for each span
	courses []*course // the real ones, and then the parities
	fines   prices    // that a branch charges the days, as negative earnings
}

// newWeek gives each piece of a cut days of its own.
func newWeek(in *instance.Instance, cut []instance.Piece) *week {
	spans := spans(in)
	w := &week{point: pointOf(in.Weights), spans: len(spans)}
	for _, term := range charged() {
		w.grain = cost(instance.CommonDivisor(int(w.grain), in.Weights.Of(term)))
	}
	w.grain = max(w.grain, 1)
	byOrigin := map[int]*course{}
	for c := range in.Courses {
		w.courses = append(w.courses, newCourse(in, c, spans, w.point))
		byOrigin[in.Courses[c].Origin] = w.courses[c]
	}
	for _, piece := range cut {
		part := in.RestrictWithSeats(piece)
		for c, course := range part.Courses {
			co := byOrigin[course.Origin]
			co.copies = append(co.copies, copyOf{len(w.days), c})
		}
		conflicts, seats := conflicts(part), newSeats(part, w.point)
		for _, s := range spans {
			w.days = append(w.days, newDay(part, s, conflicts, seats, w.point))
		}
		first := len(w.days) - len(spans)
		for i := range w.days[first].odd {
			w.courses = append(w.courses, newParity(w.days[first:], copyOf{first, len(part.Courses) + i}))
		}
	}
	w.impose(nil)
	return w
}

// uncut returns the cut that has one piece.
func uncut(in *instance.Instance) []instance.Piece {
	var whole instance.Piece
	for c := range in.Courses {
		whole.Courses = append(whole.Courses, c)
	}
	for q := range in.Curricula {
		whole.Curricula = append(whole.Curricula, q)
	}
	return []instance.Piece{whole}
}

// charged lists the terms that a week counts.
func charged() []timetable.Term { return append(instance.StandardTimeTerms(), timetable.RoomCapacity) }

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
		total += cost(d.slots) * d.seats.short(d.seats.all())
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
		at[d] = make([]tariff, len(w.days[d].most))
	}
	w.eachPrice(func(d, c, k int) { at[d][c][k] = price(d, c, k) })
	return at
}

func (w *week) eachPrice(visit func(d, c, k int)) {
	for d, day := range w.days {
		for c, most := range day.most {
			for k := range most {
				visit(d, c, k+1)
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
	return w.pricesOf(func(d, c, k int) cost {
		var daily []cost
		for first, d := d-d%w.spans, d-d%w.spans; d < first+w.spans; d++ {
			if k <= w.days[d].most[c] {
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
