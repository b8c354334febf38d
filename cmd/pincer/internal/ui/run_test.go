package ui_test

import (
	"bytes"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/ui"
)

// In testdata/version1, one run has ended, and the server was killed in the middle of the other.
const endedRun, cutRun = "/runs/ENDEDENDEDENDEDENDEDENDED2", "/runs/CUTCUTCUTCUTCUTCUTCUTCUT22"

func storedOptions(t *testing.T) ui.Options {
	options := usualOptions(t)
	must(t, os.CopyFS(options.Folder, os.DirFS(filepath.Join("testdata", "version1"))))
	return options
}

func TestRunsOfVersion1Open(t *testing.T) {
	t.Parallel()
	options := storedOptions(t)
	options.Limits.Days = 100_000
	v := visit(t, serve(t, options))
	v.get(endedRun).want(http.StatusOK, "small.ectt", "No timetable can cost less than 12 points", "Read 2 courses")
	v.get(endedRun+"/timetable/sol").want(http.StatusOK, "botany lab")
	v.await(cutRun, "Delete this run").want(http.StatusOK, "repaired with 3 changes")
}

func TestARunThatWasToldToStopIsNotResumed(t *testing.T) {
	t.Parallel()
	options := storedOptions(t)
	options.Limits.Days = 100_000
	path := filepath.Join(options.Folder, cutRun, "run.json")
	state, err := os.ReadFile(path)
	must(t, err)
	must(t, os.WriteFile(path, bytes.Replace(state, []byte(`"job": {`), []byte(`"job": {"stopped": true,`), 1), 0o600))
	visit(t, serve(t, options)).get(cutRun).want(http.StatusOK, "Needs repair", "Repair it")
}

func TestOldRunsAreDeletedAndThoseOfALaterVersionAreLeft(t *testing.T) {
	t.Parallel()
	options := storedOptions(t)
	later := filepath.Join(options.Folder, cutRun, "run.json")
	must(t, os.WriteFile(later, []byte(`{"version": 2, "stage": "idle"}`), 0o600))
	v := visit(t, serve(t, options))
	v.get(endedRun).want(http.StatusNotFound)
	v.get(cutRun).want(http.StatusNotFound)
	if left, _ := filepath.Glob(filepath.Join(options.Folder, "runs", "*", "run.json")); !slices.Equal(left, []string{later}) {
		t.Errorf("%v are left, want %s", left, later)
	}
}
