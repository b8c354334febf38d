package host_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/timetable"
)

// These tests run on the fake clock of synctest, so they state exactly when a run ends.

const second = time.Second

func TestStopRule(t *testing.T) {
	cause := host.Cause{Summary: "too few rooms"}
	for name, test := range map[string]struct {
		options host.Options
		want    outcome
	}{
		"ends the moment that cost meets bound": {
			host.Options{Heuristics: searcher(offer(9), sleep(1234*time.Millisecond), offer(5), idle), Bounders: prover(claim(5), idle)},
			outcome{host.Optimal, host.Closed, 5, 5, 1234 * time.Millisecond},
		},
		"ends at the time limit": {
			host.Options{Heuristics: searcher(offer(6), idle), Bounders: prover(claim(5), idle)},
			outcome{host.Feasible, host.TimeLimit, 6, 5, patience},
		},
		"keeps the best and not the last": {
			host.Options{Heuristics: searcher(offer(6), offer(8)), Bounders: prover(claim(4), claim(3))},
			outcome{host.Feasible, host.Exhausted, 6, 4, 0},
		},
		"a tolerance in points is not optimality": {
			host.Options{
				Heuristics: searcher(offer(9), sleep(second), offer(8), idle), Bounders: prover(claim(5), idle),
				Tolerance: host.Tolerance{Points: 3},
			},
			outcome{host.WithinGap, host.GapMet, 8, 5, second},
		},
		"a tolerance in percent is a share of the cost": {
			host.Options{
				Heuristics: searcher(offer(11), sleep(second), offer(10), idle), Bounders: prover(claim(5), idle),
				Tolerance: host.Tolerance{Percent: 50},
			},
			outcome{host.WithinGap, host.GapMet, 10, 5, second},
		},
		"no timetable in time is not infeasibility": {
			host.Options{Heuristics: searcher(idle), Bounders: prover(claim(2), idle)},
			outcome{host.Unknown, host.TimeLimit, 0, 2, patience},
		},
		"takes a timetable that is sent on the way out": {
			host.Options{Heuristics: searcher(idle, offer(5)), Bounders: prover(claim(5))},
			outcome{host.Optimal, host.Closed, 5, 5, patience},
		},
		"proves a start optimal": {
			host.Options{Start: costing(5), Bounders: prover(claim(5), idle)},
			outcome{host.Optimal, host.Closed, 5, 5, 0},
		},
		"needs no workers": {host.Options{Start: costing(7)}, outcome{host.Feasible, host.Exhausted, 7, 0, 0}},
		"waits for the causes of an infeasibility": {
			host.Options{Heuristics: searcher(idle), Bounders: prover(refute(), sleep(second), refute(cause), idle)},
			outcome{host.Infeasible, host.Closed, 0, 0, second},
		},
		"waits only a little for causes": {
			host.Options{Bounders: prover(refute(), idle)},
			outcome{host.Infeasible, host.Closed, 0, 0, 3 * second},
		},
		"waits for causes only within the time limit": {
			host.Options{Bounders: prover(refute(), idle), TimeLimit: second},
			outcome{host.Infeasible, host.Closed, 0, 0, second},
		},
		"does not wait for causes from a bounder that has gone": {
			host.Options{Heuristics: searcher(idle), Bounders: prover(refute())},
			outcome{host.Infeasible, host.Closed, 0, 0, 0},
		},
		"lets an outside bound stand a little before it ends the run": {
			host.Options{Heuristics: searcher(offer(5), idle), OutsideBounders: outsider(claim(5))},
			outcome{host.Optimal, host.Closed, 5, 5, 3 * second},
		},
		"an audit judges the start and ends when the bound is attained": {
			host.Options{
				Audit: true, Start: costing(9),
				Heuristics: searcher(sleep(second), offer(5), idle), Bounders: prover(claim(5), idle),
			},
			outcome{host.Feasible, host.Exhausted, 9, 5, second},
		},
		"an audit ends with its bounders": {
			host.Options{Audit: true, Start: costing(9), Heuristics: searcher(idle), Bounders: prover(claim(3))},
			outcome{host.Feasible, host.Exhausted, 9, 3, 0},
		},
		"an audit waits for its feed": {
			host.Options{Audit: true, Feeds: searcher(offer(9), sleep(second), offer(5), idle), Bounders: prover(offer(5), claim(5), idle)},
			outcome{host.Optimal, host.Closed, 5, 5, second},
		},
		"an audit ends when its feed leaves nothing to judge": {
			host.Options{Audit: true, Feeds: searcher(sleep(second)), Bounders: prover(offer(7), claim(5), idle)},
			outcome{host.Unknown, host.Exhausted, 0, 5, second},
		},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				result := solve(t, test.options)
				expect(t, result, test.want)
				if len(result.Warnings) > 0 {
					t.Errorf("warnings %q", result.Warnings)
				}
			})
		})
	}
}

