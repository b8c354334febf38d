package daycolumns

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/testkit"
)

// pricing is a random day, dense enough to need search, with random tariffs.
type pricing struct {
	in      *instance.Instance
	week    *week
	day     *day
	tariffs []tariff
}

func randomPricing(seed uint64) pricing {
	random := rand.New(rand.NewPCG(seed, 2))
	problem := testkit.RandomProblem(random, testkit.Size{
		Days: 1, Slots: 2 + random.IntN(5), Courses: 4 + random.IntN(6), Rooms: 1 + random.IntN(3), Curricula: random.IntN(16), Lectures: 11,
	})
	in := instance.New(problem, testkit.RandomFormulation(random))
	w := newWeek(in, uncut(in))
	w.days[0].tolerance = 0
	at := w.pricesOf(func(_, _, k int) cost { return cost(k) * (random.Int64N(5*unit) - unit) })
	return pricing{in, w, w.days[0], at[0]}
}

// netCost scores a plan by the instance alone, and returns infinite if it breaks a hard constraint.
func (p pricing) netCost(chosen plan) cost {
	var total cost
	chosen, parities := chosen[:len(p.in.Courses)], p.tariffs[len(p.in.Courses):]
	for c, slots := range chosen {
		if uint64(slots)&^p.in.Courses[c].Open[0] != 0 || lectures(slots) > p.in.Courses[c].Lectures || p.clashes(chosen, c) {
			return infinite
		}
		total += cost(p.in.DoubleCost(c, uint64(slots)))*p.week.point - p.tariffs[c][lectures(slots)]
	}
	for _, curriculum := range p.in.Curricula {
		var slots uint64
		for _, c := range curriculum.Courses {
			slots |= uint64(chosen[c])
		}
		total += cost(curriculum.Copies()*p.in.DayCost(slots)) * p.week.point
		if p.in.LecturesOf(curriculum.Courses)%2 == 1 {
			total, parities = total-parities[0][lectures(pattern(slots))%2], parities[1:]
		}
	}
	for slot := 0; slot < p.in.Slots && p.in.Weights.Capacity > 0; slot++ {
		total += cost(p.in.Weights.Capacity*p.standing(chosen, slot)) * p.week.point
	}
	return total
}

// standing counts, for each number of seats that some room has, the courses that find no room of so many.
func (p pricing) standing(chosen plan, slot int) (standing int) {
	for seats := 1; ; seats++ {
		rooms, courses := 0, 0
		for _, room := range p.in.Rooms {
			if room.Capacity >= seats {
				rooms++
			}
		}
		if rooms == 0 {
			return standing
		}
		for c, slots := range chosen {
			if p.in.Courses[c].Students >= seats {
				courses += int(slots >> slot & 1)
			}
		}
		standing += max(courses-rooms, 0)
	}
}

// clashes reports whether a course meets an earlier one.
func (p pricing) clashes(chosen plan, c int) bool {
	return slices.ContainsFunc(p.in.Courses[c].Cliques, func(k int) bool {
		return slices.ContainsFunc(p.in.Cliques[k], func(other int) bool { return other < c && chosen[other]&chosen[c] != 0 })
	})
}

// least tries every pattern for the courses from c on.
func (p pricing) least(chosen plan, c int) cost {
	if c == len(chosen) {
		return p.netCost(chosen)
	}
	least, course := infinite, &p.in.Courses[c]
	for slots := range pattern(1 << p.in.Slots) {
		if chosen[c] = slots; uint64(slots)&^course.Open[0] == 0 && lectures(slots) <= course.Lectures && !p.clashes(chosen, c) {
			least = min(least, p.least(chosen, c+1))
		}
	}
	return least
}

