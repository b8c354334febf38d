// Package pb holds a pseudo-Boolean model as a circuit, and writes it in the OPB format.
//
// There is one kind of statement, the threshold: so many of these literals are true. A constraint
// demands that a threshold holds. A gate is a variable that is true exactly if one does, so gates
// forbid nothing.
package pb

import (
	"encoding/binary"
	"fmt"
	"slices"
)

// Lit is a variable or, if negative, its negation.
type Lit int32

// The constants. True is the variable "one", which the first constraint fixes.
const (
	True  Lit = 1
	False Lit = -1
)

// Var returns the literal's variable.
func (l Lit) Var() Lit { return max(l, -l) }

// Not returns the negations of some literals.
func Not(lits []Lit) []Lit {
	negated := make([]Lit, len(lits))
	for i, lit := range lits {
		negated[i] = -lit
	}
	return negated
}

// Threshold says that K or more of the literals are true.
type Threshold struct {
	K    int
	Lits []Lit
	// Row numbers a constraint in the file, or the first of the two rows that define a gate.
	Row int
}

// Circuit is a model under construction.
type Circuit struct {
	// Gates is indexed by variable, and has no literals for one that is no gate.
	Gates       []Threshold
	Constraints []Threshold
	Objective   []Term
	// Rows and Size count the rows of the file and the literals in thresholds.
	Rows, Size int

	names    []string
	comments map[int]string // by the row that follows
	gates    map[string]Lit
	rows     map[string]int
}

// New returns a circuit with nothing but [True].
func New() *Circuit {
	return &Circuit{
		Gates: make([]Threshold, True+1), names: []string{True: "one"},
		Constraints: []Threshold{{1, []Lit{True}, 1}}, Rows: 1,
		comments: map[int]string{}, gates: map[string]Lit{}, rows: map[string]int{},
	}
}

// Comment puts a line of text above the next row.
func (c *Circuit) Comment(format string, args ...any) {
	c.comments[c.Rows+1] += "* " + fmt.Sprintf(format, args...) + "\n"
}

// Variable returns a new variable that is no gate.
func (c *Circuit) Variable(format string, args ...any) Lit {
	c.Gates, c.names = append(c.Gates, Threshold{}), append(c.names, fmt.Sprintf(format, args...))
	return Lit(len(c.names) - 1)
}

// AtLeast returns a literal that is true exactly if k or more of the given ones are.
func (c *Circuit) AtLeast(k int, lits []Lit) Lit {
	t := simplify(k, lits)
	switch {
	case t.K <= 0:
		return True
	case t.K > len(t.Lits):
		return False
	case len(t.Lits) == 1:
		return t.Lits[0]
	case t.K == len(t.Lits):
		return c.And(t.Lits...)
	}
	key := t.key()
	if _, known := c.gates[key]; !known {
		c.gates[key] = c.Gate(t.K, t.Lits)
	}
	return c.gates[key]
}

// Gate is [Circuit.AtLeast] with a new variable, whatever the threshold.
func (c *Circuit) Gate(k int, lits []Lit) Lit {
	c.Gates, c.names = append(c.Gates, Threshold{k, lits, c.Rows + 1}), append(c.names, "")
	c.Rows, c.Size = c.Rows+2, c.Size+len(lits)
	return Lit(len(c.names) - 1)
}

// Or returns a literal that is true exactly if any of the given ones is.
func (c *Circuit) Or(lits ...Lit) Lit { return c.AtLeast(1, lits) }

// And returns a literal that is true exactly if all of the given ones are.
func (c *Circuit) And(lits ...Lit) Lit { return -c.Or(Not(lits)...) }

// Require demands that k or more of the literals are true.
func (c *Circuit) Require(k int, lits ...Lit) {
	t := simplify(k, lits)
	if t.K <= 0 {
		return
	}
	if key := t.key(); c.rows[key] == 0 {
		t.Row = c.Rows + 1
		c.Constraints, c.rows[key] = append(c.Constraints, t), t.Row
		c.Rows, c.Size = t.Row, c.Size+len(t.Lits)
	}
}

// AtMost demands that no more than k of the literals are true.
func (c *Circuit) AtMost(k int, lits ...Lit) { c.Require(len(lits)-k, Not(lits)...) }

// Exactly demands that k of the literals are true.
func (c *Circuit) Exactly(k int, lits ...Lit) {
	c.Require(k, lits...)
	c.AtMost(k, lits...)
}

// Find returns a threshold as [Circuit.Require] states it, with the row zero if it is no constraint.
func (c *Circuit) Find(k int, lits []Lit) Threshold {
	t := simplify(k, lits)
	t.Row = c.rows[t.key()]
	return t
}

// simplify sorts the literals and takes the constants out.
func simplify(k int, lits []Lit) Threshold {
	t := Threshold{K: k}
	for _, lit := range lits {
		if lit == True {
			t.K--
		} else if lit != False {
			t.Lits = append(t.Lits, lit)
		}
	}
	slices.SortFunc(t.Lits, func(a, b Lit) int { return 2*int(a.Var()-b.Var()) + min(max(int(a-b), -1), 1) })
	return t
}

func (t Threshold) key() string {
	key := binary.AppendVarint(nil, int64(t.K))
	for _, lit := range t.Lits {
		key = binary.AppendVarint(key, int64(lit))
	}
	return string(key)
}
