package mip

// The room part.
//
//	count(c,k) the lectures of course c in pool k, each charged its capacity and suitability
//
// A course's counts add up to its lectures, a room holds one lecture for each period in which it is open,
// and stability is charged as in the other models. It is a relaxation because it ignores which
// period a lecture is in.

import (
	"math"

	"github.com/pincer-timetabling/pincer/internal/instance"
)

// RoomScope says which part of the room problem to model, and how finely.
type RoomScope struct {
	// Courses are those that need rooms. All have lectures.
	Courses []int
	// Pooled joins the rooms that are all the same to these courses. That removes symmetry, and
	// changes the optimum only where courses would have to be split between such rooms.
	Pooled bool
	// Ceiling is the cost of a known solution for these courses, or math.MaxInt. Counts that would
	// alone exceed it are left out, which keeps that solution and so the optimum.
	Ceiling int
}

// WholeScope returns the scope of the plain room model.
func WholeScope(in *instance.Instance) RoomScope {
	scope := RoomScope{Ceiling: math.MaxInt}
	for c := range in.Courses {
		if in.Courses[c].Lectures > 0 && !in.Courses[c].NoRoom {
			scope.Courses = append(scope.Courses, c)
		}
	}
	return scope
}

// Weeks returns the most lectures that each room can hold: its open periods that are open to any course.
func Weeks(in *instance.Instance) []int {
	wanted := make([]uint64, in.Days)
	for _, c := range WholeScope(in).Courses {
		for d, open := range in.Courses[c].Open {
			wanted[d] |= open
		}
	}
	weeks := make([]int, len(in.Rooms))
	for period := range in.Periods {
		for r := 0; wanted[period/in.Slots]>>(period%in.Slots)&1 != 0 && r < len(weeks); r++ {
			if !in.Rooms[r].Closed.Has(period) {
				weeks[r]++
			}
		}
	}
	return weeks
}

// RoomModel is the room part, with the meaning of its variables.
type RoomModel struct {
	*Model
	Pools []Pool
	// The variables, by position in the scope and then by pool.
	count, uses [][]Var
	extra       []Var
}

func roomsSize(in *instance.Instance) int { return scopeSize(in, len(in.Courses)) }

func scopeSize(in *instance.Instance, courses int) int {
	return courses * (1 + len(in.Rooms)*(2+5*min(in.Weights.Stability, 1)))
}

// BuildRooms returns the room model of a scope, unless its size is above a limit.
func BuildRooms(in *instance.Instance, scope RoomScope, limit int) (*RoomModel, error) {
	if err := checkSize(Rooms.Name, scopeSize(in, len(scope.Courses)), limit); err != nil {
		return nil, err
	}
	return buildRooms(in, scope), nil
}

func buildRooms(in *instance.Instance, scope RoomScope) *RoomModel {
	m := &RoomModel{Model: &Model{Counts: instance.RoomTerms()}, Pools: singleRooms(in)}
	if scope.Pooled {
		m.Pools = equalRooms(in, scope.Courses)
	}
	cheapest, slack := make([]int, len(scope.Courses)), scope.Ceiling
	everywhere := poolBy(in, func(int) bool { return true })
	for i, c := range scope.Courses {
		for _, pool := range everywhere {
			cheapest[i], _ = pool.cost(in, c)
		}
		slack -= in.Courses[c].Lectures * cheapest[i]
	}
	for i, c := range scope.Courses {
		m.addCourse(in, c, cheapest[i], slack)
	}
	weeks := Weeks(in)
	for k, pool := range m.Pools {
		var lectures Sum
		for _, count := range m.count {
			lectures = lectures.plus(1, count[k])
		}
		week := 0
		for _, r := range pool {
			week += weeks[r]
		}
		m.require(named("week", k), lectures, AtMost, week)
	}
	return m
}

// addCourse adds a course that may pay up to slack more than it would in its cheapest room.
func (m *RoomModel) addCourse(in *instance.Instance, c, cheapest, slack int) {
	lectures := in.Courses[c].Lectures
	count, byPool := nones(len(m.Pools)), make([][]Var, len(m.Pools))
	for k, pool := range m.Pools {
		cost, allowed := pool.cost(in, c)
		most := lectures
		if cost > cheapest {
			most = min(most, slack/(cost-cheapest))
		}
		if allowed && most > 0 {
			count[k] = m.integer(named("count", c, k), most, cost)
			byPool[k] = count[k : k+1]
		}
	}
	m.require(named("lectures", c), sum(count...), Equal, lectures)
	var uses []Var
	extra := none
	if in.Weights.Stability > 0 && lectures > 1 {
		uses, extra = m.chargePools(in, c, byPool)
	}
	m.count, m.uses, m.extra = append(m.count, count), append(m.uses, uses), append(m.extra, extra)
}

// Lectures reads from a solution how many lectures the scope's i-th course has in pool k.
func (m *RoomModel) Lectures(values []float64, i, k int) int {
	if m.count[i][k] == none {
		return 0
	}
	return int(math.Round(values[m.count[i][k]]))
}

// Solution returns the values that stand for so many lectures of the scope's i-th course in each room.
func (m *RoomModel) Solution(lectures func(i, room int) int) []float64 {
	values := make([]float64, len(m.Variables))
	for i, count := range m.count {
		used := 0
		for k, v := range count {
			if v == none {
				continue
			}
			for _, r := range m.Pools[k] {
				values[v] += float64(lectures(i, r))
			}
			if values[v] > 0 && m.uses[i] != nil {
				values[m.uses[i][k]] = 1
				used++
			}
		}
		if used > 1 {
			values[m.extra[i]] = float64(used - 1)
		}
	}
	return values
}
