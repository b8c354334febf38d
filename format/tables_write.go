package format

import (
	"strconv"

	"github.com/pincer-timetabling/pincer/timetable"
)

// instanceSheets lays a problem out as tables. All are there even if empty, to serve as a template.
func instanceSheets(p *timetable.Problem) []sheet {
	days, slots := weekCells(p)
	week := sheet{layout: weekTable}
	for i := range max(len(days), len(slots)) {
		week.add(cellAt(days, i), cellAt(slots, i))
	}
	courses, unavailable, unsuitable := sheet{layout: coursesTable}, sheet{layout: unavailableTable}, sheet{layout: unsuitableTable}
	for _, course := range p.Courses {
		courses.add(course.Name, course.Teacher, course.Lectures, course.MinWorkingDays, course.Students, yesOrNo(course.DoubleLectures))
		for _, period := range course.Unavailable {
			day, slot := p.DaySlot(period)
			unavailable.add(course.Name, days[day], slots[slot], nil)
		}
		for _, r := range course.UnsuitableRooms {
			unsuitable.add(course.Name, p.Rooms[r].Name)
		}
	}
	rooms := sheet{layout: roomsTable}
	for _, room := range p.Rooms {
		rooms.add(room.Name, room.Capacity, room.Building)
	}
	return []sheet{settingsSheet(p), week, courses, rooms, curriculaSheet(p), unavailable, unsuitable}
}

func settingsSheet(p *timetable.Problem) sheet {
	var least, most any
	if p.Extended {
		least, most = p.MinDailyLectures, p.MaxDailyLectures
	}
	return sheet{settingsTable, [][]any{
		{settingVersion, firstVersion}, {settingName, p.Name}, {settingMinimum, least}, {settingMaximum, most},
	}}
}

func curriculaSheet(p *timetable.Problem) sheet {
	curricula := sheet{layout: curriculaTable}
	for _, curriculum := range p.Curricula {
		if len(curriculum.Courses) == 0 {
			curricula.add(curriculum.Name, nil)
		}
		for _, c := range curriculum.Courses {
			curricula.add(curriculum.Name, p.Courses[c].Name)
		}
	}
	return curricula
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

func cellAt(cells []any, i int) any {
	if i < len(cells) {
		return cells[i]
	}
	return nil
}
