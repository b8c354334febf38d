package certify

import (
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/pb"
)

// number is a totalizer with clauses in both directions. Each output is the gate that says just that of all
// literals below it. So three meanings add up to any of its clauses, and a gate of the model is its own output.
type number struct {
	lits []pb.Lit
	// The number is how many literals are true beyond the offset, and is from zero to most.
	offset, most int
	left, right  *number
	outputs      map[int]pb.Lit
	// tie, in a number without parts, adds the clauses of an output.
	tie func(k int, output pb.Lit)
}

// count returns the number of true literals, none of which is [pb.True].
func (e *encoder) count(lits []pb.Lit) *number {
	lits = e.Find(0, lits).Lits
	key := fmt.Sprint(lits)
	if e.numbers[key] != nil {
		return e.numbers[key]
	}
	if len(lits) > 1 {
		e.numbers[key] = e.sum([]*number{e.count(lits[:len(lits)/2]), e.count(lits[len(lits)/2:])})
	} else {
		e.numbers[key] = &number{lits: lits, most: len(lits), outputs: map[int]pb.Lit{}, tie: func(_ int, lit pb.Lit) { e.encode(lit) }}
	}
	return e.numbers[key]
}

func (e *encoder) sum(parts []*number) *number {
	switch parts = slices.DeleteFunc(slices.Clone(parts), func(n *number) bool { return len(n.lits) == 0 }); len(parts) {
	case 0:
		return e.count(nil)
	case 1:
		return parts[0]
	}
	left, right := e.sum(parts[:len(parts)/2]), e.sum(parts[len(parts)/2:])
	return &number{
		lits: slices.Concat(left.lits, right.lits), offset: left.offset + right.offset, most: left.most + right.most,
		left: left, right: right, outputs: map[int]pb.Lit{},
	}
}

// atLeast returns the output for k or more, with its clauses. Any k above the most has the same one.
func (e *encoder) atLeast(n *number, k int) pb.Lit {
	k = min(k, n.most+1)
	if n.outputs[k] != 0 {
		return n.outputs[k]
	}
	output := e.AtLeast(k+n.offset, n.lits)
	if n.outputs[k] = output; output.Var() == pb.True {
		return output
	} else if n.left == nil {
		n.tie(k, output)
		return output
	}
	for i := max(k-n.right.most, 0); i <= min(k, n.left.most); i++ {
		e.contradict(0, e.above(n.left, i), e.above(n.right, k-i), e.below(n, k))
	}
	for i := max(k-1-n.right.most, 0); i <= min(k-1, n.left.most); i++ {
		e.contradict(0, e.below(n.left, i+1), e.below(n.right, k-i), e.above(n, k))
	}
	return output
}

// limit is a literal that bounds a number. If the number is that very literal, it needs no meaning.
type limit struct {
	lit  pb.Lit
	gate bool
}

func (e *encoder) above(n *number, k int) limit { return limit{e.atLeast(n, k), len(n.lits) > 1} }
func (e *encoder) below(n *number, k int) limit { return limit{-e.atLeast(n, k), len(n.lits) > 1} }

// contradict adds the clause against some limits that, with a row of the model, add up to a contradiction.
func (e *encoder) contradict(row fact, limits ...limit) {
	lits := make([]pb.Lit, len(limits))
	for i, l := range limits {
		lits[i] = -l.lit
	}
	e.claim(func() []fact {
		s := sum{}.plus(1, row)
		for _, l := range limits {
			if l.gate {
				s = s.plus(1, e.w.meaning(l.lit))
			}
		}
		return []fact{e.w.added(s)}
	}, lits...)
}
