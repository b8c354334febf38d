package programs

import (
	"context"
	"errors"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/highs"
	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/mip"
)

// Rooms solves the room part: capacity, suitability and stability, with periods ignored. It loads
// HiGHS only if a quick packing costs more than counting proves.
func Rooms(ctx context.Context, account *ledger.Account) error {
	return PlanRooms(ctx, account, func(RoomPlan) {})
}

// PlanRooms is [Rooms], and offers each plan that is better than the last. If it ends with a tight
// claim, the last plan costs as much as the claim.
func PlanRooms(ctx context.Context, account *ledger.Account, offer func(RoomPlan)) error {
	part, err := newRoomPart(ctx, account.Instance())
	if err != nil {
		return err
	}
	if part.overbooked() {
		account.Refute(catalog.Rooms)
		return nil
	}
	search := &roomSearch{roomPart: part, account: account, offer: offer}
	if err = search.run(ctx); errors.Is(err, highs.ErrInfeasible) {
		account.Refute(catalog.Rooms)
		return nil
	}
	return err
}

// roomSearch closes in on the room part's optimum from both sides.
type roomSearch struct {
	*roomPart
	account *ledger.Account
	offer   func(RoomPlan)
	best    *packing
	bound   int
	witness []int // courses that are proved to pay the bound
	reasons []ledger.Reason
}

func (s *roomSearch) run(ctx context.Context) error {
	s.bound, s.witness = s.count(s.courses), s.courses
	s.reasons = s.explain(ctx, s.witness, s.bound, func(_ context.Context, courses []int, points int) bool {
		return s.count(courses) >= points
	})
	s.claim()
	if err := s.adopt(ctx, s.newPacking()); err != nil {
		return err
	}
	// Relaxations that are quick to solve come first. The last is the room part itself.
	for _, scope := range []mip.RoomScope{
		{Courses: s.contenders(), Pooled: true},
		{Courses: s.courses, Pooled: true},
		{Courses: s.courses},
	} {
		if s.closed() {
			break
		}
		if err := s.relax(ctx, scope); err != nil {
			return err
		}
	}
	if s.reasons == nil {
		s.reasons = s.explain(ctx, s.witness, s.bound, s.proves)
		s.claim()
	}
	return nil
}

func (s *roomSearch) closed() bool { return s.best != nil && s.best.cost() == s.bound }

func (s *roomSearch) claim() {
	s.account.Raise(ledger.Claim{Method: catalog.Rooms, Value: s.bound, Reasons: s.reasons, Counts: instance.RoomTerms(), Tight: s.closed()})
}

// adopt completes a packing and keeps it if it is the best so far.
func (s *roomSearch) adopt(ctx context.Context, p *packing) error {
	if err := p.complete(ctx, s.courses, s.bound); err != nil {
		return err
	}
	if s.best == nil || p.price.below(s.best.price) {
		if s.best = p; p.price.forbidden == 0 {
			s.offer(p.snapshot())
		}
	}
	s.claim()
	return nil
}

// contenders returns the courses that prefer no room but those that the best packing's paying
// courses prefer. Where capacity is all that matters, they are the courses above some size.
func (s *roomSearch) contenders() []int {
	if s.closed() {
		return nil
	}
	var paying []int
	for r, bookings := range s.best.plan {
		for _, booking := range bookings {
			if c := booking.Course; !s.prefers(c, r) || s.cheapest[c] > 0 || s.best.roomsUsed[c] > 1 && s.in.Weights.Stability > 0 {
				paying = append(paying, c)
			}
		}
	}
	wanted := s.preferred(paying)
	return slices.DeleteFunc(slices.Clone(s.courses), func(c int) bool {
		inside := 0
		for _, r := range wanted {
			if s.prefers(c, r) {
				inside++
			}
		}
		return inside < s.choices[c]
	})
}

// relax solves a scope on HiGHS, for a better bound and for a packing to complete.
func (s *roomSearch) relax(ctx context.Context, scope mip.RoomScope) error {
	model, result, err := s.solveScope(ctx, scope, s.best, func(bound int) {
		if bound > s.bound {
			s.bound, s.witness, s.reasons = bound, scope.Courses, nil
			s.claim()
		}
	})
	if err != nil || s.closed() || result.values == nil {
		return err
	}
	p := s.newPacking()
	for k, pool := range model.Pools {
		var bookings []Booking
		for i, c := range scope.Courses {
			bookings = append(bookings, Booking{c, model.Lectures(result.values, i, k)})
		}
		slices.SortStableFunc(bookings, func(a, b Booking) int { return b.Lectures - a.Lectures })
		for _, booking := range bookings {
			p.fit(booking.Course, booking.Lectures, pool)
		}
	}
	return s.adopt(ctx, p)
}

// solveScope solves the room model of a scope, starting from a packing that holds its courses.
func (part *roomPart) solveScope(ctx context.Context, scope mip.RoomScope, known *packing, raise func(int)) (*mip.RoomModel, outcome, error) {
	scope.Ceiling = known.cost()
	model, err := mip.BuildRooms(part.in, scope, MaxSize)
	if err != nil {
		return nil, outcome{}, err
	}
	from := start{cost: known.cost()}
	if known.price.forbidden == 0 {
		from.values = model.Solution(func(i, room int) int { return known.lectures(scope.Courses[i], room) })
	}
	result, err := solve(ctx, model.Model, from, raise)
	return model, result, err
}
