package diagnose

import (
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Hard rules on places take periods and rooms from a course, and periods from a room. A rule that the
// budget does not reach is left out, which can only lose a finding.

// applyPlaces takes from a course's periods, or its rooms, those that its rules on that part forbid.
// It returns the rules that took any.
func (d *diagnosis) applyPlaces(c int, part terms.Part, places bitset) (taking []*instance.Rule) {
	if len(d.problem.Rules) == 0 {
		return nil
	}
	for rule := range d.hard.Places(c) {
		if rule.Kind.Part != part || !d.budget.left() {
			continue
		}
		before := places.count()
		d.budget.spend(len(places) + before)
		for place := range places.all() {
			if part == terms.Time && rule.Kind.Misplaced(&rule.Setting, place, timetable.None) ||
				part == terms.Rooms && rule.Kind.Misplaced(&rule.Setting, timetable.None, place) {
				places.remove(place)
			}
		}
		if places.count() < before {
			taking = append(taking, rule)
		}
	}
	return taking
}

// closeRooms notes the periods in which each room is closed.
func (d *diagnosis) closeRooms() {
	d.closed = make([]terms.Set, len(d.problem.Rooms))
	for _, rule := range d.hard.Closures {
		for room := range rule.Rooms.All() {
			d.closed[room].Unite(rule.Periods)
		}
	}
}

// capacityOf returns how many lectures some rooms hold in each period.
func (d *diagnosis) capacityOf(rooms bitset) capacity {
	held := capacity{most: rooms.count()}
	if len(d.hard.Closures) == 0 {
		return held
	}
	held.less = make([]int, d.problem.Periods())
	d.budget.spend(len(held.less))
	for room := range rooms.all() {
		for period := range d.closed[room].All() {
			held.less[period]++
		}
		d.budget.spend(d.closed[room].Len())
	}
	return held
}

// closures returns the rules that close any of some rooms in any of some periods.
func (d *diagnosis) closures(rooms, periods bitset) (closing []*instance.Rule) {
	for _, rule := range d.hard.Closures {
		if rooms.meets(rule.Rooms) && periods.meets(rule.Periods) {
			closing = append(closing, rule)
		}
	}
	return closing
}
