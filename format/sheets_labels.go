package format

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/lazy"
	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/when"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/timetable"
)

// The labels of days and periods that a table gives in short, or not at all.

// The week of an instance that gives none.
const (
	usualDays  = 5
	usualFirst = 9 * when.Hour
	usualLast  = 16 * when.Hour
)

// openingHours is the shortest span that is a day's opening hours, where it may be either.
const openingHours = 4 * when.Hour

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
	return strings.ContainsAny(text, ",;") || words.Through().MatchString(text)
}

var fromOne = lazy.Regexp(`^(?:1\s*(?:[-–]|to)\s*)?(\d\d?)$`)

func (r *sheetReader) spellPeriods(row *weekRow, lone, long bool) (labels []string) {
	f := row.period
	start, end, _ := when.Times(cmp.Or(row.times, f.text))
	_, _, isTime := when.Times(f.text)
	pieces, count := words.Split(f.text, ",;"), 0
	if match := fromOne().FindStringSubmatch(f.text); match != nil {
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
	case (lone || long) && end-start >= openingHours:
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
