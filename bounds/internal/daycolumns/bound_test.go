package daycolumns

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/pincer-timetabling/pincer/bounds/internal/highs"
	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
	"github.com/pincer-timetabling/pincer/bounds/internal/partition"
	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

func needHiGHS(tb testing.TB) {
	tb.Helper()
	if _, err := highs.Version(); err != nil {
		tb.Skip(err)
	}
}

func timeAccount(p *timetable.Problem, f timetable.Formulation) *ledger.Account {
	return ledger.New(instance.New(p, f).Only(instance.TimeTerms()...), func() {})
}

func isTime(penalty timetable.Penalty) bool {
	return slices.Contains(instance.TimeTerms(), penalty.Term)
}

// yields returns a context that ends at its nth yield. Its clock counts yields, so a run does not
// depend on the machine's load.
func yields(tb testing.TB, n int) context.Context {
	ctx, cancel := context.WithCancel(tb.Context())
	tb.Cleanup(cancel)
	count := 0
	return pace.WithGate(ctx, func() {
		if count++; count >= n {
			cancel()
		}
	}, func() time.Duration { return time.Duration(count) * time.Millisecond })
}

func TestBoundIsTrueAndMostlyExactOnTinyProblems(t *testing.T) {
	needHiGHS(t)
	solvable, exact := 0, 0
	for seed := range uint64(300) {
		p, f := testkit.Tiny(seed)
		account := timeAccount(p, f)
		if err := Bound(t.Context(), account); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		least, feasible := testkit.Least(p, f, isTime)
		if !feasible {
			continue
		}
		if _, refuted := account.Refuted(); refuted || account.Value() > least {
			t.Fatalf("seed %d: bound %d, refuted %v, but a timetable costs %d", seed, account.Value(), refuted, least)
		}
		solvable++
		if account.Value() == least {
			exact++
		}
	}
	if exact < solvable*8/10 {
		t.Errorf("the bound is the optimum on only %d of %d problems", exact, solvable)
	}
}

func TestBoundWithSeatsIsTrueWholeAndInPieces(t *testing.T) {
	needHiGHS(t)
	bySeats, cutAndPositive := 0, 0
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 6))
		p, f := testkit.RandomProblem(random, testkit.Size{Days: 2, Slots: 3, Courses: 5, Rooms: 2, Curricula: 3, Lectures: 6}), testkit.RandomFormulation(random)
		p.Rooms[0].Capacity, p.Rooms[1].Capacity = 16, 5
		if seed >= 150 { // with long lectures, and courses that need no room
			testkit.Vary(random, p)
		}
		least, feasible := testkit.Least(p, f, func(penalty timetable.Penalty) bool { return slices.Contains(charged(), penalty.Term) })
		if !feasible {
			continue
		}
		withoutSeats, _ := testkit.Least(p, f, isTime)
		in := instance.New(p, f).Only(charged()...)
		for _, cut := range [][]instance.Piece{uncut(in), partition.Cut(in, 1, seed)} {
			account := ledger.New(in, func() {})
			r := newRun(account, cut)
			err := r.climb(t.Context(), never)
			if err == nil && len(cut) == 1 {
				err = r.branch(t.Context())
			}
			if r.close(); err != nil || r.refuted || account.Value() > least {
				t.Fatalf("seed %d, %d pieces: bound %d, refuted %v, %v, but a timetable costs %d", seed, len(cut), account.Value(), r.refuted, err, least)
			}
			if account.Value() > withoutSeats {
				bySeats++
			}
			if account.Value() > 0 && slices.ContainsFunc(r.week.courses, func(co *course) bool { return len(co.copies) > 1 }) {
				cutAndPositive++
			}
		}
	}
	if bySeats < 10 || cutAndPositive < 20 {
		t.Errorf("seats raised only %d bounds, and only %d rested on copies of a course", bySeats, cutAndPositive)
	}
}

