package turns

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
)

// busy returns a job that works, on the test's fake clock, until its context ends.
func busy(weight float64) *Job {
	return &Job{Weight: func() float64 { return weight }, Work: func(ctx context.Context) error {
		for pace.Yield(ctx) == nil {
			time.Sleep(time.Millisecond)
		}
		return ctx.Err()
	}}
}

func runFor(t *testing.T, limit time.Duration, cores int, jobs ...*Job) []error {
	return runIn(t, Process{}, limit, cores, jobs...)
}

func runIn(t *testing.T, space Memory, limit time.Duration, cores int, jobs ...*Job) (failures []error) {
	ctx, cancel := context.WithTimeout(t.Context(), limit)
	defer cancel()
	Run(ctx, jobs, func() (int, <-chan struct{}) { return cores, nil }, space, func(err error) { failures = append(failures, err) })
	return failures
}

func requireSpent(t *testing.T, job *Job, want time.Duration) {
	t.Helper()
	if spent := job.Spent(); spent < want-want/10 || spent > want+want/10 {
		t.Errorf("a job ran for %v, not about %v", spent, want)
	}
}

func TestJobsShareTheCoresByWeight(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		heavy, light, idle := busy(3), busy(1), busy(0)
		if failures := runFor(t, 8*time.Second, 1, heavy, light, idle); failures != nil {
			t.Error(failures)
		}
		requireSpent(t, heavy, 6*time.Second)
		requireSpent(t, light, 2*time.Second)
		requireSpent(t, idle, 0)
	})
}

func TestNoCoresMeansNoWork(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		job := busy(1)
		runFor(t, time.Second, 0, job)
		requireSpent(t, job, 0)
	})
}

func TestALateJobStartsLevel(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		early, late := busy(1), busy(0)
		late.Weight = func() float64 { return min(float64(early.Spent()/(4*time.Second)), 1) }
		runFor(t, 8*time.Second, 1, early, late)
		requireSpent(t, late, 2*time.Second)
	})
}

func TestAMootJobEndsAndAFailureIsReported(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var done atomic.Bool
		broken := errors.New("broken")
		moot := busy(1)
		moot.Moot = done.Load
		failing := &Job{Work: func(context.Context) error { done.Store(true); return broken }}
		start := time.Now()
		failures := runFor(t, time.Hour, 2, moot, failing)
		if len(failures) != 1 || !errors.Is(failures[0], broken) || !moot.Ended() || time.Since(start) > time.Second {
			t.Errorf("failures %v after %v", failures, time.Since(start))
		}
	})
}

// wide returns a job that hands out tasks of 100 ms, eight at a time, and counts those that it finishes.
func wide(weight float64, finished *atomic.Int32) *Job {
	job := busy(weight)
	work := job.Work
	job.Work = func(ctx context.Context) (err error) {
		for err == nil {
			err = pace.Each(ctx, 8, func(ctx context.Context, _ int) error {
				turn, cancel := pace.WithBudget(ctx, 100*time.Millisecond)
				defer cancel()
				if work(turn) != nil && ctx.Err() == nil {
					finished.Add(1)
				}
				return ctx.Err()
			})
		}
		return err
	}
	return job
}

func TestAJobsTasksUseTheCoresThatItsWeightEarns(t *testing.T) {
	for _, test := range []struct {
		cores         int
		weight, rival float64
		want          time.Duration
	}{{1, 1, 0, 8 * time.Second}, {4, 1, 0, 32 * time.Second}, {2, 3, 1, 12 * time.Second}, {1, 1, 1, 4 * time.Second}, {3, 1, 4, 16 * time.Second}} {
		synctest.Test(t, func(t *testing.T) {
			var finished atomic.Int32
			job, rival := wide(test.weight, &finished), busy(test.rival)
			runFor(t, 8*time.Second, test.cores, job, rival)
			requireSpent(t, job, test.want)
			requireSpent(t, job, time.Duration(finished.Load())*100*time.Millisecond)
			if total := job.Spent() + rival.Spent(); total > time.Duration(test.cores)*8200*time.Millisecond {
				t.Errorf("%d cores did the work of %v", test.cores, total)
			}
		})
	}
}

func TestAFailedTaskEndsTheOthers(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		broken, start := errors.New("broken"), time.Now()
		failures := runFor(t, time.Hour, 2, &Job{Work: func(ctx context.Context) error {
			return pace.Each(ctx, 5, func(ctx context.Context, i int) error {
				if i == 1 {
					return broken
				}
				return busy(1).Work(ctx)
			})
		}})
		if len(failures) != 1 || !errors.Is(failures[0], broken) || time.Since(start) > time.Second {
			t.Errorf("failures %v after %v", failures, time.Since(start))
		}
	})
}
