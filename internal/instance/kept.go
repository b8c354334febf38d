package instance

import (
	"maps"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// list gives a [terms.Kept] rule its lectures, and returns its subject, which has no other rule.
func (r *Rule) list(lectures timetable.Timetable) Subject {
	r.Listed, r.Listings = map[int]timetable.Timetable{}, len(lectures)
	for _, lecture := range lectures {
		if r.Listed[lecture.Course] = append(r.Listed[lecture.Course], lecture); lecture.Room != timetable.None {
			r.Rooms.Add(lecture.Room)
		}
	}
	return Subject{Courses: slices.Sorted(maps.Keys(r.Listed)), Rules: []*Rule{r}}
}

// kept counts the listed lectures that a subject has or, without rooms, may have.
func (in *Instance) kept(rule *Rule, shown *Showing, rooms bool) (kept int) {
	for _, meeting := range shown.Meetings {
		for _, listed := range rule.Listed[meeting.Course] {
			if slot := listed.Period - meeting.Day*in.Slots; meeting.From <= slot && slot < meeting.To &&
				(!rooms || listed.Room == timetable.None || listed.Room == meeting.Room) {
				kept++
			}
		}
	}
	return kept
}

// Keeps reports whether the instance heeds a rule that keeps lectures in their places.
func (in *Instance) Keeps() bool {
	return in.AnyRule(func(rule *Rule) bool { return rule.Kind.Shape == terms.Kept })
}
