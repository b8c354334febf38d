package pb

import (
	"bufio"
	"io"
	"strconv"
)

// Term is a literal with a weight.
type Term struct {
	Weight int
	Lit    Lit
}

// Inequality says that the weights of the true literals add up to the degree or more.
type Inequality struct {
	Terms  []Term
	Degree int
}

// Inequality returns the threshold with weights of one.
func (t Threshold) Inequality() Inequality {
	terms := make([]Term, len(t.Lits), len(t.Lits)+1)
	for i, lit := range t.Lits {
		terms[i] = Term{1, lit}
	}
	return Inequality{terms, t.K}
}

// If returns the inequality that holds wherever this one does or a literal is false.
func (q Inequality) If(lit Lit) Inequality {
	return Inequality{append(q.Terms[:len(q.Terms):len(q.Terms)], Term{q.Degree, -lit}), q.Degree}
}

// Not returns the opposite inequality.
func (q Inequality) Not() Inequality {
	opposite := Inequality{make([]Term, len(q.Terms)), 1 - q.Degree}
	for i, term := range q.Terms {
		opposite.Terms[i] = Term{term.Weight, -term.Lit}
		opposite.Degree += term.Weight
	}
	return opposite
}

// Meaning returns the row that says what follows if a gate, or its negation, is true.
func (c *Circuit) Meaning(lit Lit) Inequality {
	holds := c.Gates[lit.Var()].Inequality()
	if lit < 0 {
		return holds.Not().If(lit)
	}
	return holds.If(lit)
}

// Write writes the model, which is to be minimised.
func (c *Circuit) Write(w io.Writer) error {
	out := bufio.NewWriterSize(w, 1<<16)
	line := strconv.AppendInt([]byte("* #variable= "), int64(len(c.names)-1), 10)
	line = strconv.AppendInt(append(line, " #constraint= "...), int64(c.Rows), 10)
	_, _ = out.Write(append(c.AppendTerms(append(line, "\nmin: "...), orZero(c.Objective)), ";\n"...))

	rows := 0
	write := func(q Inequality) {
		rows, q.Terms = rows+1, orZero(q.Terms)
		line = append(c.Append(append(line[:0], c.comments[rows]...), q), " ;\n"...)
		_, _ = out.Write(line) // Flush has the first error
	}
	for constraints, gate := c.Constraints, True; rows < c.Rows; {
		if len(constraints) > 0 && constraints[0].Row == rows+1 {
			write(constraints[0].Inequality())
			constraints = constraints[1:]
		} else if gate++; c.Gates[gate].Lits != nil {
			write(c.Meaning(gate))
			write(c.Meaning(-gate))
		}
	}
	return out.Flush()
}

// orZero stands in for a sum without terms, which the format lacks.
func orZero(terms []Term) []Term {
	if len(terms) == 0 {
		return []Term{{1, False}}
	}
	return terms
}

// Append appends an inequality in the OPB format.
func (c *Circuit) Append(text []byte, q Inequality) []byte {
	return strconv.AppendInt(append(c.AppendTerms(text, q.Terms), ">= "...), int64(q.Degree), 10)
}

// AppendTerms appends a sum, and a space.
func (c *Circuit) AppendTerms(text []byte, terms []Term) []byte {
	for _, term := range terms {
		text = append(strconv.AppendInt(text, int64(term.Weight), 10), ' ')
		text = append(c.AppendLit(text, term.Lit), ' ')
	}
	return text
}

// AppendLit appends a literal's name. A gate is called by its number.
func (c *Circuit) AppendLit(text []byte, lit Lit) []byte {
	if lit < 0 {
		text = append(text, '~')
	}
	if name := c.names[lit.Var()]; name != "" {
		return append(text, name...)
	}
	return strconv.AppendInt(append(text, 'g'), int64(lit.Var()), 10)
}
