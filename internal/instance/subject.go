package instance

import (
	"math/bits"

	"github.com/pincer-timetabling/pincer/internal/terms"
)

// Meeting is when and where a lecture of one or more periods is.
type Meeting struct {
	terms.Span
	Course, Room int // the course as the problem numbers it
}

// Showing is a subject's share of a timetable: the slots in which it is taught on each day, and its
// meetings in the order of its courses. Week rules read only the first, and the others only the second.
type Showing struct {
	Days     []uint64
	Meetings []Meeting
	route    []terms.Visit // memory for one rule's visits
}

// Units returns by how much a subject breaks a rule. Without rooms, that is the least it can be.
func (in *Instance) Units(rule *Rule, shown *Showing, rooms bool) (units int) {
	switch rule.Kind.Shape {
	case terms.Week:
		return rule.Kind.OfWeek(&rule.Setting, shown.Days)
	case terms.Kept:
		return max(rule.Listings-in.kept(rule, shown, rooms)-rule.Value, 0)
	case terms.Onset:
		for _, meeting := range shown.Meetings {
			if rule.Periods.Has(meeting.Day*in.Slots + meeting.From) {
				units++
			}
		}
		return units
	case terms.Route:
		shown.route = shown.route[:0]
		for _, meeting := range shown.Meetings {
			if site, seen := in.Site(rule, meeting.Room); seen && rooms {
				shown.route = append(shown.route, terms.Visit{Span: meeting.Span, Site: site})
			}
		}
		return rule.Kind.Along(&rule.Setting, shown.route)
	case terms.Pair:
		for i, first := range shown.Meetings {
			for _, second := range shown.Meetings[i+1:] {
				units += rule.Kind.Between(&rule.Setting, first.Span, second.Span)
			}
		}
		return units
	}
listed:
	for period := range rule.Periods.All() {
		for _, meeting := range shown.Meetings {
			if meeting.Day*in.Slots+meeting.From == period && (!rooms || rule.Admits(meeting.Room)) {
				continue listed
			}
		}
		units++
	}
	return units
}

// Site returns what a room is to a rule on routes, and whether the rule sees it. Any other index stands for no room.
func (in *Instance) Site(rule *Rule, room int) (site int, seen bool) {
	if seen = uint(room) < uint(len(in.Rooms)) && rule.Admits(room); seen && !rule.Kind.ByRoom {
		return in.Rooms[room].Building, true
	}
	return room, seen
}

// subjectCost returns the least that a subject's weighted rules cost in a feasible choice of periods.
func (in *Instance) subjectCost(subject *Subject, courseDays [][]uint64) (cost int) {
	shown := Showing{Days: make([]uint64, in.Days)}
	for _, c := range subject.Courses {
		course := &in.Courses[c]
		for d, slots := range courseDays[course.Origin] {
			for shown.Days[d] |= slots; slots != 0; {
				from := bits.TrailingZeros64(slots)
				shown.Meetings = append(shown.Meetings, Meeting{Span: terms.Span{Day: d, From: from, To: from + course.Length}, Course: course.Origin})
				slots &^= course.Span(from)
			}
		}
	}
	for _, rule := range subject.Rules {
		if !rule.Hard() && in.Heeds(rule) {
			cost += rule.Weight * in.Units(rule, &shown, false)
		}
	}
	return cost
}
