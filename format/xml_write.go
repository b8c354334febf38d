package format

import (
	"bytes"
	"fmt"
	"html"

	"github.com/pincer-timetabling/pincer/timetable"
)

func writeXML(w *bytes.Buffer, fitted *conversion) error {
	p := &fitted.problem
	x := xmlWriter{w}
	x.line(0, `<?xml version="1.0" encoding="UTF-8"?>`)
	x.line(0, `<instance name="%s">`, p.Name)
	x.line(1, `<descriptor>`)
	x.line(2, `<days value="%d"/>`, p.Days)
	x.line(2, `<periods_per_day value="%d"/>`, p.PeriodsPerDay)
	if p.Extended {
		x.line(2, `<daily_lectures min="%d" max="%d"/>`, p.MinDailyLectures, p.MaxDailyLectures)
	}
	x.line(1, `</descriptor>`)
	x.line(1, `<courses>`)
	for _, course := range p.Courses {
		x.line(2, `<course id="%s" teacher="%s" lectures="%d" min_days="%d" students="%d" double_lectures="%s"/>`,
			course.Name, course.Teacher, course.Lectures, course.MinWorkingDays, course.Students, yesOrNo(course.DoubleLectures))
	}
	x.line(1, `</courses>`)
	x.line(1, `<rooms>`)
	for _, room := range p.Rooms {
		x.line(2, `<room id="%s" size="%d" building="%s"/>`, room.Name, room.Capacity, room.Building)
	}
	x.line(1, `</rooms>`)
	x.curricula(p)
	x.constraints(p)
	x.line(0, `</instance>`)
	return nil
}

type xmlWriter struct{ out *bytes.Buffer }

// line writes an indented line, and escapes the strings that it is given.
func (x xmlWriter) line(depth int, format string, values ...any) {
	for i, value := range values {
		if text, ok := value.(string); ok {
			values[i] = html.EscapeString(text)
		}
	}
	for range depth {
		x.out.WriteString("  ")
	}
	fmt.Fprintf(x.out, format, values...)
	x.out.WriteByte('\n')
}

func (x xmlWriter) curricula(p *timetable.Problem) {
	x.line(1, `<curricula>`)
	for _, curriculum := range p.Curricula {
		x.line(2, `<curriculum id="%s">`, curriculum.Name)
		for _, c := range curriculum.Courses {
			x.line(3, `<course ref="%s"/>`, p.Courses[c].Name)
		}
		x.line(2, `</curriculum>`)
	}
	x.line(1, `</curricula>`)
}

func (x xmlWriter) constraints(p *timetable.Problem) {
	x.line(1, `<constraints>`)
	for _, course := range p.Courses {
		if len(course.Unavailable) == 0 {
			continue
		}
		x.line(2, `<constraint type="period" course="%s">`, course.Name)
		for _, period := range course.Unavailable {
			day, slot := p.DaySlot(period)
			x.line(3, `<timeslot day="%d" period="%d"/>`, day, slot)
		}
		x.line(2, `</constraint>`)
	}
	for _, course := range p.Courses {
		if len(course.UnsuitableRooms) == 0 {
			continue
		}
		x.line(2, `<constraint type="room" course="%s">`, course.Name)
		for _, r := range course.UnsuitableRooms {
			x.line(3, `<room ref="%s"/>`, p.Rooms[r].Name)
		}
		x.line(2, `</constraint>`)
	}
	x.line(1, `</constraints>`)
}
