package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pincer-timetabling/pincer/heuristics"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/catalog"
)

// startRole is the one input that the output may replace.
const startRole = "start timetable"

func (a *app) solveCommand() *cobra.Command {
	var flags runFlags
	var start string
	var ignoreUnknown bool
	command := &cobra.Command{
		Use:   "solve INSTANCE",
		Short: "Find a timetable and prove how good it is",
		Long: `Anneals timetables and proves lower bounds until the two meet or the time is up.
The output file is replaced as the timetable improves. Ctrl-C ends the run and
keeps the best so far.`,
		Example: `  pincer solve faculty.ectt -o faculty.sol
  pincer solve faculty.xlsx -o timetable.xlsx --report report.html --time-limit 10m
  pincer solve faculty.xlsx -o timetable.xlsx --calendar spring --term 2027-02-15..2027-05-28 \
      --time-zone Europe/Madrid --period-length 50m
  pincer solve faculty.ectt --start faculty.sol -o faculty.sol --gap 5%
  pincer solve faculty.ectt --formulation UD5 --weight travel=4 --json > result.json
  pincer solve faculty.ectt --resume result.json --time-limit 8h --json > later.json`,
		Args: operands("INSTANCE"),
		RunE: func(command *cobra.Command, args []string) error {
			j, err := a.prepare(&flags, args[0], file{startRole, start})
			if err == nil && !ignoreUnknown {
				err = checkUnderstood(args[0], j.input)
			}
			if err == nil && start != "" {
				err = j.startFrom(start)
			}
			if err != nil {
				return err
			}
			j.options.Heuristics = []host.Heuristic{heuristics.Annealer{}}
			return j.run(command.Context())
		},
	}
	flags.register(command)
	flags.certificate.register(command)
	flags.registerTolerance(command)
	flags.calendars.register(command)
	command.Flags().StringVarP(&flags.output, "output", "o", "", "write the timetable to `FILE`: .sol, .csv or .xlsx, or FET's .xml or .fet")
	command.Flags().BoolVar(&ignoreUnknown, "ignore-unknown", false, "solve a .fet file without the constraints that Pincer cannot state")
	command.Flags().StringVar(&start, "start", "", "begin from the feasible timetable in `FILE`")
	flags.resume.register(command)
	command.MarkFlagsMutuallyExclusive("start", "resume")
	return command
}

func (a *app) boundCommand() *cobra.Command {
	var flags runFlags
	command := &cobra.Command{
		Use:   "bound INSTANCE",
		Short: "Prove a lower bound on the cost of every timetable",
		Long: `Gives all cores to the lower bound, until it can rise no further or the time is up.
By default a schedule shares the time among the methods that are gaining.

Methods:` + methodTable(),
		Example: `  pincer bound faculty.ectt
  pincer bound faculty.ectt --method split --time-limit 10m --json`,
		Args: operands("INSTANCE"),
		RunE: func(command *cobra.Command, args []string) error {
			j, err := a.prepare(&flags, args[0], file{})
			if err != nil {
				return err
			}
			j.task.BoundOnly, j.options.Audit = true, true
			return j.run(command.Context())
		},
	}
	flags.register(command)
	flags.certificate.register(command)
	flags.resume.register(command)
	return command
}

func methodTable() string {
	var table strings.Builder
	for _, method := range catalog.Methods() {
		fmt.Fprintf(&table, "\n  %-15s %s", method.Name, method.Summary)
	}
	return table.String()
}

func (a *app) gapCommand() *cobra.Command {
	var flags runFlags
	command := &cobra.Command{
		Use:   "gap INSTANCE TIMETABLE",
		Short: "Say how far a given timetable can be from optimal",
		Long: `Scores a timetable from any tool and proves a lower bound. It stops as soon as the
timetable is proved optimal or the bound can rise no further.`,
		Example: `  pincer gap faculty.ectt theirs.sol
  pincer gap faculty.xlsx this-term.csv --report report.html --time-limit 10m`,
		Args: operands("INSTANCE", "TIMETABLE"),
		RunE: func(command *cobra.Command, args []string) error {
			j, err := a.prepare(&flags, args[0], file{"timetable", args[1]})
			if err == nil {
				err = j.startFrom(args[1])
			}
			if err != nil {
				return err
			}
			j.audit()
			return j.run(command.Context())
		},
	}
	flags.register(command)
	flags.certificate.register(command)
	flags.registerTolerance(command)
	return command
}

// audit makes the job judge someone else's timetables. The annealer runs too, since a timetable that
// attains the bound is the only sign that more time would be wasted.
func (j *job) audit() {
	j.options.Audit, j.options.Heuristics = true, []host.Heuristic{heuristics.Annealer{}}
}
