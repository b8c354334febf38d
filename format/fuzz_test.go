package format

import (
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Each target holds that no input panics, and that whatever is accepted is sound.

func FuzzCTT(f *testing.F)      { fuzzInstance(f, "college.ctt", "college.ectt") }
func FuzzXML(f *testing.F)      { fuzzInstance(f, "college.xml") }
func FuzzFacts(f *testing.F)    { fuzzInstance(f, "college.lp") }
func FuzzJSON(f *testing.F)     { fuzzInstance(f, "v1/college.json", "v2/college.json") }
func FuzzWorkbook(f *testing.F) { fuzzInstance(f, "v1/college.xlsx") }

func fuzzInstance(f *testing.F, seeds ...string) {
	for _, seed := range seeds {
		text := fixture(f, seed)
		f.Add([]byte(text))
		f.Add([]byte(text[:len(text)/2]))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if p, _, err := parseInstance(seeds[0], data); err == nil {
			wantSound(t, p)
		}
	})
}

// wantSound checks that a problem is valid and that JSON holds it exactly.
func wantSound(t *testing.T, p *timetable.Problem) {
	t.Helper()
	data, err := MarshalJSON(p)
	must(t, err)
	again, err := UnmarshalJSON(data)
	must(t, err)
	wantEqual(t, again, p)
}

func FuzzTables(f *testing.F) {
	names, texts := []string{"settings", "week", "courses", "rooms", "curricula", "unavailability", "unsuitable_rooms"}, []string{}
	for i, name := range names {
		texts = append(texts, strings.TrimPrefix(fixture(f, "v1/college/"+name+".csv"), byteOrderMark))
		f.Add(uint8(i), []byte(texts[i]))
	}
	names, texts = append(names, "rules", "enrolments", "teachers"), append(texts,
		"Rule,Course,Teacher,Room,Day,Period,Value,Weight\nOnly at,,Peña,,Mon-Tue,9:00-13:00,,2\nMax days a week,,each,,,,2\nIn rooms,all,,Lab\n",
		"Student,Course\n1,Optics; Logic\n",
		"Name,Day off,Max hours a day\nPeña,Wed morning,3\n",
	)
	f.Add(uint8(2), []byte("Code,Section,Programme,Semester,Faculty,L-T-P,Room type,Days,Time\nOptics,A,P; Q,1,\"Peña, Ng\",2-1-2,Lab,MW,9:00\n"))
	f.Add(uint8(1), []byte("Day,Start,End\nMon-Wed,9:00,17:00\nThu,9:00,13:00\n"))
	f.Fuzz(func(t *testing.T, which uint8, data []byte) {
		b := newBuilder("x")
		var sources []*tables.Source
		for i, text := range texts {
			if i == int(which)%len(texts) {
				text, _ = decode(data, place{}, b.journal)
			}
			sources = append(sources, tables.CSVSource(names[i], names[i], text))
		}
		readSheets(sources, b)
		if reading, err := b.finish(); err == nil {
			wantSound(t, reading.Problem)
			reading.Details()
		}
	})
}

func FuzzTimetable(f *testing.F) {
	for _, seed := range []string{fixture(f, "college.sol"), fixture(f, "v1/timetable.csv"), collegeLog, collegeAtoms} {
		f.Add([]byte(seed))
	}
	p := college(f)
	f.Fuzz(func(t *testing.T, data []byte) {
		if lectures, _, err := parseTimetable("x", data, p); err == nil {
			evaluate(t, p, "UD5", lectures)
		}
	})
}
