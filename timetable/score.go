package timetable

import (
	"cmp"
	"fmt"
	"slices"
)

// None stands for a course, curriculum, day, room or rule that does not apply.
const None = -1

// Score is the reference scorer's judgement of a timetable.
type Score struct {
	// Cost is the weighted sum of all penalties.
	Cost int
	// Penalties lists every occurrence of a term or a rule whose weight is not zero.
	Penalties []Penalty
	// Violations lists the hard constraints that are broken.
	Violations []Violation
}

// Penalty is one occurrence of a term, or one breach of a weighted rule.
type Penalty struct {
	Term Term
	// Units is the amount in the term's own unit (students, days, lectures); Cost is weighted.
	Units, Cost int
	// Course, Curriculum and Day say whom and when it concerns, or are [None].
	Course, Curriculum, Day int
	// Lectures are the lectures involved, as indices into the timetable.
	Lectures []int
	// Rule is the index of the rule that is broken, or [None] for a standard term. Bearer then names
	// who pays: the course, for a rule on where a single period is taught, and otherwise the rule's
	// teacher or curriculum, if it has one.
	Rule   int
	Bearer string
}

// Constraint is one kind of hard constraint: one of these, or the kind of a hard [Rule].
type Constraint string

// The hard constraints.
const (
	AllLectures    Constraint = "lectures"         // every lecture placed, in distinct periods
	Conflicts      Constraint = "conflicts"        // one lecture a period for a curriculum or teacher
	Availability   Constraint = "availability"     // no lecture in an unavailable period
	RoomOccupation Constraint = "room_occupation"  // one lecture to a room and period
	SuitableRooms  Constraint = "room_suitability" // where the formulation makes suitability hard
	WholeMeetings  Constraint = "length"           // a long lecture is back to back in one day and one room
	RoomNeeds      Constraint = "room"             // a course that needs no room has none
)

// Violation is one broken hard constraint.
type Violation struct {
	Constraint Constraint
	// Count is what the official validator counts for it or, for a rule, its units.
	Count int
	// Message says what is wrong, by name.
	Message string
}

// Feasible reports whether the timetable meets every hard constraint.
func (s Score) Feasible() bool { return len(s.Violations) == 0 }

// ViolationCount returns the number of violations as the official validator counts them.
func (s Score) ViolationCount() int {
	count := 0
	for _, violation := range s.Violations {
		count += violation.Count
	}
	return count
}

// TermCost returns the weighted cost of one term, or of all rules of one kind.
func (s Score) TermCost(term Term) int {
	cost := 0
	for _, penalty := range s.Penalties {
		if penalty.Term == term {
			cost += penalty.Cost
		}
	}
	return cost
}

// Evaluate scores a timetable for a valid problem. It fails only if the formulation does not fit
// the problem or a lecture refers to a course, room or period that does not exist.
//
// As in the official validator, a course's second lecture in one period does not count as placed.
// Unlike there, it is a violation even when the course has enough other lectures.
func Evaluate(p *Problem, f Formulation, t Timetable) (Score, error) {
	if err := f.Check(p); err != nil {
		return Score{}, err
	}
	for i, lecture := range t {
		if lecture.Course < 0 || lecture.Course >= len(p.Courses) ||
			lecture.Room < None || lecture.Room == None && !p.Courses[lecture.Course].NoRoom || lecture.Room >= len(p.Rooms) ||
			lecture.Period < 0 || lecture.Period >= p.Periods() {
			return Score{}, fmt.Errorf("lecture %d (course %d, room %d, period %d) is not in the problem",
				i, lecture.Course, lecture.Room, lecture.Period)
		}
	}
	s := newScorer(p, f, t)
	for c := range p.Courses {
		s.scoreCourse(c)
	}
	for q := range p.Curricula {
		s.scoreCurriculum(q)
	}
	who := newDirectory(p)
	for _, teacher := range who.teachers {
		if len(teacher.Courses) > 1 {
			s.checkConflicts(s.lecturesOf(teacher.Courses), "teacher", teacher.Name)
		}
	}
	s.checkRoomOccupation()
	for r := range p.Rules {
		s.scoreRule(r, who)
	}
	return s.score, nil
}

