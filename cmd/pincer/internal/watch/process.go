package watch

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"sync"
	"syscall"
	"time"
)

const (
	// exitPoll is how often a group that was told to stop is looked at.
	exitPoll = 2 * time.Millisecond
	// KillWait is how long a killed group gets to vanish. Only a process stuck in the kernel needs more.
	KillWait = 500 * time.Millisecond
)

// Group is a scheduler that runs in a process group of its own, so that whatever it starts is
// stopped with it. Any goroutine may use it.
type Group struct {
	leader int
	grace  time.Duration

	mu      sync.Mutex
	ended   bool
	failure error
}

// Start runs a command with no input and both of its outputs on one file. The grace is how long it
// will get to exit once it has been asked to.
func Start(command []string, output *os.File, grace time.Duration) (*Group, error) {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stdout, cmd.Stderr = output, output
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	tieToParent(cmd.SysProcAttr)
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	group := &Group{leader: cmd.Process.Pid, grace: grace}
	// The group is waited for as a whole, and not through cmd.
	_ = cmd.Process.Release()
	return group, nil
}

// Ended implements [Scheduler]. A group has ended when its last process has, and has failed if the
// command itself did.
func (g *Group) Ended() (bool, error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if !g.ended {
		g.reap()
		g.ended = !exists(-g.leader)
	}
	return g.ended, g.failure
}

func (g *Group) reap() {
	for {
		var status syscall.WaitStatus
		pid, _ := syscall.Wait4(-g.leader, &status, syscall.WNOHANG, nil)
		switch {
		case pid <= 0:
			return
		case pid != g.leader:
		case status.Signaled():
			g.failure = fmt.Errorf("signal: %v", status.Signal())
		case status.ExitStatus() != 0:
			g.failure = fmt.Errorf("exit status %d", status.ExitStatus())
		}
	}
}

// Stop implements [Scheduler]: SIGTERM, and SIGKILL for what is left after the grace.
func (g *Group) Stop() error {
	g.signal(syscall.SIGTERM)
	g.signal(syscall.SIGCONT) // a suspended process cannot act on SIGTERM
	if g.await(g.grace) {
		return nil
	}
	g.Kill()
	return fmt.Errorf("it did not exit within %v of SIGTERM and was killed", g.grace)
}

// Kill ends the group at once. It does nothing to one that has ended.
func (g *Group) Kill() {
	g.signal(syscall.SIGKILL)
	g.await(KillWait)
}

// signal is safe from the reuse of process IDs, as it holds back once the group has been seen to end.
func (g *Group) signal(signal syscall.Signal) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if !g.ended {
		_ = syscall.Kill(-g.leader, signal) // fails only if nothing is left that we may signal
	}
}

func (g *Group) await(patience time.Duration) bool {
	for deadline := time.Now().Add(patience); ; time.Sleep(exitPoll) {
		if ended, _ := g.Ended(); ended || time.Now().After(deadline) {
			return ended
		}
	}
}

func exists(pid int) bool { return !errors.Is(syscall.Kill(pid, 0), syscall.ESRCH) }

// Neighbour is a scheduler that someone else started. The end of a run does not stop it: only
// [Neighbour.Terminate] does.
type Neighbour struct{ process *os.Process }

// FindNeighbour returns the running process with an ID, if the user may signal it.
func FindNeighbour(pid int) (*Neighbour, error) {
	if pid <= 0 {
		return nil, fmt.Errorf("%d is not a process ID", pid)
	}
	process, err := os.FindProcess(pid)
	if err == nil {
		err = process.Signal(syscall.Signal(0))
	}
	if err != nil {
		return nil, fmt.Errorf("process %d: %w", pid, err)
	}
	return &Neighbour{process}, nil
}

// Ended implements [Scheduler].
func (n *Neighbour) Ended() (bool, error) { return n.process.Signal(syscall.Signal(0)) != nil, nil }

// Stop implements [Scheduler] and does nothing.
func (n *Neighbour) Stop() error { return nil }

// Terminate sends SIGTERM, unless the process has gone.
func (n *Neighbour) Terminate() error {
	if err := n.process.Signal(syscall.SIGTERM); !errors.Is(err, os.ErrProcessDone) {
		return err
	}
	return nil
}
