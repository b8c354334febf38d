//go:build unix

package plugin

import (
	"bufio"
	"context"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/testkit"
)

// checkGivenUp checks that a plugin had its restarts, and that each of its faults was reported.
func checkGivenUp(t *testing.T, err error, warnings []string, fault string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), fault) || !strings.Contains(err.Error(), "giving up") {
		t.Errorf("got error %v, want one with %q", err, fault)
	}
	reported := slices.DeleteFunc(slices.Clone(warnings), func(w string) bool { return !strings.Contains(w, fault) })
	if len(reported) != 1+maxRestarts {
		t.Errorf("got warnings %q, want %d with %q", warnings, 1+maxRestarts, fault)
	}
}

func TestABrokenPluginIsReportedAndGivenUpOn(t *testing.T) {
	t.Parallel()
	for name, fault := range map[string]string{
		"crasher":  `crashed (exit status 2, after "panic: the solver fell over")`,
		"panicker": "the bounder panicked: out of range",
		"quitter":  `ended before its handshake (exit status 127, after "libsolver.so: not found")`,
		"vanisher": "crashed (signal: killed)",
		"homeless": "no such file or directory",
		"future":   "incompatible API version",
		"plain":    "authentication handshake failed",
	} {
		t.Run(name, func(t *testing.T) {
			link := newTestLink()
			link.onUpdate = func(host.Update) { link.acknowledge() }
			var log syncBuffer
			err := Client{Path: role(t, name), Logger: zerolog.New(&log).Level(zerolog.InfoLevel)}.Prove(t.Context(), smallTask(), link)
			checkGivenUp(t, err, link.warnings(), fault)
			if log.String() != "" {
				t.Errorf("go-plugin told the user:\n%s", &log)
			}
		})
	}
}

// The plugin's socket outlives it, as one held by a child would, and never answers.
func TestConnectingEndsWithTheContext(t *testing.T) {
	const connectTimeout = 20 * time.Second // gRPC's own
	deaf, err := net.Listen("unix", filepath.Join(testkit.ShortTempDir(t), "socket"))
	if err != nil {
		t.Fatal(err)
	}
	defer deaf.Close()
	t.Setenv("DEAF_SOCKET", deaf.Addr().String())
	stop := start(t.Context(), t, Client{Path: role(t, "deserter"), patience: time.Hour}, smallTask(), newTestLink())
	conn, err := deaf.Accept()
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	began := time.Now()
	if err := stop(); err != nil || time.Since(began) > connectTimeout/2 {
		t.Errorf("got error %v after %v", err, time.Since(began))
	}
}

func TestAFileThatIsNoProgramIsReported(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "notes")
	if err := os.WriteFile(path, []byte("not a program"), 0o755); err != nil {
		t.Fatal(err)
	}
	link := newTestLink()
	err := Client{Path: path}.Prove(t.Context(), smallTask(), link)
	checkGivenUp(t, err, link.warnings(), "could not be started")
}

func TestNonsenseNeverReachesTheHost(t *testing.T) {
	t.Parallel()
	for method, fault := range map[string]string{
		"no such course": "is not in the problem",
		"a clash":        "a timetable that is not feasible",
		"negative bound": "a malformed bound",
		"wrong sum":      "its parts add up to 1, not 3",
		"endless list":   "too large",
		"flood":          "more than 100 warnings",
	} {
		t.Run(method, func(t *testing.T) {
			task, link := smallTask(), newTestLink()
			task.Method = method
			err := Client{Path: role(t, "babbler")}.Prove(t.Context(), task, link)
			checkGivenUp(t, err, link.warnings(), fault)
			if !slices.Equal(link.bounds(), []int{1, 1, 1}) {
				t.Errorf("got bounds %v, want the good one of each launch", link.bounds())
			}
			if slices.ContainsFunc(link.updates, func(u host.Update) bool { return u.Timetable != nil }) {
				t.Error("a bad timetable was passed on")
			}
		})
	}
}

func TestARestartWithAnotherSeedCanSucceed(t *testing.T) {
	t.Parallel()
	link := newTestLink()
	err := Client{Path: role(t, "unlucky")}.Prove(t.Context(), smallTask(), link)
	want := []string{"unlucky failed: the plugin crashed (signal: killed); restart 1 of 2"}
	if err != nil || !slices.Equal(link.warnings(), want) || !slices.Equal(link.bounds(), []int{1}) {
		t.Errorf("got error %v, warnings %q and bounds %v", err, link.warnings(), link.bounds())
	}
}

func TestWhatARestartCannotMendIsReportedOnce(t *testing.T) {
	t.Parallel()
	for path, warning := range map[string]string{
		role(t, "refuser"): "refuser failed: no licence",
		role(t, "cramped"): "cramped failed: past my limit",
		"no-such-plugin":   "no-such-plugin is neither beside this program nor on PATH",
	} {
		result, err := host.Solve(t.Context(), smallTask(), host.Options{Bounders: []host.Bounder{Client{Path: path}}})
		if err != nil {
			t.Fatal(err)
		}
		if len(result.Warnings) != 1 || !strings.Contains(result.Warnings[0], warning) {
			t.Errorf("got warnings %q, want one with %q", result.Warnings, warning)
		}
	}
}

func TestAHangBeforeTheHandshakeIsReported(t *testing.T) {
	t.Parallel()
	link := newTestLink()
	err := Client{Path: role(t, "mute"), patience: 100 * time.Millisecond}.Prove(t.Context(), smallTask(), link)
	checkGivenUp(t, err, link.warnings(), "hung")
}

