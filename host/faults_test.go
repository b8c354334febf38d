package host_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/timetable"
)

// lies are false claims about the staircase, which a heuristic that offers 20 at once, 10 after a
// second and 5 after two refutes sooner or later.
var lies = map[string][]step{
	"a bound above the cost":             {sleep(second / 2), claim(21)},
	"a bound that a later cost passes":   {sleep(second / 2), claim(15)},
	"a bound above its own timetable":    {send(host.Update{Timetable: costing(30), Bound: boundOf(31)})},
	"infeasibility against a timetable":  {sleep(second / 2), refute(host.Cause{Summary: "none"})},
	"a lie followed by a plausible word": {sleep(second / 2), claim(21), claim(5)},
}

func descent() []host.Heuristic {
	return searcher(offer(20), sleep(second), offer(10), sleep(second), offer(5), idle)
}

func TestAnOutsideLiarIsReportedAndForgotten(t *testing.T) {
	for name, lie := range lies {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				result := solve(t, host.Options{Heuristics: descent(), Bounders: prover(claim(2)), OutsideBounders: outsider(lie...)})
				expect(t, result, outcome{host.Feasible, host.TimeLimit, 5, 2, patience})
				expectWarning(t, result, "outsider (method guessing)", "no longer believed")
				if result.BoundSource != "prover" || slices.ContainsFunc(result.History, func(p host.Progress) bool { return p.Bound > 2 }) {
					t.Errorf("the lie left a trace: source %q, history %+v", result.BoundSource, result.History)
				}
			})
		})
	}
}

func TestOurOwnLiarFailsTheRunButKeepsTheTimetable(t *testing.T) {
	for name, lie := range lies {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				result, err := host.Solve(t.Context(), staircase(), host.Options{Heuristics: descent(), Bounders: prover(lie...), TimeLimit: patience})
				if !errors.Is(err, host.ErrFalseClaim) || !strings.Contains(err.Error(), "prover (method guessing)") {
					t.Fatalf("got error %v", err)
				}
				expect(t, result, outcome{host.Feasible, host.TimeLimit, 5, 0, patience})
			})
		})
	}
}

func TestAnOutsideLieThatWouldEndTheRunIsGivenTimeToFail(t *testing.T) {
	for _, lie := range []step{claim(20), refute(host.Cause{Summary: "none"})} {
		synctest.Test(t, func(t *testing.T) {
			result := solve(t, host.Options{
				Heuristics: searcher(sleep(second), offer(20), sleep(second), offer(5), idle),
				Bounders:   prover(claim(5)), OutsideBounders: outsider(lie),
			})
			expect(t, result, outcome{host.Optimal, host.Closed, 5, 5, 2 * second})
		})
	}
}

func TestALastTimetableCanStillRefuteTheBoundThatEndedTheRun(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		result, err := host.Solve(t.Context(), staircase(), host.Options{Heuristics: searcher(offer(9), idle, offer(8)), Bounders: prover(claim(9))})
		if !errors.Is(err, host.ErrFalseClaim) {
			t.Fatalf("got error %v", err)
		}
		expect(t, result, outcome{host.Feasible, host.Exhausted, 8, 0, 0})
	})
}

func TestTheBestBoundWinsAndIsHiddenFromWorkersIfItIsAnOutsiders(t *testing.T) {
	for outside, source := range map[int]string{2: "prover", 3: "prover", 4: "outsider"} {
		synctest.Test(t, func(t *testing.T) {
			var seen int
			result := solve(t, host.Options{
				Bounders: prover(claim(3)), OutsideBounders: outsider(claim(outside)),
				Heuristics: searcher(sleep(second), func(_ context.Context, link host.Link) { seen = link.State().Bound }),
			})
			if result.BoundSource != source || result.Bound.Value() != max(3, outside) || seen != 3 {
				t.Errorf("against %d: bound %d from %s, and workers saw %d", outside, result.Bound.Value(), result.BoundSource, seen)
			}
		})
	}
}

func TestNonsenseIsReportedAndCostsNoEarlierBound(t *testing.T) {
	parts := func(parts ...host.Part) host.Update { return host.Update{Bound: &host.Bound{Parts: parts}} }
	because := func(reasons ...host.Reason) host.Update { return parts(host.Part{Value: 4, Reasons: reasons}) }
	for _, test := range []struct {
		update host.Update
		phrase string
	}{
		{parts(host.Part{Value: 5}, host.Part{Value: -1}), "impossible value -1"},
		{parts(host.Part{Value: 1}, host.Part{Value: math.MaxInt}), "impossible value"},
		{because(host.Reason{Points: 3}), "do not add up"},
		{because(host.Reason{Points: -1}, host.Reason{Points: 5}), "do not add up"},
		{because(host.Reason{Points: math.MaxInt}, host.Reason{Points: math.MaxInt}, host.Reason{Points: 6}), "do not add up"},
		{because(host.Reason{Points: 4, Courses: []string{"alchemy"}}), `unknown course "alchemy"`},
		{because(host.Reason{Points: 4, Curricula: []string{"year9"}}), `unknown curriculum "year9"`},
		{because(host.Reason{Points: 4, Rooms: []string{"attic"}}), `unknown room "attic"`},
		{because(host.Reason{Points: 4, Terms: []timetable.Term{99}}), "unknown term(99)"},
		{host.Update{Timetable: timetable.Timetable{}}, "0 lectures"},
		{host.Update{Timetable: timetable.Timetable{{Room: -1}}}, "not in the problem"},
		{host.Update{Timetable: timetable.Timetable{{Period: 1}}}, "unavailable"},
	} {
		synctest.Test(t, func(t *testing.T) {
			result := solve(t, host.Options{Bounders: prover(claim(2), send(test.update))})
			expect(t, result, outcome{host.Unknown, host.Exhausted, 0, 2, 0})
			expectWarning(t, result, "prover sent nonsense", test.phrase)
		})
	}
}

