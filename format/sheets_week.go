package format

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/when"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// The table Week is two lists side by side, of the days and of the periods of a day. If a day or a period
// comes twice, it has a row for each period of each day instead. A lone number counts days or periods.

// The week of an instance that gives none.
const (
	usualDays     = 5
	usualFirst    = 9 * when.Hour
	usualLast     = 16 * when.Hour
	longestPeriod = 4 * when.Hour // a longer span is a day's opening hours
)

// weekRow is a row of the table. Its cells are then spelt out as lists.
type weekRow struct {
	day, period   field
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
		r.passOver(cmp.Or(r.weekRows[0].day.at, r.weekRows[0].period.at), true, "the days and periods in Settings were passed over, as there is a table Week")
	}
	faults, long := len(r.faults), r.spellOut(rows)
	days, slots, times := r.declareWeek(rows, long)
	where := place{}
	if sheets > 0 {
		where.table = r.tables[tables.Week][0].Where
	}
	if len(days) == 0 {
		days = usualDayLabels(courses)
		r.assume(where, true, "no days are given, so they are %s to %s; list them in a table Week, under Day", days[0], days[len(days)-1])
	}
	if len(slots) == 0 {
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
		next := weekRow{day: displayed(row.Get(tables.Day)), period: displayed(period), times: cmp.Or(start.Text, period.Text)}
		if end.Text != "" {
			next.times += "-" + end.Text
		}
		for _, cell := range []*field{&next.day, &next.period} {
			if !r.exact[cell.text] && (words.Footnote(cell.text) || words.Sentence(cell.text) && !strings.Contains(cell.text, ",") || words.Total(cell.text)) {
				r.passOver(cell.at, true, "%s was taken for a remark, and passed over", shown(cell.text))
				cell.text = ""
			}
		}
		if rows = append(rows, next); len(rows) > timetable.MaxDays*timetable.MaxPeriodsPerDay {
			r.stop(next.day.at, "the week has more rows than %d days of %d periods would", timetable.MaxDays, timetable.MaxPeriodsPerDay)
		}
	}
	return rows
}

// spellOut turns counts, lists and ranges into labels, and reports whether the rows pair days with periods.
func (r *sheetReader) spellOut(rows []weekRow) (long bool) {
	var days, periods []string
	for _, row := range rows {
		days, periods = append(days, row.day.text), append(periods, row.period.text)
	}
	days, periods = slices.DeleteFunc(days, isEmpty), slices.DeleteFunc(periods, isEmpty)
	long = len(days) > 0 && len(periods) > 0 && (repeats(days) || repeats(periods))
	for i := range rows {
		row := &rows[i]
		row.days = r.spellDays(row.day, len(days) == 1)
		row.periods = r.spellPeriods(row, len(periods) == 1, long || len(days) > 1 && len(row.days) > 1)
		long = long || len(days) > 1 && len(periods) > 1 && len(row.days)+len(row.periods) > 2
	}
	return long
}

func isEmpty(text string) bool { return text == "" }

func repeats(texts []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(texts)))) < len(texts)
}

func (r *sheetReader) spellDays(f field, lone bool) []string {
	count, err := words.Number(f.text)
	switch {
	case f.text == "":
		return nil
	case r.exact[f.text]:
	case lone && err == nil && count > 1 && count <= timetable.MaxDays:
		labels := countedFromOne(count)
		if count <= len(when.Weekdays) {
			labels = when.Weekdays[:count]
		}
		r.assume(f.at, false, "%d was read as the number of days, which are called %s to %s", count, labels[0], labels[count-1])
		return labels
	case listsDays(f.text):
		for _, first := range []int{0, 6, 5} { // the days on which weeks begin
			names := slices.Concat(when.Weekdays[first:], when.Weekdays[:first])
			if choice, err := when.Days(names).Choose(f.text); err == nil && len(choice.Members()) > 1 {
				return namesOf(choice.Members(), func(day int) string { return names[day] })
			}
		}
	}
	return []string{f.text}
}

