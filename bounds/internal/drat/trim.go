package drat

// Backward checking, after Heule, Hunt and Wetzler. A forward pass finds the literals that hold
// outright, and makes each a lemma of its own, so that any other clause can be deleted. A backward pass
// then undoes the proof, and checks just the lemmas that a later one has turned out to need.

import (
	"context"
	"errors"
	"slices"
)

// Watches are swept after so many checks, which is about the number of learned clauses that a solver holds.
const sweepEvery = 3000

var errNotImplied = errors.New("a clause that the SAT solver learned does not follow by unit propagation")

type trimmer struct {
	engine
	units  []ID   // by variable: the lemma that fixes it
	wanted []bool // by clause
	seen   []bool // by variable
	hints  []ID
	checks int // since the last sweep
}

// Trim finds the hints of some goals and of all that they need, and returns those clauses in order.
// Nothing may be added to the proof afterwards.
func (p *Proof) Trim(ctx context.Context, goals []ID) ([]ID, error) {
	t := newTrimmer(p)
	t.forward()
	t.wanted = make([]bool, len(p.clauses))
	t.want(goals)
	var kept []ID
	for _, id := range slices.Backward(p.events) {
		if t.checks >= sweepEvery {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			t.checks = 0
			t.sweep()
		}
		if id < 0 {
			t.revive(-id)
		} else if err := t.undo(id); err != nil {
			return nil, err
		}
	}
	for id, wanted := range t.wanted {
		if wanted {
			kept = append(kept, ID(id))
		}
	}
	return kept, nil
}

func newTrimmer(p *Proof) *trimmer {
	variables := 1
	for _, c := range p.clauses[1:] {
		for _, l := range p.literals(c.ref) {
			variables = max(variables, int(l>>1)+1)
		}
	}
	return &trimmer{
		engine: engine{
			Proof: p, watches: [absent][][]watch{make([][]watch, 2*variables), make([][]watch, 2*variables)},
			values: make([]int8, 2*variables), reasons: make([]ref, variables), places: make([]int32, variables),
		},
		units: make([]ID, variables), seen: make([]bool, variables),
	}
}

// forward writes the events anew, with the units among them and none after a contradiction.
func (t *trimmer) forward() {
	events, empty := t.events, ID(0)
	t.events, t.latest = make([]ID, 0, len(events)), nil
	for _, id := range events {
		switch {
		case empty != 0 && id > 0:
			t.clauses[id].hints = []ID{empty}
			t.events = append(t.events, id)
		case id > 0:
			t.events = append(t.events, id)
			empty = t.arrive(t.clauses[id].ref)
		case empty == 0:
			t.events = append(t.events, id)
			t.arena[t.clauses[-id].ref+tierField] = absent
		}
	}
	t.sweep() // or a clause that comes back would be watched twice
}

// arrive adds a clause and all units that follow, and returns the empty clause if that does.
func (t *trimmer) arrive(r ref) (empty ID) {
	t.attach(r, spare)
	lits, fixed, conflict := t.literals(r), len(t.trail), noReason
	switch {
	case len(lits) == 0 || t.values[lits[0]] < 0:
		conflict = r
	case t.values[lits[0]] == 0 && (len(lits) == 1 || t.values[lits[1]] < 0):
		t.assign(lits[0], r)
		conflict = t.propagate(fixed)
	}
	for _, l := range t.trail[fixed:] {
		t.units[l>>1] = t.reduce(t.reasons[l>>1], l)
	}
	if conflict == noReason {
		return 0
	}
	return t.reduce(conflict)
}

// reduce adds the lemma that is left of a clause without its false literals.
func (t *trimmer) reduce(r ref, left ...lit) ID {
	var hints []ID
	for _, l := range t.literals(r) {
		if t.values[l] < 0 {
			hints = append(hints, t.units[l>>1])
		}
	}
	hints = append(hints, ID(t.arena[r+idField]))
	id := t.add(left)
	t.clauses[id].hints = hints
	return id
}

func (t *trimmer) revive(id ID) {
	if t.wanted[id] {
		t.attach(t.clauses[id].ref, needed)
	} else {
		t.attach(t.clauses[id].ref, spare)
	}
}

// undo takes a clause out, and checks it if it is a lemma that is wanted.
func (t *trimmer) undo(id ID) error {
	c := &t.clauses[id]
	t.arena[c.ref+tierField] = absent
	if last := len(t.trail) - 1; last >= 0 && t.units[t.trail[last]>>1] == id {
		t.backtrack(last)
	}
	if !t.wanted[id] || c.given {
		return nil
	}
	if c.hints == nil {
		if c.hints = t.refute(t.literals(c.ref)); c.hints == nil {
			return errNotImplied
		}
	}
	t.want(c.hints)
	return nil
}

func (t *trimmer) want(ids []ID) {
	for _, id := range ids {
		if t.wanted[id] {
			continue
		}
		t.wanted[id] = true
		if r := t.clauses[id].ref; t.arena[r+tierField] == spare {
			t.watch(r, needed)
		}
	}
}

// refute returns the clauses that propagate a lemma's negation to a conflict, or nil.
func (t *trimmer) refute(lemma []lit) []ID {
	fixed := len(t.trail)
	t.checks++
	defer t.backtrack(fixed)
	for _, l := range lemma {
		switch {
		case t.values[l] == 0:
			t.assign(l^1, noReason)
		case t.values[l] > 0 && int(t.places[l>>1]) < fixed:
			return []ID{t.units[l>>1]}
		case t.values[l] > 0: // it has both signs of a variable
			return []ID{}
		}
	}
	conflict := t.propagate(fixed)
	if conflict == noReason {
		return nil
	}
	return t.analyse(conflict, fixed)
}

// analyse lists the units and then the reasons that lead to a conflict.
func (t *trimmer) analyse(conflict ref, fixed int) []ID {
	hints, units := t.hints[:0], []lit(nil)
	include := func(r ref) {
		hints = append(hints, ID(t.arena[r+idField]))
		for _, l := range t.literals(r) {
			if v := l >> 1; !t.seen[v] {
				if t.seen[v] = true; int(t.places[v]) < fixed {
					units = append(units, v)
				}
			}
		}
	}
	include(conflict)
	for _, l := range slices.Backward(t.trail[fixed:]) {
		if t.seen[l>>1] && t.reasons[l>>1] != noReason {
			include(t.reasons[l>>1])
		}
		t.seen[l>>1] = false
	}
	for _, v := range units {
		hints, t.seen[v] = append(hints, t.units[v]), false
	}
	slices.Reverse(hints)
	t.hints = hints
	return slices.Clone(hints)
}
