package conflict

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

func explain(t *testing.T, p *timetable.Problem, f timetable.Formulation) (found timetable.Timetable, last host.Cause, err error) {
	t.Helper()
	found, err = Explain(t.Context(), host.Task{Problem: p, Formulation: f}, func(cause host.Cause) { last = cause })
	return found, last, err
}

func TestBothSearchesAgreeWithExhaustiveSearch(t *testing.T) {
	byRules := 0
	for seed := range uint64(500) {
		p, f := testkit.TinyOfAnyKind(seed)
		_, feasible := testkit.Optimum(p, f)
		check := func(found timetable.Timetable, err error) {
			if score, _ := timetable.Evaluate(p, f, found); feasible && (err != nil || !score.Feasible()) || !feasible && !errors.Is(err, ErrNoTimetable) {
				t.Fatalf("seed %d: feasible is %t, but got %v with %v", seed, feasible, err, score.Violations)
			}
		}
		check(Search(t.Context(), instance.New(p, f)))
		found, cause, err := explain(t, p, f)
		if check(found, err); feasible {
			continue
		}

		// The rules that the cause names are enough, with the rest of the problem.
		var named []timetable.Rule
		for i, rule := range p.Rules {
			if slices.ContainsFunc(cause.Requirements, func(text string) bool { return strings.HasPrefix(text, fmt.Sprintf("Rule %d,", i+1)) }) {
				named = append(named, rule)
			}
		}
		p.Rules, byRules = named, byRules+min(len(named), 1)
		if _, feasible := testkit.Optimum(p, f); feasible || len(cause.Requirements) == 0 {
			t.Errorf("seed %d: %q is no cause", seed, cause.Requirements)
		}
	}
	if byRules < 30 {
		t.Errorf("only %d causes named a rule", byRules)
	}
}

func TestACauseNamesOnlyWhatClashesInTheUsersWords(t *testing.T) {
	p := &timetable.Problem{
		Days: 2, PeriodsPerDay: 3, DayLabels: []string{"Monday", "Tuesday"},
		Courses: []timetable.Course{
			{Name: "Optics", Teacher: "Ng", Lectures: 2, Length: 2}, {Name: "Waves", Teacher: "Ng", Lectures: 1}, {Name: "Logic", Teacher: "Peña", Lectures: 2},
		},
		Rooms: []timetable.Room{{Name: "Hall"}, {Name: "Lab"}},
		Rules: []timetable.Rule{
			{Kind: "max_per_day", Teacher: timetable.Each, Value: 3},
			{Kind: "max_days", Name: "Research day", Teacher: timetable.Each, Value: 1},
			{Kind: "in_rooms", Courses: []int{0}, Rooms: []int{1}},
			{Kind: "days_apart", Courses: []int{0, 1}, Value: 1},
		},
	}
	_, cause, _ := explain(t, p, timetable.UD2())
	want := []string{
		"Course Optics has 1 lecture of 2 periods a week.", "Course Waves has 1 lecture a week.",
		"Rule 2, “Research day” for teacher Ng: teaching on at most 1 day a week.",
		"Rule 4, courses Optics and Waves: lectures at least 1 day apart.",
	}
	if !slices.Equal(cause.Requirements, want) {
		t.Errorf("got %q", cause.Requirements)
	}
}

func TestAConflictOfPeriodsIsNamedWhereTheRoomsWouldNotFitTheModel(t *testing.T) {
	p := &timetable.Problem{Days: 5, PeriodsPerDay: 10, Rules: []timetable.Rule{
		{Kind: "before", Courses: []int{0, 1}}, {Kind: "before", Courses: []int{1, 0}},
	}}
	for i := range 300 {
		p.Courses = append(p.Courses, timetable.Course{Name: fmt.Sprint("c", i), Lectures: 1})
		p.Rooms = append(p.Rooms, timetable.Room{Name: fmt.Sprint("r", i)})
	}
	if size(instance.Unfolded(p, timetable.UD2()), true) <= mostClauses {
		t.Fatal("the rooms fit")
	}
	_, cause, err := explain(t, p, timetable.UD2())
	if named := strings.Join(cause.Requirements, " "); !errors.Is(err, ErrNoTimetable) || len(cause.Requirements) > 4 ||
		!strings.Contains(named, "Rule 1,") || !strings.Contains(named, "Rule 2,") {
		t.Errorf("got %q and error %v", cause.Requirements, err)
	}
}
