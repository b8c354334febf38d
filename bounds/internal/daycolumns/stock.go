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
