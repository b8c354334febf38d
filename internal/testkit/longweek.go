package testkit

import (
	"fmt"

	"github.com/pincer-timetabling/pincer/timetable"
)

// LongWeek returns a problem that is small to write and large to encode: each course is a component,
// and takes about 30 MB in clauses. A course's 20 lectures fall one short of its minimum of working days,
// and nothing else need be paid, so the optimum is that term's weight for each course.
func LongWeek(courses int) *timetable.Problem {
	p := &timetable.Problem{Name: "long-week", Days: 64, PeriodsPerDay: 64}
	for c := range courses {
		p.Courses = append(p.Courses, timetable.Course{
			Name: fmt.Sprint("c", c), Teacher: fmt.Sprint("t", c), Lectures: 20, MinWorkingDays: 21, Students: 10,
		})
	}
	for room := range 100 {
		p.Rooms = append(p.Rooms, timetable.Room{Name: fmt.Sprint("r", room), Capacity: 10})
	}
	return p
}
