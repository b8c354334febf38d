package cli

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/batch"
)

// sbatchOption is a long option of sbatch, with or without its dashes.
var sbatchOption = regexp.MustCompile(`^(--)?[a-z][a-z-]+(=|$)`)

// sbatchOwn matches the options under which the jobs could not be followed, and so not cancelled.
var sbatchOwn = regexp.MustCompile(`^(--)?(array|clusters?|job-name|test-only|wait|wrap)(=|$)`)

// batchFlags are those of every command that runs many solves.
type batchFlags struct {
	slurm  bool
	sbatch []string
	jobs   int
}

func (b *batchFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.BoolVar(&b.slurm, "slurm", false, "send the runs to Slurm as a job array")
	flags.StringArrayVar(&b.sbatch, "sbatch", nil, "give sbatch this `OPTION`, such as partition=short; may be repeated")
	flags.IntVar(&b.jobs, "jobs", 0, "have at most `N` runs going at once (default as many as there are cores for)")
}

// openBatch adds the flags to the options, and opens the folder.
func (a *app) openBatch(folder string, flags batchFlags, options batch.Options) (*batch.Batch, error) {
	if flags.jobs < 0 {
		return nil, fmt.Errorf("--jobs is %d; give 1 or more", flags.jobs)
	}
	if len(flags.sbatch) > 0 && !flags.slurm {
		return nil, errors.New("--sbatch needs --slurm")
	}
	for _, option := range flags.sbatch {
		if !sbatchOption.MatchString(option) {
			return nil, fmt.Errorf("--sbatch %q: give one option by its long name, as in --sbatch partition=short", option)
		}
		if sbatchOwn.MatchString(option) {
			return nil, fmt.Errorf("--sbatch %s would keep Pincer from following its jobs; leave it out", option)
		}
		options.Sbatch = append(options.Sbatch, "--"+strings.TrimPrefix(option, "--"))
	}
	options.Slurm, options.Jobs, options.Tell = flags.slurm, flags.jobs, a.tellProgress
	b, err := batch.Open(folder, options)
	return b, blameDisk(err)
}

func (a *app) tellProgress(line string) {
	if !a.quiet {
		fmt.Fprintln(chatter{a.console}, line)
	}
}
