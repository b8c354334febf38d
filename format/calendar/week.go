package calendar

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/pincer-timetabling/pincer/format/internal/when"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// earliestLabel is the earliest that a period's label is believed. One that says 1:00 means the afternoon,
// or a number.
const earliestLabel = 6 * time.Hour

// span is when a period is, from midnight on the local clock.
type span struct{ start, end time.Duration }

// labelsOr returns the texts given in place of some labels, or else the labels.
func labelsOr(given, labels []string, count int, noun string) ([]string, error) {
	switch {
	case len(given) > 0 && len(given) != count:
		return nil, fmt.Errorf("the instance has %s, not %d", phrase.Count(count, noun), len(given))
	case len(given) > 0:
		return given, nil
	case len(labels) == 0:
		return nil, fmt.Errorf("the instance does not name its %s", phrase.Count(count, noun))
	}
	return labels, nil
}

func readWeekdays(p *timetable.Problem, term Term) (weekdays []time.Weekday, err error) {
	texts, err := labelsOr(term.Weekdays, p.DayLabels, p.Days, "day")
	for i := 0; err == nil && i < len(texts); i++ {
		fromMonday := when.Weekday(strings.TrimSpace(texts[i]))
		weekday := time.Weekday((fromMonday + 1) % 7)
		if fromMonday < 0 {
			err = fmt.Errorf("%q is not a weekday", texts[i])
		} else if other := slices.Index(weekdays, weekday); other >= 0 {
			err = fmt.Errorf("%q and %q are both %s, and a calendar repeats every week", texts[other], texts[i], weekday)
		}
		weekdays = append(weekdays, weekday)
	}
	if err != nil {
		return nil, fmt.Errorf("weekdays: %w; give one for each day, as in Mon,Tue,Wed", err)
	}
	return weekdays, nil
}

func readPeriods(p *timetable.Problem, term Term) (periods []span, err error) {
	texts, err := labelsOr(term.Times, p.PeriodLabels, p.PeriodsPerDay, "period")
	for i := 0; err == nil && i < len(texts); i++ {
		start, end, ok := when.Times(strings.TrimSpace(texts[i]))
		period := span{time.Duration(start) * time.Minute, time.Duration(end) * time.Minute}
		switch {
		case !ok:
			err = fmt.Errorf("%q is not a time of day", texts[i])
		case i > 0 && period.start <= periods[i-1].start:
			err = fmt.Errorf("%q does not start after %q", texts[i], texts[i-1])
		case len(term.Times) == 0 && period.start < earliestLabel:
			err = fmt.Errorf("%q may be in the night or in the afternoon", texts[i])
		}
		periods = append(periods, period)
	}
	if err != nil {
		return nil, fmt.Errorf("period times: %w; give one for each period of a day, on the 24-hour clock, as in 09:00,10:30 or 09:00-10:20,10:30-11:50", err)
	}
	return periods, setEnds(periods, texts, term.Length)
}

// setEnds gives every period a length, if there is one. The next period's start does not tell it, as
// there may be a break between.
func setEnds(periods []span, texts []string, length time.Duration) error {
	if length < 0 || length%time.Minute != 0 {
		return fmt.Errorf("period length: %v is not a number of whole minutes; give one such as 50m or 1h30m", length)
	}
	for i := range periods {
		period, limit := &periods[i], 24*time.Hour
		if length > 0 {
			period.end = period.start + min(length, limit+time.Minute)
		}
		if i+1 < len(periods) {
			limit = periods[i+1].start
		}
		switch {
		case period.end <= period.start:
			return fmt.Errorf("period length: %q does not say when the period ends; give a length such as 50m or 1h30m", texts[i])
		case period.end > limit:
			return fmt.Errorf("period length: %q would last %.0f minutes, and so run into the next period or day", texts[i], (period.end - period.start).Minutes())
		}
	}
	return nil
}
