package advice

import (
	"context"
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
		Progress: func(string) {}, patience: time.Hour,
		Warn: func(warning string) {
			if !strings.Contains(warning, "did not stop") { // which comes of a busy machine
				t.Error(warning)
			}
		},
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

func adviceOf(result *host.Result) *annex.Advice { return annex.Of[annex.Advice](result.Annex) }

func changesOf(advice *annex.Advice) []annex.Change {
	if advice.Together == nil {
		return advice.Changes
	}
	return append(slices.Clone(advice.Changes), *advice.Together)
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

func TestTheResultTakesWhatTheSearchHasLearnt(t *testing.T) {
	for name, given := range map[string]host.Result{
		"nothing known": {Status: host.Unknown},
		"a false claim": {Status: host.Infeasible, Infeasibility: &host.Infeasibility{}, BoundSource: "stranger"},
	} {
		task := anatomy()
		given.Problem, given.Formulation = task.Problem, task.Formulation
		o, warnings := options(t, task), 0
		o.Warn = func(warning string) { warnings += strings.Count(warning, "stranger") }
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
	for seed := range uint64(30) {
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
		if a := adviceOf(result); (a.StopReason == string(host.Interrupted)) == (a.Complete && a.BestSet) {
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
