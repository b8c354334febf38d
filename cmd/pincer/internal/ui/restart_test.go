//go:build !race

package ui_test

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io/fs"
	"math"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/shirou/gopsutil/v4/process"
)

// launch starts the real command on a folder, and returns it with the URL that it prints.
func launch(t *testing.T, folder, address string) (*exec.Cmd, string) {
	cmd := exec.CommandContext(t.Context(), pincer(t), "ui", "--listen", address, "--folder", folder, "--threads", "1", "--quiet")
	cmd.Cancel, cmd.Stderr = func() error { return cmd.Process.Signal(syscall.SIGTERM) }, t.Output()
	out, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Wait() })
	link, err := bufio.NewReader(out).ReadString('\n')
	must(t, err)
	return cmd, strings.TrimSpace(link)
}

// family lists a process's descendants.
func family(pid int32) (descendants []*process.Process) {
	children, _ := (&process.Process{Pid: pid}).Children() // it may have none
	for _, child := range children {
		descendants = append(append(descendants, child), family(child.Pid)...)
	}
	return descendants
}

// costOf has check score a timetable, which must be feasible.
func costOf(t *testing.T, instance, timetable string) int {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), pincer(t), "check", instance, timetable, "--json").Output()
	must(t, err)
	var score struct{ Cost int }
	must(t, json.Unmarshal(out, &score))
	return score.Cost
}

func TestRunsOutlastARestart(t *testing.T) {
	t.Parallel()
	folder := filepath.Join(t.TempDir(), "state")
	server, link := launch(t, folder, "127.0.0.1:0")
	v := visit(t, link)
	done, busy, waiting := v.submit(small(t)), v.submit(endless(t)), v.submit(small(t))
	v.finish(done, "solve")
	v.start(busy, "solve")
	v.start(waiting, "solve")
	instance, best := filepath.Join(folder, busy, "data", "endless.json"), filepath.Join(folder, busy, "best.csv")

	second, _ := exec.CommandContext(t.Context(), pincer(t), "ui", "--listen", "127.0.0.1:0", "--folder", folder).CombinedOutput()
	if !strings.Contains(string(second), "another pincer ui is using") {
		t.Errorf("a second server says %q", second)
	}
	cost := math.MaxInt
	for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGTERM} {
		v.await(busy, "Looking for a better timetable")
		var commands []*process.Process
		await(t, func() (string, bool) {
			_, err := os.Stat(best)
			commands = family(int32(server.Process.Pid))
			return "a timetable and a plugin", err == nil && len(commands) >= 2
		})
		must(t, server.Process.Signal(signal))
		if err := server.Wait(); signal == syscall.SIGTERM {
			must(t, err)
		}
		for _, command := range commands {
			await(t, func() (string, bool) {
				status, err := command.Status()
				return fmt.Sprint("the end of process ", command.Pid), err != nil || slices.Contains(status, process.Zombie)
			})
		}
		cost = min(cost, costOf(t, instance, best))

		var again string
		if server, again = launch(t, folder, strings.TrimPrefix(v.site, "http://")); again != link {
			t.Fatalf("the link has changed from %s to %s", link, again)
		}
		v.get(done).want(http.StatusOK, "Proved optimal")
		v.get(waiting).want(http.StatusOK, "Waiting for 1 other run")
		v.get(busy).want(http.StatusOK, "Pincer was restarted")
	}
	v.await(busy, "Looking for a better timetable")
	v.post(busy+"/stop", "")
	v.await(busy, "Valid, not proved optimal")
	if last := costOf(t, instance, best); last > cost {
		t.Errorf("the cost has risen from %d to %d", cost, last)
	}
	v.await(waiting, "Proved optimal")

	must(t, filepath.Walk(folder, func(path string, info fs.FileInfo, err error) error {
		if err == nil && info.Mode().Perm()&0o077 != 0 {
			t.Errorf("%s has the mode %v", path, info.Mode())
		}
		return err
	}))
}
