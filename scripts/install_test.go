// Package scripts_test installs Pincer in each documented way and runs it outside the checkout.
package scripts_test

import (
	"bytes"
	"debug/buildinfo"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

const release = "v0.0.0-installed"

func TestEveryWayToInstallGivesAWorkingCopy(t *testing.T) {
	if testing.Short() {
		t.Skip("builds both commands from a fresh clone")
	}
	clone, home := freshClone(t), filepath.Join(t.TempDir(), "my programs")
	prefix, unpacked, gobin := filepath.Join(home, "prefix"), filepath.Join(home, "unpacked here"), filepath.Join(home, "go")

	// The clone borrows this checkout's downloads and its VeriPB, through a link that goes with it.
	testkit.VeriPB(t)
	deps := filepath.Join(clone, ".deps")
	check(t, os.MkdirAll(testkit.Deps(), 0o755))
	check(t, os.Symlink(testkit.Deps(), deps))
	run(t, clone, "make", "install", "dist", "PREFIX="+prefix)
	run(t, clone, "env", "GOBIN="+gobin, "go", "install", "./cmd/pincer", "./cmd/pincer-bound")
	archive := unpack(t, only(t, clone, "dist", "pincer-"+release+"-*.tar.gz"), unpacked)

	t.Run("a second build is silent", func(t *testing.T) {
		if said := run(t, clone, "make", "build"); said != "" {
			t.Errorf("make build said %q", said)
		}
	})
	t.Run("the build finds HiGHS", func(t *testing.T) { wantHiGHS(t, filepath.Join(clone, "bin", "pincer")) })
	t.Run("uninstall leaves no file", func(t *testing.T) { testUninstall(t, clone) })
	check(t, os.RemoveAll(clone))

	for name, root := range map[string]string{"make install": prefix, "archive": archive} {
		t.Run(name, func(t *testing.T) {
			pincer := filepath.Join(root, "bin", "pincer")
			if said := run(t, home, pincer, "version"); !strings.Contains(said, release) {
				t.Errorf("the version is not the clone's tag:\n%s", said)
			}
			if !slices.Contains(buildOf(t, pincer).Settings, debug.BuildSetting{Key: "CGO_ENABLED", Value: "0"}) {
				t.Error("pincer was built with cgo")
			}
			only(t, root, "share", "bash-completion", "completions", "pincer")
			wantHiGHS(t, pincer)
			wantOptimum(t, pincer)
			wantVeriPB(t, root)
		})
	}
	t.Run("through a link", func(t *testing.T) {
		link := filepath.Join(t.TempDir(), "pincer")
		check(t, os.Symlink(filepath.Join(archive, "bin", "pincer"), link))
		wantHiGHS(t, link)
	})
	t.Run("go install", func(t *testing.T) {
		pincer := filepath.Join(gobin, "pincer")
		wantOptimum(t, pincer)
		library := only(t, archive, "lib", "pincer", "libhighs.*")
		wantHiGHS(t, "env", "PINCER_HIGHS="+library, pincer)
	})
	t.Run("the archive has its licences", func(t *testing.T) { testLicences(t, archive) })
}

func testUninstall(t *testing.T, clone string) {
	prefix := t.TempDir()
	run(t, clone, "make", "install", "PREFIX="+prefix)
	run(t, clone, "make", "uninstall", "PREFIX="+prefix)
	check(t, filepath.WalkDir(prefix, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			t.Errorf("%s is left", path)
		}
		return err
	}))

	own := filepath.Join(prefix, "bin", "veripb")
	check(t, os.WriteFile(own, []byte("mine"), 0o755))
	run(t, clone, "scripts/install.sh", prefix)
	run(t, clone, "scripts/install.sh", "--remove", prefix)
	if text, err := os.ReadFile(own); string(text) != "mine" {
		t.Errorf("the user's own VeriPB is gone: %v", err)
	}
}

// wantVeriPB verifies a certificate with nothing on the PATH.
func wantVeriPB(t *testing.T, root string) {
	t.Helper()
	pincer, folder := filepath.Join(root, "bin", "pincer"), t.TempDir()
	instance := filepath.Join(testkit.Root(), "cmd", "pincer", "internal", "cli", "testdata", "files", "small.ectt")
	run(t, folder, pincer, "solve", instance, "--certificate", "proof")
	said := run(t, folder, "env", "PATH=", pincer, "verify", instance, "proof")
	if !strings.HasPrefix(said, "Verified by VeriPB") {
		t.Errorf("verify said %q", said)
	}
}

// testLicences takes the list of modules from the programs themselves.
func testLicences(t *testing.T, archive string) {
	components := []string{"go", "cadical", "highs", "rust", "crates/veripb@*", "crates/malachite-nz@*", "crates/libmimalloc-sys@*"}
	for _, program := range []string{"pincer", "pincer-bound"} {
		for _, module := range buildOf(t, filepath.Join(archive, "bin", program)).Deps {
			components = append(components, "modules/"+module.Path+"@"+module.Version)
		}
	}
	for _, component := range components {
		files, err := filepath.Glob(filepath.Join(archive, "licences", component, "*"))
		check(t, err)
		if !slices.ContainsFunc(files, statesTerms) {
			t.Errorf("no licence for %s among %q", component, files)
		}
	}
	if !statesTerms(filepath.Join(archive, "LICENSE")) {
		t.Error("Pincer's own licence is missing")
	}
}

