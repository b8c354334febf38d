package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/internal/atomicfile"
)

// overrun is how long past its limit a solver may go before it is interrupted. HiGHS does not look
// at the clock in every phase, and the building of a peer's model is not on it.
const overrun = 2 * time.Minute

// race makes the runs that the journal lacks. The table and the plot show the others meanwhile.
func race(ctx context.Context, o *options, stdout io.Writer) error {
	if err := os.MkdirAll(o.out, 0o755); err != nil {
		return err
	}
	j, err := openJournal(filepath.Join(o.out, "runs.json"), o.settings)
	if err != nil {
		return err
	}
	for _, in := range o.instances {
		for _, name := range o.redo {
			j.forget(in.name, name)
		}
	}
	results := standings{o, j}
	for _, in := range o.instances {
		if err := results.complete(ctx, in, stdout); err != nil {
			return err
		}
	}
	if err := results.publish(); err != nil {
		return err
	}
	fmt.Fprintf(stdout, "\n%s\nThe table, the plot and the logs are in %s\n", results.markdown(), o.out)
	if len(results.faults()) > 0 {
		return errors.New("not every run can be believed; the table lists those that failed")
	}
	return nil
}

// standings are the runs of a journal that the options ask for.
type standings struct {
	*options
	journal *journal
}

// complete makes an instance's missing runs.
func (s standings) complete(ctx context.Context, in instance, stdout io.Writer) error {
	missing := slices.DeleteFunc(slices.Clone(s.solvers), func(entrant solver) bool {
		_, done := s.journal.find(in.name, entrant.name)
		return done
	})
	if len(missing) == 0 {
		return nil
	}
	j, err := s.prepare(in)
	if err != nil {
		return err
	}
	for _, entrant := range missing {
		r, err := attempt(ctx, j, entrant)
		if err != nil {
			return err
		}
		if err := errors.Join(s.journal.add(r), s.publish()); err != nil {
			return err
		}
		fmt.Fprintf(stdout, "%-16s %-10s %-10s cost %5s  bound %5d  %7s s  %s\n",
			r.Instance, r.Solver, r.Status, costCell(r), r.Bound, seconds(&r.Seconds), r.Fault)
	}
	return nil
}

// prepare reads an instance and, if asked, writes its shuffled or planted copy.
func (o *options) prepare(in instance) (job, error) {
	problem, _, err := format.ReadInstance(in.path)
	if err != nil {
		return job{}, err
	}
	if err := o.formulation.Check(problem); err != nil {
		return job{}, fmt.Errorf("%s: %w", in.path, err)
	}
	if o.Shuffle != 0 && len(problem.Rules) > 0 {
		return job{}, fmt.Errorf("%s has rules, which --shuffle cannot carry over", in.path)
	}
	j := job{options: o, name: in.name, path: in.path, problem: problem, folder: filepath.Join(o.out, in.name)}
	if err := os.MkdirAll(j.folder, 0o755); err != nil || o.Shuffle == 0 && o.Plant == 0 {
		return j, err
	}
	if j.path = j.file("copy.json"); o.Shuffle != 0 {
		j.problem = shuffled(problem, o.Shuffle)
	} else if kept, _, err := format.ReadTimetable(filepath.Join(o.data, "timetables", in.name+"-best.sol"), problem); err != nil {
		return j, err
	} else {
		j.problem = planted(problem, kept, o.Plant)
	}
	_, err = format.WriteInstance(j.path, j.problem)
	return j, err
}

// attempt makes one run. A solver's failure is a result; an error means that there is none to keep.
func attempt(ctx context.Context, j job, entrant solver) (run, error) {
	j.folder = j.file(strings.NewReplacer(":", "-", "/", "-").Replace(entrant.name))
	if err := errors.Join(os.RemoveAll(j.folder), os.Mkdir(j.folder, 0o755)); err != nil {
		return run{}, err
	}
	limited, cancel := context.WithTimeout(ctx, j.timeLimit+overrun)
	defer cancel()
	said, err := entrant.solve(limited, j)
	if ctx.Err() != nil {
		return run{}, errors.New("interrupted; the same command resumes")
	}
	if errors.Is(err, errCannotStart) {
		return run{}, err
	}
	r := judge(j, entrant, said, err)
	if entrant.role == peer && r.Cost != nil {
		return r, format.WriteTimetable(j.file("timetable.sol"), j.problem, said.timetable)
	}
	return r, nil
}

func (s standings) publish() error {
	write := func(name, content string) error {
		return atomicfile.Write(filepath.Join(s.out, name), func(w io.Writer) error {
			_, err := io.WriteString(w, content)
			return err
		})
	}
	return errors.Join(write("table.md", s.markdown()), write("proved.svg", s.plot()))
}

// runsOf returns a solver's finished runs, in the order of the instances.
func (s standings) runsOf(entrant solver) []run {
	var runs []run
	for _, in := range s.instances {
		if r, ok := s.journal.find(in.name, entrant.name); ok {
			runs = append(runs, r)
		}
	}
	return runs
}

// proofTimes returns the times of a solver's proofs, shortest first.
func (s standings) proofTimes(entrant solver) []float64 {
	var times []float64
	for _, r := range s.runsOf(entrant) {
		if r.provedWithin(s.Limit) {
			times = append(times, r.Seconds)
		}
	}
	slices.Sort(times)
	return times
}
