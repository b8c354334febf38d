package advice

import (
	"context"
	"errors"
	"fmt"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/batch"
	"github.com/pincer-timetabling/pincer/host"
)

// clusterWidth makes a round worth its wait in the queue.
const clusterWidth = 256

// Cluster is the [Runner] that sends each round out as a batch. Its runs know no cutoff, and go on until
// they are solved or out of time.
type Cluster struct {
	// Local takes the run that names a method, which a batch cannot.
	Local
	Batch *batch.Batch
}

// Width implements [Runner].
func (Cluster) Width() int { return clusterWidth }

// Run implements [Runner].
func (c Cluster) Run(ctx context.Context, runs []Run) ([]*host.Result, []error) {
	if runs[0].Method != "" {
		return c.Local.Run(ctx, runs)
	}
	tasks := make([]batch.Task, len(runs))
	for i, run := range runs {
		tasks[i] = batch.Task{Problem: run.Problem, Formulation: c.Task.Formulation, Seed: c.Task.Seed, TimeLimit: run.TimeLimit, Start: run.Start}
	}
	outcomes, err := c.Batch.Run(ctx, tasks, nil)
	results, faults := make([]*host.Result, len(runs)), []error{err}
	for i, outcome := range outcomes {
		if results[i] = outcome.Result; outcome.Err != nil && !errors.Is(outcome.Err, batch.ErrInterrupted) {
			faults = append(faults, fmt.Errorf("a run %w", outcome.Err))
		}
	}
	return results, faults
}
