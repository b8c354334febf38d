//go:build !race

// The race detector slows exhaustive search too much. The other tests run the same goroutines.

package repair

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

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
		if allowance > 0 && met["too few allowed"] < 4 {
			allowance--
			r.MaxChanges = &allowance
		} else if seed%4 == 0 {
			allowance = max(allowance+random.IntN(5), 0)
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
	if met["no timetable"] < 10 || met["too few allowed"] < 4 || met["optimal"] < 15 || met["feasible"] < 15 || met["rows"] < 100 {
		t.Errorf("the cases were %v", met)
	}
}
