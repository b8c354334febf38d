//go:build !race

// The race detector slows exhaustive search too much. The other tests run the same goroutines.

package advice

import (
	"fmt"
	"slices"
	"testing"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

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

func TestAdviceAgreesWithExhaustiveSearch(t *testing.T) {
	met := map[string]int{}
	for seed := range uint64(60) {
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
