package tables

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/cells"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/internal/phrase"
)

// Place is a cell, or a row or a whole table where the numbers are 0. They count from 1.
type Place struct {
	Table       string
	Row, Column int
}

// Log is told what is wrong with a table, and what was made of it. A remark matters if the timetable
// may not be what the table's author meant.
type Log interface {
	Fault(at Place, format string, args ...any)
	PassOver(at Place, matters bool, format string, args ...any)
	Assume(at Place, matters bool, format string, args ...any)
	Stopped() bool
}

// How many headings a message lists, and how many are compared with all the known ones.
const (
	mostShown   = 25
	mostMatched = 100
)

// Check tells of all that the header leaves unread, and reports whether the rows can be read.
func (t *Table) Check() bool {
	if t.row == 0 {
		if i := slices.IndexFunc(t.top, func(row cells.Row) bool { return row.Err != nil }); i >= 0 {
			t.log.Fault(Place{t.Where, t.top[i].Number, 0}, "%v", t.top[i].Err)
		} else {
			t.log.Fault(Place{Table: t.Where}, "there is no header row; put one above the data, with headings such as %s", t.Layout.examples())
		}
		return false
	}
	for _, column := range t.Layout.Columns {
		if column.Traits&Key != 0 && !t.Has(column.Heading) {
			t.Missing(column.Heading)
		}
	}
	if !t.Complete() {
		return false
	}
	t.setAsideRooms()
	read := map[string]bool{}
	for _, pair := range t.Used() {
		read[words.Key(pair[0])] = true
	}
	for k, heading := range t.headings {
		t.mapping.met(t, heading)
		t.checkHeading(k, heading, read)
	}
	t.checkSheet()
	return true
}

func (l *Layout) examples() string {
	const enough = 5
	headings := slices.DeleteFunc(l.Headings(), func(h string) bool { return h == Title || h == CoTeachers || h == LabTeacher })
	return strings.Join(headings[:min(len(headings), enough)], ", ")
}

func (t *Table) checkHeading(k int, heading string, read map[string]bool) {
	at, s := Place{t.Where, t.row, k + 1}, spell(heading)
	likeliest := ""
	if k < mostMatched && t.owners[k] == unowned {
		likeliest = t.likeliestColumn(s)
	}
	switch {
	case words.Failure(heading):
		t.log.Fault(at, "the cell holds %s, the mark of a failed formula", heading)
	case t.owners[k] >= 0 && t.isHidden(k):
		t.log.Assume(at, true, "the column %s is hidden, and was read all the same", words.Shown(heading))
	case t.owners[k] >= 0 && t.standsApart(k):
		t.log.Assume(at, true, "the column %s stands apart from the table, and was read as part of it; if it is not, pass it over with %s",
			words.Shown(heading), flag(heading, ignoreWord))
	case heading == "" || t.owners[k] != unowned:
	case read[s.key] && s.key != "":
		t.log.Fault(at, "the column %s is there twice", words.Shown(heading))
	case idle[s.key] || idle[s.plain] || s.key == "" || t.Layout.Verbatim:
		t.log.PassOver(at, false, "the extra column %s was passed over", words.Shown(heading))
	case t.outranked(heading) != "":
		used, _ := t.Heading(t.outranked(heading))
		t.log.PassOver(at, t.outranked(heading) != Student, "the extra column %s was passed over in favour of %s; to read it instead, give %s",
			words.Shown(heading), words.Shown(used), flag(heading, t.outranked(heading)))
	case likeliest != "":
		t.log.PassOver(at, true, "the extra column %s was passed over; the likeliest match is %s, for which give %s",
			words.Shown(heading), words.Shown(likeliest), flag(heading, likeliest))
	default:
		t.log.PassOver(at, true, "the extra column %s was passed over; to use it, say what it is with %s",
			words.Shown(heading), flag(heading, "HEADING"))
	}
}

func (t *Table) isHidden(k int) bool {
	return slices.ContainsFunc(t.sheet.HiddenColumns, func(run [2]int) bool { return run[0] <= k+1 && k+1 <= run[1] })
}

// standsApart reports whether a column is the first after an empty one, as a second table would be.
func (t *Table) standsApart(k int) bool {
	return k > 1 && k < mostMatched && t.headings[k-1] == "" && slices.ContainsFunc(t.owners[:k], func(owner int) bool { return owner >= 0 }) &&
		!slices.ContainsFunc(t.top, func(row cells.Row) bool { return row.Number >= t.row && !row.At(k-1).Blank() })
}

// setAsideRooms passes over a list of rooms that stands beside the courses, and gives them none.
func (t *Table) setAsideRooms() {
	if t.Layout != Courses || !t.Has(Room) {
		return
	}
	Rooms.prepare()
	if k := t.places[Room][0]; t.standsApart(k) && Rooms.columnFor(t.heading(k+1)) == Rooms.column(Capacity) {
		t.log.PassOver(Place{t.Where, t.row, k + 1}, true, "the columns from here on were taken for another table, and passed "+
			"over; give it a sheet of its own")
		for ; k < len(t.owners); k++ {
			if t.owners[k] >= 0 {
				t.Move(t.Layout.Columns[t.owners[k]].Heading, "")
			}
			t.owners[k] = ignored
		}
	}
}

func (t *Table) checkSheet() {
	at := Place{Table: t.Where}
	if t.sheet.Hidden {
		t.log.Assume(at, true, "the sheet is hidden, and was read all the same")
	}
	if t.sheet.Comments {
		t.log.PassOver(at, false, "the comments on cells were passed over")
	}
	if t.sheet.Drawings {
		t.log.PassOver(at, false, "pictures, charts and text boxes were passed over")
	}
}

// Missing records that a column is needed, with the headings that there are and how to name one of them.
func (t *Table) Missing(wanted string) {
	advice := "; name the right one with " + flag("HEADING", wanted)
	if candidate := t.Candidate(wanted); candidate != "" {
		advice = fmt.Sprintf("; the likeliest match is %s, for which give %s", words.Shown(candidate), flag(candidate, wanted))
		if t.Layout.Columns[t.Layout.column(wanted)].Traits&Key == 0 {
			advice += ", or else " + flag(candidate, ignoreWord)
		}
	}
	t.log.Fault(Place{t.Where, t.row, 0}, "the column %s is missing: the headings are %s%s", words.Shown(wanted), t.found(), advice)
}

func (t *Table) found() string {
	var shown []string
	for _, heading := range t.headings {
		if heading != "" {
			shown = append(shown, words.Shown(heading))
		}
	}
	return phrase.List(shown, mostShown)
}

// flag writes a mapping as the command line takes it.
func flag(heading, column string) string { return "--column " + quoted(heading, column) }

func quoted(name, meaning string) string {
	const longest = 80
	if meaning != "HEADING" && meaning != "TABLE" {
		meaning = strings.ToLower(meaning)
	}
	return fmt.Sprintf("'%s=%s'", strings.ReplaceAll(fmt.Sprintf("%.*s", longest, name), "'", `'\''`), meaning)
}
