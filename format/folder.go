package format

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/internal/atomicfile"
)

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return path != standardStream && err == nil && info.IsDir()
}

// readFolder reads each CSV file as a table, and each workbook that is named for one, such as rooms.xlsx.
func readFolder(path string, b *builder) error {
	entries, err := os.ReadDir(path)
	if err != nil {
		return unreadable(path, err)
	}
	f := folder{builder: b, allowance: maxFileSize}
	var workbooks []string
	for _, entry := range entries {
		file := filepath.Join(path, entry.Name())
		if name, isCSV := tableName(entry.Name()); isCSV {
			if err := f.addCSV(name, file); err != nil || len(b.faults) > 0 {
				return err
			}
		} else if layout, _ := tables.Named(stem(entry.Name())); layout != nil && slices.Contains([]string{".xlsx", ".xls", ".ods"}, extension(file)) {
			workbooks = append(workbooks, file)
		}
	}
	return f.readWith(workbooks)
}

type folder struct {
	*builder
	sources   []*tables.Source
	allowance int
}

// addCSV loads a file. One that is not named for a table may be anything, so its faults are not the folder's.
func (f *folder) addCSV(name, file string) error {
	layout, _ := tables.Named(name)
	data, err := load(file, f.allowance)
	if unusable := layout == nil && (err != nil || !isText(data)); unusable {
		f.passOver(place{table: file}, true, "this is none of the known tables, so it was passed over")
		return nil
	}
	f.allowance -= len(data)
	if text, ok := decode(data, place{table: file}, f.journal); ok && err == nil {
		f.sources = append(f.sources, tables.CSVSource(name, file, text))
	}
	return err
}

func isText(data []byte) bool {
	_, ok := decode(data, place{}, &journal{})
	return ok
}

// readWith opens some workbooks, each within the last, and then reads all the tables.
func (f *folder) readWith(workbooks []string) (err error) {
	if len(workbooks) == 0 {
		readSheets(f.sources, f.builder)
		return nil
	}
	file, name := workbooks[0], stem(filepath.Base(workbooks[0]))
	layout, _ := tables.Named(name)
	if slices.ContainsFunc(f.sources, func(source *tables.Source) bool { other, _ := tables.Named(source.Name); return other == layout }) {
		f.passOver(place{table: file}, false, "this was passed over, as another file holds the table %s", layout.Name)
		return f.readWith(workbooks[1:])
	}
	data, err := load(file, f.allowance)
	if err != nil {
		return err
	}
	f.allowance -= len(data)
	withSheets(data, file, f.journal, func(sheets []*tables.Source) {
		if len(sheets) > 0 {
			sheets[0].Name = name
		}
		f.sources = append(f.sources, sheets...)
		err = f.readWith(workbooks[1:])
	})
	return err
}

func stem(file string) string { return strings.TrimSuffix(file, filepath.Ext(file)) }

// tableName returns the table that a file is named for, as in "rooms.csv" or, the way spreadsheets
// export a sheet, "Faculty - Rooms.csv".
func tableName(file string) (string, bool) {
	if kind := extension(file); kind != ".csv" && kind != ".tsv" || strings.HasPrefix(file, ".") {
		return "", false
	}
	parts := strings.Split(stem(file), " - ")
	return parts[len(parts)-1], true
}

func csvFileName(table string) string { return strings.ToLower(asWord(table)) + ".csv" }

// writeFolder replaces one table at a time, once it has seen that all can be written.
func writeFolder(path string, fitted *conversion) error {
	if !isFolder(path) {
		if err := os.Mkdir(path, 0o777); err != nil {
			return fmt.Errorf("cannot write CSV files: %w", err)
		}
	}
	file := func(s sheet) string { return filepath.Join(path, csvFileName(s.name)) }
	sheets := instanceSheets(fitted, false) // even an empty rules.csv, which tells the folder from the first release's
	for _, s := range sheets {
		if err := atomicfile.Probe(file(s)); err != nil {
			return err
		}
	}
	for _, s := range sheets {
		if err := save(file(s), func(w *bytes.Buffer) error { return writeCSV(w, s) }); err != nil {
			return err
		}
	}
	entries, _ := os.ReadDir(path) // it has just been written to
	for _, entry := range entries {
		name, isCSV := tableName(entry.Name())
		ours := slices.ContainsFunc(sheets, func(s sheet) bool { return csvFileName(s.name) == entry.Name() })
		if layout, _ := tables.Named(name); isCSV && layout != nil && !ours {
			fitted.lose("files share the folder with %s, which will be read as part of the instance", entry.Name())
		}
	}
	return nil
}
