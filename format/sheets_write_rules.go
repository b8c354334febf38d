package format

import (
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

func (w *sheetWriter) rules() sheet {
	const mostInCell = 30 // names of the greatest length then fit
	s := newSheet(tables.Rules, tables.Rule, tables.Course, tables.Teacher, tables.Curriculum, tables.Room, tables.Day, tables.Period,
		tables.Value, tables.Weight, tables.Name)
	inCells := func(names []string) []string { return mapped(slices.Collect(slices.Chunk(names, mostInCell)), w.list) }
	for _, rule := range w.Rules {
		kind := terms.Kind(rule.Kind)
		courses, rooms := inCells(namesOf(rule.Courses, courseName(w.Problem))), inCells(namesOf(rule.Rooms, roomName(w.Problem)))
		days, slots := w.times(rule)
		for _, lecture := range rule.Lectures {
			day, slot := w.times(timetable.Rule{Periods: []int{lecture.Period}})
			courses, days, slots = append(courses, w.list([]string{w.Courses[lecture.Course].Name})), append(days, day...), append(slots, slot...)
			if rooms = append(rooms, ""); lecture.Room != timetable.None {
				rooms[len(rooms)-1] = w.list([]string{w.Rooms[lecture.Room].Name})
			}
		}
		var value, weight any
		if kind.Has(terms.Value) {
			value = rule.Value
		}
		if rule.Weight > 0 {
			weight = rule.Weight
		}
		s.add(tables.RuleTitle(kind), cellAt(courses, 0), w.subject(rule.Teacher), w.subject(rule.Curriculum), cellAt(rooms, 0),
			cellAt(days, 0), cellAt(slots, 0), value, weight, rule.Name)
		for i := 1; i < max(len(courses), len(rooms), len(slots)); i++ {
			s.add(continued, cellAt(courses, i), nil, nil, cellAt(rooms, i), cellAt(days, i), cellAt(slots, i), nil, nil, nil)
		}
	}
	return s
}

func (w *sheetWriter) subject(name string) string {
	if name == timetable.Each && len(w.exact) == 0 {
		return "each"
	}
	return name
}

// times returns the cells Day and Period for each row of a rule. Days with the same periods share a row.
func (w *sheetWriter) times(rule timetable.Rule) (dayCells, slotCells []string) {
	cell := func(labels []any, chosen []int) string {
		if len(w.exact) == 0 && len(labels) > 1 && len(rule.Slots) == 0 && slices.Equal(chosen, upTo(len(labels))) {
			return "all"
		}
		return w.list(namesOf(chosen, func(i int) string { return fmt.Sprint(labels[i]) }))
	}
	if len(rule.Slots) > 0 {
		return nil, []string{cell(w.slots, rule.Slots)}
	}
	var days, slots [][]int
	for i, period := range rule.Periods {
		day, slot := w.DaySlot(period)
		if i == 0 || days[len(days)-1][0] != day {
			days, slots = append(days, []int{day}), append(slots, nil)
		}
		slots[len(slots)-1] = append(slots[len(slots)-1], slot)
	}
	for i := 0; i < len(days); i++ {
		shared := days[i]
		for ; i+1 < len(days) && slices.Equal(slots[i+1], slots[i]); i++ {
			shared = append(shared, days[i+1]...)
		}
		dayCells, slotCells = append(dayCells, cell(w.days, shared)), append(slotCells, cell(w.slots, slots[i]))
	}
	return dayCells, slotCells
}
