package format

import (
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/timetable"
)

// termData is what an instance gives for each term that has data of its own.
var termData = []struct {
	term timetable.Term
	name string
	isIn func(*timetable.Problem) bool
}{
	{timetable.RoomCapacity, "the capacities of rooms", anyCourse(func(c timetable.Course) bool { return c.Students > 0 })},
	{timetable.MinWorkingDays, "the minimums of working days", anyCourse(func(c timetable.Course) bool { return c.MinWorkingDays > 1 })},
	{timetable.StudentLoad, "the daily minimum and maximum", func(p *timetable.Problem) bool {
		return p.Extended && (p.MinDailyLectures > 1 || p.MaxDailyLectures < p.PeriodsPerDay)
	}},
	{timetable.Travel, "the buildings", func(p *timetable.Problem) bool {
		return slices.ContainsFunc(p.Rooms, func(room timetable.Room) bool { return room.Building != p.Rooms[0].Building })
	}},
	{timetable.RoomSuitability, "the unsuitable rooms", anyCourse(func(c timetable.Course) bool { return len(c.UnsuitableRooms) > 0 })},
	{timetable.DoubleLectures, "the double lectures", anyCourse(func(c timetable.Course) bool { return c.DoubleLectures })},
}

func anyCourse(has func(timetable.Course) bool) func(*timetable.Problem) bool {
	return func(p *timetable.Problem) bool { return slices.ContainsFunc(p.Courses, has) }
}

// Adopt readies the problem for the formulation that it will be judged by. It notes the data that then
// counts for nothing, and supplies a daily load if one is needed. It supplies none to the standard forms
// or to JSON of version 1, which UD3 to UD5 refuse without it. Call it once, before the problem is used.
func (r *Reading) Adopt(f timetable.Formulation) {
	j := &journal{source: r.source}
	if p := r.Problem; (r.IsSpreadsheet() || r.jsonVersion >= rulesVersion || len(p.Rules) > 0) && f.Check(p) != nil {
		p.Extended, p.MaxDailyLectures = true, p.PeriodsPerDay
		if f.Weight(timetable.StudentLoad) > 0 {
			lack := "no daily load is given"
			if r.IsSpreadsheet() {
				lack = fmt.Sprintf("Settings gives no %q or %q", settingMinimum, settingMaximum)
			}
			j.assume(place{}, false, "%s, so any number of periods a day will do", lack)
		}
	}
	for _, data := range termData {
		at, given := r.given[data.term]
		if !r.IsSpreadsheet() {
			given = r.FET == nil && (r.thorough || r.jsonVersion > 0 || len(r.Problem.Rules) > 0) && data.isIn(r.Problem)
		}
		if given && f.Weight(data.term) == 0 && (data.term != timetable.RoomSuitability || !f.HardSuitability()) {
			j.passOver(at, true, "%s count for nothing in this run (%s); to make them count, %s", data.name, f.Name(), r.howToCount(data.term))
		}
	}
	r.Notes = append(r.Notes, j.allNotes()...)
}

func (r *Reading) howToCount(term timetable.Term) string {
	if !r.IsSpreadsheet() {
		return fmt.Sprintf("give --weight %v=N", term)
	}
	advice := fmt.Sprintf("give the setting %q a number of points, or --weight %v=N", weightSetting(term), term)
	if term == timetable.RoomSuitability {
		return `forbid them with the rule "Not in rooms" or the formulation UD4, or ` + advice
	}
	return advice
}
