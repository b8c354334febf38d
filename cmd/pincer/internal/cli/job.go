package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/load"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/memory"
)

// job is one run of the host, from the flags to the exit code. solve, bound, gap and watch prepare
// one, add their own workers, and run it.
type job struct {
	*app
	flags   *runFlags
	input   *load.Input
	task    host.Task
	options host.Options
	// solver is [host.Solve], or a series of such runs that gives one result.
	solver func(context.Context, host.Task, host.Options) (*host.Result, error)
	// statusLine says that progress may take the terminal's last line for itself.
	statusLine bool
	// abort is what must still be done when the user will not wait.
	abort func()
	// savedBound is that of the result that the run goes on from.
	savedBound int

	// The listeners to the run's events. Each is nil if it is not wanted.
	progress *progress
	saver    *saver
	events   *eventLog
}

// prepare reads the instance and checks all that could spoil a run before any time goes into it.
// The timetable is the command's other input, if it has one.
func (a *app) prepare(flags *runFlags, instance string, timetable file) (*job, error) {
	a.queueOutput()
	if err := errors.Join(flags.validate(), checkInputs(instance, timetable.path)); err != nil {
		return nil, err
	}
	memory.SetLimit(cmp.Or(flags.memory, memory.Default()))
	in, err := a.readInstance(instance, flags.input)
	if err != nil {
		return nil, err
	}
	if err := a.checkForm(flags.output, in); err != nil {
		return nil, err
	}
	if err := memory.CheckRoom("this instance"); err != nil {
		return nil, err
	}
	task := in.Task()
	task.Seed, task.Method = flags.seed, string(flags.method)
	task.WantsOutline = flags.certificate.folder != "" || flags.json && flags.resume.offered
	j := &job{
		app: a, flags: flags, input: in, task: task, solver: host.Solve, statusLine: a.console.width != nil, abort: func() {},
		options: host.Options{Tolerance: host.Tolerance(flags.tolerance), Threads: flags.threads},
	}
	j.enlistPlugins()
	return j, errors.Join(j.checkFiles(file{"instance", instance}, timetable), j.resume())
}

func (j *job) checkFiles(instance, timetable file) error {
	inputs := []file{instance, timetable, {"result", j.flags.resume.path}}
	for _, path := range j.flags.plugins {
		inputs = append(inputs, file{"plugin", path})
	}
	output := file{"output", j.flags.output}
	if timetable.role == startRole && overwrites(output.path, timetable.path) {
		inputs[1].path = "" // resuming in place only ever improves the file
	}
	outputs := []file{output, {"report", j.flags.report}, {"event stream", j.flags.events}}
	if err := checkOutputs(inputs, outputs...); err != nil {
		return err
	}
	if err := j.flags.certificate.check(append(inputs, outputs...)...); err != nil {
		return err
	}
	return j.flags.calendars.prepare(j.task.Problem, append(inputs, outputs...)...)
}

// startFrom gives the run a timetable to begin with, which must be feasible.
func (j *job) startFrom(path string) error {
	start, score, err := j.readTimetable(path, j.input)
	if err != nil {
		return err
	}
	if !score.Feasible() {
		return exitError{exitInfeasible, infeasibleTimetable(path, score)}
	}
	j.options.Start = start
	return nil
}

// run solves and delivers. Its error carries the exit code.
func (j *job) run(ctx context.Context) error {
	ctx = j.interruptible(ctx, j.abort)
	result, err := j.solve(ctx)
	if err == nil {
		err = j.certify(ctx, result)
	}
	return j.deliver(result, err)
}

// solve runs the host and keeps the output file up to date. Whatever went wrong, there is a result
// if the host began.
func (j *job) solve(ctx context.Context) (*host.Result, error) {
	if j.flags.events != "" {
		var err error
		if j.events, err = j.openEvents(j.flags.events); err != nil {
			return nil, fmt.Errorf("the event stream cannot be written: %w", err)
		}
	}
	// A stream cannot be replaced, so it gets the last timetable alone.
	if output := j.flags.output; output != "" && !isStream(output) {
		j.saver = startSaver(j.writeOutput, func(err error) { j.warn(fmt.Sprintf("%v; the run goes on and will try again", err)) })
	}
	if !j.quiet {
		j.progress = startProgress(j.console, j.statusLine, j.input.FET().Scale)
	}
	if limit := time.Duration(j.flags.timeLimit); limit > 0 {
		limit = j.solvingTime(limit)
		j.log.Debug().Stringer("solving_time", limit).Msg("keeping time back for writing")
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, j.began.Add(limit)) // reading counts against the limit
		defer cancel()
	}
	versions := j.askVersions(ctx)
	j.options.OnEvent = j.onEvent
	j.log.Debug().Int("courses", len(j.task.Problem.Courses)).Str("formulation", j.task.Formulation.Name()).Msg("starting")

	result, err := j.solver(ctx, j.task, j.options)

	if j.progress != nil {
		j.progress.close()
	}
	if result != nil {
		j.log.Debug().Str("reason", string(result.StopReason)).Msg("stopped")
		j.warnIfBehind(result)
		err = errors.Join(err, j.saveLast(result.Timetable))
		result.Scale, result.IgnoredRules = j.input.FET().Scale, j.input.FET().Ignored
		result.Notes, result.Versions, result.Elapsed = append(j.input.Caveats(), result.Notes...), versions(), time.Since(j.began)
	}
	return result, failure(err)
}

func (j *job) onEvent(event host.Event) {
	if j.events != nil {
		j.events.write(event)
	}
	if event.Kind == host.WarningEvent {
		j.warn(event.Warning)
		return
	}
	if j.progress != nil {
		j.progress.update(event.Progress)
	}
	if j.saver != nil && event.Kind == host.TimetableEvent {
		j.saver.offer(event.Timetable)
	}
}
