package examples_test

import (
	"strings"
	"testing"
	"time"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/heuristics"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/plugin"
	"github.com/pincer-timetabling/pincer/report"
	"github.com/pincer-timetabling/pincer/timetable"
)

// scienceOptimum is what the main example cannot avoid:
//   - Calculus is two seats short at each of three lectures.
//   - Astrophysics asks for three days of a teacher who comes on two.
//   - After the lunch hour, Field Ecology takes two periods of Wednesday's sport.
//   - Probability's third day costs less than the day that it would miss.
//   - Physics 1 fits 18 periods into four days of four.
const scienceOptimum = 3*2 + 5 + 2*2 + 3 + 2

func TestTheMainExampleIsProvedOptimalWithReasons(t *testing.T) {
	p, notes, err := format.ReadInstance("science")
	if err != nil || len(notes) > 0 {
		t.Fatalf("got the notes %q and error %v", notes, err)
	}
	prover := plugin.Client{Path: testkit.Binary(t, "cmd/pincer-bound")}
	for seed := range uint64(3) {
		result, err := host.Solve(t.Context(), host.Task{Problem: p, Formulation: timetable.UD2(), Seed: seed}, host.Options{
			Heuristics: []host.Heuristic{heuristics.Annealer{}}, Bounders: []host.Bounder{prover}, TimeLimit: 2 * time.Minute,
		})
		if err != nil {
			t.Fatal(err)
		}
		summary := report.Summary(result)
		if result.Status != host.Optimal || result.Score.Cost != scienceOptimum || len(result.Warnings) > 0 ||
			!strings.Contains(summary, "Course Field Ecology: missing “Wednesday sport”") {
			t.Errorf("seed %d: got the warnings %q and\n%s", seed, result.Warnings, summary)
		}
	}
}
