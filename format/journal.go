package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/format/internal/words"
)

const (
	// maxMessages keeps the faults, and the notes, of a thoroughly broken file readable.
	maxMessages = 100
)

// place is a position in a file. The zero place is the file as a whole.
type place struct {
	table  string // "faculty.xlsx: sheet Rooms" or "faculty/rooms.csv"; empty in other forms
	line   int    // from 1; in a table, the row
	column int    // from 1, in a table
}

// field is a piece of text and where it was found.
type field struct {
	text string
	at   place
}

// journal gathers the faults and notes of one reading, so that the user gets them all in one go.
type journal struct {
	source  string
	faults  []error
	refused []place // cells of which nothing more need be said
	notebook
	// quick says that nobody will read the faults, so that none needs a suggestion.
	quick   bool
	stopped bool // reading on would be of no use
}

// fault records what makes the file unusable.
func (j *journal) fault(at place, format string, args ...any) {
	if j.stopped || slices.Contains(j.refused, at) {
		return
	}
	j.faults = append(j.faults, errors.New(j.message(at, format, args...)))
	if len(j.faults) >= maxMessages {
		j.faults = append(j.faults, errors.New(j.message(place{}, "stopped after %d errors", maxMessages)))
		j.stopped = true
	}
}

// stop records a fault past which nothing can be read.
func (j *journal) stop(at place, format string, args ...any) {
	j.fault(at, format, args...)
	j.stopped = true
}

// note records what the user should know about a file that can be used.
func (j *journal) note(at place, format string, args ...any) {
	j.keep(j.newNote(at, format, args...), format)
}

// assume notes a default, or how something was read that could be read otherwise.
func (j *journal) assume(at place, matters bool, format string, args ...any) {
	note := j.newNote(at, format, args...)
	if note.kind, note.Matters = assumption, matters; !slices.Contains(j.refused, at) {
		j.keep(note, format)
	}
}

// passOver notes what can be seen in a file and was not used.
func (j *journal) passOver(at place, matters bool, format string, args ...any) {
	note := j.newNote(at, format, args...)
	note.kind, note.Matters = omission, matters
	j.keep(note, format)
}

func (j *journal) err() error { return errors.Join(j.faults...) }

func (j *journal) message(at place, format string, args ...any) string {
	return j.newNote(at, format, args...).String()
}

func (j *journal) newNote(at place, format string, args ...any) Note {
	return Note{Where: cmp.Or(at.table, j.source), Row: at.line, Column: at.column, Text: fmt.Sprintf(format, args...), inTable: at.table != ""}
}

func shown(text string) string { return words.Shown(text) }
