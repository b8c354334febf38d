// Package guards_test holds today's Pincer to every release in [testkit.Releases], and its imports to
// the architecture.
package guards_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/pincer-timetabling/pincer/internal/testkit"
)

const module = "github.com/pincer-timetabling/pincer"

// tool returns the path of a pinned tool.
func tool(t *testing.T, name string) string {
	t.Helper()
	path := filepath.Join(testkit.Deps(), "bin", name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("%s is missing; make test sets it up", name)
	}
	return path
}

// run returns the standard output of a command, which must succeed.
func run(t *testing.T, folder, name string, args ...string) string {
	t.Helper()
	var log bytes.Buffer
	command := exec.CommandContext(t.Context(), name, args...)
	command.Dir, command.Stderr = folder, &log
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", command, err, output, &log)
	}
	return string(output)
}
