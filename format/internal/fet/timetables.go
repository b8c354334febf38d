package fet

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"strings"

	"github.com/pincer-timetabling/pincer/timetable"
)

// ReadTimetable reads an activities timetable. It may lack activities. Its error is a [Fault].
// If there is a function to take them, activities that do not fit the file are no fault.
func (f *File) ReadTimetable(text string, lapsed func(Lapse)) (timetable.Timetable, error) {
	root, err := parse(text)
	if err != nil {
		return nil, err
	}
	c, t, seen := &compiler{File: f}, timetable.Timetable{}, map[int]bool{}
	for _, e := range root.all("Activity") {
		id := c.number(e, "Id")
		course, known := f.byID[id]
		switch {
		case c.err != nil:
			return nil, c.err
		case e.get("Day") == "" && e.get("Hour") == "":
			continue // it has not been placed
		case seen[id]:
			return nil, e.fault("activity %d is listed twice", id)
		case !known || course == timetable.None:
			c.fail(e, "the instance has no active activity %d", id)
		default:
			t = append(t, c.rowsOf(course, e)...)
		}
		if seen[id] = true; c.err != nil && lapsed != nil {
			lapsed(c.lapse(id, e))
		}
	}
	if c.err != nil {
		return nil, c.err
	}
	return t, nil
}

// rowsOf returns the periods of a placed activity, or none if it does not fit.
func (c *compiler) rowsOf(course int, e *element) (rows timetable.Timetable) {
	a, start, room := &c.activities[course], c.period(e), c.roomOf(course, e)
	if start%c.Problem.PeriodsPerDay+a.length > c.Problem.PeriodsPerDay {
		c.fail(e, "activity %d runs past the end of its day", a.id)
	}
	for hour := 0; c.err == nil && hour < a.length; hour++ {
		rows = append(rows, timetable.Lecture{Course: course, Room: room, Period: start + hour})
	}
	return rows
}

func (c *compiler) roomOf(course int, e *element) int {
	a, name, needsNone := &c.activities[course], e.get("Room"), c.Problem.Courses[course].NoRoom
	switch {
	case name != "" && needsNone:
		c.fail(e, "activity %d has the room %.80q, though no constraint of the instance gives it one", a.id, name)
	case name != "":
		room, _ := c.find(c.rooms, name, e)
		return room
	case a.spare == timetable.None && !needsNone:
		c.fail(e, "activity %d has no room, though it must have one", a.id)
	}
	return a.spare
}

// placement is where an activity is, in names that are ready for XML. The room may be empty.
type placement struct {
	id              int
	day, hour, room string
}

func (f *File) placements(t timetable.Timetable) (placed []placement) {
	starts := map[int]timetable.Lecture{}
	for _, lecture := range t {
		if earlier, known := starts[lecture.Course]; !known || lecture.Period < earlier.Period {
			starts[lecture.Course] = lecture
		}
	}
	for course, a := range f.activities {
		if start, known := starts[course]; known {
			day, hour := f.Problem.DaySlot(start.Period)
			at := placement{id: a.id, day: escaped(f.days.list[day]), hour: escaped(f.hours.list[hour])}
			if start.Room != timetable.None && start.Room < len(f.rooms.list) {
				at.room = escaped(f.rooms.list[start.Room])
			}
			placed = append(placed, at)
		}
	}
	return placed
}

func escaped(name string) string {
	var text strings.Builder
	_ = xml.EscapeText(&text, []byte(name)) // a builder takes all
	return text.String()
}

const declaration = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"

// Activities returns a timetable as FET writes its _activities.xml.
func (f *File) Activities(t timetable.Timetable) []byte {
	w := bytes.NewBufferString(declaration + "<Activities_Timetable>\n")
	for _, at := range f.placements(t) {
		fmt.Fprintf(w, "<Activity>\n\t<Id>%d</Id>\n\t<Day>%s</Day>\n\t<Hour>%s</Hour>\n\t<Room>%s</Room>\n</Activity>\n", at.id, at.day, at.hour, at.room)
	}
	w.WriteString("</Activities_Timetable>\n")
	return w.Bytes()
}

// lock is a constraint that FET's own commands can unlock.
const lock = `<Constraint%[1]s>
	<Weight_Percentage>100</Weight_Percentage>
	<Activity_Id>%[2]d</Activity_Id>
	%[3]s
	<Permanently_Locked>false</Permanently_Locked>
	<Active>true</Active>
	<Comments></Comments>
</Constraint%[1]s>
`

// Locked returns the input file with each activity locked to its time and its room.
func (f *File) Locked(t timetable.Timetable) []byte {
	var times, rooms strings.Builder
	for _, at := range f.placements(t) {
		fmt.Fprintf(&times, lock, "ActivityPreferredStartingTime", at.id,
			"<Preferred_Day>"+at.day+"</Preferred_Day>\n\t<Preferred_Hour>"+at.hour+"</Preferred_Hour>")
		if at.room != "" {
			fmt.Fprintf(&rooms, lock, "ActivityPreferredRoom", at.id, "<Room>"+at.room+"</Room>")
		}
	}
	locks := map[string]string{"Time_Constraints_List": times.String(), "Space_Constraints_List": rooms.String()}
	w, copied := bytes.NewBufferString(declaration), 0
	if start := strings.TrimSpace(f.text); strings.HasPrefix(start, "<?xml") { // it may name another encoding
		copied = strings.Index(f.text, "?>") + len("?>")
	}
	for _, list := range f.root.all() {
		if added := locks[list.name]; added != "" && len(list.children) > 0 {
			w.WriteString(f.text[copied:list.close] + added)
			copied = list.close
			delete(locks, list.name)
		}
	}
	w.WriteString(f.text[copied:f.root.close])
	for _, name := range []string{"Time_Constraints_List", "Space_Constraints_List"} {
		if locks[name] != "" {
			fmt.Fprintf(w, "<%s>\n%s</%[1]s>\n", name, locks[name])
		}
	}
	w.WriteString(f.text[f.root.close:])
	return w.Bytes()
}
