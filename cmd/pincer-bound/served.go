package main

import (
	"context"
	"time"

	"github.com/rs/zerolog"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/catalog"
)

// checkMethod refuses an unknown method, as pincer does before it launches the plugin.
func checkMethod(task host.Task) (err error) {
	if task.Method != "" {
		_, err = catalog.Find(task.Method)
	}
	return err
}

// servedProver first looks for the causes of infeasibility that a search would be slow to find.
type servedProver struct{ prover }

func (s servedProver) Prove(ctx context.Context, task host.Task, link host.Link) error {
	logger := zerolog.Ctx(ctx).With().Str("problem", task.Problem.Name).Logger()
	logger.Info().Int("courses", len(task.Problem.Courses)).Str("formulation", task.Formulation.Name()).Msg("started")
	defer func(began time.Time) {
		logger.Info().Int("bound", link.State().Bound).Stringer("after", time.Since(began).Round(time.Millisecond)).Msg("stopped")
	}(time.Now())

	counted, err := host.Solve(ctx, task, host.Options{})
	if err != nil {
		return err
	}
	if proof := counted.Infeasibility; proof != nil {
		link.Send(host.Update{Source: proof.Method, Infeasibility: proof})
		return nil
	}
	return s.prover.Prove(ctx, task, link)
}