func listsDays(text string) bool {
	return strings.ContainsAny(text, ",;") || words.Through.MatchString(text)
}

var fromOne = regexp.MustCompile(`^(?:1\s*(?:[-–]|to)\s*)?(\d\d?)$`)

func (r *sheetReader) spellPeriods(row *weekRow, lone, long bool) (labels []string) {
	f := row.period
	start, end, _ := when.Times(cmp.Or(row.times, f.text))
	_, _, isTime := when.Times(f.text)
	pieces, count := words.Split(f.text, ",;"), 0
	if match := fromOne.FindStringSubmatch(f.text); match != nil {
		count, _ = strconv.Atoi(match[1])
	}
	switch {
	case f.text == "":
		return nil
	case r.exact[f.text]:
		return []string{f.text}
	case lone && count > 1:
		r.assume(f.at, false, "%s was read as the number of periods a day, which are called 1 to %d", f.text, count)
		labels = countedFromOne(count)
	case (lone || long) && end-start >= longestPeriod:
		r.assume(f.at, true, "%s was read as a period each hour", shown(cmp.Or(row.times, f.text)))
		labels = hourly(start, end-when.Hour)
	case len(pieces) > 1 && (!isTime || len(pieces) > 2 || strings.Contains(f.text, ":")) && !slices.ContainsFunc(pieces, isWordy):
		labels = pieces
	default:
		return []string{f.text}
	}
	row.times = ""
	return labels
}

func isWordy(text string) bool {
	_, _, isTime := when.Times(text)
	return !isTime && !words.Numeric(text)
}

func countedFromOne(count int) []string {
	return namesOf(upTo(count), func(i int) string { return strconv.Itoa(i + 1) })
}

func hourly(first, last int) (labels []string) {
	for time := first; time <= last; time += when.Hour {
		labels = append(labels, when.Label(time))
	}
	return labels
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
				r.assume(row.period.at, true, "%s counts as a period like any other, so lectures may be put in it; delete it, or close it in Unavailability", shown(slot))
			}
		}
	}
	slots = slotNames.names
	if long {
		slots = inOrder(slots)
	}
	return dayNames.names, slots, namesOf(slots, func(slot string) string { return timesOf[slot] })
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
		r.assume(where, true, "there is a row for each period of each day, so nothing is taught on %s", phrase.Periods(p, func(period int) bool { return !open[period] }))
	}
}

// usualDayLabels is Monday to Friday, and on to the last day on which a course is fixed.
func usualDayLabels(courses []tables.Row) []string {
	count, week := usualDays, when.Week{Days: when.Days(when.Weekdays), Periods: when.Periods(hourly(0, 23*when.Hour)[1:])}
	for _, row := range courses {
		moments, _ := week.Mixed(cmp.Or(row.Get(tables.Day).Text, row.Get(tables.Period).Text))
		for _, moment := range moments {
			if moment.Days != nil && !moment.Days.Vague && len(moment.Days.Spans) > 0 {
				count = max(count, 1+slices.Max(moment.Days.Members()))
			}
		}
	}
	return when.Weekdays[:count]
}

// usualPeriodLabels is the hours of an office, and any others in which a course is fixed.
func usualPeriodLabels(courses []tables.Row) []string {
	const earliest, latest = 7 * when.Hour, 22 * when.Hour
	first, last, all := usualFirst, usualLast, hourly(earliest, latest)
	week := when.Week{Days: when.Days(when.Weekdays), Periods: when.Periods(all)}
	for _, row := range courses {
		text := cmp.Or(timed(row, row.Get(tables.Period)).Text, timed(row, row.Get(tables.Start)).Text, row.Get(tables.Day).Text)
		moments, _ := week.Mixed(strings.TrimSuffix(text+"-"+timed(row, row.Get(tables.End)).Text, "-"))
		for _, moment := range moments {
			if moment.Periods != nil && !moment.Periods.Vague {
				for _, slot := range moment.Periods.Members() {
					first, last = min(first, earliest+slot*when.Hour), max(last, earliest+slot*when.Hour)
				}
			}
		}
	}
	return hourly(first, last)
}
