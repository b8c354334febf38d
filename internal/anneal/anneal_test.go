package anneal

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

// construct returns a state with a timetable, or nil if a short construction finds none.
func construct(p *timetable.Problem, f timetable.Formulation, seed uint64) *State {
	s := NewState(NewTables(instance.New(p, f)), seed)
	checks, patience := 0, 200
	if s.ruled {
		patience = 4 // each is a batch of moves
	}
	if !s.Construct(func() bool { checks++; return checks < patience }) {
		return nil
	}
	return s
}

func requireTrueCost(t *testing.T, p *timetable.Problem, f timetable.Formulation, table timetable.Timetable, cost int) {
	t.Helper()
	score, err := timetable.Evaluate(p, f, table)
	if err != nil || !score.Feasible() || score.Cost != cost {
		t.Fatalf("the state costs %d, the reference scorer says %d with %v, %v", cost, score.Cost, score.Violations, err)
	}
}

// requireTrueStanding holds a state to the reference scorer. It may break hard rules on subjects, and
// must then know it.
func requireTrueStanding(t *testing.T, p *timetable.Problem, f timetable.Formulation, s *State) {
	t.Helper()
	score, err := timetable.Evaluate(p, f, s.Current())
	if err != nil || score.Cost != s.Cost() || score.Feasible() != (s.broken == 0) {
		t.Fatalf("the state costs %d with %d broken, the reference scorer says %d with %v, %v", s.Cost(), s.broken, score.Cost, score.Violations, err)
	}
	for _, violation := range score.Violations {
		if kind := terms.Kind(string(violation.Constraint)); kind == nil || kind.Shape == terms.Place {
			t.Fatal(violation.Message)
		}
	}
}

func TestEveryMoveKeepsTheReferenceScore(t *testing.T) {
	sizes := []testkit.Size{
		{Days: 2, Slots: 3, Courses: 4, Rooms: 2, Curricula: 3, Lectures: 7},
		{Days: 3, Slots: 5, Courses: 12, Rooms: 3, Curricula: 6, Lectures: 30},
		{Days: 6, Slots: 1, Courses: 5, Rooms: 4, Curricula: 2, Lectures: 9},
		{Days: 2, Slots: 18, Courses: 10, Rooms: 2, Curricula: 5, Lectures: 40},
		{Days: 1, Slots: 64, Courses: 8, Rooms: 1, Curricula: 3, Lectures: 30},
		{Days: 4, Slots: 4, Courses: 70, Rooms: 66, Curricula: 12, Lectures: 90},
	}
	changes := 0
	for seed := range uint64(720) {
		random := rand.New(rand.NewPCG(seed, 0))
		p, f := testkit.RandomProblem(random, sizes[int(seed)%len(sizes)]), testkit.RandomFormulation(random)
		if seed >= 240 {
			if seed >= 400 {
				testkit.Vary(random, p)
			}
			testkit.AddRules(random, p, 6)
		}
		s := construct(p, f, seed)
		if s == nil {
			continue
		}
		for move := range 200 {
			before, temperature := s.Cost(), []float64{1000, 1}[move%2]
			s.Run(Climate{temperature, temperature, 0.2, 0.2, 0.2, 1, 0, false}, 1)
			requireTrueStanding(t, p, f, s)
			if s.Cost() != before {
				changes++
			}
		}
		requireTrueCost(t, p, f, s.Best(), s.BestCost())
		s.Load(s.Best())
		requireTrueCost(t, p, f, s.Current(), s.Cost())
	}
	if changes < 5000 {
		t.Errorf("only %d moves changed the cost", changes)
	}
}

func TestConstructionSucceedsExactlyWhereThereIsATimetable(t *testing.T) {
	for seed := range uint64(200) {
		for _, tiny := range []func(uint64) (*timetable.Problem, timetable.Formulation){testkit.Tiny, testkit.TinyRuled} {
			p, f := tiny(seed)
			if _, feasible := testkit.Optimum(p, f); (construct(p, f, seed) != nil) != feasible {
				t.Errorf("seed %d: feasible is %t, but construction disagrees", seed, feasible)
			}
		}
	}
}

func TestLongMeetingsFillEveryRoomWithoutEjections(t *testing.T) {
	p := &timetable.Problem{Days: 5, PeriodsPerDay: 12, Rooms: make([]timetable.Room, 8)}
	for range p.Periods() * len(p.Rooms) / 2 {
		p.Courses = append(p.Courses, timetable.Course{Lectures: 2, Length: 2})
	}
	// Fewer placements than come before the first check are enough.
	if s := NewState(NewTables(instance.New(p, timetable.UD2())), 1); !s.Construct(func() bool { return false }) {
		t.Error("the rooms are left with scraps")
	}
}

