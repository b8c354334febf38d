package diagnose

import (
	"fmt"
	"slices"
)

// checkSuitableRooms looks for a set of rooms that is too small for the courses confined to it. It
// tries each course's own set, and the set that a matching of lectures to rooms finds overfull.
func (d *diagnosis) checkSuitableRooms() {
	p := d.problem
	if len(p.Rooms) == 0 {
		return // checkRooms has said so
	}
	suitable := make([]bitset, len(p.Courses))
	var confined []int
	for _, c := range d.housed {
		suitable[c] = allBut(len(p.Rooms), p.Courses[c].UnsuitableRooms)
		switch suitable[c].count() {
		case 0:
			d.report([]int{c}, func() Finding { return d.wordNoRoom(c) })
		case len(p.Rooms):
		default:
			confined = append(confined, c)
		}
	}

	overfull := newBitset(len(p.Rooms))
	for _, c := range d.newPacking(suitable, len(p.Rooms), p.Periods()).crowded(confined) {
		overfull.addAll(suitable[c])
	}
	d.checkRoomSet(overfull, confined, suitable)

	tried := map[string]bool{}
	for _, c := range confined {
		if d.full() || !d.budget.left() {
			return
		}
		if key := fmt.Sprint(suitable[c]); !tried[key] {
			tried[key] = true
			d.checkRoomSet(suitable[c], confined, suitable)
		}
	}
}

func (d *diagnosis) checkRoomSet(rooms bitset, confined []int, suitable []bitset) {
	d.budget.spend(len(confined) * len(rooms))
	courses := slices.DeleteFunc(slices.Clone(confined), func(c int) bool { return !suitable[c].within(rooms) })
	if short, found := d.findShortage(courses, rooms.count()); found {
		d.report(short.courses, func() Finding { return d.wordRoomSet(short, rooms) })
	}
}
