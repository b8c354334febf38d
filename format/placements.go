package format

import (
	"strings"

	"github.com/pincer-timetabling/pincer/timetable"
)

// maxPlacements leaves room for a timetable of the largest problem to list too many lectures.
const maxPlacements = 2 * timetable.MaxLectures

// placements makes a timetable of the fields that a reader finds. Rooms are matched last, as their
// spelling is judged on the whole file.
type placements struct {
	*journal
	problem        *timetable.Problem
	courses, rooms *roster
	noRoom         string
	week           week
	lectures       timetable.Timetable
	mentions       []field        // the first mention of each room; Lecture.Room indexes it until finish
	mentioned      map[string]int // by text
	occupied       map[[2]int]bool
	lapses         *lapses
}

func newPlacements(source string, p *timetable.Problem) *placements {
	return &placements{
		journal:   &journal{source: source},
		problem:   p,
		courses:   newRoster("course", "the instance", courseNames(p)...),
		rooms:     newRoster("room", "the instance", roomNames(p)...),
		noRoom:    noRoomMark(p),
		week:      numberedWeek(p),
		lectures:  timetable.Timetable{},
		mentioned: map[string]int{},
		occupied:  map[[2]int]bool{},
	}
}

// noRoomMark returns what stands for no room where a field cannot be empty: a dash, or as many as
// it takes to differ from every room's name.
func noRoomMark(p *timetable.Problem) string {
	rooms, mark := newRoster("", "", respell(roomNames(p), asWord)...), "-"
	for rooms.has(mark) {
		mark += "-"
	}
	return mark
}

// roomOr returns a lecture's room from a list of names, or else a mark for none.
func roomOr(mark string, names []string, lecture timetable.Lecture) string {
	if lecture.Room == timetable.None {
		return mark
	}
	return names[lecture.Room]
}

// allow accepts names as a form spells them.
func (t *placements) allow(spell spelling) {
	t.courses.allow(spell)
	t.rooms.allow(spell)
}

func (t *placements) add(course, room, day, slot field) {
	if len(t.lectures) == maxPlacements {
		t.stop(course.at, "there are more lectures than the limit of %d", maxPlacements)
		return
	}
	if t.lapse(course, room, day, slot) {
		return
	}
	c, courseOK := t.courses.require(t.journal, course)
	period, periodOK := t.week.period(t.journal, day, slot)
	mention, seen := t.mentioned[room.text]
	switch roomless := room.text == "" || room.text == t.noRoom; {
	case roomless && courseOK && !t.problem.Courses[c].NoRoom:
		t.fault(room.at, "the room is missing, and course %s needs one", shown(course.text))
	case roomless:
		mention = timetable.None
	case !seen:
		mention, t.mentioned[room.text] = len(t.mentions), len(t.mentions)
		t.mentions = append(t.mentions, room)
	}
	if !courseOK || !periodOK {
		return
	}
	if t.occupied[[2]int{c, period}] {
		t.note(course.at, "course %s is listed again on %s", shown(course.text), t.problem.PeriodName(period))
	}
	t.occupied[[2]int{c, period}] = true
	t.lectures = append(t.lectures, timetable.Lecture{Course: c, Room: mention, Period: period})
}

// addUnplaced takes a lecture that has a course but no room or period.
func (t *placements) addUnplaced(course field) {
	if _, ok := t.find(course, t.courses.require); ok {
		t.note(course.at, "a lecture of course %s is not placed", shown(course.text))
	}
}

// finish returns the timetable, or all the faults.
func (t *placements) finish() (timetable.Timetable, []string, error) {
	rename := t.roomSpelling()
	rooms, gone := make([]int, len(t.mentions)), map[int]bool{}
	for i, mention := range t.mentions {
		room, found := t.find(field{rename(mention.text), mention.at}, t.rooms.require)
		rooms[i], gone[i] = room, !found
	}
	if err := t.err(); err != nil {
		return nil, texts(t.allNotes()), err
	}
	t.lapseRooms(gone)
	for i, lecture := range t.lectures {
		if lecture.Room != timetable.None {
			t.lectures[i].Room = rooms[lecture.Room]
		}
	}
	if len(t.lectures) == 0 && (t.lapses == nil || t.lapses.rows == nil) {
		t.note(place{}, "the file places no lectures")
	}
	return t.lectures, texts(t.allNotes()), nil
}

// roomSpelling returns how the file's room names turn into the instance's. Some tools put an r
// before each name, and some instances circulate both ways. That is undone only if the names do not
// fit as they are and exactly one of adding and dropping the r makes all of them fit.
func (t *placements) roomSpelling() func(string) string {
	same := func(name string) string { return name }
	add := func(name string) string { return "r" + name }
	drop := func(name string) string {
		if rest, found := strings.CutPrefix(name, "r"); found {
			return rest
		}
		return ""
	}
	if t.allRoomsFit(same) || t.allRoomsFit(add) == t.allRoomsFit(drop) {
		return same
	}
	rename, change := add, "lacks the r that the instance puts"
	if t.allRoomsFit(drop) {
		rename, change = drop, "has an r that the instance does not put"
	}
	example := t.mentions[0].text
	t.note(place{}, "every room %s before its name, so %s was read as %s, and the others likewise",
		change, shown(example), shown(rename(example)))
	return rename
}

// allRoomsFit is content with one that fits where the others may be gone.
func (t *placements) allRoomsFit(rename func(string) string) bool {
	fitting := 0
	for _, mention := range t.mentions {
		fitting += bit(t.rooms.has(rename(mention.text)))
	}
	return fitting == len(t.mentions) || fitting > 0 && t.lapses != nil
}
