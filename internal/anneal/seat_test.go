package anneal

import (
	"fmt"
	"testing"

	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/timetable"
)

// crowded has four large courses, all in the first period, with a large room and a small one.
func crowded(periods int) (*instance.Instance, timetable.Timetable, instance.Acceptance) {
	p := &timetable.Problem{Days: 1, PeriodsPerDay: periods, Rooms: []timetable.Room{{Name: "small", Capacity: 10}, {Name: "large", Capacity: 90}}}
	var together timetable.Timetable
	for c := range 4 {
		p.Courses = append(p.Courses, timetable.Course{Name: fmt.Sprint(c), Teacher: fmt.Sprint(c), Lectures: 1, Students: 80})
		together = append(together, timetable.Lecture{Course: c})
	}
	in := instance.New(p, timetable.UD2())
	return in, together, func(c, room int) bool { return in.RoomCost(c, room) == 0 }
}

func TestSeatingSpreadsLecturesThatOverflowTheRooms(t *testing.T) {
	in, together, accepts := crowded(4)
	requireTrueCost(t, in.Problem, timetable.UD2(), Seat(in, together, accepts, 1, func() bool { return true }), 0)
}

func TestSeatingGivesUpWhereTooFewRoomsAreAccepted(t *testing.T) {
	in, together, accepts := crowded(3)
	if seated := Seat(in, together, accepts, 1, func() bool { return true }); seated != nil {
		t.Errorf("got %v", seated)
	}
}
