package format

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/timetable"
)

// ruledCollege is what the files in testdata/v2 hold.
func ruledCollege() *timetable.Problem {
	return &timetable.Problem{
		Name: "Collège du Lac", Days: 3, PeriodsPerDay: 4,
		DayLabels: []string{"Monday", "Tuesday", "Wednesday"}, PeriodLabels: []string{"09:00", "10:30", "13:00", "14:30"},
		Courses: []timetable.Course{
			{Name: "Optics", Teacher: "Peña", Lectures: 2, MinWorkingDays: 2, Students: 30},
			{Name: "Optics lab", Teacher: "Peña", CoTeachers: []string{"Ng"}, Lectures: 3, Length: 3, MinWorkingDays: 1, Students: 18},
			{Name: "Reading", Lectures: 1, NoRoom: true, MinWorkingDays: 1, Students: 30},
		},
		Rooms:     []timetable.Room{{Name: "Great Hall", Capacity: 300}, {Name: "Lab", Capacity: 20}},
		Curricula: []timetable.Curriculum{{Name: "Year 1", Courses: []int{0, 1, 2}}},
		Rules: []timetable.Rule{
			{Kind: "in_rooms", Courses: []int{1}, Rooms: []int{1}},
			{Kind: "not_at", Teacher: "Ng", Periods: []int{11}, Weight: 3},
			{Kind: "max_per_day", Name: "Lunch hour", Curriculum: timetable.Each, Slots: []int{1, 2}, Value: 1, Weight: 2},
			{Kind: "room_closed", Rooms: []int{1}, Periods: []int{0}},
			{Kind: "max_gaps_per_day", Teacher: timetable.Each},
			{Kind: "before", Courses: []int{2, 1}},
		},
	}
}

func TestVersionTwoFilesStillOpen(t *testing.T) {
	for _, name := range []string{"college.json", "college.xlsx", "college"} {
		p, notes, err := ReadInstance("testdata/v2/" + name)
		must(t, err)
		wantEqual(t, p, ruledCollege())
		wantMessages(t, notes)
		wantSound(t, p)
	}
}

func TestOnlyWhatNeedsVersionTwoIsWrittenAsIt(t *testing.T) {
	for want, changes := range map[string][]func(*timetable.Problem){
		`{"version":1,`: {func(*timetable.Problem) {}, func(p *timetable.Problem) { p.Courses[0].Length = 1 }},
		`{"version":2,`: {
			func(p *timetable.Problem) { p.Courses[0].Length = 2 },
			func(p *timetable.Problem) { p.Courses[0].Teacher = "" },
			func(p *timetable.Problem) { p.Courses[0].CoTeachers = []string{"Ng"} },
			func(p *timetable.Problem) { p.Courses[0].NoRoom = true },
			func(p *timetable.Problem) {
				p.Rules = []timetable.Rule{{Kind: "no_overlap", Teacher: "Peña", Weight: 1}}
			},
		},
	} {
		for _, change := range changes {
			p := college(t)
			change(p)
			data, err := MarshalJSON(p)
			must(t, err)
			wantEqual(t, string(data[:len(want)]), want)
		}
	}
}

func TestFaultsInVersionTwoComeWithPlaceAndCause(t *testing.T) {
	for name, c := range map[string]struct{ edits, faults []string }{
		"version 1": {
			[]string{`"version": 2`, `"version": 1`},
			[]string{`x:10: "teachers" needs "version": 2`, `x:10: "length" needs`, `x:11: "teachers" needs`, `x:11: "needs_room" needs`, `x:15: "rules" needs`},
		},
		"unknown rule":   {[]string{"in_rooms", "in_room"}, []string{"x:16: in_room is no kind of rule; the nearest is in_rooms"}},
		"standard term":  {[]string{"in_rooms", "travel"}, []string{"x:16: travel is no kind of rule"}},
		"unknown fields": {[]string{`"weight": 3`, `"wieght": 3`, `"length"`, `"lenght"`}, []string{"x:17: unknown field wieght", "x:10: unknown field lenght"}},
		"unknown names": {
			[]string{`"teacher": "Ng"`, `"teacher": "Nq"`, `["Lab"]`, `["Lob"]`, `"curriculum": "*"`, `"curriculum": "Year 2"`, `["Reading", "Op`, `["Writing", "Op`},
			[]string{"x:17: teacher Nq is not in the courses; the nearest is Ng", "x:16: room Lob", `x:18: curriculum "Year 2"`, "x:21: course Writing"},
		},
		"weight of 0":      {[]string{`"weight": 3`, `"weight": 0`}, []string{"x:17: the weight is 0; leave it out"}},
		"missing value":    {[]string{`, "value": 0`, ""}, []string{"x:20: the value of max_gaps_per_day is missing"}},
		"needless value":   {[]string{`"before",`, `"before", "value": 0,`}, []string{"x:21: before takes no value"}},
		"senseless values": {[]string{`"value": 1`, `"value": -1`, `[1, 2]`, `[1, 4]`, `"length": 3`, `"length": 5`}, []string{"x:18: the value", "x:18: the period is 4", "x:10: the length"}},
		"no slots":         {[]string{`[1, 2]`, `[ ]`}, []string{`x:18: "slots" is empty`}},
		"two subjects":     {[]string{`"teacher": "*"`, `"teacher": "*", "curriculum": "*"`}, []string{"x:20: in this rule, it must be about exactly one of"}},
		"two lectures":     {[]string{`["Reading", "Op`, `["Optics", "Op`}, []string{"x:21: in this rule, before takes courses of one lecture"}},
		"teachers":         {[]string{`"Peña", "Ng"]`, `"Ng", "Ng"]`, `"teachers": [], `, "", `"teacher": "Peña"`, `"teacher": "Peña", "teachers": []`}, []string{"x:9: give", "x:10: course \"Optics lab\" lists teacher Ng twice", "x:11: the teachers are missing"}},
	} {
		t.Run(name, func(t *testing.T) {
			_, _, err := parseInstance("x", []byte(edited(t, fixture(t, "v2/college.json"), c.edits...)))
			wantFaults(t, err, c.faults...)
		})
	}
}

