package drat

import "slices"

// The tiers of a clause. Those that are needed anyway propagate first, which keeps the others out of the proof.
const (
	needed = iota
	spare
	absent
)

type watch struct {
	blocker lit
	ref     ref
}

// engine propagates units by two watched literals. A clause leaves a list only when it is next met there.
type engine struct {
	*Proof
	watches [absent][][]watch // by tier and literal
	values  []int8            // by literal: 1, -1 or 0
	reasons []ref             // by variable
	places  []int32           // by variable: its position on the trail
	trail   []lit
}

const noReason ref = -1

func (e *engine) assign(l lit, reason ref) {
	e.values[l], e.values[l^1] = 1, -1
	e.reasons[l>>1], e.places[l>>1] = reason, int32(len(e.trail))
	e.trail = append(e.trail, l)
}

func (e *engine) backtrack(length int) {
	for _, l := range e.trail[length:] {
		e.values[l], e.values[l^1] = 0, 0
	}
	e.trail = e.trail[:length]
}

// attach watches the two literals of a clause that would be the first to come free on backtracking.
func (e *engine) attach(r ref, tier int32) {
	lits := e.literals(r)
	for w := range min(len(lits), 2) {
		for i := w + 1; i < len(lits) && e.values[lits[w]] < 0; i++ {
			if e.values[lits[i]] >= 0 || e.places[lits[i]>>1] > e.places[lits[w]>>1] {
				lits[w], lits[i] = lits[i], lits[w]
			}
		}
	}
	e.watch(r, tier)
}

func (e *engine) watch(r ref, tier int32) {
	e.arena[r+tierField] = tier
	if lits, lists := e.literals(r), e.watches[tier]; len(lits) > 1 {
		lists[lits[0]], lists[lits[1]] = append(lists[lits[0]], watch{lits[1], r}), append(lists[lits[1]], watch{lits[0], r})
	}
}

// sweep drops the watches that are out of date.
func (e *engine) sweep() {
	for tier, lists := range e.watches {
		for l, list := range lists {
			lists[l] = slices.DeleteFunc(list, func(w watch) bool { return e.arena[w.ref+tierField] != int32(tier) })
		}
	}
}

// propagate goes on from a position on the trail, and returns a clause that is false, if it comes to one.
func (e *engine) propagate(from int) (conflict ref) {
	heads := [absent]int{from, from}
	for conflict = noReason; conflict == noReason && heads[spare] < len(e.trail); {
		tier := int32(needed)
		if heads[needed] == len(e.trail) {
			tier = spare
		}
		conflict = e.visit(tier, e.trail[heads[tier]]^1)
		heads[tier]++
	}
	return conflict
}

// visit looks at the clauses of a tier that watch a literal which has become false.
func (e *engine) visit(tier int32, failed lit) ref {
	lists, values, arena := e.watches[tier], e.values, e.arena
	list, kept := lists[failed], 0
watchers:
	for i, w := range list {
		if values[w.blocker] <= 0 {
			if arena[w.ref+tierField] != tier {
				continue
			}
			lits := arena[w.ref+headerLength:][:arena[w.ref+sizeField]]
			if w.blocker = lits[0] ^ lits[1] ^ failed; values[w.blocker] <= 0 {
				for k := 2; k < len(lits); k++ {
					if l := lits[k]; values[l] >= 0 {
						lits[0], lits[1], lits[k] = w.blocker, l, failed
						lists[l] = append(lists[l], w)
						continue watchers
					}
				}
				if values[w.blocker] < 0 {
					lists[failed] = append(list[:kept], list[i:]...)
					return w.ref
				}
				e.assign(w.blocker, w.ref)
			}
		}
		list[kept] = w
		kept++
	}
	lists[failed] = list[:kept]
	return noReason
}
