package calendar_test

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	// The reader shares no code with the library that writes.

	ical "github.com/emersion/go-ical"

	"github.com/pincer-timetabling/pincer/format/calendar"
	"github.com/pincer-timetabling/pincer/timetable"
)

func college() (*timetable.Problem, timetable.Timetable) {
	return &timetable.Problem{
		Name: "College", Days: 2, PeriodsPerDay: 3,
		DayLabels: []string{"lunes", "Fri"}, PeriodLabels: []string{"09:00", "P2 (10.00)", "7 pm"},
		Courses: []timetable.Course{
			{Name: "Optics", Teacher: "Peña", CoTeachers: []string{"Ng"}, Lectures: 2, Length: 2},
			{Name: "Walk", Lectures: 1, NoRoom: true},
		},
		Rooms:     []timetable.Room{{Name: "Lab"}, {Name: "Hall"}},
		Curricula: []timetable.Curriculum{{Name: "Year 1", Courses: []int{0, 1}}},
	}, timetable.Timetable{{Period: 1}, {Period: 0}, {Course: 1, Room: timetable.None, Period: 5}}
}

// spring spans the change of the clocks in Madrid, on 28 March.
func spring() calendar.Term {
	return calendar.Term{Dates: "2027-03-17..2027-04-05", Zone: "Europe/Madrid", Length: 50 * time.Minute}
}

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func write(t *testing.T, name string, p *timetable.Problem, lectures timetable.Timetable, term calendar.Term) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := must(calendar.New(p, term))(t).Write(path, lectures); err != nil {
		t.Fatal(err)
	}
	return path
}

func read(t *testing.T, path string) *ical.Calendar {
	t.Helper()
	data := must(os.ReadFile(path))(t)
	for line := range bytes.Lines(data) {
		if !bytes.HasSuffix(line, []byte("\r\n")) || len(line) > 75+2 {
			t.Errorf("the line %q is too long, or ends wrongly", line)
		}
	}
	return must(ical.NewDecoder(bytes.NewReader(data)).Decode())(t)
}

// lecturesIn expands a file's events, with their starts in UTC.
func lecturesIn(t *testing.T, path string) (lectures []string) {
	t.Helper()
	for _, event := range read(t, path).Events() {
		length := must(event.DateTimeEnd(nil))(t).Sub(must(event.DateTimeStart(nil))(t))
		for _, start := range must(event.RecurrenceSet(nil))(t).All() {
			lectures = append(lectures, fmt.Sprintf("%s %v %s|%s|%s", start.UTC().Format("Jan 2 15:04"), length,
				must(event.Props.Text(ical.PropSummary))(t), must(event.Props.Text(ical.PropLocation))(t), must(event.Props.Text(ical.PropDescription))(t)))
		}
	}
	return lectures
}

