package cores

import (
	"slices"
	"testing"

	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

// boundComponents solves each component of an account's time part and returns their trails. For an
// odd seed it ends each by a ladder.
func boundComponents(t *testing.T, account *ledger.Account, seed uint64) (trails []*Trail) {
	t.Helper()
	for _, component := range account.SplitGroups(account.Instance().Components()) {
		trail := &Trail{}
		if seed%2 == 1 {
			trail = climbPartWay(t, component, seed/2)
		} else if err := Bound(t.Context(), component, trail); err != nil {
			t.Fatal(err)
		}
		trails = append(trails, trail)
	}
	return trails
}

func TestExactGoesOnFromTheComponentsToTheOptimum(t *testing.T) {
	for seed := range uint64(300) {
		p, f := testkit.Tiny(seed)
		optimum, feasible := testkit.Optimum(p, f)
		whole := ledger.New(instance.New(p, f), func() {})
		found, err := Exact(t.Context(), whole, boundComponents(t, whole, seed), nil)
		if _, refuted := whole.Refuted(); err != nil || refuted == feasible {
			t.Fatalf("seed %d: refuted %t, feasible %t, %v", seed, refuted, feasible, err)
		}
		if score, _ := timetable.Evaluate(p, f, found); feasible && (!score.Feasible() || score.Cost != optimum || whole.Value() != optimum) {
			t.Errorf("seed %d: cost %d, bound %d, optimum %d", seed, score.Cost, whole.Value(), optimum)
		}
	}
}

// Here no room suits the first course, so a core found under that restriction would be false.
func TestLeadsHaveOptimalPeriodsAndTheirRestrictionRaisesNoBound(t *testing.T) {
	inTime := func(penalty timetable.Penalty) bool { return slices.Contains(instance.TimeTerms(), penalty.Term) }
	for seed := range uint64(200) {
		p, f := testkit.Tiny(seed)
		f, _ = f.WithWeight(timetable.DoubleLectures, 0) // the one time term that rooms can add to
		least, feasible := testkit.Least(p, f, inTime)
		account := ledger.New(instance.New(p, f).Only(instance.TimeTerms()...), func() {})
		leads, err := NewLeads(t.Context(), account, boundComponents(t, account, seed), nil, func(c, room int) bool {
			return c > 0 && room == 0 && account.Instance().Allowed(c, room)
		}, seed)
		if err != nil {
			t.Fatal(err)
		}
		for range 3 {
			lead, err := leads.Next(t.Context())
			if err != nil || (lead != nil) != feasible {
				t.Fatalf("seed %d: lead %v, feasible %t, %v", seed, lead, feasible, err)
			}
			score, _ := timetable.Evaluate(p, f, lead)
			if cost := account.Instance().PeriodCost(instance.CourseDays(p, lead)); feasible && (!score.Feasible() || cost != least || account.Value() != least) {
				t.Errorf("seed %d: %v, cost %d, bound %d, least %d", seed, score.Violations, cost, account.Value(), least)
			}
		}
		leads.Close()
	}
}