func TestCancellingKeepsTheBestSoFar(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		time.AfterFunc(second, cancel)
		result, err := host.Solve(ctx, staircase(), host.Options{Heuristics: searcher(offer(8), idle)})
		if err != nil {
			t.Fatal(err)
		}
		expect(t, result, outcome{host.Feasible, host.Interrupted, 8, 0, second})
	})
}

func TestCountingEndsTheRunBeforeAnyWorkerStarts(t *testing.T) {
	task := staircase()
	task.Problem.Courses[0].Lectures = 2
	result, err := host.Solve(t.Context(), task, host.Options{
		Bounders: prover(func(context.Context, host.Link) { t.Error("a worker was started") }),
	})
	if err != nil {
		t.Fatal(err)
	}
	if result.Status != host.Infeasible || result.StopReason != host.Closed || len(result.Infeasibility.Causes) == 0 {
		t.Errorf("got %s, %s, %+v", result.Status, result.StopReason, result.Infeasibility)
	}
}

func TestCostZeroIsOptimalWithoutABounder(t *testing.T) {
	task := staircase()
	task.Problem.Courses[0].Lectures = 0
	result, err := host.Solve(t.Context(), task, host.Options{
		Heuristics: searcher(send(host.Update{Timetable: timetable.Timetable{}}), idle),
	})
	if err != nil || result.Status != host.Optimal || result.Timetable == nil {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestInvalidCallsGiveNoResult(t *testing.T) {
	noDays := staircase()
	noDays.Problem.Days = 0
	for name, call := range map[string]struct {
		task    host.Task
		options host.Options
	}{
		"no problem":       {host.Task{Formulation: timetable.UD2()}, host.Options{}},
		"invalid problem":  {noDays, host.Options{}},
		"no formulation":   {host.Task{Problem: staircase().Problem}, host.Options{}},
		"negative limit":   {staircase(), host.Options{TimeLimit: -1}},
		"negative threads": {staircase(), host.Options{Threads: -1}},
		"NaN tolerance":    {staircase(), host.Options{Tolerance: host.Tolerance{Percent: math.NaN()}}},
		"nil worker":       {staircase(), host.Options{Bounders: []host.Bounder{nil}}},
	} {
		if result, err := host.Solve(t.Context(), call.task, call.options); result != nil || err == nil {
			t.Errorf("%s: got %v, %v", name, result, err)
		}
	}
	_, err := host.Solve(t.Context(), staircase(), host.Options{Start: timetable.Timetable{{Period: 1}}})
	if !errors.Is(err, host.ErrInfeasibleStart) {
		t.Errorf("infeasible start: got %v", err)
	}
}

func TestEventsAndHistoryTellTheRunInOrder(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var told []host.Progress
		result := solve(t, host.Options{
			Heuristics: searcher(offer(9), offer(20), sleep(2*second), offer(5), idle),
			Bounders:   prover(sleep(second), claim(3), claim(3), sleep(2*second), claim(5), idle),
			OnEvent:    func(event host.Event) { told = append(told, event.Progress) },
		})
		want := []host.Progress{
			{Source: "trying", HasCost: true, Cost: 9},
			{Elapsed: second, Source: "guessing", HasCost: true, Cost: 9, Bound: 3},
			{Elapsed: 2 * second, Source: "trying", HasCost: true, Cost: 5, Bound: 3},
			{Elapsed: 3 * second, Source: "guessing", HasCost: true, Cost: 5, Bound: 5},
		}
		if !slices.Equal(told, want) || !slices.Equal(result.History, want) {
			t.Errorf("events %+v\nhistory %+v", told, result.History)
		}
	})
}

