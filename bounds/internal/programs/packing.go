package programs

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
)

// Booking is so many lectures of a course in one room.
type Booking struct {
	Course, Lectures int
}

// RoomPlan lists each room's bookings for the week. It ignores periods, so it is a guide to a
// timetable's rooms and not a promise that such a timetable exists.
type RoomPlan [][]Booking

// packing is a plan under construction. It may use forbidden rooms, which are counted apart.
type packing struct {
	*roomPart
	plan      RoomPlan
	free      []int // by room
	roomsUsed []int // by course
	price     price
}

// price orders packings: first by lectures in forbidden rooms, then by cost.
type price struct{ forbidden, cost int }

func (p price) plus(q price) price { return price{p.forbidden + q.forbidden, p.cost + q.cost} }
func (p price) below(q price) bool {
	return p.forbidden < q.forbidden || p.forbidden == q.forbidden && p.cost < q.cost
}

func (part *roomPart) newPacking() *packing {
	return &packing{
		roomPart: part, plan: make(RoomPlan, len(part.rooms)),
		free: slices.Clone(part.weeks), roomsUsed: make([]int, len(part.in.Courses)),
	}
}

// cost returns the packing's cost, or math.MaxInt if it breaks a hard constraint.
func (p *packing) cost() int {
	if p.price.forbidden > 0 {
		return math.MaxInt
	}
	return p.price.cost
}

func (p *packing) snapshot() RoomPlan {
	plan := make(RoomPlan, len(p.plan))
	for r, bookings := range p.plan {
		plan[r] = slices.Clone(bookings)
	}
	return plan
}

func (p *packing) find(c, room int) int {
	return slices.IndexFunc(p.plan[room], func(b Booking) bool { return b.Course == c })
}

func (p *packing) lectures(c, room int) int {
	if i := p.find(c, room); i >= 0 {
		return p.plan[room][i].Lectures
	}
	return 0
}

// rent returns the price of so many lectures of a course in a room, apart from stability.
func (part *roomPart) rent(c, room, lectures int) price {
	if !part.in.Allowed(c, room) {
		return price{forbidden: lectures}
	}
	return price{cost: lectures * part.in.RoomCost(c, room)}
}

// book adds lectures of a course to a room or, given a negative number, takes them out.
func (p *packing) book(c, room, lectures int) {
	if lectures == 0 {
		return
	}
	extraRooms := max(p.roomsUsed[c]-1, 0)
	i := p.find(c, room)
	if i < 0 {
		i, p.plan[room] = len(p.plan[room]), append(p.plan[room], Booking{Course: c})
		p.roomsUsed[c]++
	}
	if p.plan[room][i].Lectures += lectures; p.plan[room][i].Lectures == 0 {
		p.plan[room] = slices.Delete(p.plan[room], i, i+1)
		p.roomsUsed[c]--
	}
	p.free[room] -= lectures
	p.price = p.price.plus(p.rent(c, room, lectures))
	p.price.cost += p.in.Weights.Stability * (max(p.roomsUsed[c]-1, 0) - extraRooms)
}

// fit books lectures of a course in some rooms, which must have space for them, by best fit: the
// cheapest room, then the smallest, then the fullest.
func (p *packing) fit(c, lectures int, rooms []int) {
	for lectures > 0 {
		best, bestPrice := -1, price{}
		for _, r := range rooms {
			if p.free[r] == 0 {
				continue
			}
			rent := p.rent(c, r, lectures)
			if p.free[r] < lectures {
				rent.cost += p.in.Weights.Stability
			}
			if best < 0 || rent.below(bestPrice) || rent == bestPrice && p.snugger(r, best) {
				best, bestPrice = r, rent
			}
		}
		here := min(lectures, p.free[best])
		p.book(c, best, here)
		lectures -= here
	}
}

func (p *packing) snugger(room, other int) bool {
	return cmp.Or(p.in.Rooms[room].Capacity-p.in.Rooms[other].Capacity, p.free[room]-p.free[other]) < 0
}

// complete books those of some courses that have no room yet, the choosiest first, and then
// improves the packing until it costs no more than floor.
func (p *packing) complete(ctx context.Context, courses []int, floor int) error {
	order := slices.Clone(courses)
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(p.choices[a]-p.choices[b], p.in.Courses[b].Lectures-p.in.Courses[a].Lectures)
	})
	for _, c := range order {
		if p.roomsUsed[c] == 0 {
			p.fit(c, p.in.Courses[c].Lectures, p.rooms)
		}
		if err := pace.Yield(ctx); err != nil {
			return err
		}
	}
	return p.improve(ctx, min(movesPerPair*len(courses)*len(p.rooms), maxMoves), floor)
}

const (
	// movesPerPair is the local search's effort for each course and room. It is meant to cost less
	// than the call to HiGHS that it may save.
	movesPerPair = 60
	// maxMoves holds that effort to a few tens of milliseconds.
	maxMoves = 400_000
	// movesPerTurn is about a tenth of a millisecond's worth.
	movesPerTurn = 1024
)

// improve makes random exchanges between two rooms and keeps those that cost nothing or save.
func (p *packing) improve(ctx context.Context, moves, floor int) error {
	random := rand.New(rand.NewPCG(1, 1))
	for move := 0; move < moves && p.cost() > floor; move++ {
		if from, to := random.IntN(len(p.rooms)), random.IntN(len(p.rooms)); from != to && len(p.plan[from]) > 0 {
			p.exchange(random, from, to)
		}
		if move%movesPerTurn == 0 {
			if err := pace.Yield(ctx); err != nil {
				return err
			}
		}
	}
	return nil
}

// exchange sends a booking, or part of it, to another room, which may send one back.
func (p *packing) exchange(random *rand.Rand, from, to int) {
	pick := func(room int) Booking {
		booking := p.plan[room][random.IntN(len(p.plan[room]))]
		if random.IntN(4) == 0 {
			booking.Lectures = 1 + random.IntN(booking.Lectures)
		}
		return booking
	}
	out, back := pick(from), Booking{}
	if out.Lectures > p.free[to] {
		back = pick(to)
		out.Lectures = min(out.Lectures, back.Lectures+p.free[to])
		back.Lectures = min(back.Lectures, out.Lectures+p.free[from])
	}
	before := p.price
	p.swap(out, back, from, to)
	if before.below(p.price) {
		p.swap(out, back, to, from)
	}
}

func (p *packing) swap(out, back Booking, from, to int) {
	p.book(out.Course, to, out.Lectures)
	p.book(back.Course, from, back.Lectures)
	p.book(out.Course, from, -out.Lectures)
	p.book(back.Course, to, -back.Lectures)
}
