package daycolumns

import (
	"context"
	"math"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/highs"
)

// column is a plan for a day or a spread for a course.
type column struct {
	block  int // a day, or the number of days plus a course
	choice []uint8
	cost   cost    // of a plan
	share  float64 // in the last solution
	idle   int     // solves since it last had no reduced cost
}

type columnKey struct {
	block  int
	choice string
}

// column returns a plan as a column of a block.
func (d *day) column(block int, chosen plan) column {
	return column{block: block, choice: d.withParities(chosen), cost: d.cost(chosen)}
}

func (col *column) key() columnKey { return columnKey{col.block, string(col.choice)} }

// netCost returns the cost of a plan less what it earns under a tariff for each course.
func (col *column) netCost(tariffs []tariff) cost {
	total := col.cost
	for c, p := range col.choice {
		total -= tariffs[c][lectures(p)]
	}
	return total
}

// master is the restricted master program. It mixes plans for each day and spreads for each course
// (one convexity row each), and a tie row asks both to agree on how many days of the week have k
// lectures of a course. Rows for each day would add little, and take several times as long. Its duals
// are candidate prices. Its value is never a bound.
//
// Each tie row has two slack columns, whose costs keep its dual in a box and the program feasible.
// They come first, and are followed by the columns in order.
type master struct {
	week    *week
	lp      *highs.Solver
	tie     [][][maxSlots + 1]int // the row of each day, course and number of lectures
	ties    int
	columns []column
	known   map[columnKey]bool
	pending []highs.Column
}

func newMaster(w *week) (*master, error) {
	lp, err := highs.New()
	if err != nil {
		return nil, err
	}
	m := &master{week: w, lp: lp, known: map[columnKey]bool{}}
	m.numberTies()
	const primalSimplex = 4 // new columns and new costs both leave the last basis feasible
	lp.SetOption("simplex_strategy", primalSimplex)
	lp.SetOption("presolve", "off")
	lp.AddRows(make([]highs.Row, m.ties)...)
	lp.AddRows(slices.Repeat([]highs.Row{{Lower: 1, Upper: 1}}, len(w.days)+len(w.courses))...)
	for row := range m.ties {
		for _, sign := range []float64{1, -1} {
			m.pending = append(m.pending, highs.Column{Upper: math.Inf(1), Entries: []highs.Entry{{Index: row, Value: sign}}})
		}
	}
	return m, nil
}

func (m *master) numberTies() {
	for _, day := range m.week.days {
		m.tie = append(m.tie, make([][maxSlots + 1]int, len(day.most)))
	}
	rows := map[[3]int]int{}
	m.week.eachPrice(func(d, c, k int) {
		key := [3]int{c, k, d / m.week.spans}
		if _, known := rows[key]; !known {
			rows[key] = len(rows)
		}
		m.tie[d][c][k] = rows[key]
	})
	m.ties = len(rows)
}

func inUnits(amount cost) float64 { return float64(amount) / float64(unit) }

func fromUnits(value float64) cost { return cost(math.Round(value * float64(unit))) }

// add takes in a column, unless it is there already.
func (m *master) add(col column) {
	if m.known[col.key()] {
		return
	}
	m.known[col.key()] = true
	m.columns = append(m.columns, col)
	m.pending = append(m.pending, highs.Column{Cost: m.costOf(&col), Upper: math.Inf(1), Entries: m.entries(col)})
}

func (m *master) costOf(col *column) float64 {
	if c := col.block - len(m.week.days); c >= 0 {
		return inUnits(m.week.courses[c].shortfall(spread(col.choice).workingDays()))
	}
	return inUnits(col.netCost(m.week.fines[col.block]))
}

func (m *master) flush() {
	m.lp.AddColumns(m.pending...)
	m.pending = nil
}

// recost brings the columns' costs in line with the week's fines.
func (m *master) recost() {
	m.flush()
	costs := make([]float64, len(m.columns))
	for i := range m.columns {
		costs[i] = m.costOf(&m.columns[i])
	}
	m.lp.SetCosts(2*m.ties, costs...)
}

func (m *master) entries(col column) []highs.Entry {
	entries := []highs.Entry{{Index: m.ties + col.block, Value: 1}}
	c := col.block - len(m.week.days)
	for i, choice := range col.choice {
		if choice == 0 {
			continue
		}
		if c < 0 {
			entries = append(entries, highs.Entry{Index: m.tie[col.block][i][lectures(choice)], Value: 1})
			continue
		}
		for _, of := range m.week.courses[c].copies {
			row := m.tie[of.firstDay+i][of.index][choice]
			if at := slices.IndexFunc(entries, func(e highs.Entry) bool { return e.Index == row }); at >= 0 {
				entries[at].Value--
			} else {
				entries = append(entries, highs.Entry{Index: row, Value: -1})
			}
		}
	}
	return entries
}

// highest returns, for each tie row, the highest of the prices that share it.
func (m *master) highest(at prices) []cost {
	highest := slices.Repeat([]cost{-infinite}, m.ties)
	m.week.eachPrice(func(d, c, k int) { highest[m.tie[d][c][k]] = max(highest[m.tie[d][c][k]], at[d][c][k]) })
	return highest
}

// solve returns the prices that the columns rate highest, and that rating. The prices are within a
// radius, for each lecture, of the centre.
func (m *master) solve(ctx context.Context, centre prices, radius cost) (prices, cost, error) {
	m.flush()
	middle, box := m.highest(centre), make([]float64, 2*m.ties)
	m.week.eachPrice(func(d, c, k int) {
		row, reach := m.tie[d][c][k], radius*cost(k)
		box[2*row], box[2*row+1] = inUnits(reach+middle[row]), inUnits(reach-middle[row])
	})
	m.lp.SetCosts(0, box...)
	solution, err := m.lp.SolveLP(ctx)
	if err != nil {
		return nil, 0, err
	}
	for i, share := range solution.Values[2*m.ties:] {
		m.columns[i].share = share
	}
	m.retire(solution.ReducedCosts[2*m.ties:])
	duals := m.week.pricesOf(func(d, c, k int) cost { return fromUnits(solution.Duals[m.tie[d][c][k]]) })
	return duals, fromUnits(solution.Objective), nil
}

// retire drops, in batches, the plans that have long been of no use. The stocks still have them.
func (m *master) retire(reducedCosts []float64) {
	const (
		patience = 30 // solves
		batch    = 100
	)
	useless := func(col column) bool { return col.idle > patience && col.block < len(m.week.days) }
	var retired []int
	for i := range m.columns {
		col := &m.columns[i]
		if col.idle++; fromUnits(reducedCosts[i]) <= 0 {
			col.idle = 0
		}
		if useless(*col) {
			retired = append(retired, 2*m.ties+i)
		}
	}
	if len(retired) < batch {
		return
	}
	m.lp.DeleteColumns(retired)
	for _, i := range retired {
		delete(m.known, m.columns[i-2*m.ties].key())
	}
	m.columns = slices.DeleteFunc(m.columns, useless)
}