func TestStandardFormsStillNeedATeacher(t *testing.T) {
	for name, teacher := range map[string]string{"v1/college.json": "Peña", "college.xml": "Peña", "college.lp": "Peña"} {
		_, _, err := parseInstance(name, []byte(edited(t, fixture(t, name), teacher, "")))
		wantFaults(t, err, "the name of the teacher is missing")
		wantEqual(t, mustReadInstance(t, temporaryFile(t, "a", edited(t, fixture(t, name), teacher, "TBA"))).Courses[1].Teacher, "TBA")
	}
}

var standardTargets = []string{"a.ctt", "a.ectt", "a.xml", "a.lp"}

func TestNothingHardIsDroppedUnasked(t *testing.T) {
	for _, target := range standardTargets {
		path := filepath.Join(t.TempDir(), target)
		_, err := WriteInstance(path, ruledCollege())
		wantFaults(t, err, "4 hard rules (the first is course Optics lab: taught only in Lab)", "several periods", "several teachers",
			"without a room; such courses (Reading)", "was not written")
		if _, missing := os.Stat(path); missing == nil || !errors.Is(err, ErrHardLoss) {
			t.Errorf("%s: got %v, and a file: %t", target, err, missing == nil)
		}

		p := ruledCollege()
		losses, err := Write(path, p, WriteOptions{DropHard: true})
		must(t, err)
		wantEqual(t, p, ruledCollege())
		wantMessages(t, losses[:4], "4 hard rules", "several periods", "several teachers", "without a room")
		wantEqual(t, strings.Contains(strings.Join(losses, "\n"), "2 weighted rules"), true)
		wantEqual(t, mustReadInstance(t, path).Courses[1].Lectures, 3)
	}
}

func TestHardRulesThatOnlyClosePeriodsAreKept(t *testing.T) {
	p := ruledCollege()
	p.Courses[1].Length, p.Courses[1].CoTeachers, p.Courses[2].NoRoom = 0, nil, false
	p.Rules = []timetable.Rule{
		{Kind: "not_at", Teacher: timetable.Each, Periods: []int{3}},
		{Kind: "not_at", Curriculum: "Year 1", Periods: []int{1}},
		{Kind: "at", Courses: []int{2}, Periods: []int{5, 5}},
	}
	for _, target := range standardTargets {
		got, _ := convert(t, p, target)
		for c, want := range [][]int{{1, 3}, {1, 3}, {0, 1, 2, 3, 4, 6, 7, 8, 9, 10, 11}} {
			wantEqual(t, got.Courses[c].Unavailable, want)
		}
		wantEqual(t, got.Courses[2].Teacher, "nobody1")
	}
	p.Rules[2].Courses = []int{0} // one of two lectures
	_, err := WriteInstance(filepath.Join(t.TempDir(), "a.ctt"), p)
	wantFaults(t, err, "cannot hold 1 hard rule (course Optics: a lecture starts", "was not written")
}

func TestRowsWithoutARoomSurviveEveryForm(t *testing.T) {
	lectures := timetable.Timetable{{Course: 2, Room: timetable.None, Period: 1}, {Course: 0, Room: 1, Period: 4}}
	for room, want := range map[string]string{"Lab": "Reading - 0 1\nOptics Lab 1 0\n", "-": "Reading -- 0 1\nOptics - 1 0\n"} {
		p := ruledCollege()
		p.Rooms[1].Name = room
		for _, name := range []string{"t.sol", "t.csv", "t.xlsx"} {
			data, err := MarshalTimetable(name, p, lectures)
			must(t, err)
			got, _, err := parseTimetable(name, data, p)
			must(t, err)
			wantEqual(t, got, lectures)
			if name == "t.sol" {
				wantEqual(t, string(data), want)
			}
		}
	}
	_, _, err := parseTimetable("x", []byte("Optics - 0 1\n"), ruledCollege())
	wantFaults(t, err, "x:1: the room is missing, and course Optics needs one")
	_, err = MarshalTimetable("t.sol", ruledCollege(), timetable.Timetable{{Room: timetable.None}})
	wantFaults(t, err, "is not in the problem")
}
