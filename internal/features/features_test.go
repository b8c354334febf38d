package features

import (
	"fmt"
	"slices"
	"testing"

	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

func TestEveryFeatureIsFoundInSomeProblemAndNoneInAStandardOne(t *testing.T) {
	unseen := All()
	for seed := range uint64(40) {
		ruled, _ := testkit.TinyRuled(seed)
		unseen = Missing(unseen, UsedBy(ruled))
		standard, _ := testkit.Tiny(seed)
		standard.Courses[0].Length = 1
		if used := UsedBy(standard); used != nil {
			t.Errorf("seed %d: a standard problem uses %v", seed, used)
		}
	}
	if len(unseen) > 0 {
		t.Errorf("no problem uses %v", unseen)
	}
}

func relaxed(t *testing.T, p *timetable.Problem, f timetable.Formulation) *Relaxation {
	t.Helper()
	before := fmt.Sprint(p)
	r := Relax(p, f)
	if err := r.Problem.Validate(); err != nil || UsedBy(r.Problem) != nil || fmt.Sprint(p) != before {
		t.Fatalf("the relaxation of %s uses %v, has the faults %v and leaves %v", before, UsedBy(r.Problem), err, p)
	}
	return r
}

func TestTheRelaxationCostsNoMoreThanTheTermsThatItKeeps(t *testing.T) {
	positive := 0
	for seed := range uint64(180) {
		p, f := testkit.TinyRuled(seed)
		r := relaxed(t, p, f)
		want, feasible := testkit.Least(p, f, func(penalty timetable.Penalty) bool { return !slices.Contains(r.Omitted, penalty.Term) })
		if !feasible {
			continue
		}
		got, feasible := testkit.Optimum(r.Problem, r.Formulation)
		if !feasible || got > want {
			t.Fatalf("seed %d: the relaxation costs %d (feasible: %v), and the problem %d", seed, got, feasible, want)
		}
		positive += min(got, 1)
	}
	if positive < 50 {
		t.Errorf("only %d relaxations cost anything, too few to test anything", positive)
	}
}

// A course without a room bridges two others, in different buildings and on a day that needs all three.
func TestACourseWithoutARoomAddsNoPenaltyWithOrWithoutASpareRoom(t *testing.T) {
	ud5, _ := timetable.ParseFormulation("UD5")
	for rooms, omitted := range map[int][]timetable.Term{
		2:                  {timetable.Travel},
		timetable.MaxRooms: {timetable.IsolatedLectures, timetable.Windows, timetable.StudentLoad},
	} {
		p := &timetable.Problem{
			Days: 1, PeriodsPerDay: 3, Extended: true, MinDailyLectures: 3, MaxDailyLectures: 3,
			Courses: []timetable.Course{
				{Name: "a", Teacher: "(nobody 1)", Lectures: 1},
				{Name: "walk", Lectures: 1, NoRoom: true, Students: 30, MinWorkingDays: 1},
				{Name: "b", Lectures: 1},
			},
			Curricula: []timetable.Curriculum{{Name: "q", Courses: []int{0, 1, 2}}},
		}
		for room := range rooms {
			p.Rooms = append(p.Rooms, timetable.Room{Name: fmt.Sprintf("(no room %d)", room), Building: fmt.Sprint(room)})
		}
		r := relaxed(t, p, ud5)
		free := timetable.Timetable{{Course: 0, Room: 0, Period: 0}, {Course: 1, Room: timetable.None, Period: 1}, {Course: 2, Room: 1, Period: 2}}
		score, err := timetable.Evaluate(r.Problem, r.Formulation, r.Project(free))
		if err != nil || !score.Feasible() || score.Cost != 0 || !slices.Equal(r.Omitted, omitted) || len(r.Problem.Teachers()) != 3 {
			t.Errorf("%d rooms: got %+v and error %v, omitting %v, with teachers %v", rooms, score, err, r.Omitted, r.Problem.Teachers())
		}
	}
}

func TestOnlyAHardRuleClosesPeriods(t *testing.T) {
	p := &timetable.Problem{
		Days: 1, PeriodsPerDay: 4, Rooms: []timetable.Room{{Name: "r"}},
		Courses: []timetable.Course{{Name: "a", Teacher: "Ng", CoTeachers: []string{"Roy"}, Lectures: 1, Unavailable: []int{0}}},
		Rules: []timetable.Rule{
			{Kind: "not_at", Teacher: "Roy", Periods: []int{2}}, {Kind: "not_at", Teacher: timetable.Each, Periods: []int{3}, Weight: 1},
		},
	}
	r := relaxed(t, p, timetable.UD2())
	if got := fmt.Sprint(r.Problem.Courses[0].Unavailable, r.Omitted); got != "[0 2] [not_at]" {
		t.Errorf("the closed periods and the omitted terms are %s", got)
	}
}
