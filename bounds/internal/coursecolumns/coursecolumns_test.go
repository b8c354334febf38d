package coursecolumns

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/pincer-timetabling/pincer/bounds/internal/highs"
	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

func TestBoundIsTrueWheneverItStopsAndMostlyTight(t *testing.T) {
	if _, err := highs.Version(); err != nil {
		t.Skip(err)
	}
	proved, due := 0, 0
	for seed := range uint64(120) {
		p, f := testkit.Tiny(seed)
		least, feasible := testkit.Least(p, f, func(penalty timetable.Penalty) bool {
			return slices.Contains(instance.TimeTerms(), penalty.Term)
		})
		for _, turns := range []time.Duration{time.Duration(1 + seed%40), time.Hour} {
			var clock time.Duration
			ctx, cancel := pace.WithBudget(pace.WithGate(t.Context(), func() { clock++ }, func() time.Duration { return clock }), turns)
			account := ledger.New(instance.New(p, f), func() {})
			err := Bound(ctx, account)
			cancel()
			if err != nil && !errors.Is(err, context.Canceled) {
				t.Fatalf("seed %d: %v", seed, err)
			}
			if _, refuted := account.Refuted(); feasible && (refuted || account.Value() > least) {
				t.Errorf("seed %d: claims %d (refuted: %t), above %d", seed, account.Value(), refuted, least)
			}
			if feasible && err == nil {
				proved, due = proved+account.Value(), due+least
			}
		}
	}
	if 10*proved < 8*due {
		t.Errorf("proved only %d of %d points", proved, due)
	}
}

func (p prices) of(in *instance.Instance, c int, w week) float64 {
	total := float64(w.cost(in, c))
	for d, slots := range w {
		if slots != 0 {
			total += p.days[d]
		}
		for ; slots != 0; slots &= slots - 1 {
			total += p.periods[d*in.Slots+bits.TrailingZeros64(slots)]
		}
	}
	return total
}

func TestPricingFindsTheCheapestOfAllWeeks(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 1))
		problem := testkit.RandomProblem(random, testkit.Size{Days: 2, Slots: 5, Courses: 1, Rooms: 1})
		problem.Courses[0].Lectures, problem.Courses[0].MinWorkingDays = random.IntN(8), random.IntN(4)
		in := instance.New(problem, testkit.RandomFormulation(random))
		var p prices
		for range in.Periods {
			p.periods, p.days = append(p.periods, random.NormFloat64()), append(p.days, random.NormFloat64())
		}
		course, want := in.Courses[0], math.Inf(1)
		for mask := range uint64(1) << in.Periods {
			w := week{mask & 31, mask >> 5}
			if bits.OnesCount64(mask) == course.Lectures && w[0]&^course.Open[0] == 0 && w[1]&^course.Open[1] == 0 {
				want = min(want, p.of(in, 0, w))
			}
		}
		w, got := cheapestWeek(in, 0, p)
		if math.IsInf(want, 1) != math.IsInf(got, 1) || !math.IsInf(want, 1) && math.Abs(got-want)+math.Abs(p.of(in, 0, w)-want) > 1e-9 {
			t.Errorf("seed %d: week %b at %v, want %v", seed, w, got, want)
		}
	}
}