func TestBoundIsTrueFromAnyEarlierStand(t *testing.T) {
	needHiGHS(t)
	positive := 0
	for seed := range uint64(120) {
		random := rand.New(rand.NewPCG(seed, 7))
		p, f := testkit.Tiny(seed)
		made := stand{seed%2 == 0, 3*random.Float64() - 1, make(prices, random.IntN(6))}
		for d := range made.Prices {
			for range random.IntN(6) {
				made.Prices[d] = append(made.Prices[d], tariff{1, cost(random.Uint64()) >> random.IntN(64), random.Int64N(4 * unit)})
			}
		}
		first, account := timeAccount(p, f), timeAccount(p, f)
		first.Note(catalog.DayColumns, made)
		saved, err := json.Marshal(first.Outlines())
		if err = errors.Join(err, account.Remember(string(saved))); err != nil || !account.Recall(catalog.DayColumns, &stand{}) {
			t.Fatalf("seed %d: the stand is lost: %v", seed, err)
		}
		if err := Bound(yields(t, 20_000), account); err != nil && !errors.Is(err, context.Canceled) {
			t.Fatalf("seed %d: %v", seed, err)
		}
		least, feasible := testkit.Least(p, f, isTime)
		if _, refuted := account.Refuted(); feasible && (refuted || account.Value() > least) {
			t.Fatalf("seed %d: bound %d, refuted %v, but a timetable costs %d", seed, account.Value(), refuted, least)
		}
		positive += min(account.Value(), 1)
	}
	if positive < 20 {
		t.Errorf("only %d bounds were above zero", positive)
	}
}

func TestBoundIsTrueWhenCutShort(t *testing.T) {
	needHiGHS(t)
	for seed := range uint64(100) {
		p, f := testkit.Tiny(1000 + seed)
		least, feasible := testkit.Least(p, f, isTime)
		for n := 1 + int(seed%7); feasible && n < 5000; n = 4*n + int(seed%5) {
			account := timeAccount(p, f)
			if err := Bound(yields(t, n), account); err != nil && !errors.Is(err, context.Canceled) {
				t.Fatalf("seed %d, %d yields: %v", seed, n, err)
			}
			if _, refuted := account.Refuted(); refuted || account.Value() > least {
				t.Fatalf("seed %d, %d yields: bound %d, refuted %v, but a timetable costs %d", seed, n, account.Value(), refuted, least)
			}
		}
	}
}

func formulation(t *testing.T, name string) timetable.Formulation {
	t.Helper()
	f, err := timetable.ParseFormulation(name)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// triangle has three one-lecture courses, each pair of them a curriculum. No relaxation that looks
// at one curriculum at a time sees that they cannot all be adjacent, or need three periods.
func triangle(days, slots int) *timetable.Problem {
	p := &timetable.Problem{Name: "triangle", Days: days, PeriodsPerDay: slots, Rooms: []timetable.Room{{Name: "r", Capacity: 1}}}
	for c := range 3 {
		p.Courses = append(p.Courses, timetable.Course{Name: fmt.Sprint("c", c), Teacher: fmt.Sprint("t", c), Lectures: 1})
		p.Curricula = append(p.Curricula, timetable.Curriculum{Name: fmt.Sprint("q", c), Courses: []int{c, (c + 1) % 3}})
	}
	return p
}

func TestBoundSeesAnOddCycleUnderAnyWeight(t *testing.T) {
	needHiGHS(t)
	for _, weight := range []int{1, 2, 777, timetable.MaxWeight} {
		f, err := formulation(t, "UD2").WithWeight(timetable.IsolatedLectures, weight)
		if err != nil {
			t.Fatal(err)
		}
		account := timeAccount(triangle(1, 4), f)
		// Prices lie on a grid, which can cost a few points where one weight is very large.
		if err := Bound(t.Context(), account); err != nil || account.Value() > 2*weight || account.Value() < 2*weight-weight/50 {
			t.Errorf("weight %d: bound %d, %v; want %d", weight, account.Value(), err, 2*weight)
		}
	}
}

func TestBoundRefutesWhatCannotBeTimetabled(t *testing.T) {
	needHiGHS(t)
	overlong := triangle(1, 4)
	overlong.Courses[0].Lectures = 5
	for name, p := range map[string]*timetable.Problem{"three in two periods": triangle(1, 2), "five in four": overlong} {
		account := timeAccount(p, formulation(t, "UD2"))
		err := Bound(t.Context(), account)
		if method, _ := account.Refuted(); err != nil || method != catalog.DayColumns {
			t.Errorf("%s: refuted by %q, %v", name, method, err)
		}
	}
}

func TestBoundOfNothingIsZero(t *testing.T) {
	needHiGHS(t)
	account := timeAccount(&timetable.Problem{Name: "empty", Days: 2, PeriodsPerDay: 3}, formulation(t, "UD2"))
	err := Bound(t.Context(), account)
	if _, refuted := account.Refuted(); err != nil || refuted || account.Value() != 0 {
		t.Errorf("bound %d, refuted %v, %v", account.Value(), refuted, err)
	}
}

func TestBoundIsTrueOnLongDays(t *testing.T) {
	needHiGHS(t)
	positive := 0
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 6))
		size := testkit.Size{Days: 1, Slots: 7 + random.IntN(8), Courses: 3, Rooms: 1, Curricula: 3, Lectures: 4}
		if seed%8 == 0 {
			size.Slots, size.Lectures = 64, 2
		}
		p, f := testkit.RandomProblem(random, size), testkit.RandomFormulation(random)
		account := timeAccount(p, f)
		if err := Bound(t.Context(), account); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		least, feasible := testkit.Least(p, f, isTime)
		if _, refuted := account.Refuted(); feasible && (refuted || account.Value() > least) {
			t.Fatalf("seed %d: bound %d, refuted %v, but a timetable costs %d", seed, account.Value(), refuted, least)
		}
		positive += min(account.Value(), 1)
	}
	if positive == 0 {
		t.Error("every bound is zero")
	}
}

