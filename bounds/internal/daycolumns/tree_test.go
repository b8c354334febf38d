package daycolumns

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pincer-timetabling/pincer/bounds/internal/cores"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

// tangled returns a problem with many small curricula that overlap.
func tangled(seed uint64) *timetable.Problem {
	random := rand.New(rand.NewPCG(seed, 8))
	p := testkit.RandomProblem(random, testkit.Size{Days: 3, Slots: 4, Courses: 10, Rooms: 10, Lectures: 16})
	for c := range p.Courses {
		p.Courses[c].UnsuitableRooms = nil
	}
	for q := range 12 {
		p.Curricula = append(p.Curricula, timetable.Curriculum{Name: string(rune('a' + q)), Courses: slices.Sorted(slices.Values(random.Perm(len(p.Courses))[:2+q%2]))})
	}
	return p
}

// Problems that need a tree are too large for exhaustive search, so cores give the optimum.
func TestTheTreeEndsAtTheOptimum(t *testing.T) {
	needHiGHS(t)
	solvable, branched, solved := 0, 0, 0
	for seed := range uint64(120) {
		p, f := tangled(seed), formulation(t, []string{"UD2", "UD1", "UD4", "UD5"}[seed%4])
		account, reference := timeAccount(p, f), timeAccount(p, f)
		if err := cores.Bound(t.Context(), reference, &cores.Findings{}); err != nil {
			t.Fatal(err)
		}
		if _, refuted := reference.Refuted(); refuted {
			continue
		}
		r := newRun(account, uncut(account.Instance()))
		err := r.converge(t.Context())
		root := account.Value()
		if err == nil {
			err = r.branch(t.Context())
		}
		optimum := r.optimum()
		if r.close(); err != nil || r.refuted || account.Value() > reference.Value() {
			t.Fatalf("seed %d: bound %d, refuted %v, %v; the optimum is %d", seed, account.Value(), r.refuted, err, reference.Value())
		}
		solvable, branched = solvable+1, branched+min(account.Value()-root, 1)
		if optimum == nil {
			continue
		}
		solved++
		for i := range optimum {
			optimum[i].Room = optimum[i].Course
		}
		score, err := timetable.Evaluate(p, f, optimum)
		cost := account.Instance().TimeCost(instance.CourseDays(p, optimum))
		if err != nil || !score.Feasible() || cost != account.Value() || !account.Tight() {
			t.Errorf("seed %d: periods of cost %d, feasible %v, for the bound %d", seed, cost, score.Feasible(), account.Value())
		}
	}
	if branched < 5 || solved < solvable*9/10 {
		t.Errorf("of %d problems, a tree raised the bound of %d, and %d were solved", solvable, branched, solved)
	}
}

func TestPeriodsComeOnlyWithTheOptimum(t *testing.T) {
	needHiGHS(t)
	given := 0
	for seed := range uint64(300) {
		p, f := testkit.TinyOfAnyKind(seed)
		account := timeAccount(p, f)
		periods, err := Solve(t.Context(), account)
		if err != nil || (periods != nil) != account.Tight() {
			t.Fatalf("seed %d: periods %v, tight %v, %v", seed, periods, account.Tight(), err)
		}
		given += min(len(periods), 1)
	}
	if given < 20 {
		t.Errorf("only %d problems were solved", given)
	}
}

// A descent that only kicks misses most plans, so its estimates are far too high.
func TestTheTreeBelievesNoEstimate(t *testing.T) {
	needHiGHS(t)
	positive := 0
	for seed := range uint64(20) {
		p, f := tangled(seed), formulation(t, "UD2")
		account, reference := timeAccount(p, f), timeAccount(p, f)
		r := newRun(account, uncut(account.Instance()))
		if err := errors.Join(cores.Bound(t.Context(), reference, &cores.Findings{}), r.start(t.Context())); err != nil || r.refuted {
			t.Fatalf("seed %d: refuted %v, %v", seed, r.refuted, err)
		}
		before := account.Value()
		for d, local := range r.generator.descents {
			local.lectures, r.generator.stocks[d] = nil, newStock(local.day.column(d, make(plan, len(local.plan))))
		}
		err := r.branch(t.Context())
		if r.close(); err != nil || r.refuted || account.Value() > reference.Value() {
			t.Fatalf("seed %d: bound %d, refuted %v, %v; the optimum is %d", seed, account.Value(), r.refuted, err, reference.Value())
		}
		positive += min(account.Value()-before, 1)
	}
	if positive < 5 {
		t.Errorf("the tree raised only %d bounds", positive)
	}
}
