// Package sat binds the CaDiCaL solver and encodes counting in clauses.
package sat

/*
#cgo CXXFLAGS: -O2 -std=c++11
#cgo LDFLAGS: -lcadical
#cgo darwin CXXFLAGS: -I/opt/homebrew/include -I/usr/local/include
#cgo darwin LDFLAGS: -L/opt/homebrew/lib -L/usr/local/lib
#include <stdlib.h>
#include "shim.h"
*/
import "C"

import (
	"context"
	"runtime/cgo"
	"slices"
	"unsafe"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
	"github.com/pincer-timetabling/pincer/internal/memory"
)

// Lit is a variable or, if negative, its negation.
type Lit int32

// The constant literals. Clauses may hold them.
const (
	True  Lit = 1
	False Lit = -1
)

// Answer is the outcome of a search.
type Answer int

// The answers, numbered as CaDiCaL numbers them.
const (
	Unknown       Answer = 0
	Satisfiable   Answer = 10
	Unsatisfiable Answer = 20
)

// Unlimited is a budget of conflicts that never runs out.
const Unlimited = -1

// batchLength is how many literals cross into C at a time.
const batchLength = 1 << 16

// What CaDiCaL takes to hold a model, measured on those of package cores.
const (
	variableBytes = 250
	clauseBytes   = 90
)

// Solver is an incremental SAT solver. It belongs to one goroutine at a time and must be closed.
//
// Clauses wait in Go, at an eighth of the size that they have in CaDiCaL, until the next search. So the
// memory for any encoding is reserved before it is taken.
type Solver struct {
	native    *C.pincer_sat
	variables Lit
	loaded    Lit     // the variables that CaDiCaL has
	clauses   int     // how many it has yet to get
	batches   [][]Lit // those clauses, each ended by a zero
	pending   []Lit   // the batch that is being filled
	preferred []Lit
	model     []uint8
	core      []Lit
	witness   Witness // or nil
}

// Version returns CaDiCaL's version.
func Version() string { return C.GoString(C.pincer_sat_version()) }

// New returns an empty solver with some of CaDiCaL's options set.
func New(options map[string]int) *Solver {
	s := &Solver{native: C.pincer_sat_new(), variables: True, pending: []Lit{True, 0}}
	for name, value := range options {
		text := C.CString(name)
		C.pincer_sat_option(s.native, text, C.int(value))
		C.free(unsafe.Pointer(text))
	}
	return s
}

// Close frees the solver.
func (s *Solver) Close() {
	C.pincer_sat_free(s.native)
	s.native = nil
}

// NewLit returns a new variable.
func (s *Solver) NewLit() Lit {
	s.variables++
	return s.variables
}

// Add adds a clause.
func (s *Solver) Add(clause ...Lit) {
	if s.witness != nil {
		s.witness.Given(slices.Clone(clause)) // or every caller's clause would be on the heap
	}
	s.add(clause)
}

func (s *Solver) add(clause []Lit) {
	if slices.Contains(clause, True) {
		return
	}
	for _, lit := range clause {
		if lit != False {
			s.pending = append(s.pending, lit)
		}
	}
	s.clauses++
	if s.pending = append(s.pending, 0); len(s.pending) >= batchLength {
		s.batches, s.pending = append(s.batches, slices.Clone(s.pending)), s.pending[:0]
	}
}

