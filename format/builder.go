package format

import (
	"slices"

	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/timetable"
)

// builder makes a problem of the fields that a reader finds, and checks each where its place is
// still known. A reader gives it the week, the courses and the rooms before what refers to them.
type builder struct {
	*journal
	problem                   timetable.Problem
	reading                   Reading // but for its problem and notes
	mapping                   *tables.Mapping
	courses, rooms, curricula *roster
	week                      week
	listedBy                  []int // by course: 1 + the last curriculum that listed it
	memberships, constraints  int
	rulePlaces                []place // by rule
	ruleEntries               int
}

func newBuilder(source string) *builder {
	return &builder{
		journal:   &journal{source: source},
		reading:   Reading{source: source},
		courses:   newRoster("course", "the courses"),
		rooms:     newRoster("room", "the rooms"),
		curricula: newRoster("curriculum", "the curricula"),
	}
}

// setWeek sets the size of a week whose days and periods are numbered from zero.
func (b *builder) setWeek(days, periodsPerDay field) {
	var daysOK, periodsOK bool
	b.problem.Days, daysOK = b.number(days, "the number of days", 1, timetable.MaxDays)
	b.problem.PeriodsPerDay, periodsOK = b.number(periodsPerDay, "the number of periods a day", 1, timetable.MaxPeriodsPerDay)
	if daysOK && periodsOK {
		b.week = numberedWeek(&b.problem)
	}
}

// setDailyLoad makes the problem an extended one.
func (b *builder) setDailyLoad(least, most field) {
	p := &b.problem
	p.Extended = true
	if minimum, err := words.Number(least.text); err == nil && minimum < 0 { // some generators write -1 for none
		b.note(least.at, "the daily minimum of lectures is %d, which asks for nothing, so it was read as 0", minimum)
		least.text = "0"
	}
	p.MinDailyLectures, _ = b.number(least, "the daily minimum of lectures", 0, timetable.MaxLectures)
	p.MaxDailyLectures, _ = b.number(most, "the daily maximum of lectures", p.MinDailyLectures, timetable.MaxLectures)
}

// addCourse takes the name, teacher, lectures, minimum of working days, students and, if it is
// there, the flag for double lectures.
func (b *builder) addCourse(fields ...field) {
	course := b.declareCourse(fields[0])
	course.Teacher = b.name(fields[1], "teacher")
	b.setFigures(course, fields[2:]...)
}

// declareCourse returns a new course to fill in before the next is declared. After a fault it is in no problem.
func (b *builder) declareCourse(name field) *timetable.Course {
	if !b.courses.declare(b.journal, name, timetable.MaxCourses) {
		return &timetable.Course{}
	}
	c := len(b.problem.Courses)
	b.problem.Courses, b.listedBy = append(b.problem.Courses, timetable.Course{Name: b.courses.names[c]}), append(b.listedBy, 0)
	return &b.problem.Courses[c]
}

// setFigures takes the fields that follow the teacher in addCourse.
func (b *builder) setFigures(course *timetable.Course, fields ...field) {
	course.Lectures, _ = b.number(fields[0], "the number of lectures", 0, timetable.MaxLectures)
	course.MinWorkingDays, _ = b.number(fields[1], "the minimum of working days", 0, timetable.MaxLectures)
	course.Students, _ = b.number(fields[2], "the number of students", 0, timetable.MaxStudents)
	course.DoubleLectures = len(fields) > 3 && b.flag(fields[3], "the flag for double lectures")
}

// addRoom takes the name, the capacity and, if it is there, the building.
func (b *builder) addRoom(fields ...field) {
	var room timetable.Room
	declared := b.rooms.declare(b.journal, fields[0], timetable.MaxRooms)
	room.Capacity, _ = b.number(fields[1], "the capacity", 0, timetable.MaxStudents)
	if len(fields) > 2 {
		room.Building = b.label(fields[2], "building")
	}
	if declared {
		room.Name = b.rooms.names[len(b.problem.Rooms)]
		b.problem.Rooms = append(b.problem.Rooms, room)
	}
}

