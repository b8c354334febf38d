package daycolumns

import (
	"slices"

	"github.com/pincer-timetabling/pincer/internal/instance"
)

// course is the pricing problem of a course: spread its lectures over the days so that its
// shortfall of working days and the prices that it pays are least. It is a shortest path whose
// states are the lectures placed and the days worked so far.
type course struct {
	copies   []copyOf
	odd      bool // any odd number of lectures will do
	lectures int
	minDays  int
	enough   int    // working days beyond this many make no difference
	dayShort cost   // the cost of each day short
	most     []int  // the most lectures on each day
	fines    []cost // by working days, up to enough: what a branch charges
}

// copyOf is a course in one of the pieces that hold it.
type copyOf struct {
	firstDay int // of the piece
	index    int // in the piece
}

func newCourse(in *instance.Instance, c int, spans []span, point cost) *course {
	source := &in.Courses[c]
	co := &course{
		lectures: source.Lectures, minDays: source.MinDays,
		enough: min(source.MinDays, source.Lectures, len(spans)), dayShort: cost(in.Weights.MinDays) * point,
	}
	for _, s := range spans {
		co.most = append(co.most, min(lectures(s.open(source)), co.lectures))
	}
	co.fines = make([]cost, co.enough+1)
	return co
}

// tariff returns what the course pays one of its pieces on a day.
func (at prices) tariff(of copyOf, d int) *tariff { return &at[of.firstDay+d][of.index] }

// pays returns what the course pays all its pieces on a day.
func (co *course) pays(at prices, d int) (sum tariff) {
	for _, of := range co.copies {
		for k, price := range at.tariff(of, d) {
			sum[k] += price
		}
	}
	return sum
}

// fits reports whether the course has as many open periods as lectures.
func (co *course) fits() bool {
	room := 0
	for _, most := range co.most {
		room += most
	}
	return room >= co.lectures || co.odd && room > 0
}

// shortfall returns the cost of being taught on so many days. The spans of a long day count as a
// day each, which can only lower it.
func (co *course) shortfall(workingDays int) cost {
	return co.dayShort*cost(max(co.minDays-workingDays, 0)) + co.fines[min(workingDays, co.enough)]
}

// spread is the number of a course's lectures on each day.
type spread []uint8

func (s spread) workingDays() (days int) {
	for _, count := range s {
		days += int(min(count, 1))
	}
	return days
}

func (co *course) states() int { return (co.lectures + 1) * (co.enough + 1) }

// eachStep visits the ways to go on from each state with k lectures on a day.
func (co *course) eachStep(d int, visit func(from, k, to int)) {
	width := co.enough + 1
	for placed := range co.lectures + 1 {
		for worked := range min(co.enough, placed, d) + 1 {
			for k := range min(co.most[d], co.lectures-placed) + 1 {
				visit(placed*width+worked, k, (placed+k)*width+min(worked+min(k, 1), co.enough))
			}
		}
	}
}

func (co *course) unreached() []cost { return slices.Repeat([]cost{infinite}, co.states()) }

// remaining returns the least cost of the days from each day on, by the state before it.
func (co *course) remaining(at prices, softness cost) [][]cost {
	days := len(co.most)
	layers := make([][]cost, days+1)
	layers[days] = co.unreached()
	for worked := range co.enough + 1 {
		if !co.odd {
			layers[days][co.lectures*(co.enough+1)+worked] = co.shortfall(worked)
		} else if worked%2 == 1 {
			layers[days][worked*(co.enough+1)+worked] = co.shortfall(worked)
		}
	}
	for d := days - 1; d >= 0; d-- {
		layer, after, pays := co.unreached(), layers[d+1], co.pays(at, d)
		co.eachStep(d, func(from, k, to int) {
			if after[to] < infinite {
				layer[from] = softMin(layer[from], pays[k]+after[to], softness)
			}
		})
		layers[d] = layer
	}
	return layers
}

// cheapest returns the best spread and its exact cost. The course must fit.
func (co *course) cheapest(at prices) (spread, cost) {
	remaining := co.remaining(at, 0)
	best, state := make(spread, len(co.most)), 0
	for d := range best {
		here, pays := state, co.pays(at, d)
		co.eachStep(d, func(from, k, to int) {
			if from == here && pays[k]+remaining[d+1][to] == remaining[d][from] {
				best[d], state = uint8(k), to
			}
		})
	}
	return best, remaining[0][0]
}

// sweep tells visit, day by day, what the rest of the week costs at least for each number of
// lectures on the day. Visit may change the prices of that day.
func (co *course) sweep(at prices, softness cost, visit func(d int, others *tariff)) {
	remaining := co.remaining(at, softness)
	before := co.unreached()
	before[0] = 0
	for d := range co.most {
		others, after := noTariff(), remaining[d+1]
		co.eachStep(d, func(from, k, to int) {
			if before[from] < infinite && after[to] < infinite {
				others[k] = softMin(others[k], before[from]+after[to], softness)
			}
		})
		visit(d, &others)
		reached, pays := co.unreached(), co.pays(at, d)
		co.eachStep(d, func(from, k, to int) {
			if before[from] < infinite && after[to] < infinite {
				reached[to] = softMin(reached[to], before[from]+pays[k], softness)
			}
		})
		before = reached
	}
}

func noTariff() (t tariff) {
	for k := range t {
		t[k] = infinite
	}
	return t
}

// lower cuts the course's prices as far as its cheapest spread stays the cheapest. The days then
// earn less, so the bound can only rise, and fewer of their plans are worth searching.
func (co *course) lower(at prices) {
	_, least := co.cheapest(at)
	for k := slices.Max(co.most); k > 0; k-- {
		co.sweep(at, 0, func(d int, others *tariff) {
			if others[k] < infinite {
				cut := (co.pays(at, d)[k] + others[k] - least) / cost(len(co.copies))
				for _, of := range co.copies {
					at.tariff(of, d)[k] -= cut
				}
			}
		})
	}
}
