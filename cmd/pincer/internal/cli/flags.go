package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/internal/memory"
)

const (
	defaultTimeLimit = 300 * time.Second
	// maxDuration, ten years, keeps sums of durations from overflowing.
	maxDuration = 10 * 365 * 24 * time.Hour
	// maxThreads is more than any machine has, and stops a typing slip from starting a million workers.
	maxThreads = 4096
)

// runFlags are those of every command that runs the host.
type runFlags struct {
	input       inputFlags
	calendars   calendarFlags
	certificate certificateFlags
	resume      resumeFlag
	timeLimit   timeLimitFlag
	tolerance   toleranceFlag
	method      methodFlag
	seed        uint64
	threads     int
	memory      memory.Bytes
	plugins     []string
	json        bool
	// The files to write. Each is empty if it is not wanted.
	output, report, events string
}

func (r *runFlags) register(command *cobra.Command) {
	r.input.register(command)
	r.timeLimit = timeLimitFlag(defaultTimeLimit)
	flags := command.Flags()
	flags.Var(&r.timeLimit, "time-limit", "stop after this `TIME`: 90s, 10m, a bare number of seconds, or none")
	flags.Var(&r.method, "method", "prove the bound by the method of this `NAME` alone (see pincer bound --help)")
	flags.Uint64Var(&r.seed, "seed", 0, "seed the random choices with `N`")
	flags.IntVar(&r.threads, "threads", 0, "keep `N` cores busy, host and plugins together (default all)")
	flags.Var(&r.memory, "memory-limit", memory.Usage("host and plugins together"))
	flags.StringArrayVar(&r.plugins, "plugin", nil, "also run the bound plugin at `PATH`; may be repeated")
	flags.BoolVar(&r.json, "json", false, "print the result as one JSON object")
	flags.StringVar(&r.report, "report", "", "write a report for people to `FILE.html`")
	flags.StringVar(&r.events, "events", "", "stream progress as JSON Lines to `FILE`, or to standard output with -")
	var methods []string
	for _, method := range catalog.Methods() {
		methods = append(methods, cobra.CompletionWithDesc(method.Name, method.Summary))
	}
	complete(command, "method", methods...)
}

func (r *runFlags) registerTolerance(command *cobra.Command) {
	command.Flags().Var(&r.tolerance, "gap", "stop once the `GAP` is this small: 3 (points) or 5% (of the cost)")
}

func (r *runFlags) validate() error {
	if r.threads < 0 || r.threads > maxThreads {
		return fmt.Errorf("--threads is %d, outside 1 to %d", r.threads, maxThreads)
	}
	if claims := r.claimsOnStdout(); len(claims) > 1 {
		return fmt.Errorf("%s cannot share standard output", strings.Join(claims, " and "))
	}
	return checkNotCalendar(r.output)
}

// claimsOnStdout lists the flags that take standard output away from the summary.
func (r *runFlags) claimsOnStdout() []string {
	var claims []string
	if r.json {
		claims = append(claims, "--json")
	}
	for _, f := range []file{{"-o", r.output}, {"--report", r.report}, {"--events", r.events}} {
		if isStdout(f.path) {
			claims = append(claims, f.role+" "+f.path)
		}
	}
	return claims
}

func isStdout(path string) bool { return path == standardStream || path == "/dev/stdout" }

func complete(command *cobra.Command, flag string, choices ...string) {
	must(command.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)))
}

// durationFlag is a positive length of time. A bare number is seconds.
type durationFlag time.Duration

func (d *durationFlag) Type() string   { return "time" }
func (d *durationFlag) String() string { return fmt.Sprintf("%gs", time.Duration(*d).Seconds()) }

func (d *durationFlag) Set(text string) error {
	length, err := time.ParseDuration(text)
	if seconds, notNumber := strconv.ParseFloat(text, 64); notNumber == nil && seconds > 0 {
		length, err = time.Duration(min(seconds, maxDuration.Seconds())*float64(time.Second)), nil
	}
	if err != nil || length <= 0 {
		return errors.New("give a time above zero, such as 90s, 10m or 2h")
	}
	*d = durationFlag(min(length, maxDuration))
	return nil
}

// timeLimitFlag is a durationFlag that may be "none", which it holds as zero.
type timeLimitFlag durationFlag

func (t *timeLimitFlag) Type() string   { return "time" }
func (t *timeLimitFlag) String() string { return (*durationFlag)(t).String() }

func (t *timeLimitFlag) Set(text string) error {
	if strings.EqualFold(text, "none") {
		*t = 0
	} else if err := (*durationFlag)(t).Set(text); err != nil {
		return fmt.Errorf("%w, or none", err)
	}
	return nil
}

type toleranceFlag host.Tolerance

func (t *toleranceFlag) Type() string { return "gap" }

func (t *toleranceFlag) String() string {
	if t.Percent > 0 {
		return fmt.Sprintf("%g%%", t.Percent)
	}
	return strconv.Itoa(t.Points)
}

func (t *toleranceFlag) Set(text string) error {
	if number, isShare := strings.CutSuffix(text, "%"); isShare {
		if percent, err := strconv.ParseFloat(strings.TrimSpace(number), 64); err == nil && percent >= 0 && percent <= 100 {
			*t = toleranceFlag{Percent: percent}
			return nil
		}
	} else if points, err := strconv.Atoi(text); err == nil && points >= 0 {
		*t = toleranceFlag{Points: points}
		return nil
	}
	return errors.New("give a whole number of points, such as 3, or a share of the cost from 0% to 100%")
}

type methodFlag string

func (m *methodFlag) Type() string   { return "name" }
func (m *methodFlag) String() string { return string(*m) }

func (m *methodFlag) Set(text string) error {
	method, err := catalog.Find(text)
	*m = methodFlag(method.Name)
	return err
}
