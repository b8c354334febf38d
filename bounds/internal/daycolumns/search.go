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
	stall = 0.25
	// domainPower weighs the size of a domain against the failures around it, in choosing a branch.
	domainPower = 0.3
	// longestTrail keeps a search within 128 MB.
	longestTrail = 1 << 24
	// visitsPerYield is about a millisecond's worth.
	visitsPerYield = 1 << 9
)

var (
	errTooHard  = errors.New("the search is too long, or too deep for its memory")
	errDiverged = errors.New("the prices of day columns have grown out of range")
)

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
	trail  []cost
	label  []int32
	onward []end
}

// newSearch takes over a network, and raises its bound under the tariffs as far as a few passes do.
func newSearch(ctx context.Context, n *network, tariffs []tariff) (*search, error) {
	const passes = 5
	n.repriceAll(tariffs)
	if !n.inRange() {
		return nil, errDiverged
	}
	s := &search{
		network: n, seats: n.day.seats, ctx: ctx, found: make([]pattern, len(n.nodes)), label: make([]int32, len(n.nodes)),
		failures: slices.Repeat([]float64{1}, len(n.joins)),
	}
	for v := range n.nodes {
		s.all = append(s.all, int32(v))
	}
	for range passes {
		s.pass(s.all, infinite, false)
		s.pass(s.all, infinite, true)
	}
	return s, s.err
}

// below returns the day's least net cost and a plan that has it, or the limit and no plan if none
// costs less. It gives up after so many search nodes, and after an error neither means anything. It
// leaves the network as it was.
func (s *search) below(ctx context.Context, limit cost, effort int) (cost, plan, error) {
	s.ctx, s.err, s.last = ctx, nil, s.visited+effort
	mark := s.save(s.all)
	least := s.solve(s.all, limit)
	s.restore(s.all, mark)
	s.trail = s.trail[:mark]
	if s.err != nil || least == limit {
		return limit, nil, s.err
	}
	return least, slices.Clone(s.found[:len(s.tariffs)]), nil
}

// solve returns the bound with some nodes at their best patterns, or the limit if that is less. The
// nodes must be in order, and share no join with an open node that is not among them.
func (s *search) solve(nodes []int32, limit cost) cost {
	s.visited++
	for stalled := false; !stalled; {
		before := s.bound
		if s.seat(nodes); !s.pass(nodes, limit, false) || !s.pass(nodes, limit, true) {
			return limit
		}
		stalled = float64(s.bound-before) <= stall*float64(limit-s.bound)
	}
	if s.seat(nodes); !s.settle(nodes) || s.bound >= limit {
		return limit
	}
	pieces, before := s.split(nodes), s.bound
	for _, piece := range pieces {
		// The piece's own costs stay in the network, but nothing looks at them again before a restore.
		if s.bound = s.branch(piece, limit); s.bound >= limit {
			return limit
		}
	}
	if len(pieces) > 1 && s.crowding(pieces) > 0 { // they are not independent after all
		s.bound = before
		return s.branch(slices.Sorted(slices.Values(slices.Concat(pieces...))), limit)
	}
	return s.bound
}

// branch is [search.solve] for a connected piece of open nodes. It tries one node's patterns in turn.
func (s *search) branch(nodes []int32, limit cost) cost {
	if s.visited > s.last || len(s.trail) > longestTrail {
		s.err = errTooHard
		return limit
	}
	v, mark := s.choose(nodes), s.save(nodes)
	var best []pattern
	for untried := s.domain[v]; untried != 0 && s.err == nil; {
		p, belief := s.belief[v].least(untried)
		if s.bound+belief >= limit {
			break
		}
		untried &^= only(p)
		s.narrow(v, only(p))
		s.collect(v)
		if least := s.solve(nodes, limit); least < limit {
			limit, best = least, best[:0]
			for _, v := range nodes {
				best = append(best, s.found[v])
			}
		}
		s.restore(nodes, mark)
	}
	s.trail = s.trail[:mark]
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
			if earlier, later := s.openAround(e); earlier || later {
				score += s.failures[e.join]
			}
		}
		if score <= most {
			continue
		}
		if score /= math.Pow(float64(s.domain[v].size()), domainPower); score > most {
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

// pass visits nodes in one direction, and reports whether a plan below the limit is still possible.
func (s *search) pass(nodes []int32, limit cost, backward bool) bool {
	for i, v := range nodes {
		if s.visits++; s.visits%visitsPerYield == 0 && s.err == nil {
			s.err = pace.Yield(s.ctx)
		}
		if s.err != nil {
			return false
		}
		if backward {
			v = nodes[len(nodes)-1-i]
		}
		if !s.visit(v, limit, backward) {
			for _, e := range s.nodes[v].ends {
				s.failures[e.join]++
			}
			return false
		}
	}
	return true
}

// visit pulls from a node's joins, prunes its domain, and pushes on to the joins that have an open
// node still to come, as in sequential reweighted message passing.
func (s *search) visit(v int32, limit cost, backward bool) bool {
	before, behind := s.domain[v], 0
	s.onward = s.onward[:0]
	for _, e := range s.nodes[v].ends {
		if s.stale[e.join][e.place] {
			s.pull(e)
		}
		earlier, later := s.openAround(e)
		if backward {
			earlier, later = later, earlier
		}
		if later {
			s.onward = append(s.onward, e)
		} else if earlier {
			behind++
		}
	}
	if s.domain[v] == 0 {
		return false
	}
	if s.collect(v); s.bound >= limit {
		return false
	}
	if domain := s.belief[v].below(s.domain[v], limit-s.bound); domain != before {
		s.narrow(v, domain)
	}
	if s.open(v) {
		s.push(v, s.onward, max(len(s.onward), behind))
	}
	return true
}

// settle notes the patterns of the nodes that have one left, and moves the cost of the joins that
// have only such nodes to the bound. It reports whether the patterns fit together.
func (s *search) settle(nodes []int32) bool {
	for _, v := range nodes {
		if s.open(v) {
			continue
		}
		for _, e := range s.nodes[v].ends {
			if earlier, later := s.openAround(e); earlier || later {
				continue
			}
			if s.pull(e); s.domain[v] == 0 {
				return false
			}
		}
		s.collect(v)
		s.found[v] = s.domain[v].first()
	}
	return true
}
