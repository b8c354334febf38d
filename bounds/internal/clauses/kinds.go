package clauses

import (
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/internal/terms"
)

// encodings has one function for each kind of rule on a subject, which returns its units. Rules on
// places, and on pairs of courses with one meeting each, are written from their plain functions.
var encodings = map[string]func(writer) []sat.Lit{
	"at":                at,
	"max_per_day":       maxPerDay,
	"min_per_day":       minPerDay,
	"max_in_a_row":      maxInARow,
	"max_gaps_per_day":  maxGapsPerDay,
	"max_gaps_per_week": maxGapsPerWeek,
	"max_days":          maxDays,
	"min_days":          minDays,
	"days_apart":        daysApart,
	"no_overlap":        noOverlap,
	"not_starting_at":   notStartingAt,
	"long_days":         longDays,
	"long_runs":         longRuns,
	"max_idle_per_day":  maxGapsPerDay,
	"max_idle_per_week": maxGapsPerWeek,
	"max_late_per_week": maxLatePerWeek,
	"keep":              keep,

	"max_building_changes_per_day":  maxChangesPerDay,
	"max_building_changes_per_week": maxChangesPerWeek,
	"time_to_change_building":       timeToChange,
	"time_to_change_room":           timeToChange,
	"max_rooms":                     maxSites,
}

func at(w writer) (units []sat.Lit) {
	for period := range w.rule.Periods.All() {
		var starts []sat.Lit
		for _, c := range w.Courses {
			starts = append(starts, w.Starts[c][period])
		}
		units = append(units, -w.Or(starts...))
	}
	return units
}

func notStartingAt(w writer) (units []sat.Lit) {
	for period := range w.rule.Periods.All() {
		for _, c := range w.Courses {
			units = append(units, w.Starts[c][period])
		}
	}
	return units
}

func longDays(w writer) (units []sat.Lit) {
	for _, load := range w.dailyLoads() {
		units = append(units, load.AtLeast(w.rule.Value+1))
	}
	return units
}

// longRuns counts a run where it starts.
func longRuns(w writer) (units []sat.Lit) {
	for _, day := range w.seen() {
		for first, before := 0, sat.False; first+w.rule.Value < len(day); first, before = first+1, day[first] {
			units = append(units, w.And(-before, w.And(day[first:first+w.rule.Value+1]...)))
		}
	}
	return units
}

func maxLatePerWeek(w writer) []sat.Lit {
	var late []sat.Lit
	for d, day := range w.seen() {
		begun, working, counts := sat.False, w.Or(day...), w.counts(d)
		for slot := range day {
			if begun = w.Or(begun, day[slot]); counts(slot) {
				late = append(late, w.And(working, -begun))
			}
		}
	}
	return w.over(late)
}

func maxPerDay(w writer) (units []sat.Lit) {
	for _, load := range w.dailyLoads() {
		units = append(units, above(load, w.rule.Value)...)
	}
	return units
}

func minPerDay(w writer) (units []sat.Lit) {
	for _, load := range w.dailyLoads() {
		for _, short := range below(load, w.rule.Value)[1:] {
			units = append(units, w.And(load.AtLeast(1), short))
		}
	}
	return units
}

func maxInARow(w writer) (units []sat.Lit) {
	for _, day := range w.seen() {
		for last := w.rule.Value; last < len(day); last++ {
			units = append(units, w.And(day[last-w.rule.Value:last+1]...))
		}
	}
	return units
}

func maxGapsPerDay(w writer) (units []sat.Lit) {
	for d, day := range w.seen() {
		units = append(units, w.over(w.Gaps(day, w.counts(d)))...)
	}
	return units
}

func maxGapsPerWeek(w writer) []sat.Lit {
	var gaps []sat.Lit
	for d, day := range w.seen() {
		gaps = append(gaps, w.Gaps(day, w.counts(d))...)
	}
	return w.over(gaps)
}

// Gaps returns, for each slot of a day that counts, whether it is free and lies between two that are not.
func (w *Week) Gaps(day []sat.Lit, counts func(slot int) bool) (gaps []sat.Lit) {
	later := make([]sat.Lit, len(day)+1) // by slot: busy then or later
	later[len(day)] = sat.False
	for slot := len(day) - 1; slot > 1; slot-- {
		later[slot] = w.Or(day[slot], later[slot+1])
	}
	earlier := sat.False
	for slot := 1; slot < len(day)-1; slot++ {
		if earlier = w.Or(earlier, day[slot-1]); counts(slot) {
			gaps = append(gaps, w.And(earlier, -day[slot], later[slot+1]))
		}
	}
	return gaps
}

func (w writer) workingDays() (working []sat.Lit) {
	for _, load := range w.dailyLoads() {
		working = append(working, load.AtLeast(1))
	}
	return working
}

func maxDays(w writer) []sat.Lit { return w.over(w.workingDays()) }

func minDays(w writer) []sat.Lit { return below(w.Count(w.workingDays(), w.rule.Value), w.rule.Value) }

// daysApart slides a window of so many days over the week and past both ends. Two meetings are too
// close by as many days as there are windows that hold both, and the kth in a window makes k-1 pairs.
func daysApart(w writer) (units []sat.Lit) {
	most := 0
	for _, c := range w.Courses {
		most += w.In.Courses[c].Meetings()
	}
	if w.anyMatters {
		most = min(most, 2)
	}
	daily := make([]sat.Unary, w.In.Days)
	for d := range daily {
		var byCourse []sat.Unary
		for _, c := range w.Courses {
			byCourse = append(byCourse, w.Count(w.Days(w.Starts[c])[d], min(most, w.In.Courses[c].Meetings())))
		}
		daily[d] = w.Sum(byCourse, most)
	}
	for first := 1 - w.rule.Value; first < w.In.Days; first++ {
		for earlier, another := range w.Sum(daily[max(first, 0):min(first+w.rule.Value, w.In.Days)], most) {
			units = append(units, slices.Repeat([]sat.Lit{another}, earlier)...)
		}
	}
	return units
}

// noOverlap counts each pair of meetings in the period in which the later one starts.
func noOverlap(w writer) (units []sat.Lit) {
	for i, a := range w.Courses {
		for _, b := range w.Courses[:i] {
			for period := range w.In.Periods {
				units = append(units, w.And(w.Taught[a][period], w.Taught[b][period], w.Or(w.Starts[a][period], w.Starts[b][period])))
			}
		}
	}
	return units
}

// bySupport serves any rule that charges one unit or none for a pair of courses with one meeting each:
// unless it is broken, each start of one course needs a start of the other that agrees with it.
func bySupport(w writer) (units []sat.Lit) {
	span := func(c, start int) terms.Span {
		return terms.Span{Day: start / w.In.Slots, From: start % w.In.Slots, To: start%w.In.Slots + w.In.Courses[c].Length}
	}
	for i, a := range w.Courses {
		for _, b := range w.Courses[i+1:] {
			agree := func(p, q int) bool { return w.rule.Kind.Between(&w.rule.Setting, span(a, p), span(b, q)) == 0 }
			broken := w.NewLit()
			w.support(broken, a, b, agree)
			w.support(broken, b, a, func(q, p int) bool { return agree(p, q) })
			units = append(units, broken)
		}
	}
	return units
}

func (w writer) support(unless sat.Lit, c, other int, agree func(start, otherStart int) bool) {
	for start, starts := range w.Starts[c] {
		clause := []sat.Lit{unless, -starts}
		for q := 0; starts != sat.False && q < w.In.Periods; q++ {
			if agree(start, q) {
				clause = append(clause, w.Starts[other][q])
			}
		}
		w.Add(clause...)
	}
}
