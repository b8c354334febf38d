package ui

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"syscall"
	"time"

	"github.com/shirou/gopsutil/v4/process"

	"github.com/pincer-timetabling/pincer/internal/memory"
)

const (
	// errandPatience is how long reading or writing a file may take, and how long it may wait for its turn.
	errandPatience = time.Minute
	// stopPatience is how long a command that was told to stop has for writing what it found.
	stopPatience = 30 * time.Second
	// memoryInterval is short enough that a process cannot fill much memory unseen.
	memoryInterval = 50 * time.Millisecond
)

// The commands' exit codes, of those that need telling apart.
const (
	exitFailed = 1
	exitUsage  = 2
)

// output is what a command that ended by itself has said.
type output struct {
	code   int
	answer []byte
	log    string
}

// err describes the output of a command that should have done better.
func (o output) err() error {
	return fmt.Errorf("a command ended with exit code %d: %s", o.code, strings.TrimSpace(o.log))
}

// memoryShare is what one command may hold: each run has one, and so has the errand.
func (s *store) memoryShare() memory.Bytes { return s.limits.Memory / memory.Bytes(s.limits.Runs+1) }

// command runs one of the program's own commands in a folder. The end of the context asks it to stop.
func (s *store) command(ctx context.Context, folder string, args ...string) (output, error) {
	var answer, log bytes.Buffer
	cmd := exec.CommandContext(ctx, s.program, append(args, "--quiet")...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = folder, &answer, &log
	cmd.Cancel, cmd.WaitDelay = func() error { return cmd.Process.Signal(syscall.SIGTERM) }, stopPatience
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} // a Ctrl-C is for the server, which knows to resume
	dieWithParent(cmd.SysProcAttr)
	if err := cmd.Start(); err != nil {
		return output{}, err
	}
	ended := make(chan error, 1)
	go func() { ended <- cmd.Wait() }()
	// A command keeps to its own limit once it has read its input. Until then it needs watching.
	for tick := time.Tick(memoryInterval); ; {
		select {
		case err := <-ended:
			if code := cmd.ProcessState.ExitCode(); code >= 0 {
				return output{code, answer.Bytes(), log.String()}, nil
			}
			return output{}, errors.Join(ctx.Err(), fmt.Errorf("pincer %s: %w", args[0], err))
		case <-tick:
			usage, err := (&process.Process{Pid: int32(cmd.Process.Pid)}).MemoryInfo()
			if err == nil && memory.Bytes(usage.RSS) > s.memoryShare() {
				return output{}, errors.Join(errMemory.with(s.memoryShare()), cmd.Process.Kill(), <-ended)
			}
		}
	}
}

// errand runs a command that only reads or writes files, while a request waits. Errands take turns.
func (s *server) errand(ctx context.Context, folder string, args ...string) (output, error) {
	select {
	case s.errands <- struct{}{}:
		defer func() { <-s.errands }()
	case <-time.After(errandPatience):
		return output{}, errBusy
	case <-ctx.Done():
		return output{}, ctx.Err()
	}
	ctx, cancel := context.WithTimeout(ctx, errandPatience)
	defer cancel()
	out, err := s.command(ctx, folder, args...)
	if errors.Is(err, context.DeadlineExceeded) {
		err = errSlow
	} else if out.code == exitFailed {
		err = out.err()
	}
	return out, err
}
