package cores

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

// climbPartWay runs a ladder from some of the cores that a search finds, as if it had stalled there.
func climbPartWay(t *testing.T, account *ledger.Account, kept uint64) *Findings {
	t.Helper()
	whole := &Findings{}
	if err := Bound(t.Context(), ledger.New(account.Instance(), func() {}), whole); err != nil {
		t.Fatal(err)
	}
	p := prover{account, &Findings{outline: Outline{nil, whole.outline.owners, whole.outline.cores[:kept%uint64(len(whole.outline.cores)+1)]}}, catalog.Cores, stallConflicts}
	finish := p.byLadder
	if len(whole.outline.owners) == 0 { // there is nothing to total
		finish = p.prove
	}
	if err := conclude(finish(t.Context()), account, p.method); err != nil {
		t.Fatal(err)
	}
	return p.findings
}

func timePart(p *timetable.Problem, f timetable.Formulation) *ledger.Account {
	return ledger.New(instance.New(p, f).Only(instance.TimeTerms()...), func() {})
}

// These problems are too large for exhaustive search, and large enough for long ladders.
func TestLadderEndsWhereCoresDo(t *testing.T) {
	climbed := 0
	for seed := range uint64(250) {
		random := rand.New(rand.NewPCG(seed, 0))
		p := testkit.RandomProblem(random, testkit.Size{Days: 3, Slots: 3 + int(seed%3), Courses: 7, Rooms: 3, Curricula: 6, Lectures: 12})
		f := testkit.RandomFormulation(random)
		if seed%2 == 1 {
			testkit.Vary(random, p)
			testkit.AddRules(random, p, 3)
		}
		byCores, byLadder := timePart(p, f), timePart(p, f)
		if err := Bound(t.Context(), byCores, &Findings{}); err != nil {
			t.Fatal(err)
		}
		findings := climbPartWay(t, byLadder, seed)
		_, refuted := byCores.Refuted()
		if _, alsoRefuted := byLadder.Refuted(); alsoRefuted != refuted {
			t.Fatalf("seed %d: cores refute: %t, the ladder: %t", seed, refuted, alsoRefuted)
		}
		if refuted {
			continue
		}
		cost := byLadder.Instance().TimeCost(instance.CourseDays(p, findings.Periods()))
		if !byLadder.Tight() || byLadder.Value() != byCores.Value() || cost != byCores.Value() {
			t.Errorf("seed %d: the ladder ends at %d with periods of %d, and cores at %d", seed, byLadder.Value(), cost, byCores.Value())
		}
		climbed += len(findings.outline.cores) - 1 - slices.IndexFunc(findings.outline.cores, func(c core) bool { return c.grain > 0 })
	}
	if climbed < 200 {
		t.Errorf("the ladders proved only %d steps", climbed)
	}
}

func TestAStalledSearchEndsOnTheLadderAtTheOptimum(t *testing.T) {
	inTime := func(penalty timetable.Penalty) bool { return slices.Contains(instance.TimeTerms(), penalty.Term) }
	stalled := 0
	for seed := range uint64(200) {
		p, f := testkit.Tiny(seed)
		f, _ = f.WithWeight(timetable.DoubleLectures, 0) // the one time term that rooms can add to
		least, feasible := testkit.Least(p, f, inTime)
		impatient, patient := prover{timePart(p, f), &Findings{}, catalog.Cores, 1}, timePart(p, f)
		if err := errors.Join(impatient.prove(t.Context()), Bound(t.Context(), patient, &Findings{})); err != nil {
			t.Fatal(err)
		}
		if !feasible {
			continue
		}
		if got := impatient.account.Value(); got > least || got != patient.Value() || !impatient.account.Tight() {
			t.Errorf("seed %d: bound %d, by cores alone %d, least %d", seed, got, patient.Value(), least)
		}
		if slices.ContainsFunc(impatient.findings.outline.cores, func(c core) bool { return c.grain > 0 }) {
			stalled++
		}
	}
	if stalled < 10 {
		t.Errorf("only %d searches stalled", stalled)
	}
}

func TestAFalseCeilingStopsTheLadderAndProvesNothing(t *testing.T) {
	stopped := 0
	for seed := range uint64(100) {
		p, f := testkit.Tiny(seed)
		free, capped := timePart(p, f), timePart(p, f)
		climbPartWay(t, free, 0)
		if _, refuted := free.Refuted(); refuted || free.Value() < 2*free.Instance().Weights.LeastOf(instance.TimeTerms()...) {
			continue
		}
		capped.Cap(free.Value() / 2)
		findings := climbPartWay(t, capped, 0)
		if stopped++; capped.Value() < capped.Ceiling() || capped.Value() >= free.Value() || capped.Tight() || findings.Periods() != nil {
			t.Errorf("seed %d: bound %d, ceiling %d, optimum %d, tight %t", seed, capped.Value(), capped.Ceiling(), free.Value(), capped.Tight())
		}
	}
	if stopped < 10 {
		t.Errorf("only %d problems had room for a ceiling", stopped)
	}
}

// A search that gave way for memory is called again, perhaps in the middle of a ladder.
func TestASearchGoesOnFromFindingsThatHoldATotal(t *testing.T) {
	resumed := 0
	for seed := range uint64(80) {
		random := rand.New(rand.NewPCG(seed, 0))
		p := testkit.RandomProblem(random, testkit.Size{Days: 3, Slots: 3 + int(seed%3), Courses: 7, Rooms: 3, Curricula: 6, Lectures: 12})
		f := testkit.RandomFormulation(random)
		first := timePart(p, f)
		findings := climbPartWay(t, first, seed)
		total := slices.IndexFunc(findings.outline.cores, func(c core) bool { return c.grain > 0 })
		if _, refuted := first.Refuted(); refuted || total < 0 {
			continue
		}
		for _, goOn := range []func(prover, context.Context) error{prover.prove, prover.byLadder} {
			kept := slices.Clone(findings.outline.cores[:total+1+random.IntN(len(findings.outline.cores)-total)])
			again := prover{timePart(p, f), &Findings{outline: Outline{nil, findings.outline.owners, kept}}, catalog.Cores, 1}
			if resumed++; goOn(again, t.Context()) != nil || again.account.Value() != first.Value() || !again.account.Tight() {
				t.Errorf("seed %d: it ends at %d, not %d", seed, again.account.Value(), first.Value())
			}
		}
	}
	if resumed < 50 {
		t.Errorf("only %d searches were resumed", resumed)
	}
}
