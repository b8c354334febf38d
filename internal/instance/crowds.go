package instance

// Take each number of seats in turn, and call the courses and rooms large that have as many. A large
// course's lecture in a small room costs one for that number, and all numbers together give the capacity penalty.

import "slices"

// Crowd is a run of numbers of seats, above one and up to another, for which the same courses and rooms are
// large, and those courses have more lectures than those rooms have periods. For each such number, the penalty
// is that excess plus the periods in which a large room holds no large course.
type Crowd struct {
	Above, UpTo, Excess int
	Courses, Rooms      []int
}

// Crowds are in ascending order of seats.
type Crowds []Crowd

// Crowds returns them all, or none if capacity is not charged.
func (in *Instance) Crowds() (crowds Crowds) {
	sizes := []int{0}
	for _, room := range in.Rooms {
		sizes = append(sizes, room.Capacity)
	}
	largest := slices.Max(sizes) // beyond it every room is small, which needs no counting
	for _, course := range in.Courses {
		sizes = append(sizes, min(course.Students, largest))
	}
	sizes = slices.Compact(slices.Sorted(slices.Values(sizes)))
	for i := 1; i < len(sizes) && in.Weights.Capacity > 0; i++ {
		crowd := Crowd{Above: sizes[i-1], UpTo: sizes[i]}
		for c, course := range in.Courses {
			if course.Students >= crowd.UpTo && course.Lectures > 0 {
				crowd.Courses, crowd.Excess = append(crowd.Courses, c), crowd.Excess+course.Lectures
			}
		}
		for r, room := range in.Rooms {
			if room.Capacity >= crowd.UpTo {
				crowd.Rooms, crowd.Excess = append(crowd.Rooms, r), crowd.Excess-(in.Periods-room.Closed.Len())
			}
		}
		if crowd.Excess > 0 {
			crowds = append(crowds, crowd)
		}
	}
	return crowds
}

// Outside counts the numbers of seats, above one and up to another, that are in no crowd.
func (crowds Crowds) Outside(above, upTo int) int {
	outside := max(upTo-above, 0)
	for _, crowd := range crowds {
		outside -= max(min(upTo, crowd.UpTo)-max(above, crowd.Above), 0)
	}
	return outside
}