func wantEqual(t *testing.T, got, want []string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestLecturesKeepTheirLocalTimeWhenTheClocksChange(t *testing.T) {
	p, lectures := college()
	const optics = " 1h50m0s Optics|Lab|Taught by Peña and Ng"
	wantEqual(t, lecturesIn(t, write(t, "all.ics", p, lectures, spring())), []string{
		"Mar 22 08:00" + optics, "Mar 29 07:00" + optics, "Apr 5 07:00" + optics,
		"Mar 19 18:00 50m0s Walk||", "Mar 26 18:00 50m0s Walk||", "Apr 2 17:00 50m0s Walk||",
	})
}

func TestHolidaysAreLeftOutAndTheLastEveningIsNot(t *testing.T) {
	p, lectures := college()
	term := calendar.Term{
		Dates: "2027-10-25..2027-11-12", Zone: "America/Los_Angeles", Holidays: []string{"2027-10-20..2027-10-25", "2027-11-01 .. 2027-11-08"},
		Times: []string{"8:00-8:45", "09:00–09:45", "22:00-23:30"},
	}
	wantEqual(t, lecturesIn(t, write(t, "all.ics", p, lectures, term)), []string{"Oct 30 05:00 1h30m0s Walk||", "Nov 13 06:00 1h30m0s Walk||"})
}

// A program that does not know a zone's name goes by the file's own account of it.
func TestTheFileStatesEachChangeOfTheClocks(t *testing.T) {
	for zone, want := range map[string][]string{
		"Europe/Madrid":       {"DAYLIGHT 20280830T020000 +0200 +0200", "STANDARD 20281029T030000 +0200 +0100", "DAYLIGHT 20290325T020000 +0100 +0200"},
		"Australia/Lord_Howe": {"STANDARD 20280830T103000 +1030 +1030", "DAYLIGHT 20281001T020000 +1030 +1100", "STANDARD 20290401T020000 +1100 +1030"},
		"America/Bogota":      {"STANDARD 20280829T190000 -0500 -0500"},
	} {
		p, lectures := college()
		var got []string
		stated := read(t, write(t, "all.ics", p, lectures, calendar.Term{Dates: "2028-09-01..2029-06-30", Zone: zone, Length: time.Hour})).Children[0]
		for _, observance := range stated.Children {
			props := observance.Props
			got = append(got, strings.Join([]string{
				observance.Name, props.Get(ical.PropDateTimeStart).Value, props.Get(ical.PropTimezoneOffsetFrom).Value, props.Get(ical.PropTimezoneOffsetTo).Value,
			}, " "))
		}
		wantEqual(t, append(got, stated.Props.Get(ical.PropTimezoneID).Value), append(want, zone))
	}
}

func TestAFolderHasAFileForEveryoneUnderASafeName(t *testing.T) {
	p, lectures := college()
	name := "Optics; \\n, and\r\nEND:VEVENT " + strings.Repeat("é😀", 40)
	p.Courses[0].Name, p.Courses[0].CoTeachers = name, []string{"../Ng", "PEN\u0303A", "peña (2)", ".."}
	folder := write(t, "term", p, lectures, spring())
	var got []string
	for _, path := range must(fs.Glob(os.DirFS(folder), "*/*"))(t) {
		got = append(got, fmt.Sprint(path, " ", len(read(t, filepath.Join(folder, path)).Events())))
	}
	wantEqual(t, got, []string{
		"curricula/Year 1.ics 2", "rooms/Hall.ics 0", "rooms/Lab.ics 1",
		"teachers/PEÑA (2).ics 1", "teachers/Peña.ics 1", "teachers/_.ics 1", "teachers/_Ng.ics 1", "teachers/peña (2) (2).ics 1",
	})
	all := read(t, filepath.Join(folder, "all.ics")).Events()
	if summary := must(all[0].Props.Text(ical.PropSummary))(t); len(all) != 2 || summary != strings.ReplaceAll(name, "\r\n", " ") {
		t.Errorf("there are %d events, and the first is %q", len(all), summary)
	}
}

func TestALectureThatMovesKeepsItsUID(t *testing.T) {
	p, lectures := college()
	p.Courses[1].Lectures, lectures = 2, append(lectures, timetable.Lecture{Course: 1, Room: timetable.None, Period: 2})
	term := spring()
	uids := func() (uids []string) {
		for _, event := range read(t, write(t, "all.ics", p, lectures, term)).Events() {
			uids = append(uids, must(event.Props.Text(ical.PropUID))(t))
		}
		return uids
	}
	before := uids()
	lectures[0], lectures[1] = timetable.Lecture{Room: 1, Period: 3}, timetable.Lecture{Room: 1, Period: 4}
	wantEqual(t, uids(), before)
	term.Dates = "2027-09-01..2027-12-20"
	if all := slices.Compact(slices.Sorted(slices.Values(append(uids(), before...)))); len(all) != 6 {
		t.Errorf("three lectures in two terms have the UIDs %q", all)
	}
}

func TestNothingIsGuessed(t *testing.T) {
	type change func(*timetable.Problem, *calendar.Term)
	labels := func(labels ...string) change {
		return func(p *timetable.Problem, _ *calendar.Term) { p.PeriodLabels = labels }
	}
	term := func(set func(*calendar.Term)) change { return func(_ *timetable.Problem, t *calendar.Term) { set(t) } }
	for want, change := range map[string]change{
		`term: "" is not`:                                term(func(t *calendar.Term) { t.Dates = "" }),
		`term: "2027-03-17" is not`:                      term(func(t *calendar.Term) { t.Dates = "2027-03-17" }),
		`term: "2027-03-17..2027-02-01" is not`:          term(func(t *calendar.Term) { t.Dates = "2027-03-17..2027-02-01" }),
		`term: "1/2/2027..3/4/2027" is not`:              term(func(t *calendar.Term) { t.Dates = "1/2/2027..3/4/2027" }),
		"is longer than 400 days":                        term(func(t *calendar.Term) { t.Dates = "2027-03-17..2072-04-05" }),
		`time zone: "" is not`:                           term(func(t *calendar.Term) { t.Zone = "" }),
		`time zone: "Local" is not`:                      term(func(t *calendar.Term) { t.Zone = "Local" }),
		`time zone: "Madrid" is not`:                     term(func(t *calendar.Term) { t.Zone = "Madrid" }),
		`holidays: "Easter" is not`:                      term(func(t *calendar.Term) { t.Holidays = []string{"Easter"} }),
		"holidays: 2026-03-29 is outside":                term(func(t *calendar.Term) { t.Holidays = []string{"2026-03-29"} }),
		"weekdays: the instance has 2 days, not 1":       term(func(t *calendar.Term) { t.Weekdays = []string{"Mon"} }),
		`"Mon" and "monday" are both Monday`:             term(func(t *calendar.Term) { t.Weekdays = []string{"Mon", "monday"} }),
		`"09:00" does not say when the period ends`:      term(func(t *calendar.Term) { t.Length = 0 }),
		`"09:00" would last 90 minutes`:                  term(func(t *calendar.Term) { t.Length = 90 * time.Minute }),
		"50ns is not a number of whole minutes":          term(func(t *calendar.Term) { t.Length = 50 }),
		"does not name its 2 days":                       func(p *timetable.Problem, _ *calendar.Term) { p.DayLabels = nil },
		`weekdays: "A" is not a weekday`:                 func(p *timetable.Problem, _ *calendar.Term) { p.DayLabels = []string{"A", "B"} },
		"period times: the instance does not name its 3": labels(),
		`"9" is not a time of day`:                       labels("9", "10", "11"),
		`"1:00" does not start after "12:00"`:            labels("11:00", "12:00", "1:00"),
		`"1:00" may be in the night`:                     labels("1:00", "2:00", "3:00"),
		`"23:30" would last 50 minutes`:                  labels("21:00", "22:00", "23:30"),
	} {
		p, _ := college()
		term := spring()
		change(p, &term)
		if _, err := calendar.New(p, term); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("got %v, want only %s", err, want)
		}
	}
}

func TestAnotherProblemsTimetableIsRefused(t *testing.T) {
	p, _ := college()
	if err := must(calendar.New(p, spring()))(t).Write(t.TempDir(), timetable.Timetable{{Period: 6}}); err == nil {
		t.Error("a lecture outside the week was written")
	}
}

func TestTheTimeZonesAreBuiltIn(t *testing.T) {
	if packages := must(exec.CommandContext(t.Context(), "go", "list", "-deps").Output())(t); !bytes.Contains(packages, []byte("\ntime/tzdata\n")) {
		t.Error("a machine without the database would know no zone")
	}
}
