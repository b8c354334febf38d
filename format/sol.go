package format

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/pincer-timetabling/pincer/timetable"
)

// The .sol form of ITC2007: "course room day period" on a line for each lecture. Names are spelt as
// in .ctt, so the file fits both the instance and its conversion to .ctt or .ectt. A dash is no room.

// maxSolWords bounds the search for where a course's name of several words ends and a room's begins.
const maxSolWords = 32

func readSol(text string, t *placements) {
	t.allow(asWord)
	var fields []field
	for number, line := range lines(text, 1) {
		if t.stopped {
			return
		}
		at := place{line: number}
		switch fields = splitWords(fields, line, at, maxSolWords); {
		case len(fields) == 4:
			t.add(fields[0], fields[1], fields[2], fields[3])
		case t.courses.has(line): // as cpsolver writes it
			t.addUnplaced(field{line, at})
		case !addSpacedNames(fields, t):
			t.fault(at, "expected the 4 fields \"course room day period\", not %s", shown(line))
		}
	}
}

// addSpacedNames reads a line whose names hold spaces, if it can be divided in just one way.
func addSpacedNames(fields []field, t *placements) bool {
	if len(fields) < 4 || len(fields) > maxSolWords {
		return false
	}
	names := namesOf(fields[:len(fields)-2], func(f field) string { return f.text })
	course, room, ways := fields[0], fields[0], 0
	for cut := 1; cut < len(names); cut++ {
		before, after := strings.Join(names[:cut], " "), strings.Join(names[cut:], " ")
		if t.courses.has(before) && (t.rooms.has(after) || after == t.noRoom) {
			course.text, room.text = before, after
			ways++
		}
	}
	if ways == 1 {
		t.add(course, room, fields[len(names)], fields[len(names)+1])
	}
	return ways == 1
}

func writeSol(w *bytes.Buffer, p *timetable.Problem, t timetable.Timetable) error {
	courses, rooms := respell(courseNames(p), asWord), respell(roomNames(p), asWord)
	noRoom := noRoomMark(p)
	for _, lecture := range t {
		day, slot := p.DaySlot(lecture.Period)
		fmt.Fprintln(w, courses[lecture.Course], roomOr(noRoom, rooms, lecture), day, slot)
	}
	return nil
}
