package sat

// #include "shim.h"
import "C"

import "unsafe"

// Witness is told all that a solver is given and finds, so that it can write a proof. Only a trace is not its to keep.
type Witness interface {
	// Given is told of each clause from [Solver.Add].
	Given(clause []Lit)
	// Follows is told of each clause that follows by unit propagation.
	Follows(clause []Lit)
	// Traced is told what a search has learned and deleted, in binary DRAT.
	Traced(trace []byte)
	// Sums announces that the next clause is a counter's: its parts' counts of i and j make the output true.
	Sums(counter *Counter, i, j int, output Lit)
	// Same announces a literal from [Solver.Alias].
	Same(alias, lit Lit)
}

// NewWitnessed is [New] with a witness. With CaDiCaL's simplification on, the solver is good for one
// search only, as it would bring eliminated clauses back without saying so.
func NewWitnessed(options map[string]int, witness Witness) *Solver {
	s := New(options)
	s.witness = witness
	C.pincer_sat_trace(s.native)
	witness.Given([]Lit{True})
	return s
}

// testify reports a search. CaDiCaL forgets a core at once, so that is stated apart.
func (s *Solver) testify(answer Answer) {
	var size C.size_t
	trace := C.pincer_sat_take_trace(s.native, &size)
	s.witness.Traced(unsafe.Slice((*byte)(unsafe.Pointer(trace)), size))
	if answer == Unsatisfiable {
		s.witness.Follows(negations(s.core))
	}
}

// Conclude is [Solver.Add] for a clause that follows by unit propagation, as one that rules out a core does.
func (s *Solver) Conclude(clause ...Lit) {
	if s.witness != nil {
		s.witness.Follows(clause)
	}
	s.add(clause)
}

// Alias returns a new literal that implies another, and stands for it.
func (s *Solver) Alias(lit Lit) Lit {
	alias := s.NewLit()
	if s.witness != nil {
		s.witness.Same(alias, lit)
	}
	s.Add(-alias, lit)
	return alias
}
