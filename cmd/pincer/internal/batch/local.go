package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"runtime"
	"syscall"
	"time"

	"github.com/pincer-timetabling/pincer/internal/memory"
)

// leastThreads gives a solve one core for its annealer and one for its bound.
const leastThreads = 2

// windDown is how long a solve that is told to stop gets to deliver what it has.
const windDown = 10 * time.Second

// runHere shares this machine's cores and memory among the solves that run at once.
func (b *Batch) runHere(ctx context.Context, solves []*solve, finish func(*solve, Outcome)) error {
	if arrays, err := b.readArrays(); err != nil || len(arrays) > 0 {
		return cmp.Or(err, fmt.Errorf("%s may have jobs in Slurm's queue; run again with --slurm, which takes them up, "+
			"or cancel them and delete its files *%s", b.folder, arrayExtension))
	}
	cores := runtime.GOMAXPROCS(0)
	jobs := max(1, min(len(solves), cmp.Or(b.options.Jobs, cores/cmp.Or(b.options.Threads, leastThreads))))
	threads := cmp.Or(b.options.Threads, max(1, cores/jobs))
	limit := cmp.Or(b.options.Memory, memory.Default()/memory.Bytes(jobs))

	ended := make(chan func())
	for running := 0; running > 0 || len(solves) > 0 && ctx.Err() == nil; {
		if running == jobs || len(solves) == 0 || ctx.Err() != nil {
			(<-ended)()
			running--
			continue
		}
		s := solves[0]
		solves, running = solves[1:], running+1
		go func() {
			outcome := Outcome{Err: s.prepare(b.options.Program, threads, limit)}
			if outcome.Err == nil {
				outcome = s.runHere(ctx)
			}
			ended <- func() { finish(s, outcome) }
		}()
	}
	return nil
}

func (s *solve) runHere(ctx context.Context) Outcome {
	if s.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.TimeLimit+patience)
		defer cancel()
	}
	command := exec.CommandContext(ctx, "/bin/sh", s.path(scriptFile))
	// In a group of its own, it hears of a Ctrl-C once. It would take a second signal as an order to give up.
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	tieToParent(command.SysProcAttr)
	command.Cancel, command.WaitDelay = func() error { return command.Process.Signal(syscall.SIGTERM) }, min(windDown, patience)
	switch err := command.Run(); {
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return s.outcome("timed out")
	case command.ProcessState == nil:
		return Outcome{Err: err}
	}
	return s.outcome(command.ProcessState.String())
}