// addCurriculum returns the index of a new curriculum, or timetable.None after a fault.
func (b *builder) addCurriculum(name field) int {
	if !b.curricula.declare(b.journal, name, timetable.MaxCurricula) {
		return timetable.None
	}
	q := len(b.problem.Curricula)
	b.problem.Curricula = append(b.problem.Curricula, timetable.Curriculum{Name: b.curricula.names[q]})
	return q
}

// addMember lists a course in a curriculum whose courses come together, so that a repeat is a slip.
func (b *builder) addMember(q int, course field) {
	if b.join(q, course) {
		b.fault(course.at, "curriculum %s lists course %s twice", shown(b.curricula.names[q]), shown(course.text))
	}
}

// curriculumNamed serves the forms that name a curriculum again for each of its courses.
func (b *builder) curriculumNamed(name field) int {
	if q, ok := b.curricula.index[name.text]; ok {
		return q
	}
	return b.addCurriculum(name)
}

// join lists a course in a curriculum, and reports whether it has just been listed there.
func (b *builder) join(q int, course field) (repeated bool) {
	c, ok := b.courses.require(b.journal, course)
	switch {
	case !ok || q == timetable.None:
	case b.listedBy[c] == q+1:
		return true
	case b.memberships == timetable.MaxMemberships:
		b.stop(course.at, "the curricula list more than the limit of %d courses", timetable.MaxMemberships)
	default:
		b.listedBy[c] = q + 1
		b.memberships++
		b.problem.Curricula[q].Courses = append(b.problem.Curricula[q].Courses, c)
	}
	return false
}

func (b *builder) addUnavailable(course, day, slot field) {
	c, courseOK := b.courses.require(b.journal, course)
	if period, ok := b.week.period(b.journal, day, slot); ok && courseOK {
		b.closePeriod(c, period)
	}
}

func (b *builder) closePeriod(c, period int) {
	b.constrain(&b.problem.Courses[c].Unavailable, period)
}

func (b *builder) addUnsuitable(course, room field) {
	c, courseOK := b.courses.require(b.journal, course)
	if r, ok := b.rooms.require(b.journal, room); ok && courseOK {
		b.constrain(&b.problem.Courses[c].UnsuitableRooms, r)
	}
}

func (b *builder) constrain(list *[]int, value int) {
	if b.constraints++; b.constraints > maxConstraints {
		b.stop(place{}, "there are more unavailable periods and unsuitable rooms than the limit of %d", maxConstraints)
		return
	}
	*list = append(*list, value)
}

func sortedSet(values []int) []int {
	slices.Sort(values)
	return slices.Compact(values)
}

// dropRepeats leaves each constraint and membership once, and counts the constraints.
func (b *builder) dropRepeats() (unavailable, unsuitable int) {
	for c := range b.problem.Courses {
		course := &b.problem.Courses[c]
		course.Unavailable, course.UnsuitableRooms = sortedSet(course.Unavailable), sortedSet(course.UnsuitableRooms)
	}
	clear(b.listedBy)
	for q := range b.problem.Curricula {
		curriculum := &b.problem.Curricula[q]
		curriculum.Courses = slices.DeleteFunc(curriculum.Courses, func(c int) bool {
			repeated := b.listedBy[c] == q+1
			b.listedBy[c] = q + 1
			return repeated
		})
	}
	return countConstraints(&b.problem)
}

func countConstraints(p *timetable.Problem) (unavailable, unsuitable int) {
	for _, course := range p.Courses {
		unavailable += len(course.Unavailable)
		unsuitable += len(course.UnsuitableRooms)
	}
	return unavailable, unsuitable
}

// dropPlaceholderBuildings serves the forms that give every room a building, even where the problem
// has none.
func (b *builder) dropPlaceholderBuildings() {
	rooms := b.problem.Rooms
	if b.problem.Extended || slices.ContainsFunc(rooms, func(room timetable.Room) bool { return room.Building != "0" }) {
		return
	}
	for r := range rooms {
		rooms[r].Building = ""
	}
}

// finish returns the reading, whose problem is valid, or all the faults.
func (b *builder) finish() (*Reading, error) {
	if len(b.faults) == 0 {
		b.dropRepeats()
		b.validate()
	}
	if err := b.err(); err != nil {
		return &Reading{Notes: b.allNotes()}, err
	}
	reading := b.reading
	reading.Problem, reading.Notes = new(b.problem), b.allNotes()
	return &reading, nil
}
