package host_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/timetable"
)

// outing is a task with a talk that a hard rule keeps from the hall, and a walk that needs no room.
// The talk costs 4 in the study, and 3 more in the first period.
func outing() host.Task {
	return host.Task{Formulation: timetable.UD2(), Problem: &timetable.Problem{
		Days: 1, PeriodsPerDay: 2,
		Courses: []timetable.Course{{Name: "talk", Lectures: 1, Students: 10}, {Name: "walk", Lectures: 1, Students: 99, NoRoom: true}},
		Rooms:   []timetable.Room{{Name: "hall", Capacity: 9}, {Name: "study", Capacity: 6}},
		Rules: []timetable.Rule{
			{Kind: "in_rooms", Courses: []int{0}, Rooms: []int{study}}, {Kind: "not_at", Courses: []int{0}, Periods: []int{0}, Weight: 3},
		},
	}}
}

// The rooms of the outing's relaxation.
const hall, study, spare = 0, 1, 2

func outingIn(talkRoom, walkRoom, period int) timetable.Timetable {
	return timetable.Timetable{{Course: 0, Room: talkRoom, Period: period}, {Course: 1, Room: walkRoom, Period: period}}
}

// declaring is a bounder that knows some features.
type declaring struct {
	host.BounderFunc
	features []string
}

func (d declaring) Features() []string { return d.features }

func solveOuting(t *testing.T, bounders ...host.Bounder) *host.Result {
	t.Helper()
	result, err := host.Solve(t.Context(), outing(), host.Options{Bounders: bounders, Start: outingIn(study, timetable.None, 0), TimeLimit: patience})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestOnlyABounderThatKnowsEveryFeatureSeesTheRules(t *testing.T) {
	all := []string{"no_teacher", "no_room", "not_at", "in_rooms"}
	for known := range len(all) + 1 {
		rules := -1
		solveOuting(t, declaring{features: all[:known], BounderFunc: func(_ context.Context, task host.Task, _ host.Link) error {
			rules = len(task.Problem.Rules)
			return nil
		}})
		if want := 2 * (known / len(all)); rules != want {
			t.Errorf("knowing %v, it saw %d rules, want %d", all[:known], rules, want)
		}
	}
}

func TestARelaxedBounderHelpsAndIsNotAtFault(t *testing.T) {
	var states []string
	look := func(_ context.Context, link host.Link) {
		state := link.State()
		states = append(states, fmt.Sprint(state.Best, state.Cost, state.Bound))
	}
	reason := host.Reason{Points: 1, Courses: []string{"talk"}, Rooms: []string{"(no room 1)", "hall"}}
	result := solveOuting(t, prover(
		look,
		send(host.Update{Timetable: outingIn(hall, spare, 1)}),
		send(host.Update{Timetable: outingIn(spare, hall, 1)}),
		send(host.Update{Timetable: outingIn(study, hall, 1)}),
		send(host.Update{Bound: &host.Bound{Parts: []host.Part{{Value: 1, Reasons: []host.Reason{reason}}}}}),
		look,
	)...)
	if want := []string{"[{0 1 0} {1 2 0}] 4 0", "[{0 0 1} {1 2 1}] 1 1"}; !slices.Equal(states, want) {
		t.Errorf("it saw %q, want %q", states, want)
	}
	if !slices.Equal(result.Timetable, outingIn(study, timetable.None, 1)) || result.Status != host.Feasible || result.Failed != nil {
		t.Errorf("got %+v, want the one timetable that keeps the rules", result)
	}
	if got := fmt.Sprint(result.Bound.Value(), result.Bound.Omitted, result.Bound.Parts[0].Reasons[0].Rooms); got != "1 [not_at] [hall]" {
		t.Errorf("the bound, what it omits and its rooms are %s", got)
	}
	want := "prover does not know no_teacher, no_room, not_at and in_rooms, so it works on a simpler problem; its bound is true but may be low"
	if !slices.Equal(result.Warnings, []string{want}) {
		t.Errorf("got the warnings %q", result.Warnings)
	}
}

func TestATimetableThatBreaksTheRelaxationIsStillNonsense(t *testing.T) {
	expectWarning(t, solveOuting(t, prover(send(host.Update{Timetable: outingIn(hall, hall, 0)}))...), "prover sent nonsense")
}

func TestARelaxedBounderIsNotShownABoundOfTheWholeProblem(t *testing.T) {
	seen, claimed := -1, make(chan struct{})
	knowing := declaring{features: []string{"no_teacher", "no_room", "not_at", "in_rooms"}, BounderFunc: script{steps: []step{
		claim(4), func(context.Context, host.Link) { close(claimed) },
	}}.Prove}
	result := solveOuting(t, knowing, script{steps: []step{func(_ context.Context, link host.Link) {
		<-claimed
		seen = link.State().Bound
	}}})
	if seen != 0 || result.Bound.Value() != 4 {
		t.Errorf("it saw %d of the run's bound of %d", seen, result.Bound.Value())
	}
}

func TestAWrapperLosesNothingUnlessItChangesTheWeights(t *testing.T) {
	var rules []int
	solveOuting(t, host.BounderFunc(func(_ context.Context, task host.Task, link host.Link) (err error) {
		for _, weight := range []int{1, 0} {
			task.Formulation, err = task.Formulation.WithWeight(timetable.RoomCapacity, weight)
			inner, _ := host.Relax(task, link, "inner", []string{"no_teacher", "no_room", "not_at", "in_rooms"})
			rules = append(rules, len(inner.Problem.Rules))
		}
		return err
	}))
	if !slices.Equal(rules, []int{2, 0}) {
		t.Errorf("the inner bounder saw %v rules", rules)
	}
}