func TestHistoryIsThinnedButKeepsItsEndsAndLateChanges(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var steps []step
		for value := 1; value <= 3000; value++ {
			steps = append(steps, claim(value), sleep(2*time.Millisecond))
		}
		steps = append(steps, sleep(20*second), claim(3001), sleep(second), claim(3002))
		history := solve(t, host.Options{Bounders: prover(steps...)}).History
		n := len(history)
		if n > 500 || n < 250 || history[0].Bound != 1 || history[n-2].Bound != 3001 || history[n-1].Bound != 3002 {
			t.Errorf("%d points, from %+v to %+v", n, history[0], history[n-2:])
		}
	})
}

func TestOnlyABoundersTimetablesAreLeadsHoweverCostly(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var state host.State
		solve(t, host.Options{
			Bounders: prover(sleep(second), offer(50), idle),
			Heuristics: searcher(offer(9), func(_ context.Context, link host.Link) {
				for state = link.State(); state.Leads == 0; state = link.State() {
					<-state.Changed
				}
			}),
		})
		if state.Leads != 1 || !slices.Equal(state.Lead, costing(50)) || state.Cost != 9 {
			t.Errorf("got %+v", state)
		}
	})
}

func TestCoresAreSharedAndHandedOver(t *testing.T) {
	// Each case gives the core-seconds that heuristic, bounder and outside bounder get. The bounders
	// return after four seconds and the heuristic after five.
	for _, test := range []struct {
		threads, bounders int
		want              [3]float64
	}{
		{1, 1, [3]float64{2 + 1, 2}},
		{2, 1, [3]float64{4 + 2, 4}},
		{5, 1, [3]float64{8 + 5, 12}},
		{1, 2, [3]float64{2 + 1, 1, 1}},
		{2, 2, [3]float64{4 + 2, 2, 2}},
		{6, 2, [3]float64{12 + 6, 8, 4}},
	} {
		synctest.Test(t, func(t *testing.T) {
			var got [3]float64
			meter := func(worker int, length time.Duration) step {
				return func(_ context.Context, link host.Link) {
					const sample = 50 * time.Millisecond
					var used time.Duration
					for range length / sample {
						time.Sleep(sample / 2)
						used += sample * time.Duration(link.State().Threads)
						time.Sleep(sample / 2)
					}
					got[worker] = used.Seconds()
				}
			}
			solve(t, host.Options{
				Threads: test.threads, Heuristics: searcher(meter(0, 5*second)), Bounders: prover(meter(1, 4*second)),
				OutsideBounders: outsider(meter(2, 4*second))[:test.bounders-1],
			})
			if got != test.want {
				t.Errorf("%d threads, %d bounders: got %v, want %v", test.threads, test.bounders, got, test.want)
			}
		})
	}
}

func TestBoundsStopsItsBounderWhenTheLoopIsLeft(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var got []int
		for bound, err := range host.Bounds(t.Context(), staircase(), prover(claim(1), claim(2), claim(3), idle)[0]) {
			if got = append(got, bound); err != nil || bound == 2 {
				break
			}
		}
		if !slices.Equal(got, []int{1, 2}) {
			t.Errorf("got %v", got)
		}
	})
}

func TestBoundsEndsWithAnErrorWhereThereIsOne(t *testing.T) {
	last := func(bounder host.Bounder) (err error) {
		for _, err = range host.Bounds(t.Context(), staircase(), bounder) {
			continue
		}
		return err
	}
	if err := last(prover(claim(1), refute())[0]); !errors.Is(err, host.ErrInfeasible) {
		t.Errorf("an infeasible problem gives %v", err)
	}
	if last(host.BounderFunc(func(context.Context, host.Task, host.Link) error { return errors.New("broken") })) == nil {
		t.Error("a failing bounder gives no error")
	}
}
