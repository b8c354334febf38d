package advice

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pincer-timetabling/pincer/bounds"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/annex"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

const tinyProblems = 60

// tiny returns a problem that is small enough for exhaustive search even with requests granted.
// Consecutive seeds take the kinds of rule in turn.
func tiny(seed uint64) host.Task {
	random, kinds := rand.New(rand.NewPCG(seed, 3)), terms.KindNames()
	week := [][2]int{{2, 2}, {3, 1}, {2, 3}, {3, 2}}[random.IntN(4)]
	p := testkit.RandomProblem(random, testkit.Size{
		Days: week[0], Slots: week[1], Lectures: 5, Courses: 3 + random.IntN(2), Rooms: 1 + random.IntN(2), Curricula: random.IntN(3),
	})
	if seed%3 > 0 {
		testkit.Vary(random, p)
		for _, kind := range []string{kinds[seed%uint64(len(kinds))], "not_at", kinds[random.IntN(len(kinds))]} {
			if rule, ok := testkit.RandomRule(random, p, kind); ok {
				rule.Weight *= random.IntN(2)
				p.Rules = append(p.Rules, rule)
			}
		}
	}
	return host.Task{Problem: p, Formulation: testkit.RandomFormulation(random), Seed: seed}
}

func options(t *testing.T, task host.Task) Options {
	return Options{
		Top: 3, Together: 2, Runner: Local{Task: task, Bounder: bounds.Prover{}, Threads: 2}, Prover: bounds.Prover{}.String(),
		Progress: func(string) {}, Warn: func(warning string) { t.Error(warning) }, patience: time.Hour,
	}
}

func solve(t *testing.T, task host.Task) *host.Result {
	t.Helper()
	result, err := host.Solve(t.Context(), task, host.Options{Bounders: []host.Bounder{bounds.Prover{}}})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// optimum is that of exhaustive search with some requests granted.
func (s *search) optimum(ids set) int {
	if cost, feasible := testkit.Optimum(s.grant(s.members(ids)).Problem, s.formulation); feasible {
		return cost
	}
	return never
}

// optima returns the optimum of each set of up to two requests, and holds the search's bounds to them.
func optima(t *testing.T, s *search) (singles []int, bestPair int) {
	t.Helper()
	checked := func(ids set) int {
		optimum := s.optimum(ids)
		if floor := s.floor(ids); floor > optimum {
			t.Errorf("the bound of %v is %d, above the optimum %d", ids, floor, optimum)
		}
		return optimum
	}
	bestPair = never
	for id := range s.considered {
		singles = append(singles, checked(set{id}))
		for other := range id {
			bestPair = min(bestPair, checked(set{other, id}))
		}
	}
	return singles, bestPair
}

var adviceOf = annex.Of[annex.Advice]

func changesOf(advice *annex.Advice) []annex.Change {
	if advice.Together == nil {
		return advice.Changes
	}
	return append(slices.Clone(advice.Changes), *advice.Together)
}

func TestAdviceAgreesWithExhaustiveSearch(t *testing.T) {
	met := map[string]int{}
	for seed := range uint64(tinyProblems) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			task := tiny(seed)
			result := solve(t, task)
			s := newSearch(result, options(t, task))
			plans, err := s.give(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			advice := adviceOf(result)
			for i, change := range changesOf(advice) {
				optimum, _ := testkit.Optimum(plans[i].Problem, task.Formulation)
				if cost := s.score(plans[i].Problem, plans[i].Timetable); cost != change.Cost || optimum != cost || change.Bound != cost {
					t.Errorf("%+v, but its timetable costs %d and the optimum is %d", change, cost, optimum)
				}
			}
			if !advice.Complete || !advice.BestSet && (!s.lastResort || s.thinsSafely) {
				t.Fatalf("the search is left open: %+v", advice)
			}
			singles, bestPair := optima(t, s)
			if result.Status == host.Infeasible {
				met[checkRemedy(t, s, singles, bestPair)]++
			} else {
				met[checkSavings(t, s, singles, bestPair)]++
			}
		})
	}
	t.Log(met)
	for _, outcome := range []string{"nothing", "single", "pair", "single remedy", "larger remedy", "last resort"} {
		if met[outcome] == 0 {
			t.Errorf("no problem ended in %s: %v", outcome, met)
		}
	}
}

