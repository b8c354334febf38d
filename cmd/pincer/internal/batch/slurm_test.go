//go:build linux && !race

package batch_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/batch"
	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/batch/slurmtest"
)

func TestSlurm(t *testing.T) {
	cluster := slurmtest.Start(t)
	pincer(t)
	for _, setting := range append(cluster.Env, "SQUEUE_PARTITION=other") {
		name, value, _ := strings.Cut(setting, "=")
		t.Setenv(name, value)
	}

	t.Run("tasks outgrow an array, and some fail or show late", func(t *testing.T) {
		folder, task, impossible := filepath.Join(t.TempDir(), awkward), crowded(3), crowded(3)
		impossible.Problem.Courses[0].Lectures = 3
		// The third result stays out of sight until the news comes that Slurm has ended every job.
		program := wrapped(t, `*--seed=1*) kill -KILL $$ ;;
*--seed=2*) scancel "$SLURM_ARRAY_JOB_ID"_"$SLURM_ARRAY_TASK_ID"; exec sleep 600 ;;
*--seed=3*) "$pincer" "$@" >"$0.late"; exit ;;`)
		options := batch.Options{Slurm: true, Program: program, Threads: 1, Memory: 800e6, Sbatch: []string{"--comment=two words"}}
		b, err := batch.Open(folder, options)
		check(t, err)
		defer b.Close()
		tasks := []batch.Task{task, seeded(task, 1), seeded(task, 2), seeded(task, 3), impossible}
		var outcomes []batch.Outcome
		done := make(chan struct{})
		go func() { outcomes, err = b.Run(t.Context(), tasks, nil); close(done) }()
		slurmtest.Await(t, "five jobs to end", func() bool {
			return len(strings.Fields(cluster.Run(t, "squeue", "--noheader", "--array", "--states=CD,F,CA", "--format=%i"))) == 5
		})
		showLate(t, folder, program+".late")
		<-done
		check(t, err)
		expect(t, outcomes, "fresh optimal 3", "ended as FAILED", "ended as CANCELLED", "fresh optimal 3", "fresh infeasible")

		asked := cluster.Run(t, "squeue", "--noheader", "--array", "--states=all", "--format=%c %m %l %k;")
		if strings.Count(asked, "1 954M 3:00 two words;") != 5 {
			t.Errorf("the jobs asked for:\n%s", asked)
		}
		if left, _ := filepath.Glob(filepath.Join(folder, "..", "*", "*.array")); len(left) > 0 {
			t.Errorf("%v is left", left)
		}
	})

	t.Run("a refusal is passed on, and leaves the folder fit for use", func(t *testing.T) {
		folder := t.TempDir()
		b, err := batch.Open(folder, batch.Options{Slurm: true, Sbatch: []string{"--partition=other"}})
		check(t, err)
		if _, err := b.Run(t.Context(), []batch.Task{crowded(3)}, nil); err == nil || !strings.Contains(err.Error(), "invalid partition") {
			t.Errorf("got %v", err)
		}
		check(t, b.Close())
		expect(t, run(t, folder, batch.Options{}, crowded(3)), "fresh optimal 3")
	})
}

// showLate puts a result in its place, after the batch has had time to miss it.
func showLate(t *testing.T, folder, late string) {
	time.Sleep(time.Second)
	scripts, _ := filepath.Glob(filepath.Join(folder, "..", "*", "*", "solve.sh"))
	for _, script := range scripts {
		if text, _ := os.ReadFile(script); strings.Contains(string(text), "--seed=3") {
			check(t, os.Rename(late, filepath.Join(filepath.Dir(script), "result.json")))
		}
	}
}
