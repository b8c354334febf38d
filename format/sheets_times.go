package format

import (
	"cmp"
	"slices"

	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/when"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/internal/terms"
)

// moments reads a row's Day, Period, Start and End. It reports false after a fault.
func (r *sheetReader) moments(row tables.Row) (moments []when.Moment, ok bool) {
	if r.calendar == nil {
		return nil, false
	}
	open := func(f tables.Field) bool {
		return row.Table.Layout == tables.Courses && words.Vacant(f.Text) && !r.exact[f.Text]
	}
	days, periods := slices.DeleteFunc(r.listed(row, tables.Day), open), slices.DeleteFunc(r.periodCells(row), open)
	if len(days) == 1 && len(periods) == 1 && periods[0].Beside && periods[0].Text == days[0].Text { // one cell spans both columns
		periods = nil
	}
	if len(days)+len(periods) == 1 { // which may say both
		if f := slices.Concat(days, periods)[0]; r.fails(func() { r.choose(days, r.calendar.Days); r.choose(periods, r.calendar.Periods) }) {
			if moments, ok := r.mixed(f); ok {
				return moments, true
			}
		}
	}
	faults := len(r.faults)
	add := func(days, periods []tables.Field) {
		if moment := (when.Moment{Days: r.choose(days, r.calendar.Days), Periods: r.choose(periods, r.calendar.Periods)}); moment != (when.Moment{}) {
			moments = append(moments, moment)
		}
	}
	if paired(days, periods) {
		for i := range days {
			add(days[i:i+1], periods[i:i+1])
		}
	} else {
		add(days, periods)
	}
	return moments, len(r.faults) == faults
}

// paired reports whether each day has a period of its own, as under Day 1, Time 1, Day 2 and Time 2.
func paired(days, periods []tables.Field) bool {
	isStray := func(f tables.Field) bool { return f.Stray }
	return len(days) > 1 && len(days) == len(periods) && !slices.ContainsFunc(days, isStray) && !slices.ContainsFunc(periods, isStray)
}

// periodCells returns a row's periods, with Start and End as one span.
func (r *sheetReader) periodCells(row tables.Row) []tables.Field {
	fields := r.listed(row, tables.Period)
	for i := range fields {
		fields[i] = timed(row, fields[i])
	}
	start, end := timed(row, row.Get(tables.Start)), timed(row, row.Get(tables.End))
	if words.Nothing(start.Text) && len(fields) == 1 && !words.Nothing(end.Text) {
		start, fields = fields[0], nil
	}
	switch {
	case words.Nothing(start.Text + end.Text):
		return fields
	case len(fields) > 0:
		r.passOver(at(start.At), true, "the start and end were passed over, as the row gives a period")
		return fields
	case words.Nothing(start.Text):
		start = tables.Field{Text: "until " + end.Text, At: end.At}
	case !words.Nothing(end.Text) && end.Text != start.Text:
		start.Text += " - " + end.Text
	case words.Nothing(end.Text) && row.Table.Has(tables.End) && row.Table.Layout != tables.Courses:
		r.assume(at(end.At), true, "no end is given, so the row holds for one period")
	}
	start.Lines, start.Stored = start.Text, ""
	return []tables.Field{start}
}

// choose returns nil for no cells.
func (r *sheetReader) choose(fields []tables.Field, axis *when.Axis) (all *when.Choice) {
	for _, f := range fields {
		choice, err := axis.Choose(f.Lines)
		if err != nil && f.Stored != "" {
			if stored, errStored := axis.Choose(f.Stored); errStored == nil {
				choice, err = stored, nil
			}
		}
		if !r.usable(f, func(tables.Field) { r.check(f, err) }) || !r.check(f, err) {
			continue
		}
		r.remarkOn(f, &choice)
		all = cmp.Or(all, &when.Choice{})
		all.Spans, all.Vague = append(all.Spans, choice.Spans...), all.Vague || choice.Vague
	}
	return all
}

func (r *sheetReader) check(f tables.Field, err error) bool {
	if err != nil {
		r.fault(at(f.At), "%v", err)
	}
	return err == nil
}

func (r *sheetReader) remarkOn(f tables.Field, choice *when.Choice) {
	if choice != nil && choice.Remark != "" {
		r.assume(at(f.At), !choice.Vague || len(choice.Spans) == 0, "%s", choice.Remark)
	}
}

func (r *sheetReader) mixed(f tables.Field) ([]when.Moment, bool) {
	moments, ok := r.calendar.Mixed(f.Lines)
	for _, moment := range moments {
		r.remarkOn(f, moment.Days)
		r.remarkOn(f, moment.Periods)
	}
	return moments, ok
}

// periodsOf lists the periods of some moments. What a moment leaves unsaid is every day, or the whole day.
func (r *sheetReader) periodsOf(moments []when.Moment) (periods []int) {
	for _, moment := range moments {
		slots := cmp.Or(moment.Periods, new(r.calendar.Periods.Every())).Members()
		for _, day := range cmp.Or(moment.Days, new(r.calendar.Days.Every())).Members() {
			for _, slot := range slots {
				periods = append(periods, r.problem.Period(day, slot))
			}
		}
	}
	return periods
}

// others returns the numbers below a count that are not in a list.
func others(list []int, count int) []int {
	return slices.DeleteFunc(upTo(count), terms.SetOf(list).Has)
}
