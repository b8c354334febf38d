package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"github.com/pincer-timetabling/pincer/internal/agenda"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

const (
	// maxGridSheets is about as many tabs as anyone can find their way in. With more curricula than
	// this, their grids stand one below another on a single sheet, as those of teachers and rooms do.
	maxGridSheets = 200
	// These keep the workbook within a sheet's rows, and small enough to read back.
	maxCurriculumCells = 1_000_000
	maxOtherCells      = 200_000 // for the teachers, and again for the rooms
	// dayColumn is a day's width in characters, so that five of them print at about their real size.
	dayColumn = 24
	// maxPageBreaks is the most that Excel takes on a sheet.
	maxPageBreaks = 1026
)

// gridLayout is what a sheet of grids has beside its rows.
type gridLayout struct {
	merged [][2]string // the first and last cell of each long lecture
	breaks []string    // the cells at which a printed page starts
}

// caption is what a week's grid says of a lecture.
type caption func(week agenda.Week, meeting *agenda.Meeting) string

// gridPages draws the week of each curriculum, teacher and room, with days across and periods down.
func gridPages(p *timetable.Problem, t timetable.Timetable) (pages []page) {
	weeks := agenda.New(p, t)
	forCurricula, forTeachers, forRooms := captions(p)
	// Excel keeps the name History for itself.
	taken := map[string]bool{foldCase("Timetable"): true, foldCase("History"): true}
	stack := func(name string, weeks []agenda.Week, say caption, cells int) {
		if len(weeks) > 0 {
			pages = append(pages, stackedGrids(p, weeks, say, cells))
			pages[len(pages)-1].name = sheetName(name, taken)
		}
	}
	if len(p.Curricula) > maxGridSheets {
		stack("Curricula", weeks.Curricula, forCurricula, maxCurriculumCells)
	} else {
		for i, week := range weeks.Curricula {
			stack(week.Name, weeks.Curricula[i:i+1], forCurricula, maxCurriculumCells)
		}
	}
	stack("Teachers", weeks.Teachers, forTeachers, maxOtherCells)
	stack("Rooms", weeks.Rooms, forRooms, maxOtherCells)
	return pages
}

// captions add to a course's name what the owner of a week does not know already.
func captions(p *timetable.Problem) (forCurricula, forTeachers, forRooms caption) {
	const mostNamed = 3
	with := func(meeting *agenda.Meeting, detail string) string {
		if detail == "" {
			return asLine(p.Courses[meeting.Course].Name)
		}
		return asLine(p.Courses[meeting.Course].Name + " (" + detail + ")")
	}
	made := map[*agenda.Meeting]string{} // a lecture may be in thousands of curricula
	forCurricula = func(_ agenda.Week, meeting *agenda.Meeting) string {
		if made[meeting] == "" && meeting.Room == timetable.None {
			made[meeting] = with(meeting, "")
		} else if made[meeting] == "" {
			made[meeting] = with(meeting, p.Rooms[meeting.Room].Name)
		}
		return made[meeting]
	}
	forTeachers = func(week agenda.Week, meeting *agenda.Meeting) string {
		others := slices.DeleteFunc(p.Courses[meeting.Course].Teachers(), func(name string) bool { return name == week.Name })
		if len(others) == 0 {
			return forCurricula(week, meeting)
		}
		return forCurricula(week, meeting) + ", with " + asLine(phrase.List(others, mostNamed))
	}
	forRooms = func(_ agenda.Week, meeting *agenda.Meeting) string {
		return with(meeting, phrase.List(p.Courses[meeting.Course].Teachers(), mostNamed))
	}
	return forCurricula, forTeachers, forRooms
}

// stackedGrids puts as many weeks as fit in some cells one below another, each to be printed on its own page.
func stackedGrids(p *timetable.Problem, weeks []agenda.Week, say caption, cells int) page {
	stack := page{grid: true}
	shownCount := min(len(weeks), cells/((p.Days+1)*(p.PeriodsPerDay+3)))
	if shownCount < len(weeks) {
		warning := fmt.Sprintf("Only the first %d of %d weeks fit here. The sheet Timetable is complete.", shownCount, len(weeks))
		stack.rows = append(stack.rows, pageRow{[]any{warning}, titleLook}, pageRow{})
	}
	for i, week := range weeks[:shownCount] {
		if i > 0 {
			stack.rows = append(stack.rows, pageRow{})
		}
		if i > 0 && i <= maxPageBreaks {
			stack.breaks = append(stack.breaks, cellName(0, len(stack.rows)))
		}
		stack.addGrid(p, week, say)
	}
	return stack
}

// addGrid merges the cells of a long lecture, unless a clash puts another lecture in one of them.
func (g *page) addGrid(p *timetable.Problem, week agenda.Week, say caption) {
	days := make([]any, 1, 1+p.Days)
	for day := range p.Days {
		days = append(days, asLine(p.DayName(day)))
	}
	g.rows = append(g.rows, pageRow{[]any{asLine(week.Name)}, titleLook}, pageRow{days, headerLook})

	held, meetings := make([][]string, p.Periods()), week.Meetings()
	periodsOf := func(meeting *agenda.Meeting) [][]string {
		return held[p.Period(meeting.Day, meeting.Slot):][:len(meeting.Rows)]
	}
	for _, meeting := range meetings {
		for i, texts := range periodsOf(meeting) {
			periodsOf(meeting)[i] = append(texts, say(week, meeting))
		}
	}
	for _, meeting := range meetings {
		periods, top := periodsOf(meeting), len(g.rows)+meeting.Slot
		if len(periods) > 1 && !slices.ContainsFunc(periods, func(texts []string) bool { return len(texts) > 1 }) {
			clear(periods[1:])
			g.merged = append(g.merged, [2]string{cellName(1+meeting.Day, top), cellName(1+meeting.Day, top+len(periods)-1)})
		}
	}
	for slot := range p.PeriodsPerDay {
		cells := append(make([]any, 0, 1+p.Days), asLine(p.SlotName(slot)))
		for day := range p.Days {
			cells = append(cells, strings.Join(held[p.Period(day, slot)], "\n"))
		}
		g.rows = append(g.rows, pageRow{cells, gridLook})
	}
}

// cellName counts from zero. A grid is never too wide or too long for a sheet.
func cellName(column, row int) string {
	name, _ := excelize.CoordinatesToCellName(column+1, row+1)
	return name
}

// apply adds the layout to a sheet that is being streamed.
func (l gridLayout) apply(file *excelize.File, stream *excelize.StreamWriter) (err error) {
	for _, cell := range l.breaks {
		err = errors.Join(err, file.InsertPageBreak(stream.Sheet, cell))
	}
	for _, cells := range l.merged {
		err = errors.Join(err, stream.MergeCell(cells[0], cells[1]))
	}
	return err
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
