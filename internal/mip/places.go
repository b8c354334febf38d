package mip

// The blocks that tie rooms to periods.
//
//	placed(c,p,k)   course c has a lecture in period p in pool k; in the monolithic model, room k
//	uses(c,k)       it has a lecture in that pool
//	extra(c)        the pools that it uses beyond the first
//	travels(q,p)    curriculum q changes buildings after period p
//	squeezed(c,p,i) the lecture gets no room larger than the i-th size, though it needs one
//	crowd(p,i)      the same for any number of courses that would fill the next size too

import (
	"slices"

	"github.com/pincer-timetabling/pincer/internal/instance"
)

func placesSize(in *instance.Instance, pools int) int { return lecturesSize(in) * (2*pools + 1) }

// places sends each lecture to a pool, within the pool's number of open rooms, and charges capacity
// and suitability.
func (b *builder) places(pools []Pool, integer bool) {
	b.pools, b.placed = pools, make([][][]Var, len(b.in.Courses))
	for c := range b.in.Courses {
		b.placeCourse(c, integer)
	}
	for k, pool := range pools {
		for p := range b.in.Periods {
			var lectures Sum
			for _, weeks := range b.placed {
				if weeks[k] != nil {
					lectures = lectures.plus(1, weeks[k][p])
				}
			}
			b.require(named("occupancy", k, p), lectures, AtMost, pool.open(b.in, p))
		}
	}
}

func (b *builder) placeCourse(c int, integer bool) {
	b.placed[c] = make([][]Var, len(b.pools))
	if b.in.Courses[c].NoRoom {
		return
	}
	choices := make([]Sum, b.in.Periods)
	for k, pool := range b.pools {
		cost, allowed := pool.cost(b.in, c)
		if !allowed {
			continue
		}
		b.placed[c][k] = nones(b.in.Periods)
		for p, taught := range b.taught[c] {
			if taught != none {
				b.placed[c][k][p] = b.variable(Variable{named("placed", c, p, k), cost, 1, integer})
				choices[p] = choices[p].plus(1, b.placed[c][k][p])
			}
		}
	}
	for p, choice := range choices {
		b.require(named("room", c, p), choice.plus(-1, b.taught[c][p]), Equal, 0)
	}
}

func stabilitySize(in *instance.Instance, pools int) int {
	return min(in.Weights.Stability, 1) * (2*cells(in)*pools + len(in.Courses)*(3*pools+1))
}

// stability charges the pools that a course uses beyond the first.
func (b *builder) stability() {
	for c, course := range b.in.Courses {
		if b.in.Weights.Stability > 0 && course.Lectures > 1 && !course.NoRoom {
			b.chargePools(b.in, c, b.placed[c])
		}
	}
}

// chargePools charges stability to a course, given the variables that add up to its lectures in
// each pool, and states the implied bounds: a course uses at least one pool, no more than it has
// lectures, and none without a lecture. It returns uses by pool, and extra.
func (m *Model) chargePools(in *instance.Instance, c int, lectures [][]Var) (uses []Var, extra Var) {
	total := in.Courses[c].Lectures
	uses = nones(len(lectures))
	for k, there := range lectures {
		if len(there) == 0 {
			continue
		}
		most := 0
		for _, entry := range sum(there...) {
			most += m.Variables[entry.Var].Upper
		}
		uses[k] = m.binary(named("uses", c, k), 0)
		m.require(named("used", c, k), sum(there...).plus(-min(most, total), uses[k]), AtMost, 0)
		m.require(named("unused", c, k), sum(there...).plus(-1, uses[k]), AtLeast, 0)
	}
	extra = m.integer(named("extra", c), total-1, in.Weights.Stability)
	m.require(named("stability", c), sum(uses...).plus(-1, extra), Equal, 1)
	return uses, extra
}

func buildings(in *instance.Instance) []Pool {
	return poolBy(in, func(r int) int { return in.Rooms[r].Building })
}

func travelSize(in *instance.Instance) int {
	sites := len(buildings(in))
	if in.Weights.Travel == 0 || sites < 2 {
		return 0
	}
	return in.Periods * (memberships(in)*(2*len(in.Rooms)+sites) + len(in.Curricula)*sites)
}

// travel charges a curriculum that is in a building in one period and elsewhere in the next. It
// needs each pool to be one room.
func (b *builder) travel() {
	sites := buildings(b.in)
	if b.in.Weights.Travel == 0 || len(sites) < 2 {
		return
	}
	for q, curriculum := range b.in.Curricula {
		housed := slices.DeleteFunc(slices.Clone(curriculum.Courses), func(c int) bool { return b.in.Courses[c].NoRoom })
		for p := range b.in.Periods {
			if (p+1)%b.in.Slots == 0 {
				continue
			}
			next := b.together(housed, p+1)
			if len(next) == 0 || len(b.together(housed, p)) == 0 {
				continue
			}
			travels := b.binary(named("travels", q, p), curriculum.Copies()*b.in.Weights.Travel)
			for i, site := range sites {
				row := sum(b.within(site, housed, p)...).plus(1, next...).plus(-1, b.within(site, housed, p+1)...)
				b.require(named("travel", q, p, i), row.plus(-1, travels), AtMost, 1)
			}
		}
	}
}

// within returns the variables for some courses' lectures in some rooms in a period.
func (b *builder) within(rooms, courses []int, period int) []Var {
	var variables []Var
	for _, c := range courses {
		for _, r := range rooms {
			if week := b.placed[c][r]; week != nil {
				variables = append(variables, week[period])
			}
		}
	}
	return variables
}

func hallSize(in *instance.Instance) int {
	if in.Weights.Capacity == 0 {
		return 0
	}
	size := 3 * cells(in)
	for _, seats := range roomSizes(in) {
		if courses, rooms := above(in, seats); len(courses) > rooms {
			size += (len(courses) + 1) * in.Periods
		}
	}
	return size
}

// hallCapacity charges capacity without choosing rooms. A lecture's standing students are cut into
// layers at the room sizes. In each layer, the lectures of a period that outnumber the larger
// rooms pay, the smallest first. Seating the lectures in order of size pays exactly that.
func (b *builder) hallCapacity() {
	sizes := roomSizes(b.in)
	if b.in.Weights.Capacity == 0 || len(sizes) == 0 {
		return
	}
	for _, course := range b.in.Courses {
		b.Constant += b.in.Weights.Capacity * course.Lectures * max(course.Students-sizes[len(sizes)-1], 0)
	}
	for i, size := range sizes[:len(sizes)-1] {
		courses, rooms := above(b.in, size)
		for p := range b.in.Periods {
			if lectures := b.together(courses, p); len(lectures) > rooms {
				crowd := b.integer(named("crowd", p, i), len(lectures)-rooms, b.in.Weights.Capacity*(sizes[i+1]-size))
				row := sum(lectures...).plus(-1, crowd).plus(-1, b.squeezed(courses, p, i, sizes)...)
				b.require(named("hall", p, i), row, AtMost, rooms)
			}
		}
	}
}

// squeezed lets the lectures that reach only part of the way through a layer pay for that part.
func (b *builder) squeezed(courses []int, period, layer int, sizes []int) []Var {
	var variables []Var
	for _, c := range courses {
		if students := b.in.Courses[c].Students; students < sizes[layer+1] && b.taught[c][period] != none {
			v := b.binary(named("squeezed", c, period, layer), b.in.Weights.Capacity*(students-sizes[layer]))
			b.require(named("squeeze", c, period, layer), sum(v).plus(-1, b.taught[c][period]), AtMost, 0)
			variables = append(variables, v)
		}
	}
	return variables
}
