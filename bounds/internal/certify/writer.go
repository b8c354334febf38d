package certify

import (
	"bufio"
	"strconv"

	"github.com/pincer-timetabling/pincer/internal/pb"
)

// fact is the number of a constraint that VeriPB holds. Zero stands for one that says nothing.
type fact int

// writer writes the steps of a proof, in version 3 of VeriPB's format.
type writer struct {
	*pb.Circuit
	out      *bufio.Writer
	line     []byte
	modelled int // the model's rows; gates beyond them are the proof's own
	last     fact
	defined  map[pb.Lit]fact
}

// step ends the line and writes it. An error waits for the flush.
func (w *writer) step(line []byte) fact {
	line = append(line, ";\n"...)
	_, _ = w.out.Write(line)
	w.line, w.last = line, w.last+1
	return w.last
}

func (w *writer) begin(rule string, q pb.Inequality) []byte {
	for _, term := range q.Terms {
		w.define(term.Lit)
	}
	return append(w.Append(append(w.line[:0], rule...), q), " :"...)
}

func appendFact(line []byte, f fact) []byte {
	return strconv.AppendInt(append(line, ' '), int64(f), 10)
}

// define returns the first of the two facts that say what a gate means.
func (w *writer) define(lit pb.Lit) fact {
	gate := &w.Gates[lit.Var()]
	if gate.Row <= w.modelled {
		return fact(gate.Row)
	}
	if w.defined[lit.Var()] == 0 {
		w.reify(lit.Var(), gate.Inequality())
	}
	return w.defined[lit.Var()]
}

// reify introduces a variable that is true exactly if an inequality holds.
func (w *writer) reify(v pb.Lit, q pb.Inequality) {
	for _, term := range q.Terms {
		w.define(term.Lit)
	}
	w.defined[v] = w.last + 1
	w.step(append(w.AppendLit(append(w.begin("red ", q.If(v)), ' '), v), " -> 0"...))
	w.step(append(w.AppendLit(append(w.begin("red ", q.Not().If(-v)), ' '), v), " -> 1"...))
}

// meaning returns what follows if a gate, or its negation, is true. Nothing does for any other literal.
func (w *writer) meaning(lit pb.Lit) fact {
	first := w.define(lit)
	if first != 0 && lit < 0 {
		return first + 1
	}
	return first
}

// cone returns the meanings of some gates, and of all that they are made of.
func (w *writer) cone(lits ...pb.Lit) (facts []fact) {
	seen := map[pb.Lit]bool{}
	for len(lits) > 0 {
		v := lits[0].Var()
		if lits = lits[1:len(lits):len(lits)]; !seen[v] {
			seen[v], lits, facts = true, append(lits, w.Gates[v].Lits...), append(facts, w.meaning(v), w.meaning(-v))
		}
	}
	return facts
}

// propagated derives an inequality whose negation unit propagation on the hints refutes.
func (w *writer) propagated(q pb.Inequality, hints ...fact) fact {
	line := append(w.begin("rup ", q), " ~"...)
	for _, hint := range hints {
		if hint != 0 {
			line = appendFact(line, hint)
		}
	}
	return w.step(line)
}

// weakened derives an inequality from a stronger one.
func (w *writer) weakened(q pb.Inequality, from fact) fact {
	if from == 0 {
		return w.propagated(q)
	}
	return w.step(appendFact(w.begin("ia ", q), from))
}

// sum is a sum of facts, in reverse Polish notation.
type sum []byte

// plus adds a multiple of a fact.
func (s sum) plus(times int, f fact) sum {
	if times == 0 || f == 0 {
		return s
	}
	first := len(s) == 0
	if s = appendFact(s, f); times > 1 {
		s = append(appendFact(s, fact(times)), " *"...)
	}
	if first {
		return s
	}
	return append(s, " +"...)
}

// over divides the sum, and rounds up.
func (s sum) over(divisor int) sum { return append(appendFact(s, fact(divisor)), " d"...) }

// added derives a sum.
func (w *writer) added(s sum) fact {
	if len(s) == 0 {
		return 0
	}
	return w.step(append(append(w.line[:0], "pol"...), s...))
}

// total derives the plain sum of some facts.
func (w *writer) total(facts ...fact) fact {
	var s sum
	for _, f := range facts {
		s = s.plus(1, f)
	}
	return w.added(s)
}

func clause(lits ...pb.Lit) pb.Inequality { return pb.Threshold{K: 1, Lits: lits}.Inequality() }
