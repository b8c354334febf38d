package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/load"
	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/record"
	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// maxCaveatsShown is as many as a result's summary has. The warnings have given them all.
const maxCaveatsShown = 5

// inputFlags are those of every command that reads an instance.
type inputFlags struct{ load.Options }

func (i *inputFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&i.Formulation, "formulation", "", "the costs to count, by `NAME`: UD1 to UD5 (default a spreadsheet's Settings, or UD2)")
	flags.StringSliceVar(&i.Weights, "weight", nil, "change one weight, as `TERM=N`; may be repeated")
	flags.StringArrayVar(&i.Columns, "column", nil, "say what a spreadsheet's column holds, as `HEADING=MEANING`; may be repeated")
	flags.StringArrayVar(&i.Sheets, "sheet", nil, "say which table a sheet or CSV file is, as `NAME=TABLE`; may be repeated")
	complete(command, "formulation", "UD1", "UD2", "UD3", "UD4", "UD5")
	var terms []string
	for _, term := range timetable.Terms() {
		terms = append(terms, term.String()+"=")
	}
	must(command.RegisterFlagCompletionFunc("weight",
		cobra.FixedCompletions(terms, cobra.ShellCompDirectiveNoFileComp|cobra.ShellCompDirectiveNoSpace)))
}

// readInstance loads an instance, warns of its notes, and says back what a spreadsheet was taken to mean.
func (a *app) readInstance(path string, flags inputFlags) (*load.Input, error) {
	in, err := load.Instance(path, flags.Options)
	a.warnOfNotes(in)
	if err == nil && in.IsSpreadsheet() && !a.quiet {
		fmt.Fprintln(a.console, strings.Join(in.Summary(), "\n"), "To see all that was understood, run pincer describe.")
	}
	return in, err
}

func (a *app) warnOfNotes(in *load.Input) {
	for _, note := range in.Notes {
		a.warn(note.String())
	}
}

// tellCaveats repeats, as part of an answer, the notes that change what it means.
func (a *app) tellCaveats(caveats []string) {
	for i, caveat := range caveats {
		if rest := len(caveats) - i; i == maxCaveatsShown-1 && rest > 1 {
			a.tell("Note: And %s.", phrase.Count(rest, "more note"))
			return
		}
		a.tell("Note: %s", caveat)
	}
}

// readTimetable reads and scores a timetable, which is not nil even if it is empty.
func (a *app) readTimetable(path string, in *load.Input) (timetable.Timetable, timetable.Score, error) {
	t, notes, err := in.ReadTimetable(path)
	a.warn(notes...)
	if err != nil {
		return nil, timetable.Score{}, hintAtRepair(err, path, in)
	}
	score, err := timetable.Evaluate(in.Problem, in.Formulation, t)
	return append(timetable.Timetable{}, t...), score, err
}

func (a *app) describeCommand() *cobra.Command {
	input := inputFlags{load.Options{ReadOptions: format.ReadOptions{Thorough: true}}}
	var asJSON bool
	command := &cobra.Command{
		Use:   "describe INSTANCE",
		Short: "Say in full what an instance was taken to mean",
		Long: `Lists what each heading was read as, the week, every course, teacher, curriculum,
room and rule, and all that was assumed or passed over. It solves nothing.`,
		Example: `  pincer describe faculty.xlsx
  pincer describe lists/ --column 'Held by=teacher' --sheet 'Draft=ignore' --json`,
		Args: operands("INSTANCE"),
		RunE: func(_ *cobra.Command, args []string) error {
			in, err := load.Instance(args[0], input.Options)
			switch {
			case err != nil:
				a.warnOfNotes(in)
				return err
			case asJSON:
				return failure(record.WriteDescription(a.stdout, in))
			}
			a.tell("%s", strings.Join(in.Details(), "\n"))
			return nil
		},
	}
	input.register(command)
	command.Flags().BoolVar(&asJSON, "json", false, "print the description as one JSON object")
	return command
}
