package diagnose

import (
	"cmp"
	"slices"
)

// capacity is how many lectures each period holds, or each room.
type capacity struct {
	most int
	less []int // by period or room: how many fewer it holds; nil if all hold the most
}

func (c capacity) of(bin int) int {
	if c.less == nil {
		return c.most
	}
	return c.most - c.less[bin]
}

func (c capacity) least() int {
	if c.less == nil {
		return c.most
	}
	return c.most - slices.Max(c.less)
}

// shortage is a set of courses with more lectures than places, when a period holds only so many.
type shortage struct {
	courses          []int // sorted
	lectures, places int
	periods          bitset // open to any of the courses
}

// findShortage looks for a shortage among courses of which at most perPeriod can share a period.
// If they are short as a whole it returns them all, as that shows how much has to change.
func (d *diagnosis) findShortage(courses []int, perPeriod capacity) (shortage, bool) {
	courses = slices.Clone(courses)
	slices.SortFunc(courses, func(a, b int) int { return cmp.Or(d.openCount[a]-d.openCount[b], a-b) })
	if d.fitInTurn(courses, perPeriod.least()) {
		return shortage{}, false
	}
	short := d.countPlaces(courses, perPeriod)
	if short.lectures <= short.places && d.budget.left() {
		packing := d.newPacking(d.open, d.problem.Periods(), perPeriod)
		packing.distinct = true
		short = d.countPlaces(packing.crowded(courses), perPeriod)
	}
	return short, short.lectures > short.places
}

// fitInTurn reports whether each course is sure to find periods, wherever those before it went.
// It settles most groups without a look at the periods themselves.
func (d *diagnosis) fitInTurn(courses []int, perPeriod int) bool {
	placed := 0
	for _, c := range courses {
		lectures := d.problem.Courses[c].Lectures
		if perPeriod == 0 || placed/perPeriod+lectures > d.openCount[c] {
			return false
		}
		placed += lectures
	}
	return true
}

// countPlaces is the proof behind a finding. A period has no more places for these courses than
// perPeriod, and no more than the number of them that are open in it.
func (d *diagnosis) countPlaces(courses []int, perPeriod capacity) shortage {
	short := shortage{courses: slices.Sorted(slices.Values(courses)), periods: newBitset(d.problem.Periods())}
	for _, c := range courses {
		short.lectures += d.problem.Courses[c].Lectures
		short.periods.addAll(d.open[c])
	}
	d.budget.spend(len(courses) * len(short.periods))
	if perPeriod.most <= 1 && perPeriod.less == nil {
		short.places = perPeriod.most * short.periods.count()
		return short
	}
	for period := range short.periods.all() {
		places, seen := 0, 0
		for ; seen < len(courses) && places < perPeriod.of(period); seen++ {
			if d.open[courses[seen]].has(period) {
				places++
			}
		}
		short.places += places
		d.budget.spend(seen)
	}
	return short
}
