// Package load is the one way by which a command gets its instance: from a path and the user's options
// to a problem, the formulation that judges it, and what the user should hear about both.
package load

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Options are what the user has said about an instance, as typed.
type Options struct {
	format.ReadOptions
	// Formulation, if it is not empty, replaces the file's own with all of its weights. Weights, each
	// as TERM=N, then change whichever holds.
	Formulation string
	Weights     []string

	// Unjudged is for copying an instance. Nothing is then added to suit a formulation, and there is
	// none unless the file or these options name one.
	Unjudged bool
}

// Input is an instance that is ready for use.
type Input struct {
	Problem     *timetable.Problem
	Formulation timetable.Formulation
	Notes       []format.Note

	reading *format.Reading
	options Options
}

// Instance reads an instance, settles its formulation and makes sure that the two fit. With an error,
// the input is good only for its notes.
func Instance(path string, options Options) (*Input, error) {
	reading, err := format.Read(path, options.ReadOptions)
	in := &Input{Problem: reading.Problem, Notes: reading.Notes, reading: reading, options: options}
	if err != nil {
		return in, err
	}
	if in.Formulation, err = options.choose(reading.Formulation); err != nil || options.Unjudged {
		return in, err
	}
	in.Formulation = cmp.Or(in.Formulation, timetable.UD2())
	reading.Adopt(in.Formulation)
	in.Notes = reading.Notes
	if err := in.Formulation.Check(in.Problem); err != nil {
		return in, fmt.Errorf("%s: %w", path, err)
	}
	return in, nil
}

// Task returns the problem with its formulation.
func (in *Input) Task() host.Task { return host.Task{Problem: in.Problem, Formulation: in.Formulation} }

// FET returns the scale and the ignored constraints of a .fet file, and the zero value for any other.
func (in *Input) FET() format.FET { return *cmp.Or(in.reading.FET, &format.FET{}) }

// ReadTimetable reads a timetable in any form that goes with the instance.
func (in *Input) ReadTimetable(path string) (timetable.Timetable, []string, error) {
	return in.reading.ReadTimetable(path)
}

// ReadOutdatedTimetable reads a timetable that may name what the instance no longer has.
func (in *Input) ReadOutdatedTimetable(path string) (timetable.Timetable, []format.LapsedRow, []string, error) {
	return in.reading.ReadOutdatedTimetable(path)
}

// WriteTimetable writes a timetable in the form that the path names.
func (in *Input) WriteTimetable(path string, t timetable.Timetable) error {
	return in.reading.WriteTimetable(path, t)
}

// MarshalTimetable returns what WriteTimetable would write.
func (in *Input) MarshalTimetable(name string, t timetable.Timetable) ([]byte, error) {
	return in.reading.MarshalTimetable(name, t)
}

// IsSpreadsheet reports whether the instance was typed by a person, who should hear what was made of it.
func (in *Input) IsSpreadsheet() bool { return in.reading.IsSpreadsheet() }

// Caveats returns the notes that change what a timetable means, which go wherever the answer does.
func (in *Input) Caveats() (caveats []string) {
	for _, note := range in.Notes {
		if note.Matters {
			caveats = append(caveats, note.String())
		}
	}
	return caveats
}

// Summary says in a few lines what was understood.
func (in *Input) Summary() []string {
	if in.options.Unjudged {
		return in.reading.Summary()
	}
	return append(in.reading.Summary(), in.Scoring())
}

// Details is the summary, and then all that was understood, assumed and passed over.
func (in *Input) Details() []string {
	return slices.Concat(in.Summary(), in.reading.Details()[len(in.reading.Summary()):])
}
