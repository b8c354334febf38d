package host_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/timetable"
)

// patience is how long a test lets a run go on that should end by itself.
const patience = time.Minute

// staircase is a task with one lecture for 100 students. Rooms of 95 down to 1 seats give it a timetable
// of every cost from 5 to 99.
func staircase() host.Task {
	p := &timetable.Problem{
		Days: 1, PeriodsPerDay: 2,
		Courses: []timetable.Course{{Name: "algebra", Teacher: "Noether", Lectures: 1, Students: 100, Unavailable: []int{1}}},
	}
	for seats := 95; seats > 0; seats-- {
		p.Rooms = append(p.Rooms, timetable.Room{Name: "hall" + strings.Repeat("'", 95-seats), Capacity: seats})
	}
	return host.Task{Problem: p, Formulation: timetable.UD2()}
}

func costing(cost int) timetable.Timetable { return timetable.Timetable{{Room: cost - 5}} }

func boundOf(value int) *host.Bound {
	return &host.Bound{Parts: []host.Part{{Name: "whole", Method: "guessing", Value: value}}}
}

// step is one thing that a scripted worker does.
type step func(ctx context.Context, link host.Link)

// script is a heuristic or bounder that takes its steps and returns.
type script struct {
	name  string
	steps []step
}

func (s script) String() string { return s.name }

func (s script) Search(ctx context.Context, _ host.Task, link host.Link) error {
	for _, step := range s.steps {
		step(ctx, link)
	}
	return ctx.Err()
}

func (s script) Prove(ctx context.Context, task host.Task, link host.Link) error {
	return s.Search(ctx, task, link)
}

func searcher(steps ...step) []host.Heuristic { return []host.Heuristic{script{"searcher", steps}} }
func prover(steps ...step) []host.Bounder     { return []host.Bounder{script{"prover", steps}} }
func outsider(steps ...step) []host.Bounder   { return []host.Bounder{script{"outsider", steps}} }

func send(update host.Update) step {
	return func(_ context.Context, link host.Link) { link.Send(update) }
}

func offer(cost int) step  { return send(host.Update{Source: "trying", Timetable: costing(cost)}) }
func claim(value int) step { return send(host.Update{Source: "guessing", Bound: boundOf(value)}) }

func refute(causes ...host.Cause) step {
	return send(host.Update{Infeasibility: &host.Infeasibility{Method: "guessing", Causes: causes}})
}

// sleep takes no real time inside a synctest bubble.
func sleep(length time.Duration) step {
	return func(ctx context.Context, _ host.Link) {
		select {
		case <-time.After(length):
		case <-ctx.Done():
		}
	}
}

func idle(ctx context.Context, _ host.Link) { <-ctx.Done() }

func solve(t *testing.T, options host.Options) *host.Result {
	t.Helper()
	if options.TimeLimit == 0 {
		options.TimeLimit = patience
	}
	result, err := host.Solve(t.Context(), staircase(), options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// outcome is the gist of a result. Its cost is zero without a timetable.
type outcome struct {
	status      host.Status
	reason      host.StopReason
	cost, bound int
	elapsed     time.Duration
}

func expect(t *testing.T, result *host.Result, want outcome) {
	t.Helper()
	got := outcome{result.Status, result.StopReason, result.Score.Cost, result.Bound.Value(), result.Elapsed}
	if got != want {
		t.Errorf("got %+v, want %+v; warnings %q", got, want, result.Warnings)
	}
}

func expectWarning(t *testing.T, result *host.Result, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(strings.Join(result.Warnings, "\n"), phrase) {
			t.Errorf("no warning says %q: %q", phrase, result.Warnings)
		}
	}
}
