package daycolumns

// #cgo CFLAGS: -O3
// #include "network.h"
import "C"

import (
	"context"
	"slices"
	"unsafe"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
)

// network is a day's graph with costs that are shifted about to bring out a lower bound. The net
// cost of every plan within the domains is at all times
//
//	bound + the beliefs of the nodes + the three rests of every join,
//
// each taken at the plan's patterns, or more if an amount has been too large to hold. No belief is below
// zero, nor the sum of a join's rests, so no plan costs less than the bound, however the shifts were chosen.
type network struct {
	*graph
	ends    []C.end
	tariffs []tariff
	holdings
	bound *cost
	view  C.network // of all that
}

// holdings are what passes change, as network.h describes them.
type holdings struct {
	states         []C.node
	beliefs, rests []C.amounts
	stale          []C.bool
}

// newNetworks returns a network for each day, on a graph that joins sets in up to so many ways.
func newNetworks(ctx context.Context, w *week, ways int) ([]*network, error) {
	var networks []*network
	for _, d := range w.days {
		g, err := newGraph(ctx, d, ways)
		if err != nil {
			return nil, err
		}
		networks = append(networks, newNetwork(g))
	}
	return networks, nil
}

// newNetwork returns the network of a day that earns nothing.
func newNetwork(g *graph) *network {
	n := &network{graph: g, tariffs: make([]tariff, len(g.day.most))}
	endAt := make([][3]C.int32_t, len(g.joins))
	var ends C.int32_t
	for _, node := range g.nodes {
		n.states = append(n.states, C.node{domain: 1<<patterns - 1, first: ends, last: ends + C.int32_t(len(node.ends))})
		for _, e := range node.ends {
			endAt[e.join][e.place], ends = ends, ends+1
		}
	}
	n.ends = make([]C.end, ends)
	for j, members := range g.joins {
		for place, others := range [3][2]int{{1, 2}, {0, 2}, {0, 1}} {
			at := &n.ends[endAt[j][place]]
			for i, other := range others {
				at.nodes[i], at.ends[i], at.whole = C.int32_t(members[other]), endAt[j][other], place == whole
			}
		}
	}
	n.beliefs, n.rests, n.stale = make([]C.amounts, len(g.nodes)), make([]C.amounts, ends+2), slices.Repeat([]C.bool{true}, int(ends))
	n.begin(0)
	for v, node := range g.nodes {
		n.narrow(int32(v), node.domain)
		n.add(int32(v), func(p pattern) (sum cost) {
			for _, costs := range node.costs {
				sum += costs[p]
			}
			return sum
		})
	}
	return n
}

// begin gives a network a bound of its own, and points its view at its memory.
func (n *network) begin(bound cost) *network {
	n.bound = &bound
	n.view = C.network{
		bound: (*C.int64_t)(n.bound), nodes: unsafe.SliceData(n.states), ends: unsafe.SliceData(n.ends),
		beliefs: unsafe.SliceData(n.beliefs), rests: &n.rests[1], stale: unsafe.SliceData(n.stale),
	}
	return n
}

func (n *network) clone() *network {
	held := holdings{slices.Clone(n.states), slices.Clone(n.beliefs), slices.Clone(n.rests), slices.Clone(n.stale)}
	return (&network{graph: n.graph, ends: n.ends, tariffs: slices.Clone(n.tariffs), holdings: held}).begin(*n.bound)
}

func (n *network) domain(v int32) patternSet { return patternSet(n.states[v].domain) }

// open reports whether a node has a choice left.
func (n *network) open(v int32) bool { return n.domain(v).rest() != 0 }

// least returns the bound with a node at one of its patterns.
func (n *network) least(v int32, p pattern) cost { return *n.bound + cost(n.beliefs[v][p%patterns]) }

// add changes the cost of each of a node's patterns.
func (n *network) add(v int32, change func(pattern) cost) {
	var totals table
	for set := n.domain(v); set != 0; set = set.rest() {
		totals[set.first()] = n.least(v, set.first()) + change(set.first())
	}
	_, *n.bound = totals.least(n.domain(v))
	for set := n.domain(v); set != 0; set = set.rest() {
		n.beliefs[v][set.first()] = C.int32_t(min(totals[set.first()]-*n.bound, C.MOST))
	}
}

// reprice changes what the day earns from a course.
func (n *network) reprice(c int, earned tariff) {
	if i := c - len(n.day.courses); i < 0 {
		n.add(int32(c), func(p pattern) cost { return n.tariffs[c][lectures(p)] - earned[lectures(p)] })
	} else if f := n.day.odd[i]; f != none {
		n.add(n.nodeOfFactor[f], func(p pattern) cost { return n.tariffs[c][parity(p)] - earned[parity(p)] })
	} else {
		*n.bound += n.tariffs[c][0] - earned[0]
	}
	n.tariffs[c] = earned
}

func (n *network) repriceAll(tariffs []tariff) {
	for c, earned := range tariffs {
		n.reprice(c, earned)
	}
}

// smooth has each node from the first on pull softly from all its joins and push back evenly.
func (n *network) smooth(ctx context.Context, first int, t temperature, backward bool) error {
	for i := first; i < len(n.nodes); i++ {
		v := int32(i)
		if backward {
			v = int32(len(n.nodes) - 1 - (i - first))
		}
		n.gather(v, t)
		n.spread(v)
		if i%visitsPerYield == 0 {
			if err := pace.Yield(ctx); err != nil {
				return err
			}
		}
	}
	return nil
}

// The calls of network.h.

func (n *network) pass(nodes []int32, limit cost, backward bool) (failed int32) {
	return int32(C.pincer_network_pass(n.view, (*C.int32_t)(unsafe.SliceData(nodes)), C.int(len(nodes)), C.int64_t(limit), C.bool(backward)))
}

func (n *network) settle(nodes []int32) bool {
	return bool(C.pincer_network_settle(n.view, (*C.int32_t)(unsafe.SliceData(nodes)), C.int(len(nodes))))
}

func (n *network) gather(v int32, t temperature) {
	C.pincer_network_gather(n.view, C.int32_t(v), C.int(t))
}

func (n *network) narrow(v int32, keep patternSet) {
	C.pincer_network_narrow(n.view, C.int32_t(v), C.uint64_t(keep))
}

func (n *network) spread(v int32) { C.pincer_network_spread(n.view, C.int32_t(v)) }
