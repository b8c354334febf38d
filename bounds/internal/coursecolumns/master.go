package coursecolumns

import (
	"maps"
	"math"
	"math/bits"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/highs"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/mip"
)

// master is the restricted master: the model's linking rows, then one row for each course.
type master struct {
	in      *instance.Instance
	model   *mip.Master
	solver  *highs.Solver
	entries [][]highs.Entry // by variable of the model
	own     []mip.Var       // the variables that no course's week sets
}

func newMaster(in *instance.Instance, model *mip.Master, solver *highs.Solver) *master {
	m := &master{in: in, model: model, solver: solver, entries: make([][]highs.Entry, len(model.Variables))}
	rows := make([]highs.Row, len(model.Rows))
	for i, row := range model.Rows {
		rows[i].Lower, rows[i].Upper = row.Range()
		for _, entry := range row.Sum {
			m.entries[entry.Var] = append(m.entries[entry.Var], highs.Entry{Index: i, Value: float64(entry.Coefficient)})
		}
	}
	solver.AddRows(append(rows, slices.Repeat([]highs.Row{{Lower: 1, Upper: 1}}, len(in.Courses))...)...)

	var columns []highs.Column
	inWeek := map[mip.Var]bool{}
	for c := range in.Courses {
		for _, v := range slices.Concat(model.Taught[c], model.Works[c]) {
			inWeek[v] = true
		}
		columns = append(columns, highs.Column{Cost: unplacedCost(in, c), Upper: math.Inf(1), Entries: []highs.Entry{m.courseEntry(c)}})
	}
	for j, v := range model.Variables {
		if !inWeek[mip.Var(j)] {
			m.own = append(m.own, mip.Var(j))
			columns = append(columns, highs.Column{Cost: float64(v.Cost), Upper: float64(v.Upper), Entries: m.entries[j]})
		}
	}
	solver.AddColumns(columns...)
	const primalSimplex = 4 // new columns leave the last basis feasible
	solver.SetOption("simplex_strategy", primalSimplex)
	return m
}

func (m *master) courseEntry(c int) highs.Entry {
	return highs.Entry{Index: len(m.model.Rows) + c, Value: 1}
}

// column returns the master's column for a course's week.
func (m *master) column(c int, w week) highs.Column {
	values := map[int]float64{}
	add := func(v mip.Var) {
		for _, entry := range m.entries[v] {
			values[entry.Index] += entry.Value
		}
	}
	for d, slots := range w {
		if slots != 0 && m.model.Works[c] != nil {
			add(m.model.Works[c][d])
		}
		for ; slots != 0; slots &= slots - 1 {
			add(m.model.Taught[c][d*m.in.Slots+bits.TrailingZeros64(slots)])
		}
	}
	column := highs.Column{Cost: float64(w.cost(m.in, c)), Upper: math.Inf(1), Entries: []highs.Entry{m.courseEntry(c)}}
	for _, i := range slices.Sorted(maps.Keys(values)) {
		if values[i] != 0 {
			column.Entries = append(column.Entries, highs.Entry{Index: i, Value: values[i]})
		}
	}
	return column
}

func reducedCost(cost float64, entries []highs.Entry, duals []float64) float64 {
	for _, entry := range entries {
		cost -= entry.Value * duals[entry.Index]
	}
	return cost
}

// linkingShare returns the part of the Lagrangian value that no course contributes: the rows'
// limits, and the master's own variables at their better bounds. It first sets to zero any dual
// that rounding has given the wrong sign.
func (m *master) linkingShare(duals []float64) float64 {
	share := 0.0
	for i, row := range m.model.Rows {
		if row.Sense == mip.AtMost && duals[i] > 0 || row.Sense == mip.AtLeast && duals[i] < 0 {
			duals[i] = 0
		}
		share += duals[i] * float64(row.Limit)
	}
	for _, j := range m.own {
		v := &m.model.Variables[j]
		share += float64(v.Upper) * min(reducedCost(float64(v.Cost), m.entries[j], duals), 0)
	}
	return share
}

// prices returns what the duals charge a course for its periods and days.
func (m *master) prices(c int, duals []float64) prices {
	price := func(variables []mip.Var, count int) []float64 {
		list := make([]float64, count)
		for i, v := range variables {
			if v >= 0 {
				list[i] = reducedCost(0, m.entries[v], duals)
			}
		}
		return list
	}
	return prices{periods: price(m.model.Taught[c], m.in.Periods), days: price(m.model.Works[c], m.in.Days)}
}
