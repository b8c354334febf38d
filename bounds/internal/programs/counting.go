package programs

import (
	"context"
	"math"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/mip"
)

// roomPart is the problem of sharing out the rooms' weeks among courses.
type roomPart struct {
	in       *instance.Instance
	weeks    []int // by room, the lectures that it holds
	courses  []int // those with lectures, largest first
	rooms    []int // largest first
	cheapest []int // by course, the least that a lecture costs, or math.MaxInt if no room is allowed
	choices  []int // by course, the number of rooms at that cost
}

func newRoomPart(ctx context.Context, in *instance.Instance) (*roomPart, error) {
	part := &roomPart{
		in: in, weeks: mip.Weeks(in), courses: mip.WholeScope(in).Courses, rooms: in.RoomsBySize(),
		cheapest: slices.Repeat([]int{math.MaxInt}, len(in.Courses)), choices: make([]int, len(in.Courses)),
	}
	slices.SortStableFunc(part.courses, func(a, b int) int { return in.Courses[b].Students - in.Courses[a].Students })
	for _, c := range part.courses {
		for r := range in.Rooms {
			switch cost := in.RoomCost(c, r); {
			case !in.Allowed(c, r):
			case cost < part.cheapest[c]:
				part.cheapest[c], part.choices[c] = cost, 1
			case cost == part.cheapest[c]:
				part.choices[c]++
			}
		}
		if err := pace.Yield(ctx); err != nil {
			return nil, err
		}
	}
	return part, nil
}

// overbooked reports whether counting alone shows that the lectures cannot all have a room.
func (part *roomPart) overbooked() bool {
	spare := 0
	for _, week := range part.weeks {
		spare += week
	}
	for _, c := range part.courses {
		spare -= part.in.Courses[c].Lectures
	}
	return spare < 0 || slices.ContainsFunc(part.courses, func(c int) bool { return part.choices[c] == 0 })
}

// alone returns what a course would pay if it had all rooms to itself.
func (part *roomPart) alone(c int) int { return part.in.Courses[c].Lectures * part.cheapest[c] }

// prefers reports whether a room is among a course's cheapest.
func (part *roomPart) prefers(c, room int) bool {
	return part.in.Allowed(c, room) && part.in.RoomCost(c, room) == part.cheapest[c]
}

// preferred returns the rooms that any of some courses prefers.
func (part *roomPart) preferred(courses []int) []int {
	return slices.DeleteFunc(slices.Clone(part.rooms), func(r int) bool {
		return !slices.ContainsFunc(courses, func(c int) bool { return part.prefers(c, r) })
	})
}

// count returns a lower bound for some courses, given largest first. Each pays at least what it
// would alone. And together they pay at least the capacity penalty of filling the largest rooms
// with the largest lectures, since swapping two lectures into that order never seats fewer students.
func (part *roomPart) count(courses []int) int {
	alone, standing, rooms, seated := 0, 0, part.rooms, 0
	for _, c := range courses {
		course := &part.in.Courses[c]
		alone += part.alone(c)
		for left := course.Lectures; left > 0; {
			for seated == part.weeks[rooms[0]] {
				rooms, seated = rooms[1:], 0
			}
			here := min(left, part.weeks[rooms[0]]-seated)
			standing += here * max(course.Students-part.in.Rooms[rooms[0]].Capacity, 0)
			seated, left = seated+here, left-here
		}
	}
	return max(alone, part.in.Weights.Capacity*standing)
}
