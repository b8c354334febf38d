// Package sweep solves several versions of a faculty, each with one seed or more, and compares them.
//
// The runs are a [batch]. Those of a version are merged into one result, with the best timetable and
// the best bound. One version is better than another only if its cost is below the other's bound.
// docs/sweep.md is the manual.
package sweep

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/batch"
	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/load"
	"github.com/pincer-timetabling/pincer/host"
)

// Sweep is the versions to compare, and the folder for all that comes of them.
type Sweep struct {
	Folder   string
	Versions []*Version
}

// Version is one instance of a sweep.
type Version struct {
	*load.Input
	// Path is as the user gave it. Name is short, unique in the sweep and fit for a folder.
	Path, Name string
	Runs       []Run
	// Best has the cheapest timetable and the highest bound of all runs.
	Best *host.Result
	// Refuted says that a timetable has shown a claim to be false, so that Best has no bound.
	Refuted error

	prices prices
	// The other versions, by how this one is proved to stand to them.
	others map[relation][]*Version
}

// Run is one solve of a version.
type Run struct {
	Seed uint64
	batch.Outcome
}

// Failed tells a run that went wrong from one that the user stopped.
func (r Run) Failed() bool { return r.Err != nil && !errors.Is(r.Err, batch.ErrInterrupted) }

func (r Run) unfinished() bool { return r.Err != nil }

// New names the versions, which need only their input and path.
func New(folder string, versions []*Version) *Sweep {
	name(versions)
	return &Sweep{folder, versions}
}

// Options say which runs each version gets.
type Options struct {
	FirstSeed uint64
	Seeds     int
	TimeLimit time.Duration
	// Ended hears of each run as it ends.
	Ended func(*Version, Run)
}

// Solve runs, merges and compares, and writes the files. Whatever goes wrong, every version then has
// its Best. A run that fails is no error; see [Run.Failed].
func (s *Sweep) Solve(ctx context.Context, runs *batch.Batch, options Options) error {
	earlier, faults := s.clear()
	// Seed by seed, so that a sweep cut short has looked at every version.
	var tasks []batch.Task
	for i := range options.Seeds {
		for _, v := range s.Versions {
			seed := options.FirstSeed + uint64(i)
			tasks = append(tasks, batch.Task{Problem: v.Problem, Formulation: v.Formulation, Seed: seed, TimeLimit: options.TimeLimit})
		}
	}
	versionOf := func(task int) *Version { return s.Versions[task%len(s.Versions)] }
	outcomes, err := runs.Run(ctx, tasks, func(task int, outcome batch.Outcome) {
		options.Ended(versionOf(task), Run{tasks[task].Seed, outcome})
	})
	for task, outcome := range outcomes {
		versionOf(task).Runs = append(versionOf(task).Runs, Run{tasks[task].Seed, outcome})
	}
	for _, v := range s.Versions {
		if v.merge(earlier[v]); v.Refuted != nil {
			faults = errors.Join(faults, fmt.Errorf("%s: %w", v.Path, v.Refuted))
		}
	}
	s.compare()
	return errors.Join(err, faults, s.write())
}

// Count returns how many runs pass a test.
func (s *Sweep) Count(test func(Run) bool) (count int) {
	for _, v := range s.Versions {
		for _, run := range v.Runs {
			if test(run) {
				count++
			}
		}
	}
	return count
}
