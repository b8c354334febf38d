package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/annex"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// maxViolationsShown keeps the error for a hopeless timetable short. pincer check lists them all.
const maxViolationsShown = 10

// verdict returns the error that gives a delivered result its exit code.
func (j *job) verdict(result *host.Result) error {
	switch advice := annex.Of[annex.Advice](result.Annex); {
	case advice != nil && len(advice.Changes) > 0:
		return nil
	case result.Status == host.Infeasible:
		return exitError{code: exitInfeasible}
	case j.lacksItsBound(result):
		return failure(errors.New("no bound was proved, because " + ownPlugin + " failed"))
	case j.task.BoundOnly || result.Timetable != nil:
		return nil
	case result.StopReason == host.Exhausted && len(result.Failed) > 0:
		return failure(fmt.Errorf("there is no timetable, and %s failed", strings.Join(result.Failed, " and ")))
	}
	return exitError{code: exitNotFound}
}

// lacksItsBound reports whether a failure has left bound or gap, whose whole answer is the bound,
// without one.
func (j *job) lacksItsBound(result *host.Result) bool {
	onlyForTheBound := j.options.Audit && len(j.options.Feeds) == 0
	return onlyForTheBound && result.BoundSource == "" && slices.Contains(result.Failed, ownPlugin)
}

// summarise prints the answer for people.
func (j *job) summarise(result *host.Result) {
	if j.lacksItsBound(result) {
		return
	}
	if j.task.BoundOnly && result.Status != host.Infeasible {
		j.summariseBound(result)
	} else {
		j.tellSummary(result)
	}
	if j.input.HasSettings() {
		j.tell("%s", j.input.Scoring())
	}
	if result.Timetable != nil && annex.Of[annex.Advice](result.Annex) == nil && !j.options.Audit && j.flags.output == "" && !j.quiet {
		fmt.Fprintln(j.console, "The timetable was not saved; -o FILE does that.")
	}
}

func (j *job) summariseBound(result *host.Result) {
	j.tell("Lower bound: no timetable can cost less than %s.", phrase.Scaled(result.Bound.Value(), result.Scale))
	for _, part := range result.Bound.Parts {
		j.tell("%8s  %s, by %s", phrase.Scaled(part.Value, result.Scale), part.Name, part.Method)
	}
	if len(j.flags.plugins) > 0 && result.BoundSource != "" {
		j.tell("It comes from %s.", result.BoundSource)
	}
	if c := result.Certificate; c != nil {
		j.tell("The certificate holds a proof of %s, which pincer verify can check.", phrase.Scaled(c.Bound, result.Scale))
	}
	j.tellCaveats(result.Notes)
	if omitted := result.Bound.Omitted; len(omitted) > 0 {
		j.tell("It does not count %s.", joinTerms(omitted))
	}
	switch {
	case result.BoundAttained && len(result.IgnoredRules) > 0:
		j.tell("Without the constraints left out it can rise no further.")
	case result.BoundAttained:
		j.tell("It is the optimum: a timetable of that cost was found.")
	case result.StopReason == host.TimeLimit || result.StopReason == host.Interrupted:
		j.tell("More time may raise it.")
	}
}

func joinTerms(terms []timetable.Term) string {
	names := make([]string, len(terms))
	for i, term := range terms {
		names[i] = term.String()
	}
	return strings.Join(names, ", ")
}

func infeasibleTimetable(path string, score timetable.Score) error {
	var text strings.Builder
	fmt.Fprintf(&text, "%s breaks hard constraints:", path)
	for i, violation := range score.Violations {
		if i == maxViolationsShown {
			fmt.Fprintf(&text, "\n  and %d more, which pincer check lists", len(score.Violations)-i)
			break
		}
		fmt.Fprintf(&text, "\n  %s", violation.Message)
	}
	return errors.New(text.String() + "\n" + repairHint)
}
