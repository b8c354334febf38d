package sat

import "slices"

// Unary is a number written in literals: entry k-1 is true exactly when the number is k or more.
// A number that was cut off at a limit says nothing beyond it.
type Unary []Lit

// AtLeast returns the literal for "k or more".
func (u Unary) AtLeast(k int) Lit {
	switch {
	case k <= 0:
		return True
	case k > len(u):
		return False
	}
	return u[k-1]
}

// Count returns the number of true literals, cut off at a limit. It is a totalizer with clauses
// in both directions.
func (s *Solver) Count(lits []Lit, limit int) Unary {
	var terms []Unary
	for _, lit := range lits {
		if lit != False {
			terms = append(terms, Unary{lit})
		}
	}
	return s.Sum(terms, limit)
}

// Sum adds numbers up, cut off at a limit. None of them may be cut off below that limit.
func (s *Solver) Sum(terms []Unary, limit int) Unary {
	switch len(terms) {
	case 0:
		return nil
	case 1:
		return terms[0][:min(len(terms[0]), limit)]
	}
	left, right := s.Sum(terms[:len(terms)/2], limit), s.Sum(terms[len(terms)/2:], limit)
	if len(left) == 0 || len(right) == 0 {
		return slices.Concat(left, right)
	}
	sum := make(Unary, min(len(left)+len(right), limit))
	for k := range sum {
		sum[k] = s.NewLit()
	}
	for i := 0; i <= len(left); i++ {
		for j := 0; j <= len(right) && i+j <= len(sum); j++ {
			s.Add(-left.AtLeast(i), -right.AtLeast(j), sum.AtLeast(i+j))
			s.Add(left.AtLeast(i+1), right.AtLeast(j+1), -sum.AtLeast(i+j+1))
		}
	}
	return sum
}

// Counter counts true literals from below only, and grows its clauses as larger counts are asked
// for: the incremental totalizer of Martins, Joshi, Manquinho and Lynce.
type Counter struct {
	left, right *Counter
	source      func(k int) Lit // in place of left and right
	inputs      int
	outputs     Unary
}

// NewCounter returns a counter that has no clauses yet.
func NewCounter(lits []Lit) *Counter {
	var leaves []*Counter
	for _, lit := range lits {
		if lit != False {
			leaves = append(leaves, &Counter{inputs: 1, outputs: Unary{lit}})
		}
	}
	return Join(leaves)
}

// Lazy returns a counter of a number up to most. The function gives its literals as they are needed.
func Lazy(most int, atLeast func(k int) Lit) *Counter { return &Counter{source: atLeast, inputs: most} }

// Most returns the largest possible count.
func (c *Counter) Most() int { return c.inputs }

// Parts returns the two counters that this one adds up, or nil if it is given its literals.
func (c *Counter) Parts() (left, right *Counter) { return c.left, c.right }

// Outputs returns the literals that have been asked for so far.
func (c *Counter) Outputs() Unary { return c.outputs }

// Join returns a counter of all that some counters count. They stay usable, so a proof can speak of
// each one's count as well as of the total.
func Join(counters []*Counter) *Counter {
	counters = slices.DeleteFunc(slices.Clone(counters), func(c *Counter) bool { return c.inputs == 0 })
	switch len(counters) {
	case 0:
		return &Counter{}
	case 1:
		return counters[0]
	}
	left, right := Join(counters[:len(counters)/2]), Join(counters[len(counters)/2:])
	return &Counter{left: left, right: right, inputs: left.inputs + right.inputs}
}

// AtLeast returns a literal that must be true if k or more of the counter's literals are.
func (c *Counter) AtLeast(s *Solver, k int) Lit {
	for len(c.outputs) < min(k, c.inputs) {
		count := len(c.outputs) + 1
		if c.source != nil {
			c.outputs = append(c.outputs, c.source(count))
			continue
		}
		output := s.NewLit()
		for i := max(count-c.right.inputs, 0); i <= min(count, c.left.inputs); i++ {
			left, right := c.left.AtLeast(s, i), c.right.AtLeast(s, count-i)
			if s.witness != nil {
				s.witness.Sums(c, i, count-i, output)
			}
			s.Add(-left, -right, output)
		}
		c.outputs = append(c.outputs, output)
	}
	return c.outputs.AtLeast(k)
}
