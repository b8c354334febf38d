package cli_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/plugin"
)

// TestMain puts plugins that misbehave on PATH. Each is this test program under another name.
func TestMain(m *testing.M) {
	programs := map[string]func(){
		"mute-plugin": func() { time.Sleep(time.Hour) },
	}
	for name, behave := range map[string]func(host.Link){
		"honest-plugin":   func(link host.Link) { link.Send(claim(10)) },
		"lying-plugin":    func(link host.Link) { link.Send(claim(1000)) },
		"denying-plugin":  func(link host.Link) { link.Send(host.Update{Infeasibility: &host.Infeasibility{Method: "guessing"}}) },
		"nonsense-plugin": func(link host.Link) { link.Send(claim(10, host.Reason{Points: 10, Courses: []string{"alchemy"}})) },
		"crashing-plugin": func(link host.Link) { failAfterBound(link, syscall.SIGKILL) },
		"greedy-plugin":   func(link host.Link) { link.Send(claim(10)); hoard() },
		"frozen-plugin":   func(link host.Link) { failAfterBound(link, syscall.SIGSTOP) },
	} {
		programs[name] = func() {
			plugin.Serve(host.BounderFunc(func(ctx context.Context, _ host.Task, link host.Link) error {
				// A test that wants to know which process this is reads it from the warning.
				if os.Getenv("TELL_PID") != "" {
					link.Send(host.Update{Warning: fmt.Sprint("pid ", os.Getpid())})
				}
				behave(link)
				<-ctx.Done()
				return nil
			}))
		}
	}
	testscript.Main(m, programs)
}

func claim(value int, reasons ...host.Reason) host.Update {
	return host.Update{Bound: &host.Bound{Parts: []host.Part{{Name: "whole", Method: "guessing", Value: value, Reasons: reasons}}}}
}

// failAfterBound signals its own process once the script's events.jsonl shows that the host has a
// bound of 10.
func failAfterBound(link host.Link, signal syscall.Signal) {
	link.Send(claim(10))
	for ; ; time.Sleep(10 * time.Millisecond) {
		events, _ := os.ReadFile(filepath.Join(os.Getenv("WORK"), "events.jsonl"))
		if strings.Contains(string(events), `"lower_bound":10`) {
			_ = syscall.Kill(os.Getpid(), signal)
			return
		}
	}
}

// hoard takes half a gigabyte, slowly enough for a bound to get ahead of it, and keeps it.
func hoard() {
	var blocks [][]byte
	for range 100 {
		blocks = append(blocks, bytes.Repeat([]byte{1}, 5e6))
		time.Sleep(20 * time.Millisecond)
	}
	time.Sleep(time.Hour)
	runtime.KeepAlive(blocks)
}

// programs builds pincer and pincer-bound and returns their folder.
func programs(t *testing.T) string {
	testkit.Binary(t, "cmd/pincer-bound")
	return filepath.Dir(testkit.Binary(t, "cmd/pincer"))
}

// TestScripts runs the real programs. Every script starts with a copy of testdata/files, in which
// small.ectt has the optimum 12: 10 for students who stand, and 2 for an isolated lecture. In
// rules.json, which has a laboratory of two periods and a walk that needs no room, it is 3, for a wish.
func TestScripts(t *testing.T) {
	folder := programs(t)
	fakes, err := exec.LookPath("honest-plugin")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join("testdata", "scripts"),
		Setup: func(env *testscript.Env) error {
			env.Setenv("PATH", folder+string(os.PathListSeparator)+env.Getenv("PATH"))
			env.Setenv("FAKES", filepath.Dir(fakes))
			env.Setenv("PINCER_HIGHS", os.Getenv("PINCER_HIGHS"))
			env.Setenv("PINCER_VERIPB", filepath.Join(testkit.Deps(), "bin", "veripb"))
			env.Setenv("DATA", os.Getenv("PINCER_DATA"))
			return os.CopyFS(env.WorkDir, os.DirFS(filepath.Join("testdata", "files")))
		},
		Condition: func(condition string) (bool, error) {
			variable, known := map[string]string{"data": "PINCER_DATA", "highs": "PINCER_HIGHS"}[condition]
			if !known {
				return false, fmt.Errorf("unknown condition %q", condition)
			}
			return os.Getenv(variable) != "", nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "fields": fields, "gone": gone},
	})
}

// exits CODE PROGRAM ARGS... runs a program and checks its exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code, err := "0", ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code, err = strconv.Itoa(exit.ExitCode()), nil
	}
	ts.Check(err)
	if code != args[0] {
		ts.Fatalf("exit code %s, want %s", code, args[0])
	}
}

// fields FILE PATH=VALUE... checks values in a file that holds exactly one JSON object.
func fields(ts *testscript.TestScript, _ bool, args []string) {
	var object any
	ts.Check(json.Unmarshal([]byte(ts.ReadFile(args[0])), &object))
	for _, expectation := range args[1:] {
		path, want, _ := strings.Cut(expectation, "=")
		if got := lookUp(object, path); got != want {
			ts.Fatalf("%s is %s, want %s", path, got, want)
		}
	}
}

// lookUp follows a dotted path and returns the value as JSON, without the quotes of a string.
func lookUp(value any, path string) string {
	for key := range strings.SplitSeq(path, ".") {
		object, _ := value.(map[string]any)
		var found bool
		if value, found = object[key]; !found {
			return "absent"
		}
	}
	text, _ := json.Marshal(value)
	return strings.Trim(string(text), `"`)
}

// gone FILE checks that no process has any of the IDs in a file.
func gone(ts *testscript.TestScript, _ bool, args []string) {
	pids := strings.Fields(ts.ReadFile(args[0]))
	if len(pids) == 0 {
		ts.Fatalf("%s lists no process", args[0])
	}
	for _, text := range pids {
		pid, err := strconv.Atoi(text)
		ts.Check(err)
		if running(pid) {
			ts.Fatalf("process %d is still running", pid)
		}
	}
}

// running counts a zombie as gone, since a container may have no init to reap it.
func running(pid int) bool {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	return syscall.Kill(pid, 0) == nil && !strings.Contains(string(status), "(zombie)")
}