func statesTerms(path string) bool {
	text, _ := os.ReadFile(path)
	return bytes.Contains(bytes.ToLower(text), []byte("warrant"))
}

// wantOptimum solves the example in a folder of its own, and scores the timetable that is written.
func wantOptimum(t *testing.T, pincer string) {
	t.Helper()
	folder := exampleFolder(t)
	var result struct {
		Status     string
		LowerBound int `json:"lower_bound"`
	}
	said := run(t, folder, pincer, "solve", "faculty.ectt", "-o", "faculty.sol", "--time-limit", "5m", "--json", "--quiet")
	check(t, json.NewDecoder(strings.NewReader(said)).Decode(&result))

	problem, _, err := format.ReadInstance(filepath.Join(folder, "faculty.ectt"))
	check(t, err)
	lectures, _, err := format.ReadTimetable(filepath.Join(folder, "faculty.sol"), problem)
	check(t, err)
	score, err := timetable.Evaluate(problem, timetable.UD2(), lectures)
	check(t, err)
	if result.Status != "optimal" || !score.Feasible() || score.Cost != result.LowerBound {
		t.Errorf("got %+v for a timetable of cost %d with violations %v", result, score.Cost, score.Violations)
	}
}

// wantHiGHS runs a method that fails without the library.
func wantHiGHS(t *testing.T, pincer ...string) {
	t.Helper()
	var result struct{ Warnings []string }
	said := run(t, exampleFolder(t), append(pincer, "bound", "faculty.ectt", "--method", "rooms", "--json", "--quiet")...)
	check(t, json.NewDecoder(strings.NewReader(said)).Decode(&result))
	if len(result.Warnings) > 0 {
		t.Errorf("warnings: %q", result.Warnings)
	}
}

func exampleFolder(t *testing.T) string {
	t.Helper()
	folder := t.TempDir()
	check(t, copyFile(filepath.Join(testkit.Root(), "examples", "faculty.ectt"), filepath.Join(folder, "faculty.ectt")))
	return folder
}

// freshClone commits the work tree to a new repository and clones that, so that changes which are
// not yet committed are tested too, and ignored files are left behind.
func freshClone(t *testing.T) string {
	t.Helper()
	if _, err := os.Stat(filepath.Join(testkit.Root(), ".git")); err != nil {
		t.Skip("the source is not a git checkout")
	}
	origin, clone := t.TempDir(), filepath.Join(t.TempDir(), "fresh clone")
	files := run(t, testkit.Root(), "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")
	for file := range strings.SplitSeq(strings.TrimSuffix(files, "\x00"), "\x00") {
		// A file may be deleted and not yet staged.
		if err := copyFile(filepath.Join(testkit.Root(), file), filepath.Join(origin, file)); !errors.Is(err, fs.ErrNotExist) {
			check(t, err)
		}
	}
	git := func(args ...string) {
		run(t, origin, append([]string{
			"env", "GIT_CONFIG_GLOBAL=" + os.DevNull, "git", "-c", "user.name=test", "-c", "user.email=test@example.org",
		}, args...)...)
	}
	git("init")
	git("add", ".")
	git("commit", "--message", "Snapshot")
	git("tag", release)
	git("clone", "file://"+origin, clone)
	return clone
}

func copyFile(from, to string) error {
	info, err := os.Stat(from)
	if err != nil {
		return err
	}
	content, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return errors.Join(os.MkdirAll(filepath.Dir(to), 0o755), os.WriteFile(to, content, info.Mode()))
}

// unpack returns the archive's top folder.
func unpack(t *testing.T, archive, folder string) string {
	t.Helper()
	check(t, os.MkdirAll(folder, 0o755))
	run(t, folder, "tar", "-xzf", archive)
	return only(t, folder, "*")
}

// only returns the one path that a pattern matches.
func only(t *testing.T, pattern ...string) string {
	t.Helper()
	matches, err := filepath.Glob(filepath.Join(pattern...))
	if err != nil || len(matches) != 1 {
		t.Fatalf("%s matches %q (%v), want one path", filepath.Join(pattern...), matches, err)
	}
	return matches[0]
}

func buildOf(t *testing.T, program string) *debug.BuildInfo {
	t.Helper()
	info, err := buildinfo.ReadFile(program)
	check(t, err)
	return info
}

// run runs a command as a user's shell would, without what make test has put in the environment.
// It returns standard output and, after that, standard error.
func run(t *testing.T, folder string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
	cmd.Dir = folder
	cmd.Env = slices.DeleteFunc(cmd.Environ(), func(variable string) bool {
		return slices.ContainsFunc(
			[]string{"PINCER_", "MAKE", "MFLAGS=", "DEPS=", "DESTDIR=", "VERSION=", "GIT_"},
			func(prefix string) bool { return strings.HasPrefix(variable, prefix) })
	})
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", strings.Join(args, " "), err, stdout, &stderr)
	}
	return string(stdout) + stderr.String()
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
