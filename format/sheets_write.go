package format

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/lazy"
	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/when"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/timetable"
)

// sheet is a table to be written. A cell is a string, an int or nil.
type sheet struct {
	name     string
	headings []string
	rows     [][]any
}

func newSheet(layout *tables.Layout, headings ...string) sheet {
	return sheet{name: layout.Name, headings: headings}
}

// add takes a cell for each heading, and drops any more.
func (s *sheet) add(cells ...any) { s.rows = append(s.rows, cells[:len(s.headings)]) }

// sheetWriter lays a problem out as tables.
type sheetWriter struct {
	*timetable.Problem
	formulation timetable.Formulation
	days, slots []any
	exact       []string
	version     int
	// roomy adds the columns and settings that the problem has no use for, for people to fill in.
	roomy bool
}

// instanceSheets returns all the tables, even if they are empty.
func instanceSheets(fitted *conversion, roomy bool) []sheet {
	p := &fitted.problem
	w := sheetWriter{Problem: p, formulation: fitted.formulation, exact: exactNames(p), version: fitted.sheetsVersion()}
	w.roomy = roomy || w.version >= rulesVersion
	w.days, w.slots = weekCells(p)
	week := newSheet(tables.Week, tables.Day, tables.Period)
	for i := range max(len(w.days), len(w.slots)) {
		week.add(cellAt(w.days, i), cellAt(w.slots, i))
	}
	unavailable := newSheet(tables.Unavailability, w.columns(4, tables.Course, tables.Day, tables.Period, tables.Teacher, tables.Curriculum, tables.Room)...)
	unsuitable := newSheet(tables.Unsuitable, tables.Course, tables.Room)
	for _, course := range p.Courses {
		for _, period := range course.Unavailable {
			day, slot := p.DaySlot(period)
			unavailable.add(course.Name, w.days[day], w.slots[slot], nil, nil, nil)
		}
		for _, r := range course.UnsuitableRooms {
			unsuitable.add(course.Name, p.Rooms[r].Name)
		}
	}
	rooms := newSheet(tables.Rooms, tables.Room, tables.Capacity, tables.Building)
	for _, room := range p.Rooms {
		rooms.add(room.Name, room.Capacity, room.Building)
	}
	return []sheet{w.settings(), week, w.courses(), rooms, w.curricula(), unavailable, unsuitable, w.rules()}
}

// columns returns all of some headings, or just those of version 1.
func (w *sheetWriter) columns(first int, headings ...string) []string {
	if w.roomy {
		return headings
	}
	return headings[:first]
}

func (w *sheetWriter) settings() sheet {
	var least, most any
	if w.Extended {
		least, most = w.MinDailyLectures, w.MaxDailyLectures
	}
	s := newSheet(tables.Settings, tables.Setting, tables.Value)
	s.rows = [][]any{{settingVersion, w.version}, {settingName, w.Name}, {settingMinimum, least}, {settingMaximum, most}}
	if w.roomy {
		s.add(settingFormulation, w.formulation.Name())
		standard, _ := timetable.ParseFormulation(w.formulation.Name()) // both are zero if there is none
		for _, term := range timetable.Terms() {
			var weight any
			if w.formulation.Weight(term) != standard.Weight(term) {
				weight = w.formulation.Weight(term)
			}
			s.add(weightSetting(term), weight)
		}
	}
	for _, name := range w.exact {
		s.add(settingExact, name)
	}
	return s
}

func (w *sheetWriter) courses() sheet {
	s := newSheet(tables.Courses, w.columns(len(firstColumns), slices.Concat(firstColumns, []string{tables.Length, tables.NeedsRoom})...)...)
	for _, course := range w.Courses {
		s.add(course.Name, w.list(course.Teachers()), course.Meetings(), course.MinWorkingDays, course.Students, yesOrNo(course.DoubleLectures),
			max(course.Length, 1), yesOrNo(!course.NoRoom))
	}
	return s
}

func (w *sheetWriter) curricula() sheet {
	s := newSheet(tables.Curricula, tables.Curriculum, tables.Course)
	for _, curriculum := range w.Curricula {
		if len(curriculum.Courses) == 0 {
			s.add(curriculum.Name, nil)
		}
		for _, c := range curriculum.Courses {
			s.add(curriculum.Name, w.Courses[c].Name)
		}
	}
	return s
}

// list puts names in one cell. If any name could be mistaken, each has a line, as none holds a line break.
func (w *sheetWriter) list(names []string) string {
	if len(w.exact) > 0 {
		return strings.Join(names, "\n")
	}
	return strings.Join(names, "; ")
}

// mayBeList matches what parts the teachers or the curricula in a cell.
var mayBeList = lazy.Regexp(`(?i)[,;/&+|；，、]|\s(and|und|et|with)\s`)

// nameLists are an instance's names, by how they can be mistaken.
type nameLists struct{ plain, teachers, curricula, days, periods []string }

func exactNames(p *timetable.Problem) []string {
	return nameLists{
		plain: slices.Concat(courseNames(p), roomNames(p), namesOf(p.Rules, func(rule timetable.Rule) string { return rule.Name }),
			namesOf(p.Rooms, func(room timetable.Room) string { return room.Building })),
		teachers:  namesOf(p.Teachers(), func(teacher timetable.Teacher) string { return teacher.Name }),
		curricula: namesOf(p.Curricula, func(q timetable.Curriculum) string { return q.Name }),
		days:      p.DayLabels, periods: p.PeriodLabels,
	}.mistakable()
}

// mistakable lists the names that a reader would take for something else.
func (n nameLists) mistakable() (exact []string) {
	add := func(mistaken func(string) bool, names ...string) {
		for _, name := range names {
			if name != "" && (mistaken(name) || strings.ContainsAny(name, ";；|") || words.Vacant(name) || words.All(name) ||
				words.Ditto(name) || words.Divider(name) ||
				words.Total(name) || words.MentionsTotal(name) || words.Footnote(name) || words.Sentence(name) || strings.Count(name, "(") != strings.Count(name, ")")) {
				exact = append(exact, name)
			}
		}
	}
	add(func(string) bool { return false }, n.plain...)
	add(func(name string) bool { return mayBeList().MatchString(name) || words.StandIn(name) }, n.teachers...)
	add(mayBeList().MatchString, n.curricula...)
	add(func(label string) bool {
		return listsDays(label) && !words.Numeric(label) || len(strings.Fields(label)) > 2 && !isWeekday(label) ||
			len(n.days) == 1 && words.Numeric(label)
	}, n.days...)
	add(func(label string) bool {
		_, end, isTime := when.Times(label)
		return strings.Contains(label, ",") || len(strings.Fields(label)) > 2 && !isTime || len(n.periods) == 1 && (!isTime || end > 0)
	}, n.periods...)
	return slices.Compact(slices.Sorted(slices.Values(exact)))
}

// weekCells returns the cell for each day and each slot: its label, or else its number.
func weekCells(p *timetable.Problem) (days, slots []any) {
	cells := func(labels []string, count int) (cells []any) {
		for i, label := range labelsOrNumbers(labels, count) {
			if cells = append(cells, label); label == strconv.Itoa(i) {
				cells[i] = i
			}
		}
		return cells
	}
	return cells(p.DayLabels, p.Days), cells(p.PeriodLabels, p.PeriodsPerDay)
}

func cellAt[T any](cells []T, i int) any {
	if i < len(cells) {
		return cells[i]
	}
	return nil
}
