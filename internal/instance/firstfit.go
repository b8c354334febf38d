package instance

import (
	"slices"

	"github.com/pincer-timetabling/pincer/timetable"
)

// FirstFit gives each meeting of a choice of periods the first room that is free and open, whether or not
// the course may use it. It also returns how many rooms that takes beyond those that there are.
func (in *Instance) FirstFit(periods timetable.Timetable) (seated timetable.Timetable, spare int) {
	seated = slices.Clone(periods)
	slices.SortStableFunc(seated, func(a, b timetable.Lecture) int { return a.Period - b.Period })
	freeFrom := make([]int, len(in.Rooms))
	type meeting struct{ room, end int }
	latest := make([]meeting, len(in.Courses))
	for i, lecture := range seated {
		course, current := &in.Courses[lecture.Course], &latest[lecture.Course]
		if course.NoRoom {
			current.room = timetable.None
		} else if lecture.Period >= current.end {
			room := 0
			for room < len(freeFrom) && (freeFrom[room] > lecture.Period || room < len(in.Rooms) && !in.OpenFor(lecture.Course, lecture.Period, room)) {
				room++
			}
			if room == len(freeFrom) {
				freeFrom = append(freeFrom, 0)
			}
			*current = meeting{room, lecture.Period + course.Length}
			freeFrom[room] = current.end
		}
		seated[i].Room = current.room
	}
	return seated, len(freeFrom) - len(in.Rooms)
}