// load hands the new clauses over, unless the context ends first.
func (s *Solver) load(ctx context.Context) error {
	size := memory.Bytes(s.variables-s.loaded)*variableBytes + memory.Bytes(s.clauses)*clauseBytes
	perBatch, reservation := size/memory.Bytes(len(s.batches)+1), pace.Reserve(ctx, size)
	defer reservation(0)
	for pace.Yield(ctx) == nil && len(s.batches) > 0 {
		s.hand(s.batches[0])
		s.batches = slices.Delete(s.batches, 0, 1)
		reservation(perBatch * memory.Bytes(len(s.batches)))
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	s.hand(s.pending)
	s.pending, s.loaded, s.clauses = s.pending[:0], s.variables, 0
	return nil
}

func (s *Solver) hand(batch []Lit) { C.pincer_sat_add(s.native, native(batch), C.size_t(len(batch))) }

func native(lits []Lit) *C.int32_t { return (*C.int32_t)(unsafe.SliceData(lits)) }

// Solve searches for a model in which the assumptions hold. It answers [Unknown] when the budget of
// conflicts is spent or the context has ended, and yields to the context as it goes.
func (s *Solver) Solve(ctx context.Context, assumptions []Lit, conflicts int) Answer {
	if s.load(ctx) != nil {
		return Unknown
	}
	if len(s.preferred) > 0 {
		C.pincer_sat_phase(s.native, native(s.preferred), C.size_t(len(s.preferred)), 1)
		defer C.pincer_sat_phase(s.native, native(s.preferred), C.size_t(len(s.preferred)), 0)
	}
	handle := cgo.NewHandle(ctx)
	defer handle.Delete()
	answer := Answer(C.pincer_sat_solve(s.native, native(assumptions), C.size_t(len(assumptions)), C.int(conflicts), C.uintptr_t(handle)))
	s.model = s.model[:0]
	if answer == Unsatisfiable {
		s.core = append(s.core[:0], assumptions...)
		s.core = s.core[:C.pincer_sat_core(s.native, native(s.core), C.size_t(len(s.core)))]
	}
	if s.witness != nil {
		s.testify(answer)
	}
	return answer
}

//export pincerShouldStop
func pincerShouldStop(handle C.uintptr_t) C.int {
	if pace.Yield(cgo.Handle(handle).Value().(context.Context)) != nil {
		return 1
	}
	return 0
}

// Model returns the model of the last search, which must have been [Satisfiable] with no clause
// added since. It is valid until the next search.
func (s *Solver) Model() Model {
	if len(s.model) == 0 {
		s.model = slices.Grow(s.model, int(s.variables)+1)[:s.variables+1]
		C.pincer_sat_model(s.native, (*C.uint8_t)(unsafe.SliceData(s.model)), C.size_t(len(s.model)))
	}
	return s.model
}

// Model holds a value for each variable.
type Model []uint8

// Holds reports whether a literal is true.
func (m Model) Holds(lit Lit) bool {
	if lit < 0 {
		return m[-lit] == 0
	}
	return m[lit] != 0
}

// Core returns assumptions of the last [Unsatisfiable] search that cannot hold together, in their
// given order. It is empty if the clauses alone have no model.
func (s *Solver) Core() []Lit { return slices.Clone(s.core) }

// Prefer makes the search try these literals first, until the returned function is called.
func (s *Solver) Prefer(lits []Lit) (release func()) {
	s.preferred = lits
	return func() { s.preferred = nil }
}

// shrinkPatience is how many searches in a row may run out of budget before the rest are spared.
const shrinkPatience = 5

// Shrink returns a core with as many assumptions dropped as searches of the given budget can show
// to be needless. It tries the last ones first.
func (s *Solver) Shrink(ctx context.Context, core []Lit, conflicts int) []Lit {
	var needed []Lit
	for undecided := 0; len(core) > 0 && len(core)+len(needed) > 1 && undecided < shrinkPatience; {
		last := core[len(core)-1]
		core = core[:len(core)-1]
		switch s.Solve(ctx, slices.Concat(needed, core), conflicts) {
		case Unknown:
			undecided++
			needed = append(needed, last)
		case Satisfiable:
			needed = append(needed, last)
		case Unsatisfiable:
			undecided = 0
			failed := make(map[Lit]bool, len(s.core))
			for _, lit := range s.core {
				failed[lit] = true
			}
			needless := func(lit Lit) bool { return !failed[lit] }
			core, needed = slices.DeleteFunc(core, needless), slices.DeleteFunc(needed, needless)
		}
	}
	return append(needed, core...)
}
