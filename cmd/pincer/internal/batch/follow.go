package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"time"

	"github.com/pincer-timetabling/pincer/internal/phrase"
)

// The queue is looked at after a tenth of the time waited so far, within these limits. A cluster's
// controller serves everyone.
const (
	shortestPoll = 200 * time.Millisecond
	longestPoll  = 30 * time.Second
)

// usualWaits are the reasons for which a job is pending that its user need do nothing about.
var usualWaits = []string{"None", "Priority", "Resources", "JobArrayTaskLimit"}

// follower sees solves through Slurm's queue.
type follower struct {
	*Batch
	finish func(*solve, Outcome)
	arrays map[string][]string
	// open has the solves without an outcome, and overdue when each was first found ended without a result.
	open    map[string]*solve
	overdue map[string]time.Time
	told    map[string]bool
}

func (b *Batch) runOnSlurm(ctx context.Context, solves []*solve, finish func(*solve, Outcome)) (err error) {
	f := &follower{Batch: b, finish: finish, open: map[string]*solve{}, overdue: map[string]time.Time{}, told: map[string]bool{}}
	if f.arrays, err = b.readArrays(); err != nil {
		return err
	}
	if solves, err = f.takeUp(solves); err != nil {
		return err
	}
	refusal := f.submitAll(ctx, solves)
	if refusal == nil {
		f.follow(ctx)
	}
	// This also stops a job that sbatch made although it reported a failure.
	if err := f.cancel(); err != nil {
		return errors.Join(refusal, fmt.Errorf("jobs may be left in Slurm's queue; the same command takes them up: %w", err))
	}
	return refusal
}

// takeUp adopts the jobs of an earlier process, cancels those that are no longer wanted, and returns the
// solves that have no job.
func (f *follower) takeUp(solves []*solve) (jobless []*solve, err error) {
	jobs, err := f.queue(f.arrays)
	if err != nil {
		return nil, err
	}
	for _, s := range solves {
		// A job may have ended since its folder was read.
		if _, err := s.read(); err == nil || jobs[s.key].active() || jobs[s.key].state == "COMPLETED" && errors.Is(err, errNoResult) {
			f.open[s.key] = s
		} else {
			jobless = append(jobless, s)
		}
	}
	if len(f.open) > 0 {
		f.options.Tell(fmt.Sprintf("Took up %s that Slurm already had.", phrase.Count(len(f.open), "run")))
	}
	var unwanted []string
	for key, job := range jobs {
		if job.active() && f.open[key] == nil {
			unwanted = append(unwanted, job.id)
		}
	}
	if len(unwanted) > 0 {
		_, err = f.slurm("", "scancel", append([]string{"--quiet"}, unwanted...)...)
	}
	return jobless, err
}

// submitAll fails if Slurm takes nothing. A later refusal, as at a user's limit of jobs, fails only the rest.
func (f *follower) submitAll(ctx context.Context, solves []*solve) error {
	if len(solves) == 0 {
		return nil
	}
	size, err := f.arraySize()
	if err != nil {
		return err
	}
	for array := range slices.Chunk(solves, size) {
		if err == nil && ctx.Err() == nil {
			err = f.submit(array, f.arrays)
		}
		if err != nil && len(f.open) == 0 {
			return err
		}
		for _, s := range array {
			if err == nil {
				f.open[s.key] = s
			} else {
				f.finish(s, Outcome{Err: err})
			}
		}
	}
	return nil
}

// follow collects outcomes until there are all, or the context ends. It outlasts a controller that is down.
func (f *follower) follow(ctx context.Context) {
	for began := time.Now(); len(f.open) > 0 && ctx.Err() == nil; {
		if jobs, err := f.queue(f.arrays); err != nil {
			f.tellOnce(fmt.Sprintf("Still waiting, although %v", err))
		} else if f.collect(jobs, patience); len(f.open) == 0 {
			return
		}
		select {
		case <-ctx.Done():
		case <-time.After(min(max(time.Since(began)/10, shortestPoll), longestPoll)):
		}
	}
}

// collect finishes the solves whose jobs have ended. A result that is due may be so late in showing.
func (f *follower) collect(jobs map[string]job, lateness time.Duration) {
	for _, key := range slices.Sorted(maps.Keys(f.open)) {
		job, s := jobs[key], f.open[key]
		if job.state == "PENDING" && !slices.Contains(usualWaits, job.reason) {
			f.tellOnce("Slurm keeps jobs waiting, for the reason " + job.reason + ".")
		}
		if job.active() {
			continue
		}
		ending := "Slurm no longer lists its job"
		if job.state != "" {
			ending = fmt.Sprintf("Slurm's job %s ended as %s", job.id, job.state)
		}
		if _, err := os.Stat(s.path(logFile)); err != nil && job.state == "FAILED" {
			ending += "; do the nodes share " + f.folder + "?"
		}
		outcome := s.outcome(ending)
		if errors.Is(outcome.Err, errNoResult) && (job.state == "" || job.state == "COMPLETED") {
			if f.overdue[key] = cmp.Or(f.overdue[key], time.Now()); time.Since(f.overdue[key]) < lateness {
				continue
			}
		}
		delete(f.open, key)
		f.finish(s, outcome)
	}
}

// cancel ends the jobs that are left, collects what they deliver, and forgets the arrays once they
// have left the queue.
func (f *follower) cancel() error {
	for began, first := time.Now(), true; time.Since(began) < patience; first = false {
		jobs, err := f.queue(f.arrays)
		if err == nil && !slices.ContainsFunc(slices.Collect(maps.Values(jobs)), job.active) {
			f.collect(jobs, 0)
			for name := range f.arrays {
				err = errors.Join(err, os.Remove(f.arrayFile(name)))
			}
			return err
		}
		if first {
			for name := range f.arrays {
				_, failure := f.slurm("", "scancel", "--quiet", "--name="+name)
				err = errors.Join(err, failure)
			}
		}
		if err != nil {
			return err
		}
		time.Sleep(max(time.Since(began)/10, shortestPoll))
	}
	return errors.New("they were cancelled, and have yet to end")
}

func (f *follower) tellOnce(news string) {
	if !f.told[news] {
		f.told[news] = true
		f.options.Tell(news)
	}
}
