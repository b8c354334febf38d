package cores

import (
	"encoding/json"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/internal/testkit"
)

func TestAnEarlierOutlineGivesItsCoresAndItsRung(t *testing.T) {
	cores, ladders := 0, 0
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 0))
		p := testkit.RandomProblem(random, testkit.Size{Days: 3, Slots: 4, Courses: 7, Rooms: 3, Curricula: 6, Lectures: 12})
		f := testkit.RandomFormulation(random)
		first, later := timePart(p, f), prover{timePart(p, f), &Findings{}, catalog.Cores, stallConflicts}
		found := climbPartWay(t, first, seed).outline
		if _, refuted := first.Refuted(); refuted || found.rung() == 0 {
			continue
		}
		saved, err := json.Marshal(first.Outlines())
		if err = errors.Join(err, later.account.Remember(string(saved))); err != nil {
			t.Fatal(err)
		}
		before := len(found.cores) - found.rung() - 1
		if err := later.byCores(t.Context()); !errors.Is(err, errStalled) || len(later.findings.outline.cores) != before {
			t.Fatalf("seed %d: %d of %d cores before the ladder, and %v", seed, len(later.findings.outline.cores), before, err)
		}
		if err := later.byLadder(t.Context()); err != nil || later.account.Value() != first.Value() {
			t.Errorf("seed %d: the ladder ends at %d and not %d, with %v", seed, later.account.Value(), first.Value(), err)
		}
		cores, ladders = cores+before, ladders+1
	}
	if cores < 20 || ladders < 20 {
		t.Errorf("only %d cores and %d ladders were retraced", cores, ladders)
	}
}
