package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"syscall"
	"time"
)

const (
	// sampleInterval is short enough to see the plugin of a run that lasts a fraction of a second.
	sampleInterval = 50 * time.Millisecond
	// killDelay is how long an interrupted solver has to write its answer.
	killDelay = 10 * time.Second
)

// errCannotStart is a mistake in the set-up, and so nothing to hold against a solver.
var errCannotStart = errors.New("cannot start a solver")

// usage is what a process took, together with its children.
type usage struct {
	seconds   float64
	peakBytes int64
}

// process is a solver to run and measure.
type process struct {
	args []string
	env  []string
	// log is the file that receives all of its output.
	log string
	// answerCodes are the exit codes other than zero that come with an answer.
	answerCodes []int
	// onLine, if set, sees each line of standard output as it comes, with the seconds since the start.
	onLine func(line string, seconds float64)
	// overhear, if set, gets a copy of standard error.
	overhear io.Writer
}

// run waits for the process to end. When the context ends first, it interrupts the process.
func (p process) run(ctx context.Context) (usage, error) {
	log, err := os.Create(p.log)
	if err != nil {
		return usage{}, err
	}
	defer log.Close()

	cmd := exec.CommandContext(ctx, p.args[0], p.args[1:]...)
	cmd.Env = append(os.Environ(), p.env...)
	if cmd.Stderr = log; p.overhear != nil {
		cmd.Stderr = io.MultiWriter(log, p.overhear)
	}
	cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGINT) }
	cmd.WaitDelay = killDelay
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		return usage{}, err
	}
	start := time.Now()
	if err := cmd.Start(); err != nil {
		return usage{}, fmt.Errorf("%w: %w", errCannotStart, err)
	}
	sampledPeak := sampleMemory(cmd.Process.Pid)

	lines := bufio.NewScanner(io.TeeReader(stdout, log))
	lines.Buffer(nil, math.MaxInt) // a result has its instance on one line
	for lines.Scan() {
		if p.onLine != nil {
			p.onLine(lines.Text(), time.Since(start).Seconds())
		}
	}
	err = cmd.Wait()
	used := usage{time.Since(start).Seconds(), max(sampledPeak(), largestPeak(cmd.ProcessState))}
	if err != nil && !slices.Contains(append([]int{0}, p.answerCodes...), cmd.ProcessState.ExitCode()) {
		return used, fmt.Errorf("%s: %w; see %s", filepath.Base(p.args[0]), err, p.log)
	}
	return used, lines.Err()
}

// sampleMemory follows a family of processes until the returned function asks for its peak.
func sampleMemory(pid int) (peak func() int64) {
	result := make(chan int64)
	go func() {
		ticker := time.NewTicker(sampleInterval)
		defer ticker.Stop()
		var highest int64
		for {
			select {
			case <-ticker.C:
				highest = max(highest, familyPeak(strconv.Itoa(pid)))
			case result <- highest:
				return
			}
		}
	}()
	return func() int64 { return <-result }
}
