package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/pincer-timetabling/pincer/timetable"
)

const help = `Usage: make bench ARGS='[OPTIONS]'

Runs each solver on each instance, one run at a time, and writes table.md and proved.svg beside the
runs' logs and timetables. The same command again resumes: it makes only the runs that are missing.

Every timetable is scored again by the reference scorer. A run fails, and the exit code is 1, if the
solver crashes, misstates a cost, or gives a bound above a verified or a best known cost.

Instances are paths, names of public instances such as comp04, or these sets:
  example   examples/faculty.ectt
  itc2007   comp01 to comp21
  italian   DDS, EA and Udine
  large     Erlangen and UUMCAS
  test      test1 to test4
  all       every public instance

The sets of --fet:
  reference          the files of the public fet.csv
  solved, unsolved   those of them for which it gives FET's conflicts, and the others
  all                every example of FET's

Solvers:
  pincer         pincer solve
  pincer:PATH    pincer solve by another build, such as a release, as a peer
  cpsat          OR-Tools CP-SAT on bench/cpsat.py; UD1 and UD2 only
  highs          HiGHS on pincer export --model monolithic
  bound          pincer bound
  bound:METHOD   pincer bound --method METHOD

Pincer's time is that of its whole process. A peer's leaves out the building of its model. Memory
is the sum of the peaks of a solver's processes; without /proc, it is that of the largest. On a
machine with more cores than --threads, pin the benchmark to that many, as with taskset.

Examples:
  make bench ARGS='--instances itc2007 --time-limit 300s'
  make bench ARGS='--certificates --instances itc2007,examples/science'
  make bench ARGS='--fet reference --time-limit 120s'
  make bench ARGS='--instances comp04,comp11 --solvers pincer --shuffle 7'
  make bench ARGS='--instances itc2007 --solvers bound --target cacchiani --time-limit 600s'

Options:
`

// options is the command line, checked and resolved.
type options struct {
	settings
	formulation  timetable.Formulation
	timeLimit    time.Duration
	instances    []instance
	solvers      []solver
	redo         []string
	fet          []string
	fetLimit     time.Duration
	repair       bool
	untilFewest  bool
	advice       bool
	certificates bool
	published    published
	programs     programs
	data, out    string
}

// programs says where the solvers are.
type programs struct{ pincer, python, highs string }

// arguments holds the flags that have to be resolved into options.
type arguments struct {
	instances, solvers []string
}

