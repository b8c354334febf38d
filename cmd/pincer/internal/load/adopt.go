package load

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/timetable"
)

// adopt readies the problem for its formulation. Pincer's JSON is treated as [format.Reading.Adopt]
// treats a spreadsheet, so that a faculty fares the same in both.
func (in *Input) adopt(path string) {
	p, f, reading := in.Problem, in.Formulation, in.reading
	if reading.IsSpreadsheet() {
		reading.Adopt(f)
		return
	}
	isJSON := strings.EqualFold(filepath.Ext(path), ".json") || len(p.Rules) > 0
	if isJSON && f.Check(p) != nil {
		p.Extended, p.MaxDailyLectures = true, p.PeriodsPerDay
		if f.Weight(timetable.StudentLoad) > 0 {
			reading.Notes = append(reading.Notes, format.Note{Where: path, Text: "no daily load is given, so any number of periods a day will do"})
		}
	}
	if reading.FET == nil && (isJSON || in.options.Thorough) {
		reading.Notes = append(reading.Notes, ignored(path, p, f)...)
	}
}

// ignored notes the data that counts for nothing under a formulation.
func ignored(path string, p *timetable.Problem, f timetable.Formulation) (notes []format.Note) {
	anyCourse := func(has func(timetable.Course) bool) bool { return slices.ContainsFunc(p.Courses, has) }
	for _, data := range []struct {
		term  timetable.Term
		name  string
		given bool
	}{
		{timetable.RoomCapacity, "the capacities of rooms", anyCourse(func(c timetable.Course) bool { return c.Students > 0 })},
		{timetable.MinWorkingDays, "the minimums of working days", anyCourse(func(c timetable.Course) bool { return c.MinWorkingDays > 1 })},
		{timetable.StudentLoad, "the daily minimum and maximum", p.Extended && (p.MinDailyLectures > 1 || p.MaxDailyLectures < p.PeriodsPerDay)},
		{timetable.RoomSuitability, "the unsuitable rooms", !f.HardSuitability() && anyCourse(func(c timetable.Course) bool { return len(c.UnsuitableRooms) > 0 })},
		{timetable.DoubleLectures, "the double lectures", anyCourse(func(c timetable.Course) bool { return c.DoubleLectures })},
		{timetable.Travel, "the buildings", slices.ContainsFunc(p.Rooms, func(r timetable.Room) bool { return r.Building != p.Rooms[0].Building })},
	} {
		if data.given && f.Weight(data.term) == 0 {
			text := fmt.Sprintf("%s count for nothing in this run (%s); to make them count, give --weight %v=N", data.name, f.Name(), data.term)
			notes = append(notes, format.Note{Where: path, Text: text, Matters: true})
		}
	}
	return notes
}
