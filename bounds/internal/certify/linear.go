package certify

// Bounds by counting, which clause learning cannot do.
//
// Any multiples of true inequalities add up to a true one. HiGHS suggests the multiples, as the duals of
// a linear program. They are rounded, and what they prove is computed again in integers. Where that is too
// little, a branch and bound splits cases on gates, and each leaf is such a sum.

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/highs"
	"github.com/pincer-timetabling/pincer/internal/pb"
)

const (
	// scale is what a dual of one is rounded to. The rounding then loses far less than a point.
	scale = 1 << 24
	// A row may be broken, so that every program has duals. A unit of that costs so many times the goal,
	// up to a price whose scaled dual still fits an integer.
	breachGoals, dearestBreach = 100, 1e11
	// mostLeaves keeps the sums, which are each as long as the model, from taking over the check.
	mostLeaves = 64
	tolerance  = 1e-6
)

// row is an inequality that holds, with the way to derive it.
type row struct {
	pb.Inequality
	proof func() fact
}

// column stands for all variables that have the same cost and entries.
type column struct {
	first      pb.Lit
	size, cost int
	entries    []highs.Entry
}

// program is to minimise a cost under some rows.
type program struct {
	*writer
	cost     []pb.Term
	rows     []row
	degrees  []int // of the rows, as they are without negated variables
	constant int   // of the cost, likewise
	columns  []column
	solver   *highs.Solver
}

// node is a case. A leaf has a bound, and the multiples that prove it.
type node struct {
	fixed     map[int]int // values, by column
	relaxed   highs.LP
	bound     int
	multiples []int
	children  []*node
}

// share is a proved bound on some of the cost, with the way to derive it.
type share struct {
	bound int
	proof func() fact
}

// countUpTo bounds a cost under some rows, until the goal is reached or the context ends.
func (w *writer) countUpTo(ctx context.Context, goal int, cost []pb.Term, rows []row, leaves int) (share, error) {
	p := &program{writer: w, cost: cost, rows: rows}
	p.transpose()
	if err := p.load(min(breachGoals*float64(goal), dearestBreach)); err != nil {
		return share{}, err
	}
	defer p.solver.Close()
	root, err := p.solve(ctx, map[int]int{})
	if err != nil {
		return share{}, err
	}
	open := []*node{root}
	for open[0].bound < goal && len(open) < leaves && p.branch(ctx, open[0], goal) {
		open = append(open[1:], open[0].children...)
		slices.SortStableFunc(open, func(a, b *node) int { return cmp.Compare(a.relaxed.Objective, b.relaxed.Objective) })
	}
	bound := min(slices.MinFunc(open, func(a, b *node) int { return a.bound - b.bound }).bound, goal)
	if bound <= 0 {
		return share{}, nil
	}
	return share{bound, func() fact { return p.derive(root, bound) }}, nil
}

// transpose finds the columns.
func (p *program) transpose() {
	byVariable := map[pb.Lit]*column{}
	// each visits the terms as multiples of variables, and returns the constant that is left.
	each := func(terms []pb.Term, visit func(c *column, weight int)) (constant int) {
		for _, term := range terms {
			v := term.Lit.Var()
			if byVariable[v] == nil {
				byVariable[v] = &column{first: v}
			}
			if term.Lit < 0 {
				constant, term.Weight = constant+term.Weight, -term.Weight
			}
			visit(byVariable[v], term.Weight)
		}
		return constant
	}
	p.constant = each(p.cost, func(c *column, weight int) { c.cost += weight })
	for i, r := range p.rows {
		p.degrees = append(p.degrees, r.Degree-each(r.Terms, func(c *column, weight int) {
			if len(c.entries) == 0 || c.entries[len(c.entries)-1].Index != i {
				c.entries = append(c.entries, highs.Entry{Index: i})
			}
			c.entries[len(c.entries)-1].Value += float64(weight)
		}))
	}
	position := map[string]int{}
	for _, v := range slices.Sorted(maps.Keys(byVariable)) {
		c := byVariable[v]
		c.entries = slices.DeleteFunc(c.entries, func(entry highs.Entry) bool { return entry.Value == 0 })
		key := fmt.Sprint(c.cost, c.entries)
		if _, known := position[key]; !known {
			position[key], p.columns = len(p.columns), append(p.columns, *c)
		}
		p.columns[position[key]].size++
	}
}