func parseOptions(args []string, stdout io.Writer) (*options, error) {
	var o options
	var a arguments
	deps := cmp.Or(os.Getenv("DEPS"), ".deps")
	flags := pflag.NewFlagSet("bench", pflag.ContinueOnError)
	flags.SortFlags = false
	flags.Usage = func() { fmt.Fprint(stdout, help, flags.FlagUsages()) }
	flags.StringSliceVar(&a.instances, "instances", nil, "instances to run (default itc2007, or example without public data)")
	flags.StringSliceVar(&a.solvers, "solvers", []string{"pincer", "cpsat", "highs"}, "solvers to run")
	flags.StringSliceVar(&o.fet, "fet", nil, "race fet-cl instead, on these .fet `files` or sets")
	flags.DurationVar(&o.fetLimit, "fet-time-limit", 0, "time for fet-cl's own search; at 0 it only judges (default --time-limit)")
	flags.BoolVar(&o.repair, "repair", false, "disrupt timetables/NAME-best.sol in the public data in four ways, drawn by --seed, and run pincer repair instead")
	flags.BoolVar(&o.untilFewest, "until-fewest", false, "with --repair, stop each run once the fewest changes are proved")
	flags.BoolVar(&o.advice, "advice", false, "run pincer advise instead, against opening each closed day of each course, which is tried once and saved")
	flags.BoolVar(&o.certificates, "certificates", false, "run pincer solve --certificate and pincer verify instead, and time the run, the writing and the check")
	flags.StringVar(&o.Formulation, "formulation", "UD2", "UD1 to UD5")
	flags.DurationVar(&o.timeLimit, "time-limit", time.Minute, "time for each run, as in 90s")
	flags.IntVar(&o.Threads, "threads", 2, "cores for each run")
	flags.Uint64Var(&o.Seed, "seed", 1, "the solvers' random seed")
	flags.Uint64Var(&o.Shuffle, "shuffle", 0, "solve copies of the instances, renamed and reordered by this seed (0: the originals)")
	flags.Uint64Var(&o.Plant, "plant", 0, "add hard rules, drawn by this seed, that timetables/NAME-best.sol in the public data keeps (0: none)")
	flags.StringVar(&o.Target, "target", "", "stop pincer bound once it reaches this `column` of published_bounds_ud2.csv")
	flags.StringSliceVar(&o.redo, "redo", nil, "solvers whose earlier runs on these instances are made again, as after a change")
	flags.StringVar(&o.out, "out", "", "`folder` for the results (default under out/bench, named after the settings)")
	flags.StringVar(&o.data, "data", os.Getenv("PINCER_DATA"), "public data `folder`, with instances/ and reference/; PINCER_DATA sets the default")
	flags.StringVar(&o.programs.pincer, "pincer", "bin/pincer", "`path` of pincer")
	flags.StringVar(&o.programs.python, "python", filepath.Join(deps, "venv/bin/python"), "`path` of a Python that has ortools")
	flags.StringVar(&o.programs.highs, "highs", filepath.Join(deps, "highs/bin/highs"), "`path` of the HiGHS command")
	if err := flags.Parse(args); err != nil {
		return nil, err
	}
	if flags.NArg() > 0 {
		return nil, fmt.Errorf("unexpected argument %q; lists are separated by commas", flags.Arg(0))
	}
	if err := o.checkSettings(); err != nil {
		return nil, err
	}
	if !flags.Changed("fet-time-limit") {
		o.fetLimit = o.timeLimit
	}
	if len(o.fet) > 0 {
		return &o, o.resolveFET()
	}
	return &o, o.resolve(a)
}

func (o *options) checkSettings() (err error) {
	if o.formulation, err = timetable.ParseFormulation(o.Formulation); err != nil {
		return err
	}
	o.Formulation, o.Limit = o.formulation.Name(), o.timeLimit.Seconds()
	switch {
	case o.Limit <= 0 || o.Threads <= 0:
		return errors.New("--time-limit and --threads must be above zero")
	case o.Plant != 0 && o.Shuffle != 0:
		return errors.New("--plant and --shuffle do not go together")
	case o.Target != "" && o.formulation != timetable.UD2():
		return errors.New("the published bounds of --target are for UD2")
	}
	return nil
}

func (o *options) resolve(a arguments) (err error) {
	if len(a.instances) == 0 && o.data == "" {
		a.instances = []string{"example"}
	} else if len(a.instances) == 0 {
		a.instances = []string{"itc2007"}
	}
	if o.instances, err = findInstances(a.instances, o.data); err != nil {
		return err
	}
	if o.solvers, err = findSolvers(a.solvers, o.formulation); err != nil {
		return err
	}
	for _, name := range o.redo {
		if !slices.Contains(a.solvers, name) {
			return fmt.Errorf("--redo names %s, which is not among the --solvers", name)
		}
	}
	var mode string
	switch {
	case o.repair:
		mode = "repair-"
	case o.certificates:
		mode = "certificates-"
	case o.advice:
		mode = "advice-"
	}
	o.out = cmp.Or(o.out, filepath.Join("out", "bench", mode+o.folderName()))
	o.published, err = readPublished(o.data, o.settings)
	return err
}

// folderName differs for any two settings.
func (s settings) folderName() string {
	parts := []string{s.Formulation, fmt.Sprintf("%gs-threads%d-seed%d", s.Limit, s.Threads, s.Seed)}
	if s.Shuffle != 0 {
		parts = append(parts, fmt.Sprintf("shuffle%d", s.Shuffle))
	}
	if s.Plant != 0 {
		parts = append(parts, fmt.Sprintf("plant%d", s.Plant))
	}
	if s.Target != "" {
		parts = append(parts, s.Target)
	}
	return strings.Join(parts, "-")
}
