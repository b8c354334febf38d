package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pincer-timetabling/pincer/format/calendar"
	"github.com/pincer-timetabling/pincer/internal/atomicfile"
	"github.com/pincer-timetabling/pincer/timetable"
)

// calendarFlags ask for a timetable as iCalendar files. The zero value asks for none.
type calendarFlags struct {
	path string
	term calendar.Term
	// calendar is nil until the flags are prepared, and if none is wanted.
	calendar *calendar.Calendar
}

func (c *calendarFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&c.path, "calendar", "", "write calendars to `PATH`: one .ics file, or a folder with one for each curriculum, teacher and room")
	flags.StringVar(&c.term.Dates, "term", "", "for calendars, the first and last `DATES` of teaching, as in 2027-02-15..2027-05-28")
	flags.StringVar(&c.term.Zone, "time-zone", "", "for calendars, a `ZONE` such as Europe/Madrid")
	flags.StringSliceVar(&c.term.Holidays, "holidays", nil, "for calendars, the `DATES` without teaching, as in 2027-03-22..2027-03-29,2027-05-03")
	flags.StringSliceVar(&c.term.Weekdays, "weekdays", nil, "for calendars, the `DAYS` of the week, as in Mon,Tue,Thu (default their names)")
	flags.StringSliceVar(&c.term.Times, "period-times", nil, "for calendars, the periods' `TIMES`, as in 09:00,10:30-11:50 (default their names)")
	flags.DurationVar(&c.term.Length, "period-length", 0, "for calendars, the `TIME` that a period lasts, as in 50m or 1h30m")
}

// prepare finds whatever would keep the calendars from being written, given the command's other files.
func (c *calendarFlags) prepare(p *timetable.Problem, others ...file) (err error) {
	switch {
	case c.path == "" && reflect.ValueOf(c.term).IsZero():
		return nil
	case c.path == "":
		return errors.New("the term's dates and times are only for calendars; add --calendar FILE.ics or --calendar FOLDER")
	case isStream(c.path):
		return fmt.Errorf("--calendar %s: name a file that ends in .ics, or a folder", c.path)
	}
	if c.calendar, err = calendar.New(p, c.term); err != nil {
		const flags = "--term, --time-zone, --holidays, --weekdays, --period-times and --period-length"
		return fmt.Errorf("the calendars cannot be written:\n  %s\nthe flags for these are %s", strings.ReplaceAll(err.Error(), "\n", "\n  "), flags)
	}
	path := filepath.Clean(c.path)
	if err := checkDistinct(file{"calendar", path}, others...); err != nil {
		return err
	}
	if _, err := os.Stat(path); err == nil && !isCalendarFile(path) {
		path = filepath.Join(path, "all.ics")
	}
	return blameDisk(atomicfile.Probe(path))
}

// write writes the calendars, if they are wanted and there is a timetable.
func (c *calendarFlags) write(t timetable.Timetable) error {
	if c.calendar == nil || t == nil {
		return nil
	}
	return failure(c.calendar.Write(c.path, t))
}

func isCalendarFile(path string) bool { return strings.EqualFold(filepath.Ext(path), ".ics") }

// checkNotCalendar keeps -o from giving a calendar's name to something else.
func checkNotCalendar(output string) error {
	if isCalendarFile(output) {
		return fmt.Errorf("-o writes no calendar; give --calendar %s, with --term and --time-zone, to solve, check or report", output)
	}
	return nil
}
