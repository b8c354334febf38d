package timetable

import "slices"

// The standard terms, one function each. A "day" is a list of lectures in order of period, and
// "periods" is such a day cut by period; a period holds several lectures only in a conflict.

func (s *scorer) charge(penalty Penalty, lectures []int) {
	penalty.Rule = None
	s.book(penalty, s.formulation.Weight(penalty.Term), lectures)
}

func (s *scorer) book(penalty Penalty, weight int, lectures []int) {
	if penalty.Cost = penalty.Units * weight; penalty.Cost > 0 {
		penalty.Lectures = slices.Clone(lectures)
		s.score.Cost += penalty.Cost
		s.score.Penalties = append(s.score.Penalties, penalty)
	}
}

func (s *scorer) chargeWeek(term Term, units, c int) {
	s.charge(Penalty{Term: term, Units: units, Course: c, Curriculum: None, Day: None}, s.byCourse[c])
}

func (s *scorer) chargeLecture(term Term, units, lecture int) {
	course := s.timetable[lecture].Course
	s.charge(Penalty{Term: term, Units: units, Course: course, Curriculum: None, Day: s.day(lecture)}, []int{lecture})
}

func (s *scorer) chargeCurriculum(term Term, units, q int, lectures ...int) {
	s.charge(Penalty{Term: term, Units: units, Course: None, Curriculum: q, Day: s.day(lectures[0])}, lectures)
}

func (s *scorer) roomCapacity(c int) {
	for _, lecture := range s.byCourse[c] {
		standing := s.problem.Courses[c].Students - s.problem.Rooms[s.room(lecture)].Capacity
		s.chargeLecture(RoomCapacity, max(standing, 0), lecture)
	}
}

func (s *scorer) roomSuitability(c int) {
	course := &s.problem.Courses[c]
	for _, lecture := range s.byCourse[c] {
		if !slices.Contains(course.UnsuitableRooms, s.room(lecture)) {
			continue
		}
		s.chargeLecture(RoomSuitability, 1, lecture)
		if s.formulation.HardSuitability() {
			s.violate(SuitableRooms, 1, "room %s is unsuitable for course %s on %s",
				s.problem.Rooms[s.room(lecture)].Name, course.Name, s.problem.PeriodName(s.period(lecture)))
		}
	}
}

func (s *scorer) roomStability(c int) {
	rooms := make([]int, len(s.byCourse[c]))
	for i, lecture := range s.byCourse[c] {
		rooms[i] = s.room(lecture)
	}
	slices.Sort(rooms)
	s.chargeWeek(RoomStability, max(len(slices.Compact(rooms))-1, 0), c)
}

func (s *scorer) minWorkingDays(c, workingDays int) {
	s.chargeWeek(MinWorkingDays, max(s.problem.Courses[c].MinWorkingDays-workingDays, 0), c)
}

func (s *scorer) doubleLectures(c int, day []int) {
	if !s.problem.Courses[c].DoubleLectures || len(day) < 2 {
		return
	}
	pairedWithNext := func(i int) bool {
		return i >= 0 && i+1 < len(day) &&
			s.period(day[i+1]) == s.period(day[i])+1 && s.room(day[i+1]) == s.room(day[i])
	}
	for i, lecture := range day {
		if !pairedWithNext(i-1) && !pairedWithNext(i) {
			s.chargeLecture(DoubleLectures, 1, lecture)
		}
	}
}

// freeAfter returns the number of free periods between periods[i] and periods[i+1].
func (s *scorer) freeAfter(periods [][]int, i int) int {
	return s.period(periods[i+1][0]) - s.period(periods[i][0]) - 1
}

func (s *scorer) isolatedLectures(q int, periods [][]int) {
	for i, lectures := range periods {
		aloneBefore := i == 0 || s.freeAfter(periods, i-1) > 0
		aloneAfter := i == len(periods)-1 || s.freeAfter(periods, i) > 0
		if aloneBefore && aloneAfter {
			s.chargeCurriculum(IsolatedLectures, len(lectures), q, lectures...)
		}
	}
}

func (s *scorer) windows(q int, periods [][]int) {
	for i := range len(periods) - 1 {
		s.chargeCurriculum(Windows, s.freeAfter(periods, i), q, periods[i][0], periods[i+1][0])
	}
}

func (s *scorer) studentLoad(q int, day []int) {
	under, over := s.problem.MinDailyLectures-len(day), len(day)-s.problem.MaxDailyLectures
	s.chargeCurriculum(StudentLoad, max(under, over, 0), q, day...)
}

func (s *scorer) travel(q int, periods [][]int) {
	building := func(lecture int) string { return s.problem.Rooms[s.room(lecture)].Building }
	for i := range len(periods) - 1 {
		if s.freeAfter(periods, i) > 0 {
			continue
		}
		for _, from := range periods[i] {
			for _, to := range periods[i+1] {
				if s.room(from) != None && s.room(to) != None && building(from) != building(to) {
					s.chargeCurriculum(Travel, 1, q, from, to)
				}
			}
		}
	}
}
