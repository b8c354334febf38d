package programs

import (
	"context"
	"math"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
	"github.com/pincer-timetabling/pincer/internal/anneal"
	"github.com/pincer-timetabling/pincer/internal/instance"
)

// HiGHS often has the time part's bound long before it has a solution to show that the bound is the
// optimum. A brief annealing of periods alone supplies one.
const (
	// proposalsPerLecture is the length of the annealing, and mostBatches holds it to about a second.
	proposalsPerLecture = 4000
	mostBatches         = 400
	// constructionChecks is when a construction is given up, lest there be no solution at all.
	constructionChecks = 40
)

// annealPeriods returns the least cost of the standard time terms that it meets, or math.MaxInt. It
// stops early at a cost of floor.
func annealPeriods(ctx context.Context, in *instance.Instance, floor int) int {
	tables := anneal.NewTables(in.WithoutRooms())
	state, checks := anneal.NewState(tables, 1), 0
	if !state.Construct(func() bool { checks++; return checks < constructionChecks && pace.Yield(ctx) == nil }) {
		return math.MaxInt
	}
	batches := min(1+proposalsPerLecture*in.Lectures()/anneal.Batch, mostBatches)
	for batch := 0; batch < batches && state.BestCost() > floor && pace.Yield(ctx) == nil; batch++ {
		state.Run(tables.Explore(float64(batch)/float64(batches)), anneal.Batch)
	}
	return state.BestCost()
}
