package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/advice"
	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/batch"
	"github.com/pincer-timetabling/pincer/heuristics"
	"github.com/pincer-timetabling/pincer/host"
)

const (
	// mostAdvised is more than anyone will ask for, and keeps a typing slip from filling a disk.
	mostAdvised = 100
	// baseShare leaves the unchanged instance one part in so many of the time.
	baseShare = 3
	// adviceEvent is a line of progress in the event stream.
	adviceEvent host.EventKind = "advice"
)

type adviseFlags struct {
	runFlags
	cluster       batchFlags
	folder, start string
	top, together int
	ignoreUnknown bool
}

func (a *app) adviseCommand() *cobra.Command {
	var flags adviseFlags
	command := &cobra.Command{
		Use:   "advise INSTANCE",
		Short: "Say which changes to the requirements would save most",
		Long: `Solves an instance, and then finds the requests most worth making: a closed day
opened, a working day fewer, more seats, another room, a rule relaxed. Each comes
with a verified timetable and a bound. If there is no timetable, it finds the
fewest requests that give one. Ctrl-C ends the search and delivers what is known.`,
		Example: `  pincer advise faculty.xlsx
  pincer advise faculty.ectt -o advice --report advice.html --time-limit 10m
  pincer advise university.xlsx -o advice --slurm --sbatch partition=short`,
		Args: operands("INSTANCE"),
		RunE: func(command *cobra.Command, args []string) error { return a.advise(command.Context(), args[0], &flags) },
	}
	flags.register(command)
	flags.cluster.register(command)
	command.Flags().StringVarP(&flags.folder, "output", "o", "", "write each advised instance and its timetable into `DIR`")
	command.Flags().IntVar(&flags.top, "top", 5, "advise the best `N` single requests")
	command.Flags().IntVar(&flags.together, "together", 3, "also advise the best set of up to `N` requests; 1 turns that off")
	command.Flags().StringVar(&flags.start, "start", "", "begin from the feasible timetable in `FILE`")
	command.Flags().BoolVar(&flags.ignoreUnknown, "ignore-unknown", false, "advise on a .fet file without the constraints that Pincer cannot state")
	return command
}

func (f *adviseFlags) check() error {
	switch {
	case f.top < 1 || f.top > mostAdvised:
		return fmt.Errorf("--top is %d, outside 1 to %d", f.top, mostAdvised)
	case f.together < 1 || f.together > mostAdvised:
		return fmt.Errorf("--together is %d, outside 1 to %d", f.together, mostAdvised)
	case f.folder == standardStream:
		return errors.New("-o names a folder, which cannot be standard output")
	case f.cluster.slurm && f.folder == "":
		return errors.New("--slurm needs -o DIR, a folder that the cluster's machines share")
	case !f.cluster.slurm && (len(f.cluster.sbatch) > 0 || f.cluster.jobs != 0):
		return errors.New("--sbatch and --jobs need --slurm; --threads limits the cores of this machine")
	}
	return nil
}

func (a *app) advise(ctx context.Context, path string, flags *adviseFlags) error {
	if err := flags.check(); err != nil {
		return err
	}
	j, err := a.prepare(&flags.runFlags, path, file{startRole, flags.start})
	if err == nil && !flags.ignoreUnknown {
		err = checkUnderstood(path, j.input)
	}
	if err == nil && flags.start != "" {
		err = j.startFrom(flags.start)
	}
	if err != nil {
		return err
	}
	folder := adviceFolder{j, flags.folder, path}
	if err := folder.prepare(file{"instance", path}, file{startRole, flags.start}, file{"report", flags.report}, file{"event stream", flags.events}); err != nil {
		return err
	}
	local := advice.Local{Task: j.task, Bounder: j.options.Bounders[0], Threads: flags.threads}
	options := advice.Options{Top: flags.top, Together: flags.together, Runner: local, Prover: ownPlugin}
	if flags.cluster.slurm {
		runs, err := a.openBatch(filepath.Join(flags.folder, "runs"), flags.cluster, batch.Options{Threads: flags.threads, Memory: flags.memory})
		if err != nil {
			return err
		}
		defer runs.Close()
		options.Runner = advice.Cluster{Local: local, Batch: runs}
	}

	ctx = j.interruptible(ctx, j.abort)
	limit := time.Duration(flags.timeLimit)
	j.options.Heuristics, j.options.TimeLimit = []host.Heuristic{heuristics.Annealer{}}, cmp.Or(limit, defaultTimeLimit)/baseShare
	result, err := j.solve(ctx)
	if err != nil {
		return j.deliver(result, err)
	}
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, j.began.Add(max(j.solvingTime(limit)-folder.writingTime(flags.top+1), limit/2)))
		defer cancel()
	}
	j.listenTo(&options, result)
	plans, err := advice.Give(ctx, result, options)
	return j.deliver(result, errors.Join(err, folder.write(result, plans)))
}

// listenTo has the search for advice report to the job's listeners.
func (j *job) listenTo(options *advice.Options, result *host.Result) {
	state := func() host.Progress {
		return host.Progress{
			Elapsed: time.Since(j.began), Source: "advice",
			HasCost: result.Timetable != nil, Cost: result.Score.Cost, Bound: result.Bound.Value(),
		}
	}
	var shown time.Time
	options.Progress = func(line string) {
		if time.Since(shown) < rowInterval {
			return
		}
		shown = time.Now()
		j.tellProgress(fmt.Sprintf("%7.1fs  %s", time.Since(j.began).Seconds(), line))
		if j.events != nil {
			j.events.write(host.Event{Kind: adviceEvent, Progress: state(), Warning: line})
		}
	}
	options.Warn = func(warning string) {
		if !slices.Contains(result.Warnings, warning) {
			result.Warnings = append(result.Warnings, warning)
			j.onEvent(host.Event{Kind: host.WarningEvent, Progress: state(), Warning: warning})
		}
	}
}
