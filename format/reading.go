package format

import (
	"fmt"

	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// ReadOptions say what the names in a workbook or a folder of CSV files mean, where Pincer cannot tell.
type ReadOptions struct {
	// Columns are such as "Dozierende=teacher", "Sheet1!Size=students" or "Fee=ignore".
	Columns []string
	// Sheets are such as "Sheet1=courses" or "Draft=ignore".
	Sheets []string
}

// Reading is an instance, with what was made of its file.
type Reading struct {
	Problem *timetable.Problem
	// Formulation is the one that a spreadsheet's settings or a FET file ask for, or else the zero value.
	Formulation timetable.Formulation
	Notes       []Note

	// FET is nil unless the instance is one of that program's files.
	FET *FET

	// The rest is a spreadsheet's alone.
	columns []string                 // for each table, what its headings were read as
	given   map[timetable.Term]place // where the data for a term stands, if there is any
}

// Read is [ReadInstance] with options, and with all that a user may want to hear back. With an error
// the reading has only its notes.
func Read(path string, options ReadOptions) (*Reading, error) {
	b := newBuilder(displayName(path))
	mapping, err := tables.NewMapping(options.Columns, options.Sheets)
	if err != nil {
		return &Reading{}, err
	}
	if b.mapping = mapping; isFolder(path) {
		err = readFolder(path, b)
	} else {
		err = readFile(path, b)
	}
	if err != nil {
		return &Reading{Notes: b.allNotes()}, err
	}
	if unmet := mapping.Unmet(); len(unmet) > 0 && len(b.faults) == 0 {
		b.fault(place{}, "%s fits no heading or sheet that is read", phrase.List(unmet, len(unmet)))
	}
	return b.finish()
}

// IsSpreadsheet reports whether the instance is a workbook or a folder of CSV files.
func (r *Reading) IsSpreadsheet() bool { return r.given != nil }

// subjects says what a spreadsheet gives for each term that has data of its own.
var subjects = map[timetable.Term]string{
	timetable.RoomCapacity: "the capacities of rooms", timetable.MinWorkingDays: "the minimums of working days",
	timetable.StudentLoad: "the daily minimum and maximum", timetable.RoomSuitability: "the unsuitable rooms",
	timetable.DoubleLectures: "the double lectures", timetable.Travel: "the buildings",
}

// Adopt readies a spreadsheet's problem for the formulation that it will be judged by. It adds a note
// on each table or column that then counts for nothing, and supplies a daily load if one is needed.
// Call it once, before the problem is used.
func (r *Reading) Adopt(f timetable.Formulation) {
	if !r.IsSpreadsheet() {
		return
	}
	j := &journal{}
	if p := r.Problem; !p.Extended && f.Check(p) != nil {
		p.Extended, p.MaxDailyLectures = true, p.PeriodsPerDay
		if f.Weight(timetable.StudentLoad) > 0 {
			j.assume(r.given[wholeFile], false, "Settings gives no %q or %q, so any number of periods a day will do", settingMinimum, settingMaximum)
		}
	}
	for _, term := range timetable.Terms() {
		at, given := r.given[term]
		if !given || counts(f, term) {
			continue
		}
		advice := fmt.Sprintf("give the setting %q a number of points, or --weight %v=N", weightSetting(term), term)
		if term == timetable.RoomSuitability {
			advice = "forbid them with the rule \"Not in rooms\" or the formulation UD4, or " + advice
		}
		j.passOver(at, true, "%s count for nothing in this run (%s); to make them count, %s", subjects[term], f.Name(), advice)
	}
	r.Notes = append(r.Notes, j.allNotes()...)
}

// wholeFile is the key in Reading.given of the file itself.
const wholeFile timetable.Term = timetable.None

func counts(f timetable.Formulation, term timetable.Term) bool {
	return f.Weight(term) > 0 || term == timetable.RoomSuitability && f.HardSuitability()
}
