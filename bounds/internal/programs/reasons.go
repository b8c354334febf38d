package programs

import (
	"context"
	"slices"
	"time"

	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
	"github.com/pincer-timetabling/pincer/internal/disjoint"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/mip"
)

// explainBudget limits the search for smaller reasons, which takes time from the search for bounds.
const explainBudget = 500 * time.Millisecond

// prover reports whether it can prove that some courses, given largest first, pay at least so
// many points even when no other course needs a room.
type prover func(ctx context.Context, courses []int, points int) bool

// proves is the prover that may call on HiGHS.
func (part *roomPart) proves(ctx context.Context, courses []int, points int) bool {
	if part.count(courses) >= points {
		return true
	}
	p := part.newPacking()
	if err := p.complete(ctx, courses, points-1); err != nil || p.cost() < points {
		return false
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	// However the search ends, its bound is proved.
	_, result, _ := part.solveScope(ctx, mip.RoomScope{Courses: courses, Pooled: true}, p, func(bound int) {
		if bound >= points {
			stop()
		}
	})
	return result.bound >= points
}

// explain breaks down points that some courses are proved to pay, among groups that share no
// course and are as small as the prover can make them in the time.
func (part *roomPart) explain(ctx context.Context, courses []int, points int, proves prover) []ledger.Reason {
	if points == 0 {
		return nil
	}
	ctx, cancel := pace.WithBudget(ctx, explainBudget)
	defer cancel()
	courses = shrink(ctx, courses, points, proves)

	// A course that pays no more in company than alone is a reason by itself.
	var reasons []ledger.Reason
	for _, c := range slices.Clone(courses) {
		if part.alone(c) == 0 || pace.Yield(ctx) != nil {
			continue
		}
		if rest := without(courses, c); proves(ctx, rest, points-part.alone(c)) {
			reasons = append(reasons, part.reason([]int{c}, part.alone(c)))
			courses, points = rest, points-part.alone(c)
		}
	}
	if points <= 0 {
		return reasons
	}
	return append(reasons, part.byRivalry(ctx, courses, points, proves)...)
}

func without(courses []int, c int) []int {
	return slices.DeleteFunc(slices.Clone(courses), func(other int) bool { return other == c })
}

// shrink drops the courses that the proof does not need: the smallest first, in ever shorter runs.
func shrink(ctx context.Context, courses []int, points int, proves prover) []int {
	for run := len(courses) / 2; run > 0; run /= 2 {
		for end := len(courses); end > 0 && pace.Yield(ctx) == nil; end -= run {
			if rest := slices.Concat(courses[:max(end-run, 0)], courses[end:]); proves(ctx, rest, points) {
				courses = rest
			}
		}
	}
	return courses
}

// byRivalry gives a reason for each group of courses that prefer the same rooms, if such groups
// carry all the points, and otherwise one for all.
func (part *roomPart) byRivalry(ctx context.Context, courses []int, points int, proves prover) []ledger.Reason {
	whole := []ledger.Reason{part.reason(courses, points)}
	groups := part.rivals(courses)
	if len(groups) == 1 {
		return whole
	}
	var reasons []ledger.Reason
	for _, group := range groups {
		p := part.newPacking()
		if err := p.complete(ctx, group, part.count(group)); err != nil {
			return whole
		}
		if share := min(p.cost(), points); share > 0 && proves(ctx, group, share) {
			reasons, points = append(reasons, part.reason(group, share)), points-share
		}
	}
	if points > 0 {
		return whole
	}
	return reasons
}

// rivals groups courses that are linked by rooms that they prefer.
func (part *roomPart) rivals(courses []int) [][]int {
	sets := disjoint.New(len(courses))
	for _, r := range part.rooms {
		first := slices.IndexFunc(courses, func(c int) bool { return part.prefers(c, r) })
		for i := first + 1; first >= 0 && i < len(courses); i++ {
			if part.prefers(courses[i], r) {
				sets.Union(first, i)
			}
		}
	}
	groups := sets.Groups()
	for _, group := range groups {
		slices.Sort(group)
		for i, position := range group {
			group[i] = courses[position]
		}
	}
	return groups
}

func (part *roomPart) reason(courses []int, points int) ledger.Reason {
	reason := ledger.ReasonOf(part.in.Only(instance.RoomTerms()...), courses, points)
	reason.Rooms = part.preferred(courses)
	return reason
}
