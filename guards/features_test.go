package guards_test

import (
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/features"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/plugin"
	"github.com/pincer-timetabling/pincer/timetable"
)

func TestAReleasedPluginBoundsAProblemWithAnyFeature(t *testing.T) {
	if os.Getenv("PINCER_HIGHS") == "" {
		t.Skip("PINCER_HIGHS does not name the HiGHS library")
	}
	testkit.EachRelease(t, func(t *testing.T, release string) {
		for name, path := range map[string]string{
			"pincer-bound":           testkit.ReleasedBinary(t, release, "cmd/pincer-bound"),
			"seats-bound":            testkit.ReleasedBinary(t, release, "examples/seats-bound"),
			"seats-bound recompiled": testkit.Binary(t, "examples/seats-bound"),
		} {
			t.Run(name, func(t *testing.T) {
				untried, helped := features.All(), 0
				for seed := uint64(0); len(untried) > 0 || seed < 72; seed++ {
					problem, f := testkit.TinyRuled(seed)
					if optimum, feasible := testkit.Optimum(problem, f); feasible {
						helped += min(boundTruly(t, path, host.Task{Problem: problem, Formulation: f, Seed: seed}, optimum), 1)
						untried = features.Missing(untried, features.UsedBy(problem))
					}
				}
				if helped < 5 {
					t.Errorf("only %d bounds were above zero", helped)
				}
			})
		}
	})
}

// boundTruly returns a plugin's bound, which must hold and come with no warning but that of the
// relaxation. So must each of its reasons. For every other seed it starts from an optimal timetable.
func boundTruly(t *testing.T, path string, task host.Task, optimum int) int {
	t.Helper()
	solve := func(path string, start timetable.Timetable) *host.Result {
		options := host.Options{Bounders: []host.Bounder{plugin.Client{Path: path}}, Start: start, TimeLimit: time.Minute}
		result, err := host.Solve(t.Context(), task, options)
		if err != nil {
			t.Fatalf("seed %d: %v", task.Seed, err)
		}
		return result
	}
	today := solve(testkit.Binary(t, "cmd/pincer-bound"), nil)
	if today.Status != host.Optimal || today.Score.Cost != optimum || len(today.Warnings) > 0 {
		t.Fatalf("seed %d: today's plugin gives %+v, and the optimum is %d", task.Seed, today, optimum)
	}
	var start timetable.Timetable
	if task.Seed%2 == 0 {
		start = today.Timetable
	}
	result := solve(path, start)
	faults := slices.DeleteFunc(result.Warnings, func(warning string) bool { return strings.Contains(warning, "works on a simpler problem") })
	if result.Bound.Value() > optimum || result.Status == host.Infeasible || result.StopReason == host.TimeLimit || len(faults)+len(result.Failed) > 0 {
		t.Fatalf("seed %d: got %+v, where the optimum is %d", task.Seed, result, optimum)
	}
	for _, part := range result.Bound.Parts {
		for _, reason := range part.Reasons {
			if least := leastOf(task, reason); least < reason.Points {
				t.Errorf("seed %d: the penalties of %+v can cost %d", task.Seed, reason, least)
			}
		}
	}
	return result.Bound.Value()
}

// leastOf returns the least that the standard penalties of a reason can cost.
func leastOf(task host.Task, reason host.Reason) int {
	p := task.Problem
	least, _ := testkit.Least(p, task.Formulation, func(penalty timetable.Penalty) bool {
		return slices.Contains(reason.Terms, penalty.Term) &&
			(penalty.Course != timetable.None && slices.Contains(reason.Courses, p.Courses[penalty.Course].Name) ||
				penalty.Curriculum != timetable.None && slices.Contains(reason.Curricula, p.Curricula[penalty.Curriculum].Name))
	})
	return least
}

func TestTheCommandLineGivesEachPluginWhatItCanRead(t *testing.T) {
	if os.Getenv("PINCER_HIGHS") == "" {
		t.Skip("PINCER_HIGHS does not name the HiGHS library")
	}
	testkit.EachRelease(t, func(t *testing.T, release string) {
		pincer, today := testkit.Binary(t, "cmd/pincer"), testkit.Binary(t, "cmd/pincer-bound")
		released := testkit.ReleasedBinary(t, release, "cmd/pincer-bound")
		whole := pair{host: pincer, plugin: today}.run(t, 0, "bound", example("science"))
		relaxed := pair{host: pincer, plugin: released, warns: "works on a simpler problem"}.run(t, 0, "bound", example("science"))
		if !whole.Attained || relaxed.LowerBound == 0 || relaxed.LowerBound > whole.LowerBound || len(relaxed.Omitted) == 0 || len(relaxed.Warnings) != 1 {
			t.Errorf("today's plugin gives %+v, and the released one %+v", whole, relaxed)
		}
		outside := pair{host: pincer, plugin: released, warns: "works on a simpler problem"}.run(t, 0, "bound", example("science"), "--plugin", today)
		if outside.LowerBound != whole.LowerBound || outside.BoundSource != today {
			t.Errorf("with today's as an outside plugin, got %+v", outside)
		}
	})
}
