package sat

import (
	"context"
	"math/bits"
	"slices"
	"testing"
	"time"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
)

// forEachAssignment builds an encoding over n inputs and calls check with each way to set them.
func forEachAssignment(t *testing.T, n int, encode func(s *Solver, inputs []Lit) (check func(set []Lit, ones int))) {
	t.Helper()
	s := New(nil)
	defer s.Close()
	inputs := make([]Lit, n)
	for i := range inputs {
		inputs[i] = s.NewLit()
	}
	check := encode(s, inputs)
	for mask := range uint(1) << n {
		set := slices.Clone(inputs)
		for i := range set {
			if mask>>i&1 == 0 {
				set[i] = -set[i]
			}
		}
		check(set, bits.OnesCount(mask))
	}
}

func possible(t *testing.T, s *Solver, set []Lit, lit Lit) bool {
	return s.Solve(t.Context(), slices.Concat(set, []Lit{lit}), Unlimited) == Satisfiable
}

func TestCountIsExactUpToItsLimit(t *testing.T) {
	for limit := 1; limit <= 7; limit++ {
		forEachAssignment(t, 6, func(s *Solver, inputs []Lit) func([]Lit, int) {
			count := s.Count(append(inputs, False), limit)
			return func(set []Lit, ones int) {
				for k := 0; k <= limit; k++ {
					if possible(t, s, set, count.AtLeast(k)) != (ones >= k) || possible(t, s, set, -count.AtLeast(k)) != (ones < k) {
						t.Fatalf("limit %d: %d ones against %d", limit, ones, k)
					}
				}
			}
		})
	}
}

func TestCounterForbidsExactlyTheLargerCounts(t *testing.T) {
	forEachAssignment(t, 7, func(s *Solver, inputs []Lit) func([]Lit, int) {
		counter := NewCounter(inputs)
		return func(set []Lit, ones int) {
			for k := 1; k <= 8; k++ {
				if possible(t, s, set, -counter.AtLeast(s, k)) != (ones < k) {
					t.Fatalf("%d ones against %d", ones, k)
				}
			}
		}
	})
}

func TestAtMostOneAllowsNoneOrOne(t *testing.T) {
	for _, n := range []int{0, 3, 11} {
		forEachAssignment(t, n, func(s *Solver, inputs []Lit) func([]Lit, int) {
			s.AtMostOne(inputs)
			return func(set []Lit, ones int) {
				if possible(t, s, set, True) != (ones <= 1) {
					t.Fatalf("%d ones of %d", ones, n)
				}
			}
		})
	}
}

func TestShrinkLeavesAMinimalCore(t *testing.T) {
	s := New(nil)
	defer s.Close()
	a, b, c, d := s.NewLit(), s.NewLit(), s.NewLit(), s.NewLit()
	s.Add(-b, -s.And(d, True))
	core := s.Shrink(t.Context(), []Lit{a, b, c, d}, 100)
	if slices.Sort(core); !slices.Equal(core, []Lit{b, d}) {
		t.Errorf("the core is %v", core)
	}
}

func TestAHopelessSearchEndsWithItsBudgetOrContext(t *testing.T) {
	s := New(nil)
	defer s.Close()
	const holes = 14
	occupants := make([][]Lit, holes)
	for range holes + 1 {
		var choices []Lit
		for hole := range holes {
			choices = append(choices, s.NewLit())
			occupants[hole] = append(occupants[hole], choices[hole])
		}
		s.Add(choices...)
	}
	for _, pigeons := range occupants {
		s.AtMostOne(pigeons)
	}
	if answer := s.Solve(t.Context(), nil, 10); answer != Unknown {
		t.Errorf("ten conflicts gave %d", answer)
	}
	ctx, cancel := pace.WithBudget(context.Background(), 20*time.Millisecond)
	defer cancel()
	if answer := s.Solve(ctx, nil, Unlimited); answer != Unknown || ctx.Err() == nil {
		t.Errorf("a spent budget gave %d, %v", answer, ctx.Err())
	}
}
