package format

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"github.com/pincer-timetabling/pincer/timetable"
)

const (
	// maxGridSheets is about as many tabs as anyone can find their way in. With more curricula than
	// this, the grids stand one below another on a single sheet.
	maxGridSheets = 200
	// maxGridCells keeps the workbook within a sheet's rows, and small enough to read back.
	maxGridCells = 1_000_000
)

// gridEntry is a lecture as the grids of all its curricula show it.
type gridEntry struct {
	period int
	text   string
}

// gridPages draws the week of each curriculum, with days across and periods down.
func gridPages(p *timetable.Problem, t timetable.Timetable) []page {
	byCourse := make([][]gridEntry, len(p.Courses))
	for _, lecture := range t {
		text := p.Courses[lecture.Course].Name
		if lecture.Room != timetable.None {
			text += " (" + p.Rooms[lecture.Room].Name + ")"
		}
		byCourse[lecture.Course] = append(byCourse[lecture.Course], gridEntry{lecture.Period, asLine(text)})
	}
	if len(p.Curricula) > maxGridSheets {
		return []page{stackedGrids(p, byCourse)}
	}
	// Excel keeps the name History for itself.
	taken := map[string]bool{foldCase(listTable.name): true, foldCase("History"): true}
	var pages []page
	for _, curriculum := range p.Curricula {
		pages = append(pages, page{sheetName(curriculum.Name, taken), gridRows(p, curriculum, byCourse), true})
	}
	return pages
}

func stackedGrids(p *timetable.Problem, byCourse [][]gridEntry) page {
	stack := page{name: "Curricula", grid: true}
	shownCount := min(len(p.Curricula), maxGridCells/((p.Days+1)*(p.PeriodsPerDay+3)))
	if shownCount < len(p.Curricula) {
		warning := fmt.Sprintf("Only the first %d of %d curricula fit here. The sheet Timetable is complete.", shownCount, len(p.Curricula))
		stack.rows = append(stack.rows, pageRow{[]any{warning}, titleLook}, pageRow{})
	}
	for _, curriculum := range p.Curricula[:shownCount] {
		stack.rows = append(append(stack.rows, gridRows(p, curriculum, byCourse)...), pageRow{})
	}
	return stack
}

func gridRows(p *timetable.Problem, curriculum timetable.Curriculum, byCourse [][]gridEntry) []pageRow {
	held := make([][]string, p.Periods())
	for _, c := range curriculum.Courses {
		for _, entry := range byCourse[c] {
			held[entry.period] = append(held[entry.period], entry.text)
		}
	}
	days := make([]any, 1, 1+p.Days)
	for day := range p.Days {
		days = append(days, asLine(p.DayName(day)))
	}
	rows := []pageRow{{[]any{asLine(curriculum.Name)}, titleLook}, {days, headerLook}}
	for slot := range p.PeriodsPerDay {
		cells := append(make([]any, 0, 1+p.Days), asLine(p.SlotName(slot)))
		for day := range p.Days {
			cells = append(cells, strings.Join(held[p.Period(day, slot)], "\n"))
		}
		rows = append(rows, pageRow{cells, gridLook})
	}
	return rows
}

// sheetName follows Excel's rules: at most 31 UTF-16 units, none of :\/?*[], no apostrophe at either
// end, and unlike every other name in any letter case.
func sheetName(name string, taken map[string]bool) string {
	stem := []rune(strings.Map(func(r rune) rune {
		if strings.ContainsRune(`:\/?*[]`, r) {
			return '_'
		}
		return r
	}, asLine(name)))
	stem = stem[:min(len(stem), excelize.MaxSheetNameLength)]
	for suffix, repeat := "", 2; ; suffix, repeat = fmt.Sprintf(" (%d)", repeat), repeat+1 {
		for len(utf16.Encode(stem))+len(suffix) > excelize.MaxSheetNameLength {
			stem = stem[:len(stem)-1]
		}
		name = cmp.Or(strings.Trim(string(stem), "' "), "Curriculum") + suffix
		if !taken[foldCase(name)] {
			taken[foldCase(name)] = true
			return name
		}
	}
}

func foldCase(text string) string { return strings.ToLower(strings.ToUpper(text)) }
