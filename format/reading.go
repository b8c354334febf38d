package format

import (
	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// ReadOptions say how to read. Columns and Sheets give the meaning of names in a spreadsheet, where Pincer cannot tell.
type ReadOptions struct {
	// Columns are such as "Dozierende=teacher", "Sheet1!Size=students" or "Fee=ignore".
	Columns []string
	// Sheets are such as "Sheet1=courses" or "Draft=ignore".
	Sheets []string
	// Thorough has [Reading.Adopt] note unused data even in the standard forms, whose files carry that of
	// all five formulations as a matter of course.
	Thorough bool
}

// Reading is an instance, with what was made of its file.
type Reading struct {
	Problem *timetable.Problem
	// Formulation is the one that a spreadsheet's settings or a FET file ask for, or else the zero value.
	Formulation timetable.Formulation
	Notes       []Note

	// FET is nil unless the instance is one of that program's files.
	FET *FET

	source      string
	jsonVersion int
	thorough    bool

	// The rest is a spreadsheet's alone.
	columns  []string                 // for each table, what its headings were read as
	ruleRows []string                 // by rule, its sheet and row
	given    map[timetable.Term]place // where the data for a term stands, if there is any
}

// Read is [ReadInstance] with options, and with all that a user may want to hear back. With an error
// the reading has only its notes.
func Read(path string, options ReadOptions) (*Reading, error) {
	b := newBuilder(displayName(path))
	b.reading.thorough = options.Thorough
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
