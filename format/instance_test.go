package format

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

var textFixtures = []string{"college.ctt", "college.ectt", "college.xml", "college.lp", "v1/college.json"}

func TestVersionOneFilesStillOpen(t *testing.T) {
	want := &timetable.Problem{
		Name: "Collège du Lac", Days: 3, PeriodsPerDay: 4,
		DayLabels: []string{"Monday", "Tuesday", "Wednesday"}, PeriodLabels: []string{"09:00", "10:30", "13:00", "14:30"},
		Extended: true, MinDailyLectures: 1, MaxDailyLectures: 3,
		Courses: []timetable.Course{
			{
				Name: "Linear Algebra", Teacher: "Müller", Lectures: 2, MinWorkingDays: 2, Students: 1200,
				Unavailable: []int{0, 10}, UnsuitableRooms: []int{1},
			},
			{Name: "Optics", Teacher: "Peña", Lectures: 2, MinWorkingDays: 1, Students: 30, DoubleLectures: true, Unavailable: []int{7}},
			{Name: "Logic", Teacher: "Müller", Lectures: 1, MinWorkingDays: 1, Students: 45},
		},
		Rooms:     []timetable.Room{{Name: "Great Hall", Capacity: 1000, Building: "North"}, {Name: "Lab", Capacity: 40, Building: "South"}},
		Curricula: []timetable.Curriculum{{Name: "Year 1", Courses: []int{0, 1}}, {Name: "Year 2", Courses: []int{1, 2}}},
	}
	for _, name := range []string{"college.json", "college.xlsx", "college"} {
		p, notes, err := ReadInstance("testdata/v1/" + name)
		must(t, err)
		wantEqual(t, p, want)
		wantMessages(t, notes)
	}
	for _, name := range []string{"timetable.csv", "timetable.xlsx"} {
		wantEqual(t, mustReadTimetable(t, "testdata/v1/"+name, want), collegeTimetable)
	}
}

func TestFilesAsPeopleSaveThemReadLikeCleanOnes(t *testing.T) {
	encode := func(e encoding.Encoding) func(string) string {
		return func(text string) string {
			encoded, err := e.NewEncoder().String(text)
			must(t, err)
			return encoded
		}
	}
	habits := map[string]func(string) string{
		"byte-order mark": encode(unicode.UTF8BOM),
		"UTF-16LE":        encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE":        encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"unmarked UTF-16": encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-32":          encode(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"Windows-1252":    encode(charmap.Windows1252),
		"CRLF":            strings.NewReplacer("\n", "\r\n").Replace,
		"CR":              strings.NewReplacer("\n", "\r").Replace,
		"blank lines":     strings.NewReplacer("\n", " \n\n\t").Replace,
		"no last newline": strings.TrimSpace,
	}
	for _, name := range textFixtures {
		want := mustReadInstance(t, "testdata/"+name)
		for habit, resave := range habits {
			t.Run(name+"/"+habit, func(t *testing.T) {
				wantEqual(t, mustReadInstance(t, temporaryFile(t, "saved.txt", resave(fixture(t, name)))), want)
			})
		}
	}
}

func TestStandardInputIsRecognisedByContent(t *testing.T) {
	original := os.Stdin
	t.Cleanup(func() { os.Stdin = original })
	for _, name := range append([]string{"v1/college.xlsx"}, textFixtures...) {
		reader, writer, err := os.Pipe()
		must(t, err)
		content := fixture(t, name)
		go func() {
			_, _ = writer.WriteString(content) // a failure shows as a cut-off file
			_ = writer.Close()
		}()
		os.Stdin = reader
		wantEqual(t, mustReadInstance(t, "-"), mustReadInstance(t, "testdata/"+name))
		must(t, reader.Close())
	}
}

func TestHarmlessEditsChangeNothing(t *testing.T) {
	for name, c := range map[string]struct {
		file         string
		edits, notes []string
	}{
		"keyword case":     {"college.ectt", []string{"COURSES:", "Courses:", "Days:", "DAYS :", "END.", "end.", "ROOM_CONSTRAINTS", "room constraints"}, nil},
		"tabs":             {"college.ectt", []string{"Lab 40 1", "Lab\t40\t\t1", "Days: ", "Days:\t"}, nil},
		"no END.":          {"college.ectt", []string{"END.\n", ""}, nil},
		"uncounted repeat": {"college.ctt", []string{"Optics 1 3\n", "Optics 1 3\nOptics 1 3\n"}, nil},
		"counted repeat":   {"college.ctt", []string{"Optics 1 3\n", "Optics 1 3\nOptics 1 3\n", "Constraints: 3", "Constraints: 4"}, nil},
		"section order":    {"college.ctt", []string{"ROOMS:\nGreat_Hall 1000\nLab 40\n", "", "END.", "ROOMS:\nGreat_Hall 1000\nLab 40\nEND."}, nil},
		"unknown section":  {"college.ctt", []string{"ROOMS:", "NOTES:\nask about 3 rooms\nROOMS:"}, []string{":14: unknown section NOTES"}},
		"text after END.":  {"college.ctt", []string{"END.", "END.\nthanks"}, []string{"after END."}},
		"comments":         {"college.lp", []string{"name(", "% made today\n%* two\nlines *% name (", "days(3).\n", "Days( 3 ) . "}, nil},
		"references first": {"college.lp", []string{"name(", "room_constraint(\"Linear Algebra\",\"Lab\"). name("}, nil},
		"unknown fact":     {"college.lp", []string{"days(3).", "days(3). term(1). term(2)."}, []string{":4: the unknown facts term"}},
		"document type":    {"college.xml", []string{"<instance", "<!DOCTYPE instance SYSTEM \"missing.dtd\">\n<instance"}, nil},
		"unknown element":  {"college.xml", []string{"<rooms>", "<rooms><note><room/></note>"}, []string{"unknown element <note>"}},
		"unknown field":    {"v1/college.json", []string{`"days"`, `"term": [{"a": "]"}], "days"`}, []string{":4: unknown field term"}},
		"decimal zero":     {"v1/college.json", []string{`"capacity": 40`, `"capacity": 40.0`}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			p, notes, err := ReadInstance(temporaryFile(t, "edited", edited(t, fixture(t, c.file), c.edits...)))
			must(t, err)
			wantEqual(t, p, mustReadInstance(t, "testdata/"+c.file))
			wantMessages(t, notes, c.notes...)
		})
	}
}

