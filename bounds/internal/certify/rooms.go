package certify

import (
	"context"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/definition"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/pb"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// mostBranchedOn is the most pairs of a course and a room for which a branch and bound is worth a try.
const mostBranchedOn = 5000

// boundRooms bounds the room part. It counts each course's lectures and each room's week, and then, if
// that is too little, splits cases on the rooms that a course uses.
func (e *encoder) boundRooms(ctx context.Context, goal int) (share, error) {
	var cost []pb.Term
	var stability []row
	for _, c := range e.Costs {
		for _, unit := range slices.Concat(c.Units...) {
			if terms.Table[c.Term].Part == terms.Rooms {
				cost = append(cost, pb.Term{Weight: c.Weight, Lit: unit})
			}
			if c.Term == timetable.RoomStability && len(e.Placed)*len(e.in.Rooms) <= mostBranchedOn {
				stability = e.appendMeanings(stability, -unit, unit == c.Units[0][0])
			}
		}
	}
	rows := e.weeks()
	counted, err := e.w.countUpTo(ctx, goal, cost, rows, 1)
	if err != nil || counted.bound >= goal || stability == nil {
		return counted, err
	}
	if branched, err := e.w.countUpTo(ctx, goal, cost, append(rows, stability...), mostLeaves); err == nil && branched.bound > counted.bound {
		return branched, nil
	}
	return counted, nil
}

// appendMeanings appends the row that limits the rooms that a course uses, and perhaps those by which a room is used.
func (e *encoder) appendMeanings(rows []row, within pb.Lit, used bool) []row {
	rows = append(rows, row{e.Meaning(within), func() fact { return e.w.meaning(within) }})
	for _, lit := range e.Gates[within.Var()].Lits {
		if unused := -lit.Var(); used && e.Gates[lit.Var()].Lits != nil {
			rows = append(rows, row{e.Meaning(unused), func() fact { return e.w.meaning(unused) }})
		}
	}
	return rows
}

// weeks returns the rows that all of a course's lectures have rooms, and that a room holds no more than its periods.
func (e *encoder) weeks() (rows []row) {
	for c, course := range e.in.Courses {
		if course.NoRoom {
			continue
		}
		seated := pb.Threshold{K: course.Lectures, Lits: slices.DeleteFunc(slices.Concat(e.Placed[c]...), isFalse)}.Inequality()
		rows = append(rows, row{seated, func() fact { return e.seated(c) }})
	}
	for room := range e.in.Rooms {
		var vacant pb.Threshold
		var facts []fact
		for period := range e.in.Periods {
			if occupants := slices.DeleteFunc(e.Occupants(period, room), isFalse); len(occupants) > 1 {
				vacant.K, vacant.Lits = vacant.K+len(occupants)-1, append(vacant.Lits, pb.Not(occupants)...)
				facts = append(facts, e.rowAtMost(1, occupants...))
			}
		}
		rows = append(rows, row{vacant.Inequality(), func() fact { return e.w.total(facts...) }})
	}
	return rows
}

// seated derives that all of a course's lectures have rooms.
func (e *encoder) seated(c int) fact {
	facts := []fact{e.row(e.in.Courses[c].Lectures, e.Taught[c]...)}
	for period := range e.in.Periods {
		facts = append(facts, e.housed(c, period))
	}
	return e.w.total(facts...)
}

// countCrowds restates the capacity penalty of each [instance.Crowd] as its excess, which it returns as a
// share, and a cost for each period in which a large room holds no large course.
func (e *encoder) countCrowds(costs []definition.Cost) (restated []definition.Cost, excess share) {
	crowds, capacity := e.in.Crowds(), e.in.Weights.Capacity
	for i, cost := range costs {
		if room := cost.Piece; cost.Term == timetable.RoomCapacity {
			costs[i].Weight = capacity * crowds.Outside(e.in.Rooms[room].Capacity, e.in.Courses[cost.Of].Students)
		}
	}
	// large lists the lectures of a crowd that a room can hold in a period.
	large := func(crowd instance.Crowd, period, room int) (lits []pb.Lit) {
		for _, c := range crowd.Courses {
			lits = append(lits, e.Placed[c][period][room])
		}
		return slices.DeleteFunc(lits, isFalse)
	}
	for _, crowd := range crowds {
		weight := capacity * (crowd.UpTo - crowd.Above)
		excess.bound += weight * crowd.Excess
		for period := range e.in.Periods {
			var wasted []pb.Lit
			for _, room := range crowd.Rooms {
				if held := e.Or(large(crowd, period, room)...); held != pb.False {
					wasted = append(wasted, -held)
				} else if !e.in.Rooms[room].Closed.Has(period) {
					excess.bound += weight
				}
			}
			costs = append(costs, definition.Cost{Payer: definition.Payer{Piece: -1}, Weight: weight, Units: [][]pb.Lit{wasted}})
		}
	}
	excess.proof = func() fact {
		var s sum
		for _, crowd := range crowds {
			weight := capacity * (crowd.UpTo - crowd.Above)
			for _, c := range crowd.Courses {
				s = s.plus(weight, e.seated(c))
			}
			for period := range e.in.Periods {
				for _, room := range crowd.Rooms {
					if lits := large(crowd, period, room); len(lits) > 1 {
						apart := e.w.weakened(e.Find(len(lits)-1, pb.Not(lits)).Inequality(), e.rowAtMost(1, e.Occupants(period, room)...))
						s = s.plus(weight, e.covers(lits, apart))
					}
				}
			}
		}
		return e.w.added(s)
	}
	return costs, excess
}

func isFalse(lit pb.Lit) bool { return lit == pb.False }
