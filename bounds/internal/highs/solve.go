package highs

// #include <stdlib.h>
// #include "shim.h"
import "C"

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"runtime/cgo"
	"slices"
	"unsafe"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
	"github.com/pincer-timetabling/pincer/internal/memory"
)

var (
	// ErrInfeasible reports a proof that the program has no solution.
	ErrInfeasible = errors.New("the program has no solution")
	// ErrUnsolved is wrapped when HiGHS ends without a verdict, as after numerical trouble or on
	// an unbounded program. It says nothing about feasibility.
	ErrUnsolved = errors.New("HiGHS could not solve the program")
)

// HiGHS's model statuses.
const (
	modelOptimal    = 7
	modelInfeasible = 8
)

// coefficientBytes is what the root of a search takes for each coefficient, measured on the models of
// package mip. HiGHS cannot be stopped for most of that time, so the memory is reserved.
const coefficientBytes = 600

// LP is an optimal solution of a linear program.
type LP struct {
	Objective float64
	// Values and ReducedCosts have an element for each column and Duals one for each row. A reduced
	// cost is the column's cost less the sum of its entries times their rows' duals, so a row
	// at its lower bound has a dual of at least zero, and one at its upper bound of at most zero.
	Values, ReducedCosts, Duals []float64
}

// SolveLP solves a program that has no integer column, starting from the last basis. The error is
// the context's if that ended first.
func (s *Solver) SolveLP(ctx context.Context) (LP, error) {
	columns := s.Columns()
	defer s.pad()()
	err := s.run(&listener{ctx: ctx})
	if errors.Is(err, ErrUnsolved) {
		// An ill-conditioned basis is the usual cause, and a cold start the cure.
		s.check(C.pincer_highs_clearSolver(s.handle), "forget its basis")
		err = s.run(&listener{ctx: ctx})
	}
	if err != nil {
		return LP{}, err
	}
	lp := LP{
		Objective: float64(C.pincer_highs_getObjectiveValue(s.handle)),
		Values:    make([]float64, s.Columns()), ReducedCosts: make([]float64, s.Columns()), Duals: make([]float64, s.Rows()),
	}
	s.check(C.pincer_highs_getSolution(s.handle, doubles(lp.Values), doubles(lp.ReducedCosts), nil, doubles(lp.Duals)), "give its solution")
	lp.Values, lp.ReducedCosts = lp.Values[:columns], lp.ReducedCosts[:columns]
	return lp, s.err
}

// Search steers [Solver.SolveMIP]. Every field is optional. The functions run on the caller's
// goroutine and must not use the solver; to stop the search they cancel its context.
type Search struct {
	// Start is a value for every column. HiGHS ignores a start that, once rounded, it cannot
	// complete by changing continuous columns alone.
	Start []float64
	// Bound is called with each rise of the proved lower bound.
	Bound func(bound float64)
	// Improved is called with each better solution, whose values it may keep.
	Improved func(objective float64, values []float64)
}

// MIP is what a search has found and proved.
type MIP struct {
	// Bound is a proved lower bound on the objective, or minus infinity.
	Bound float64
	// Values is the best solution, or nil. Its Objective, infinite without one, is never a bound.
	Values    []float64
	Objective float64
}

// SolveMIP searches for an optimal solution, and returns no error only if it has proved one. The
// error is the context's if that ended first, and the result then holds what is known so far.
func (s *Solver) SolveMIP(ctx context.Context, search Search) (MIP, error) {
	nothing := MIP{Bound: math.Inf(-1), Objective: math.Inf(1)}
	l := &listener{ctx: ctx, search: search, columns: s.Columns(), known: nothing}
	reservation := pace.Reserve(ctx, memory.Bytes(C.pincer_highs_getNumNz(s.handle))*coefficientBytes)
	defer reservation(0)
	s.setStart(search.Start)
	defer s.pad()()
	if err := s.run(l); err != nil {
		if ctx.Err() == nil {
			return nothing, err
		}
		return l.known, err
	}
	values := make([]float64, s.Columns())
	s.check(C.pincer_highs_getSolution(s.handle, doubles(values), nil, nil, nil), "give its solution")
	objective := float64(C.pincer_highs_getObjectiveValue(s.handle))
	values = values[:l.columns]
	l.improve(objective, values)
	l.known.Objective, l.known.Values = objective, values
	l.prove(s.finalBound(objective))
	return l.known, s.err
}

