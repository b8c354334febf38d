// Package drat cuts a SAT solver's trace down to the lemmas that some goals need, and finds for each the
// clauses that it follows from.
//
// CaDiCaL 1.5 says what it learns but not why. A checker that has to find that out for every lemma takes
// many times as long as the search did. Nothing here is trusted: a wrong answer makes a proof that is refused.
package drat

import (
	"encoding/binary"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
)

// ID numbers the clauses of a proof from one.
type ID int32

// lit is twice a variable, plus one if it is negated, as in the binary trace.
type lit = int32

// ref is where a clause starts in the arena. Its literals follow these fields.
type ref = int32

const (
	idField = iota
	sizeField
	tierField
	headerLength
)

// Proof is what a solver was given and what it derived, in order.
type Proof struct {
	arena   []int32
	clauses []clause
	events  []ID          // a clause arrives or, if negative, is deleted
	latest  map[uint64]ID // by hash: the last such clause that the solver may delete
	scratch []lit
}

type clause struct {
	ref   ref
	twin  ID // the one before with the same hash
	given bool
	hints []ID
}

// New returns an empty proof.
func New() *Proof { return &Proof{clauses: make([]clause, 1), latest: map[uint64]ID{}} }

// Given records a clause that the caller answers for.
func (p *Proof) Given(lits []sat.Lit) ID {
	id := p.deletable(p.pack(lits))
	p.clauses[id].given = true
	return id
}

// Follows records a clause that follows by unit propagation, and stays for good.
func (p *Proof) Follows(lits []sat.Lit) ID { return p.add(p.pack(lits)) }

// Traced records a stretch of a trace in binary DRAT.
func (p *Proof) Traced(trace []byte) {
	for len(trace) > 0 {
		deleted, lits := trace[0] == 'd', p.scratch[:0]
		for trace = trace[1:]; ; {
			l, length := binary.Uvarint(trace)
			if trace = trace[length:]; l == 0 {
				break
			}
			lits = append(lits, lit(l))
		}
		if p.scratch = lits; !deleted {
			p.deletable(lits)
		} else if key := hash(lits); p.latest[key] != 0 {
			id := p.latest[key]
			if p.events = append(p.events, -id); p.clauses[id].twin == 0 {
				delete(p.latest, key)
			} else {
				p.latest[key] = p.clauses[id].twin
			}
		}
	}
}

// Clause returns a clause's literals, in no particular order.
func (p *Proof) Clause(id ID) []sat.Lit {
	packed := p.literals(p.clauses[id].ref)
	lits := make([]sat.Lit, len(packed))
	for i, l := range packed {
		lits[i] = sat.Lit(l >> 1 * (1 - 2*(l&1)))
	}
	return lits
}

// Hints returns the clauses that, in this order, refute the negation of a lemma that [Proof.Trim] has kept.
func (p *Proof) Hints(id ID) []ID { return p.clauses[id].hints }

func (p *Proof) pack(lits []sat.Lit) []lit {
	packed := p.scratch[:0]
	for _, l := range lits {
		if l != sat.False {
			packed = append(packed, lit(max(2*l, 1-2*l)))
		}
	}
	slices.Sort(packed)
	p.scratch = packed
	return slices.Compact(packed)
}

func (p *Proof) deletable(lits []lit) ID {
	id, key := p.add(lits), hash(lits)
	p.clauses[id].twin, p.latest[key] = p.latest[key], id
	return id
}

func (p *Proof) add(lits []lit) ID {
	id := ID(len(p.clauses))
	p.clauses, p.events = append(p.clauses, clause{ref: ref(len(p.arena))}), append(p.events, id)
	p.arena = append(append(p.arena, int32(id), int32(len(lits)), absent), lits...)
	return id
}

func (p *Proof) literals(r ref) []lit { return p.arena[r+headerLength:][:p.arena[r+sizeField]] }

// hash is the same for any order of the literals.
func hash(lits []lit) (sum uint64) {
	for _, l := range lits {
		mixed := uint64(l) * 0x9e3779b97f4a7c15
		sum += (mixed ^ mixed>>32) * 0xd6e8feb86659fd93
	}
	return sum
}
