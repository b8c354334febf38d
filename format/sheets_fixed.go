package format

import (
	"cmp"
	"slices"

	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/when"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// The times in a course list are those of a course's first part. They fix its lectures if they can, and
// otherwise they are the times at which it may be.

// givenTime is some periods in a row on one day, as a list gives them.
type givenTime struct {
	day int
	when.Span
	loose   bool // the day or the time was left open, or given as "all" or "morning"
	dayOnly bool
}

func (r *sheetReader) fixedTimes(o *offering) (fixed []givenTime) {
	for _, row := range o.rows {
		moments, _ := r.moments(row)
		for _, moment := range moments {
			fixed = append(fixed, r.givenTimes(moment)...)
		}
		if len(moments) > 0 && len(fixed) == 0 {
			r.fault(at(row.At()), "the course's times are in none of the week's periods")
		}
	}
	slices.SortFunc(fixed, func(a, b givenTime) int { return cmp.Or(a.day-b.day, a.First-b.First) })
	return slices.Compact(fixed)
}

func (r *sheetReader) givenTimes(moment when.Moment) (fixed []givenTime) {
	days, periods := cmp.Or(moment.Days, new(r.calendar.Days.Every())), cmp.Or(moment.Periods, new(r.calendar.Periods.Every()))
	for _, day := range days.Members() {
		for _, span := range periods.Spans {
			fixed = append(fixed, givenTime{day, span, days.Vague || periods.Vague, !days.Vague && periods.Vague})
		}
	}
	return fixed
}

// startsAmong returns how many lectures some times would fix, and how long they all are, or 0.
func startsAmong(fixed []givenTime) (starts, length int) {
	for i, f := range fixed {
		if f.loose && !f.dayOnly {
			return 0, 0
		}
		if span := f.Count * bit(!f.loose); i == 0 {
			length = span
		} else if span != length {
			length = 0
		}
	}
	return len(fixed), length
}

// daysOpen returns on how many days some given times let a course meet.
func daysOpen(fixed []givenTime, meetings int) int {
	if len(fixed) < meetings && !slices.ContainsFunc(fixed, func(f givenTime) bool { return f.Ranged }) {
		return timetable.MaxDays // the other lectures are free
	}
	return daysAmong(fixed)
}

func daysAmong(fixed []givenTime) int {
	return len(sortedSet(mapped(fixed, func(f givenTime) int { return f.day })))
}

func (r *sheetReader) fixTimes(o *offering, fixed []givenTime) {
	if len(fixed) == 0 {
		return
	}
	p, part, where := &r.problem, o.parts[0], at(o.rows[0].At())
	name := shown(p.Courses[part.course].Name)
	if len(o.parts) > 1 {
		r.assume(where, true, "the given times are for %s only", name)
	}
	var starts, allowed []int
	exact := len(fixed) <= part.meetings
	for _, f := range fixed {
		exact = exact && !f.loose && (f.Count == part.length || !f.Ranged)
		starts = append(starts, p.Period(f.day, f.First))
		for slot := f.First; slot < min(f.First+max(f.Count, part.length*bit(!f.Ranged)), p.PeriodsPerDay); slot++ {
			allowed = append(allowed, p.Period(f.day, slot))
		}
	}
	if exact {
		r.addRule(timetable.Rule{Kind: "at", Courses: []int{part.course}, Periods: starts}, where)
		if len(starts) < part.meetings {
			r.assume(where, true, "%s has %d lectures and times for %d, so the rest may be at any time", name, part.meetings, len(starts))
		}
		return
	}
	r.close(subject{courses: []int{part.course}}, others(allowed, p.Periods()), 0, where)
	days := daysAmong(fixed)
	if days > 1 && days <= part.meetings && !slices.ContainsFunc(fixed, func(f givenTime) bool { return f.loose && !f.dayOnly }) {
		r.addRule(timetable.Rule{Kind: "min_days", Courses: []int{part.course}, Value: days}, where)
	}
	if len(sortedSet(allowed)) != part.meetings*part.length {
		r.assume(where, !fixed[0].loose || len(allowed) < part.meetings*part.length, "%s has %s, which may be at any of these times: %s",
			name, phrase.Count(part.meetings, "lecture"), phrase.Periods(p, terms.SetOf(allowed).Has))
	}
}

// noteBreak tells of a break that long lectures know nothing of.
func (r *sheetReader) noteBreak() {
	p := &r.problem
	if r.calendar == nil || r.fileVersion > 0 || !slices.ContainsFunc(p.Courses, func(course timetable.Course) bool { return course.Length > 1 }) {
		return
	}
	if slot := r.calendar.Periods.BreakAfter(); slot >= 0 {
		r.assume(place{table: r.tables[tables.Courses][0].Where}, false, "a lecture of several periods may run on over the break between %s and %s; "+
			"to prevent that, list the break as a period and close it in Unavailability", p.SlotName(slot), p.SlotName(slot+1))
	}
}