func TestFaultsComeWithPlaceAndCauseAllInOneGo(t *testing.T) {
	for name, c := range map[string]struct {
		file          string
		edits, faults []string
	}{
		"four at once": {
			"college.ectt",
			[]string{"Rooms: 2", "Rooms: 3", "Lab 40", "Lab forty", "Optics Logic", "Optics Logik", "Optics 1 3", "Optics 1 4"},
			[]string{
				"x:3: the header counts 3 rooms but the file lists 2", "x:18: the capacity is forty, which is not a whole number",
				"x:22: course Logik is not in COURSES; the nearest is Logic", "x:27: the period is 4, outside 0 to 3",
			},
		},
		"column titles":    {"college.ctt", []string{"COURSES:\n", "COURSES:\ncode teacher lectures days students\n", "ROOMS:\n", "ROOMS:\nRoom Seats\n"}, []string{"x:10: \"code teacher lectures days students\" looks like the titles", "x:16: \"Room Seats\" looks like"}},
		"repeated name":    {"college.ctt", []string{"Lab 40", "Great_Hall 40"}, []string{"x:16: room Great_Hall is listed twice"}},
		"repeated member":  {"college.ctt", []string{"Optics Logic", "Logic Logic"}, []string{"x:20: curriculum Year_2 lists course Logic twice"}},
		"member count":     {"college.ctt", []string{"Year_2 2", "Year_2 3"}, []string{"x:20: curriculum Year_2 declares 3 courses but lists 2"}},
		"count too low":    {"college.ctt", []string{"Constraints: 3", "Constraints: 2"}, []string{"x:7: the header counts 2 unavailability"}},
		"missing field":    {"college.ectt", []string{"Optics Peña", "Optics"}, []string{"x:13: expected the 6 fields"}},
		"two values":       {"college.ctt", []string{"Days: 3", "Days: 3\nDays: 4"}, []string{"x:5: Days is given twice, as 3 and as 4"}},
		"overflow":         {"college.ctt", []string{"1200", "99999999999999999999"}, []string{"x:10: the number of students is 99999999999999999999, outside"}},
		"huge count":       {"college.ctt", []string{"Courses: 3", "Courses: 2000000000"}, []string{"x:2: the number of courses is 2000000000, outside"}},
		"huge week":        {"college.ctt", []string{"Days: 3", "Days: 65"}, []string{"x:4: the number of days is 65, outside 1 to 64"}},
		"mixed encodings":  {"college.ctt", []string{"Peña", "Pe\xf1a"}, []string{"x:11: this line is not UTF-8"}},
		"binary":           {"college.ctt", []string{"Name", "\x1f\x8b\x08\x00"}, []string{"neither text nor"}},
		"rule":             {"college.lp", []string{"days(3).", "days(3).\nd(0..2)."}, []string{"x:5: expected a plain fact"}},
		"arity":            {"college.lp", []string{"days(3).", "days(3). room(a,1)."}, []string{"x:4: room does not take 2 arguments"}},
		"XML reference":    {"college.xml", []string{`ref="Optics"`, `ref="Optic"`, ` size="40"`, ""}, []string{"x:20: course Optic is not", "x:15: the capacity is missing"}},
		"XML entity":       {"college.xml", []string{"<instance", `<!DOCTYPE i [<!ENTITY e SYSTEM "college.sol">]><instance`, "Peña", "&e;"}, []string{"x:10: this is not valid XML"}},
		"XML nesting":      {"college.xml", []string{"<rooms>", strings.Repeat("<a>", 1000)}, []string{"nested deeper than the limit of 32"}},
		"JSON nesting":     {"v1/college.json", []string{`"North"`, strings.Repeat("[", 40) + strings.Repeat("]", 40)}, []string{"nested deeper than the limit of 32"}},
		"JSON syntax":      {"v1/college.json", []string{`"days": 3,`, `"days": 3,,`}, []string{"x:4: this is not valid JSON"}},
		"JSON repeat":      {"v1/college.json", []string{`"days": 3,`, `"days": 3, "days": 4,`}, []string{"x:4: field days is given twice"}},
		"JSON omission":    {"v1/college.json", []string{`, "students": 45`, "", `["Lab"]`, `"Lab"`}, []string{"x:14: the number of students is missing", "x:11: expected an array"}},
		"a later version":  {"v1/college.json", []string{`"version": 1`, `"version": 3`, `"days"`, `"weeks"`}, []string{"x:2: the format version is 3"}},
		"too many of them": {"college.ctt", []string{"Optics 1 3\n", strings.Repeat("Optics 9 0\n", 500)}, append(strings.Fields(strings.Repeat("outside ", maxMessages)), "stopped after")},
	} {
		t.Run(name, func(t *testing.T) {
			_, _, err := parseInstance("x", []byte(edited(t, fixture(t, c.file), c.edits...)))
			wantFaults(t, err, c.faults...)
		})
	}
}

