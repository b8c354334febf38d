package partition

import (
	"context"
	"encoding/json"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/pincer-timetabling/pincer/bounds/internal/highs"
	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

func needHiGHS(t *testing.T) {
	t.Helper()
	if _, err := highs.Version(); err != nil {
		t.Skip(err)
	}
}

func randomInstance(seed uint64, size testkit.Size) *instance.Instance {
	random := rand.New(rand.NewPCG(seed, 1))
	return instance.New(testkit.RandomProblem(random, size), testkit.RandomFormulation(random))
}

func TestCutSharesOutEverythingOnceWithinTheLimit(t *testing.T) {
	for seed := range uint64(50) {
		in := randomInstance(seed, testkit.Size{Days: 5, Slots: 4, Courses: 40, Rooms: 3, Curricula: 30, Lectures: 100})
		limit := 5 + int(seed)
		groups := Cut(in, limit, seed)
		ledger.New(in, func() {}).SplitPieces(groups) // panics on anything charged twice
		courses, curricula := 0, 0
		for _, group := range groups {
			courses, curricula = courses+len(group.Courses), curricula+len(group.Curricula)
			allowed := limit
			for _, q := range group.Curricula {
				allowed = max(allowed, in.LecturesOf(in.Curricula[q].Courses))
			}
			if held := in.Restrict(group).Lectures(); held > allowed {
				t.Errorf("seed %d: a group holds %d lectures, above %d", seed, held, allowed)
			}
		}
		if courses != len(in.Courses) || curricula != len(in.Curricula) || !reflect.DeepEqual(groups, Cut(in, limit, seed)) {
			t.Errorf("seed %d: groups %v are incomplete or not repeatable", seed, groups)
		}
	}
}

func TestNoCutExceedsTheOptimum(t *testing.T) {
	needHiGHS(t)
	proved := 0
	for seed := range uint64(100) {
		p, f := testkit.Tiny(seed)
		least, feasible := testkit.Least(p, f, func(penalty timetable.Penalty) bool {
			return slices.Contains(instance.TimeTerms(), penalty.Term)
		})
		account := ledger.New(instance.New(p, f), func() {})
		pieces := account.SplitPieces(Cut(account.Instance(), 1+int(seed%6), seed))
		_, err := (&search{account: account, solver: byProgram, stand: stand{Budget: time.Hour}}).round(t.Context(), pieces, pieces)
		if err = errors.Join(err, Bound(t.Context(), account)); err != nil {
			t.Fatal(err)
		}
		if _, refuted := account.Refuted(); feasible && (refuted || account.Value() > least) {
			t.Errorf("seed %d: claims %d (refuted: %t), above %d", seed, account.Value(), refuted, least)
		}
		proved += total(pieces)
	}
	if proved == 0 {
		t.Error("the pieces proved nothing")
	}
}

func TestBoundGrowsItsPiecesToTheWholeAndIsTrueWhenCutShort(t *testing.T) {
	needHiGHS(t)
	for seed := range uint64(4) {
		in := randomInstance(seed, testkit.Size{Days: 4, Slots: 3, Courses: 14, Rooms: 3, Curricula: 7, Lectures: 22})
		exact := ledger.New(in, func() {})
		if err := byProgram(t.Context(), exact); err != nil {
			t.Fatal(err)
		}
		if _, refuted := exact.Refuted(); refuted {
			continue
		}
		for _, budget := range []time.Duration{5 * time.Millisecond, 50 * time.Millisecond, time.Hour} {
			var clock time.Duration
			ctx := pace.WithGate(t.Context(), func() { clock += time.Millisecond }, func() time.Duration { return clock })
			ctx, cancel := pace.WithBudget(ctx, budget)
			account := ledger.New(in, func() {})
			err := Bound(ctx, account)
			cancel()
			if err != nil && !errors.Is(err, context.Canceled) || account.Value() > exact.Value() || err == nil && account.Value() < exact.Value() {
				t.Errorf("seed %d: got %d, %v in %v; the optimum is %d", seed, account.Value(), err, budget, exact.Value())
			}
		}
	}
}

func TestALaterRunBeginsWithTheBestCut(t *testing.T) {
	in := randomInstance(1, testkit.Size{Days: 5, Slots: 4, Courses: 40, Rooms: 3, Curricula: 30, Lectures: 100})
	// run gives a point to each piece of the second size or above, and returns the pieces' sizes and its notes.
	run := func(notes string) (sizes []int, saved string) {
		account := ledger.New(in, func() {})
		err := errors.Join(account.Remember(notes), BoundBy(t.Context(), account, func(_ context.Context, piece *ledger.Account) error {
			if sizes = append(sizes, piece.Instance().Lectures()); piece.Instance().Lectures() > firstLectures {
				piece.Raise(ledger.Claim{Method: catalog.Partition, Value: 1})
			}
			return nil
		}))
		text, _ := json.Marshal(account.Outlines())
		if err != nil {
			t.Fatal(err)
		}
		return sizes, string(text)
	}
	first, notes := run("[]")
	later, _ := run(notes)
	if skipped := len(first) - len(later); skipped <= 0 || !slices.Equal(first[skipped:], later) || slices.Max(later) <= firstLectures {
		t.Errorf("pieces of %v lectures were followed by a run on %v", first, later)
	}
}
