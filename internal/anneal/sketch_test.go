package anneal

import (
	"math/rand/v2"
	"testing"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

// sketched returns a formulation's terms that a sketch is charged for.
func sketched(t *testing.T, f timetable.Formulation) timetable.Formulation {
	t.Helper()
	for _, term := range []timetable.Term{timetable.RoomStability, timetable.RoomSuitability, timetable.DoubleLectures, timetable.Travel} {
		var err error
		if f, err = f.WithWeight(term, 0); err != nil {
			t.Fatal(err)
		}
	}
	return f
}

func TestEveryMoveOfASketchKeepsTheReferenceScore(t *testing.T) {
	changes := 0
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		p := testkit.RandomProblem(random, testkit.Size{Days: 1 + int(seed%4), Slots: 3 + int(seed%13), Courses: 9, Rooms: 3, Curricula: int(seed % 7), Lectures: 14})
		f := testkit.RandomFormulation(random)
		start := construct(p, f, seed)
		if start == nil || !start.CanSketch() {
			continue
		}
		s := newSketch(start.Tables, seed)
		s.load(start.lectures)
		for move := range 150 {
			before := s.cost
			s.run([]float64{1000, 1}[move%2], 1)
			s.recordBest()
			requireTrueCost(t, p, sketched(t, f), s.housed(), s.cost)
			changes += int(count(s.cost != before))
		}
	}
	if changes < 1000 {
		t.Errorf("only %d moves changed the cost", changes)
	}
}

// No two courses conflict, so no chain is even unless it makes room.
func TestSketchesMoveInAWeekWithNoRoomToSpare(t *testing.T) {
	p := &timetable.Problem{Days: 3, PeriodsPerDay: 4, Rooms: []timetable.Room{{Name: "a"}, {Name: "b"}}}
	for c := range 8 {
		name := string(rune('A' + c))
		p.Courses = append(p.Courses, timetable.Course{Name: name, Lectures: 3, MinWorkingDays: 3})
	}
	f := sketched(t, timetable.UD2())
	for seed := range uint64(10) {
		start := construct(p, f, seed)
		s := newSketch(start.Tables, seed)
		s.load(start.lectures)
		s.recordBest()
		s.run(0.5, 5000)
		if requireTrueCost(t, p, f, s.housed(), s.bestCost); s.bestCost != 0 {
			t.Errorf("seed %d: it stays at %d", seed, s.bestCost)
		}
	}
}

func TestSelectionCopiesTheCheapAndDropsTheCostly(t *testing.T) {
	p := &Population{sketch: &sketch{}}
	for i, cost := range []float64{50, 10, 50, 10} {
		p.members = append(p.members, member{lectures: []lecture{{period: int32(i)}}, cost: cost})
		p.spare = append(p.spare, member{lectures: make([]lecture, 1)})
	}
	parents := func() (of [4]int32) {
		for i, m := range p.members {
			of[i] = m.lectures[0].period
		}
		return of
	}
	p.resample(1)
	if got := parents(); got != [4]int32{1, 1, 3, 3} {
		t.Errorf("the children are of %v", got)
	}
	p.members[0].cost = 99
	p.resample(0)
	if got := parents(); got != [4]int32{1, 1, 3, 3} {
		t.Errorf("without cooling, the children are of %v", got)
	}
}

// cool takes a population through a whole round of about so many proposals, and counts them.
func cool(start *State, proposals int) (p *Population, made int) {
	p = NewPopulation(start.Tables, start.Best(), float64(proposals), 1)
	for ; made < proposals; made += p.proposals / samples * samples {
		p.Advance(float64(made) / float64(proposals))
	}
	return p, made
}

func TestAPopulationReachesTheExamplesLeastTimeAndSeats(t *testing.T) {
	problem, _, err := format.ReadInstance("../../examples/faculty.ectt")
	if err != nil {
		t.Fatal(err)
	}
	f := sketched(t, timetable.UD2())
	start := construct(problem, f, 1)
	p, _ := cool(start, 5*sweepsAlone*start.Lectures())
	requireTrueCost(t, problem, f, p.Best(), p.BestCost())
	const optimum = 26 // with stability too
	if len(p.members) < 2 || p.BestCost() > optimum {
		t.Errorf("%d members reached %d", len(p.members), p.BestCost())
	}
	if allocations := testing.AllocsPerRun(10, func() { p.Advance(0.5) }); allocations != 0 {
		t.Errorf("a turn allocates %v times", allocations)
	}
}

func BenchmarkRoundOfSketches(b *testing.B) {
	start, total := construct(public(b, "comp07"), timetable.UD2(), 1), 0
	for b.Loop() {
		_, made := cool(start, 2000*Batch)
		total += made
	}
	b.ReportMetric(float64(total)/b.Elapsed().Seconds()/1e6, "Mproposals/s")
}
