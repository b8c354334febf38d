package cli_test

import (
	"fmt"
	"io"
	"os"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"
)

const ctrlS, ctrlQ = "\x13", "\x11"

// pausedTerminal returns the two sides of a pseudo-terminal on which Ctrl-S has taken effect.
func (w workplace) pausedTerminal() (user, program *os.File) {
	user, err := os.OpenFile("/dev/ptmx", os.O_RDWR|syscall.O_NOCTTY, 0)
	w.must(err)
	w.must(unix.IoctlSetPointerInt(int(user.Fd()), unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetInt(int(user.Fd()), unix.TIOCGPTN)
	w.must(err)
	program, err = os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|syscall.O_NOCTTY, 0)
	w.must(err)
	w.Cleanup(func() { _, _ = user.Close(), program.Close() })
	// Keys are handled in order, so Ctrl-S has been once the line after it can be read.
	_, err = user.WriteString(ctrlS + "\n")
	w.must(err)
	_, err = program.Read(make([]byte, 1))
	w.must(err)
	return user, program
}

func TestCtrlSHoldsUpOnlyTheSummary(t *testing.T) {
	for _, ending := range []string{"Ctrl-Q", "SIGTERM"} {
		t.Run(ending, func(t *testing.T) {
			w := newWorkplace(t)
			user, terminal := w.pausedTerminal()
			cmd := w.briefRun("-o", "out.sol", "--events", "events.jsonl", "--verbose")
			cmd.Stdout, cmd.Stderr, cmd.Env = terminal, terminal, append(cmd.Env, "TERM=xterm")
			w.start(cmd)
			w.must(terminal.Close())
			w.awaitEvent(`"stop_reason":"time_limit"`)
			w.expectSaved("out.sol")
			if ending == "SIGTERM" {
				w.must(cmd.Process.Signal(syscall.SIGTERM))
				w.expectExit(cmd, 1, "")
				return
			}
			_, err := user.WriteString(ctrlQ)
			w.must(err)
			screen, _ := io.ReadAll(user) // ends in an error once the program has gone
			w.expectExit(cmd, 0, "")
			if _, summary, _ := strings.Cut(string(screen), "stopped"); !strings.Contains(summary, "12") {
				t.Errorf("the screen shows %q", screen)
			}
		})
	}
}
