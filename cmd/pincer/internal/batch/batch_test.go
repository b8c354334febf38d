package batch_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/batch"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

// awkward is a folder's name that a shell, or sbatch, would like to interpret.
const awkward = `it's "100%j" $HOME \ ` + "`x`"

// crowded has one lecture, at which so many students must stand.
func crowded(standing int) batch.Task {
	return batch.Task{Formulation: timetable.UD2(), TimeLimit: time.Minute, Problem: &timetable.Problem{
		Name: "Crowded", Days: 1, PeriodsPerDay: 2,
		Courses: []timetable.Course{{Name: "linear algebra", Teacher: "Ng", Lectures: 1, MinWorkingDays: 1, Students: 10 + standing}},
		Rooms:   []timetable.Room{{Name: "hall", Capacity: 10}},
	}}
}

func seeded(task batch.Task, seed uint64) batch.Task {
	task.Seed = seed
	return task
}

func pincer(t *testing.T) string {
	testkit.Binary(t, "cmd/pincer-bound")
	return testkit.Binary(t, "cmd/pincer")
}

// wrapped returns a pincer that first runs the branch of a shell's case that its arguments match.
func wrapped(t *testing.T, branches string) string {
	path := filepath.Join(t.TempDir(), "pincer")
	script := fmt.Sprintf("#!/bin/sh\npincer='%s'\ncase \"$*\" in\n%s\nesac\nexec \"$pincer\" \"$@\"\n", pincer(t), branches)
	check(t, os.WriteFile(path, []byte(script), 0o755))
	return path
}

func run(t *testing.T, folder string, options batch.Options, tasks ...batch.Task) []batch.Outcome {
	t.Helper()
	if options.Program == "" {
		options.Program = pincer(t)
	}
	b, err := batch.Open(folder, options)
	check(t, err)
	defer b.Close()
	outcomes, err := b.Run(t.Context(), tasks, nil)
	check(t, err)
	return outcomes
}

// expect holds each outcome's description, such as "reused optimal 3", to a part of it.
func expect(t *testing.T, outcomes []batch.Outcome, want ...string) {
	t.Helper()
	for i, outcome := range outcomes {
		got := map[bool]string{false: "fresh", true: "reused"}[outcome.Reused]
		if result := outcome.Result; result != nil {
			got += fmt.Sprintf(" %s %d", result.Status, result.Score.Cost)
		}
		if outcome.Err != nil {
			got = fmt.Sprintf("error: %v", outcome.Err)
		}
		if !strings.Contains(got, want[i]) {
			t.Errorf("task %d: got %q, want %q", i, got, want[i])
		}
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestOnlyAnUnchangedTaskIsReused(t *testing.T) {
	folder, task := filepath.Join(t.TempDir(), awkward), crowded(3)
	expect(t, run(t, folder, batch.Options{}, task, crowded(3)), "fresh optimal 3", "fresh optimal 3")

	weighted, started := task, task
	weighted.Formulation, _ = task.Formulation.WithWeight(timetable.RoomCapacity, 2)
	started.Start = timetable.Timetable{{Period: 1}}
	outcomes := run(t, folder, batch.Options{}, task, crowded(4), weighted, seeded(task, 1), started)
	expect(t, outcomes, "reused optimal 3", "fresh optimal 4", "fresh optimal 6", "fresh optimal 3", "fresh optimal 3")
	if got := outcomes[4].Result; !slices.Equal(got.Timetable, started.Start) || got.Problem != task.Problem {
		t.Errorf("got the timetable %v, want the start, and the task's own problem", got.Timetable)
	}
	expect(t, run(t, folder, batch.Options{Flags: []string{"--gap=0"}}, task), "fresh optimal 3")
}

func TestOnlyAProofIsReusedUnderOtherLimits(t *testing.T) {
	folder, task, longer := t.TempDir(), crowded(3), crowded(3)
	longer.TimeLimit *= 2
	run(t, folder, batch.Options{}, task)
	expect(t, run(t, folder, batch.Options{Threads: 1, Memory: 2e9}, longer), "reused optimal 3")

	folder, lenient := t.TempDir(), batch.Options{Flags: []string{"--gap=3"}}
	task.Start = timetable.Timetable{{}}
	longer.Start = task.Start
	expect(t, run(t, folder, lenient, task), "fresh within_gap 3")
	expect(t, run(t, folder, lenient, task, longer), "reused within_gap 3", "fresh within_gap 3")
}

func TestADamagedResultIsSolvedAgain(t *testing.T) {
	folder := t.TempDir()
	run(t, folder, batch.Options{}, crowded(3))
	paths, _ := filepath.Glob(filepath.Join(folder, "*", "result.json"))
	whole, err := os.ReadFile(paths[0])
	check(t, err)
	check(t, os.WriteFile(filepath.Join(filepath.Dir(paths[0]), "timetable.csv"), []byte("course,room,day,period\n"), 0o644))
	for _, damaged := range []string{
		string(whole[:len(whole)/2]),
		strings.Replace(string(whole), `"cost": 3`, `"cost": 2`, 1),
		strings.Replace(string(whole), `"Ng"`, `"Ong"`, 1),
		strings.Replace(string(whole), `"closed"`, `"interrupted"`, 1),
	} {
		check(t, os.WriteFile(paths[0], []byte(damaged), 0o644))
		expect(t, run(t, folder, batch.Options{}, crowded(3)), "fresh optimal 3")
	}
}

func TestAFailedOrHungTaskSpoilsNoOtherAndIsTriedAgain(t *testing.T) {
	folder, hung := t.TempDir(), seeded(crowded(3), 2)
	tasks := []batch.Task{seeded(crowded(3), 1), crowded(3)}
	program := wrapped(t, "*--seed=1*) \"$pincer\" \"$@\"; echo 'pincer: a false claim' >&2; exit 1 ;;\n*--seed=2*) trap '' TERM; exec sleep 600 ;;")
	expect(t, run(t, folder, batch.Options{Program: program}, tasks...), "log says: pincer: a false claim", "fresh optimal 3")
	expect(t, run(t, folder, batch.Options{}, tasks...), "fresh optimal 3", "reused optimal 3")

	hung.TimeLimit = time.Millisecond
	batch.SetPatience(t, 100*time.Millisecond)
	expect(t, run(t, folder, batch.Options{Program: program}, hung), "it left no result (timed out)")
}

func TestARunWithoutItsPluginFailsAndKeepsItsTimetable(t *testing.T) {
	task := crowded(3)
	task.TimeLimit = time.Second
	t.Setenv("PINCER_BOUND", filepath.Join(t.TempDir(), "missing"))
	outcome := run(t, t.TempDir(), batch.Options{}, task)[0]
	if outcome.Err == nil || !strings.Contains(outcome.Err.Error(), "pincer-bound failed") || outcome.Result.Status == host.Optimal {
		t.Errorf("got %+v", outcome)
	}
}

func TestAFolderInUseOrOfALaterVersionIsRefused(t *testing.T) {
	folder := t.TempDir()
	first, err := batch.Open(folder, batch.Options{})
	check(t, err)
	if _, err := batch.Open(folder, batch.Options{}); err == nil || !strings.Contains(err.Error(), "another pincer") {
		t.Errorf("a second batch got %v", err)
	}
	check(t, first.Close())
	check(t, os.WriteFile(filepath.Join(folder, "version"), []byte("2\n"), 0o644))
	if _, err := batch.Open(folder, batch.Options{}); err == nil || !strings.Contains(err.Error(), "use a newer Pincer") {
		t.Errorf("a later version got %v", err)
	}
}