func TestWhatAsksForNothingIsReadWithANote(t *testing.T) {
	text, _, _ := strings.Cut(edited(t, fixture(t, "college.ctt"), "Constraints: 3\n", ""), "UNAVAILABILITY")
	p, notes, err := parseInstance("x", []byte(text+"END.\n"))
	must(t, err)
	wantEqual(t, p.Courses[0].Unavailable, nil)
	wantMessages(t, notes, "no UNAVAILABILITY_CONSTRAINTS section, so it was taken as empty")

	p, notes, err = parseInstance("x", []byte(edited(t, fixture(t, "college.xml"), `min="1"`, `min="-1"`)))
	must(t, err)
	wantEqual(t, p.MinDailyLectures, 0)
	wantMessages(t, notes, "x:6: the daily minimum of lectures is -1, which asks for nothing")
}

func TestCutOffInstanceIsNeverMisread(t *testing.T) {
	for _, name := range append([]string{"v1/college.xlsx"}, textFixtures...) {
		whole, want := fixture(t, name), mustReadInstance(t, "testdata/"+name)
		for size := range len(whole) {
			if p, _, err := parseInstance(name, []byte(whole[:size])); err == nil {
				wantEqual(t, p, want)
			}
		}
	}
}

func TestXMLDeclarationNamesTheEncoding(t *testing.T) {
	text := strings.NewReplacer("UTF-8", "ISO-8859-2", "Peña", "Łukasz", "è", "e").Replace(fixture(t, "college.xml"))
	encoded, err := charmap.ISO8859_2.NewEncoder().String(text)
	must(t, err)
	wantEqual(t, mustReadInstance(t, temporaryFile(t, "a.xml", encoded)).Courses[1].Teacher, "Łukasz")
}

func TestLimitsAreRefused(t *testing.T) {
	path := temporaryFile(t, "huge.ctt", "")
	must(t, os.Truncate(path, maxFileSize+1))
	_, _, err := ReadInstance(path)
	wantFaults(t, err, "larger than the limit of 128 MB")

	var rooms strings.Builder
	for r := range timetable.MaxRooms {
		fmt.Fprintf(&rooms, "r%d 1\n", r)
	}
	_, _, err = parseInstance("x", []byte(edited(t, fixture(t, "college.ctt"), "ROOMS:\n", "ROOMS:\n"+rooms.String())))
	wantFaults(t, err, "x:4015: room Great_Hall is one more than the limit of 4000")
}

func TestOtherToolsInstancesMatchTheStandardFiles(t *testing.T) {
	for file, standard := range map[string]string{"comp01.xml": "comp01", "teaspoon-comp04.lp": "comp04", "teaspoon-toy.lp": "toy"} {
		p, notes, err := ReadInstance(testkit.Data(t, "other-tools", file))
		must(t, err)
		wantEqual(t, p, mustReadInstance(t, testkit.Data(t, "instances", standard+".ectt")))
		wantMessages(t, notes)
	}
}
