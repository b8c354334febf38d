package certify

// The model in clauses. Every variable of the solver stands for one of the model or for a gate that the
// proof defines, and every clause comes with its reason.

import (
	"context"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/cores"
	"github.com/pincer-timetabling/pincer/bounds/internal/drat"
	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/internal/definition"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/pb"
)

const (
	// mostClauses keeps a solver and its journal under about two gigabytes.
	mostClauses = 6_000_000
	// pairwiseRooms is the longest list of rooms or of their rivals that is kept apart in pairs.
	pairwiseRooms = 6
)

type encoder struct {
	*definition.Model
	in        *instance.Instance
	w         *writer
	objective *cores.Objective // with the solver
	main      *journal
	journals  []*journal

	needsRooms []bool // by variable of the circuit
	lits       map[pb.Lit]sat.Lit
	variables  []variable // by the solver's
	encoded    map[pb.Lit]bool
	required   map[int]bool // by row
	apart      map[[2]pb.Lit]drat.ID
	numbers    map[string]*number
	forms      map[*sat.Counter][]pb.Lit
	sorted     map[count]fact
}

// variable is what one of the solver's stands for: a literal, another of its own, or that a counter has reached a count.
type variable struct {
	lit     pb.Lit
	same    sat.Lit
	counter *sat.Counter
	count   int
}

func newEncoder(m *definition.Model, in *instance.Instance, w *writer) *encoder {
	e := &encoder{
		Model: m, in: in, w: w, needsRooms: make([]bool, len(m.Gates)),
		lits: map[pb.Lit]sat.Lit{pb.True: sat.True}, encoded: map[pb.Lit]bool{}, required: map[int]bool{1: true},
		apart: map[[2]pb.Lit]drat.ID{}, numbers: map[string]*number{}, forms: map[*sat.Counter][]pb.Lit{}, sorted: map[count]fact{},
	}
	e.stand(sat.True, variable{lit: pb.True})
	e.main = e.newJournal()
	e.objective = cores.NewObjective(in, e.main)
	for _, rooms := range slices.Concat(m.Placed...) {
		for _, placed := range rooms {
			e.needsRooms[placed.Var()] = placed != pb.False
		}
	}
	for v := range e.needsRooms {
		e.needsRooms[v] = e.needsRooms[v] || e.anyNeedsRooms(m.Gates[v].Lits)
	}
	return e
}

func (e *encoder) anyNeedsRooms(lits []pb.Lit) bool {
	for v := len(e.needsRooms); v < len(e.Gates); v++ { // the gates that are new since the last call
		e.needsRooms = append(e.needsRooms, slices.ContainsFunc(e.Gates[v].Lits, e.needs))
	}
	return slices.ContainsFunc(lits, e.needs)
}

func (e *encoder) needs(lit pb.Lit) bool { return e.needsRooms[lit.Var()] }

func (e *encoder) stand(v sat.Lit, meaning variable) {
	for len(e.variables) <= int(v) {
		e.variables = append(e.variables, variable{})
	}
	e.variables[v] = meaning
}

// name returns what a literal of the solver is called in the proof. The search must be over.
func (e *encoder) name(lit sat.Lit) pb.Lit {
	if lit < 0 {
		return -e.name(-lit)
	}
	v := &e.variables[lit]
	if v.same != 0 {
		return e.name(v.same)
	} else if v.lit == 0 {
		v.lit = e.Gate(v.count, e.form(v.counter))
	}
	return v.lit
}

func (e *encoder) names(lits []sat.Lit) []pb.Lit {
	names := make([]pb.Lit, len(lits))
	for i, lit := range lits {
		names[i] = e.name(lit)
	}
	return names
}

// bare returns the solver's literal for one of the circuit, and adds no clause.
func (e *encoder) bare(lit pb.Lit) sat.Lit {
	if lit < 0 {
		return -e.bare(-lit)
	}
	if e.lits[lit] == 0 {
		e.lits[lit] = e.objective.NewLit()
		e.stand(e.lits[lit], variable{lit: lit})
	}
	return e.lits[lit]
}

// encode is [encoder.bare], and adds the clauses of the gates that the literal is made of.
func (e *encoder) encode(lit pb.Lit) sat.Lit {
	v := lit.Var()
	if gate := e.Gates[v]; gate.Lits != nil && !e.encoded[v] {
		if e.encoded[v] = true; gate.K > 1 {
			e.atLeast(e.count(gate.Lits), gate.K)
			return e.bare(lit)
		}
		for _, input := range gate.Lits {
			e.encode(input)
			e.claim(func() []fact { return []fact{e.w.meaning(-v)} }, -input, v)
		}
		e.claim(func() []fact { return []fact{e.w.meaning(v)} }, append(slices.Clip(gate.Lits), -v)...)
	}
	return e.bare(lit)
}

// claim adds a clause that follows from some facts by unit propagation.
func (e *encoder) claim(hints func() []fact, lits ...pb.Lit) {
	if slices.Contains(lits, pb.True) {
		return
	}
	bare := make([]sat.Lit, len(lits))
	for i, lit := range lits {
		bare[i] = e.bare(lit)
	}
	e.main.next = func(clause pb.Inequality) fact { return e.w.propagated(clause, append(hints(), 1)...) }
	e.objective.Add(bare...)
}

// require adds the clauses of a threshold that holds.
func (e *encoder) require(t pb.Threshold, holds func() fact) {
	because := func() []fact { return []fact{holds()} }
	for _, lit := range t.Lits {
		e.encode(lit)
	}
	switch slack := len(t.Lits) - t.K; {
	case slack < 0:
		e.claim(because)
	case slack == 1 && (len(t.Lits) <= pairwiseRooms || !e.anyNeedsRooms(t.Lits)):
		for i, a := range t.Lits {
			for _, b := range t.Lits[:i] {
				if pair := [2]pb.Lit{min(a, b), max(a, b)}; e.apart[pair] == 0 && !e.full() {
					e.claim(because, a, b)
					e.apart[pair] = e.main.premises[len(e.main.premises)-1]
				}
			}
		}
	case t.K == 1:
		e.claim(because, t.Lits...)
	case t.K <= slack:
		e.fix(e.atLeast(e.count(t.Lits), t.K), holds)
	default:
		e.fix(-e.atLeast(e.count(pb.Not(t.Lits)), slack+1), holds)
	}
}

// fix makes a gate true whose negation contradicts a fact about the same literals.
func (e *encoder) fix(gate pb.Lit, holds func() fact) {
	e.claim(func() []fact { return []fact{e.w.total(holds(), e.w.meaning(-gate))} }, gate)
}

func (e *encoder) full() bool { return len(e.main.premises) > mostClauses }

// addConstraints adds the model's constraints on periods, or those on rooms. Where it must leave some
// out, what is left is a relaxation.
func (e *encoder) addConstraints(ctx context.Context, rooms bool) {
	for _, t := range e.Constraints {
		if !e.required[t.Row] && e.anyNeedsRooms(t.Lits) == rooms && !e.full() && ctx.Err() == nil {
			e.require(t, func() fact { return fact(t.Row) })
		}
	}
}

// row returns the fact that k or more of some literals are true, which the model must require if it says anything.
func (e *encoder) row(k int, lits ...pb.Lit) fact { return fact(e.Find(k, lits).Row) }

func (e *encoder) rowAtMost(k int, lits ...pb.Lit) fact { return e.row(len(lits)-k, pb.Not(lits)...) }
