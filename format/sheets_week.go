package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/when"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// The table Week is two lists side by side, of the days and of the periods of a day. If a day or a period
// comes twice, it has a row for each period of each day instead. A lone number counts days or periods.

// weekRow is a row of the table. Its cells are then spelt out as lists.
type weekRow struct {
	day, period   field
	start         field
	times         string // the period's start and end, if they stand apart from its label
	days, periods []string
}

func (r *sheetReader) readWeek(courses []tables.Row) {
	sheets := len(r.tables[tables.Week])
	rows := r.collectWeek()
	if len(r.tables[tables.Week]) < sheets {
		return
	}
	if sheets == 0 {
		rows = r.weekRows
	} else if len(r.weekRows) > 0 {
		r.passOver(cmp.Or(r.weekRows[0].day.at, r.weekRows[0].period.at), true, "the days and periods in Settings were passed "+
			"over, as there is a table Week")
	}
	faults, long := len(r.faults), r.spellOut(rows)
	days, slots, times := r.declareWeek(rows, long)
	r.noteOddOnes(rows, days, slots)
	where := place{}
	if sheets > 0 {
		where.table = r.tables[tables.Week][0].Where
	}
	switch {
	case len(days)+len(slots) == 0:
		days, slots, times = usualDayLabels(courses), usualPeriodLabels(courses), nil
		r.assume(where, true, "no week is given, so it is %s to %s, with a period each hour from %s to %s and no break; "+
			"give it in a table Week, under Day and Period", days[0], days[len(days)-1], slots[0], slots[len(slots)-1])
	case len(days) == 0:
		days = usualDayLabels(courses)
		r.assume(where, true, "no days are given, so they are %s to %s; list them in a table Week, under Day", days[0], days[len(days)-1])
	case len(slots) == 0:
		slots, times = usualPeriodLabels(courses), nil
		r.assume(where, true, "no periods are given, so there is one each hour from %s to %s, with no break; list them in a table Week, under Period",
			slots[0], slots[len(slots)-1])
	}
	p := &r.problem
	p.Days, p.PeriodsPerDay = len(days), len(slots)
	if !countsFromZero(days) {
		p.DayLabels = days
	}
	if !countsFromZero(slots) {
		p.PeriodLabels = slots
	}
	r.week, r.calendar = numberedWeek(p), &when.Week{Days: when.Days(days), Periods: when.Periods(slots, times...)}
	if long && len(r.faults) == faults {
		r.closeUnlisted(rows, where)
	}
}

func (r *sheetReader) collectWeek() (rows []weekRow) {
	for _, t := range r.tables[tables.Week] {
		if !t.Has(tables.Day) && !needs(t, tables.Day) || !t.Has(tables.Period, tables.Start) && t.Complete() && !needs(t, tables.Period) {
			r.tables[tables.Week] = nil
		}
	}
	for row := range r.rows(tables.Week) {
		period, start, end := timed(row, row.Get(tables.Period)), timed(row, row.Get(tables.Start)), timed(row, row.Get(tables.End))
		if period.Text == "" {
			period = start
		}
		next := weekRow{day: displayed(row.Get(tables.Day)), period: displayed(period), start: displayed(start), times: cmp.Or(start.Text, period.Text)}
		if end.Text != "" {
			next.times += "-" + end.Text
		}
		first := next
		if len(rows) > 0 {
			first = rows[0]
		}
		r.dropRemark(&next.day, isWeekday(first.day.text) && !isWeekday(next.day.text))
		r.dropRemark(&next.period, isTimeOfDay(first.period.text) && !isTimeOfDay(next.period.text))
		if rows = append(rows, next); len(rows) > timetable.MaxDays*timetable.MaxPeriodsPerDay {
			r.stop(next.day.at, "the week has more rows than %d days of %d periods would", timetable.MaxDays, timetable.MaxPeriodsPerDay)
		}
	}
	r.dropSerials(rows)
	return rows
}

// dropSerials calls periods by their starts, where their labels run on through the week as IDs do.
func (r *sheetReader) dropSerials(rows []weekRow) {
	starts := namesOf(rows, func(row weekRow) string { return row.start.text })
	if !repeats(starts) || slices.Contains(starts, "") || repeats(namesOf(rows, func(row weekRow) string { return row.period.text })) {
		return
	}
	r.passOver(rows[0].period.at, false, "each row has a label of its own, so the periods are called by their starts")
	for i := range rows {
		rows[i].period = rows[i].start
	}
}

