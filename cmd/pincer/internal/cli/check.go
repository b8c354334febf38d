package cli

import (
	"github.com/spf13/cobra"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/record"
	"github.com/pincer-timetabling/pincer/timetable"
)

func (a *app) checkCommand() *cobra.Command {
	var scoring scoringFlags
	var asJSON bool
	command := &cobra.Command{
		Use:   "check INSTANCE TIMETABLE",
		Short: "Score a timetable and list what it violates",
		Long: `Scores a timetable as the official validator does. The exit code is 3 if it breaks
a hard constraint.`,
		Example: `  pincer check faculty.ectt faculty.sol
  pincer check faculty.ectt faculty.sol --formulation UD4 --json`,
		Args: operands("INSTANCE", "TIMETABLE"),
		RunE: func(_ *cobra.Command, args []string) error { return a.check(args[0], args[1], &scoring, asJSON) },
	}
	scoring.register(command)
	command.Flags().BoolVar(&asJSON, "json", false, "print the score as one JSON object")
	return command
}

func (a *app) check(instance, path string, scoring *scoringFlags, asJSON bool) error {
	if err := checkInputs(instance, path); err != nil {
		return err
	}
	task, err := a.readTask(instance, scoring)
	if err != nil {
		return err
	}
	_, score, err := a.readTimetable(path, task)
	if err != nil {
		return err
	}
	if !asJSON {
		a.tellScore(task.Formulation, score)
	} else if err := record.WriteCheck(a.stdout, task.Formulation, score); err != nil {
		return failure(err)
	}
	if !score.Feasible() {
		return exitError{code: exitInfeasible}
	}
	return nil
}

func (a *app) tellScore(f timetable.Formulation, score timetable.Score) {
	for _, violation := range score.Violations {
		a.tell("violation: %s", violation.Message)
	}
	a.tell("%-18s %8s %8s %8s", "term", "count", "weight", "cost")
	for _, term := range timetable.Terms() {
		if weight, cost := f.Weight(term), score.TermCost(term); weight > 0 {
			a.tell("%-18v %8d %8d %8d", term, cost/weight, weight, cost)
		}
	}
	switch count := score.ViolationCount(); count {
	case 0:
		a.tell("Feasible, with cost %d under %s.", score.Cost, f.Name())
	case 1:
		a.tell("Infeasible, with 1 violation and cost %d under %s.", score.Cost, f.Name())
	default:
		a.tell("Infeasible, with %d violations and cost %d under %s.", count, score.Cost, f.Name())
	}
}