func TestAHeuristicCannotProveAnything(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		result := solve(t, host.Options{Heuristics: searcher(refute(), offer(9), claim(9))})
		expect(t, result, outcome{host.Feasible, host.Exhausted, 9, 0, 0})
		expectWarning(t, result, "only a bounder")
	})
}

func TestABrokenWorkerCostsNeitherTimetableNorEarlierBound(t *testing.T) {
	for phrase, fault := range map[string]func() error{
		"failed: out of luck": func() error { return errors.New("out of luck") },
		"panic: out of range": func() error { panic("out of range") },
		"goroutine exited":    func() error { runtime.Goexit(); return nil },
	} {
		synctest.Test(t, func(t *testing.T) {
			broken := host.BounderFunc(func(ctx context.Context, _ host.Task, link host.Link) error {
				claim(3)(ctx, link)
				return fault()
			})
			result := solve(t, host.Options{Heuristics: descent(), Bounders: []host.Bounder{broken}})
			expect(t, result, outcome{host.Feasible, host.TimeLimit, 5, 3, patience})
			expectWarning(t, result, phrase)
			if !slices.Equal(result.Failed, []string{"host.BounderFunc"}) {
				t.Errorf("failed: %q", result.Failed)
			}
		})
	}
}

func TestAWorkerThatIgnoresItsContextIsLeftBehind(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		events := 0
		result := solve(t, host.Options{
			Heuristics: searcher(offer(9), func(context.Context, host.Link) { time.Sleep(time.Hour) }, offer(5)),
			OnEvent:    func(host.Event) { events++ },
		})
		atReturn := events
		time.Sleep(2 * time.Hour)
		expect(t, result, outcome{host.Feasible, host.TimeLimit, 9, 0, patience + second})
		expectWarning(t, result, "searcher did not stop")
		if events != atReturn {
			t.Error("an event came after the run")
		}
	})
}

func TestAWorkerCannotSpoilATimetableThatItHasSent(t *testing.T) {
	mine := costing(6)
	result := solve(t, host.Options{
		Heuristics: searcher(send(host.Update{Timetable: mine}), func(context.Context, host.Link) { mine[0].Period = 1 }),
	})
	if !slices.Equal(result.Timetable, costing(6)) {
		t.Errorf("got %v", result.Timetable)
	}
}

func TestAFloodOfWarningsDoesNotDrownALie(t *testing.T) {
	var steps []step
	for i := range 1000 {
		steps = append(steps, send(host.Update{Warning: fmt.Sprint("oops ", i/2)}))
	}
	result := solve(t, host.Options{Start: costing(9), OutsideBounders: outsider(append(steps, claim(10))...)})
	expectWarning(t, result, "further warnings", "no longer believed")
	if len(result.Warnings) > 60 {
		t.Errorf("%d warnings", len(result.Warnings))
	}
}

func TestAListenerThatBlocksHoldsUpNeitherTheTurnsNorTheEnd(t *testing.T) {
	for want, bounder := range map[outcome][]host.Bounder{
		{host.Feasible, host.TimeLimit, 9, 0, patience}: prover(idle),
		{host.Optimal, host.Closed, 9, 9, second}:       prover(sleep(second), claim(9), idle),
	} {
		synctest.Test(t, func(t *testing.T) {
			began, turns := time.Now(), 0
			var worked time.Duration
			result := solve(t, host.Options{
				Threads: 1, Bounders: bounder, OnEvent: func(host.Event) { time.Sleep(time.Hour) },
				Heuristics: searcher(offer(9), func(ctx context.Context, link host.Link) {
					for ; ctx.Err() == nil; sleep(second/20)(ctx, link) {
						turns += link.State().Threads
					}
					worked = time.Since(began)
				}),
			})
			expect(t, result, want)
			if worked != want.elapsed || turns == 0 || turns >= int(worked/(second/20)) {
				t.Errorf("the searcher worked for %v, and had the core %d times", worked, turns)
			}
		})
	}
}

func TestAListenerFarBehindStillGetsTheWarningsAndTheLatest(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		steps := []step{claim(1), sleep(second), send(host.Update{Warning: "mind"})}
		for value := range 5000 {
			steps = append(steps, claim(value+1))
		}
		var told []host.Event
		solve(t, host.Options{Bounders: prover(steps...), OnEvent: func(event host.Event) {
			told = append(told, event)
			time.Sleep(time.Hour)
		}})
		if len(told) > 1001 || told[1].Warning != "mind" || told[len(told)-1].Bound != 5000 {
			t.Errorf("%d events, from %+v to %+v", len(told), told[1], told[len(told)-1])
		}
	})
}
