package calendar

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // for machines without the database
)

// longestTerm allows a whole academic year, and catches a slip in a year's number.
const longestTerm = 400 // days

// A date is its midnight in UTC, where every day has 24 hours, whatever the term's zone.

// dateRange includes both ends.
type dateRange struct{ first, last time.Time }

func (r dateRange) holds(date time.Time) bool { return !date.Before(r.first) && !date.After(r.last) }

// dates are the days of teaching.
type dates struct {
	dateRange
	holidays []dateRange
	zone     *time.Location
}

func readDates(term Term) (d dates, err error) {
	d.zone, err = readZone(strings.TrimSpace(term.Zone))
	faults := []error{err}
	switch d.dateRange, err = readRange(term.Dates); {
	case err != nil || !strings.Contains(term.Dates, ".."):
		return d, errors.Join(fmt.Errorf("term: %q is not a first and a last date; give them as in 2027-02-15..2027-05-28", term.Dates), faults[0])
	case d.last.After(d.first.AddDate(0, 0, longestTerm)):
		faults = append(faults, fmt.Errorf("term: %s is longer than %d days", term.Dates, longestTerm))
	}
	for _, text := range term.Holidays {
		holiday, err := readRange(text)
		if err != nil {
			faults = append(faults, fmt.Errorf("holidays: %q is not a date or a first and a last one; give 2027-05-03 or 2027-03-22..2027-03-29", text))
		} else if holiday.last.Before(d.first) || holiday.first.After(d.last) {
			faults = append(faults, fmt.Errorf("holidays: %s is outside the term, %s", text, term.Dates))
		}
		d.holidays = append(d.holidays, holiday)
	}
	return d, errors.Join(faults...)
}

// readZone takes no default: the machine's own zone has no name to put in a file, and may not be the faculty's.
func readZone(name string) (*time.Location, error) {
	zone, err := time.LoadLocation(name)
	if err != nil || name == "" || name == "Local" || name == "localtime" {
		return nil, fmt.Errorf("time zone: %q is not the name of one; give one such as Europe/Madrid or America/New_York", name)
	}
	return zone, nil
}

// readRange reads one date, or two in order with ".." between.
func readRange(text string) (r dateRange, err error) {
	first, last, ranged := strings.Cut(text, "..")
	if !ranged {
		last = first
	}
	if r.first, err = time.Parse(time.DateOnly, strings.TrimSpace(first)); err != nil {
		return r, err
	}
	if r.last, err = time.Parse(time.DateOnly, strings.TrimSpace(last)); err == nil && (r.last.Before(r.first) || r.first.Year() < 1970) {
		err = errors.New("the dates are out of order")
	}
	return r, err
}

// occurrences returns the first and last date of teaching on a weekday, and the holidays between. The
// first is zero if there is none.
func (d *dates) occurrences(weekday time.Weekday) (first, last time.Time, holidays []time.Time) {
	var skipped []time.Time // since the last date of teaching
	for date := d.first.AddDate(0, 0, int(weekday-d.first.Weekday()+7)%7); d.holds(date); date = date.AddDate(0, 0, 7) {
		switch {
		case slices.ContainsFunc(d.holidays, func(holiday dateRange) bool { return holiday.holds(date) }):
			skipped = append(skipped, date)
		case first.IsZero():
			first, last, skipped = date, date, nil
		default:
			last, holidays, skipped = date, append(holidays, skipped...), nil
		}
	}
	return first, last, holidays
}
