package format

import (
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// ownClosedTimes reads the columns Unavailable and Available of a course, a room or a teacher.
func (r *sheetReader) ownClosedTimes(row tables.Row) []int {
	read := func(heading string) (periods []int, given bool) {
		for _, f := range r.listed(row, heading) {
			flag, isFlag := words.Flag(f.Text)
			if r.calendar == nil || words.Vacant(f.Text) || !r.usable(f, func(f tables.Field) { r.ownTimes(f) }) {
				continue
			}
			if _, err := words.Number(f.Text); err == nil && r.fails(func() { r.ownTimes(f) }) {
				r.passOver(at(f.At), true, "%s is no day or period, and was passed over", f.Text)
			} else if given = true; !isFlag || words.Numeric(f.Text) {
				periods = append(periods, r.ownTimes(timed(row, f))...)
			} else if flag {
				periods = upTo(r.problem.Periods())
			}
		}
		return periods, given
	}
	closed, _ := read(tables.Unavailable)
	if open, given := read(tables.Available); given {
		closed = append(closed, others(open, r.problem.Periods())...)
	}
	return sortedSet(closed)
}

func (r *sheetReader) ownTimes(f tables.Field) []int {
	moments, ok := r.mixed(f)
	if !ok {
		r.fault(at(f.At), "%s is not days and periods of the week, such as \"%s; %s\"",
			shown(f.Text), r.problem.DayName(0), r.problem.PeriodName(r.problem.Periods()-1))
	}
	return r.periodsOf(moments)
}

// readTimes reads when courses, teachers, curricula and rooms are not available.
func (r *sheetReader) readTimes() {
	for _, o := range r.offerings {
		for _, row := range o.rows {
			r.close(subject{courses: o.courses()}, r.ownClosedTimes(row), 0, at(row.At()))
		}
	}
	for i, room := range r.roomFacts {
		r.close(subject{rooms: []int{i}}, r.ownClosedTimes(room.row), 0, at(room.row.At()))
	}
	for _, t := range r.tables[tables.Unavailability] {
		if heading, _ := t.Heading(tables.Subject); words.Key(heading) == "name" && t.Has(tables.Course, tables.Teacher, tables.Room, tables.Curriculum) {
			r.passOverColumn(t, tables.Subject, false, "other columns say whom each row is about")
		}
	}
	for row := range r.rows(tables.Unavailability) {
		who, periods := r.readTimesRow(row)
		if open := row.Get(tables.Available); r.yes(open, "the flag for being available") {
			continue
		}
		r.close(who, periods, r.weightOf(row, false), at(row.At()))
	}
	r.readAvailability()
}

func (r *sheetReader) readTimesRow(row tables.Row) (subject, []int) {
	who := r.narrowed(row, r.subjectOf(row))
	moments, ok := r.moments(row)
	switch {
	case !ok:
		return who, nil
	case len(moments) == 0:
		r.fault(at(row.Get(tables.Day).At), "the day and the period are missing")
	case moments[0].Days == nil && row.Table.Has(tables.Day):
		r.assume(at(row.Get(tables.Day).At), true, "no day is given, so the row holds for every day")
	case moments[0].Periods == nil && row.Table.Has(tables.Period, tables.Start):
		r.assume(at(row.Get(tables.Period).At), true, "no period is given, so the row holds for the whole day")
	}
	return who, r.periodsOf(moments)
}

// readAvailability reads when people and rooms can be had. One who has any such rows has no other times,
// unless the table says no to some.
func (r *sheetReader) readAvailability() {
	type opening struct {
		who     subject
		periods terms.Set
		at      place
	}
	var openings []*opening
	byKey, saysNo := map[string]*opening{}, false
	for row := range r.rows(tables.Availability) {
		who, periods := r.readTimesRow(row)
		if flag := row.Get(tables.Available); row.Table.Has(tables.Available) && !r.yes(flag, "the flag for being available") {
			r.close(who, periods, r.weightOf(row, false), at(row.At()))
			saysNo = true
			continue
		}
		if weight := row.Get(tables.Weight); weight.Text != "" {
			r.fault(at(weight.At), "a time at which one is available takes no weight; use the rule \"Only at\"")
		}
		for _, one := range who.each() {
			key := fmt.Sprint(one)
			if byKey[key] == nil {
				byKey[key] = &opening{who: one, at: at(row.At())}
				openings = append(openings, byKey[key])
			}
			byKey[key].periods = union(byKey[key].periods, terms.SetOf(periods))
		}
	}
	if len(openings) == 0 {
		return
	}
	whole := place{table: openings[0].at.table}
	if saysNo {
		r.assume(whole, true, "only the rows that say no close any time")
		return
	}
	r.assume(whole, true, "whoever is listed here is available at these times only, and everyone else at all times")
	for _, o := range openings {
		r.close(o.who, slices.DeleteFunc(upTo(r.problem.Periods()), o.periods.Has), 0, o.at)
	}
}

// close keeps teaching out of some periods: as unavailability if that will do, and else by a rule.
func (r *sheetReader) close(who subject, periods []int, weight int, at place) {
	switch rule := (timetable.Rule{Kind: "not_at", Periods: periods, Weight: weight}); {
	case len(periods) == 0:
	case len(who.rooms) > 0:
		rule.Kind, rule.Rooms = "room_closed", who.rooms
		r.addRule(rule, at)
	case weight > 0:
		r.addRules(who, rule, at)
	default:
		for _, c := range r.coursesOf(who) {
			for i := 0; i < len(periods) && !r.stopped; i++ {
				r.closePeriod(c, periods[i])
			}
		}
	}
}
