package repair

import (
	"context"
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/pincer-timetabling/pincer/bounds"
	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/heuristics"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/annex"
	"github.com/pincer-timetabling/pincer/timetable"
)

func repairOf(result *host.Result) *annex.Repair { return annex.Of[annex.Repair](result.Annex) }

func workers() host.Options {
	return host.Options{Heuristics: []host.Heuristic{heuristics.Annealer{}}, Bounders: []host.Bounder{bounds.Prover{}}, WindDown: time.Minute}
}

// college has a laboratory of two periods, a walk without a room, and a talk whose teacher gives nothing else.
func college() host.Task {
	return host.Task{Formulation: timetable.UD2(), Problem: &timetable.Problem{
		Days: 2, PeriodsPerDay: 3, DayLabels: []string{"Monday", "Friday"}, PeriodLabels: []string{"09:00", "10:00", "11:00"},
		Courses: []timetable.Course{
			{Name: "Lab", Teacher: "Peña", CoTeachers: []string{"Ng"}, Lectures: 2, Length: 2},
			{Name: "Talk", Teacher: "Ito", Lectures: 2},
			{Name: "Walk", Teacher: "Ng", Lectures: 1, NoRoom: true},
		},
		Rooms:     []timetable.Room{{Name: "A"}, {Name: "B"}},
		Curricula: []timetable.Curriculum{{Name: "Physics", Courses: []int{0, 2}}, {Name: "Arts", Courses: []int{1}}},
	}}
}

func rows(course, room int, periods ...int) (t timetable.Timetable) {
	for _, period := range periods {
		t = append(t, timetable.Lecture{Course: course, Room: room, Period: period})
	}
	return t
}

func TestMovesAreOfWholeLectures(t *testing.T) {
	lab, talks, walk := rows(0, 0, 0, 1), rows(1, 1, 0, 3), rows(2, timetable.None, 2)
	for _, test := range []struct {
		old     Request
		changes int
		want    []string // the moves, and then who is told
	}{
		{Request{Old: slices.Concat(lab, talks, walk)}, 0, nil},
		{Request{Old: slices.Concat(rows(0, 0, 1, 2), talks, walk)}, 1,
			[]string{"Lab moves from Monday 10:00 to Monday 09:00, still in A.", "Peña", "Ng", "Physics"}},
		{Request{Old: slices.Concat(lab[:1], talks, walk)}, 0,
			[]string{"Lab on Monday 09:00 in A now lasts 2 periods.", "Peña", "Ng", "Physics"}},
		{Request{Old: slices.Concat(lab, rows(1, 0, 4, 0, 5), walk)}, 3, []string{
			"Talk on Monday 09:00 moves from A to B.", "Talk moves from Friday 10:00 in A to Friday 09:00 in B.",
			"Talk on Friday 11:00 in A is cancelled.", "Ito", "Arts"}},
		{Request{Old: talks, Lapsed: []format.LapsedRow{
			{Course: "Lab", Room: "C", Time: "Monday 09:00"}, {Course: "Lab", Room: "C", Time: "Monday 10:00", Period: 1},
			{Course: "Latin", Room: "A", Time: "Sunday 09:00", Period: timetable.None},
		}}, 3, []string{
			"Lab on Monday 09:00 moves from C to A.", "Latin on Sunday 09:00 in A is cancelled.", "Walk has a new lecture on Monday 11:00.",
			"Peña", "Ng", "Physics"}},
	} {
		var repair annex.Repair
		newSeries(test.old, college(), host.Options{}).listMoves(&repair, slices.Concat(lab, talks, walk))
		var got []string
		for _, move := range repair.Moves {
			got, repair.Changes = append(got, move.Summary), repair.Changes+move.Changes
		}
		if got = slices.Concat(got, repair.Teachers, repair.Curricula); !slices.Equal(got, test.want) || repair.Changes != test.changes {
			t.Errorf("got %q with %d changes, want %q with %d", got, repair.Changes, test.want, test.changes)
		}
	}
}

// clashing has the laboratory and the walk at once.
func clashing() Request {
	return Request{Old: slices.Concat(rows(0, 0, 0, 1), rows(1, 1, 0, 3), rows(2, timetable.None, 1)), Began: time.Now()}
}

func TestWithoutABounderNothingIsCalledProved(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	result, err := clashing().Solve(ctx, college(), host.Options{
		Heuristics: []host.Heuristic{heuristics.Annealer{}},
		OnEvent: func(event host.Event) {
			if event.HasCost {
				interrupt()
			}
		},
	})
	if repair := repairOf(result); err != nil || result.Status != host.Feasible || result.StopReason != host.Interrupted ||
		repair.Proved || repair.FewestProvedSeconds != nil || repair.ChangesBound != 0 || repair.Changes == 0 {
		t.Errorf("%v, %s, %s, %+v", err, result.Status, result.StopReason, repair)
	}
}

func TestABoundThatAnotherRunRefutesFailsTheRepair(t *testing.T) {
	s := newSeries(clashing(), college(), host.Options{})
	s.offer(slices.Concat(rows(0, 0, 0, 1), rows(1, 1, 0, 3), rows(2, timetable.None, 2)), "hand")
	s.changesBound = 2
	if result := s.result(t.Context()); !errors.Is(s.err, host.ErrFalseClaim) || repairOf(result).ChangesBound != 0 || result.Timetable == nil {
		t.Errorf("%v, %+v", s.err, repairOf(result))
	}
}

func TestCausesOfInfeasibilityNumberTheRulesAsTheProblemDoes(t *testing.T) {
	task := college()
	task.Problem.Rules = []timetable.Rule{
		{Kind: "max_days", Teacher: "Ito", Value: 1, Weight: 1},
		{Kind: "days_apart", Teacher: "Ito", Value: 2},
	}
	result, err := clashing().Solve(t.Context(), task, workers())
	if err != nil || result.Status != host.Infeasible ||
		!slices.Contains(result.Infeasibility.Causes[0].Requirements, "Rule 2, teacher Ito: lectures at least 2 days apart.") {
		t.Errorf("%v, %+v", err, result.Infeasibility)
	}
}