func checkSavings(t *testing.T, s *search, singles []int, bestPair int) (outcome string) {
	t.Helper()
	advice, cost := adviceOf(s.base), s.base.Score.Cost
	checkRanking(t, s, singles, cost)
	outcome, best := "nothing", slices.Min(append(singles, cost))
	if best < cost {
		outcome = "single"
	}
	if (advice.Together != nil) != (bestPair < best) || advice.Together != nil && advice.Together.Cost != bestPair {
		t.Errorf("together: %+v, but the best single gives %d and the best pair %d", advice.Together, best, bestPair)
	}
	if advice.Together != nil {
		return "pair"
	}
	return outcome
}

// checkRanking allows a better request to be missing only if it ties with one that is advised.
func checkRanking(t *testing.T, s *search, singles []int, cutoff int) {
	t.Helper()
	var costs []int
	for _, change := range adviceOf(s.base).Changes {
		costs = append(costs, change.Cost)
	}
	if !slices.IsSorted(costs) || len(costs) > s.Top || len(costs) > 0 && costs[len(costs)-1] >= cutoff {
		t.Errorf("the costs advised are %v, against %d", costs, cutoff)
	}
	if len(costs) == s.Top {
		cutoff = costs[s.Top-1]
	}
	for id, optimum := range singles {
		if optimum < cutoff && !slices.Contains(costs, optimum) {
			t.Errorf("if %s it costs %d, but the costs advised are %v", s.word(&s.requests[id]), optimum, costs)
		}
	}
}

func checkRemedy(t *testing.T, s *search, singles []int, bestPair int) (outcome string) {
	t.Helper()
	advice, fewest := adviceOf(s.base), 3
	if slices.Min(singles) < never {
		fewest = 1
	} else if bestPair < never {
		fewest = 2
	}
	if len(advice.Changes) == 0 {
		t.Fatal("nothing is advised")
	}
	switch size := len(advice.Changes[0].Requests); {
	case advice.BestSet && min(size, 3) != fewest:
		t.Errorf("%v is called the smallest, but %d will do", advice.Changes[0].Requests, fewest)
	case s.lastResort:
		return "last resort"
	case size == 1:
		checkRanking(t, s, singles, never)
		return "single remedy"
	}
	return "larger remedy"
}

func TestNoRequestMakesATimetableWorse(t *testing.T) {
	feasible := 0
	for seed := range uint64(2000) {
		task, random := tiny(seed), rand.New(rand.NewPCG(seed, 4))
		f := newFaculty(task.Problem, task.Formulation)
		var rows timetable.Timetable
		for c, course := range f.Courses {
			for _, period := range random.Perm(f.Periods())[:min(course.Lectures, f.Periods())] {
				rows = append(rows, timetable.Lecture{Course: c, Room: random.IntN(len(f.Rooms)), Period: period})
				if course.NoRoom {
					rows[len(rows)-1].Room = timetable.None
				}
			}
		}
		var granted []*request
		before, _ := timetable.Evaluate(f.Problem, f.formulation, rows)
		requests := f.requests()
		for _, i := range random.Perm(len(requests)) {
			r := &requests[i]
			if r.amounts != nil {
				r.amounts = r.amounts[:1+random.IntN(len(r.amounts))]
			}
			granted = append(granted, r)
			p := f.grant(granted).Problem
			if err := p.Validate(); err != nil {
				t.Fatalf("seed %d: if %s: %v", seed, f.word(r), err)
			}
			after, _ := timetable.Evaluate(p, f.formulation, rows)
			if after.Cost > before.Cost || before.Feasible() && !after.Feasible() || r.soft && after.ViolationCount() != before.ViolationCount() {
				t.Fatalf("seed %d: if %s, %+v becomes %+v", seed, f.word(r), before, after)
			}
			if before = after; before.Feasible() {
				feasible++
			}
		}
	}
	if feasible < 1000 {
		t.Errorf("only %d timetables were feasible", feasible)
	}
}

