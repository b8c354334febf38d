package repair

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/pincer-timetabling/pincer/bounds"
	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/heuristics"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/annex"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

var repairOf = annex.Of[annex.Repair]

func workers() host.Options {
	return host.Options{Heuristics: []host.Heuristic{heuristics.Annealer{}}, Bounders: []host.Bounder{bounds.Prover{}}}
}

// outdated returns one of a problem's timetables, with rows moved, dropped, repeated and lapsed at random.
func outdated(random *rand.Rand, p *timetable.Problem, f timetable.Formulation) (r Request) {
	var old timetable.Timetable
	seen := 0
	testkit.EveryTimetable(p, f, func(t timetable.Timetable, _ int) {
		if seen++; random.IntN(seen) == 0 {
			old = slices.Clone(t)
		}
	})
	anywhere := func(c int) timetable.Lecture {
		return timetable.Lecture{Course: c, Room: random.IntN(len(p.Rooms)), Period: random.IntN(p.Periods())}
	}
	for _, at := range old {
		switch random.IntN(12) {
		case 0:
		case 1:
			r.Lapsed = append(r.Lapsed, format.LapsedRow{Course: p.Courses[at.Course].Name, Room: "gone", Time: p.PeriodName(at.Period), Period: at.Period})
		case 2:
			r.Old = append(r.Old, at, at, anywhere(at.Course))
		case 3, 4, 5:
			r.Old = append(r.Old, anywhere(at.Course))
		default:
			r.Old = append(r.Old, at)
		}
	}
	return r
}

// lacking counts the changes without the package's help.
func lacking(r Request, t timetable.Timetable) int {
	changes := len(r.Old) + len(r.Lapsed)
	for _, at := range t {
		if slices.Contains(r.Old, at) {
			changes--
		}
	}
	return changes
}

// truth holds the least cost within each number of changes, which is the largest int below the fewest.
type truth []int

func exhaust(task host.Task, r Request) truth {
	least := slices.Repeat(truth{math.MaxInt}, len(r.Old)+len(r.Lapsed)+1)
	testkit.EveryTimetable(task.Problem, task.Formulation, func(t timetable.Timetable, cost int) {
		for allowance := lacking(r, t); allowance < len(least); allowance++ {
			least[allowance] = min(least[allowance], cost)
		}
	})
	return least
}

func (least truth) within(allowance int) int { return least[min(allowance, len(least)-1)] }

func (least truth) fewest() int {
	return slices.IndexFunc(least, func(cost int) bool { return cost < math.MaxInt })
}

func TestRepairsAgreeWithExhaustiveSearch(t *testing.T) {
	met := map[string]int{}
	ctx, cancel := context.WithTimeout(t.Context(), 24*time.Hour) // so that no row of the table runs out of time
	defer cancel()
	for seed := range uint64(120) {
		var task host.Task
		task.Problem, task.Formulation = testkit.TinyOfAnyKind(seed)
		random := rand.New(rand.NewPCG(seed, 7))
		r := outdated(random, task.Problem, task.Formulation)
		least := exhaust(task, r)
		allowance := least.fewest()
		if seed%4 == 0 {
			allowance = max(allowance+[]int{-1, -1, 0, 1, 2, 4}[random.IntN(6)], 0)
			r.MaxChanges = &allowance
		}
		result, err := r.Solve(ctx, task, workers())
		if err != nil || len(result.Warnings) > 0 || result.StopReason != host.Closed {
			t.Fatalf("seed %d: %v, %q, %s", seed, err, result.Warnings, result.StopReason)
		}
		repair := repairOf(result)
		switch {
		case least.fewest() < 0:
			met["no timetable"]++
			if result.Status != host.Infeasible || result.Infeasibility.Method == "max_changes" {
				t.Errorf("seed %d has no timetable, but the status is %s", seed, result.Status)
			}
			continue
		case allowance < least.fewest():
			met["too few allowed"]++
			if result.Status != host.Infeasible || result.Timetable != nil {
				t.Errorf("seed %d has no timetable within %d, but the status is %s", seed, allowance, result.Status)
			}
		default:
			met[string(result.Status)]++
			score, _ := timetable.Evaluate(task.Problem, task.Formulation, result.Timetable)
			cost, moved := least.within(allowance), 0
			for _, move := range repair.Moves {
				moved += move.Changes
			}
			changes := slices.Index(least, cost) // the fewest for that cost
			if !score.Feasible() || !repair.Proved || score.Cost != cost || repair.CostBound != cost ||
				repair.Changes != changes || lacking(r, result.Timetable) != changes || moved != changes {
				t.Errorf("seed %d: cost %d with %+v, want %d with %d changes", seed, score.Cost, repair, cost, changes)
			}
		}
		if optimum := least[len(least)-1]; repair.ChangesBound != least.fewest() || result.Bound.Value() != optimum {
			t.Errorf("seed %d: bounds %d and %d, want %d and %d", seed, repair.ChangesBound, result.Bound.Value(), least.fewest(), optimum)
		}
		for _, row := range repair.TradeOffs {
			if met["rows"]++; row.Cost != least.within(row.MaxChanges) || row.Bound != row.Cost {
				t.Errorf("seed %d: %+v, want the cost %d", seed, row, least.within(row.MaxChanges))
			}
		}
		if last := repair.TradeOffs[len(repair.TradeOffs)-1]; last.Cost != least.within(max(least.fewest()+furtherChanges, allowance)) {
			t.Errorf("seed %d: the table ends early, with %+v", seed, last)
		}
	}
	if t.Log(met); met["no timetable"] < 10 || met["too few allowed"] < 1 || met["optimal"] < 15 || met["feasible"] < 15 || met["rows"] < 100 {
		t.Errorf("the cases were %v", met)
	}
}

