package format

import (
	"bytes"
	"strings"

	"github.com/pincer-timetabling/pincer/timetable"
)

// listTable is a timetable as a CSV file or a sheet: a row for each lecture. The teacher is there
// for sorting and filtering, and is not read.
var listTable = layout{"Timetable", "", []column{
	{"Course", courseAliases, key}, {"Room", roomAliases, key}, {"Day", "weekday", key}, {"Period", periodAliases, key},
	{"Teacher", teacherAliases, optional},
}}

func readList(list table, t *placements) {
	t.allow(asLine)
	t.allow(asWord)
	t.week = labelledWeek(t.problem)
	listTable.read(list, t.journal, func(f ...field) {
		if f[1].text+f[2].text+f[3].text == "" {
			t.addUnplaced(f[0])
			return
		}
		t.add(f[0], f[1], f[2], f[3])
	})
}

// readWorkbookList reads the sheet named Timetable, or else the first that has its columns.
func readWorkbookList(data []byte, t *placements) {
	withWorkbook(data, t.journal, func(book *workbook) {
		names := book.file.GetSheetList()
		for _, name := range names {
			if answersTo(name, listTable.name, "") {
				readList(book.table(name, listTable), t)
				return
			}
		}
		for _, name := range names {
			if list := book.table(name, listTable); listTable.complete(listTable.findHeader(list)) {
				readList(list, t)
				return
			}
		}
		t.fault(place{}, "this is not a timetable: no sheet has the columns Course, Room, Day and Period")
	})
}

func listSheet(p *timetable.Problem, t timetable.Timetable) sheet {
	courses, rooms := respell(courseNames(p), asLine), respell(roomNames(p), asLine)
	days, slots := weekCells(p)
	list := sheet{layout: listTable}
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
	return writeWorkbook(w, append([]page{tablePage(listSheet(p, t))}, gridPages(p, t)...))
}