func TestEveryLastResortLeavesAValidProblem(t *testing.T) {
	for seed := range uint64(2000) {
		task := tiny(seed)
		f := newFaculty(task.Problem, task.Formulation)
		for _, r := range f.lastResorts() {
			for ; len(r.amounts) > 0; r.amounts = r.amounts[:len(r.amounts)-1] {
				if err := f.grant([]*request{&r}).Validate(); err != nil {
					t.Fatalf("seed %d: if %s: %v", seed, f.word(&r), err)
				}
			}
		}
	}
}

// The hall is closed when no course can be taught, which hides that it would have a period to spare.
func TestTheRoomPartFallsWhereARoomGainsAPeriod(t *testing.T) {
	task := host.Task{Formulation: timetable.UD2(), Problem: &timetable.Problem{
		Days: 2, PeriodsPerDay: 1, Rooms: []timetable.Room{{Name: "hall", Capacity: 40}, {Name: "attic", Capacity: 10}},
		Courses: []timetable.Course{
			{Name: "Optics", Teacher: "Ng", Lectures: 1, Students: 40, Unavailable: []int{1}},
			{Name: "Waves", Teacher: "Roy", Lectures: 1, Students: 40, Unavailable: []int{1}},
		},
		Rules: []timetable.Rule{{Kind: "room_closed", Rooms: []int{0, 1}, Periods: []int{1}}},
	}}
	s := newSearch(solve(t, task), options(t, task))
	for id := range s.considered {
		granted := s.grant(s.members(set{id}))
		s.learn(s.trial(set{id}), solve(t, host.Task{Problem: granted.Problem, Formulation: task.Formulation, Method: "rooms", BoundOnly: true}), granted.origins)
	}
	if _, bestPair := optima(t, s); bestPair != 0 {
		t.Errorf("the best pair costs %d", bestPair)
	}
}

func TestTheResultTakesWhatTheSearchHasLearnt(t *testing.T) {
	for name, given := range map[string]host.Result{
		"nothing known": {Status: host.Unknown},
		"a false claim": {Status: host.Infeasible, Infeasibility: &host.Infeasibility{}, BoundSource: "stranger"},
	} {
		task := anatomy()
		given.Problem, given.Formulation = task.Problem, task.Formulation
		o, warnings := options(t, task), 0
		o.Warn = func(string) { warnings++ }
		if _, err := Give(t.Context(), &given, o); err != nil || given.Status != host.Optimal || given.Bound.Value() != 5 ||
			given.Infeasibility != nil || (warnings > 0) != (name == "a false claim") || adviceOf(&given).Changes[0].Cost != 0 {
			t.Errorf("%s: %v, with %d warnings and %+v", name, err, warnings, given)
		}
	}
}

func TestADayIsOpenedToNoOtherCourse(t *testing.T) {
	p := &timetable.Problem{
		Days: 2, PeriodsPerDay: 2, DayLabels: []string{"Monday", "Tuesday"}, Rooms: []timetable.Room{{Name: "hall"}},
		Courses: []timetable.Course{
			{Name: "Optics", Teacher: "Ng", Lectures: 1, Unavailable: []int{0}},
			{Name: "Waves", Teacher: "Ng", Lectures: 1},
			{Name: "Seminar", Teacher: "Ng", CoTeachers: []string{"Roy"}, Lectures: 1},
		},
		Rules: []timetable.Rule{{Kind: "not_at", Name: "Senate", Teacher: timetable.Each, Periods: []int{1, 3}}},
	}
	f, open := newFaculty(p, timetable.UD2()), map[string]string{}
	for _, r := range f.requests() {
		changed, marks := f.grant([]*request{&r}).Problem, ""
		for c := range p.Courses {
			for period := range p.Periods() {
				score, _ := timetable.Evaluate(changed, f.formulation, timetable.Timetable{{Course: c, Period: period}})
				closed := slices.ContainsFunc(score.Violations, func(v timetable.Violation) bool { return v.Constraint != timetable.AllLectures })
				marks += map[bool]string{true: "x", false: "."}[closed]
			}
			marks += " "
		}
		open[f.word(&r)] = strings.TrimSpace(marks)
	}
	for request, want := range map[string]string{
		"course Optics could be taught on Monday despite “Senate”":              "...x .x.x .x.x",
		"course Seminar could be taught on Tuesday (period 1) despite “Senate”": "xx.x .x.x .x..",
		"teacher Ng could teach on Monday despite “Senate”":                     "...x ...x .x.x",
	} {
		if open[request] != want {
			t.Errorf("if %s, the week is %q, want %q", request, open[request], want)
		}
	}
}

