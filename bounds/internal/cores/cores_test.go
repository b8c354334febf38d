package cores

import (
	"slices"
	"testing"

	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

// boundComponents solves each component of an account's time part and returns their findings. For an
// odd seed it ends each by a ladder.
func boundComponents(t *testing.T, account *ledger.Account, seed uint64) (known []*Findings) {
	t.Helper()
	for _, component := range account.SplitPieces(account.Instance().Components()) {
		findings := &Findings{}
		if seed%2 == 1 {
			findings = climbPartWay(t, component, seed/2)
		} else if err := Bound(t.Context(), component, findings); err != nil {
			t.Fatal(err)
		}
		known = append(known, findings)
	}
	return known
}

func TestExactGoesOnFromTheComponentsToTheOptimum(t *testing.T) {
	for seed := range uint64(700) {
		p, f := testkit.TinyOfAnyKind(seed)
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

// Thirty-three large lectures have thirty periods of the hall. Without counting, no search would end.
func TestExactCountsACrowd(t *testing.T) {
	p := &timetable.Problem{Days: 5, PeriodsPerDay: 6, Rooms: []timetable.Room{{Name: "hall", Capacity: 50}, {Name: "attic", Capacity: 40}}}
	for c := range 11 {
		p.Courses = append(p.Courses, timetable.Course{Name: string(rune('A' + c)), Lectures: 3, Students: 42})
	}
	whole := ledger.New(instance.New(p, timetable.UD2()), func() {})
	if _, err := Exact(t.Context(), whole, nil, nil); err != nil || whole.Value() != 6 {
		t.Fatalf("the bound is %d: %v", whole.Value(), err)
	}
	if reasons := whole.Statement().Parts[0].Reasons; len(reasons) != 1 || len(reasons[0].Courses) != 11 {
		t.Errorf("the reasons are %+v", reasons)
	}
}

// Here the first course accepts no room, so a core found under that restriction would be false.
func TestLeadsHaveOptimalPeriodsAndTheirRestrictionRaisesNoBound(t *testing.T) {
	inTime := func(penalty timetable.Penalty) bool { return slices.Contains(instance.TimeTerms(), penalty.Term) }
	for seed := range uint64(500) {
		p, f := testkit.TinyOfAnyKind(seed)
		// Rooms can add to these two.
		f, _ = f.WithWeight(timetable.DoubleLectures, 0)
		p.Rules = slices.DeleteFunc(p.Rules, func(rule timetable.Rule) bool {
			return rule.Weight > 0 && (rule.Kind == "at" && rule.Rooms != nil || rule.Kind == "keep")
		})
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
			if cost := account.Instance().TimeCost(instance.CourseDays(p, lead)); feasible && (!score.Feasible() || cost != least || account.Value() != least) {
				t.Errorf("seed %d: %v, cost %d, bound %d, least %d", seed, score.Violations, cost, account.Value(), least)
			}
		}
		leads.Close()
	}
}
