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
		i := slices.IndexFunc(sources, func(source *tables.Source) bool { return words.Key(source.Name) == words.Key(tables.Timetable.Name) })
		if i < 0 {
			i = slices.IndexFunc(sources, func(source *tables.Source) bool { return openList(source, t.journal).Complete() })
		}
		if i < 0 {
			t.fault(place{}, "this is not a timetable: no sheet has the columns Course, Room, Day and Period")
			return
		}
		readList(openList(sources[i], t.journal), t)
	})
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
