package format

import (
	"bytes"
	"fmt"

	"github.com/pincer-timetabling/pincer/timetable"
)

// writeCTT writes .ectt if the problem is extended, and .ctt otherwise.
func writeCTT(w *bytes.Buffer, fitted *conversion) error {
	p := &fitted.problem
	fmt.Fprintf(w, "Name: %s\nCourses: %d\nRooms: %d\nDays: %d\nPeriods_per_day: %d\nCurricula: %d\n",
		p.Name, len(p.Courses), len(p.Rooms), p.Days, p.PeriodsPerDay, len(p.Curricula))
	if unavailable, unsuitable := countConstraints(p); p.Extended {
		fmt.Fprintf(w, "Min_Max_Daily_Lectures: %d %d\nUnavailabilityConstraints: %d\nRoomConstraints: %d\n",
			p.MinDailyLectures, p.MaxDailyLectures, unavailable, unsuitable)
	} else {
		fmt.Fprintf(w, "Constraints: %d\n", unavailable)
	}
	record := func(fields ...any) { // the last field is the extension's
		if !p.Extended {
			fields = fields[:len(fields)-1]
		}
		fmt.Fprintln(w, fields...)
	}
	w.WriteString("\nCOURSES:\n")
	for _, course := range p.Courses {
		record(course.Name, course.Teacher, course.Lectures, course.MinWorkingDays, course.Students, bit(course.DoubleLectures))
	}
	w.WriteString("\nROOMS:\n")
	for _, room := range p.Rooms {
		record(room.Name, room.Capacity, room.Building)
	}
	w.WriteString("\nCURRICULA:\n")
	for _, curriculum := range p.Curricula {
		fmt.Fprintf(w, "%s %d", curriculum.Name, len(curriculum.Courses))
		for _, c := range curriculum.Courses {
			w.WriteString(" " + p.Courses[c].Name)
		}
		w.WriteString("\n")
	}
	writeCTTConstraints(w, p)
	w.WriteString("\nEND.\n")
	return nil
}

func writeCTTConstraints(w *bytes.Buffer, p *timetable.Problem) {
	w.WriteString("\nUNAVAILABILITY_CONSTRAINTS:\n")
	for _, course := range p.Courses {
		for _, period := range course.Unavailable {
			day, slot := p.DaySlot(period)
			fmt.Fprintln(w, course.Name, day, slot)
		}
	}
	if !p.Extended {
		return
	}
	w.WriteString("\nROOM_CONSTRAINTS:\n")
	for _, course := range p.Courses {
		for _, r := range course.UnsuitableRooms {
			fmt.Fprintln(w, course.Name, p.Rooms[r].Name)
		}
	}
}

func bit(flag bool) int {
	if flag {
		return 1
	}
	return 0
}

func yesOrNo(flag bool) string {
	if flag {
		return "yes"
	}
	return "no"
}
