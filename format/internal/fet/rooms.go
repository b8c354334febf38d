package fet

import (
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/pincer-timetabling/pincer/timetable"
)

// An activity has a room only if some constraint names rooms for it, and then one of those, with seats
// enough. If all such constraints are wishes it may go without, and break them all. A spare room stands
// for that. Only activities that can never overlap share one, so it is always free.

// roomWish is a constraint's rooms, for one activity.
type roomWish struct {
	*constraint
	wanted []int
}

func (c *compiler) readRooms() {
	entries := c.root.first("Rooms_List").all("Room")
	c.rooms = c.readNames("room", entries)
	buildings := c.readNames("building", c.root.first("Buildings_List").all("Building"))
	sites := labels(buildings)
	for i, name := range labels(c.rooms) {
		e := entries[i]
		if c.is(e, "Virtual", false) {
			c.fail(e, "%.80q is a virtual room, and Pincer does not read files with virtual rooms", name)
		}
		room := timetable.Room{Name: name, Capacity: min(c.number(e, "Capacity"), timetable.MaxStudents)}
		if building := e.get("Building"); building != "" {
			if index, known := c.find(buildings, building, e); known {
				room.Building = sites[index]
			}
		}
		c.Problem.Rooms = append(c.Problem.Rooms, room)
	}
}

func roomNotAvailable(k *constraint) bool {
	room, _ := k.find(k.rooms, k.get("Room"), k.element)
	if periods := slices.Sorted(maps.Keys(k.periods())); len(periods) > 0 {
		k.ask(timetable.Rule{Kind: "room_closed", Rooms: []int{room}, Periods: periods})
	}
	return true
}

func (k *constraint) wish() roomWish {
	return roomWish{k, distinct(k.findAll(k.rooms, k.all("Room", "Preferred_Room")))}
}

func preferredRooms(k *constraint) bool {
	wish := k.wish()
	for _, course := range k.chosen() {
		k.activities[course].preferred = append(k.activities[course].preferred, wish)
	}
	return true
}

func teacherHome(k *constraint) bool {
	teacher, _ := k.find(k.teachers, k.get("Teacher", "Teacher_Name"), k.element)
	return k.house(func(a *activity) bool { return slices.Equal(a.teachers, []int{teacher}) })
}

func studentsHome(k *constraint) bool {
	set := k.findSet(k.get("Students", "Students_Name"), k.element)
	return k.house(func(a *activity) bool { return len(a.sets) == 1 && a.sets[0] == set })
}

// house gives a home to the activities that are someone's alone.
func (k *constraint) house(owns func(a *activity) bool) bool {
	wish := k.wish()
	for _, course := range k.coursesWhere(owns) {
		k.activities[course].homes = append(k.activities[course].homes, wish)
	}
	return true
}

func (c *compiler) settleRooms() {
	spares := map[string]int{}
	for course := range c.activities {
		a := &c.activities[course]
		wishes := slices.Concat(a.preferred, a.homes)
		if c.Problem.Courses[course].NoRoom = len(wishes) == 0; len(wishes) == 0 {
			continue
		}
		rooms := c.possibleRooms(course)
		allowed, binding := rooms, slices.IndexFunc(wishes, roomWish.hard)
		if binding < 0 {
			a.spare = c.spareRoom(a, spares)
			allowed = append(slices.Clone(rooms), a.spare)
		} else if len(rooms) == 0 {
			c.fail(a.source, "activity %d can have no room: none that its constraints allow seats its %d students", a.id, c.Problem.Courses[course].Students)
			return
		}
		a.allowed = allowed
		wishes[max(binding, 0)].require(timetable.Rule{Kind: "in_rooms", Courses: []int{course}, Rooms: allowed})
		for _, wish := range a.preferred {
			wish.charge(course, wish.wanted, allowed)
		}
		for _, wish := range a.homes { // it yields to any preferred room
			wish.charge(course, slices.Concat(wish.wanted, rooms), allowed)
		}
	}
}

// possibleRooms returns the real rooms that an activity can have. A home must be that of its teacher and its students alike.
func (c *compiler) possibleRooms(course int) []int {
	a := &c.activities[course]
	return where(len(c.rooms.list), func(room int) bool {
		names := func(wish roomWish) bool { return slices.Contains(wish.wanted, room) }
		omits := func(wish roomWish) bool { return !names(wish) }
		forbids := func(wish roomWish) bool { return wish.hard() && omits(wish) }
		return c.Problem.Rooms[room].Capacity >= c.Problem.Courses[course].Students && !slices.ContainsFunc(a.preferred, forbids) &&
			(slices.ContainsFunc(a.preferred, names) || len(a.homes) > 0 && !slices.ContainsFunc(a.homes, omits))
	})
}

// charge spreads a wish's price over the activity's hours, as FET counts it once.
func (w roomWish) charge(course int, free, allowed []int) {
	if !w.hard() && slices.ContainsFunc(allowed, func(room int) bool { return !slices.Contains(free, room) }) {
		if len(free) == 0 {
			w.fail(w.element, "%s lists no room", w.name)
		}
		hourly := new(big.Rat).Quo(w.price, big.NewRat(int64(w.activities[course].length), 1))
		w.add(timetable.Rule{Kind: "in_rooms", Courses: []int{course}, Rooms: distinct(free)}, hourly)
	}
}

func (c *compiler) spareRoom(a *activity, spares map[string]int) int {
	owner := fmt.Sprint("activity ", a.id)
	if len(a.subgroups) > 0 {
		owner = "students " + c.subgroups[a.subgroups[0]].about.Curriculum
	} else if len(a.teachers) > 0 {
		owner = "teacher " + c.staff[a.teachers[0]].name
	}
	if _, known := spares[owner]; !known {
		spares[owner] = len(c.Problem.Rooms)
		c.Problem.Rooms = append(c.Problem.Rooms, timetable.Room{Name: "(no room, " + owner + ")", Capacity: timetable.MaxStudents})
	}
	return spares[owner]
}
