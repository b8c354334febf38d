package daycolumns

import (
	"math/bits"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/instance"
)

// day is the pricing problem of one day without its prices: give each course a pattern, so that
// the patterns within each factor are disjoint and the costs of courses and factors are least.
type day struct {
	slots   int
	courses []dayCourse // as in its piece of the instance
	factors []factor
	odd     []int // the factor of each odd curriculum, or none
	most    []int // lectures, of each course and then of each parity
	seats   *seats
	// tolerance is how much a plan must beat another by to be worth a search. Ties are many, and rounding
	// keeps a network from seeing them as such.
	tolerance cost
}

type dayCourse struct {
	open    pattern
	domain  patternSet // always holds the empty pattern
	cost    *table     // of double lectures
	factors []int
}

// factor is a curriculum, or another conflict at no cost.
type factor struct {
	courses []int  // those that are open on the day
	cost    *table // by the union of their patterns
}

// span is a run of slots in one of the instance's days.
type span struct {
	day, first, slots int
}

// spans returns the instance's days, cut evenly where they are longer than maxSlots.
func spans(in *instance.Instance) []span {
	pieces := (in.Slots + maxSlots - 1) / maxSlots
	var all []span
	for d := range in.Days {
		for i := range pieces {
			first, end := i*in.Slots/pieces, (i+1)*in.Slots/pieces
			all = append(all, span{d, first, end - first})
		}
	}
	return all
}

// open returns the slots in which a course may be taught.
func (s span) open(course *instance.Course) pattern {
	return pattern(course.Open[s.day] >> s.first & (1<<s.slots - 1))
}

// isolated counts the lectures that are isolated whatever happens outside the span.
func (s span) isolated(in *instance.Instance, p pattern) int {
	isolated := instance.Isolated(uint64(p))
	if s.first > 0 {
		isolated &^= 1
	}
	if s.first+s.slots < in.Slots {
		isolated &^= 1 << (s.slots - 1)
	}
	return bits.OnesCount64(isolated)
}

// curriculumCost returns a span's share of [instance.Instance.DayCost]. The shares of a day's
// spans never add up to more than the whole.
func (s span) curriculumCost(in *instance.Instance, p pattern) int {
	if s.slots == in.Slots || p == 0 {
		return in.DayCost(uint64(p))
	}
	windows := bits.Len8(p) - bits.TrailingZeros8(p) - lectures(p)
	return in.Weights.Isolated*s.isolated(in, p) + in.Weights.Windows*windows + in.Weights.Load*max(lectures(p)-in.MaxLoad, 0)
}

// doubleCost returns a span's share of [instance.Instance.DoubleCost] for a flagged course.
func (s span) doubleCost(in *instance.Instance, p pattern) int {
	if lectures(p) < 2 {
		return 0
	}
	return in.Weights.Double * s.isolated(in, p)
}

func tabulate(point cost, points func(pattern) int) *table {
	var t table
	for p := range pattern(patterns) {
		t[p] = cost(points(p)) * point
	}
	return &t
}

// free is the cost of a course or factor that is charged nothing.
var free table

func newDay(in *instance.Instance, s span, conflicts [][]int, seats *seats, point cost) *day {
	d := &day{slots: s.slots, seats: seats, tolerance: min(point, unit) / 2048, courses: make([]dayCourse, len(in.Courses))}
	double := tabulate(point, func(p pattern) int { return s.doubleCost(in, p) })
	for c, course := range in.Courses {
		d.courses[c] = newDayCourse(s.open(&course), course.Lectures)
		d.most = append(d.most, min(course.Lectures, lectures(d.courses[c].open)))
		if course.Double {
			d.courses[c].cost = double
		}
	}
	byCopies := map[int]*table{}
	for _, curriculum := range in.Curricula {
		copies := curriculum.Copies()
		if byCopies[copies] == nil {
			byCopies[copies] = tabulate(cost(copies)*point, func(p pattern) int { return s.curriculumCost(in, p) })
		}
		if f := d.addFactor(curriculum.Courses, byCopies[copies]); isOdd(in, curriculum) {
			d.addParity(f)
		}
	}
	for _, courses := range conflicts {
		d.addFactor(courses, &free)
	}
	return d
}

func newDayCourse(open pattern, most int) dayCourse {
	if most == 0 {
		open = 0
	}
	course := dayCourse{open: open, cost: &free}
	for p := range pattern(patterns) {
		if p&^open == 0 && lectures(p) <= most {
			course.domain |= only(p)
		}
	}
	return course
}

// addFactor returns the factor of some courses, or none if the day needs none.
func (d *day) addFactor(courses []int, costs *table) int {
	courses = slices.DeleteFunc(slices.Clone(courses), func(c int) bool { return d.courses[c].open == 0 })
	if len(courses) == 0 || len(courses) == 1 && costs == &free {
		return none
	}
	for _, c := range courses {
		d.courses[c].factors = append(d.courses[c].factors, len(d.factors))
	}
	d.factors = append(d.factors, factor{courses: courses, cost: costs})
	return len(d.factors) - 1
}

// conflicts returns the cliques that lie within no curriculum and no other clique.
func conflicts(in *instance.Instance) (cliques [][]int) {
	for k, clique := range in.Cliques {
		within := func(courses []int) bool { return len(without(clique, courses)) == 0 }
		first := &in.Courses[clique[0]]
		if !slices.ContainsFunc(first.Curricula, func(q int) bool { return within(in.Curricula[q].Courses) }) &&
			!slices.ContainsFunc(first.Cliques, func(other int) bool {
				return (other < k || len(in.Cliques[other]) > len(clique)) && within(in.Cliques[other])
			}) {
			cliques = append(cliques, clique)
		}
	}
	return cliques
}

// plan is a timetable for one day: a pattern for each course, and then the parities.
type plan []pattern

// cost returns a plan's penalties.
func (d *day) cost(chosen plan) cost {
	var total cost
	var seated seating
	for c, p := range chosen[:len(d.courses)] {
		total += d.courses[c].cost[p]
		seated.flip(d.seats.bit[c], p)
	}
	total += d.seats.shortAll(&seated)
	for f := range d.factors {
		total += d.factors[f].cost[d.factors[f].union(chosen)]
	}
	return total
}

func (f *factor) union(chosen plan) (union pattern) {
	for _, c := range f.courses {
		union |= chosen[c]
	}
	return union
}

// tariff holds what a day earns from a course for each number of its lectures. None earn nothing,
// but for a fine.
type tariff [maxSlots + 1]cost

// netCosts returns the costs of each course and of each factor less their earnings, by pattern.
func (d *day) netCosts(tariffs []tariff) (courses, factors []table) {
	courses, factors = make([]table, len(d.courses)), make([]table, len(d.factors))
	for c, course := range d.courses {
		for set := course.domain; set != 0; set = set.rest() {
			p := set.first()
			courses[c][p] = course.cost[p] - tariffs[c][lectures(p)]
		}
	}
	for f := range factors {
		factors[f] = *d.factors[f].cost
	}
	for i, f := range d.odd {
		for p := pattern(0); p < patterns && f != none; p++ {
			factors[f][p] -= tariffs[len(d.courses)+i][parity(p)]
		}
	}
	return courses, factors
}
