package format

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/cells"
	"github.com/pincer-timetabling/pincer/format/internal/lazy"
	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/when"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/timetable"
)

// A spreadsheet is read in four layers. Package cells gives the cells as they are displayed, tables finds
// the tables, headings and rows of data among them, words and when read what one cell says, and the
// files sheets_*.go here make a problem of that. Each layer uses all that it is given, or tells of it.

// sheetReader reads the tables of an instance.
type sheetReader struct {
	*builder
	tables      tables.Set
	fileVersion int
	exact       map[string]bool // names to be taken as they stand
	calendar    *when.Week      // nil if the week has a fault
	closed      []int           // periods that the week lacks
	weekRows    []weekRow       // from Settings

	courseNames, roomNames, teacherNames, curriculumNames directory

	roomFacts []roomFacts
	typed     map[string][]int // rooms, by each type that has been asked for
	offerings []*offering
	groups    grouping
	bySubject map[[2]string][]int
}

func readWorkbook(data []byte, b *builder) {
	withSheets(data, b.source, b.journal, func(sources []*tables.Source) { readSheets(sources, b) })
}

// withSheets gives read the sheets of a workbook, if it can be opened.
func withSheets(data []byte, file string, j *journal, read func([]*tables.Source)) {
	err := cells.ReadWorkbook(data, func(sheets []cells.Sheet) {
		var sources []*tables.Source
		for _, sheet := range sheets {
			sources = append(sources, &tables.Source{Name: sheet.Name, Where: file + ": sheet " + shown(sheet.Name), Readings: []cells.Sheet{sheet}})
		}
		read(sources)
	})
	if err != nil {
		j.stop(place{table: file}, "%v", err)
	}
}

func readSheets(sources []*tables.Source, b *builder) {
	r := &sheetReader{builder: b, tables: tables.Assign(sources, b.mapping, tableLog{b.journal}), exact: map[string]bool{}, typed: map[string][]int{}}
	if len(r.tables[tables.Courses]) == 0 {
		if slices.ContainsFunc(sources, isTimetable) {
			b.stop(place{}, "this is a timetable, not an instance; to score it, give pincer check the instance and then this")
		}
		b.stop(place{}, "this is not an instance: it has no table Courses; give the list of courses that name, or say which it is with "+
			"--sheet 'NAME=courses'; pincer template writes a workbook to start from")
		return
	}
	b.courses.home, b.rooms.home = tables.Courses.Name, tables.Rooms.Name
	b.reading.given = map[timetable.Term]place{}
	r.courseNames.roster, r.roomNames.roster, r.curriculumNames.roster = b.courses, b.rooms, b.curricula

	if r.readSettings(); r.isFirstReleases() {
		r.keepReleasedNames()
	}
	courses, staff := r.collect(tables.Courses), r.collect(tables.Teachers)
	r.readWeek(courses)
	r.readRooms()
	r.readCourses(courses, staff)
	r.readGroups()
	r.fillInSizes()
	r.readTimes()
	r.readUnsuitable()
	r.readStaff(staff)
	derived := len(r.problem.Rules)
	r.readRules()
	r.traceRules(derived)

	for _, layout := range tables.Instance {
		for _, t := range r.tables[layout] {
			pairs := namesOf(t.Used(), func(pair [2]string) string {
				return strings.TrimSuffix(pair[0]+" as "+pair[1], " as "+pair[0])
			})
			b.reading.columns = append(b.reading.columns, fmt.Sprintf("%s (%s): %s", layout.Name, t.Where, strings.Join(pairs, "; ")))
		}
	}
	if r.fileVersion == firstVersion && versionFor(&b.problem) > firstVersion {
		b.note(place{}, "the setting %q is %d; make it %d, so that an earlier release refuses what it would misread",
			settingVersion, firstVersion, rulesVersion)
	}
}

// rows yields the rows of data in all of a table's sheets. It drops a sheet whose header has a fault.
func (r *sheetReader) rows(layout *tables.Layout) iter.Seq[tables.Row] {
	return func(yield func(tables.Row) bool) {
		all := r.tables[layout]
		r.tables[layout] = all[:0:0]
		for _, t := range all {
			if !t.Check() {
				continue
			}
			r.tables[layout] = append(r.tables[layout], t)
			for row := range t.Rows(r.isExact) {
				if !yield(row) {
					return
				}
			}
		}
	}
}

