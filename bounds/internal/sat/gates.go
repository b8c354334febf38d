package sat

import "slices"

// Or returns a literal that is true exactly when one of the given ones is.
func (s *Solver) Or(lits ...Lit) Lit {
	lits = slices.DeleteFunc(slices.Clone(lits), func(lit Lit) bool { return lit == False })
	switch {
	case len(lits) == 0:
		return False
	case len(lits) == 1:
		return lits[0]
	case slices.Contains(lits, True):
		return True
	}
	or := s.NewLit()
	for _, lit := range lits {
		s.Add(-lit, or)
	}
	s.Add(append(lits, -or)...)
	return or
}

// And returns a literal that is true exactly when all of the given ones are.
func (s *Solver) And(lits ...Lit) Lit { return -s.Or(negations(lits)...) }

func negations(lits []Lit) []Lit {
	negated := make([]Lit, len(lits))
	for i, lit := range lits {
		negated[i] = -lit
	}
	return negated
}

// pairwiseUpTo is the longest list for which clauses on all pairs are fewer than those with new literals.
const pairwiseUpTo = 6

// AtMostOne lets no two of the literals be true.
func (s *Solver) AtMostOne(lits []Lit) {
	lits = slices.DeleteFunc(slices.Clone(lits), func(lit Lit) bool { return lit == False })
	for len(lits) > pairwiseUpTo {
		// One new literal stands in for the last three.
		rest := len(lits) - 3
		some := s.NewLit()
		s.AtMostOne(append(lits[rest:], -some))
		lits = append(lits[:rest], some)
	}
	for i, lit := range lits {
		for _, other := range lits[:i] {
			s.Add(-lit, -other)
		}
	}
}
