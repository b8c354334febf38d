// Package handover is what pincer tells pincer-bound when it wants a proof written. The two come from one
// build, so this is no contract.
//
// The request is the first line of the command's standard input, and memory allowances follow. The proof
// goes to an inherited file, and the answer to standard output, as a [host.Certificate] in JSON.
package handover

import (
	"time"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/memory"
	"github.com/pincer-timetabling/pincer/timetable"
)

const (
	// Command is the hidden command of pincer-bound.
	Command = "certify"
	// ProofDescriptor is that of the proof's file.
	ProofDescriptor = 3
)

// Request holds what matters of a result, and the limits.
type Request struct {
	Problem     *timetable.Problem
	Formulation string
	Weights     []int
	Status      host.Status
	Timetable   timetable.Timetable
	Bound       host.Bound
	Elapsed     time.Duration

	// Solving is how long the proof may be searched for. Zero means no limit.
	Solving time.Duration
	Size    memory.Bytes
}

// NewRequest returns a request without limits.
func NewRequest(result *host.Result) Request {
	r := Request{
		Problem: result.Problem, Formulation: result.Formulation.Name(), Status: result.Status,
		Timetable: result.Timetable, Bound: result.Bound, Elapsed: result.Elapsed,
	}
	for _, term := range timetable.Terms() {
		r.Weights = append(r.Weights, result.Formulation.Weight(term))
	}
	return r
}

// Result is the inverse of [NewRequest].
func (r Request) Result() (result *host.Result, err error) {
	result = &host.Result{Problem: r.Problem, Status: r.Status, Timetable: r.Timetable, Bound: r.Bound, Elapsed: r.Elapsed}
	result.Formulation, err = timetable.ParseFormulation(r.Formulation)
	for term := 0; err == nil && term < len(r.Weights); term++ {
		result.Formulation, err = result.Formulation.WithWeight(timetable.Term(term), r.Weights[term])
	}
	if err == nil && r.Timetable != nil {
		result.Score, err = timetable.Evaluate(r.Problem, result.Formulation, r.Timetable)
	}
	return result, err
}
