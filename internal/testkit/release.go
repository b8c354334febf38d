package testkit

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Releases lists the released commits, oldest first. A new release joins it, and none ever leaves.
var Releases = []string{
	"706e90fd26d3af8dc8d5a1d6e341201d466b719d",
}

// EachRelease runs a subtest for every release.
func EachRelease(t *testing.T, test func(t *testing.T, release string)) {
	t.Helper()
	for _, release := range Releases {
		t.Run(release[:7], func(t *testing.T) { test(t, release) })
	}
}

// Deps returns the folder that scripts/setup.sh installs into.
func Deps() string { return cmp.Or(os.Getenv("DEPS"), filepath.Join(Root(), ".deps")) }

// VeriPB returns the path of the proof checker. It skips the test where make has not set that up.
func VeriPB(tb testing.TB) string {
	tb.Helper()
	path, err := exec.LookPath(filepath.Join(Deps(), "bin", "veripb"))
	if err != nil {
		tb.Skipf("run make test, which builds VeriPB: %v", err)
	}
	return path
}

// ReleasedSource returns a folder with a release's files, which the test must not change. It skips
// the test where the checkout lacks that commit, as a shallow clone does.
func ReleasedSource(tb testing.TB, release string) string {
	tb.Helper()
	source := filepath.Join(Deps(), "releases", release, "source")
	if _, err := os.Stat(source); err == nil {
		return source
	}
	if err := runIn(Root(), "git", "cat-file", "-e", release+"^{commit}"); err != nil {
		tb.Skipf("the checkout's history lacks release %s: %v", release, err)
	}
	if err := unpackRelease(release, source); err != nil {
		tb.Fatal(err)
	}
	return source
}

// ReleasedBinary is [Binary] for a program as it was in a release. The programs of one release share
// a folder, so its pincer finds its pincer-bound once both have been asked for.
func ReleasedBinary(tb testing.TB, release, pkg string) string {
	tb.Helper()
	source := ReleasedSource(tb, release)
	path := filepath.Join(filepath.Dir(source), "bin", filepath.Base(pkg))
	if err := buildOnce(source, pkg, path); err != nil {
		tb.Fatal(err)
	}
	return path
}

// unpackRelease renames the folder into place, as another package's tests may be unpacking it too.
func unpackRelease(release, folder string) error {
	if err := os.MkdirAll(filepath.Dir(folder), 0o755); err != nil {
		return err
	}
	scratch, err := os.MkdirTemp(filepath.Dir(folder), "unpacking")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	if err := runIn(Root(), "git", "archive", "--prefix", "source/", "--output", filepath.Join(scratch, "source.tar"), release); err != nil {
		return err
	}
	if err := runIn(scratch, "tar", "-xf", "source.tar"); err != nil {
		return err
	}
	if err := os.Rename(filepath.Join(scratch, "source"), folder); !errors.Is(err, os.ErrExist) {
		return err
	}
	return nil
}

// runIn runs a command in the environment that the tests began with.
func runIn(folder, name string, args ...string) error {
	command := exec.Command(name, args...)
	command.Dir, command.Env = folder, environment
	if output, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", command, err, output)
	}
	return nil
}
