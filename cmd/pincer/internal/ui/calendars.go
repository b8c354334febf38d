package ui

import (
	"archive/zip"
	"cmp"
	"net/http"
	"net/url"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/pincer-timetabling/pincer/format/calendar"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// calendarForm asks for what a calendar needs and the data does not say.
type calendarForm struct {
	week
	NeedsWeekdays, NeedsTimes, NeedsLength bool
	// Typed and Faults are those of a form that was sent back.
	Typed  url.Values
	Faults []string
}

func newCalendarForm(w week) *calendarForm {
	lacks := "\n" + strings.Join(w.faults(calendar.Term{}), "\n")
	f := &calendarForm{week: w, NeedsWeekdays: strings.Contains(lacks, "\nweekdays:"), NeedsTimes: strings.Contains(lacks, "\nperiod times:")}
	f.NeedsLength = f.NeedsTimes || strings.Contains(lacks, "\nperiod length:")
	return f
}

// faults says what keeps a term from fitting the week.
func (w week) faults(term calendar.Term) []string {
	_, err := calendar.New(&timetable.Problem{Days: w.Days, PeriodsPerDay: w.Periods, DayLabels: w.DayLabels, PeriodLabels: w.PeriodLabels}, term)
	if err == nil {
		return nil
	}
	return strings.Split(err.Error(), "\n")
}

func readTerm(form url.Values) calendar.Term {
	list := func(field string) []string {
		return strings.FieldsFunc(strings.ReplaceAll(form.Get(field), " to ", ".."), func(r rune) bool { return r == ',' || r == ';' })
	}
	minutes, _ := strconv.ParseInt(form.Get("minutes"), 10, 16) // the calendar asks for it if it is needed
	return calendar.Term{
		Dates: form.Get("first") + ".." + form.Get("last"), Zone: form.Get("zone"), Length: time.Duration(minutes) * time.Minute,
		Holidays: list("holidays"), Weekdays: list("weekdays"), Times: list("times"),
	}
}

// calendars hands out a ZIP file of calendars, or shows the form again with its faults.
func (s *server) calendars(w http.ResponseWriter, r *http.Request, found run) error {
	v, err := s.view(found)
	if err != nil {
		return err
	} else if v.Calendar == nil || !found.HasTimetable() {
		return errOutdated
	}
	term := readTerm(r.URL.Query())
	if faults := v.Calendar.faults(term); faults != nil {
		asTyped := strings.NewReplacer("..", " to ", "the instance", "the data", "50m or 1h30m", "50 minutes",
			"give them as in 2027-02-15..2027-05-28", "the first must not be after the last")
		for _, fault := range faults {
			v.Calendar.Faults = append(v.Calendar.Faults, phrase.Capital(asTyped.Replace(fault)))
		}
		v.Calendar.Typed = r.URL.Query()
		return s.render(w, http.StatusUnprocessableEntity, "run", v)
	}
	args := []string{
		"check", found.Instance, found.timetable(), "--term", term.Dates, "--time-zone", term.Zone, "--period-length", term.Length.String(),
		"--holidays", strings.Join(term.Holidays, ","), "--weekdays", strings.Join(term.Weekdays, ","),
		"--period-times", strings.Join(term.Times, ","), "--calendar",
	}
	return s.produce(r, found.path(dataFolder), "calendars", args, func(folder string) error {
		file, err := os.Create(folder + ".zip")
		if err != nil {
			return err
		}
		archive := zip.NewWriter(file)
		if err := cmp.Or(archive.AddFS(os.DirFS(folder)), archive.Close(), file.Close()); err != nil {
			return err
		}
		return send(w, r, file.Name())
	})
}
