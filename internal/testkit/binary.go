package testkit

import (
	"os"
	"path/filepath"
	"sync"
	"testing"
)

// programs holds, for each program that has been asked for, a function that builds it once.
var programs sync.Map

// Binary builds a program of this module, such as "cmd/pincer-bound", and returns its absolute
// path. All programs share a folder, so pincer finds pincer-bound once both have been asked for.
//
// The folder is bin/test in the checkout. It outlives the tests, so that a program which is up to
// date is not linked again for every package.
func Binary(tb testing.TB, pkg string) string {
	tb.Helper()
	path, err := Build(pkg)
	if err != nil {
		tb.Fatal(err)
	}
	return path
}

// Build is [Binary] for a TestMain, which has no test to fail.
func Build(pkg string) (path string, err error) {
	path = filepath.Join(Root(), "bin", "test", filepath.Base(pkg))
	return path, buildOnce(root, pkg, path)
}

func buildOnce(source, pkg, path string) error {
	build, _ := programs.LoadOrStore(path, sync.OnceValue(func() error { return buildProgram(source, pkg, path) }))
	return build.(func() error)()
}

// Root returns the top folder of the checkout.
func Root() string { return root }

// root and environment are noted before any test can change the working directory or PATH.
var root, environment = findRoot(), os.Environ()

func findRoot() string {
	folder, _ := os.Getwd()
	for folder != filepath.Dir(folder) {
		if _, err := os.Stat(filepath.Join(folder, "go.mod")); err == nil {
			break
		}
		folder = filepath.Dir(folder)
	}
	return folder
}

// buildProgram renames the program into place, as another package's tests may be running it.
func buildProgram(source, pkg, path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	scratch, err := os.MkdirTemp(filepath.Dir(path), "building")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	fresh := filepath.Join(scratch, filepath.Base(path))
	_ = os.Link(path, fresh) // the Go tool leaves it alone if it is up to date

	if err := runIn(source, "go", "build", "-buildvcs=false", "-o", fresh, "./"+pkg); err != nil {
		return err
	}
	return os.Rename(fresh, path)
}
