package format

import (
	"bytes"
	"errors"
	"maps"
	"slices"

	"github.com/pincer-timetabling/pincer/format/internal/fet"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// FET is what a .fet file has besides its problem.
type FET struct {
	// Scale is the cost of one soft conflict: a cost divided by it is FET's total.
	Scale int
	// Ignored counts, by type, the constraints that the problem lacks in whole or in part. Its bounds
	// hold for the file even so, but FET may refuse its timetables.
	Ignored map[string]int

	file *fet.File
}

func readFET(text string, b *builder) {
	file, err := fet.Read(text)
	if err != nil {
		stopAtFault(b.journal, err)
		return
	}
	b.problem, b.rulePlaces = file.Problem, make([]place, len(file.Problem.Rules))
	b.listedBy = make([]int, len(file.Problem.Courses))
	b.reading.FET, b.reading.Formulation = &FET{file.Scale, file.Ignored, file}, timetable.UD2()
	for _, term := range timetable.Terms() {
		b.reading.Formulation, _ = b.reading.Formulation.WithWeight(term, 0) // every standard term takes 0
	}
	if len(file.Ignored) > 0 {
		types := namesOf(slices.Sorted(maps.Keys(file.Ignored)), func(name string) string {
			return name + " (" + phrase.Number(file.Ignored[name]) + ")"
		})
		b.passOver(place{}, true, "these constraints are left out, in whole or in part, so a bound holds for FET but a timetable may not: %s",
			phrase.List(types, len(types)))
	}
}

func stopAtFault(j *journal, err error) {
	var at place
	if fault, ok := errors.AsType[*fet.Fault](err); ok {
		at.line = fault.Line
	}
	j.stop(at, "%s", err.Error())
}

// ReadTimetable is the function of that name for the reading's problem. For a .fet file it also reads
// FET's activities timetable.
func (r *Reading) ReadTimetable(path string) (t timetable.Timetable, notes []string, err error) {
	return r.readTimetable(path, nil)
}

func (r *Reading) readTimetable(path string, gone *lapses) (t timetable.Timetable, notes []string, err error) {
	data, err := load(path, maxFileSize)
	if err != nil {
		return nil, nil, err
	}
	j := &journal{source: displayName(path)}
	if r.FET != nil {
		if text, ok := decode(data, place{}, j); ok && fet.TimetableStart().MatchString(head(text)) {
			if t, err = r.FET.file.ReadTimetable(text, gone.ofFET(j)); err != nil {
				stopAtFault(j, err)
			}
			return t, texts(j.allNotes()), j.err()
		}
	}
	rows := newPlacements(j.source, r.Problem)
	rows.lapses = gone
	return rows.parse(data)
}

// MarshalTimetable is the function of that name for the reading's problem. For a .fet file it also
// gives FET's activities timetable, as .xml, and a copy of the input with every activity locked, as .fet.
func (r *Reading) MarshalTimetable(name string, t timetable.Timetable) ([]byte, error) {
	if r.FET != nil && checkLectures(r.Problem, t) == nil {
		switch extension(name) {
		case ".xml":
			return r.FET.file.Activities(t), nil
		case ".fet":
			return r.FET.file.Locked(t), nil
		}
	}
	return MarshalTimetable(name, r.Problem, t)
}

// WriteTimetable replaces a file, atomically, with what [Reading.MarshalTimetable] gives.
func (r *Reading) WriteTimetable(path string, t timetable.Timetable) error {
	return save(path, func(w *bytes.Buffer) error {
		content, err := r.MarshalTimetable(path, t)
		w.Write(content)
		return err
	})
}