func TestAStoppedPluginIsKilledAndRestarted(t *testing.T) {
	t.Parallel()
	link := newTestLink()
	link.onUpdate = func(host.Update) { link.acknowledge() }
	start(t.Context(), t, Client{Path: role(t, "freezer"), patience: 3 * time.Second}, smallTask(), link)
	link.awaitWarning(t, "hung: it was silent for 3s; restart 1 of 2")
	awaitDeath(t, link.warnings()[0])
	eventually(t, "the second process", func() bool { return len(link.warnings()) > 2 })
}

func TestHeartbeatsKeepAThinkingPluginAlive(t *testing.T) {
	t.Parallel()
	link := newTestLink()
	err := Client{Path: role(t, "thinker"), patience: thinkingTime - time.Second}.Prove(t.Context(), smallTask(), link)
	if err != nil || len(link.updates) > 0 {
		t.Errorf("got error %v and updates %+v", err, link.updates)
	}
}

func TestASlowLinkIsNotTakenForAHungPlugin(t *testing.T) {
	t.Parallel()
	link := newTestLink()
	link.onUpdate = func(host.Update) { time.Sleep(thinkingTime) }
	err := Client{Path: role(t, "counter"), patience: thinkingTime - time.Second}.Prove(t.Context(), smallTask(), link)
	if err != nil || len(link.warnings()) > 0 {
		t.Errorf("got error %v and warnings %q", err, link.warnings())
	}
}

// With an hour's patience, only the end of the context can make these calls return.
func TestNoPluginOutlastsTheContext(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"stubborn", "freezer", "parent"} {
		t.Run(name, func(t *testing.T) {
			link := newTestLink()
			stop := start(t.Context(), t, Client{Path: role(t, name), patience: time.Hour}, smallTask(), link)
			pid := link.awaitWarning(t, "")
			if link.acknowledge(); name == "freezer" {
				eventually(t, "the plugin to stop", func() bool { return processState(t, pid) == 'T' })
			}
			if err := stop(); err != nil || len(link.warnings()) != 1 {
				t.Errorf("got error %v and warnings %q", err, link.warnings())
			}
			awaitDeath(t, pid)
		})
	}
	for _, name := range []string{"mute", "stubborn"} {
		t.Run(name+" at a deadline", func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
			defer cancel()
			link := newTestLink()
			err := Client{Path: role(t, name), patience: time.Hour}.Prove(ctx, smallTask(), link)
			if err != nil || ctx.Err() == nil || strings.Contains(strings.Join(link.warnings(), ""), "failed") {
				t.Errorf("got error %v and warnings %q", err, link.warnings())
			}
		})
	}
}

// startHost runs a host as a shell would, in a process group of its own. It returns the host, its
// output after the plugin's process id, and that id.
func startHost(t *testing.T, pluginPath string, environment ...string) (*exec.Cmd, *bufio.Scanner, string) {
	t.Helper()
	cmd := exec.Command(role(t, "host"), pluginPath)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Env = append(os.Environ(), environment...)
	stdout, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = cmd.Process.Kill(), cmd.Wait() })
	lines := bufio.NewScanner(stdout)
	lines.Scan()
	return cmd, lines, lines.Text()
}

func TestThePluginDiesWithAKilledHostAndLeavesNoFile(t *testing.T) {
	t.Parallel()
	// The kernel's signal reaches only the script, so the plugin behind it has to notice for itself.
	script := filepath.Join(t.TempDir(), "wrapper")
	if err := os.WriteFile(script, []byte("#!/bin/sh\n'"+role(t, "stubborn")+"'\nexit $?\n"), 0o755); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{role(t, "stubborn"), script} {
		scratch := testkit.ShortTempDir(t)
		cmd, _, pid := startHost(t, path, "TMPDIR="+scratch)
		if processState(t, pid) == 'Z' {
			t.Fatal("the plugin is not running")
		}
		_ = cmd.Process.Kill()
		awaitDeath(t, pid)
		if litter, _ := os.ReadDir(scratch); len(litter) > 0 {
			t.Errorf("%v was left behind", litter)
		}
	}
}

func TestEvenAStoppedPluginDiesWithItsHost(t *testing.T) {
	t.Parallel()
	if runtime.GOOS != "linux" {
		t.Skip("only Linux signals a process when its parent dies")
	}
	cmd, _, pid := startHost(t, role(t, "freezer"))
	_ = cmd.Process.Signal(os.Interrupt)
	eventually(t, "the plugin to stop", func() bool { return processState(t, pid) == 'T' })
	_ = cmd.Process.Kill()
	awaitDeath(t, pid)
}

func TestThePluginSurvivesCtrlC(t *testing.T) {
	t.Parallel()
	cmd, lines, pid := startHost(t, role(t, "patient"))
	number, _ := strconv.Atoi(pid)
	if group, err := syscall.Getpgid(number); err != nil || group != number {
		t.Errorf("plugin %s is in process group %d (%v), not its own", pid, group, err)
	}
	if err := syscall.Kill(-cmd.Process.Pid, syscall.SIGINT); err != nil {
		t.Fatal(err)
	}
	if lines.Scan(); lines.Text() != "bound 1" {
		t.Errorf("after Ctrl-C the host got %q", lines.Text())
	}
}

func TestAPluginMayListenOnlyOnThisMachine(t *testing.T) {
	t.Parallel()
	for address, allowed := range map[string]bool{"127.0.0.1:1": true, "[::1]:1": true, "192.0.2.1:1": false, "host.invalid:1": false} {
		if _, _, err := new(process).PluginToHost("tcp", address); (err == nil) != allowed {
			t.Errorf("%s gave error %v", address, err)
		}
	}
}
