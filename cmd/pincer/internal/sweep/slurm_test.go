//go:build linux && !race

package sweep_test

import (
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/batch/slurmtest"
)

var submitted = regexp.MustCompile(`Submitted job array (\d+)`)

// array waits for the sweep's first job array, and returns its number.
func (p process) array() string {
	return submitted.FindStringSubmatch(p.hear("Submitted job array").read(p.stderr))[1]
}

func TestOnSlurm(t *testing.T) {
	t.Parallel()
	cluster := slurmtest.Start(t)
	states := func(t *testing.T, array string) string {
		return strings.Join(strings.Fields(cluster.Run(t, "squeue", "--noheader", "--array", "--states=all", "--format=%T", "--jobs="+array)), " ")
	}

	// Slurm looks for jobs past their time every 30 s, so this one starts first and is judged last.
	late := newDesk(t, cluster.Env...)
	mixed := late.start("sweep paired.ectt today.ectt --seeds 2 --slurm --json -o out" + endless)
	array := mixed.array()
	late.await("four timetables", func() bool { return len(late.glob("out/runs/*/timetable.csv")) == 4 })
	cluster.Run(t, "scancel", "--full", "--signal=QUIT", array+"_1")
	cluster.Run(t, "scancel", "--full", "--signal=STOP", array+"_3") // it need not keep a core busy
	cluster.Run(t, "scontrol", "update", "JobId="+array+"_3", "EndTime=now+10")

	t.Run("the proved results are those without it", func(t *testing.T) {
		d := newDesk(t, cluster.Env...)
		const line = "sweep today.ectt bigger.ectt crowded.ectt --seeds 2 --json -o "
		here, there := d.start(line+"here").exits(0), d.start(line+"there --slurm").exits(0, "for 4 runs", "for 2 runs")
		there.has("runs", figures+" seed state", here.rows("runs", figures+" seed state")).
			has("instances", figures+" better_than", here.rows("instances", figures+" better_than")).
			has("instances", "status cost", "optimal 12, optimal 2, infeasible <nil>")
		d.start("check today.ectt there/best/today/timetable.sol").exits(0, "cost 12 ")
	})

	t.Run("the jobs of a sweep that was killed are taken up, unless their data has changed", func(t *testing.T) {
		d := newDesk(t, cluster.Env...)
		const line = "sweep today.ectt bigger.ectt --json -o out"
		first := d.start(line + " --slurm --sbatch hold")
		array := first.array()
		first.signal(syscall.SIGKILL).exits(-1)
		d.start(line).exits(1, "run again with --slurm")

		d.write("bigger.ectt", d.read("paired.ectt"))
		second := d.start(line + " --slurm").hear("Took up 1 run").hear("for 1 run")
		cluster.Run(t, "scontrol", "release", array+"_0")
		second.exits(0).has("runs", "status cost", "optimal 12, optimal 10")
		if got := states(t, array); !strings.Contains(got, "COMPLETED") || strings.Contains(got, "PENDING") {
			t.Errorf("the first jobs are %s", got)
		}
	})

	t.Run("Ctrl-C cancels the jobs and keeps what they found", func(t *testing.T) {
		d := newDesk(t, cluster.Env...)
		p := d.start("sweep today.ectt --seeds 3 --jobs 1 --slurm --json -o out" + endless)
		array := p.array()
		d.await("a timetable", func() bool { return len(d.glob("out/runs/*/timetable.csv")) == 1 })
		p.signal(syscall.SIGINT).exits(0).has("runs", "status state", "feasible interrupted, unknown interrupted, unknown interrupted")
		if got := states(t, array); got == "" || strings.Trim(strings.ReplaceAll(got, "CANCELLED", ""), " ") != "" {
			t.Errorf("the jobs are %s", got)
		}
	})

	t.Run("Ctrl-C before any job has begun leaves no timetable", func(t *testing.T) {
		d := newDesk(t, cluster.Env...)
		d.start("sweep today.ectt --slurm --sbatch hold -o out").hear("JobHeldUser").signal(syscall.SIGINT).exits(4, "1 run did not finish")
	})

	t.Run("a job that crashes or is out of time spoils no other", func(t *testing.T) {
		mixed.T = t
		mixed.exits(1, "it left no result (Slurm's job "+array+"_1 ended as FAILED", array+"_3 ended as TIMEOUT", "2 runs failed").
			has("runs", "status state", "optimal done, optimal done, unknown failed, feasible failed").
			has("instances", "status", "optimal, feasible")
	})
}
