package fet

import (
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// The constraints on the rooms that activities have one after another. FET takes them only at 100%. They
// pass over an activity without a room, and those on buildings also over a room that is in none.

func onBuildings(kind string) func(*constraint, *party, timetable.Rule) bool {
	return func(k *constraint, who *party, rule timetable.Rule) bool {
		k.onRoute(kind, rule, who.courses)
		return true
	}
}

func sameRoomIfConsecutive(k *constraint) bool {
	if courses := k.listed(); k.hard() {
		k.onRoute("time_to_change_room", timetable.Rule{Courses: courses, Value: 1}, courses)
	}
	return k.hard()
}

func maxDifferentRooms(k *constraint) bool {
	if courses := k.listed(); k.hard() {
		k.onRoute("max_rooms", timetable.Rule{Courses: courses, Value: k.number(k.element, "Max_Number_of_Different_Rooms")}, courses)
	}
	return k.hard()
}

// route is a rule that waits until the activities' rooms are known.
type route struct {
	*constraint
	rule    timetable.Rule
	courses []int
}

func (k *constraint) onRoute(kind string, rule timetable.Rule, courses []int) {
	rule.Kind = kind
	k.routes = append(k.routes, route{k, rule, courses})
}

// settleRoutes adds the rules whose activities can be at two sites. One lists the rooms that it
// sees only if they can also be in others.
func (c *compiler) settleRoutes() {
	for _, r := range c.routes {
		kind, sites := terms.Kind(r.rule.Kind), map[string]bool{}
		site := func(room int) string {
			if room >= len(c.rooms.list) {
				return ""
			} else if kind.ByRoom {
				return c.Problem.Rooms[room].Name
			}
			return c.Problem.Rooms[room].Building
		}
		for _, course := range r.courses {
			for _, room := range c.activities[course].allowed {
				sites[site(room)] = true
			}
		}
		if sites[""] {
			r.rule.Rooms = where(len(c.rooms.list), func(room int) bool { return site(room) != "" })
		}
		if delete(sites, ""); len(sites) > 1 && len(r.courses) > 1 && r.rule.Value >= kind.Least {
			r.require(r.rule)
		}
	}
}