func (p pricing) search(t *testing.T, ways, sweeps int) *search {
	t.Helper()
	networks, err := newNetworks(t.Context(), p.week, ways)
	if err != nil {
		t.Fatal(err)
	}
	for sweep := range sweeps {
		if err := networks[0].smooth(t.Context(), 0, warm, sweep%2 == 1); err != nil {
			t.Fatal(err)
		}
	}
	s, err := newSearch(t.Context(), networks[0], p.tariffs)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestSearchAgreesWithBruteForce(t *testing.T) {
	branched := 0
	for seed := range uint64(300) {
		p := randomPricing(seed)
		want := p.least(make(plan, len(p.in.Courses)), 0)
		s := p.search(t, 1+int(seed%3), int(seed%4))
		if *s.bound > want {
			t.Fatalf("seed %d: the network's bound is %d, but a plan costs %d", seed, *s.bound, want)
		}
		limits := []cost{want - unit, want + 1, want, unit, want + 3*unit}
		for _, limit := range limits {
			got, best, err := s.below(t.Context(), limit, 1<<30)
			if err != nil || got != min(want, limit) {
				t.Fatalf("seed %d: least below %d is %d, %v; want %d", seed, limit, got, err, min(want, limit))
			}
			if (best != nil) != (want < limit) || best != nil && p.netCost(best) != want {
				t.Fatalf("seed %d: the plan below %d is %v; the best costs %d", seed, limit, best, want)
			}
		}
		if *s.bound < want {
			branched++
		}
	}
	if branched < 30 {
		t.Errorf("only %d days needed any search", branched)
	}
}

// Days too large for brute force fall into pieces and outlast many yields. Searches on different
// graphs must agree on them, also after being cut short, and no plan of a descent may be better.
func TestSearchesAgreeOnLargerDays(t *testing.T) {
	interrupted := 0
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 3))
		problem := testkit.RandomProblem(random, testkit.Size{Days: 1, Slots: 4, Courses: 24, Rooms: 12, Curricula: 20, Lectures: 50})
		in := instance.New(problem, testkit.RandomFormulation(random))
		w := newWeek(in, uncut(in))
		w.days[0].tolerance = 0
		p := pricing{in, w, w.days[0], w.pricesOf(func(_, _, _ int) cost { return random.Int64N(4 * unit) })[0]}

		want, _, _ := p.search(t, 1, 0).below(t.Context(), unit, 1<<30)
		s := p.search(t, 2, 5)
		if _, _, err := s.below(yields(t, 1+int(seed%3)), unit, 1<<30); err != nil {
			interrupted++
		}
		got, best, err := s.below(t.Context(), unit, 1<<30)
		if err != nil || got != want || p.netCost(best) != want {
			t.Fatalf("seed %d: got %d, %v with plan %v; the other search found %d", seed, got, err, best, want)
		}
		if found := p.descend(t, seed); found < want {
			t.Fatalf("seed %d: the least is said to be %d, but a plan costs %d", seed, want, found)
		}
	}
	if interrupted < 10 {
		t.Errorf("only %d searches were cut short", interrupted)
	}
}

// descend returns the least net cost of some runs, and checks each of their plans.
func (p pricing) descend(t *testing.T, seed uint64) cost {
	t.Helper()
	local, plans := newDescent(p.day, seed), newStock(column{choice: make(plan, len(p.tariffs))})
	local.reprice(p.tariffs)
	for range 60 {
		chosen := p.day.withParities(local.explore(plans.elite(p.tariffs).choose(local)))
		col := column{choice: chosen, cost: p.day.cost(chosen)}
		if got, want := col.netCost(p.tariffs), p.netCost(chosen); got != want {
			t.Fatalf("seed %d: plan %v is taken to cost %d; it costs %d", seed, chosen, got, want)
		}
		plans.add(col)
	}
	return plans.best(p.tariffs, 1)[0].netCost(p.tariffs)
}

func TestDescentFindsTheBestPlanOfMostSmallDays(t *testing.T) {
	const days = 100
	found := 0
	for seed := range uint64(days) {
		p := randomPricing(seed)
		if least, _, _ := p.search(t, 1, 0).below(t.Context(), unit, 1<<30); p.descend(t, seed) == least {
			found++
		}
	}
	if found < days*9/10 {
		t.Errorf("found the best plan of %d days in %d", found, days)
	}
}

func TestGraphStaysSmallWhenLargeCurriculaOverlap(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	d, members := &day{courses: slices.Repeat([]dayCourse{newDayCourse(0b111, 1)}, 40)}, 0
	for range 20 {
		courses := slices.Sorted(slices.Values(random.Perm(len(d.courses))[:25]))
		d.addFactor(courses, &free)
		members += len(courses)
	}
	g, err := newGraph(t.Context(), d, 2)
	if err != nil {
		t.Fatal(err)
	}
	if len(g.joins) > 4*members {
		t.Errorf("%d joins for %d members", len(g.joins), members)
	}
}

func TestSearchStaysTrueWithinItsToleranceAndBeyondItsRange(t *testing.T) {
	tolerated, clipped := 0, 0
	for seed := range uint64(200) {
		p, random := randomPricing(seed), rand.New(rand.NewPCG(seed, 9))
		if seed%2 == 0 {
			p.day.tolerance = unit / 4
		}
		for c := 0; c < len(p.in.Courses) && seed%2 == 1; c++ {
			p.tariffs[c][1] += random.Int64N(1 << (24 + seed%16))
		}
		want := p.least(make(plan, len(p.in.Courses)), 0)
		got, best, err := p.search(t, 2, 3).below(t.Context(), unit, 1<<30)
		if err != nil || got > want || p.netCost(best) == infinite {
			t.Fatalf("seed %d: got %d, %v with plan %v; the best costs %d", seed, got, err, best, want)
		}
		if got < want {
			tolerated, clipped = tolerated+1-int(seed%2), clipped+int(seed%2)
		}
	}
	if tolerated < 10 || clipped < 10 {
		t.Errorf("only %d searches lost to their tolerance, and %d to their range", tolerated, clipped)
	}
}
