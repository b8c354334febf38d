package diagnose

import (
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/terms"
)

// checkSuitableRooms looks for a set of rooms that is too small for the courses confined to it. It
// tries each course's own set, and the set that a matching of lectures to rooms finds overfull.
func (d *diagnosis) checkSuitableRooms() {
	p := d.problem
	if len(p.Rooms) == 0 || !d.hardSuitability && len(p.Rules) == 0 {
		return // checkRooms has said all
	}
	suitable := make([]bitset, len(p.Courses))
	var confined []int
	for _, c := range d.housed {
		var unsuitable []int
		if d.hardSuitability {
			unsuitable = p.Courses[c].UnsuitableRooms
		}
		suitable[c] = allBut(len(p.Rooms), unsuitable)
		d.confining[c] = d.applyPlaces(c, terms.Rooms, suitable[c])
		switch suitable[c].count() {
		case 0:
			d.report([]int{c}, func() Finding { return d.wordNoRoom(c) })
		case len(p.Rooms):
		default:
			confined = append(confined, c)
		}
	}

	overfull, perRoom := newBitset(len(p.Rooms)), capacity{most: p.Periods()}
	for _, closed := range d.closed {
		perRoom.less = append(perRoom.less, closed.Len())
	}
	for _, c := range d.newPacking(suitable, len(p.Rooms), perRoom).crowded(confined) {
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
	if short, found := d.findShortage(courses, d.capacityOf(rooms)); found {
		d.report(short.courses, func() Finding { return d.wordRoomSet(short, rooms) })
	}
}