// dropRemark empties a cell that is no label. One that is unlike the first of its list needs fewer words for that.
func (r *sheetReader) dropRemark(cell *field, unlike bool) {
	const fewestWords = 3
	text := cell.text
	wordy := !strings.Contains(text, ",") && words.Sentence(text) || unlike && len(strings.Fields(text)) >= fewestWords
	if !r.exact[text] && (wordy || words.Footnote(text) || words.Total(text)) {
		r.passOver(cell.at, true, "%s was taken for a remark, and passed over", shown(text))
		cell.text = ""
	}
}

// declareWeek returns the labels, and the times of the periods.
func (r *sheetReader) declareWeek(rows []weekRow, long bool) (days, slots, times []string) {
	dayNames, slotNames, timesOf := newRoster("day", ""), newRoster("period", ""), map[string]string{}
	for _, row := range rows {
		for _, day := range row.days {
			if !long || !dayNames.has(day) {
				dayNames.declare(r.journal, field{day, row.day.at}, timetable.MaxDays)
			}
		}
		for _, slot := range row.periods {
			if long && slotNames.has(slot) || !slotNames.declare(r.journal, field{slot, row.period.at}, timetable.MaxPeriodsPerDay) {
				continue
			}
			if timesOf[slot] = cmp.Or(row.times, slot); when.Break(slot) {
				r.assume(row.period.at, true, "%s counts as a period like any other, so lectures may be put in it; delete it, or close it in Unavailability",
					shown(slot))
			}
		}
	}
	slots = slotNames.names
	if long {
		slots = inOrder(slots)
	}
	return dayNames.names, slots, namesOf(slots, func(slot string) string { return timesOf[slot] })
}

func isWeekday(label string) bool {
	first, _, _ := strings.Cut(label, " ")
	return when.Weekday(first) >= 0
}

func isTimeOfDay(label string) bool {
	_, _, ok := when.Times(label)
	return ok || when.Break(label)
}

// noteOddOnes tells of a label that is no weekday among weekdays, or no time among times.
func (r *sheetReader) noteOddOnes(rows []weekRow, days, slots []string) {
	check := func(f field, labels []string, fits func(string) bool, kind string) {
		if odd := slices.DeleteFunc(slices.Clone(labels), fits); 2*len(odd) < len(labels) && slices.Contains(odd, f.text) && !r.exact[f.text] {
			r.assume(f.at, true, "%s is unlike the others, and counts as a %s all the same", shown(f.text), kind)
		}
	}
	for _, row := range rows[:min(len(rows), timetable.MaxDays)] {
		check(row.day, days, isWeekday, "day")
		check(row.period, slots, isTimeOfDay, "period")
	}
}

// inOrder sorts the periods that different days list, by their numbers or times if all have them.
func inOrder(slots []string) []string {
	const earliest = 7 * when.Hour
	order := map[string]int{}
	for _, slot := range slots {
		start, _, isTime := when.Times(slot)
		number, err := words.Number(strings.TrimLeftFunc(slot, func(r rune) bool { return r < '0' || r > '9' }))
		switch {
		case isTime && start < earliest:
			order[slot] = start + 12*when.Hour
		case isTime:
			order[slot] = start
		case err == nil:
			order[slot] = number
		default:
			return slots
		}
	}
	return slices.SortedStableFunc(slices.Values(slots), func(a, b string) int { return order[a] - order[b] })
}

// closeUnlisted closes the periods that some days lack. A row without a day has that of the row above.
func (r *sheetReader) closeUnlisted(rows []weekRow, where place) {
	p := &r.problem
	open := make([]bool, p.Periods())
	var days []string
	for _, row := range rows {
		if len(row.days) > 0 {
			days = row.days
		}
		if len(days) == 0 && len(row.periods) > 0 || len(row.days) > 0 && len(row.periods) == 0 {
			r.fault(cmp.Or(row.day.at, where), "a day or a period comes twice in this table, so each row needs both")
		}
		for _, day := range days {
			for _, slot := range row.periods {
				d, _ := r.calendar.Days.One(day)
				s, _ := r.calendar.Periods.One(slot)
				if open[p.Period(d, s)] {
					r.fault(row.period.at, "period %s is listed twice for %s", shown(slot), shown(day))
				}
				open[p.Period(d, s)] = true
			}
		}
	}
	if r.closed = slices.DeleteFunc(upTo(len(open)), func(period int) bool { return open[period] }); len(r.closed) > 0 {
		r.assume(where, true, "there is a row for each period of each day, so nothing is taught on %s",
			phrase.Periods(p, func(period int) bool { return !open[period] }))
	}
}