// Chains of lectures that each fill a day have many near misses, in which quick prices stall.
func TestSlowPricesGetOutOfDeadEnds(t *testing.T) {
	const slots = 8
	p := &timetable.Problem{Days: 3, PeriodsPerDay: slots, Rooms: []timetable.Room{{Name: "hall"}}}
	for c := range p.Periods() {
		if p.Courses = append(p.Courses, timetable.Course{Name: fmt.Sprint("c", c), Lectures: 1}); c%slots > 0 {
			p.Rules = append(p.Rules, timetable.Rule{Kind: "back_to_back", Courses: []int{c - 1, c}})
		}
	}
	s, batches := NewState(NewTables(instance.New(p, timetable.UD2())), 1), 0
	if !s.Construct(func() bool { batches++; return batches < 3000 }) {
		t.Fatal("no timetable")
	}
	requireTrueCost(t, p, timetable.UD2(), s.Best(), s.BestCost())
}

func TestTheLoopDoesNotAllocate(t *testing.T) {
	p, _, err := format.ReadInstance("../../examples/faculty.ectt")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"UD2", "UD4", "UD5"} {
		f, _ := timetable.ParseFormulation(name)
		s := construct(p, f, 1)
		if allocations := testing.AllocsPerRun(5, func() { s.Run(s.Explore(0.3), Batch) }); allocations != 0 {
			t.Errorf("%s: %v allocations in a batch", name, allocations)
		}
	}
}

func public(tb testing.TB, name string) *timetable.Problem {
	p, _, err := format.ReadInstance(testkit.Data(tb, "instances", name+".ectt"))
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

func TestConstructionCopesWithTightInstances(t *testing.T) {
	for _, name := range []string{"comp05", "comp12", "test4", "DDS1", "erlangen2011_2", "UUMCAS_A131"} {
		p := public(t, name)
		s := construct(p, timetable.UD2(), 1)
		if s == nil {
			t.Fatalf("%s: no timetable", name)
		}
		requireTrueCost(t, p, timetable.UD2(), s.Best(), s.BestCost())
	}
}

// BenchmarkRound anneals comp07 through one whole cooling and reports the proposals a second.
func BenchmarkRound(b *testing.B) {
	const batches = 2000
	s := construct(public(b, "comp07"), timetable.UD2(), 1)
	for b.Loop() {
		for batch := range batches {
			s.Run(s.Explore(float64(batch)/batches), Batch)
		}
	}
	b.ReportMetric(float64(b.N*batches*Batch)/b.Elapsed().Seconds()/1e6, "Mproposals/s")
}

func TestQuickDeltasEqualTheReferenceScorers(t *testing.T) {
	checked := 0
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		p := testkit.RandomProblem(random, testkit.Size{Days: 1 + int(seed%4), Slots: 3 + int(seed%13), Courses: 9, Rooms: 3, Curricula: 5, Lectures: 14})
		f, _ := testkit.RandomFormulation(random).WithWeight(timetable.Travel, 0)
		f, _ = f.WithWeight(timetable.DoubleLectures, 0)
		s := construct(p, f, seed)
		for try := 0; s != nil && len(s.lectures) > 0 && try < 100; try++ {
			l := s.random.below(int32(len(s.lectures)))
			from, move := s.lectures[l], step{l, s.random.below(s.periods), s.random.below(s.nowhere)}
			s.plan = append(s.plan[:0], move)
			if other := s.occupant[move.period*s.rooms+move.room]; other != none {
				if s.lectures[other].course == from.course {
					continue
				}
				s.plan = append(s.plan, step{other, from.period, from.room})
			}
			after, delta := slices.Clone(s.lectures), 0
			for _, move := range s.plan {
				after[move.lecture].period, after[move.lecture].room = move.period, move.room
				delta += s.delta(move).total()
			}
			if score, _ := timetable.Evaluate(p, f, s.export(after)); score.Feasible() {
				if checked++; score.Cost != s.cost+delta {
					t.Fatalf("seed %d: the delta is %d, not %d", seed, delta, score.Cost-s.cost)
				}
				s.settle(s.carryOut().total())
			}
		}
	}
	if checked < 5000 {
		t.Errorf("only %d moves were feasible", checked)
	}
}
