package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/host"
)

// noTimetableCodes are pincer's exit codes for "proved infeasible" and "none found in time".
var noTimetableCodes = []int{3, 4}

// event is a line of pincer's --events stream.
type event struct {
	Event      string
	Status     host.Status
	Message    string
	Cost       *int
	LowerBound int `json:"lower_bound"`
}

func pincerSolve(ctx context.Context, j job) (answer, error) {
	path := j.file("timetable.sol")
	var first *float64
	said, err := runPincer(ctx, j, []string{"solve", j.path, "-o", path}, func(e event, seconds float64) {
		if first == nil && e.Cost != nil {
			first = &seconds
		}
	})
	if err == nil && said.cost != nil {
		said.firstTimetable = first
		said.timetable, _, err = format.ReadTimetable(path, j.problem)
	}
	return said, err
}

// pincerBound runs pincer bound, and interrupts it once it has reached the instance's target.
func pincerBound(flags ...string) func(context.Context, job) (answer, error) {
	return func(ctx context.Context, j job) (answer, error) {
		ctx, interrupt := context.WithCancel(ctx)
		defer interrupt()
		target, hasTarget := j.published.targets[j.name]
		var reached *float64
		said, err := runPincer(ctx, j, append([]string{"bound", j.path}, flags...), func(e event, seconds float64) {
			if hasTarget && reached == nil && e.LowerBound >= target {
				reached = &seconds
				interrupt()
			}
		})
		said.cost, said.reachedTarget = nil, reached
		return said, err
	}
}

// runPincer runs a command that streams events, and returns what the last of them says.
func runPincer(ctx context.Context, j job, args []string, onEvent func(e event, seconds float64)) (answer, error) {
	version, err := output(ctx, j.programs.pincer, "--version")
	if err != nil {
		return answer{}, err
	}
	said := answer{version: lastWord(string(version))}
	var last event
	var unreadable error
	said.usage, err = process{
		args:        slices.Concat([]string{j.programs.pincer}, args, j.flags(), []string{"--events", "-"}),
		log:         j.file("log.txt"),
		answerCodes: noTimetableCodes,
		onLine: func(line string, seconds float64) {
			last = event{}
			if err := json.Unmarshal([]byte(line), &last); err != nil {
				unreadable = fmt.Errorf("pincer wrote %q: %w", line, err)
				return
			}
			if last.Event == string(host.WarningEvent) {
				said.warnings = append(said.warnings, last.Message)
			}
			onEvent(last, seconds)
		},
	}.run(ctx)
	if err = errors.Join(err, unreadable); err == nil && last.Event != "result" {
		err = errors.New("pincer ended without a result")
	}
	said.cost, said.bound, said.infeasible = last.Cost, last.LowerBound, last.Status == host.Infeasible
	return said, err
}

// ask runs one of pincer's commands with the job's settings, and decodes its result.
func (j job) ask(ctx context.Context, command process, result any) error {
	var printed []byte
	command.args = slices.Concat([]string{j.programs.pincer}, command.args, j.flags(), []string{"--json"})
	command.answerCodes, command.onLine = noTimetableCodes, func(line string, _ float64) { printed = append(printed, line...) }
	if _, err := command.run(ctx); err != nil {
		return err
	}
	return json.Unmarshal(printed, result)
}

func lastWord(line string) string {
	line = strings.TrimSpace(line)
	return line[strings.LastIndex(line, " ")+1:]
}
