// Package programs bounds an account by solving one of package mip's integer programs on HiGHS.
//
// Every method streams HiGHS's dual bound, never the cost of a solution, and refutes the account if
// the program has no solution. It returns nil when it has nothing more to prove, the context's
// error when that ends first, and otherwise an error that may wrap [instance.ErrTooLarge] or
// [highs.ErrMissing]. What it has claimed stays true in every case.
package programs

import (
	"context"
	"errors"
	"math"

	"github.com/pincer-timetabling/pincer/bounds/internal/highs"
	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/internal/mip"
)

// MaxSize is the most coefficients, by [mip.Kind.Size], of a model that is handed to HiGHS. It limits
// memory, and the time for which HiGHS cannot be interrupted.
const MaxSize = 5_000_000

// maxSimplexRows is the largest model whose first linear program goes to the simplex method. These
// programs are degenerate, and the interior point method solves large ones about three times sooner.
const maxSimplexRows = 2000

// Time solves the time part exactly, ignoring rooms. It is meant for one small component.
func Time(ctx context.Context, account *ledger.Account) error {
	return TimeAs(ctx, account, catalog.Split)
}

// TimeAs is [Time] with its claims made under another method's name.
func TimeAs(ctx context.Context, account *ledger.Account, method string) error {
	return bound(ctx, account, mip.Time, method)
}

// Surface bounds the time terms, with no more lectures at once than there are rooms.
func Surface(ctx context.Context, account *ledger.Account) error {
	return bound(ctx, account, mip.Surface, catalog.Surface)
}

// Surface2 bounds every term but travel, with the rooms pooled into large and small.
func Surface2(ctx context.Context, account *ledger.Account) error {
	return bound(ctx, account, mip.Surface2, catalog.Surface2)
}

// TwoStage bounds every term but stability and travel.
func TwoStage(ctx context.Context, account *ledger.Account) error {
	return bound(ctx, account, mip.TwoStage, catalog.TwoStage)
}

// Monolithic bounds every term, and ends at the optimum less the tolerance of [ledger.RoundUp], which
// reaches a whole point at a cost of ten million. HiGHS computes in floating point, so nothing that it
// says can win that point back.
func Monolithic(ctx context.Context, account *ledger.Account) error {
	return bound(ctx, account, mip.Monolithic, catalog.Monolithic)
}

func bound(ctx context.Context, account *ledger.Account, kind mip.Kind, method string) error {
	model, err := kind.Build(account.Instance(), MaxSize)
	if err != nil {
		return err
	}
	claim := ledger.Claim{Method: method, Counts: model.Counts}
	raise := func(value int) {
		claim.Value = value
		account.Raise(claim)
	}
	raise(model.Constant)
	from := start{cost: math.MaxInt}
	if kind.Name == mip.Time.Name {
		from.cost = annealPeriods(ctx, account.Instance(), model.Constant)
	}
	result, err := solve(ctx, model, from, raise)
	switch {
	case errors.Is(err, highs.ErrInfeasible):
		account.Refute(method)
		return nil
	case result.optimal && !model.Coarse:
		claim.Tight = true
		raise(result.bound)
	}
	return err
}

// outcome is what a search has proved and found.
type outcome struct {
	bound   int
	values  []float64 // the best solution, or nil
	optimal bool      // the solution costs no more than the bound
}

// start is a known solution. Its cost, math.MaxInt if there is none, decides only when the search
// stops, so it cannot make a bound false. Its values are optional.
type start struct {
	cost   int
	values []float64
}

// solve minimises a model, and reports each rise of the rounded bound. As
// costs are integers, it stops as soon as that bound meets a solution.
func solve(ctx context.Context, model *mip.Model, from start, raise func(bound int)) (outcome, error) {
	if from.cost == model.Constant {
		return outcome{bound: from.cost, values: from.values, optimal: true}, nil
	}
	solver, err := highs.New()
	if err != nil {
		return outcome{}, err
	}
	defer solver.Close()
	load(solver, model)
	// This heuristic spends some milliseconds on any model, and ours are easy to satisfy.
	solver.SetOption("mip_heuristic_run_feasibility_jump", false)
	if len(model.Rows) > maxSimplexRows {
		solver.SetOption("mip_lp_solver", "ipm")
	}

	searching, stop := context.WithCancel(ctx)
	defer stop()
	result, cost := outcome{bound: model.Constant}, float64(from.cost)
	settle := func() {
		if result.optimal = cost < float64(result.bound)+0.5; result.optimal {
			stop()
		}
	}
	_, err = solver.SolveMIP(searching, highs.Search{
		Start: from.values,
		Bound: func(bound float64) {
			if rounded := ledger.RoundUp(bound); rounded > result.bound {
				result.bound = rounded
				raise(rounded)
				settle()
			}
		},
		Improved: func(objective float64, values []float64) {
			cost, result.values = min(cost, objective), values
			settle()
		},
	})
	if result.optimal && errors.Is(err, context.Canceled) {
		err = nil
	}
	return result, err
}

func load(solver *highs.Solver, model *mip.Model) {
	columns := make([]highs.Column, len(model.Variables))
	for j, v := range model.Variables {
		columns[j] = highs.Column{Cost: float64(v.Cost), Upper: float64(v.Upper), Integer: v.Integer}
	}
	solver.AddColumns(columns...)
	rows := make([]highs.Row, len(model.Rows))
	for i, row := range model.Rows {
		rows[i].Lower, rows[i].Upper = row.Range()
		rows[i].Entries = make([]highs.Entry, len(row.Sum))
		for k, entry := range row.Sum {
			rows[i].Entries[k] = highs.Entry{Index: int(entry.Var), Value: float64(entry.Coefficient)}
		}
	}
	solver.AddRows(rows...)
	solver.SetOffset(float64(model.Constant))
}
