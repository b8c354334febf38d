package cores

// Following an outline. Its cores are booked first and proved afterwards, so that a ladder need not wait for them.

import (
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
)

// Claim is a clause that the books rest on, but which is not yet proved and not yet given to the solver.
type Claim struct {
	Clause []sat.Lit
	// Rung says that it is a ladder's, and so takes a long search.
	Rung  bool
	tally int
}

// follower books one outline.
type follower struct {
	*Objective
	// ours holds, for each of the outline's tallies so far, our wish for its level zero.
	ours   []wish
	totals []int
	claims []Claim
}

// unmatched is the tally of a wish that has no like in this search.
const unmatched = -1

// Follow books an outline. Before any search, each claim must be added as a clause or be retracted.
func (o *Objective) Follow(outline Outline) []Claim {
	f := &follower{Objective: o}
	for _, theirs := range outline.owners {
		f.match(theirs)
	}
	for i := range outline.cores {
		next := len(o.tallies)
		if f.take(outline.cores[i:]); next == len(o.tallies) {
			next = unmatched
		}
		f.ours = append(f.ours, wish{tally: next})
	}
	return f.claims
}

// Retract takes a claim out of the bound. The levels that it paid for are then wishes again.
func (o *Objective) Retract(claim Claim) {
	tally := o.tallies[claim.tally]
	for ; tally.free > 0; tally.free-- {
		o.bound -= tally.weight
		o.softOf(wish{claim.tally, tally.free}).weight = tally.weight
	}
}

// match finds our tally for one of the outline's. Units that only theirs takes for certain are claimed.
func (f *follower) match(theirs owner) {
	certain := theirs.certain
	theirs.certain = 0
	t, found := f.byOwner[theirs]
	if !found {
		f.ours = append(f.ours, wish{tally: unmatched})
		return
	}
	zero := wish{t, certain - f.tallies[t].certain}
	f.ours = append(f.ours, zero)
	f.raiseFloor(zero)
}

// take books the first of the remaining cores, as far as its wishes have their like.
func (f *follower) take(rest []core) {
	var wishes []wish
	var tallies []int
	for _, w := range rest[0].wishes {
		if uint(w.tally) >= uint(len(f.ours)) {
			continue
		}
		if zero := f.ours[w.tally]; zero.tally != unmatched && !slices.Contains(wishes, wish{zero.tally, zero.level + w.level}) {
			wishes, tallies = append(wishes, wish{zero.tally, zero.level + w.level}), append(tallies, zero.tally)
		}
	}
	switch onLadder := len(wishes) == 1 && slices.Contains(f.totals, tallies[0]); {
	case len(wishes) == 0:
	case rest[0].grain > 0:
		f.totals = append(f.totals, len(f.tallies))
		f.total(tallies, rest[0].grain)
	case !onLadder:
		f.takeCore(wishes)
	case len(rest) == 1 || len(rest[1].wishes) != 1 || rest[1].wishes[0].tally != rest[0].wishes[0].tally:
		f.raiseFloor(wishes[0]) // the last rung, which implies the others
	}
}

func (f *follower) takeCore(wishes []wish) {
	var members []*soft
	for _, w := range wishes {
		if w.level <= f.tallies[w.tally].free {
			return
		}
		if member := f.softOf(w); member != nil && member.weight > 0 {
			members = append(members, member)
		}
	}
	if members != nil {
		clause := f.book(members)
		f.claims = append(f.claims, Claim{Clause: clause, tally: len(f.tallies) - 1})
	}
}

// raiseFloor books that a tally reaches a level, unless any level up to that is already paid for.
func (f *follower) raiseFloor(reached wish) {
	tally := f.tallies[reached.tally]
	if reached.level <= 0 || reached.level > tally.levels() || tally.free > 0 {
		return
	}
	var levels []*soft
	for level := range reached.level {
		if levels = append(levels, f.softOf(wish{reached.tally, level + 1})); levels[level].weight < tally.weight {
			return
		}
	}
	for _, paid := range levels {
		f.bound, paid.weight = f.bound+paid.weight, 0
	}
	tally.free, tally.ground = reached.level, []sat.Lit{-levels[reached.level-1].lit}
	f.delayed = append(f.delayed, wish{reached.tally, reached.level + 1})
	f.claims = append(f.claims, Claim{tally.ground, slices.Contains(f.totals, reached.tally), reached.tally})
}
