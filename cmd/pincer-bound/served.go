package main

import (
	"context"
	"time"

	"github.com/rs/zerolog"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/plugin"
)

// checkMethod refuses an unknown method, as pincer does before it launches the plugin.
func checkMethod(task host.Task) (err error) {
	if task.Method != "" {
		_, err = catalog.Find(task.Method)
	}
	return err
}

// servedProver proves each call's bounds in a child process. Killing that ends the work at once,
// which HiGHS would not, and a solver that crashes takes no other call with it.
type servedProver struct {
	prover
	program string // this one, which is a plugin when launched as one
}

func (s servedProver) Prove(ctx context.Context, task host.Task, link host.Link) error {
	logger := zerolog.Ctx(ctx).With().Str("problem", task.Problem.Name).Logger()
	logger.Info().Int("courses", len(task.Problem.Courses)).Str("formulation", task.Formulation.Name()).Msg("started")
	defer func(began time.Time) {
		logger.Info().Int("bound", link.State().Bound).Stringer("after", time.Since(began).Round(time.Millisecond)).Msg("stopped")
	}(time.Now())

	return plugin.Client{Path: s.program, Logger: logger}.Prove(ctx, task, link)
}
