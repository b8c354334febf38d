package advice

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/timetable"
)

// never is the cost of a problem for which no timetable is known, and the bound of one that has none.
const never = math.MaxInt

// set is some requests, by their indices in ascending order.
type set []int

func (s set) with(more ...int) set { return sortedSet(slices.Concat(s, more)) }

func (s set) has(id int) bool {
	_, found := slices.BinarySearch(s, id)
	return found
}

func (s set) minus(other set) set { return slices.DeleteFunc(slices.Clone(s), other.has) }

func (s set) key() string { return fmt.Sprint([]int(s)) }

// trial is what is known of the problem with some requests granted.
type trial struct {
	set       set
	timetable timetable.Timetable
	cost      int
	// bound is what runs on it have proved. Its shares add up to no more.
	bound  int
	shares []share
	// tried is the longest time that a run on it has used up.
	tried time.Duration
	// seen is how many of the search's findings have been tried on it.
	seen int
}

// finding is a timetable that a run has found, and the trial that it was found for.
type finding struct {
	of        *trial
	timetable timetable.Timetable
	cost      int
}

func (s *search) members(ids set) []*request {
	requests := make([]*request, len(ids))
	for i, id := range ids {
		requests[i] = &s.requests[id]
	}
	return requests
}

// beyond returns those of some requests that others do not grant.
func (s *search) beyond(ids, others set) set {
	return slices.DeleteFunc(ids.minus(others), func(id int) bool {
		full, isMilder := s.milderThan[id]
		return isMilder && others.has(full)
	})
}

// trial returns the record of a set, with the best of the timetables that have been found for it, for
// some of its requests or for more.
func (s *search) trial(ids set) *trial {
	t := s.trials[ids.key()]
	if t == nil {
		t = &trial{set: ids, cost: never}
		s.trials[ids.key()] = t
	}
	var problem *timetable.Problem
	for _, found := range slices.Backward(s.findings[t.seen:]) {
		if len(s.beyond(found.of.set, ids)) == 0 || found.cost < t.cost && len(s.beyond(ids, found.of.set)) == 0 {
			if problem == nil {
				problem = s.grant(s.members(ids)).Problem
			}
			if cost := s.score(problem, found.timetable); cost < t.cost {
				t.timetable, t.cost = found.timetable, cost
			}
		}
	}
	t.seen = len(s.findings)
	return t
}

// score returns what a timetable costs, which is never if it is none for the problem.
func (f *faculty) score(p *timetable.Problem, t timetable.Timetable) int {
	if score, err := timetable.Evaluate(p, f.formulation, t); err == nil && score.Feasible() {
		return score.Cost
	}
	return never
}

// floor returns the best bound that the proofs so far give for a set.
func (s *search) floor(ids set) (floor int) {
	for _, t := range s.proofs {
		if t.bound <= floor || !s.speaksFor(t, ids) {
			continue
		}
		further := s.members(s.beyond(ids, t.set))
		if len(further) == 0 || t.bound == never && !slices.ContainsFunc(further, func(r *request) bool { return !r.soft }) {
			floor = t.bound
			continue
		}
		standing := 0
		for i := range t.shares {
			standing += s.left(&t.shares[i], further)
		}
		floor = max(floor, standing)
	}
	return floor
}

// speaksFor is false where a trial has dropped lectures that a set keeps. A thinner week can cost more,
// and it can break a rule that asks for a full one.
func (s *search) speaksFor(t *trial, ids set) bool {
	thinner := s.lastResort && slices.ContainsFunc(t.set, func(id int) bool { return s.requests[id].kind == fewerLectures && !ids.has(id) })
	return !thinner || t.bound == never && s.thinsSafely
}

// question asks whether some requests can bring the cost below a target and, if exact, how far.
type question struct {
	set    set
	target int
	exact  bool
}

// ask answers some questions as far as the present effort goes, by one round of runs on those that are
// not answered yet.
func (s *search) ask(ctx context.Context, questions ...question) {
	var runs []Run
	var trials []*trial
	var origins [][]int
	for _, q := range questions {
		t, floor := s.trial(q.set), s.floor(q.set)
		enough := q.target - 1
		if q.exact {
			enough = floor
		}
		if floor >= q.target || t.cost <= enough || t.tried >= s.effort || ctx.Err() != nil || s.err != nil {
			continue
		}
		problem := s.grant(s.members(q.set))
		trials, origins = append(trials, t), append(origins, problem.origins)
		runs = append(runs, Run{
			Problem: problem.Problem, Start: t.timetable, TimeLimit: s.effort,
			Enough: enough, Hopeless: q.target, Anneal: s.annealing || t.timetable == nil,
		})
	}
	if len(runs) == 0 {
		return
	}
	for i, result := range s.run(ctx, runs) {
		t := trials[i]
		if result != nil {
			s.learn(t, result, origins[i])
		}
		if ctx.Err() == nil && t.cost > runs[i].Enough && t.bound < runs[i].Hopeless {
			t.tried = s.effort
		}
	}
	s.Progress(s.progress())
}

// run warns of all that goes wrong in a round. A false claim ends the search, and so does a round
// of nothing but faults.
func (s *search) run(ctx context.Context, runs []Run) []*host.Result {
	results, faults := s.Runner.Run(ctx, runs)
	before := s.runs
	for _, result := range results {
		if result != nil {
			s.runs++
			for _, warning := range result.Warnings {
				s.Warn(warning)
			}
		}
	}
	for _, fault := range faults {
		if fault != nil && (s.runs == before || errors.Is(fault, host.ErrFalseClaim)) {
			s.err = cmp.Or(s.err, fault)
		} else if fault != nil {
			s.Warn(fault.Error())
		}
	}
	return results
}

// learn takes what a run has found and proved.
func (s *search) learn(t *trial, result *host.Result, origins []int) {
	if result.Timetable != nil && result.Score.Cost < t.cost {
		t.timetable, t.cost = result.Timetable, result.Score.Cost
		s.findings = append(s.findings, finding{t, t.timetable, t.cost})
	}
	bound := result.Bound.Value()
	if result.Status == host.Infeasible {
		bound = never
	}
	if bound > t.bound {
		if t.bound == 0 {
			s.proofs = append(s.proofs, t)
		}
		t.bound, t.shares = bound, s.shares(result.Bound, origins)
	}
	if floor := s.floor(t.set); floor > t.cost {
		s.err = cmp.Or(s.err, fmt.Errorf("%w: the bound %d for a changed instance is above the verified cost %d", host.ErrFalseClaim, floor, t.cost))
	}
}

// beats reports whether a set is known to bring the cost below a target.
func (s *search) beats(ids set, target int) bool { return s.trial(ids).cost < target }

func (s *search) estimate(ids set) estimate { return estimate{s.floor(ids), s.trial(ids).cost} }