func (p *program) load(breach float64) (err error) {
	if p.solver, err = highs.New(); err != nil {
		return err
	}
	var rows []highs.Row
	var columns []highs.Column
	for _, c := range p.columns {
		columns = append(columns, highs.Column{Cost: float64(c.cost), Upper: float64(c.size), Entries: c.entries})
	}
	for i, degree := range p.degrees {
		rows = append(rows, highs.Row{Lower: float64(degree), Upper: math.Inf(1)})
		columns = append(columns, highs.Column{Cost: breach, Upper: math.Inf(1), Entries: []highs.Entry{{Index: i, Value: 1}}})
	}
	p.solver.AddRows(rows...)
	p.solver.AddColumns(columns...)
	p.solver.SetOffset(float64(p.constant))
	return nil
}

// solve returns the leaf in which some columns are fixed.
func (p *program) solve(ctx context.Context, fixed map[int]int) (n *node, err error) {
	for j, value := range fixed {
		p.solver.SetColumnBounds(j, float64(value), float64(value))
		defer p.solver.SetColumnBounds(j, 0, 1)
	}
	n = &node{fixed: fixed}
	if n.relaxed, err = p.solver.SolveLP(ctx); err != nil {
		return nil, err
	}
	for _, dual := range n.relaxed.Duals {
		n.multiples = append(n.multiples, int(math.Round(min(max(dual, 0), dearestBreach)*scale)))
	}
	n.bound = p.proved(n)
	return n, nil
}

// proved returns the bound that a leaf's multiples give.
func (p *program) proved(n *node) int {
	times := func(a, b int) *big.Int { return new(big.Int).Mul(big.NewInt(int64(a)), big.NewInt(int64(b))) }
	total := times(p.constant, scale)
	for i, degree := range p.degrees {
		total.Add(total, times(n.multiples[i], degree))
	}
	for j, c := range p.columns {
		reduced := times(c.cost, scale)
		for _, entry := range c.entries {
			reduced.Sub(reduced, times(n.multiples[entry.Index], int(entry.Value)))
		}
		value, isFixed := n.fixed[j]
		if !isFixed && reduced.Sign() < 0 {
			value = c.size
		}
		total.Add(total, reduced.Mul(reduced, big.NewInt(int64(value))))
	}
	if total.Add(total, big.NewInt(scale-1)).Div(total, big.NewInt(scale)); !total.IsInt64() {
		return total.Sign() * math.MaxInt32
	}
	return int(total.Int64())
}

// branch tries every gate that is neither true nor false, and splits a leaf on the one that gains most.
func (p *program) branch(ctx context.Context, n *node, goal int) bool {
	best := 0.0
	for j, c := range p.columns {
		if value := n.relaxed.Values[j]; c.size > 1 || p.Gates[c.first].Lits == nil || value < tolerance || value > 1-tolerance {
			continue
		}
		gain, children := 1.0, make([]*node, 2)
		for value := range children {
			fixed := maps.Clone(n.fixed)
			fixed[j] = value
			child, err := p.solve(ctx, fixed)
			if err != nil {
				return false
			}
			// Costs are whole, so any part of a point is worth the rest of it.
			children[value], gain = child, gain*(float64(min(child.bound, goal)-n.bound)+min(child.relaxed.Objective-n.relaxed.Objective, 1)/2+0.001)
		}
		if gain > best {
			best, n.children = gain, children
		}
	}
	return n.children != nil
}

// derive writes that the cost is at least a bound.
func (p *program) derive(root *node, bound int) fact {
	reached := p.Variable("reached%d", len(p.Gates))
	p.reify(reached, pb.Inequality{Terms: p.cost, Degree: bound})
	facts := make([]fact, len(p.rows))
	var refute func(n *node) fact
	refute = func(n *node) fact {
		lits := []pb.Lit{reached}
		for _, j := range slices.Sorted(maps.Keys(n.fixed)) {
			lits = append(lits, p.columns[j].first*pb.Lit(1-2*n.fixed[j]))
		}
		if n.bound < bound {
			return p.propagated(clause(lits...), refute(n.children[0]), refute(n.children[1]))
		}
		s := sum{}.plus(scale, p.defined[reached]+1)
		for i, multiple := range n.multiples {
			if multiple > 0 && facts[i] == 0 {
				facts[i] = p.rows[i].proof()
			}
			s = s.plus(multiple, facts[i])
		}
		return p.propagated(clause(lits...), p.added(s))
	}
	return p.added(sum{}.plus(bound, refute(root)).plus(1, p.defined[reached]))
}