// Anatomy is in no reason, as it pays nothing. But it fills Monday, which its teacher needs for Botany.
func anatomy() host.Task {
	task := host.Task{Formulation: timetable.UD2(), Problem: &timetable.Problem{
		Days: 3, PeriodsPerDay: 2, DayLabels: []string{"Monday", "Tuesday", "Wednesday"}, Rooms: []timetable.Room{{Name: "hall"}},
	}}
	task.Problem.Courses = []timetable.Course{
		{Name: "Anatomy", Teacher: "Ng", Lectures: 2, Unavailable: []int{2, 3, 4, 5}},
		{Name: "Botany", Teacher: "Ng", Lectures: 2, MinWorkingDays: 2, Unavailable: []int{4, 5}},
	}
	return task
}

func TestTheCourseToOpenMayBeInNoReason(t *testing.T) {
	task := anatomy()
	result := solve(t, task)
	if _, err := Give(t.Context(), result, options(t, task)); err != nil {
		t.Fatal(err)
	}
	const want = "If course Anatomy could be taught on Tuesday, the best timetable would cost 0, not 5."
	if got := adviceOf(result).Changes[0].Summary; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestASearchThatIsCutShortClaimsOnlyWhatIsKnown(t *testing.T) {
	advised := 0
	for seed := range uint64(tinyProblems) {
		task := tiny(seed)
		result, o := solve(t, task), options(t, task)
		ctx, cancel := context.WithCancel(t.Context())
		if o.Progress = func(string) { cancel() }; seed%2 == 0 {
			cancel()
		}
		plans, err := Give(ctx, result, o)
		if cancel(); err != nil {
			t.Fatal(err)
		}
		for i, change := range changesOf(adviceOf(result)) {
			score, _ := timetable.Evaluate(plans[i].Problem, task.Formulation, plans[i].Timetable)
			if advised++; !score.Feasible() || score.Cost != change.Cost || change.Bound > change.Cost {
				t.Errorf("seed %d: %+v, but its timetable has %+v", seed, change, score)
			}
		}
		if a := adviceOf(result); (a.StopReason == host.Interrupted) == (a.Complete && a.BestSet) {
			t.Errorf("seed %d: %+v", seed, a)
		}
	}
	if advised == 0 {
		t.Error("nothing was advised")
	}
}

func TestASentenceClaimsWhatIsProved(t *testing.T) {
	for _, c := range []struct {
		with, now estimate
		scale     int
		want      string
	}{
		{estimate{21, 21}, estimate{26, 26}, 0, "the best timetable would cost 21, not 26."},
		{estimate{19, 19}, estimate{38, 38}, 20, "the best timetable would cost 0.95, not 1.9."},
		{estimate{18, 21}, estimate{26, 26}, 0, "the best timetable would cost between 18 and 21. As things are it costs 26."},
		{estimate{21, 21}, estimate{21, 26}, 0, "the best timetable would cost 21. As things are it costs between 21 and 26, so no saving is proved."},
		{estimate{3, 3}, estimate{never, never}, 0, "there would be a timetable, and the best would cost 3."},
	} {
		if got := sentence([]string{"this", "that"}, c.with, c.now, c.scale); got != "If this, and if that, "+c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
