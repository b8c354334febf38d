package bounds_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/pincer-timetabling/pincer/bounds"
	"github.com/pincer-timetabling/pincer/heuristics"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

// tiny is a random problem, under any formulation, weights and rules, with the truth about it.
type tiny struct {
	host.Task
	optimum  int
	feasible bool
}

var tinyCount uint64 = 900

var tinyProblems = sync.OnceValue(func() (problems []tiny) {
	for seed := range tinyCount {
		p, f := testkit.TinyOfAnyKind(seed)
		optimum, feasible := testkit.Optimum(p, f)
		problems = append(problems, tiny{host.Task{Problem: p, Formulation: f, Seed: seed}, optimum, feasible})
	}
	return problems
})

// recorder is a link that keeps all that it is sent and tells the prover nothing, so that no check
// of the host's stands between a false claim and the test.
type recorder struct {
	mu      sync.Mutex
	updates []host.Update
}

func (*recorder) State() host.State { return host.State{Threads: 2} }

func (r *recorder) Send(update host.Update) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.updates = append(r.updates, update)
}

// prove returns the last bound of a run, which it checks to be the highest, and whether the run
// claimed infeasibility.
func prove(ctx context.Context, t *testing.T, task host.Task) (last host.Bound, refuted bool) {
	t.Helper()
	var link recorder
	if err := (bounds.Prover{}).Prove(ctx, task, &link); err != nil {
		t.Fatal(err)
	}
	for _, update := range link.updates {
		if update.Bound != nil {
			if update.Bound.Value() < last.Value() {
				t.Errorf("seed %d: the bound fell from %d to %d", task.Seed, last.Value(), update.Bound.Value())
			}
			last = *update.Bound
		}
		if update.Warning != "" && (task.Method == "" || !strings.Contains(update.Warning, "leaves out")) {
			t.Errorf("seed %d: %s", task.Seed, update.Warning)
		}
		refuted = refuted || update.Infeasibility != nil
	}
	return last, refuted
}

// knowsAll reports whether the integer programs know all of a problem's rules and lengths.
func knowsAll(problem tiny) bool {
	in := instance.New(problem.Problem, problem.Formulation)
	return in.Plain() && !slices.ContainsFunc(problem.Problem.Rules, func(rule timetable.Rule) bool { return rule.Weight > 0 && rule.Kind != "in_rooms" })
}

func TestNoMethodExceedsTheOptimum(t *testing.T) {
	for _, method := range catalog.Methods() {
		t.Run(method.Name, func(t *testing.T) {
			t.Parallel()
			positive := 0
			for _, problem := range tinyProblems()[:tinyCount/2] {
				problem.Method = method.Name
				exact := method.Name == catalog.Exact || method.Name == catalog.Monolithic && knowsAll(problem)
				bound, refuted := prove(t.Context(), t, problem.Task)
				switch value := bound.Value(); {
				case refuted && problem.feasible, exact && !refuted && !problem.feasible:
					t.Errorf("seed %d: refuted is %t", problem.Seed, refuted)
				case problem.feasible && (value > problem.optimum || exact && value < problem.optimum):
					t.Errorf("seed %d: the bound is %d and the optimum %d", problem.Seed, value, problem.optimum)
				case problem.feasible && value > 0:
					positive++
				}
			}
			if positive < int(tinyCount)/18 {
				t.Errorf("only %d bounds were above zero", positive)
			}
		})
	}
}

func TestAMethodCutShortIsStillTrue(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, method := range append(catalog.Methods(), catalog.Method{}) {
		for _, problem := range tinyProblems()[tinyCount/2:][:tinyCount/9] {
			problem.Method = method.Name
			ctx, cancel := context.WithTimeout(t.Context(), time.Duration(random.IntN(3000))*time.Microsecond)
			bound, refuted := prove(ctx, t, problem.Task)
			cancel()
			if problem.feasible && (refuted || bound.Value() > problem.optimum) {
				t.Errorf("%s, seed %d: bound %d, refuted %t, optimum %d", method.Name, problem.Seed, bound.Value(), refuted, problem.optimum)
			}
		}
	}
}

func TestSolvingEndsAtTheOptimumOrInfeasible(t *testing.T) {
	for name, workers := range map[string][]host.Heuristic{"with the annealer": {heuristics.Annealer{}}, "alone": nil} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for _, problem := range tinyProblems() {
				result, err := host.Solve(t.Context(), problem.Task, host.Options{
					Heuristics: workers, Bounders: []host.Bounder{bounds.Prover{}}, Threads: 2, TimeLimit: time.Minute,
				})
				switch {
				case err != nil:
					t.Fatalf("seed %d: %v", problem.Seed, err)
				case len(result.Warnings) > 0:
					t.Errorf("seed %d: %v", problem.Seed, result.Warnings)
				case problem.feasible && (result.Status != host.Optimal || result.Score.Cost != problem.optimum):
					t.Errorf("seed %d: %s at %d with %+v, but the optimum is %d", problem.Seed, result.Status, result.Score.Cost, result.Infeasibility, problem.optimum)
				case !problem.feasible && (result.Status != host.Infeasible || len(result.Infeasibility.Causes) == 0):
					t.Errorf("seed %d: %s with %+v, but there is no timetable", problem.Seed, result.Status, result.Infeasibility)
				}
			}
		})
	}
}

func TestEveryReasonHoldsOnItsOwn(t *testing.T) {
	checked := 0
	for _, method := range []string{catalog.Cores, catalog.Exact, catalog.Rooms, catalog.Monolithic, catalog.Partition} {
		for _, problem := range tinyProblems()[:tinyCount/4] {
			if problem.Method = method; !problem.feasible {
				continue
			}
			bound, _ := prove(t.Context(), t, problem.Task)
			for _, part := range bound.Parts {
				for _, reason := range part.Reasons {
					checked++
					if least, _ := testkit.Least(problem.Problem, problem.Formulation, within(problem.Problem, reason)); least < reason.Points {
						t.Errorf("%s, seed %d: %+v can cost %d", method, problem.Seed, reason, least)
					}
				}
			}
		}
	}
	if checked < int(tinyCount)*2/9 {
		t.Errorf("only %d reasons were given", checked)
	}
}

// within selects the penalties that a reason speaks of.
func within(p *timetable.Problem, reason host.Reason) func(timetable.Penalty) bool {
	return func(penalty timetable.Penalty) bool {
		if penalty.Rule != timetable.None {
			return slices.Contains(reason.Rules, host.Charge{Rule: penalty.Rule, Bearer: penalty.Bearer})
		}
		if !slices.Contains(reason.Terms, penalty.Term) {
			return false
		}
		if penalty.Course != timetable.None {
			return slices.Contains(reason.Courses, p.Courses[penalty.Course].Name)
		}
		return slices.Contains(reason.Curricula, p.Curricula[penalty.Curriculum].Name)
	}
}
