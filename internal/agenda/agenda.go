// Package agenda turns a timetable's rows into what people see: lectures of their full length, and the
// week of each curriculum, teacher and room. The report, the workbook's grids and the calendars share it.
package agenda

import (
	"cmp"
	"slices"

	"github.com/pincer-timetabling/pincer/timetable"
)

// Meeting is a lecture of one period or more.
type Meeting struct {
	Course, Room, Day, Slot int
	// Number counts the course's meetings through the week, from one.
	Number int
	// Rows are its periods in order, as indices into the timetable.
	Rows []int
}

// Week is the meetings of one curriculum, teacher or room.
type Week struct {
	Name string
	// Courses is nil for a room.
	Courses  []int
	byCourse [][]*Meeting
	inRoom   []*Meeting
}

// Agenda is a timetable by meeting. Curricula and rooms keep their indices.
type Agenda struct {
	// Meetings are in order of course and then of time.
	Meetings                   []*Meeting
	Curricula, Teachers, Rooms []Week
}

// New takes a timetable whose rows are all in the problem. It need not be feasible: the pieces of a
// long lecture that is torn apart are meetings of their own.
func New(p *timetable.Problem, t timetable.Timetable) *Agenda {
	a := &Agenda{Meetings: cut(p, t), Rooms: make([]Week, len(p.Rooms))}
	for r, room := range p.Rooms {
		a.Rooms[r].Name = room.Name
	}
	byCourse := make([][]*Meeting, len(p.Courses))
	for _, meeting := range a.Meetings {
		byCourse[meeting.Course] = append(byCourse[meeting.Course], meeting)
		meeting.Number = len(byCourse[meeting.Course])
		if meeting.Room != timetable.None {
			a.Rooms[meeting.Room].inRoom = append(a.Rooms[meeting.Room].inRoom, meeting)
		}
	}
	for _, curriculum := range p.Curricula {
		a.Curricula = append(a.Curricula, Week{Name: curriculum.Name, Courses: curriculum.Courses, byCourse: byCourse})
	}
	for _, teacher := range p.Teachers() {
		a.Teachers = append(a.Teachers, Week{Name: teacher.Name, Courses: teacher.Courses, byCourse: byCourse})
	}
	return a
}

// cut joins a course's rows that follow each other in one day and one room, up to its length.
func cut(p *timetable.Problem, t timetable.Timetable) (meetings []*Meeting) {
	rows := make([]int, len(t))
	for i := range rows {
		rows[i] = i
	}
	slices.SortStableFunc(rows, func(i, k int) int { return cmp.Or(t[i].Course-t[k].Course, t[i].Period-t[k].Period) })
	for len(rows) > 0 {
		first, length := t[rows[0]], 1
		day, slot := p.DaySlot(first.Period)
		for length < min(p.Courses[first.Course].Length, p.PeriodsPerDay-slot, len(rows)) &&
			t[rows[length]] == (timetable.Lecture{Course: first.Course, Room: first.Room, Period: first.Period + length}) {
			length++
		}
		meetings = append(meetings, &Meeting{Course: first.Course, Room: first.Room, Day: day, Slot: slot, Rows: rows[:length:length]})
		rows = rows[length:]
	}
	return meetings
}

// Meetings lists the week's meetings course by course.
func (w Week) Meetings() []*Meeting {
	meetings := slices.Clone(w.inRoom)
	for _, c := range w.Courses {
		meetings = append(meetings, w.byCourse[c]...)
	}
	return meetings
}
