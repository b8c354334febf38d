package daycolumns

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
)

const (
	// stall ends the passes at a search node once one gains less than this share of the gap.
	stall = 0.2
	// longestTrail is in rests, and keeps a search within about 100 MB.
	longestTrail = 1 << 18
	// visitsPerYield is well under a millisecond's worth.
	visitsPerYield = 1 << 9
)

var errTooHard = errors.New("the search is too long, or too deep for its memory")

// search is the exact pricing of a day: depth-first branch and bound on a network. It shifts costs
// at every search node, drops the patterns that would take the bound to the limit, and solves
// the pieces that no longer share an open node one after the other.
type search struct {
	*network
	all      []int32   // every node
	found    []pattern // for each node, in the best solution of the last piece solved
	failures []float64 // for each join, how often the bound reached the limit next to it
	visited  int       // search nodes
	last     int       // the search node at which a call gives up
	seats    *seats
	decided  uint64  // the courses whose seats are counted
	seated   seating // those courses

	ctx    context.Context // of the call under way
	err    error           // why that call is unwinding without a result
	visits int
	trail  holdings
	label  []int32
}

// newSearch takes over a network, and raises its bound under the tariffs as far as a few passes do.
func newSearch(ctx context.Context, n *network, tariffs []tariff) (*search, error) {
	const passes = 5
	n.repriceAll(tariffs)
	s := &search{
		network: n, seats: n.day.seats, ctx: ctx, found: make([]pattern, len(n.nodes)), label: make([]int32, len(n.nodes)),
		failures: slices.Repeat([]float64{1}, len(n.joins)),
	}
	for v := range n.nodes {
		s.all = append(s.all, int32(v))
	}
	for range passes {
		s.sweep(s.all, infinite, false)
		s.sweep(s.all, infinite, true)
	}
	return s, s.err
}

// below returns a lower bound on the day's net cost, up to a limit. One below the limit comes with a plan that
// is the best but for the tolerance. It gives up after so many search nodes, and after an error neither
// means anything. It leaves the network as it was.
func (s *search) below(ctx context.Context, limit cost, effort int) (cost, plan, error) {
	s.ctx, s.err, s.last = ctx, nil, s.visited+effort
	root := s.save(s.all)
	least := s.solve(s.all, limit)
	s.restore(s.all, root)
	s.forget(root)
	if s.err != nil || least == limit {
		return limit, nil, s.err
	}
	return least, slices.Clone(s.found[:len(s.day.courses)]), nil
}

// solve returns the bound with some nodes at their best patterns, or the limit if that is less. The
// nodes must be in order, and share no join with an open node that is not among them.
func (s *search) solve(nodes []int32, limit cost) cost {
	s.visited++
	for stalled := false; !stalled; {
		before := *s.bound
		if s.seat(nodes); !s.sweep(nodes, limit, false) || !s.sweep(nodes, limit, true) {
			return limit
		}
		stalled = float64(*s.bound-before) <= stall*float64(limit-*s.bound)
	}
	if s.seat(nodes); !s.settle(nodes) || *s.bound >= limit {
		return limit
	}
	for _, v := range nodes {
		s.found[v] = s.domain(v).first()
	}
	pieces, before := s.split(nodes), *s.bound
	for _, piece := range pieces {
		// The piece's own costs stay in the network, but nothing looks at them again before a restore.
		if *s.bound = s.branch(piece, s.choose(piece), limit); *s.bound >= limit {
			return limit
		}
	}
	if len(pieces) > 1 && s.crowding(pieces) > 0 { // they are not independent after all
		all := slices.Sorted(slices.Values(slices.Concat(pieces...)))
		*s.bound = before
		return s.branch(all, s.culprit(all), limit)
	}
	return *s.bound
}

// branch is [search.solve] for open nodes. It tries the patterns of one of them in turn.
func (s *search) branch(nodes []int32, v int32, limit cost) cost {
	if s.visited > s.last || len(s.trail.rests) > longestTrail {
		s.err = errTooHard
		return limit
	}
	here := s.save(nodes)
	var prospects table
	s.gather(v, frozen)
	for set := s.domain(v); set != 0; set = set.rest() {
		prospects[set.first()] = s.least(v, set.first())
	}
	var best []pattern
	for untried := s.domain(v); untried != 0 && s.err == nil; {
		p, prospect := prospects.least(untried)
		if prospect >= limit {
			break
		}
		untried &^= only(p)
		s.restore(nodes, here)
		s.narrow(v, only(p))
		if least := s.solve(nodes, limit); least < limit {
			limit, best = least-s.day.tolerance, best[:0]
			for _, v := range nodes {
				best = append(best, s.found[v])
			}
		}
	}
	s.restore(nodes, here)
	s.forget(here)
	for i, p := range best {
		s.found[nodes[i]] = p
	}
	return limit
}

// choose returns the node with the most failures in its open joins, for the size of its domain.
func (s *search) choose(nodes []int32) int32 {
	best, most := nodes[0], 0.0
	for _, v := range nodes {
		score := 0.0
		for _, e := range s.nodes[v].ends {
			if j := &s.joins[e.join]; s.open(j[(e.place+1)%3]) || s.open(j[(e.place+2)%3]) {
				score += s.failures[e.join]
			}
		}
		if score <= most {
			continue
		}
		if score /= math.Sqrt(float64(s.domain(v).size())); score > most {
			best, most = v, score
		}
	}
	return best
}

// split returns the connected pieces of the nodes that are still open, smallest first.
func (s *search) split(nodes []int32) [][]int32 {
	for _, v := range nodes {
		s.label[v] = none
	}
	var pieces [][]int32
	room := make([]int32, 0, len(nodes))
	for _, v := range nodes {
		if !s.open(v) {
			continue
		}
		if s.label[v] == none {
			size := s.flood(v, int32(len(pieces)), room)
			pieces, room = append(pieces, room), room[size:size]
		}
		pieces[s.label[v]] = append(pieces[s.label[v]], v)
	}
	slices.SortFunc(pieces, func(x, y []int32) int { return len(x) - len(y) })
	return pieces
}

// flood labels the open nodes that are connected to one, and counts them.
func (s *search) flood(first, label int32, queue []int32) int {
	s.label[first] = label
	queue = append(queue, first)
	for i := 0; i < len(queue); i++ {
		for _, e := range s.nodes[queue[i]].ends {
			for _, v := range s.joins[e.join] {
				if s.open(v) && s.label[v] == none {
					s.label[v] = label
					queue = append(queue, v)
				}
			}
		}
	}
	return len(queue)
}

// sweep passes over nodes in one direction, and reports whether a plan below the limit is still possible.
func (s *search) sweep(nodes []int32, limit cost, backward bool) bool {
	if s.visits += len(nodes); s.visits >= visitsPerYield && s.err == nil {
		s.visits, s.err = 0, pace.Yield(s.ctx)
	}
	if s.err != nil {
		return false
	}
	failed := s.pass(nodes, limit, backward)
	if failed != none {
		for _, e := range s.nodes[failed].ends {
			s.failures[e.join]++
		}
	}
	return failed == none
}
