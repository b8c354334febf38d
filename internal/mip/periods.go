package mip

// The blocks on courses and periods. Names count courses, curricula, rooms, days and periods from
// zero, in the instance's order.
//
//	taught(c,p)   course c has a lecture in period p; there is none for an unavailable period
//	works(c,d)    it has a lecture on day d
//	short(c)      the working days that it lacks
//	lone(c,p)     its lecture in p has no neighbour of its own in the same room
//	single(c,d)   it has at most one lecture on day d, which may then be lone for free
//	unpaired(c,d) the lone lectures that are charged

import (
	"math/bits"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/instance"
)

// builder holds a model with periods, and the variables that its blocks share.
type builder struct {
	*Model
	in     *instance.Instance
	taught [][]Var // by course and period
	works  [][]Var // by course and day; nil for a course whose working days are free
	pools  []Pool
	placed [][][]Var // by course, pool and period; nil for a pool that the course may not use
}

func nones(count int) []Var { return slices.Repeat([]Var{none}, count) }

// day returns the part of a week's variables that belongs to a day.
func (b *builder) day(week []Var, d int) []Var { return week[d*b.in.Slots : (d+1)*b.in.Slots] }

// together returns the variables for some courses' lectures in a period.
func (b *builder) together(courses []int, period int) []Var {
	var variables []Var
	for _, c := range courses {
		if v := b.taught[c][period]; v != none {
			variables = append(variables, v)
		}
	}
	return variables
}

func openPeriods(course *instance.Course) int {
	open := 0
	for _, slots := range course.Open {
		open += bits.OnesCount64(slots)
	}
	return open
}

// cells counts the pairs of a course and a period that is open to it.
func cells(in *instance.Instance) int {
	count := 0
	for c := range in.Courses {
		count += openPeriods(&in.Courses[c])
	}
	return count
}

// lecturesSize also counts closed periods, which take room in the builder's tables.
func lecturesSize(in *instance.Instance) int { return len(in.Courses) * in.Periods }

// lectures gives each course its lectures, in distinct open periods.
func (b *builder) lectures() {
	b.taught = make([][]Var, len(b.in.Courses))
	for c, course := range b.in.Courses {
		b.taught[c] = nones(b.in.Periods)
		for p := range b.in.Periods {
			if course.Lectures > 0 && b.in.IsOpen(c, p) {
				b.taught[c][p] = b.binary(named("taught", c, p), 0)
			}
		}
		b.require(named("lectures", c), sum(b.taught[c]...), Equal, course.Lectures)
	}
}

func conflictsSize(in *instance.Instance) int {
	members := 0
	for _, clique := range in.Cliques {
		members += len(clique)
	}
	return cliqueGrowth * members * in.Periods
}

// conflicts allows a clique one lecture in a period.
func (b *builder) conflicts() {
	for k, clique := range grownCliques(b.in) {
		for p := range b.in.Periods {
			b.require(named("clique", k, p), sum(b.together(clique, p)...), AtMost, 1)
		}
	}
}

// roomCount allows a period as many lectures as rooms are open.
func (b *builder) roomCount() {
	courses := WholeScope(b.in).Courses
	for p := range b.in.Periods {
		b.require(named("rooms", p), sum(b.together(courses, p)...), AtMost, b.in.OpenRooms(p))
	}
}

func workingDaysSize(in *instance.Instance) int {
	return min(in.Weights.MinDays, 1) * (cells(in) + len(in.Courses)*(2*in.Days+1))
}

// workingDays charges the days by which a course falls short of its minimum.
func (b *builder) workingDays() {
	weight := b.in.Weights.MinDays
	b.works = make([][]Var, len(b.in.Courses))
	for c, course := range b.in.Courses {
		openDays := 0
		for _, slots := range course.Open {
			openDays += min(bits.OnesCount64(slots), 1)
		}
		reachable := min(course.MinDays, course.Lectures, openDays)
		b.Constant += weight * (course.MinDays - reachable)
		if weight == 0 || reachable < 2 {
			continue
		}
		b.works[c] = nones(b.in.Days)
		for d, slots := range course.Open {
			if slots != 0 {
				b.works[c][d] = b.binary(named("works", c, d), 0)
				b.require(named("workday", c, d), sum(b.day(b.taught[c], d)...).plus(-1, b.works[c][d]), AtLeast, 0)
			}
		}
		short := b.integer(named("short", c), reachable-1, weight)
		b.require(named("days", c), sum(b.works[c]...).plus(1, short), AtLeast, reachable)
	}
}

// anyRoom and eachPool give a course's weeks within which lectures can pair up: one if the model
// has no rooms, and otherwise one for each pool.
func (b *builder) anyRoom(c int) [][]Var { return b.taught[c : c+1] }
func (b *builder) eachPool(c int) [][]Var {
	if b.in.Courses[c].NoRoom {
		return b.anyRoom(c)
	}
	return b.placed[c]
}

func doublesSize(in *instance.Instance, weeks int) int {
	size := 0
	for c := range in.Courses {
		if course := &in.Courses[c]; course.Double && in.Weights.Double > 0 {
			size += (4*weeks+2)*openPeriods(course) + 3*in.Days
		}
	}
	return size
}

// doubles charges a flagged course's lone lectures on days when it has two or more.
func (b *builder) doubles(weeks func(c int) [][]Var) {
	for c, course := range b.in.Courses {
		for d, slots := range course.Open {
			most := min(course.Lectures, bits.OnesCount64(slots))
			if !course.Double || b.in.Weights.Double == 0 || most < 2 {
				continue
			}
			single := b.binary(named("single", c, d), 0)
			unpaired := b.integer(named("unpaired", c, d), most, b.in.Weights.Double)
			b.require(named("once", c, d), sum(b.day(b.taught[c], d)...).plus(most-1, single), AtMost, most)
			b.require(named("double", c, d), sum(b.lone(c, d, weeks(c))...).plus(-1, single, unpaired), AtMost, 0)
		}
	}
}

// lone marks a course's lectures of a day that have no neighbour in the same one of some weeks.
func (b *builder) lone(c, d int, weeks [][]Var) []Var {
	lone := nones(b.in.Slots)
	for s := range lone {
		p := d*b.in.Slots + s
		if b.taught[c][p] == none {
			continue
		}
		lone[s] = b.continuous(named("lone", c, p), 1, 0)
		for k, week := range weeks {
			if week != nil {
				day := b.day(week, d)
				row := sum(day[s]).plus(-1, lone[s]).plus(-1, day[max(s-1, 0):s]...).plus(-1, day[s+1:min(s+2, len(day))]...)
				b.require(named("pair", c, p, k), row, AtMost, 0)
			}
		}
	}
	return lone
}