// scorer holds one evaluation. Lectures are indices into the timetable throughout.
type scorer struct {
	problem     *Problem
	formulation Formulation
	timetable   Timetable
	byCourse    [][]int         // each course's lectures in order of period, without repeats
	byRoom      map[int][]int   // the same by room, once a rule asks
	repeats     map[int]int     // by course: lectures dropped for sharing a period
	clashes     map[[2]int]bool // pairs of lectures already reported as a conflict
	score       Score
}

func newScorer(p *Problem, f Formulation, t Timetable) *scorer {
	s := &scorer{
		problem: p, formulation: f, timetable: t,
		byCourse: make([][]int, len(p.Courses)), repeats: map[int]int{}, clashes: map[[2]int]bool{},
	}
	for i, lecture := range t {
		s.byCourse[lecture.Course] = append(s.byCourse[lecture.Course], i)
	}
	for c, lectures := range s.byCourse {
		s.sortByPeriod(lectures)
		s.byCourse[c] = slices.CompactFunc(lectures, func(a, b int) bool { return s.period(a) == s.period(b) })
		if dropped := len(lectures) - len(s.byCourse[c]); dropped > 0 {
			s.repeats[c] = dropped
		}
	}
	return s
}

func (s *scorer) scoreCourse(c int) {
	s.checkLectureCount(c)
	s.checkAvailability(c)
	s.checkMeetings(c)
	if s.problem.Courses[c].NoRoom {
		s.checkNoRoom(c)
	} else {
		s.roomCapacity(c)
		s.roomSuitability(c)
		s.roomStability(c)
	}
	days := runs(s.byCourse[c], s.day)
	s.minWorkingDays(c, len(days))
	for _, day := range days {
		s.doubleLectures(c, day)
	}
}

func (s *scorer) scoreCurriculum(q int) {
	curriculum := s.problem.Curricula[q]
	week := s.lecturesOf(curriculum.Courses)
	s.checkConflicts(week, "curriculum", curriculum.Name)
	for _, day := range runs(week, s.day) {
		periods := runs(day, s.period)
		s.isolatedLectures(q, periods)
		s.windows(q, periods)
		s.studentLoad(q, day)
		s.travel(q, periods)
	}
}

func (s *scorer) period(lecture int) int { return s.timetable[lecture].Period }
func (s *scorer) room(lecture int) int   { return s.timetable[lecture].Room }
func (s *scorer) day(lecture int) int    { return s.period(lecture) / s.problem.PeriodsPerDay }

func (s *scorer) sortByPeriod(lectures []int) {
	slices.SortStableFunc(lectures, func(a, b int) int { return cmp.Compare(s.period(a), s.period(b)) })
}

// lecturesOf returns the lectures of some courses in order of period.
func (s *scorer) lecturesOf(courses []int) []int {
	var lectures []int
	for _, c := range courses {
		lectures = append(lectures, s.byCourse[c]...)
	}
	s.sortByPeriod(lectures)
	return lectures
}

// meetings cuts a course's lectures into runs in one day and one room, none longer than its length.
func (s *scorer) meetings(c int) [][]int {
	var cut [][]int
	lectures, length := s.byCourse[c], max(s.problem.Courses[c].Length, 1)
	for len(lectures) > 0 {
		first, n := lectures[0], 1
		for n < min(length, len(lectures)) && s.period(lectures[n]) == s.period(first)+n &&
			s.day(lectures[n]) == s.day(first) && s.room(lectures[n]) == s.room(first) {
			n++
		}
		cut, lectures = append(cut, lectures[:n]), lectures[n:]
	}
	return cut
}

// runs cuts a list wherever the key changes.
func runs(lectures []int, key func(lecture int) int) [][]int {
	var cut [][]int
	start := 0
	for i := 1; i <= len(lectures); i++ {
		if i == len(lectures) || key(lectures[i]) != key(lectures[start]) {
			cut = append(cut, lectures[start:i])
			start = i
		}
	}
	return cut
}
