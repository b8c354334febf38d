package instance_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/pincer-timetabling/pincer/internal/anneal"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

// faculty has two days of four periods, and four courses that only rules could join.
func faculty(rules ...timetable.Rule) *timetable.Problem {
	return &timetable.Problem{
		Days: 2, PeriodsPerDay: 4, Rules: rules,
		Courses: []timetable.Course{
			{Name: "lab", Teacher: "Peña", Lectures: 2, Length: 2, Unavailable: []int{1}},
			{Name: "talk", Teacher: "Ng", Lectures: 1},
			{Name: "walk", Lectures: 1, NoRoom: true},
			{Name: "drill", Lectures: 1},
		},
		Rooms: []timetable.Room{{Name: "large"}, {Name: "small"}},
	}
}

func TestEqualCurriculaAreMergedAndEachTeacherIsAClique(t *testing.T) {
	p := faculty()
	p.Courses[3].Teacher, p.Courses[3].CoTeachers = "Ng", []string{"Peña"}
	p.Curricula = []timetable.Curriculum{{Name: "a", Courses: []int{2, 1}}, {Name: "empty"}, {Name: "b", Courses: []int{1, 2}}}
	in := instance.New(p, timetable.UD2())
	if want := []instance.Curriculum{{Origins: []int{0, 2}, Courses: []int{1, 2}}}; !reflect.DeepEqual(in.Curricula, want) {
		t.Errorf("the curricula are %v", in.Curricula)
	}
	if want := [][]int{{1, 2}, {0, 3}, {1, 3}}; !reflect.DeepEqual(in.Cliques, want) {
		t.Errorf("the cliques are %v", in.Cliques)
	}
}

func TestHardRulesOnPlacesNarrowWhatIsOpen(t *testing.T) {
	in := instance.New(faculty(
		timetable.Rule{Kind: "in_rooms", Teacher: "Peña", Rooms: []int{1}},
		timetable.Rule{Kind: "room_closed", Rooms: []int{1}, Periods: []int{7}},
		timetable.Rule{Kind: "at", Courses: []int{1}, Periods: []int{5}, Rooms: []int{0}},
		timetable.Rule{Kind: "not_at", Courses: []int{2}, Periods: []int{0, 4}},
	), timetable.UD2())
	for c, want := range [][]uint64{{0b1100, 0b0111}, {0, 0b0010}, {0b1110, 0b1110}, {0b1111, 0b1111}} {
		if got := in.Courses[c].Open; !slices.Equal(got, want) {
			t.Errorf("%s is open in %04b, not %04b", in.CourseName(c), got, want)
		}
	}
	if starts := in.Courses[0].Starts; !slices.Equal(starts, []uint64{0b0100, 0b0011}) || in.Allowed(0, 0) || in.Allowed(1, 1) || in.Allowed(2, 0) {
		t.Errorf("the laboratory starts in %04b, or a room is allowed that is not", starts)
	}
}

func TestRulesOnSubjectsJoinComponentsAndRulesOnPlacesDoNot(t *testing.T) {
	in := instance.New(faculty(
		timetable.Rule{Kind: "same_day", Courses: []int{3, 1}, Weight: 1},
		timetable.Rule{Kind: "not_at", Courses: []int{0, 2}, Periods: []int{0}, Weight: 1},
	), timetable.UD2())
	if want := []instance.Piece{{Courses: []int{0}}, {Courses: []int{1, 3}}, {Courses: []int{2}}}; !reflect.DeepEqual(in.Components(), want) {
		t.Errorf("got %v", in.Components())
	}
}

// Whatever the cut, the pieces never charge a timetable more than the whole does, and components charge just that.
func TestPiecesShareOutTheTimeCost(t *testing.T) {
	checked := 0
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		p := testkit.RandomProblem(random, testkit.Size{Days: 3, Slots: 4, Courses: 8, Rooms: 3, Curricula: 3, Lectures: 12})
		p.Curricula = slices.DeleteFunc(p.Curricula, func(q timetable.Curriculum) bool { return len(q.Courses) == 0 })
		testkit.Vary(random, p)
		testkit.AddRules(random, p, 6)
		p.Rules = slices.DeleteFunc(p.Rules, func(rule timetable.Rule) bool {
			return rule.Weight == 0 || rule.Kind == "at" && rule.Rooms != nil || rule.Kind == "keep"
		})
		f, _ := testkit.RandomFormulation(random).WithWeight(timetable.DoubleLectures, 0)
		in, checks := instance.New(p, f), 0
		state := anneal.NewState(anneal.NewTables(in), seed)
		if !state.Construct(func() bool { checks++; return checks < 5 }) {
			continue
		}
		checked++
		score, _ := timetable.Evaluate(p, f, state.Best())
		whole := 0
		for _, term := range instance.TimeTerms() {
			whole += score.TermCost(term)
		}
		sum := func(pieces []instance.Piece) (cost int) {
			for _, piece := range pieces {
				cost += in.Restrict(piece).TimeCost(instance.CourseDays(p, state.Best()))
			}
			return cost
		}
		cut := make([]instance.Piece, 2)
		for c := range in.Courses {
			piece := &cut[random.IntN(2)]
			piece.Courses = append(piece.Courses, c)
		}
		for q := range in.Curricula {
			piece := &cut[random.IntN(2)]
			piece.Curricula = append(piece.Curricula, q)
		}
		if sum(in.Components()) != whole || sum(cut) > whole {
			t.Errorf("seed %d: the whole costs %d, its components %d and a cut %d", seed, whole, sum(in.Components()), sum(cut))
		}
	}
	if checked < 150 {
		t.Errorf("only %d problems had a timetable", checked)
	}
}

// BenchmarkRulesAboutEach shows that the memory for a large faculty does not grow with its rules about each curriculum.
func BenchmarkRulesAboutEach(b *testing.B) {
	p := testkit.RandomProblem(rand.New(rand.NewPCG(1, 0)), testkit.Size{Days: 5, Slots: 10, Courses: 5000, Rooms: 100, Curricula: 10_000, Lectures: 10_000})
	for _, pairs := range []int{1, 100} {
		p.Rules = slices.Repeat([]timetable.Rule{
			{Kind: "max_per_day", Curriculum: timetable.Each, Value: 6, Weight: 1},
			{Kind: "not_at", Curriculum: timetable.Each, Periods: []int{9, 19}, Weight: 1},
		}, pairs)
		b.Run(fmt.Sprint(len(p.Rules), " rules"), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				anneal.NewState(anneal.NewTables(instance.New(p, timetable.UD2())), 1)
			}
		})
	}
}