func TestBoundRefusesAHugeInstance(t *testing.T) {
	p := triangle(timetable.MaxDays, timetable.MaxPeriodsPerDay)
	for c := range 1000 {
		p.Courses = append(p.Courses, timetable.Course{Name: fmt.Sprint("more", c), Teacher: "t0", Lectures: 1})
	}
	if err := Bound(t.Context(), timeAccount(p, formulation(t, "UD2"))); !errors.Is(err, instance.ErrTooLarge) {
		t.Errorf("got %v, want %v", err, instance.ErrTooLarge)
	}
}

func TestBoundOnPublicInstancesStaysBelowTheBestKnownCost(t *testing.T) {
	needHiGHS(t)
	for _, test := range []struct {
		instance, formulation string
		yields, atLeast       int
	}{
		{"comp18", "UD2", 20_000, 25}, {"comp05", "UD2", 8_000, 90}, {"comp03", "UD1", 5_000, 1},
		{"comp12", "UD3", 3_000, 0}, {"comp04", "UD4", 3_000, 0}, {"comp18", "UD5", 12_000, 1}, {"comp11", "UD2", 3_000, 0},
	} {
		p, _, err := format.ReadInstance(testkit.Data(t, "instances", test.instance+".ectt"))
		if err != nil {
			t.Fatal(err)
		}
		account := timeAccount(p, formulation(t, test.formulation))
		if err := Bound(yields(t, test.yields), account); err != nil && !errors.Is(err, context.Canceled) {
			t.Fatal(err)
		}
		known := bestKnown(t, test.instance, test.formulation)
		if _, refuted := account.Refuted(); refuted || account.Value() > known || account.Value() < test.atLeast {
			t.Errorf("%s under %s: bound %d, refuted %v; want %d to %d", test.instance, test.formulation, account.Value(), refuted, test.atLeast, known)
		}
	}
}

func bestKnown(t *testing.T, instance, formulation string) int {
	t.Helper()
	known := testkit.BestKnown(t)
	i := slices.IndexFunc(known, func(k testkit.Known) bool { return k.Instance == instance && k.Formulation == formulation })
	if i < 0 {
		t.Fatalf("no cost is known for %s under %s", instance, formulation)
	}
	return known[i].Cost
}
