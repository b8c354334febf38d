package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/load"
	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/record"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// maxRulesShown weighted rules fill a screen. Of more, only the dearest have a line.
const maxRulesShown = 30

type checkFlags struct {
	input     inputFlags
	calendars calendarFlags
	output    string
	json      bool
}

func (a *app) checkCommand() *cobra.Command {
	var flags checkFlags
	command := &cobra.Command{
		Use:   "check INSTANCE TIMETABLE",
		Short: "Score a timetable and list what it violates",
		Long: `Scores a timetable as the official validator does, and holds it to the instance's
rules. The exit code is 3 if it breaks a hard constraint. If it breaks none, it can
be written in another form, or as calendars.`,
		Example: `  pincer check faculty.ectt faculty.sol
  pincer check faculty.ectt faculty.sol --formulation UD4 --json
  pincer check faculty.xlsx edited.xlsx -o final.xlsx
  pincer check faculty.xlsx final.xlsx --calendar spring --term 2027-02-15..2027-05-28 \
      --time-zone Europe/Madrid --period-length 50m`,
		Args: operands("INSTANCE", "TIMETABLE"),
		RunE: func(_ *cobra.Command, args []string) error { return a.check(args[0], args[1], &flags) },
	}
	flags.input.register(command)
	flags.calendars.register(command)
	command.Flags().StringVarP(&flags.output, "output", "o", "", "write the timetable again to `FILE`: .sol, .csv, or .xlsx with each week's grid")
	command.Flags().BoolVar(&flags.json, "json", false, "print the score as one JSON object")
	return command
}

func (a *app) check(instance, path string, flags *checkFlags) error {
	if isStdout(flags.output) {
		return fmt.Errorf("the score and -o %s cannot share standard output", flags.output)
	}
	inputs, output := []file{{"instance", instance}, {"timetable", path}}, file{"output", flags.output}
	if err := errors.Join(checkInputs(instance, path), checkNotCalendar(output.path), checkOutputs(inputs, output)); err != nil {
		return err
	}
	in, err := a.readInstance(instance, flags.input)
	if err != nil {
		return err
	}
	if err := a.checkForm(output.path, in); err != nil {
		return err
	}
	if err := flags.calendars.prepare(in.Problem, append(inputs, output)...); err != nil {
		return err
	}
	t, score, err := a.readTimetable(path, in)
	if err != nil {
		return err
	}
	if !flags.json {
		a.tellScore(in, score)
	} else if err := record.WriteCheck(a.stdout, in, score); err != nil {
		return failure(err)
	}
	if !score.Feasible() && !flags.json && !a.quiet {
		fmt.Fprintln(a.console, repairHint)
	}
	switch {
	case !score.Feasible() && output.path+flags.calendars.path != "":
		return exitError{exitInfeasible, errors.New("nothing was written, as the timetable breaks hard constraints")}
	case !score.Feasible():
		return exitError{code: exitInfeasible}
	case output.path != "":
		err = in.WriteTimetable(output.path, t)
	}
	return failure(errors.Join(err, flags.calendars.write(t)))
}

func (a *app) tellScore(in *load.Input, score timetable.Score) {
	f := in.Formulation
	for _, violation := range score.Violations {
		a.tell("violation: %s", violation.Message)
	}
	a.tell("%-18s %8s %8s %8s", "term", "count", "weight", "cost")
	for _, term := range timetable.Terms() {
		if weight, cost := f.Weight(term), score.TermCost(term); weight > 0 {
			a.tell("%-18v %8d %8d %8d", term, cost/weight, weight, cost)
		}
	}
	a.tellRuleCosts(in.Problem, record.RuleCosts(in.Problem, score))
	a.tellCaveats(in.Caveats())
	cost, feasible := fmt.Sprintf("cost %d under %s", score.Cost, f.Name()), "Feasible"
	if fet := in.FET(); fet.Scale > 0 {
		a.tell("%s", in.Scoring())
		cost = "cost " + phrase.Scaled(score.Cost, fet.Scale)
		if len(fet.Ignored) > 0 {
			feasible = "Feasible but for the constraints left out"
		}
	}
	switch count := score.ViolationCount(); count {
	case 0:
		a.tell("%s, with %s.", feasible, cost)
	case 1:
		a.tell("Infeasible, with 1 violation and %s.", cost)
	default:
		a.tell("Infeasible, with %d violations and %s.", count, cost)
	}
}

// tellRuleCosts goes on with the table of terms, so that its last column still adds up to the cost.
func (a *app) tellRuleCosts(p *timetable.Problem, rules []record.RuleCost) {
	shown := rules
	if len(rules) > maxRulesShown {
		slices.SortStableFunc(rules, func(a, b record.RuleCost) int { return cmp.Compare(b.Cost, a.Cost) })
		shown = rules[:min(countBroken(rules), maxRulesShown)]
	}
	for _, rule := range shown {
		a.tell("%-18s %8d %8d %8d  %s", fmt.Sprint("rule ", rule.Rule+1), rule.Count, rule.Weight, rule.Cost, p.Describe(p.Rules[rule.Rule]))
	}
	if rest := rules[len(shown):]; len(rest) > 0 {
		cost := 0
		for _, rule := range rest {
			cost += rule.Cost
		}
		a.tell("%-36s %8d  %s of them kept; --json lists each",
			phrase.Count(len(rest), phrase.Choose(min(len(shown), 1), "more rule", "rule")), cost, phrase.Number(len(rest)-countBroken(rest)))
	}
}

func countBroken(rules []record.RuleCost) (broken int) {
	for _, rule := range rules {
		broken += min(rule.Count, 1)
	}
	return broken
}
