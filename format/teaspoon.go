package format

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/lazy"
	"github.com/pincer-timetabling/pincer/timetable"
)

// The facts that the teaspoon solver takes: the header and the lines of an .ectt file, one fact
// each and in any order. Without min_max_daily_lectures the problem is not extended.

var (
	factCourse      = signature{"course", 6}
	factRoom        = signature{"room", 3}
	factMember      = signature{"curricula", 2}
	factUnavailable = signature{"unavailabilityconstraint", 3}
	factUnsuitable  = signature{"roomconstraint", 2}
)

func readTeaspoon(text string, b *builder) {
	header, count := readDeclarations(text, b)
	if len(header) == 0 && count == (listed{}) {
		b.stop(place{}, "this is not an instance: it has none of teaspoon's facts")
	}
	b.problem.Name = b.label(header[keyName], "the name")
	b.setWeek(header[keyDays], header[keyPeriods])
	for f := range facts(text, 1, true, &journal{stopped: b.stopped}) { // the first pass has reported the syntax
		switch arguments := f.arguments; f.signature() {
		case factMember:
			b.join(b.curriculumNamed(arguments[0]), arguments[1])
		case factUnavailable:
			b.addUnavailable(arguments[0], arguments[1], arguments[2])
			count.unavailable++
		case factUnsuitable:
			b.addUnsuitable(arguments[0], arguments[1])
			count.unsuitable++
		}
	}
	count.curricula = len(b.problem.Curricula)
	b.checkCounts(header, count)
	b.dropPlaceholderBuildings()
}

// readDeclarations reads the facts that others refer to.
func readDeclarations(text string, b *builder) (header map[string]field, count listed) {
	header = map[string]field{}
	noted := map[string]bool{}
	for f := range facts(text, 1, true, b.journal) {
		kind := f.signature()
		name := kind.name
		switch {
		case kind == factMember || kind == factUnavailable || kind == factUnsuitable:
		case kind == factCourse:
			b.addCourse(f.arguments...)
			count.courses++
		case kind == factRoom:
			b.addRoom(f.arguments...)
			count.rooms++
		case name == keyDailyLoad && len(f.arguments) == 2:
			b.setOnce(header, name, f.name.text, field{f.arguments[0].text + "," + f.arguments[1].text, f.name.at})
			b.setDailyLoad(f.arguments[0], f.arguments[1])
		case name != keyDailyLoad && isHeaderKey(name) && len(f.arguments) == 1:
			b.setOnce(header, name, f.name.text, f.arguments[0])
		case isHeaderKey(name) || slices.Contains([]string{factCourse.name, factRoom.name, factUnavailable.name, factUnsuitable.name}, name):
			b.fault(f.name.at, "%s does not take %d arguments", shown(f.name.text), len(f.arguments))
		case !noted[name] && len(noted) < maxMessages:
			noted[name] = true
			b.note(f.name.at, "the unknown facts %s were passed over", shown(f.name.text))
		}
	}
	return header, count
}

func fitTeaspoon(c *conversion) {
	c.standardise(asLine)
	p := &c.problem
	before := len(p.Curricula)
	p.Curricula = slices.DeleteFunc(p.Curricula, func(q timetable.Curriculum) bool { return len(q.Courses) == 0 })
	if dropped := before - len(p.Curricula); dropped > 0 {
		c.lose("cannot hold curricula without courses; that leaves out %d", dropped)
	}
}

func writeTeaspoon(w *bytes.Buffer, fitted *conversion) error {
	p := &fitted.problem
	fmt.Fprintf(w, "name(%s).\ncourses(%d).\nrooms(%d).\ndays(%d).\nperiods_per_day(%d).\ncurricula(%d).\n",
		asTerm(p.Name), len(p.Courses), len(p.Rooms), p.Days, p.PeriodsPerDay, len(p.Curricula))
	if p.Extended {
		fmt.Fprintf(w, "min_max_daily_lectures(%d,%d).\n", p.MinDailyLectures, p.MaxDailyLectures)
	}
	unavailable, unsuitable := countConstraints(p)
	fmt.Fprintf(w, "unavailabilityconstraints(%d).\nroomconstraints(%d).\n", unavailable, unsuitable)
	courses, rooms := namesOf(courseNames(p), asTerm), namesOf(roomNames(p), asTerm)
	for c, course := range p.Courses {
		fmt.Fprintf(w, "course(%s,%s,%d,%d,%d,%d).\n", courses[c], asTerm(course.Teacher),
			course.Lectures, course.MinWorkingDays, course.Students, bit(course.DoubleLectures))
	}
	for _, curriculum := range p.Curricula {
		name := asTerm(curriculum.Name)
		for _, c := range curriculum.Courses {
			fmt.Fprintf(w, "curricula(%s,%s).\n", name, courses[c])
		}
	}
	// The header does not count the facts above, so a counted kind follows to betray a cut-off file.
	for r, room := range p.Rooms {
		fmt.Fprintf(w, "room(%s,%d,%s).\n", rooms[r], room.Capacity, room.Building)
	}
	for c, course := range p.Courses {
		for _, period := range course.Unavailable {
			day, slot := p.DaySlot(period)
			fmt.Fprintf(w, "unavailability_constraint(%s,%d,%d).\n", courses[c], day, slot)
		}
	}
	for c, course := range p.Courses {
		for _, r := range course.UnsuitableRooms {
			fmt.Fprintf(w, "room_constraint(%s,%s).\n", courses[c], rooms[r])
		}
	}
	return nil
}

var constant = lazy.Regexp(`^[a-z]\w*$`)

// asTerm quotes a name unless clingo would take it for a constant.
func asTerm(name string) string {
	if constant().MatchString(name) && !strings.EqualFold(name, "not") {
		return name
	}
	return `"` + escapeString.Replace(name) + `"`
}
