package diagnose

import (
	"math/bits"
	"slices"

	"github.com/pincer-timetabling/pincer/timetable"
)

// packing is a maximum flow of lectures into bins, which are periods or rooms, by shortest
// augmenting paths. When a lecture finds no path, the courses that the search reached fill every
// bin that they may use, and so break Hall's condition.
type packing struct {
	problem  *timetable.Problem
	budget   *budget
	allowed  []bitset // by course: the bins that it may use
	capacity capacity
	distinct bool // a course uses a bin at most once

	members []member
	holders [][]int // by bin: a member for each lecture in it
	full    bitset
	seen    bitset // bins, in the current search
	search  int    // numbers the searches
	queue   []int
}

// member is a course that has joined the packing.
type member struct {
	course int
	usable bitset // the bins that could take one more of its lectures, if they had space
	// In search number reached, the member was asked to give up its place in bin to member by.
	reached, bin, by int
}

func (d *diagnosis) newPacking(allowed []bitset, bins int, held capacity) *packing {
	d.budget.spend(bins)
	p := &packing{
		problem: d.problem, budget: &d.budget, allowed: allowed, capacity: held,
		holders: make([][]int, bins), full: newBitset(bins), seen: newBitset(bins),
	}
	for bin := range bins {
		if held.of(bin) == 0 {
			p.full.add(bin)
		}
	}
	return p
}

// crowded places the courses in turn and returns some whose lectures do not fit together. It
// returns none if all fit or the budget runs out.
func (p *packing) crowded(courses []int) []int {
	p.members = make([]member, 0, len(courses))
	for m, c := range courses {
		p.members = append(p.members, member{course: c, usable: slices.Clone(p.allowed[c])})
		for range p.problem.Courses[c].Lectures {
			if !p.budget.left() {
				return nil
			}
			if !p.place(m) {
				reached := make([]int, len(p.queue))
				for i, other := range p.queue {
					reached[i] = p.members[other].course
				}
				return reached
			}
		}
	}
	return nil
}

// place finds a bin for one more lecture of a member, moving other lectures to make space.
func (p *packing) place(root int) bool {
	p.search++
	clear(p.seen)
	p.members[root].reached = p.search
	p.queue = append(p.queue[:0], root)
	for i := 0; i < len(p.queue); i++ { //nolint:intrange // the queue grows
		m := p.queue[i]
		p.budget.spend(2 * len(p.seen))
		if bin, found := p.binWithSpace(m); found {
			p.shift(root, m, bin)
			return true
		}
		p.askHolders(m)
	}
	return false
}

func (p *packing) binWithSpace(m int) (bin int, found bool) {
	for w, word := range p.members[m].usable {
		if free := word &^ p.full[w]; free != 0 {
			return 64*w + bits.TrailingZeros64(free), true
		}
	}
	return 0, false
}

// askHolders queues the members whose lectures are in a member's way.
func (p *packing) askHolders(m int) {
	for w, word := range p.members[m].usable {
		for fresh := word &^ p.seen[w]; fresh != 0; fresh &= fresh - 1 {
			bin := 64*w + bits.TrailingZeros64(fresh)
			p.budget.spend(len(p.holders[bin]))
			for _, other := range p.holders[bin] {
				if holder := &p.members[other]; holder.reached != p.search {
					holder.reached, holder.bin, holder.by = p.search, bin, m
					p.queue = append(p.queue, other)
				}
			}
		}
		p.seen[w] |= word
	}
}

// shift puts a lecture of member m in a bin with space, and passes the place that it leaves back
// along the path to the root.
func (p *packing) shift(root, m, bin int) {
	p.holders[bin] = append(p.holders[bin], m)
	if len(p.holders[bin]) == p.capacity.of(bin) {
		p.full.add(bin)
	}
	for {
		mover := &p.members[m]
		if p.distinct {
			mover.usable.remove(bin)
		}
		if m == root {
			return
		}
		bin = mover.bin
		mover.usable.add(bin)
		p.holders[bin][slices.Index(p.holders[bin], m)] = mover.by
		m = mover.by
	}
}
