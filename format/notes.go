package format

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/xuri/excelize/v2"

	"github.com/pincer-timetabling/pincer/internal/phrase"
)

// Note is something that a user should know about a file that can be used.
type Note struct {
	// Where is the file, with the sheet if it has any: "faculty.xlsx: sheet Rooms".
	Where string
	// Row, or the line of a text, and Column count from 1. They are 0 where they do not apply.
	Row, Column int
	Text        string
	// Matters says that the timetable may not be what the file's author meant, should the note be news to them.
	Matters bool

	kind    noteKind
	inTable bool
}

type noteKind int

const (
	remark noteKind = iota
	assumption
	omission
)

// String returns the note after its place.
func (n Note) String() string {
	where := n.Where
	switch {
	case n.inTable:
		if n.Row > 0 {
			where += fmt.Sprintf(", row %d", n.Row)
		}
		if letters, err := excelize.ColumnNumberToName(n.Column); err == nil {
			where += ", column " + letters
		}
	case n.Row > 0:
		where += fmt.Sprintf(":%d", n.Row)
	}
	return where + ": " + n.Text
}

func texts(notes []Note) []string {
	if len(notes) == 0 {
		return nil
	}
	return namesOf(notes, Note.String)
}

const (
	// mostAlike is how many rows of a table get a note of one wording each. One more note lists the others.
	mostAlike = 5
	mostRows  = 20
)

// notebook keeps notes few enough to read, without letting those that matter be crowded out.
type notebook struct {
	notes []Note
	kept  map[bool]int         // by whether they matter
	alike map[[2]string]*alike // by table and wording
}

type alike struct {
	count, lastRow int
	last           int      // the index of the last note that was kept
	further        []string // rows
}

func (n *notebook) keep(note Note, wording string) {
	if n.kept == nil {
		n.kept, n.alike = map[bool]int{}, map[[2]string]*alike{}
	}
	key := [2]string{note.Where, fmt.Sprint(wording, note.Matters)}
	if n.alike[key] == nil {
		n.alike[key] = &alike{}
	}
	others := n.alike[key]
	newRow := note.Row != others.lastRow
	switch others.lastRow = note.Row; {
	case note.inTable && (others.count >= mostAlike || others.count > 0 && n.notes[others.last].Text == note.Text):
		if newRow {
			others.further = append(others.further, strconv.Itoa(note.Row))
		}
	case n.kept[note.Matters] > maxMessages:
	case n.kept[note.Matters] == maxMessages:
		note.Row, note.Column, note.Text = 0, 0, "further notes are left out"
		fallthrough
	default:
		n.kept[note.Matters]++
		others.count, others.last = others.count+max(bit(newRow), 1-others.count), len(n.notes)
		n.notes = append(n.notes, note)
	}
}

func (n *notebook) allNotes() []Note {
	notes := slices.Clone(n.notes)
	for _, others := range n.alike {
		if count := len(others.further); count > 0 {
			notes[others.last].Text += fmt.Sprintf(" (likewise in %s %s)", phrase.Choose(count, "row", "rows"), phrase.List(others.further, mostRows))
		}
	}
	return notes
}
