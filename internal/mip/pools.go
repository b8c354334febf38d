package mip

import (
	"encoding/binary"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/instance"
)

// Pool is some rooms that a model does not tell apart. That is a relaxation: a lecture pays for
// the pool's cheapest room, and a course changes rooms within a pool for free.
type Pool []int

// cost returns the least that a lecture of a course costs in the pool, if it may use it at all.
func (pool Pool) cost(in *instance.Instance, c int) (least int, allowed bool) {
	for _, r := range pool {
		if cost := in.RoomCost(c, r); in.Allowed(c, r) && (!allowed || cost < least) {
			least, allowed = cost, true
		}
	}
	return least, allowed
}

// open returns how many of the pool's rooms are open in a period.
func (pool Pool) open(in *instance.Instance, period int) (rooms int) {
	for _, r := range pool {
		if !in.Rooms[r].Closed.Has(period) {
			rooms++
		}
	}
	return rooms
}

func singleRooms(in *instance.Instance) []Pool {
	pools := make([]Pool, len(in.Rooms))
	for r := range pools {
		pools[r] = Pool{r}
	}
	return pools
}

// poolBy pools the rooms that have equal keys.
func poolBy[K comparable](in *instance.Instance, key func(room int) K) []Pool {
	var pools []Pool
	index := map[K]int{}
	for r := range in.Rooms {
		k := key(r)
		if _, known := index[k]; !known {
			index[k] = len(pools)
			pools = append(pools, nil)
		}
		pools[index[k]] = append(pools[index[k]], r)
	}
	return pools
}

// equalRooms pools the rooms that are all the same to some courses.
func equalRooms(in *instance.Instance, courses []int) []Pool {
	return poolBy(in, func(r int) string {
		var costs []byte
		for _, c := range courses {
			cost := -1
			if in.Allowed(c, r) {
				cost = in.RoomCost(c, r)
			}
			costs = binary.AppendVarint(costs, int64(cost))
		}
		return string(costs)
	})
}

// roomSizes returns the distinct capacities, ascending.
func roomSizes(in *instance.Instance) []int {
	sizes := make([]int, len(in.Rooms))
	for r, room := range in.Rooms {
		sizes[r] = room.Capacity
	}
	slices.Sort(sizes)
	return slices.Compact(sizes)
}

// above returns the courses that do not fit a room of some size, and the number of larger rooms.
func above(in *instance.Instance, size int) (courses []int, rooms int) {
	for c := range in.Courses {
		if in.Courses[c].Students > size && in.Courses[c].Lectures > 0 {
			courses = append(courses, c)
		}
	}
	for _, room := range in.Rooms {
		if room.Capacity > size {
			rooms++
		}
	}
	return courses, rooms
}

// largeAndSmall cuts the rooms in two at the size above which they are in the greatest demand.
func largeAndSmall(in *instance.Instance) []Pool {
	cut, greatest := 0, -1.0
	for _, size := range roomSizes(in) {
		courses, rooms := above(in, size)
		lectures := in.LecturesOf(courses)
		if rooms > 0 && float64(lectures)/float64(rooms) > greatest {
			cut, greatest = size, float64(lectures)/float64(rooms)
		}
	}
	return poolBy(in, func(r int) bool { return in.Rooms[r].Capacity > cut })
}