// collect holds the rows of a table that has to be seen whole. A course may take several.
func (r *sheetReader) collect(layout *tables.Layout) (rows []tables.Row) {
	const most, mostCells = 10 * timetable.MaxCourses, 5_000_000
	size := 0
	for row := range r.rows(layout) {
		if rows, size = append(rows, row), size+row.Width(); len(rows) > most || size > mostCells {
			r.stop(at(row.At()), "the table has more than the limit of %d rows or %d cells", most, mostCells)
		}
	}
	return rows
}

func (r *sheetReader) isExact(name string) bool { return r.exact[name] }

// tableLog lets package tables write in a journal.
type tableLog struct{ j *journal }

// Fault is the last word on a cell.
func (l tableLog) Fault(p tables.Place, format string, args ...any) {
	if l.j.fault(at(p), format, args...); p.Column > 0 && !l.j.stopped {
		l.j.refused = append(l.j.refused, at(p))
	}
}

func (l tableLog) Stopped() bool { return l.j.stopped }

func (l tableLog) PassOver(p tables.Place, matters bool, format string, args ...any) {
	l.j.passOver(at(p), matters, format, args...)
}

func (l tableLog) Assume(p tables.Place, matters bool, format string, args ...any) {
	l.j.assume(at(p), matters, format, args...)
}

func at(p tables.Place) place { return place{p.Table, p.Row, p.Column} }

// displayed is a cell as a name or a label.
func displayed(f tables.Field) field { return field{f.Text, at(f.At)} }

// notAFigure matches how a number is displayed that was typed as something else: a date, a time or a share.
var notAFigure = lazy.Regexp(`\d[-/:]\d|\d\.\d+\.\d|\d[- ]\pL{3}[- ]\d|^\d+-\pL{3}$|^\pL{3}-\d+$|%`)

// figure is a cell as a number. That is its value, as a format may round 30.5 or show 1200 as 1,200.
func figure(f tables.Field) field {
	if f.Stored != "" && !notAFigure().MatchString(f.Text) {
		return field{f.Stored, at(f.At)}
	}
	return field{words.Figure(f.Text), at(f.At)}
}

// timed is a cell as a period. A time is spelt 09:00 whatever its format.
func timed(row tables.Row, f tables.Field) tables.Field {
	if !row.Table.Delimited() {
		for _, stored := range []string{f.Stored, f.Text} {
			if time, ok := when.Typed(stored); ok {
				f.Text, f.Lines = time, time
				break
			}
		}
	}
	return f
}

// yes reads a yes or a no, in any of the usual ways to put it.
func (r *sheetReader) yes(f tables.Field, what string) bool {
	value, ok := words.Flag(figure(f).text)
	if !ok {
		r.fault(at(f.At), "%s is %s; write yes or no, or 1 or 0", what, shown(f.Text))
	}
	return value
}

// fails reports whether some reading would find a fault. It leaves no fault or note.
func (r *sheetReader) fails(read func()) bool {
	kept := r.journal
	r.journal = &journal{quick: true}
	defer func() { r.journal = kept }()
	read()
	return len(r.faults) > 0
}

// usable reports whether to read a cell of a list. One without a heading may be a remark instead.
func (r *sheetReader) usable(f tables.Field, read func(tables.Field)) bool {
	if f.Stray && r.fails(func() { read(f) }) {
		r.passOver(at(f.At), true, "%s has no heading above it and does not continue the list to its left, so it was passed over", shown(f.Text))
		return false
	}
	return true
}

// needs deals with a column that a table lacks, and reports whether a default will do. It will not if an
// unknown heading may be that column.
func needs(t *tables.Table, heading string) bool {
	if t.Candidate(heading) == "" {
		return true
	}
	t.Missing(heading)
	return false
}

// passOverColumn leaves a column unread, for a reason.
func (r *sheetReader) passOverColumn(t *tables.Table, heading string, matters bool, reason string) {
	if spelt, p := t.Heading(heading); t.Has(heading) {
		r.passOver(at(p), matters, "the column %s was passed over, as %s", shown(spelt), reason)
		t.Move(heading, "")
	}
}
