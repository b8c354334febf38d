package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/load"
	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/repair"
	"github.com/pincer-timetabling/pincer/heuristics"
	"github.com/pincer-timetabling/pincer/host"
)

// repairHint follows whatever says that a timetable does not fit its instance.
const repairHint = "If the data has changed since the timetable was made, pincer repair mends it with the fewest changes."

// hintAtRepair adds the hint to a reader's error, if all that is wrong is that rows have lapsed.
func hintAtRepair(err error, path string, in *load.Input) error {
	if !isStream(path) { // which cannot be read twice
		if _, _, _, lenient := in.ReadOutdatedTimetable(path); lenient == nil {
			return fmt.Errorf("%w\n%s", err, repairHint)
		}
	}
	return err
}

func (a *app) repairCommand() *cobra.Command {
	var flags runFlags
	var maxChanges int
	var ignoreUnknown bool
	command := &cobra.Command{
		Use:   "repair INSTANCE OLD",
		Short: "Mend a published timetable with the fewest changes",
		Long: `Takes the changed data and the old timetable, and moves as few lectures as it can,
with a proof that no fewer will do. Among such timetables it takes the cheapest.
It lists the moves, who must be told, and what a few more changes would buy.

A change is a row of the old timetable that the new one lacks.`,
		Example: `  pincer repair faculty.xlsx published.xlsx -o repaired.xlsx --report repair.html
  pincer repair faculty.ectt published.sol -o repaired.sol --max-changes 8`,
		Args: operands("INSTANCE", "OLD"),
		RunE: func(command *cobra.Command, args []string) error {
			request := repair.Request{Began: a.began}
			if maxChanges < 0 {
				return fmt.Errorf("--max-changes is %d; give 0 or more", maxChanges)
			} else if command.Flags().Changed("max-changes") {
				request.MaxChanges = &maxChanges
			}
			j, err := a.prepare(&flags, args[0], file{"old timetable", args[1]})
			if err == nil && !ignoreUnknown {
				err = checkUnderstood(args[0], j.input)
			}
			if err != nil {
				return err
			}
			request.Old, request.Lapsed, request.Notes, err = j.input.ReadOutdatedTimetable(args[1])
			if a.warn(request.Notes...); err != nil {
				return err
			}
			j.options.Heuristics, j.solver = []host.Heuristic{heuristics.Annealer{}}, request.Solve
			return j.run(command.Context())
		},
	}
	flags.register(command)
	flags.calendars.register(command)
	command.Flags().StringVarP(&flags.output, "output", "o", "", "write the new timetable to `FILE`: .sol, .csv or .xlsx, or FET's .xml or .fet")
	command.Flags().IntVar(&maxChanges, "max-changes", 0, "take the cheapest timetable within `N` changes (default the fewest possible)")
	command.Flags().BoolVar(&ignoreUnknown, "ignore-unknown", false, "repair for a .fet file without the constraints that Pincer cannot state")
	return command
}
