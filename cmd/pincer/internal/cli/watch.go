package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/watch"
	"github.com/pincer-timetabling/pincer/host"
)

// defaultStopGrace is enough for a scheduler to save its timetable and exit.
const defaultStopGrace = 5 * time.Second

type watchFlags struct {
	runFlags
	timetable string
	pid       int
	stopGrace durationFlag
}

func (a *app) watchCommand() *cobra.Command {
	flags := watchFlags{stopGrace: durationFlag(defaultStopGrace)}
	command := &cobra.Command{
		Use:   "watch INSTANCE --timetable FILE [flags] [-- COMMAND...]",
		Short: "Prove bounds for another scheduler, and stop it when it is done",
		Long: `Follows the timetable file that another scheduler rewrites, and ends when that
timetable is proved optimal, --gap is met or the time is up. A COMMAND is started
in a process group of its own, and stopped at the end with SIGTERM.`,
		Example: `  pincer watch faculty.ectt --timetable out.sol -- ./my-scheduler faculty.ectt out.sol
  pincer watch faculty.ectt --timetable out.sol --pid 4242 --gap 2% --time-limit none`,
		Args: func(command *cobra.Command, args []string) error {
			if dash := command.ArgsLenAtDash(); dash >= 0 {
				args = args[:dash]
			}
			return operands("INSTANCE")(command, args)
		},
		RunE: func(command *cobra.Command, args []string) error {
			return a.watch(command.Context(), &flags, args[0], args[1:])
		},
	}
	flags.register(command)
	flags.registerTolerance(command)
	command.Flags().StringVar(&flags.timetable, "timetable", "", "the `FILE` that the scheduler writes")
	command.Flags().StringVarP(&flags.output, "output", "o", "", "keep the best timetable seen in `FILE`")
	command.Flags().IntVar(&flags.pid, "pid", 0, "send SIGTERM to the running scheduler with this `ID` when its work is done")
	command.Flags().Var(&flags.stopGrace, "stop-grace", "the `TIME` that COMMAND gets between SIGTERM and SIGKILL")
	must(command.MarkFlagRequired("timetable"))
	return command
}

func (a *app) watch(ctx context.Context, flags *watchFlags, instance string, command []string) error {
	switch {
	case flags.timetable == "" || flags.timetable == standardStream:
		return errors.New("--timetable must name a file")
	case overwrites(flags.timetable, instance):
		return fmt.Errorf("--timetable %s is the instance; name the file that the scheduler writes", flags.timetable)
	case flags.pid != 0 && len(command) > 0:
		return errors.New("give a command or --pid, not both")
	}
	j, err := a.prepare(&flags.runFlags, instance, file{"watched timetable", flags.timetable})
	if err != nil {
		return err
	}
	j.audit()
	switch {
	case len(command) > 0:
		return j.watchCommand(ctx, flags, command)
	case flags.pid != 0:
		return j.watchNeighbour(ctx, flags)
	}
	return j.deliver(j.follow(j.interruptible(ctx, j.abort), watch.Follower{Path: flags.timetable}))
}

func (j *job) watchCommand(ctx context.Context, flags *watchFlags, command []string) error {
	output, finishOutput, err := j.schedulerOutput()
	if err != nil {
		return failure(err)
	}
	// Signals are caught before the scheduler starts, so that none can leave it behind.
	started := make(chan *watch.Group, 1)
	ctx = j.interruptible(ctx, func() {
		if group := <-started; group != nil {
			group.Kill()
		}
	})
	grace := time.Duration(flags.stopGrace)
	group, err := watch.Start(command, output, grace)
	started <- group
	if err != nil {
		return fmt.Errorf("the scheduler cannot be started: %w", err)
	}
	j.statusLine = false // the scheduler writes to the terminal too
	j.options.WindDown = grace + 2*watch.KillWait
	result, err := j.follow(ctx, watch.Follower{Path: flags.timetable, Scheduler: group})
	// The follower has stopped the scheduler, unless the run ended before it began.
	stubborn := group.Stop()
	finishOutput()
	if stubborn != nil {
		j.warn(fmt.Sprintf("the scheduler failed: %v", stubborn))
	}
	return j.deliver(result, err)
}

func (j *job) watchNeighbour(ctx context.Context, flags *watchFlags) error {
	neighbour, err := watch.FindNeighbour(flags.pid)
	if err != nil {
		return fmt.Errorf("--pid: %w", err)
	}
	result, err := j.follow(j.interruptible(ctx, j.abort), watch.Follower{Path: flags.timetable, Scheduler: neighbour})
	if result != nil && (result.StopReason == host.Closed || result.StopReason == host.GapMet) {
		err = errors.Join(err, neighbour.Terminate())
	}
	return j.deliver(result, err)
}

// follow solves with a follower. Without -o, the best timetable seen is saved beside the watched
// file if that no longer holds it.
func (j *job) follow(ctx context.Context, follower watch.Follower) (*host.Result, error) {
	follower.ReadTimetable = j.input.ReadTimetable
	j.options.Feeds = []host.Heuristic{follower}
	result, err := j.solve(ctx)
	if result == nil || result.Timetable == nil || j.flags.output != "" {
		return result, err
	}
	if last, _, unreadable := follower.Read(j.task); unreadable == nil && last.Cost <= result.Score.Cost {
		return result, err
	}
	spare := spareName(follower.Path)
	if unsaved := j.input.WriteTimetable(spare, result.Timetable); unsaved != nil {
		return result, errors.Join(err, j.rescueTimetable(result.Timetable, unsaved))
	}
	warning := fmt.Sprintf("%s no longer holds the best timetable seen, which is saved in %s", follower.Path, spare)
	result.Warnings = append(result.Warnings, warning)
	j.warn(warning)
	return result, err
}

// spareName returns an unused name beside a timetable file, such as out.best.sol for out.sol.
func spareName(path string) string {
	extension := filepath.Ext(path)
	stem := strings.TrimSuffix(path, extension)
	name := stem + ".best" + extension
	for n := 2; ; n++ {
		if _, err := os.Lstat(name); err != nil {
			return name
		}
		name = fmt.Sprintf("%s.best%d%s", stem, n, extension)
	}
}
