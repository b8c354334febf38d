package main

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/internal/annex"
	"github.com/pincer-timetabling/pincer/timetable"
)

// advised is what pincer advise --json says.
type advised struct {
	Cost    *int
	Changes []annex.Change
	Advice  struct {
		Complete         bool
		Considered, Runs int
		Seconds          float64
		Together         *annex.Change
	}
}

const adviceHeading = `| Instance | Cost | Closed days | Best with one opened | At least | First advice | Together | Requests | Runs | Seconds | Others ruled out |
| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | --- |
`

// raceAdvice compares each instance's first advice with the best of its closed days.
func raceAdvice(ctx context.Context, o *options, out io.Writer) error {
	fmt.Fprint(out, adviceHeading)
	matched := 0
	for _, in := range o.instances {
		j, err := o.prepare(in)
		if err != nil {
			return err
		}
		said, err := advise(ctx, j)
		var days openings
		if err == nil {
			days, err = tryClosedDays(ctx, j)
		}
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return fmt.Errorf("%s: %w", in.name, err)
		}
		first, together, search := *said.Cost, "–", said.Advice
		if len(said.Changes) > 0 {
			first = said.Changes[0].Cost
		}
		if search.Together != nil {
			together = fmt.Sprint(search.Together.Cost)
		}
		if first <= days.Cost {
			matched++
		} else if search.Complete {
			return fmt.Errorf("%s: the advice rules out less than %d, but a closed day gives %d", in.name, first, days.Cost)
		}
		fmt.Fprintf(out, "| %s | %d | %d | %d | %d | %d | %s | %d | %d | %s | %t |\n", in.name, *said.Cost, days.Count, days.Cost, days.Bound,
			first, together, search.Considered, search.Runs, seconds(&search.Seconds), search.Complete)
	}
	fmt.Fprintf(out, "\nThe first advice saves at least as much as the best closed day on %d of %d instances.\n", matched, len(o.instances))
	return nil
}

// advise makes one run, and has pincer check confirm the cost of each timetable that it writes.
func advise(ctx context.Context, j job) (said advised, err error) {
	run := process{args: []string{"advise", j.path, "-o", j.file("advice")}, log: j.file("advice.log")}
	if err := j.ask(ctx, run, &said); err != nil || said.Cost == nil {
		return said, cmp.Or(err, errors.New("there is no timetable to improve"))
	}
	changes := said.Changes
	if said.Advice.Together != nil {
		changes = append(slices.Clip(changes), *said.Advice.Together)
	}
	for _, change := range changes {
		var checked struct{ Cost int }
		printed, err := output(ctx, j.programs.pincer, "check", change.Instance, change.Timetable, "--json")
		if err = cmp.Or(err, json.Unmarshal(printed, &checked)); err != nil || checked.Cost != change.Cost {
			return said, cmp.Or(err, fmt.Errorf("%s costs %d, not %d", change.Timetable, checked.Cost, change.Cost))
		}
	}
	return said, nil
}

// closedDay is a day on which a course is unavailable in some period.
type closedDay struct{ course, day int }

// openings is the least cost that opening any one of so many closed days was found to give, and a bound on it.
type openings struct{ Count, Cost, Bound int }

// tryClosedDays takes its answer from an earlier run on the same instance, if there was one. It uses
// nothing of pincer advise.
func tryClosedDays(ctx context.Context, j job) (found openings, err error) {
	instance, err := format.MarshalJSON(j.problem)
	if err != nil {
		return found, err
	}
	saved := j.file(fmt.Sprintf("closed-days-%.6x.json", sha256.Sum256(instance)))
	if text, err := os.ReadFile(saved); err == nil && json.Unmarshal(text, &found) == nil {
		return found, nil
	}
	var days []closedDay
	for c, course := range j.problem.Courses {
		for day := range j.problem.Days {
			if slices.ContainsFunc(course.Unavailable, func(period int) bool { return period/j.problem.PeriodsPerDay == day }) {
				days = append(days, closedDay{c, day})
			}
		}
	}
	found = openings{len(days), math.MaxInt, math.MaxInt}
	if err := cmp.Or(found.try(ctx, j, nil), found.try(ctx, j, days)); err != nil {
		return found, err
	}
	text, _ := json.Marshal(found) // of three integers
	return found, os.WriteFile(saved, text, 0o600)
}

// try solves the instance with some days opened at once. No one of them does better than they all do,
// so the run stops when its bound reaches the best so far. If it does not, each half is tried.
func (o *openings) try(ctx context.Context, j job, days []closedDay) error {
	path := j.file("opened.json")
	if _, err := format.WriteInstance(path, opened(*j.problem, days)); err != nil {
		return err
	}
	run, stop := context.WithCancel(ctx)
	defer stop()
	said, err := runPincer(run, j, []string{"solve", path}, func(e event, _ float64) {
		if e.LowerBound >= o.Cost || len(days) > 1 && e.Cost != nil && *e.Cost < o.Cost {
			stop()
		}
	})
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return err
	}
	if half := len(days) / 2; half > 0 && said.bound < o.Cost {
		if err := o.try(ctx, j, days[:half]); err != nil {
			return err
		}
		return o.try(ctx, j, days[half:])
	}
	if o.Bound = min(o.Bound, said.bound); said.cost != nil {
		o.Cost = min(o.Cost, *said.cost)
	}
	return nil
}

func opened(p timetable.Problem, days []closedDay) *timetable.Problem {
	p.Courses = slices.Clone(p.Courses)
	for _, open := range days {
		closed := &p.Courses[open.course].Unavailable
		*closed = slices.DeleteFunc(slices.Clone(*closed), func(period int) bool { return period/p.PeriodsPerDay == open.day })
	}
	return &p
}
