package timetable

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/internal/phrase"
)

// The hard constraints, one function each.

func (s *scorer) violate(constraint Constraint, count int, format string, args ...any) {
	s.score.Violations = append(s.score.Violations, Violation{constraint, count, fmt.Sprintf(format, args...)})
}

func (s *scorer) courseName(lecture int) string {
	return s.problem.Courses[s.timetable[lecture].Course].Name
}

func (s *scorer) checkLectureCount(c int) {
	course := &s.problem.Courses[c]
	placed := len(s.byCourse[c])
	switch {
	case placed != course.Lectures:
		s.violate(AllLectures, max(placed-course.Lectures, course.Lectures-placed),
			"course %s has lectures in %s but needs %d", course.Name, phrase.Count(placed, "period"), course.Lectures)
	case s.repeats[c] > 0:
		s.violate(AllLectures, s.repeats[c], "course %s is listed more than once in one period", course.Name)
	}
}

func (s *scorer) checkAvailability(c int) {
	course := &s.problem.Courses[c]
	for _, lecture := range s.byCourse[c] {
		if period := s.period(lecture); slices.Contains(course.Unavailable, period) {
			s.violate(Availability, 1, "course %s is unavailable on %s", course.Name, s.problem.PeriodName(period))
		}
	}
}

func (s *scorer) checkMeetings(c int) {
	course := &s.problem.Courses[c]
	if course.Length < 2 {
		return
	}
	for _, meeting := range s.meetings(c) {
		if len(meeting) < course.Length {
			s.violate(WholeMeetings, 1, "the lecture of course %s on %s needs %d periods in a row in one room, and has %d",
				course.Name, s.problem.PeriodName(s.period(meeting[0])), course.Length, len(meeting))
		}
	}
}

func (s *scorer) checkNoRoom(c int) {
	for _, lecture := range s.byCourse[c] {
		if s.room(lecture) != None {
			s.violate(RoomNeeds, 1, "course %s needs no room, but takes room %s on %s",
				s.courseName(lecture), s.problem.Rooms[s.room(lecture)].Name, s.problem.PeriodName(s.period(lecture)))
		}
	}
}

// checkConflicts reports the pairs among a curriculum's or teacher's lectures that share a period.
// A pair counts once, however many curricula it shares.
func (s *scorer) checkConflicts(week []int, kind, name string) {
	for i, first := range week {
		for _, second := range week[i+1:] {
			if s.period(second) != s.period(first) {
				break
			}
			if pair := [2]int{min(first, second), max(first, second)}; !s.clashes[pair] {
				s.clashes[pair] = true
				s.violate(Conflicts, 1, "courses %s and %s of %s %s are both on %s",
					s.courseName(first), s.courseName(second), kind, name, s.problem.PeriodName(s.period(first)))
			}
		}
	}
}

func (s *scorer) checkRoomOccupation() {
	cell := func(lecture int) int { return s.period(lecture)*len(s.problem.Rooms) + s.room(lecture) }
	lectures := slices.DeleteFunc(slices.Concat(s.byCourse...), func(lecture int) bool { return s.room(lecture) == None })
	slices.SortStableFunc(lectures, func(a, b int) int { return cell(a) - cell(b) })
	for _, together := range runs(lectures, cell) {
		if len(together) == 1 {
			continue
		}
		names := make([]string, len(together))
		for i, lecture := range together {
			names[i] = s.courseName(lecture)
		}
		s.violate(RoomOccupation, len(together)-1, "room %s holds %s on %s", s.problem.Rooms[s.room(together[0])].Name,
			strings.Join(names, " and "), s.problem.PeriodName(s.period(together[0])))
	}
}