// pad gives a program without columns an idle one until unpad is called. HiGHS would report it
// as empty, whatever its rows and offset say.
func (s *Solver) pad() (unpad func()) {
	if s.Columns() > 0 {
		return func() {}
	}
	s.AddColumns(Column{})
	return func() { s.DeleteColumns([]int{0}) }
}

// setStart hands HiGHS a rounded start and clears any earlier solution. HiGHS would complete a
// fractional one by searching a restricted program, whose bounds must not pass for true ones.
func (s *Solver) setStart(start []float64) {
	s.SetOption("mip_max_start_nodes", 0)
	s.check(C.pincer_highs_clearSolver(s.handle), "forget its solution")
	switch {
	case len(start) == 0:
	case len(start) != s.Columns():
		s.check(-1, "take a start of the wrong length")
	default:
		rounded := make([]float64, len(start))
		for j, value := range start {
			rounded[j] = math.Round(value)
		}
		s.check(C.pincer_highs_setSolution(s.handle, doubles(rounded), nil, nil, nil), "take the start")
	}
}

// finalBound returns the dual bound of a search that ended optimal. A program without integer
// columns is solved as a linear one, whose optimum is its own bound.
func (s *Solver) finalBound(objective float64) float64 {
	nodesName, boundName := C.CString("mip_node_count"), C.CString("mip_dual_bound")
	defer C.free(unsafe.Pointer(nodesName))
	defer C.free(unsafe.Pointer(boundName))
	var nodes C.int64_t
	if C.pincer_highs_getInt64InfoValue(s.handle, nodesName, &nodes) == 0 && nodes < 0 {
		return objective
	}
	var bound C.double
	if C.pincer_highs_getDoubleInfoValue(s.handle, boundName, &bound) != 0 {
		return math.NaN()
	}
	return float64(bound)
}

// run returns nil if HiGHS ends at an optimum.
func (s *Solver) run(l *listener) error {
	if s.err != nil {
		return s.err
	}
	if err := pace.Yield(l.ctx); err != nil {
		return err
	}
	runtime.LockOSThread() // HiGHS's scheduler is thread-local
	defer runtime.UnlockOSThread()
	handle := cgo.NewHandle(l)
	defer handle.Delete()
	if C.pincer_highs_listen(s.handle, C.uintptr_t(handle)) != 0 {
		return errors.New("HiGHS could not set its callbacks")
	}
	outcome := C.pincer_highs_run(s.handle)
	switch status := C.pincer_highs_getModelStatus(s.handle); {
	case l.stopped:
		return l.ctx.Err()
	case outcome >= 0 && status == modelOptimal:
		return nil
	case outcome >= 0 && status == modelInfeasible:
		return ErrInfeasible
	default:
		return fmt.Errorf("%w: model status %d", ErrUnsolved, status)
	}
}

// listener receives the callbacks of one run.
type listener struct {
	ctx     context.Context
	search  Search
	columns int
	known   MIP
	stopped bool
}

func (l *listener) prove(bound float64) {
	if bound > l.known.Bound && !math.IsInf(bound, 0) {
		l.known.Bound = bound
		if l.search.Bound != nil {
			l.search.Bound(bound)
		}
	}
}

func (l *listener) improve(objective float64, values []float64) {
	if objective < l.known.Objective {
		l.known.Objective, l.known.Values = objective, slices.Clone(values)
		if l.search.Improved != nil {
			l.search.Improved(objective, slices.Clone(values))
		}
	}
}

//export pincerHighsPoll
func pincerHighsPoll(handle C.uintptr_t, bound C.double) C.int {
	l := cgo.Handle(handle).Value().(*listener)
	// A search that is being wound up drops nodes, so what it then reports is not believed.
	if !l.stopped {
		l.prove(float64(bound))
		l.stopped = pace.Yield(l.ctx) != nil
	}
	if l.stopped {
		return 1
	}
	return 0
}

//export pincerHighsImproved
func pincerHighsImproved(handle C.uintptr_t, objective C.double, values *C.double) {
	if l := cgo.Handle(handle).Value().(*listener); values != nil {
		l.improve(float64(objective), unsafe.Slice((*float64)(values), l.columns))
	}
}
