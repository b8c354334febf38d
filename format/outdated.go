package format

import (
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/fet"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/timetable"
)

// LapsedRow is a row of a timetable that a problem has no place for. Each name is the problem's if that
// still has it, and otherwise the file's.
type LapsedRow struct {
	Course, Room, Time string
	// Period is [timetable.None] if the time is not in the week.
	Period int
}

// ReadOutdatedTimetable is [Reading.ReadTimetable] for a timetable that was made before the problem
// changed. A row that names a course, room or time that is gone is no fault. It is returned apart, and
// a note says what is gone.
func (r *Reading) ReadOutdatedTimetable(path string) (t timetable.Timetable, lapsed []LapsedRow, notes []string, err error) {
	gone := &lapses{noted: map[string]bool{}}
	t, notes, err = r.readTimetable(path, gone)
	return t, gone.rows, notes, err
}

// lapses gathers the rows that no longer fit. It is nil where such a row is a fault.
type lapses struct {
	rows  []LapsedRow
	noted map[string]bool
}

// note gives each reason once.
func (l *lapses) note(j *journal, at place, reason string) {
	if !l.noted[reason] {
		l.noted[reason] = true
		j.note(at, "%s", reason+"; such rows count as changes")
	}
}

// ofFET returns what takes the activities that no longer fit, or nil.
func (l *lapses) ofFET(j *journal) func(fet.Lapse) {
	if l == nil {
		return nil
	}
	return func(lapse fet.Lapse) {
		l.note(j, place{line: lapse.Line}, lapse.Text)
		l.rows = append(l.rows, slices.Repeat([]LapsedRow{{lapse.Course, lapse.Room, lapse.Time, lapse.Period}}, lapse.Length)...)
	}
}

// find runs a look-up, whose fault becomes a note if rows may lapse.
func (t *placements) find(f field, lookUp func(*journal, field) (int, bool)) (int, bool) {
	if t.lapses == nil {
		return lookUp(t.journal, f)
	}
	trial := &journal{quick: len(t.lapses.rows) > maxMessages}
	index, found := lookUp(trial, field{text: f.text})
	if err := trial.err(); err != nil {
		t.lapses.note(t.journal, f.at, strings.TrimPrefix(err.Error(), ": "))
	}
	return index, found
}

// lapse takes a row whose course or time is gone, or which lacks a room that it now needs, and reports
// whether it did. It leaves what never was a course or a time to be a fault.
func (t *placements) lapse(course, room, day, slot field) bool {
	if t.lapses == nil || course.text == "" || !t.week.days.couldHave(day) || !t.week.slots.couldHave(slot) {
		return false
	}
	c, courseOK := t.find(course, t.courses.require)
	d, dayOK := t.find(day, t.week.days.find)
	s, slotOK := t.find(slot, t.week.slots.find)
	row := LapsedRow{course.text, room.text, t.week.days.called(day) + " " + t.week.slots.called(slot), timetable.None}
	if room.text == t.noRoom {
		row.Room = ""
	} else if r, known := t.rooms.find(room.text); known {
		row.Room = t.rooms.names[r]
	}
	if dayOK && slotOK {
		row.Period = t.problem.Period(d, s)
		row.Time = t.problem.PeriodName(row.Period)
	}
	if courseOK {
		row.Course = t.courses.names[c]
		if row.Room == "" && !t.problem.Courses[c].NoRoom {
			t.lapses.note(t.journal, room.at, "course "+shown(row.Course)+" needs a room, and has none here")
		} else if dayOK && slotOK {
			return false
		}
	}
	t.lapses.rows = append(t.lapses.rows, row)
	return true
}

// lapseRooms takes the lectures whose rooms, by mention, are gone.
func (t *placements) lapseRooms(gone map[int]bool) {
	t.lectures = slices.DeleteFunc(t.lectures, func(at timetable.Lecture) bool {
		if gone[at.Room] {
			t.lapses.rows = append(t.lapses.rows, LapsedRow{t.courses.names[at.Course], t.mentions[at.Room].text, t.problem.PeriodName(at.Period), at.Period})
		}
		return gone[at.Room]
	})
}

// couldHave reports whether a field might have been a day or a slot of some other week.
func (a *axis) couldHave(f field) bool {
	if a.labels != nil {
		return f.text != ""
	}
	number, err := words.Number(strings.TrimPrefix(f.text, a.kind+" "))
	return err == nil && number >= 0
}

func (a *axis) called(f field) string {
	if a.labels != nil {
		return f.text
	}
	return a.kind + " " + strings.TrimPrefix(f.text, a.kind+" ")
}
