package format

import (
	"bytes"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/timetable"
)

// A timetable as a CSV file or a sheet: a list with a row for each period taught.

func openList(source *tables.Source, j *journal) *tables.Table {
	return tables.Open(source, tables.Timetable, nil, tableLog{j})
}

func readList(list *tables.Table, t *placements) {
	t.allow(asLine)
	t.allow(asWord)
	t.week = labelledWeek(t.problem)
	if !list.Check() {
		return
	}
	for row := range list.Rows(func(string) bool { return false }) {
		course, room := spelt(t.courses, row.Get(tables.Course)), spelt(t.rooms, row.Get(tables.Room))
		day, slot := displayed(row.Get(tables.Day)), displayed(timed(row, row.Get(tables.Period)))
		if room.text+day.text+slot.text == "" {
			t.addUnplaced(course)
		} else {
			t.add(course, room, day, slot)
		}
	}
}

// spelt returns a name as it is displayed, unless only the number behind it is known.
func spelt(names *roster, f tables.Field) field {
	if !names.has(f.Text) && names.has(f.Stored) {
		f.Text = f.Stored
	}
	return displayed(f)
}

// readWorkbookList reads the sheet named Timetable, or else the first that has its columns.
func readWorkbookList(data []byte, t *placements) {
	withSheets(data, t.source, t.journal, func(sources []*tables.Source) {
		i := slices.IndexFunc(sources, isTimetable)
		if i < 0 {
			i = slices.IndexFunc(sources, func(source *tables.Source) bool {
				return !listsClosures(source) && openList(source, t.journal).Complete()
			})
		}
		switch {
		case i >= 0:
			readList(openList(sources[i], t.journal), t)
		case slices.ContainsFunc(sources, listsClosures):
			t.fault(place{}, "this is an instance, not a timetable")
		default:
			t.fault(place{}, "this is not a timetable: no sheet has the columns Course, Room, Day and Period")
		}
	})
}

func isTimetable(source *tables.Source) bool {
	return words.Key(source.Name) == words.Key(tables.Timetable.Name)
}

// listsClosures reports whether a sheet is one of an instance that has a timetable's columns too.
func listsClosures(source *tables.Source) bool {
	layout, _ := tables.Named(source.Name)
	return layout == tables.Unavailability || layout == tables.Availability || layout == tables.Rules
}

func listSheet(p *timetable.Problem, t timetable.Timetable) sheet {
	courses, rooms := respell(courseNames(p), asLine), respell(roomNames(p), asLine)
	days, slots := weekCells(p)
	list := sheet{name: tables.Timetable.Name, headings: tables.Timetable.Headings()}
	for _, lecture := range t {
		day, slot := p.DaySlot(lecture.Period)
		teachers := asLine(strings.Join(p.Courses[lecture.Course].Teachers(), "; "))
		list.add(courses[lecture.Course], roomOr("", rooms, lecture), days[day], slots[slot], teachers)
	}
	return list
}

func writeCSVList(w *bytes.Buffer, p *timetable.Problem, t timetable.Timetable) error {
	return writeCSV(w, listSheet(p, t))
}

func writeWorkbookList(w *bytes.Buffer, p *timetable.Problem, t timetable.Timetable) error {
	return writeWorkbook(w, firstVersion, append([]page{tablePage(listSheet(p, t))}, gridPages(p, t)...))
}
