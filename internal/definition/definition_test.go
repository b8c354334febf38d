package definition_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pincer-timetabling/pincer/internal/definition"
	"github.com/pincer-timetabling/pincer/internal/pb"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

// judge returns the objective of the assignment in which just some variables and the gates that follow
// are true, and whether it is a solution.
func judge(m *definition.Model, chosen []pb.Lit) (cost int, solves bool) {
	values := make([]bool, len(m.Gates))
	for _, lit := range append(chosen, pb.True) {
		if lit == pb.False {
			return 0, false
		}
		values[lit] = true
	}
	sum := func(terms []pb.Term) (sum int) {
		for _, term := range terms {
			if values[term.Lit.Var()] == (term.Lit > 0) {
				sum += term.Weight
			}
		}
		return sum
	}
	holds := func(t pb.Threshold) bool { return sum(t.Inequality().Terms) >= t.K }
	for v, gate := range m.Gates {
		values[v] = values[v] || gate.Lits != nil && holds(gate)
	}
	return sum(m.Objective), !slices.ContainsFunc(m.Constraints, func(t pb.Threshold) bool { return !holds(t) })
}

func scatter(random *rand.Rand, p *timetable.Problem) (t timetable.Timetable) {
	for c, course := range p.Courses {
		length := max(course.Length, 1)
		for range course.Meetings() {
			start, room := p.Period(random.IntN(p.Days), random.IntN(p.PeriodsPerDay-length+1)), random.IntN(len(p.Rooms))
			if course.NoRoom {
				room = timetable.None
			}
			for k := range length {
				t = append(t, timetable.Lecture{Course: c, Room: room, Period: start + k})
			}
		}
	}
	return t
}

// makeAwkward adds what is valid and seldom meant: lists with repeats, a course without lectures, a
// curriculum without courses, and minimums that no week can meet.
func makeAwkward(p *timetable.Problem) {
	for i := range p.Rules {
		r := &p.Rules[i]
		r.Periods, r.Rooms, r.Slots = slices.Repeat(r.Periods, 2), slices.Repeat(r.Rooms, 2), slices.Repeat(r.Slots, 2)
		r.Lectures = slices.Repeat(r.Lectures, 2)
	}
	for c := range p.Courses {
		course := &p.Courses[c]
		course.Unavailable, course.UnsuitableRooms = slices.Repeat(course.Unavailable, 2), slices.Repeat(course.UnsuitableRooms, 2)
		course.MinWorkingDays += c * p.Days
	}
	p.Curricula = append(p.Curricula, timetable.Curriculum{Name: "empty"}, timetable.Curriculum{Name: "idle", Courses: []int{0, len(p.Courses)}})
	p.Courses = append(p.Courses, timetable.Course{Name: "dormant", MinWorkingDays: 2, Students: 99, DoubleLectures: true})
	p.MinDailyLectures, p.MaxDailyLectures = p.PeriodsPerDay+2, p.PeriodsPerDay+2
}

func TestTheModelJudgesEveryTimetableAsTheScorerDoes(t *testing.T) {
	feasible, infeasible := 0, 0
	for seed := range uint64(18 * len(terms.KindNames())) {
		p, f := testkit.TinyOfAnyKind(seed)
		if seed%5 == 0 {
			makeAwkward(p)
		}
		m, err := definition.New(p, f)
		if err != nil {
			t.Fatal(err)
		}
		random := rand.New(rand.NewPCG(seed, 0))
		check := func(tried timetable.Timetable) {
			score, err := timetable.Evaluate(p, f, tried)
			if err != nil {
				t.Fatal(err)
			}
			cost, solves := judge(m, m.Solution(tried))
			if solves != score.Feasible() || solves && cost != score.Cost {
				t.Fatalf("seed %d: the model says %d and %v of %v, and the scorer %+v\n%+v", seed, cost, solves, tried, score, p)
			}
			if solves {
				feasible++
			} else {
				infeasible++
			}
		}
		for range 150 {
			check(scatter(random, p))
		}
	}
	if feasible < 5000 || infeasible < 5000 {
		t.Errorf("only %d feasible timetables and %d others were tried", feasible, infeasible)
	}
}

func TestAHugeModelIsRefused(t *testing.T) {
	if _, err := definition.New(testkit.LongWeek(100), timetable.UD2()); !errors.Is(err, definition.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}
