// Package coursecolumns bounds the time terms by column generation after Qualizza and Serafini. A
// column is one course's week, charged for its working days and double lectures.
//
// The master gives each course a mix of weeks, subject to the rows of [mip.Master]. The restricted
// master's value is never reported. The bound is the Lagrangian value of its duals: with the
// linking rows priced out, every course picks its cheapest week, which a dynamic program finds
// exactly. That is a lower bound for any duals of the right sign, however they were found.
package coursecolumns

import (
	"context"
	"math"

	"github.com/pincer-timetabling/pincer/bounds/internal/highs"
	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/mip"
)

const (
	// maxSize is the most coefficients of the model behind a master, which is solved many times.
	maxSize = 5_000_000
	// smoothing is the weight of the best duals so far in those that are priced. It damps the
	// swings of a degenerate master's duals.
	smoothing = 0.8
	// tolerance is how far below zero a reduced cost must be. It is above HiGHS's own.
	tolerance = 1e-6
)

// Bound raises an account until no column can raise it further, and then returns nil. Otherwise it
// returns the context's error, or one that may wrap [instance.ErrTooLarge] or [highs.ErrMissing].
func Bound(ctx context.Context, account *ledger.Account) error {
	model, err := mip.BuildMaster(account.Instance(), maxSize)
	if err != nil {
		return err
	}
	solver, err := highs.New()
	if err != nil {
		return err
	}
	defer solver.Close()
	g := &generation{master: newMaster(account.Instance(), model, solver), account: account, bound: math.Inf(-1)}
	return g.run(ctx)
}

// generation is the state of one run.
type generation struct {
	*master
	account *ledger.Account
	bound   float64   // the best Lagrangian value
	centre  []float64 // the duals that gave it
}

func (g *generation) run(ctx context.Context) error {
	weeks, err := g.evaluate(ctx, make([]float64, len(g.model.Rows)))
	if err != nil {
		return err
	}
	if math.IsInf(g.bound, 1) {
		g.account.Refute(catalog.CourseColumns) // some course has no week at all
		return nil
	}
	var columns []highs.Column
	for c, week := range weeks {
		columns = append(columns, g.column(c, week))
	}
	for len(columns) > 0 {
		g.solver.AddColumns(columns...)
		lp, err := g.solver.SolveLP(ctx)
		if err != nil {
			return err
		}
		if ledger.RoundUp(g.bound) >= ledger.RoundUp(lp.Objective) {
			break
		}
		if columns, err = g.improving(ctx, lp.Duals); err != nil {
			return err
		}
	}
	return nil
}

// improving returns columns of negative reduced cost. It prices ever nearer to the master's duals
// until it finds some, so if it returns none there are none.
func (g *generation) improving(ctx context.Context, duals []float64) ([]highs.Column, error) {
	for _, weight := range []float64{smoothing, smoothing / 2, 0} {
		mixed := make([]float64, len(g.centre))
		for i := range mixed {
			mixed[i] = weight*g.centre[i] + (1-weight)*duals[i]
		}
		weeks, err := g.evaluate(ctx, mixed)
		if err != nil {
			return nil, err
		}
		var columns []highs.Column
		for c, week := range weeks {
			if column := g.column(c, week); reducedCost(column.Cost, column.Entries, duals) < -tolerance {
				columns = append(columns, column)
			}
		}
		if len(columns) > 0 {
			return columns, nil
		}
	}
	return nil, nil
}

// evaluate claims the Lagrangian value of some duals, and returns each course's cheapest week.
func (g *generation) evaluate(ctx context.Context, duals []float64) ([]week, error) {
	value := g.linkingShare(duals)
	weeks := make([]week, len(g.in.Courses))
	for c := range weeks {
		var price float64
		weeks[c], price = cheapestWeek(g.in, c, g.prices(c, duals))
		value += price
		if err := pace.Yield(ctx); err != nil {
			return nil, err
		}
	}
	if value > g.bound {
		g.bound, g.centre = value, duals
		g.account.Raise(ledger.Claim{Method: catalog.CourseColumns, Value: ledger.RoundUp(value), Counts: g.model.Counts})
	}
	return weeks, nil
}

// unplacedCost is what the master pays to leave a course out, which keeps it feasible. It is meant
// to exceed what placing the course can cost. If it does not, the bound is weaker and still true.
func unplacedCost(in *instance.Instance, c int) float64 {
	course, w := &in.Courses[c], in.Weights
	copies := 1
	for _, q := range course.Curricula {
		copies += in.Curricula[q].Copies()
	}
	perLecture := w.MinDays + w.Double + copies*(w.Isolated+w.Windows+w.Load)
	return float64(w.MinDays*course.MinDays + 4*(1+course.Lectures*perLecture))
}
