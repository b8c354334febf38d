package highs

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
)

var inf = math.Inf(1)

func newSolver(t *testing.T) *Solver {
	t.Helper()
	s, err := New()
	if err != nil {
		t.Skip(err)
	}
	t.Cleanup(s.Close)
	return s
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-6 }

func TestLinearProgramIsResolvedAfterEachChange(t *testing.T) {
	s := newSolver(t)
	expect := func(objective, dual float64) {
		t.Helper()
		lp, err := s.SolveLP(t.Context())
		if err != nil || !near(lp.Objective, objective) || !near(lp.Duals[0], dual) {
			t.Fatalf("got %+v, %v; want objective %v and dual %v", lp, err, objective, dual)
		}
	}
	s.AddRows(Row{Lower: 2, Upper: inf})
	s.AddColumns(Column{Cost: 5, Upper: inf, Entries: []Entry{{0, 1}}})
	expect(10, 5)
	second := s.AddColumns(Column{Cost: 6, Upper: inf, Entries: []Entry{{0, 2}}})
	expect(6, 3)
	s.SetCosts(second, 4)
	expect(4, 2)
	s.SetColumnBounds(second, 0, 0.5)
	expect(7, 5)
	s.SetRowBounds(0, 3, inf)
	s.SetOffset(1)
	expect(13, 5)
	s.DeleteColumns([]int{0})
	if _, err := s.SolveLP(t.Context()); !errors.Is(err, ErrInfeasible) {
		t.Errorf("got %v, want infeasible", err)
	}
}

// addKnapsacks adds a program that takes some branching.
func addKnapsacks(s *Solver, items int) {
	random := rand.New(rand.NewPCG(1, 2))
	s.AddRows(slices.Repeat([]Row{{Lower: -inf, Upper: float64(20 * items)}}, 5)...)
	for range items {
		column := Column{Upper: 1, Integer: true}
		for i := range 5 {
			weight := float64(1 + random.IntN(100))
			column.Cost -= weight + float64(random.IntN(10))
			column.Entries = append(column.Entries, Entry{i, weight})
		}
		s.AddColumns(column)
	}
	s.SetOffset(7)
}

func TestSearchStreamsTrueBoundsAndBetterSolutions(t *testing.T) {
	s := newSolver(t)
	addKnapsacks(s, 16)
	var bounds, objectives []float64
	result, err := s.SolveMIP(t.Context(), Search{
		Bound:    func(bound float64) { bounds = append(bounds, bound) },
		Improved: func(objective float64, _ []float64) { objectives = append(objectives, objective) },
	})
	if err != nil || !near(result.Bound, result.Objective) || len(bounds) < 2 || !slices.IsSorted(bounds) {
		t.Fatalf("got %+v, %v after bounds %v", result, err, bounds)
	}
	if !near(slices.Min(objectives), result.Objective) {
		t.Errorf("solutions %v do not end at %v", objectives, result.Objective)
	}

	for _, start := range [][]float64{make([]float64, 16), slices.Repeat([]float64{1}, 16), append(make([]float64, 8), slices.Repeat([]float64{0.5}, 8)...)} {
		again, err := s.SolveMIP(t.Context(), Search{Start: start})
		if err != nil || !near(again.Bound, result.Objective) {
			t.Errorf("from %v: got %+v, %v; want bound %v", start, again, err, result.Objective)
		}
	}
}

func TestSearchStopsWithItsContextAndCanRunAgain(t *testing.T) {
	s := newSolver(t)
	addKnapsacks(s, 16)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	turns := 0
	ctx = pace.WithGate(ctx, func() {
		if turns++; turns == 6 {
			cancel()
		}
	}, func() time.Duration { return 0 })
	short, err := s.SolveMIP(ctx, Search{})
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want cancelled", err)
	}
	whole, err := s.SolveMIP(t.Context(), Search{})
	if err != nil || short.Bound > whole.Objective+1e-6 {
		t.Errorf("bound %v when cut short, then %+v, %v", short.Bound, whole, err)
	}
}

func TestVerdicts(t *testing.T) {
	for name, test := range map[string]struct {
		build func(*Solver)
		bound float64
		err   error
	}{
		"offset alone":     {build: func(s *Solver) { s.SetOffset(3) }, bound: 3},
		"no integers":      {build: func(s *Solver) { s.AddColumns(Column{Cost: 2, Lower: 2, Upper: 3}) }, bound: 4},
		"presolved":        {build: func(s *Solver) { s.AddColumns(Column{Cost: 2, Lower: 1.5, Upper: 3, Integer: true}) }, bound: 4},
		"row out of reach": {build: func(s *Solver) { s.AddRows(Row{Lower: 1, Upper: 1}) }, err: ErrInfeasible},
		"unbounded":        {build: func(s *Solver) { s.AddColumns(Column{Cost: -1, Upper: inf, Integer: true}) }, err: ErrUnsolved},
		"parity": {build: func(s *Solver) {
			s.AddColumns(Column{Upper: 9, Integer: true})
			s.AddRows(Row{3, 3, []Entry{{0, 2}}})
		}, err: ErrInfeasible},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSolver(t)
			test.build(s)
			result, err := s.SolveMIP(t.Context(), Search{})
			if !errors.Is(err, test.err) || err == nil && !near(result.Bound, test.bound) {
				t.Errorf("got %+v, %v; want %v, %v", result, err, test.bound, test.err)
			}
		})
	}
}

func TestRefusedChangeFailsTheNextSolve(t *testing.T) {
	s := newSolver(t)
	s.AddRows(Row{Entries: []Entry{{5, 1}}})
	if _, err := s.SolveLP(t.Context()); err == nil || errors.Is(err, ErrInfeasible) {
		t.Errorf("got %v, want a plain error", err)
	}
}
