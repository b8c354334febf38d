package anneal

// The plans of moves that change the periods of many lectures, and what they cost in time terms.

import (
	"iter"
	"math/bits"
)

// longestChain is where a chain is abandoned: longer ones are costly and hardly ever accepted.
const longestChain = 10

// step sends a lecture to a period and room. A room of none means the best one free.
type step struct{ lecture, period, room int32 }

func (w *week) startPlan() {
	w.plan = w.plan[:0]
	w.plans++
}

// enlist adds a step to the plan, unless its lecture already has one.
func (w *week) enlist(move step) {
	if w.listed[move.lecture] != w.plans {
		w.listed[move.lecture] = w.plans
		w.plan = append(w.plan, move)
	}
}

// rivals yields the lectures that keep a course out of a period.
func (w *week) rivals(c, period int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for i, word := range w.conflictsOf(c) {
			for word &= w.taught[int(period)*w.courseWords+i]; word != 0; word &= word - 1 {
				other := int32(i<<6 + bits.TrailingZeros64(word))
				if !yield(w.lectureAt[other*w.periods+period]) {
					return
				}
			}
		}
	}
}

// enlistRivals sends a course's rivals in one period to another.
func (w *week) enlistRivals(c, from, to int32) {
	for rival := range w.rivals(c, from) {
		w.enlist(step{rival, to, none})
	}
}

// planChain plans a Kempe chain, if it can: a lecture goes to another period, its rivals there to
// its own, theirs back, and so on.
func (w *week) planChain(l, period int32) bool {
	w.startPlan()
	w.enlist(step{l, period, none})
	return w.closeChain()
}

// closeChain adds to the plan each lecture that is in a step's way, sending it to the period that
// the step leaves. It fails if the chain grows too long or a step has no open period to go to.
func (w *week) closeChain() bool {
	for i := 0; i < len(w.plan); i++ { //nolint:intrange // the plan grows
		at, period := &w.lectures[w.plan[i].lecture], w.plan[i].period
		if period == none || len(w.plan) > longestChain || w.closed[at.course*w.periods+period] != 0 {
			return false
		}
		if w.enlistRivals(at.course, period, at.period); w.packed && i == len(w.plan)-1 {
			w.makeRoom()
		}
	}
	return true
}

// makeRoom looks for a period that the plan would fill beyond its rooms, and sends any of its lectures
// back the way that one comes in.
func (w *week) makeRoom() {
	for _, move := range w.plan {
		taught := w.taught[int(move.period)*w.courseWords:][:w.courseWords]
		present, change := 0, 0
		for _, word := range taught {
			present += bits.OnesCount64(word)
		}
		for _, other := range w.plan {
			change += int(count(other.period == move.period) - count(w.lectures[other.lecture].period == move.period))
		}
		if present+change > int(w.nowhere) {
			c := nthMember(taught, int(w.random.below(int32(present))))
			w.enlist(step{w.lectureAt[c*w.periods+move.period], w.lectures[move.lecture].period, none})
			return
		}
	}
}

// nthMember returns the member of a set that has n smaller ones.
func nthMember(set []uint64, n int) int32 {
	i := 0
	for ; n >= bits.OnesCount64(set[i]); i++ {
		n -= bits.OnesCount64(set[i])
	}
	word := set[i]
	for range n {
		word &= word - 1
	}
	return int32(i<<6 + bits.TrailingZeros64(word))
}

// chainDelta returns a Kempe chain's change in time terms. A curriculum with a lecture in both
// periods keeps its days, and any other is touched by one step only, so the steps' deltas add up.
func (w *week) chainDelta() int {
	delta := 0
	for _, move := range w.plan {
		at := &w.lectures[move.lecture]
		if w.lectureAt[at.course*w.periods+move.period] == none {
			delta += w.periodDelta(at.course, w.when[at.period], w.when[move.period])
		}
	}
	return delta
}
