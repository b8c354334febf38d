package instance

import (
	"math/bits"

	"github.com/pincer-timetabling/pincer/internal/terms"
)

// What follows from the hard constraints about one course. Methods that know nothing of long lectures,
// fixed ones or closed rooms still see it, as closed periods and forbidden rooms.

// narrow finds where each course can start a meeting, and closes the periods that no meeting can cover.
func (in *Instance) narrow() {
	pins := make([][]*Rule, len(in.Courses))
	for _, subject := range in.Subjects {
		for i := 0; len(subject.Courses) == 1 && i < len(subject.Rules); i++ {
			if rule := subject.Rules[i]; rule.Hard() && rule.Kind.Shape == terms.Start {
				pins[subject.Courses[0]] = append(pins[subject.Courses[0]], rule)
			}
		}
	}
	closures := in.ClosesRooms()
	for c := range in.Courses {
		course := &in.Courses[c]
		course.Starts = course.Open
		if course.Length == 1 && pins[c] == nil && !closures {
			continue
		}
		course.Starts = make([]uint64, in.Days)
		pinned := in.pin(course, pins[c])
		for period := range in.Periods {
			day, slot := period/in.Slots, period%in.Slots
			if span := course.Span(slot); slot+course.Length <= in.Slots && course.Open[day]&span == span &&
				(pinned == nil || pinned.Has(period)) && (!closures || in.canHouse(c, period)) {
				course.Starts[day] |= 1 << slot
			}
		}
		for d, starts := range course.Starts {
			for course.Open[d] = 0; starts != 0; starts &= starts - 1 {
				course.Open[d] |= course.Span(bits.TrailingZeros64(starts))
			}
		}
	}
}

// pin returns a course's starts if its rules fix all of its meetings. If they also name rooms for all,
// it forbids the others.
func (in *Instance) pin(course *Course, rules []*Rule) (starts terms.Set) {
	var rooms terms.Set
	anyRoom := false
	for _, rule := range rules {
		starts.Unite(rule.Periods)
		rooms.Unite(rule.Rooms)
		anyRoom = anyRoom || rule.Rooms == nil
	}
	if rules == nil || starts.Len() < course.Meetings() {
		return nil
	}
	for room := range in.Rooms {
		if !anyRoom && !rooms.Has(room) {
			course.forbidden.Add(room)
		}
	}
	return starts
}

// canHouse reports whether a meeting that starts in a period needs no room, or some room is allowed and open.
func (in *Instance) canHouse(c, start int) bool {
	for room := range in.Rooms {
		if in.Allowed(c, room) && in.OpenFor(c, start, room) {
			return true
		}
	}
	return in.Courses[c].NoRoom
}
