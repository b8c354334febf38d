package daycolumns

import (
	"math/rand/v2"
	"testing"

	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/testkit"
)

// leastSpread tries every count for the days from d on.
func leastSpread(co *course, at prices, d, left, worked int) cost {
	if d == len(co.most) {
		if co.odd && worked%2 == 0 || !co.odd && left > 0 {
			return infinite
		}
		return co.shortfall(worked)
	}
	least := infinite
	for k := range min(co.most[d], left) + 1 {
		if rest := leastSpread(co, at, d+1, left-k, worked+min(k, 1)); rest < infinite {
			least = min(least, co.pays(at, d)[k]+rest)
		}
	}
	return least
}

func TestCheapestSpreadAgreesWithBruteForceAndSurvivesLowering(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 4))
		problem := testkit.RandomProblem(random, testkit.Size{Days: 1 + random.IntN(5), Slots: 1 + random.IntN(8), Courses: 6, Rooms: 1, Curricula: 3, Lectures: 20})
		in := instance.New(problem, testkit.RandomFormulation(random))
		w := newWeek(in, uncut(in))
		at := w.pricesOf(func(_, _, _ int) cost { return random.Int64N(20*unit) - 10*unit })
		for c, co := range w.courses {
			want := leastSpread(co, at, 0, co.lectures, 0)
			if co.fits() != (want < infinite) {
				t.Fatalf("seed %d, course %d: fits is %v, but the least cost is %d", seed, c, co.fits(), want)
			}
			if !co.fits() {
				continue
			}
			best, got := co.cheapest(at)
			paid, placed := co.shortfall(best.workingDays()), 0
			for d, k := range best {
				paid, placed = paid+at[d][c][k], placed+int(k)
			}
			if got != want || paid != want || placed != co.lectures && (!co.odd || placed%2 == 0) {
				t.Fatalf("seed %d, course %d: spread %v costs %d and is said to cost %d; want %d", seed, c, best, paid, got, want)
			}
			co.lower(at)
			if got := leastSpread(co, at, 0, co.lectures, 0); got != want {
				t.Fatalf("seed %d, course %d: lowering took the least cost from %d to %d", seed, c, want, got)
			}
		}
	}
}

func TestSpansOfALongDayCostNoMoreThanTheDay(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for slots := 1; slots <= 64; slots++ {
		problem := testkit.RandomProblem(random, testkit.Size{Days: 1, Slots: slots, Courses: 1, Rooms: 1})
		problem.Courses[0].DoubleLectures = true
		for range 20 {
			in := instance.New(problem, testkit.RandomFormulation(random))
			for range 50 {
				mask := random.Uint64() >> (64 - slots)
				mask &= random.Uint64() | -uint64(random.IntN(2))
				curriculum, double, covered := 0, 0, 0
				for _, s := range spans(in) {
					p := pattern(mask >> s.first & (1<<s.slots - 1))
					curriculum, double, covered = curriculum+s.curriculumCost(in, p), double+s.doubleCost(in, p), covered+s.slots
				}
				whole, wholeDouble := in.DayCost(mask), in.DoubleCost(0, mask)
				if covered != slots || curriculum > whole || double > wholeDouble || slots <= maxSlots && curriculum+double != whole+wholeDouble {
					t.Fatalf("%d slots, mask %b: spans of %d slots cost %d and %d; the day %d and %d", slots, mask, covered, curriculum, double, whole, wholeDouble)
				}
			}
		}
	}
}
