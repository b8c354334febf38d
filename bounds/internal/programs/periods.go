package programs

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
	"github.com/pincer-timetabling/pincer/internal/instance"
)

// HiGHS often has the time part's bound long before it has a solution to show that the bound is the
// optimum. A brief annealing of periods alone supplies one.
const (
	// movesPerLecture is the length of the annealing, and maxPeriodMoves holds it to about a second.
	movesPerLecture = 4000
	maxPeriodMoves  = 4_000_000
	// The temperature falls from the largest weight to this share of it, where nothing moves.
	finalTemperature = 0.03
)

// schedule gives each lecture a period. It may hold conflicts, but respects availability.
type schedule struct {
	in         *instance.Instance
	neighbours [][]int
	weeks      [][]uint64 // by course and day, the slots taught
	attended   [][]uint64 // the same by curriculum
	attendance [][]int32  // by curriculum and period, its lectures
	clashes    [][]int32  // by course and period, the lectures of its neighbours
	cost       int
	conflicts  int
}

func table[T any](rows, columns int) [][]T {
	t := make([][]T, rows)
	for i := range t {
		t[i] = make([]T, columns)
	}
	return t
}

func newSchedule(in *instance.Instance) *schedule {
	s := &schedule{
		in: in, neighbours: in.Neighbours(),
		weeks: table[uint64](len(in.Courses), in.Days), attended: table[uint64](len(in.Curricula), in.Days),
		attendance: table[int32](len(in.Curricula), in.Periods), clashes: table[int32](len(in.Courses), in.Periods),
	}
	for c := range in.Courses {
		s.cost += s.courseCost(c)
	}
	return s
}

func (s *schedule) courseCost(c int) int {
	cost, days := 0, 0
	for _, slots := range s.weeks[c] {
		if slots != 0 {
			cost, days = cost+s.in.DoubleCost(c, slots), days+1
		}
	}
	return cost + s.in.Weights.MinDays*max(s.in.Courses[c].MinDays-days, 0)
}

func (s *schedule) teaches(c, period int) bool {
	return s.weeks[c][period/s.in.Slots]>>(period%s.in.Slots)&1 != 0
}

// change adds (+1) or removes (-1) a lecture, without telling the course's neighbours.
func (s *schedule) change(c, period, step int) {
	d, bit := period/s.in.Slots, uint64(1)<<(period%s.in.Slots)
	s.conflicts += step * int(s.clashes[c][period])
	s.cost -= s.courseCost(c)
	s.weeks[c][d] ^= bit
	s.cost += s.courseCost(c)
	for _, q := range s.in.Courses[c].Curricula {
		before := s.attendance[q][period]
		if s.attendance[q][period] += int32(step); before == 0 || s.attendance[q][period] == 0 {
			day := &s.attended[q][d]
			s.cost += s.in.Curricula[q].Copies() * (s.in.DayCost(*day^bit) - s.in.DayCost(*day))
			*day ^= bit
		}
	}
}

// announce completes a change.
func (s *schedule) announce(c, period, step int) {
	for _, other := range s.neighbours[c] {
		s.clashes[other][period] += int32(step)
	}
}

type lecture struct{ course, period int }

// scatter puts the lectures in random open periods and lists those periods by course. It returns
// no lectures if some course has too few.
func (s *schedule) scatter(random *rand.Rand) (lectures []lecture, open [][]int) {
	open = make([][]int, len(s.in.Courses))
	for c, course := range s.in.Courses {
		open[c] = slices.DeleteFunc(random.Perm(s.in.Periods), func(p int) bool { return !s.in.IsOpen(c, p) })
		if len(open[c]) < course.Lectures {
			return nil, nil
		}
		for _, p := range open[c][:course.Lectures] {
			s.change(c, p, 1)
			s.announce(c, p, 1)
			lectures = append(lectures, lecture{c, p})
		}
	}
	return lectures, open
}

// try moves a lecture if that adds no more than an allowance to the cost and the conflicts' price.
func (s *schedule) try(l *lecture, to int, allowance, conflictPrice float64) {
	if s.teaches(l.course, to) {
		return
	}
	cost, conflicts := s.cost, s.conflicts
	s.change(l.course, l.period, -1)
	s.change(l.course, to, 1)
	if float64(s.cost-cost)+conflictPrice*float64(s.conflicts-conflicts) > allowance {
		s.change(l.course, to, -1)
		s.change(l.course, l.period, 1)
		return
	}
	s.announce(l.course, l.period, -1)
	s.announce(l.course, to, 1)
	l.period = to
}

// annealPeriods returns the least cost of the time terms that it meets in a schedule without
// conflicts, or math.MaxInt. It stops early at a cost of floor.
func annealPeriods(ctx context.Context, in *instance.Instance, floor int) int {
	random, s := rand.New(rand.NewPCG(1, 1)), newSchedule(in)
	lectures, open := s.scatter(random)
	w := in.Weights
	scale := float64(max(w.MinDays, w.Isolated, w.Windows, w.Load, w.Double, 1))
	moves := min(movesPerLecture*len(lectures), maxPeriodMoves)
	temperature, cooling := scale, math.Pow(finalTemperature, 1/float64(moves))
	cost := math.MaxInt
	for move := 0; move < moves && cost > floor && (move%movesPerTurn != 0 || pace.Yield(ctx) == nil); move++ {
		l := &lectures[random.IntN(len(lectures))]
		// Conflicts grow dearer as it cools, so that none is left at the end.
		s.try(l, open[l.course][random.IntN(len(open[l.course]))], temperature*random.ExpFloat64(), scale*scale/temperature)
		if s.conflicts == 0 {
			cost = min(cost, s.cost)
		}
		temperature *= cooling
	}
	return cost
}
