package format

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/cells"
	"github.com/pincer-timetabling/pincer/format/internal/fet"
	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/timetable"
)

// ReadTimetable reads a timetable for a valid problem from a file or, if path is "-", from standard
// input. The content decides the form; where it is unclear, the extension does.
//
// Every lecture returned has a course, room and period of the problem, but there may be too few or
// too many, as in a file that is still being written: [timetable.Evaluate] is the judge of that.
func ReadTimetable(path string, p *timetable.Problem) (t timetable.Timetable, notes []string, err error) {
	if err := p.Validate(); err != nil {
		return nil, nil, err
	}
	data, err := load(path, maxFileSize)
	if err != nil {
		return nil, nil, err
	}
	return parseTimetable(displayName(path), data, p)
}

func parseTimetable(name string, data []byte, p *timetable.Problem) (timetable.Timetable, []string, error) {
	return newPlacements(name, p).parse(data)
}

func (t *placements) parse(data []byte) (timetable.Timetable, []string, error) {
	if cells.IsWorkbook(data) {
		readWorkbookList(data, t)
	} else if text, ok := decode(data, place{}, t.journal); ok && strings.TrimSpace(text) != "" {
		readTimetableText(text, t)
	}
	return t.finish()
}

func readTimetableText(text string, t *placements) {
	start := head(text)
	switch {
	case fet.TimetableStart().MatchString(start):
		t.stop(place{}, "this is a timetable of FET's, which goes only with its .fet file as the instance")
	case clingoJSON().MatchString(start):
		readClingoJSON(text, t)
	case extension(t.source) == ".csv" || openList(tables.CSVSource("", "", start), t.journal).Complete():
		readList(openList(tables.CSVSource("", t.source, text), t.journal), t)
	case clingoLog().MatchString(start):
		readAnswers(text, true, t)
	case clingoAtoms().MatchString(start):
		readClingoAtoms(text, t)
	default:
		readSol(text, t)
	}
}

// WriteTimetable replaces the file at path, atomically, with a timetable for a valid problem. The
// form is .csv or .xlsx if the extension says so, and otherwise .sol. The path "-" is standard output.
func WriteTimetable(path string, p *timetable.Problem, t timetable.Timetable) error {
	return save(path, func(w *bytes.Buffer) error { return writeTimetable(w, path, p, t) })
}

// MarshalTimetable returns what [WriteTimetable] would write to a file of some name.
func MarshalTimetable(name string, p *timetable.Problem, t timetable.Timetable) ([]byte, error) {
	var content bytes.Buffer
	if err := writeTimetable(&content, name, p, t); err != nil {
		return nil, err
	}
	return content.Bytes(), nil
}

func writeTimetable(w *bytes.Buffer, name string, p *timetable.Problem, t timetable.Timetable) error {
	if err := checkLectures(p, t); err != nil {
		return err
	}
	switch extension(name) {
	case ".csv":
		return writeCSVList(w, p, t)
	case ".xlsx":
		return writeWorkbookList(w, p, t)
	}
	return writeSol(w, p, t)
}

func checkLectures(p *timetable.Problem, t timetable.Timetable) error {
	if err := p.Validate(); err != nil {
		return err
	}
	within := func(index, count int) bool { return index >= 0 && index < count }
	for i, lecture := range t {
		if !within(lecture.Course, len(p.Courses)) || !within(lecture.Period, p.Periods()) ||
			!within(lecture.Room, len(p.Rooms)) && (lecture.Room != timetable.None || !p.Courses[lecture.Course].NoRoom) {
			return fmt.Errorf("lecture %d, %+v, is not in the problem", i, lecture)
		}
	}
	return nil
}
