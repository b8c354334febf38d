package cli

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/batch"
	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/load"
	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/sweep"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/phrase"
)

// mostSeeds keeps a typing slip from flooding a cluster.
const mostSeeds = 1000

type sweepFlags struct {
	runFlags
	cluster       batchFlags
	folder        string
	seeds         int
	ignoreUnknown bool
}

func (a *app) sweepCommand() *cobra.Command {
	flags := sweepFlags{runFlags: runFlags{timeLimit: timeLimitFlag(defaultTimeLimit)}}
	command := &cobra.Command{
		Use:   "sweep INSTANCE... -o DIR",
		Short: "Solve several versions of a faculty, or many seeds of one, and compare them",
		Long: `Solves each instance once for each seed, here or on a Slurm cluster, and keeps the
best timetable and the best bound of each. It calls one version better than another
only where the bounds prove it. DIR gets a page, sweep.html, with the timetables
and reports. Ctrl-C stops the runs, and the same command carries on.`,
		Example: `  pincer sweep today.xlsx new-wing.xlsx four-days.xlsx -o plans
  pincer sweep faculty.ectt --seeds 8 --time-limit 10m -o seeds
  pincer sweep plans/*.xlsx --seeds 20 --slurm --sbatch partition=short -o /shared/plans`,
		Args: func(command *cobra.Command, args []string) error {
			return operands("INSTANCE")(command, args[:min(len(args), 1)])
		},
		RunE: func(command *cobra.Command, args []string) error { return a.sweep(command.Context(), args, &flags) },
	}
	flags.input.register(command)
	flags.registerTolerance(command)
	flags.cluster.register(command)
	set := command.Flags()
	set.StringVarP(&flags.folder, "output", "o", "", "keep the runs, the timetables and the page in `DIR`")
	set.IntVar(&flags.seeds, "seeds", 1, "solve each instance with `N` seeds")
	set.Uint64Var(&flags.seed, "seed", 0, "count the seeds from `N`")
	set.Var(&flags.timeLimit, "time-limit", "stop each run after this `TIME`: 90s, 10m, a bare number of seconds, or none")
	set.Var(&flags.method, "method", "prove the bounds by the method of this `NAME` alone (see pincer bound --help)")
	set.IntVar(&flags.threads, "threads", 0, "give each run `N` cores (default 2, or more if some would be idle)")
	set.Var(&flags.memory, "memory-limit", "hold each run to this `SIZE`, such as 2GB (default an equal share of 75% of the machine)")
	set.BoolVar(&flags.json, "json", false, "print the comparison as one JSON object")
	set.BoolVar(&flags.ignoreUnknown, "ignore-unknown", false, "solve .fet files without the constraints that Pincer cannot state")
	must(command.MarkFlagRequired("output"))
	return command
}

func (f *sweepFlags) check(paths []string) error {
	switch {
	case f.seeds < 1 || f.seeds > mostSeeds:
		return fmt.Errorf("--seeds is %d, outside 1 to %d", f.seeds, mostSeeds)
	case f.folder == standardStream || f.folder == "":
		return errors.New("-o names a folder, which cannot be standard output")
	case slices.Contains(paths, standardStream):
		return errors.New("a sweep calls its versions by their files' names, so it does not read standard input")
	}
	return f.validate()
}

// batchOptions passes on only the flags that were given, as they decide which runs can be reused.
func (f *sweepFlags) batchOptions() batch.Options {
	options := batch.Options{Threads: f.threads, Memory: f.memory}
	if f.tolerance != (toleranceFlag{}) {
		options.Flags = append(options.Flags, "--gap="+f.tolerance.String())
	}
	if f.method != "" {
		options.Flags = append(options.Flags, "--method="+f.method.String())
	}
	return options
}

func (a *app) sweep(ctx context.Context, paths []string, flags *sweepFlags) error {
	a.queueOutput()
	s, err := a.prepareSweep(paths, flags)
	if err != nil {
		return err
	}
	runs, err := a.openBatch(filepath.Join(flags.folder, sweep.RunsFolder), flags.cluster, flags.batchOptions())
	if err != nil {
		return err
	}
	defer runs.Close()
	if err := checkOutputs(nil, file{"page", filepath.Join(flags.folder, sweep.PageFile)}); err != nil {
		return err
	}

	total, limit := len(paths)*flags.seeds, time.Duration(flags.timeLimit)
	if limit > 0 {
		a.tellProgress(fmt.Sprintf("%s of at most %s. Ctrl-C stops, and the same command carries on.", phrase.Count(total, "run"), flags.timeLimit.String()))
	}
	err = s.Solve(a.interruptible(ctx, func() {}), runs, sweep.Options{FirstSeed: flags.seed, Seeds: flags.seeds, TimeLimit: limit, Ended: a.followRuns(total)})
	switch {
	case flags.json:
		err = errors.Join(err, s.WriteJSON(a.stdout))
	case err == nil || s.Count(func(run sweep.Run) bool { return run.Result != nil }) > 0:
		a.tell("%s", s.Summary())
	}
	if err != nil {
		return failure(err)
	}
	return sweepVerdict(s)
}

// prepareSweep reads every instance, and makes sure that the sweep will replace none.
func (a *app) prepareSweep(paths []string, flags *sweepFlags) (*sweep.Sweep, error) {
	if err := flags.check(paths); err != nil {
		return nil, err
	}
	var versions []*sweep.Version
	var inputs []file
	for _, path := range paths {
		in, err := load.Instance(path, flags.input.Options)
		a.warnOfNotes(in)
		if err == nil && !flags.ignoreUnknown {
			err = checkUnderstood(path, in)
		}
		if err != nil {
			return nil, err
		}
		if in.IsSpreadsheet() {
			a.tellProgress(path + ": " + strings.Join(in.Summary(), " "))
		}
		versions, inputs = append(versions, &sweep.Version{Input: in, Path: path}), append(inputs, file{"instance", path})
	}
	s := sweep.New(flags.folder, versions)
	for _, output := range append(s.Outputs(), flags.folder) {
		if err := checkDistinct(file{"output", output}, inputs...); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// followRuns tells of each run as it ends, of each failure, and once of each warning.
func (a *app) followRuns(total int) func(*sweep.Version, sweep.Run) {
	ended, told := 0, make(map[string]bool)
	return func(v *sweep.Version, run sweep.Run) {
		ended++
		a.tellProgress(fmt.Sprintf("[%d/%d] %s", ended, total, v.Describe(run)))
		if run.Failed() {
			a.warn(fmt.Sprintf("the run of %s with seed %d failed: %v", v.Path, run.Seed, run.Err))
		}
		if run.Err != nil {
			return
		}
		for _, warning := range run.Result.Warnings {
			if !told[warning] {
				told[warning] = true
				a.warn(v.Path + ": " + warning)
			}
		}
	}
}

// sweepVerdict returns the error that gives a delivered sweep its exit code.
func sweepVerdict(s *sweep.Sweep) error {
	if failed := s.Count(sweep.Run.Failed); failed > 0 {
		return failure(errors.New(phrase.Count(failed, "run") + " failed"))
	}
	code := exitInfeasible
	for _, v := range s.Versions {
		if v.Best.Timetable != nil {
			return nil
		} else if v.Best.Status != host.Infeasible {
			code = exitNotFound
		}
	}
	return exitError{code: code}
}
