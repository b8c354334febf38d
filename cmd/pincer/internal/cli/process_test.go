package cli_test

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// patience is far longer than anything here takes, also on a loaded machine.
const patience = 2 * time.Minute

// workplace is a copy of testdata/files in which pincer runs with a plugin whose bound stays at 10,
// so that no run ends by itself.
type workplace struct {
	*testing.T
	folder, plugin string
}

func newWorkplace(t *testing.T) workplace {
	t.Parallel()
	plugin, err := exec.LookPath("honest-plugin")
	w := workplace{t, t.TempDir(), plugin}
	w.must(err)
	w.must(os.CopyFS(w.folder, os.DirFS(filepath.Join("testdata", "files"))))
	return w
}

func (w workplace) must(err error) {
	w.Helper()
	if err != nil {
		w.Fatal(err)
	}
}

func (w workplace) pincer(args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(w.Context(), patience)
	w.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, filepath.Join(programs(w.T), "pincer"), args...)
	cmd.Dir, cmd.Env = w.folder, append(os.Environ(), "PINCER_BOUND="+w.plugin, "TELL_PID=1")
	return cmd
}

func (w workplace) read(name string) string {
	text, _ := os.ReadFile(filepath.Join(w.folder, name))
	return string(text)
}

func (w workplace) await(what string, done func() bool) {
	w.Helper()
	for deadline := time.Now().Add(patience); !done(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			w.Fatalf("waited in vain for %s", what)
		}
	}
}

// awaitEvent waits for an event in events.jsonl that holds some text, and returns what follows it.
func (w workplace) awaitEvent(text string) (rest string) {
	w.await(text, func() (found bool) {
		_, rest, found = strings.Cut(w.read("events.jsonl"), text)
		return found
	})
	return rest
}

func (w workplace) awaitPlugin() (pid int) {
	_, err := fmt.Sscanf(w.awaitEvent(`"message":"pid `), "%d", &pid)
	w.must(err)
	return pid
}

func (w workplace) awaitScheduler() (pid int) {
	w.await("the scheduler", func() bool {
		pid, _ = strconv.Atoi(strings.TrimSpace(w.read("pid")))
		return pid > 0
	})
	return pid
}

func (w workplace) expect(output []byte, want map[string]string) {
	w.Helper()
	var object any
	w.must(json.Unmarshal(output, &object))
	for path, value := range want {
		if got := lookUp(object, path); got != value {
			w.Errorf("%s is %s, want %s", path, got, value)
		}
	}
}

func (w workplace) holdsOptimum(name string) bool {
	output, err := w.pincer("check", "small.ectt", name).Output()
	return err == nil && bytes.Contains(output, []byte("cost 12 "))
}

func TestASignalDeliversTheBestSoFar(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		t.Run(signal.String(), func(t *testing.T) {
			w := newWorkplace(t)
			var output bytes.Buffer
			cmd := w.pincer("solve", "small.ectt", "-o", "out.sol", "--json", "--events", "events.jsonl", "--time-limit", "none")
			cmd.Stdout, cmd.SysProcAttr = &output, &syscall.SysProcAttr{Setpgid: true}
			w.must(cmd.Start())
			plugin := w.awaitPlugin()
			w.awaitEvent(`"cost":12,"lower_bound":10`)
			w.must(syscall.Kill(-cmd.Process.Pid, signal)) // a terminal signals the whole group
			w.must(cmd.Wait())
			w.expect(output.Bytes(), map[string]string{"status": "feasible", "stop_reason": "interrupted", "cost": "12", "gap": "2", "failed": "[]"})
			if !w.holdsOptimum("out.sol") || running(plugin) {
				t.Errorf("out.sol holds %q; plugin running: %v", w.read("out.sol"), running(plugin))
			}
		})
	}
}