// college has a laboratory of two periods, a walk without a room, and a talk whose teacher gives nothing else.
func college() host.Task {
	return host.Task{Formulation: timetable.UD2(), Problem: &timetable.Problem{
		Days: 2, PeriodsPerDay: 3, DayLabels: []string{"Monday", "Friday"}, PeriodLabels: []string{"09:00", "10:00", "11:00"},
		Courses: []timetable.Course{
			{Name: "Lab", Teacher: "Peña", CoTeachers: []string{"Ng"}, Lectures: 2, Length: 2},
			{Name: "Talk", Teacher: "Ito", Lectures: 2},
			{Name: "Walk", Teacher: "Ng", Lectures: 1, NoRoom: true},
		},
		Rooms:     []timetable.Room{{Name: "A"}, {Name: "B"}},
		Curricula: []timetable.Curriculum{{Name: "Physics", Courses: []int{0, 2}}, {Name: "Arts", Courses: []int{1}}},
	}}
}

func rows(course, room int, periods ...int) (t timetable.Timetable) {
	for _, period := range periods {
		t = append(t, timetable.Lecture{Course: course, Room: room, Period: period})
	}
	return t
}

func TestMovesAreOfWholeLectures(t *testing.T) {
	lab, talks, walk := rows(0, 0, 0, 1), rows(1, 1, 0, 3), rows(2, timetable.None, 2)
	for _, test := range []struct {
		old     Request
		changes int
		want    []string // the moves, and then who is told
	}{
		{Request{Old: slices.Concat(lab, talks, walk)}, 0, nil},
		{Request{Old: slices.Concat(rows(0, 0, 1, 2), talks, walk)}, 1,
			[]string{"Lab moves from Monday 10:00 to Monday 09:00, still in A.", "Peña", "Ng", "Physics"}},
		{Request{Old: slices.Concat(lab[:1], talks, walk)}, 0,
			[]string{"Lab on Monday 09:00 in A now lasts 2 periods.", "Peña", "Ng", "Physics"}},
		{Request{Old: slices.Concat(lab, rows(1, 0, 4, 0, 5), walk)}, 3, []string{
			"Talk on Monday 09:00 moves from A to B.", "Talk moves from Friday 10:00 in A to Friday 09:00 in B.",
			"Talk on Friday 11:00 in A is cancelled.", "Ito", "Arts"}},
		{Request{Old: talks, Lapsed: []format.LapsedRow{
			{Course: "Lab", Room: "C", Time: "Monday 09:00"}, {Course: "Lab", Room: "C", Time: "Monday 10:00", Period: 1},
			{Course: "Latin", Room: "A", Time: "Sunday 09:00", Period: timetable.None},
		}}, 3, []string{
			"Lab on Monday 09:00 moves from C to A.", "Latin on Sunday 09:00 in A is cancelled.", "Walk has a new lecture on Monday 11:00.",
			"Peña", "Ng", "Physics"}},
	} {
		var repair annex.Repair
		newSeries(test.old, college(), host.Options{}).listMoves(&repair, slices.Concat(lab, talks, walk))
		var got []string
		for _, move := range repair.Moves {
			got, repair.Changes = append(got, move.Summary), repair.Changes+move.Changes
		}
		if got = slices.Concat(got, repair.Teachers, repair.Curricula); !slices.Equal(got, test.want) || repair.Changes != test.changes {
			t.Errorf("got %q with %d changes, want %q with %d", got, repair.Changes, test.want, test.changes)
		}
	}
}

// clashing has the laboratory and the walk at once.
func clashing() Request {
	return Request{Old: slices.Concat(rows(0, 0, 0, 1), rows(1, 1, 0, 3), rows(2, timetable.None, 1)), Began: time.Now()}
}

func TestWithoutABounderNothingIsCalledProved(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	result, err := clashing().Solve(ctx, college(), host.Options{
		Heuristics: []host.Heuristic{heuristics.Annealer{}},
		OnEvent: func(event host.Event) {
			if event.HasCost {
				interrupt()
			}
		},
	})
	if repair := repairOf(result); err != nil || result.Status != host.Feasible || result.StopReason != host.Interrupted ||
		repair.Proved || repair.FewestProvedSeconds != nil || repair.ChangesBound != 0 || repair.Changes == 0 {
		t.Errorf("%v, %s, %s, %+v", err, result.Status, result.StopReason, repair)
	}
}

func TestABoundThatAnotherRunRefutesFailsTheRepair(t *testing.T) {
	s := newSeries(clashing(), college(), host.Options{})
	s.offer(slices.Concat(rows(0, 0, 0, 1), rows(1, 1, 0, 3), rows(2, timetable.None, 2)), "hand")
	s.changesBound = 2
	if result := s.result(t.Context()); !errors.Is(s.err, host.ErrFalseClaim) || repairOf(result).ChangesBound != 0 || result.Timetable == nil {
		t.Errorf("%v, %+v", s.err, repairOf(result))
	}
}

func TestCausesOfInfeasibilityNumberTheRulesAsTheProblemDoes(t *testing.T) {
	task := college()
	task.Problem.Rules = []timetable.Rule{
		{Kind: "max_days", Teacher: "Ito", Value: 1, Weight: 1},
		{Kind: "days_apart", Teacher: "Ito", Value: 2},
	}
	result, err := clashing().Solve(t.Context(), task, workers())
	if err != nil || result.Status != host.Infeasible ||
		!slices.Contains(result.Infeasibility.Causes[0].Requirements, "Rule 2, teacher Ito: lectures at least 2 days apart.") {
		t.Errorf("%v, %+v", err, result.Infeasibility)
	}
}
