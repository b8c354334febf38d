// Package cli is the pincer command line. docs/commands.md is its manual.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/pincer-timetabling/pincer/internal/version"
)

// The exit codes. Scripts rely on them.
const (
	exitAnswer     = 0 // an answer was delivered
	exitFailed     = 1 // the run failed
	exitUsage      = 2 // bad usage or bad input
	exitInfeasible = 3 // the instance or the given timetable is infeasible
	exitNotFound   = 4 // no feasible timetable was found in time
)

// exitError ends the program with a code. Any other error means bad usage or bad input.
type exitError struct {
	code int
	// cause is nil when the output has said it all.
	cause error
}

func (e exitError) Error() string {
	if e.cause == nil {
		return fmt.Sprintf("exit code %d", e.code)
	}
	return e.cause.Error()
}

func (e exitError) Unwrap() error { return e.cause }

// failure marks an error, if there is one, as the run's fault and not the user's.
func failure(err error) error {
	if err == nil {
		return nil
	}
	return exitError{exitFailed, err}
}

// app is what all commands share.
type app struct {
	began   time.Time
	stdout  *checkedWriter
	console *console
	// log may lose lines to a reader that falls behind, and warnings does not.
	log, warnings zerolog.Logger
	// streams are those of a run, beginning with the standard two, which may be one.
	streams                    []*stream
	stdoutStream, stderrStream *stream
	// signalled says that a run has had its first signal.
	signalled atomic.Bool

	quiet, verbose bool
	// parsed says that the command line was understood, so an error needs no pointer to the help.
	parsed bool
	// exiting is held for good by whoever decides the exit code: Main, or a second signal.
	exiting sync.Mutex
}

// Main runs a command line, given without the program's name, and returns the exit code.
func Main(args []string) int {
	a := &app{began: time.Now(), stdout: &checkedWriter{w: os.Stdout}, console: newConsole(os.Stderr)}
	root := a.rootCommand()
	root.SetArgs(args)
	command, err := root.ExecuteC()
	if a.stdout.err != nil {
		err = failure(a.stdout.err)
	}
	if lost := a.closeStreams(); lost != nil {
		if errors.Unwrap(err) != nil { // more than an exit code
			lost = errors.Join(err, lost)
		}
		err = failure(lost)
	}
	code := a.conclude(command, err)
	a.flushConsole(context.Background())
	a.exiting.Lock()
	return code
}

// conclude tells the user of a command's error, and returns the exit code.
func (a *app) conclude(command *cobra.Command, err error) int {
	if err == nil {
		return exitAnswer
	}
	exit, ok := errors.AsType[exitError](err)
	if !ok {
		exit = exitError{exitUsage, err}
	}
	if exit.cause != nil {
		fmt.Fprintf(a.console, "pincer: %v\n", err)
	}
	if !a.parsed {
		fmt.Fprintf(a.console, "Run '%s --help' for usage and examples.\n", command.CommandPath())
	}
	return exit.code
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "pincer",
		Short: "Solve course timetables and prove them optimal",
		Long: `Pincer solves curriculum-based course timetabling problems. It anneals timetables
while a plugin proves lower bounds, and stops when the two meet.

Exit codes: 0 an answer was delivered, 1 the run failed, 2 bad usage or input,
3 the instance or the given timetable is infeasible, 4 no timetable found in time.`,
		Example: `  pincer solve faculty.ectt -o faculty.sol --report faculty.html
  pincer template faculty.xlsx
  pincer describe faculty.xlsx
  pincer gap faculty.xlsx this-term.csv
  pincer watch faculty.ectt --timetable out.sol -- ./my-scheduler`,
		Version:       version.String(),
		SilenceErrors: true,
		SilenceUsage:  true,
		PersistentPreRunE: func(command *cobra.Command, _ []string) error {
			if err := command.ValidateRequiredFlags(); err != nil {
				return err
			}
			a.parsed, a.log, a.warnings = true, newLogger(chatter{a.console}, a.verbose), newLogger(a.console, a.verbose)
			return nil
		},
	}
	root.SetOut(a.stdout)
	root.SetErr(a.console)
	root.PersistentFlags().BoolVarP(&a.quiet, "quiet", "q", false, "show no progress; warnings and the answer remain")
	root.PersistentFlags().BoolVarP(&a.verbose, "verbose", "v", false, "log what the host and its plugins do")
	root.AddCommand(
		a.solveCommand(), a.boundCommand(), a.checkCommand(), a.verifyCommand(), a.gapCommand(), a.watchCommand(), a.adviseCommand(), a.repairCommand(), a.sweepCommand(),
		a.describeCommand(), a.templateCommand(), a.convertCommand(), a.exportCommand(), a.reportCommand(), a.uiCommand(), a.versionCommand(),
	)
	// Left to itself, the completion command answers an unknown shell with its help and exit code 0.
	root.InitDefaultCompletionCmd()
	if completion, _, err := root.Find([]string{"completion"}); err == nil {
		completion.RunE = func(command *cobra.Command, _ []string) error { return command.Help() }
	}
	return root
}

// operands accepts exactly the named arguments.
func operands(names ...string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return fmt.Errorf("%s is missing; the usage is: %s", names[len(args)], command.UseLine())
		case len(args) > len(names):
			return fmt.Errorf("unexpected argument %q; the usage is: %s", args[len(names)], command.UseLine())
		}
		return nil
	}
}

// checkedWriter remembers the first error, so that an answer lost to a full disk fails the run.
type checkedWriter struct {
	w   io.Writer
	err error
}

func (c *checkedWriter) Write(text []byte) (n int, err error) {
	if c.err == nil {
		n, c.err = c.w.Write(text)
	}
	return n, c.err
}

// must stops on a mistake in the definition of the commands, which every test would meet.
func must(err error) {
	if err != nil {
		panic(err)
	}
}