func TestAKilledRunLeavesATimetableToResumeFromAndNoPlugin(t *testing.T) {
	w := newWorkplace(t)
	cmd := w.pincer("solve", "small.ectt", "--start", "poor.sol", "-o", "out.sol", "--events", "events.jsonl")
	w.must(cmd.Start())
	plugin := w.awaitPlugin()
	w.await("the timetable to be saved", func() bool { return w.holdsOptimum("out.sol") })
	w.must(cmd.Process.Kill())
	_ = cmd.Wait()
	w.await("the plugin to go", func() bool { return !running(plugin) })

	output, err := w.pincer("solve", "small.ectt", "--start", "out.sol", "-o", "out.sol", "--gap", "2", "--json").Output()
	w.must(err)
	w.expect(output, map[string]string{"status": "within_gap", "cost": "12", "timetable_source": "start"})
}

func TestAnOutputThatBreaksDuringTheRunIsAnErrorAndTheTimetableIsRescued(t *testing.T) {
	w := newWorkplace(t)
	w.must(os.Mkdir(filepath.Join(w.folder, "out"), 0o755))
	var messages bytes.Buffer
	cmd := w.pincer("watch", "small.ectt", "--timetable", "theirs.sol", "-o", "out/best.sol", "--gap", "2", "--events", "events.jsonl")
	cmd.Stderr = &messages
	w.must(cmd.Start())
	w.awaitPlugin()
	w.must(os.Remove(filepath.Join(w.folder, "out")))
	w.must(os.Rename(filepath.Join(w.folder, "optimal.sol"), filepath.Join(w.folder, "theirs.sol")))
	_ = cmd.Wait()
	_, rescued, _ := strings.Cut(messages.String(), "the timetable is saved in ")
	rescued, _, _ = strings.Cut(rescued, " instead")
	defer os.Remove(rescued)
	if cmd.ProcessState.ExitCode() != 1 || !w.holdsOptimum(rescued) {
		t.Errorf("%v:\n%s", cmd.ProcessState, &messages)
	}
}

func TestAClosedProgressPipeDoesNotCostTheTimetable(t *testing.T) {
	w := newWorkplace(t)
	cmd := w.pincer("solve", "small.ectt", "-o", "out.sol", "--verbose", "--events", "events.jsonl")
	progress, err := cmd.StderrPipe()
	w.must(err)
	w.must(cmd.Start())
	_, err = bufio.NewReader(progress).ReadString('\n')
	w.must(err)
	w.must(progress.Close())
	w.awaitEvent(`"cost":12`)
	w.must(cmd.Process.Signal(syscall.SIGTERM))
	w.must(cmd.Wait())
	if !w.holdsOptimum("out.sol") {
		t.Errorf("out.sol holds %q", w.read("out.sol"))
	}
}

func TestASecondSignalKillsAStubbornSchedulerAtOnce(t *testing.T) {
	w := newWorkplace(t)
	cmd := w.pincer("watch", "small.ectt", "--timetable", "theirs.sol", "--stop-grace", "1h",
		"--", "sh", "-c", `trap "" TERM; echo $$ > pid; exec sleep 3600`)
	w.must(cmd.Start())
	scheduler := w.awaitScheduler()
	w.await("pincer to give up", func() bool { return cmd.Process.Signal(syscall.SIGINT) != nil || !running(scheduler) })
	_ = cmd.Wait()
	if cmd.ProcessState.ExitCode() != 1 || running(scheduler) {
		t.Errorf("%v; scheduler running: %v", cmd.ProcessState, running(scheduler))
	}
}

func TestANeighbourIsStoppedOnlyWhenItsWorkIsDone(t *testing.T) {
	w := newWorkplace(t)
	neighbour := exec.CommandContext(t.Context(), "sleep", "3600")
	w.must(neighbour.Start())
	watch := []string{"watch", "small.ectt", "--timetable", "optimal.sol", "--pid", strconv.Itoa(neighbour.Process.Pid)}

	w.must(w.pincer(append(watch, "--time-limit", "1")...).Run())
	if !running(neighbour.Process.Pid) {
		t.Fatal("the time limit stopped a scheduler that Pincer did not start")
	}
	w.must(w.pincer(append(watch, "--gap", "2")...).Run())
	if err := neighbour.Wait(); err == nil || !strings.Contains(err.Error(), "terminated") {
		t.Errorf("the scheduler ended with %v", err)
	}
}
