// Package format reads and writes instances and timetables.
//
// An instance is a .ctt or .ectt file, CB-CTT XML, teaspoon's facts (.lp), Pincer's JSON, an .xlsx
// workbook or a folder of CSV files. A timetable is a .sol, .csv or .xlsx file, or clingo's output.
//
// Readers take files as people save them, in any common encoding. They return notes on what they
// passed over or had to interpret, also with an error, and one error that joins every fault found,
// each with its place and cause. Writers replace a file atomically. docs/formats.md describes the
// forms and the limits.
package format

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/cells"
	"github.com/pincer-timetabling/pincer/format/internal/fet"
	"github.com/pincer-timetabling/pincer/internal/atomicfile"
	"github.com/pincer-timetabling/pincer/timetable"
)

// instanceForm is one way to store an instance in a file.
type instanceForm struct {
	extension string
	start     *regexp.Regexp // recognises the form by how its text starts
	read      func(text string, b *builder)
	fit       func(*conversion)
	write     func(*bytes.Buffer, *conversion) error
}

// instanceForms starts with the form to assume where nothing else fits.
var instanceForms = []instanceForm{
	{".ctt", regexp.MustCompile(`^\s*\w+\s*:[^-]`), readCTT, fitCTT, writeCTT},
	{".ectt", nil, readCTT, fitECTT, writeCTT},
	{".xml", regexp.MustCompile(`^\s*<`), readXML, fitXML, writeXML},
	{".lp", regexp.MustCompile(`^\s*(%|\w+\s*\()`), readTeaspoon, fitTeaspoon, writeTeaspoon},
	{".json", regexp.MustCompile(`^\s*[{\[]`), readJSON, (*conversion).dropFormulation, writeJSON},
	{".xlsx", nil, notAWorkbook, fitTables, writeWorkbookInstance},
}

// ReadInstance reads and validates the instance in a file, in a folder of CSV files or, if path is
// "-", on standard input. The content decides the form; where it is unclear, the extension does.
func ReadInstance(path string) (p *timetable.Problem, notes []string, err error) {
	return plainly(Read(path, ReadOptions{}))
}

// plainly returns what there is to a reading for a caller who chooses the formulation.
func plainly(reading *Reading, err error) (*timetable.Problem, []string, error) {
	p, j := reading.Problem, &journal{source: reading.source}
	if reading.FET != nil {
		j.note(place{}, "FET counts none of the standard terms, so give them all the weight 0")
	} else if reading.Formulation != (timetable.Formulation{}) {
		j.note(place{}, "the formulation and the weights in Settings were passed over")
	}
	if reading.IsSpreadsheet() && !p.Extended && hasExtendedData(p) {
		j.note(place{}, "buildings, double lectures and unsuitable rooms count only in UD3 to UD5, which need %q and %q in Settings",
			settingMinimum, settingMaximum)
	}
	return p, texts(append(reading.Notes, j.allNotes()...)), err
}

func readFile(path string, b *builder) error {
	data, err := load(path, maxFileSize)
	if err == nil {
		readContent(data, b)
	}
	return err
}

func readContent(data []byte, b *builder) {
	if cells.IsWorkbook(data) {
		readWorkbook(data, b)
	} else if text, ok := decode(data, place{}, b.journal); ok {
		readInstanceText(text, b)
	}
}

func readInstanceText(text string, b *builder) {
	if strings.TrimSpace(text) == "" {
		b.stop(place{}, "the file is empty")
		return
	}
	if fet.InputStart().MatchString(head(text)) {
		readFET(text, b)
		return
	}
	for _, form := range instanceForms {
		if form.start != nil && form.start.MatchString(head(text)) {
			form.read(text, b)
			return
		}
	}
	if extension(b.source) == ".csv" {
		b.stop(place{}, "an instance is several CSV files, at least courses.csv and rooms.csv; name the folder that holds them")
		return
	}
	form, _ := formByExtension(b.source)
	form.read(text, b)
}

func notAWorkbook(_ string, b *builder) { b.stop(place{}, "this is text, not an .xlsx workbook") }

// WriteOptions say what else to write with an instance, and what may be left out.
type WriteOptions struct {
	// Formulation, if it is not the zero value, goes into a spreadsheet's settings.
	Formulation timetable.Formulation
	// DropHard allows a form to leave out what is hard. That then comes first among the losses.
	DropHard bool
}

// WriteInstance writes a valid problem in the form that the extension of path names, or as CSV
// files if path is a folder or has no extension. It returns a sentence for each thing that the form
// cannot hold. If any of them is hard, it writes nothing and returns an error that wraps [ErrHardLoss].
func WriteInstance(path string, p *timetable.Problem) (losses []string, err error) {
	return Write(path, p, WriteOptions{})
}

// Write is [WriteInstance] with options.
func Write(path string, p *timetable.Problem, options WriteOptions) (losses []string, err error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	form, known := formByExtension(path)
	c := newConversion(p, form.extension)
	c.formulation = options.Formulation
	write := func() error { return save(path, func(w *bytes.Buffer) error { return form.write(w, c) }) }
	switch {
	case isFolder(path) || extension(path) == "" && path != standardStream && !atomicfile.IsStream(path):
		c.form, form.fit, write = "CSV", fitTables, func() error { return writeFolder(path, c) }
	case !known:
		extensions := namesOf(instanceForms, func(form instanceForm) string { return form.extension })
		return nil, fmt.Errorf("cannot tell which form to give %s; end it in %s, or name a folder for CSV files",
			path, strings.Join(extensions, ", "))
	}
	if form.fit(c); len(c.hard) > 0 && !options.DropHard {
		return nil, fmt.Errorf("%s\n%s was not written: %w; JSON and workbooks hold everything", strings.Join(c.hard, "\n"), path, ErrHardLoss)
	}
	err = write()
	return append(c.hard, c.losses...), err
}

// formByExtension returns the form that a path names, or else the first and false.
func formByExtension(path string) (instanceForm, bool) {
	for _, form := range instanceForms {
		if form.extension == extension(path) {
			return form, true
		}
	}
	return instanceForms[0], false
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// head returns as much of a text as is needed to recognise its form.
func head(text string) string {
	const enough = 16 << 10
	return text[:min(len(text), enough)]
}

// save replaces a file, or writes to standard output, once all of the content is there.
func save(path string, write func(*bytes.Buffer) error) error {
	var content bytes.Buffer
	if err := write(&content); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	send := func(w io.Writer) error {
		_, err := content.WriteTo(w)
		return err
	}
	if path == standardStream {
		return send(os.Stdout)
	}
	return atomicfile.Write(path, send)
}
