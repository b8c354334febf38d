package daycolumns

import "slices"

// stockSize is the most plans kept for a day. All of them are rated in every round.
const stockSize = 4000

// stock remembers a day's plans, so that the master can drop those that it has no use for at present.
type stock struct {
	columns []column
	known   map[string]bool
	oldest  int
}

func newStock(first column) *stock {
	s := &stock{known: map[string]bool{}}
	s.add(first)
	return s
}

// add takes in a plan, in place of the oldest if the stock is full.
func (s *stock) add(col column) {
	if s.known[string(col.choice)] {
		return
	}
	s.known[string(col.choice)] = true
	if len(s.columns) < stockSize {
		s.columns = append(s.columns, col)
		return
	}
	delete(s.known, string(s.columns[s.oldest].choice))
	s.columns[s.oldest], s.oldest = col, (s.oldest+1)%stockSize
}

// best returns up to count plans in order of their net cost, least first.
func (s *stock) best(tariffs []tariff, count int) []column {
	var best []column
	var values []cost
	for _, col := range s.columns {
		value := col.netCost(tariffs)
		if len(values) == count && value >= values[count-1] {
			continue
		}
		at, _ := slices.BinarySearch(values, value)
		size := min(len(values)+1, count)
		best, values = slices.Insert(best, at, col)[:size], slices.Insert(values, at, value)[:size]
	}
	return best
}

// elite holds the best plan for each course and pattern. Runs start from these, as the best plans of all
// differ little, and a descent seldom leaves them.
type elite struct {
	plans [][patterns]rated
	known []patternSet // by course
	least cost
}

type rated struct {
	plan plan
	net  cost
}

func (s *stock) elite(tariffs []tariff) *elite {
	e := &elite{plans: make([][patterns]rated, len(tariffs)), known: make([]patternSet, len(tariffs)), least: infinite}
	for _, col := range s.columns {
		e.offer(col.choice, col.netCost(tariffs))
	}
	return e
}

// offer reports whether a plan is the best for any of its patterns.
func (e *elite) offer(chosen plan, net cost) (news bool) {
	e.least = min(e.least, net)
	for c, p := range chosen {
		if !e.known[c].has(p) || net < e.plans[c][p%patterns].net {
			e.plans[c][p%patterns], news = rated{chosen, net}, true
			e.known[c] |= only(p)
		}
	}
	return news
}

// choose returns the best of a few plans, each for a random pattern of a hub.
func (e *elite) choose(local *descent) plan {
	const rivals = 4
	best := rated{net: infinite}
	for range rivals {
		c := local.hub()
		set := e.known[c]
		for range local.random.IntN(set.size()) {
			set = set.rest()
		}
		if rival := e.plans[c][set.first()]; rival.net < best.net {
			best = rival
		}
	}
	return best.plan
}
