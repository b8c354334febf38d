//go:build linux && !race

package cli_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/batch/slurmtest"
)

func TestAdviceIsTheSameOnSlurm(t *testing.T) {
	w := newWorkplace(t)
	cluster := slurmtest.Start(t)
	w.edit("small.ectt", cramped)
	here, want := w.advise(nil, "small.ectt", "--together", "1")
	there, got := w.advise(cluster.Env, "small.ectt", "--together", "1", "--slurm", "--sbatch", "comment=advice", "--threads", "1")
	if !slices.Equal(got, want) || !there.Advice.Complete {
		t.Errorf("on Slurm %+v, and here %+v", there, here)
	}
	if jobs := cluster.Run(t, "squeue", "--noheader", "--states=all", "--format=%k"); !strings.Contains(jobs, "advice") {
		t.Errorf("Slurm knows the jobs %q", jobs)
	}
}
