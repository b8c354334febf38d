package advice

// The best single requests, by group testing. One run with a whole group granted bounds each of its
// requests, so a group that cannot beat the advice in hand is ruled out at once. Any other is halved.

import (
	"cmp"
	"context"
	"slices"
)

// ranking is the contest for the best requests to add to some that are given.
type ranking struct {
	*search
	given  set
	places int
}

// leaders returns the best sets so far, and the cost that it takes to join them.
func (r ranking) leaders() (leaders []*trial, cutoff int) {
	cutoff = r.trial(r.given).cost
	var savers []*trial
	for id := range r.considered {
		if t := r.trials[r.given.with(id).key()]; t != nil && t.cost < cutoff {
			savers = append(savers, t)
		}
	}
	slices.SortStableFunc(savers, func(a, b *trial) int { return cmp.Compare(a.cost, b.cost) })
	for _, t := range savers {
		if slices.ContainsFunc(leaders, func(earlier *trial) bool { return r.repeats(t, earlier) }) {
			continue
		}
		if leaders = append(leaders, t); len(leaders) == r.places {
			return leaders, t.cost
		}
	}
	return leaders, cutoff
}

// repeats reports whether a request is a more drastic way to save what an earlier one does: a new room
// after seats or another room, or one that lets in the same timetable, as a teacher's day may a course's.
func (r ranking) repeats(t, earlier *trial) bool {
	this, that := r.requests[t.set.minus(r.given)[0]], r.requests[earlier.set.minus(r.given)[0]]
	switch {
	case t.cost != earlier.cost:
		return false
	case this.kind == extraRoom && (that.kind == moreSeats || that.kind == extraRoom):
		return true
	}
	return !this.soft && !that.soft && r.score(r.grant(r.members(t.set)).Problem, earlier.timetable) == t.cost
}

// open reports whether a request may yet beat a cutoff, by more than it is known to.
func (r ranking) open(id, cutoff int) bool {
	ids := r.given.with(id)
	if t := r.trials[ids.key()]; t != nil {
		cutoff = min(cutoff, t.cost)
	}
	return !r.given.has(id) && r.floor(ids) < cutoff
}

// settle reports whether the leaders are proved to be the best.
func (r ranking) settle(ctx context.Context) bool {
	order, sure := r.byPromise(r.given)
	for _, id := range sure[:min(len(sure), r.places)] {
		r.trial(r.given.with(id))
	}
	for {
		_, cutoff := r.leaders()
		if r.sweep(ctx, order); ctx.Err() != nil || r.err != nil {
			return false
		}
		// One leader can oust two, and so let in a request that was ruled out.
		if _, now := r.leaders(); now <= cutoff && !slices.ContainsFunc(order, func(id int) bool { return r.open(id, now) }) {
			return true
		} else if now == cutoff {
			return false
		}
	}
}

// sweep gives every open request its chance. The most promising go alone, which sets a cutoff early, and
// the others in ever larger groups.
func (r ranking) sweep(ctx context.Context, order []int) {
	var groups [][]int
	for taken := 0; taken < len(order); {
		size := min(max(taken/r.places, 1), len(order)-taken)
		groups, taken = append(groups, order[taken:taken+size]), taken+size
	}
	for len(groups) > 0 && ctx.Err() == nil && r.err == nil {
		_, cutoff := r.leaders()
		// No run on a looser problem is likely to prove what none could of this one.
		provable := r.floor(r.given) >= cutoff || r.trial(r.given).cost == never
		var round []question
		var halves [][]int
		for ; len(groups) > 0 && len(round) < r.Runner.Width(); groups = groups[1:] {
			group := slices.DeleteFunc(slices.Clone(groups[0]), func(id int) bool { return ctx.Err() != nil || !r.open(id, cutoff) })
			switch split := [][]int{group[:len(group)/2], group[len(group)/2:]}; {
			case len(group) == 1:
				round = append(round, question{r.given.with(group...), cutoff, true})
			case len(group) == 0:
			case provable && !r.beats(r.given.with(group...), cutoff):
				round, halves = append(round, question{r.given.with(group...), cutoff, false}), append(halves, split...)
			default:
				groups = slices.Insert(groups, 1, split...)
			}
		}
		r.ask(ctx, round...)
		groups = append(halves, groups...)
	}
}
