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

	"github.com/pincer-timetabling/pincer/internal/atomicfile"
	"github.com/pincer-timetabling/pincer/timetable"
)

// instanceForm is one way to store an instance in a file.
type instanceForm struct {
	extension string
	start     *regexp.Regexp // recognises the form by how its text starts
	read      func(text string, b *builder)
	fit       func(*conversion)
	write     func(*bytes.Buffer, *timetable.Problem) error
}

// instanceForms starts with the form to assume where nothing else fits.
var instanceForms = []instanceForm{
	{".ctt", regexp.MustCompile(`^\s*\w+\s*:[^-]`), readCTT, fitCTT, writeCTT},
	{".ectt", nil, readCTT, fitECTT, writeCTT},
	{".xml", regexp.MustCompile(`^\s*<`), readXML, fitXML, writeXML},
	{".lp", regexp.MustCompile(`^\s*(%|\w+\s*\()`), readTeaspoon, fitTeaspoon, writeTeaspoon},
	{".json", regexp.MustCompile(`^\s*[{\[]`), readJSON, func(*conversion) {}, writeJSON},
	{".xlsx", nil, notAWorkbook, fitTables, writeWorkbookInstance},
}

// ReadInstance reads and validates the instance in a file, in a folder of CSV files or, if path is
// "-", on standard input. The content decides the form; where it is unclear, the extension does.
func ReadInstance(path string) (p *timetable.Problem, notes []string, err error) {
	if isFolder(path) {
		return readFolder(path)
	}
	data, err := load(path, maxFileSize)
	if err != nil {
		return nil, nil, err
	}
	return parseInstance(displayName(path), data)
}

func parseInstance(name string, data []byte) (*timetable.Problem, []string, error) {
	b := newBuilder(name)
	if isWorkbook(data) {
		readWorkbookInstance(data, b)
	} else if text, ok := decode(data, place{}, b.journal); ok {
		readInstanceText(text, b)
	}
	return b.finish()
}

func readInstanceText(text string, b *builder) {
	if strings.TrimSpace(text) == "" {
		b.stop(place{}, "the file is empty")
		return
	}
	for _, form := range instanceForms {
		if form.start != nil && form.start.MatchString(head(text)) {
			form.read(text, b)
			return
		}
	}
	if extension(b.source) == ".csv" {
		b.stop(place{}, "an instance is several CSV files; name the folder that holds them")
		return
	}
	form, _ := formByExtension(b.source)
	form.read(text, b)
}

func notAWorkbook(_ string, b *builder) { b.stop(place{}, "this is text, not an .xlsx workbook") }

// WriteInstance writes a valid problem in the form that the extension of path names, or as CSV
// files if path is a folder or has no extension. It returns a sentence for each thing that the form
// cannot hold. If any of them is hard, it writes nothing and returns an error that wraps [ErrHardLoss].
func WriteInstance(path string, p *timetable.Problem) (losses []string, err error) {
	return writeInstance(path, p, false)
}

// WriteRelaxedInstance is [WriteInstance], but leaves out what is hard too, and lists it among the losses.
func WriteRelaxedInstance(path string, p *timetable.Problem) (losses []string, err error) {
	return writeInstance(path, p, true)
}

func writeInstance(path string, p *timetable.Problem, mayRelax bool) ([]string, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	form, known := formByExtension(path)
	c := newConversion(p, form.extension)
	write := func() error { return save(path, func(w *bytes.Buffer) error { return form.write(w, &c.problem) }) }
	switch {
	case isFolder(path) || extension(path) == "" && path != standardStream && !atomicfile.IsStream(path):
		c.form, form.fit, write = "CSV", fitTables, func() error { return writeFolder(path, &c.problem) }
	case !known:
		extensions := namesOf(instanceForms, func(form instanceForm) string { return form.extension })
		return nil, fmt.Errorf("cannot tell which form to give %s; end it in %s, or name a folder for CSV files",
			path, strings.Join(extensions, ", "))
	}
	if form.fit(c); len(c.hard) > 0 && !mayRelax {
		return nil, fmt.Errorf("%s\n%s was not written: %w; JSON and workbooks hold everything", strings.Join(c.hard, "\n"), path, ErrHardLoss)
	}
	return append(c.hard, c.losses...), write()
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
