package clauses

import (
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/terms"
)

// The rules on a subject's route. Each of its lectures must be in a single room.

func maxChangesPerDay(w writer) (units []sat.Lit) {
	for _, day := range w.Days(w.changes(w.In.Slots)) {
		units = append(units, w.over(day)...)
	}
	return units
}

func maxChangesPerWeek(w writer) []sat.Lit { return w.over(w.changes(w.In.Slots)) }

func timeToChange(w writer) []sat.Lit { return w.changes(w.rule.Value) }

func maxSites(w writer) []sat.Lit {
	var used []sat.Lit
	for _, week := range w.route().starts {
		used = append(used, w.Or(week...))
	}
	return w.over(used)
}

// route says, by site and period, whether a meeting starts there and then, and whether one has its
// last period there and then. It lists only the sites that can be visited.
type route struct{ starts, ends [][]sat.Lit }

// changes returns, for each period, whether a meeting starts in it away from one that ended last,
// within a pause.
func (w writer) changes(pause int) []sat.Lit {
	route, changes := w.route(), w.Never()
	if len(route.starts) < 2 {
		return changes
	}
	left, ended := make([]sat.Lit, len(route.ends)), w.Never() // by site, and by period
	for period := range changes {
		slot := period % w.In.Slots
		if slot == 0 {
			left = slices.Repeat([]sat.Lit{sat.False}, len(left))
		}
		var moves, endings []sat.Lit
		for site := range left {
			if starts := route.starts[site][period]; starts != sat.False {
				moves = append(moves, w.And(starts, w.Or(slices.Concat(left[:site], left[site+1:])...)))
			}
			endings = append(endings, route.ends[site][period])
		}
		if changes[period], ended[period] = w.Or(moves...), w.Or(endings...); pause < slot {
			changes[period] = w.And(changes[period], w.Or(ended[period-pause:period]...))
		}
		for site := range left {
			left[site] = w.Or(endings[site], w.And(left[site], -ended[period]))
		}
	}
	return changes
}

// route returns the subject's, which all rules that see the same sites share.
func (w writer) route() (r route) {
	sites := fmt.Sprint(w.rule.Kind.ByRoom, w.rule.Rooms)
	if known, ok := w.routes[sites]; ok {
		return known
	}
	for site := range w.In.Rooms { // there are no more buildings than rooms
		var visitors []int
		for _, c := range w.Courses {
			if w.visits(c, sites)[site] != nil {
				visitors = append(visitors, c)
			}
		}
		if visitors == nil {
			continue
		}
		r.starts = append(r.starts, w.AnyOf(visitors, func(c int) []sat.Lit { return w.visits(c, sites)[site] }))
		r.ends = append(r.ends, w.AnyOf(visitors, func(c int) []sat.Lit {
			return slices.Concat(w.Never()[:w.In.Courses[c].Length-1], w.visits(c, sites)[site])
		}))
	}
	w.routes[sites] = r
	return r
}

// visits returns, for each site that a course may visit and each period, whether a meeting starts there and then.
func (w writer) visits(c int, sites string) map[int][]sat.Lit {
	key := visitor{c, sites}
	if w.visited[key] != nil {
		return w.visited[key]
	}
	weeks := map[int][]sat.Lit{}
	for period, rooms := range w.Placed[c] {
		for room, placed := range rooms {
			if site, seen := w.In.Site(w.rule, room); seen && weeks[site] == nil && placed != sat.False && w.Starts[c][period] != sat.False {
				weeks[site] = w.InRooms(c, func(_, other int) bool { at, seen := w.In.Site(w.rule, other); return seen && at == site })
				for start := 0; start < w.In.Periods && w.In.Courses[c].Length > 1; start++ {
					weeks[site][start] = w.And(weeks[site][start], w.Starts[c][start])
				}
			}
		}
	}
	w.visited[key] = weeks
	return weeks
}

// visitor is a course, with the sites that a rule sees.
type visitor struct {
	course int
	sites  string
}

// RouteSize estimates the clauses of the rules on routes, which come with the rooms.
func RouteSize(in *instance.Instance) (size int) {
	buildings := 0
	for _, room := range in.Rooms {
		buildings = max(buildings, room.Building+1)
	}
	for _, subject := range in.Subjects {
		for _, rule := range subject.Rules {
			sites := buildings
			if rule.Kind.ByRoom {
				sites = len(in.Rooms)
			}
			if rule.Kind.Shape == terms.Route && in.Heeds(rule) {
				size += in.Periods * sites * (len(subject.Courses) + sites + 8)
			}
		}
	}
	return size
}
