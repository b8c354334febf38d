package daycolumns

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
)

// graph restates a day so that curricula share what they have in common. A node is a set of
// courses, and its pattern is the union of theirs. A join says that one node's pattern is the
// disjoint union of two others'. Every factor is a node that bears the factor's cost, and is joined
// from the sets that it shares with other factors, and so on down to single courses.
type graph struct {
	day *day
	// nodes begin with the single courses. A node comes after those that it is joined from.
	nodes        []node
	joins        []join
	nodeOfFactor []int32
}

type node struct {
	domain patternSet
	costs  []*table
	ends   []end
}

// join holds two nodes, in ascending order, and then their union.
type join [3]int32

const whole = 2 // the place of the union in a join

// end is a node's place in a join.
type end struct {
	join, place int32
}

type graphBuilder struct {
	graph
	ways   int
	spare  int // joins, after which every further set is joined in one way only
	byName map[string]int32
	shared map[[2]int]int // the number of factors that hold a pair of courses
}

// newGraph joins each set in up to so many ways. More ways give tighter bounds and slower steps.
func newGraph(ctx context.Context, d *day, ways int) (*graph, error) {
	b := &graphBuilder{graph: graph{day: d}, ways: ways, byName: map[string]int32{}, shared: map[[2]int]int{}}
	for _, course := range d.courses {
		b.nodes = append(b.nodes, node{domain: course.domain, costs: []*table{course.cost}})
	}
	for _, f := range d.factors {
		eachPair(f.courses, func(pair [2]int) { b.shared[pair]++ })
		b.spare += ways * len(f.courses)
	}
	for _, f := range d.factors {
		v := b.nodeOf(f.courses)
		b.nodes[v].costs, b.nodeOfFactor = append(b.nodes[v].costs, f.cost), append(b.nodeOfFactor, v)
		if err := pace.Yield(ctx); err != nil {
			return nil, err
		}
	}
	return &b.graph, nil
}

func eachPair(courses []int, visit func([2]int)) {
	for i, c := range courses {
		for _, other := range courses[:i] {
			visit([2]int{other, c})
		}
	}
}

// nodeOf returns the node of a sorted set of courses, which it builds if need be.
func (b *graphBuilder) nodeOf(courses []int) int32 {
	if len(courses) == 1 {
		return int32(courses[0])
	}
	name := fmt.Sprint(courses)
	if v, known := b.byName[name]; known {
		return v
	}
	var halves [][2]int32
	for _, subset := range b.subsets(courses) {
		x, y := b.nodeOf(subset), b.nodeOf(without(courses, subset))
		if pair := [2]int32{min(x, y), max(x, y)}; !slices.Contains(halves, pair) {
			halves = append(halves, pair)
		}
	}
	v := int32(len(b.nodes))
	b.byName[name] = v
	b.nodes = append(b.nodes, node{})
	for set := b.nodes[halves[0][0]].domain; set != 0; set = set.rest() {
		b.nodes[v].domain |= b.nodes[halves[0][1]].domain.joined(set.first())
	}
	for _, pair := range halves {
		j := join{pair[0], pair[1], v}
		for place, member := range j {
			b.nodes[member].ends = append(b.nodes[member].ends, end{int32(len(b.joins)), int32(place)})
		}
		b.joins = append(b.joins, j)
	}
	return v
}

// subsets chooses the proper subsets to join a set from: those that it shares with factors, each
// for the pairs of courses that no earlier choice holds and that most factors do.
func (b *graphBuilder) subsets(courses []int) (chosen [][]int) {
	candidates, holders := b.overlaps(courses)
	covered := map[[2]int]bool{}
	// Large factors that overlap in many ways would otherwise breed sets without end.
	for len(chosen) == 0 || len(chosen) < b.ways && len(b.joins) < b.spare {
		var best []int
		most := 0
		for _, subset := range candidates {
			score := 0
			eachPair(subset, func(pair [2]int) {
				if !covered[pair] {
					score += b.shared[pair] - holders
				}
			})
			if score > most {
				best, most = subset, score
			}
		}
		if best == nil {
			break
		}
		chosen = append(chosen, best)
		eachPair(best, func(pair [2]int) { covered[pair] = true })
		eachPair(without(courses, best), func(pair [2]int) { covered[pair] = true })
	}
	if chosen == nil {
		return [][]int{courses[:len(courses)/2]}
	}
	return chosen
}

// overlaps returns the distinct proper subsets of two or more courses that a set has in common
// with a factor, and the number of factors that hold all of it.
func (b *graphBuilder) overlaps(courses []int) (subsets [][]int, holders int) {
	common := map[int][]int{}
	for _, c := range courses {
		for _, f := range b.day.courses[c].factors {
			common[f] = append(common[f], c)
		}
	}
	for _, subset := range common {
		if len(subset) == len(courses) {
			holders++
		} else if len(subset) > 1 {
			subsets = append(subsets, subset)
		}
	}
	slices.SortFunc(subsets, func(x, y []int) int { return cmp.Or(len(x)-len(y), slices.Compare(x, y)) })
	return slices.CompactFunc(subsets, slices.Equal), holders
}

func without(courses, subset []int) []int {
	return slices.DeleteFunc(slices.Clone(courses), func(c int) bool { return slices.Contains(subset, c) })
}
