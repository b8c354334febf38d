// Package calendar writes a timetable as iCalendar files (RFC 5545), which calendar programs import.
//
// Each lecture is one event that recurs weekly through a term, at the same time on the local clock
// whatever daylight saving does. The package carries its own copy of the time zone database, for
// machines that have none.
package calendar

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"
	"unicode"

	ics "github.com/arran4/golang-ical"
	"golang.org/x/text/unicode/norm"

	"github.com/pincer-timetabling/pincer/internal/agenda"
	"github.com/pincer-timetabling/pincer/internal/atomicfile"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Term places a problem's week in the year, in the words that a person would type.
type Term struct {
	// Dates are the first and the last day of teaching, as in "2027-02-15..2027-05-28".
	Dates string
	// Zone is a name in the time zone database, such as "Europe/Madrid".
	Zone string
	// Holidays are dates, or ranges of them, without teaching.
	Holidays []string

	// Weekdays, such as "Mon", stand in for the problem's day labels, one for each day.
	Weekdays []string
	// Times, such as "09:00" or "09:00-09:50", stand in for its period labels, one for each period of a day.
	Times []string
	// Length is that of every period. It is needed unless each label or time gives an end.
	Length time.Duration
}

// Calendar writes the timetables of one problem for one term.
type Calendar struct {
	problem *timetable.Problem
	dates
	weekdays []time.Weekday // by day
	periods  []span         // by slot
}

// New checks a term against a problem, so call it before solving. It guesses nothing: the error has a
// line for each thing that is missing or unclear, and says what to give.
func New(p *timetable.Problem, term Term) (*Calendar, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	dates, datesErr := readDates(term)
	weekdays, weekdaysErr := readWeekdays(p, term)
	periods, periodsErr := readPeriods(p, term)
	if err := errors.Join(datesErr, weekdaysErr, periodsErr); err != nil {
		return nil, err
	}
	return &Calendar{p, dates, weekdays, periods}, nil
}

// Write writes all lectures to one file, if path ends in ".ics". Otherwise path is a folder, which
// gets all.ics and a file for each curriculum, teacher and room. Each file is replaced atomically.
func (c *Calendar) Write(path string, t timetable.Timetable) error {
	if _, err := timetable.Evaluate(c.problem, timetable.UD2(), t); err != nil {
		return err
	}
	weeks := agenda.New(c.problem, t)
	events, zone := c.events(weeks.Meetings, time.Now()), c.timeZone()
	write := func(path, name string, meetings []*agenda.Meeting) error {
		file := ics.NewCalendarFor("Pincer")
		file.SetXWRCalName(oneLine(name))
		file.AddVTimezone(zone)
		for _, meeting := range meetings {
			if event := events[meeting]; event != nil {
				file.AddVEvent(event)
			}
		}
		return atomicfile.Write(path, func(w io.Writer) error { return file.SerializeTo(w, ics.WithNewLineWindows) })
	}
	title := cmp.Or(c.problem.Name, "Timetable")
	if strings.EqualFold(filepath.Ext(path), ".ics") {
		return write(path, title, weeks.Meetings)
	}
	for folder, weeks := range map[string][]agenda.Week{"curricula": weeks.Curricula, "teachers": weeks.Teachers, "rooms": weeks.Rooms} {
		if err := os.MkdirAll(filepath.Join(path, folder), 0o777); err != nil {
			return err
		}
		for i, name := range fileNames(weeks) {
			if err := write(filepath.Join(path, folder, name), weeks[i].Name+" ("+title+")", weeks[i].Meetings()); err != nil {
				return err
			}
		}
	}
	return write(filepath.Join(path, "all.ics"), title, weeks.Meetings)
}

// fileNames are safe on any system, and differ even where letter case and the form of accents do not count.
func fileNames(weeks []agenda.Week) []string {
	const mostBytes = 120 // well under the usual 255, with room for a suffix
	names, taken := make([]string, len(weeks)), map[string]int{}
	key := func(name string) string { return strings.ToLower(strings.ToUpper(name)) }
	for i, week := range weeks {
		stem := strings.Map(func(r rune) rune {
			if strings.ContainsRune(`/\:*?"<>|`, r) || unicode.Is(unicode.Bidi_Control, r) {
				return '_'
			}
			return r
		}, norm.NFC.String(oneLine(week.Name)))
		stem = cmp.Or(strings.Trim(strings.ToValidUTF8(stem[:min(len(stem), mostBytes)], ""), ". "), "_")
		name := stem
		for taken[key(name)] > 0 {
			taken[key(stem)]++
			name = fmt.Sprintf("%s (%d)", stem, taken[key(stem)])
		}
		names[i], taken[key(name)] = name+".ics", 1
	}
	return names
}

// oneLine keeps a name from ending a property, or a file's name from holding a control character.
func oneLine(name string) string {
	return strings.Join(strings.FieldsFunc(name, unicode.IsControl), " ")
}
