package format

import (
	"strings"
	"testing"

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
	var texts []string
	for i, l := range instanceTables {
		texts = append(texts, strings.TrimPrefix(fixture(f, "v1/college/"+csvFileName(l)), byteOrderMark))
		f.Add(uint8(i), []byte(texts[i]))
	}
	f.Fuzz(func(t *testing.T, which uint8, data []byte) {
		b, tables := newBuilder("x"), tableSet{}
		for i, l := range instanceTables {
			text := texts[i]
			if i == int(which)%len(texts) {
				text, _ = decode(data, place{}, b.journal)
			}
			tables[l.name] = csvTable(l.name, text, l)
		}
		readTables(tables, b)
		if p, _, err := b.finish(); err == nil {
			wantSound(t, p)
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
