package cores

import (
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Hall's conditions, which say when the lectures of a period can each have a room.

// house gives each lecture a room that it accepts, and reports whether it could. If not, it adds a
// condition that these periods break, to hold whenever the given literal does.
func (l *Leads) house(t timetable.Timetable, accepts instance.Acceptance, when sat.Lit) bool {
	byPeriod := make([][]*timetable.Lecture, l.In.Periods)
	for i := range t {
		if !l.In.Courses[t[i].Course].NoRoom {
			byPeriod[t[i].Period] = append(byPeriod[t[i].Period], &t[i])
		}
	}
	var shortages [][]bool
	for _, lectures := range byPeriod {
		short := match(lectures, l.In.Rooms, accepts)
		if short != nil && !slices.ContainsFunc(shortages, func(known []bool) bool { return slices.Equal(known, short) }) {
			shortages = append(shortages, short)
			l.limit(short, accepts, when)
		}
	}
	return shortages == nil
}

// limit adds Hall's condition for a set of rooms: in no period are there more courses that accept
// none but these than such rooms are open. It adds nothing once there is no room for the clauses.
func (l *Leads) limit(rooms []bool, accepts instance.Acceptance, when sat.Lit) {
	var confined []int
	for c := range l.In.Courses {
		elsewhere := l.In.Courses[c].NoRoom
		for room, among := range rooms {
			elsewhere = elsewhere || !among && accepts(c, room)
		}
		if !elsewhere {
			confined = append(confined, c)
		}
	}
	open := func(period int) (count int) {
		for room, among := range rooms {
			if among && !l.In.Rooms[room].Closed.Has(period) {
				count++
			}
		}
		return count
	}
	if l.spare -= len(confined) * (open(timetable.None) + 1) * l.In.Periods; l.spare < 0 {
		return
	}
	for period := range l.In.Periods {
		taught := make([]sat.Lit, len(confined))
		for i, c := range confined {
			taught[i] = l.Taught[c][period]
		}
		l.Add(-when, -sat.NewCounter(taught).AtLeast(l.Solver, open(period)+1))
	}
}

// match gives the lectures of one period distinct rooms by augmenting paths. If that cannot be
// done, it returns a set of rooms that too many of the lectures are confined to.
func match(lectures []*timetable.Lecture, rooms []instance.Room, accepts instance.Acceptance) (short []bool) {
	occupant := make([]*timetable.Lecture, len(rooms))
	visited := make([]bool, len(rooms))
	var seat func(lecture *timetable.Lecture) bool
	seat = func(lecture *timetable.Lecture) bool {
		for room := range rooms {
			if visited[room] || !accepts(lecture.Course, room) {
				continue
			}
			visited[room] = true
			if !rooms[room].Closed.Has(lecture.Period) && (occupant[room] == nil || seat(occupant[room])) {
				occupant[room], lecture.Room = lecture, room
				return true
			}
		}
		return false
	}
	for _, lecture := range lectures {
		if clear(visited); !seat(lecture) {
			return visited
		}
	}
	return nil
}
