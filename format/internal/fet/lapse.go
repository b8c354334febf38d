package fet

import (
	"errors"
	"fmt"

	"github.com/pincer-timetabling/pincer/timetable"
)

// Lapse is an activity of a timetable that no longer fits the file, with the reason.
type Lapse struct {
	*Fault
	Course, Room, Time string
	// Period is its start, or [timetable.None]. Length is one if the file no longer has the activity.
	Period, Length int
}

// lapse turns the compiler's fault into a lapse of an activity.
func (c *compiler) lapse(id int, e *element) Lapse {
	day, hour := e.get(dayNames...), e.get(hourNames...)
	lapse := Lapse{Course: fmt.Sprint("activity ", id), Room: e.get("Room"), Time: day + " " + hour, Period: timetable.None, Length: 1}
	lapse.Fault, _ = errors.AsType[*Fault](c.err)
	if course, known := c.byID[id]; known && course != timetable.None {
		lapse.Course, lapse.Length = c.Problem.Courses[course].Name, c.activities[course].length
	}
	c.err = nil
	if start := c.period(e); c.err == nil {
		lapse.Period, lapse.Time = start, c.Problem.PeriodName(start)
	}
	c.err = nil
	return lapse
}
