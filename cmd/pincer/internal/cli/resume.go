package cli

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/timetable"
)

// resumeFlag is on the commands whose saved result a later run can go on from.
type resumeFlag struct {
	offered bool
	path    string
}

func (r *resumeFlag) register(command *cobra.Command) {
	r.offered = true
	command.Flags().StringVar(&r.path, "resume", "", "go on from the `RESULT.json` that --json printed, proving its bound again")
}

// resume gives the run the saved result's timetable and outline.
func (j *job) resume() error {
	path := j.flags.resume.path
	if path == "" {
		return nil
	}
	saved, err := readResult(path)
	if err != nil {
		return err
	}
	if err := checkSameTask(saved, j.task); err != nil {
		return fmt.Errorf("%s %w; to begin with a timetable alone, use solve --start", path, err)
	}
	j.options.Start, j.task.EarlierOutline, j.savedBound = saved.Timetable, saved.Bound.Outline, saved.Bound.Value()
	return nil
}

func checkSameTask(saved *host.Result, task host.Task) error {
	theirs, theirError := format.MarshalJSON(saved.Problem)
	ours, ourError := format.MarshalJSON(task.Problem)
	if errors.Join(theirError, ourError) != nil || !bytes.Equal(theirs, ours) {
		return errors.New("is the result of another instance")
	}
	for _, term := range timetable.Terms() {
		if was, is := saved.Formulation.Weight(term), task.Formulation.Weight(term); was != is {
			return fmt.Errorf("weighs %v with %d, and this run with %d", term, was, is)
		}
	}
	return nil
}

// warnIfBehind says when a run has ended before it has proved the saved bound again.
func (j *job) warnIfBehind(result *host.Result) {
	if result.Bound.Value() < j.savedBound && result.Infeasibility == nil {
		j.warn(fmt.Sprintf("the run ended before it had proved the bound in %s again; keep that file", j.flags.resume.path))
	}
}
