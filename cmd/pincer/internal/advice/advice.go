// Package advice finds the changes to a problem that are most worth asking for. docs/changes.md says
// what it considers and what it claims.
//
// It takes the solver as it is: all that it learns comes from rounds of independent runs, each on the
// problem with some requests granted. A timetable counts once the reference scorer has passed it.
package advice

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/annex"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

const (
	// A run first gets effortGrowth times as long as the unchanged problem took, and in each further
	// pass that many times as long as before.
	effortGrowth = 4
	// The first effort is long enough to start a plugin on a busy machine, and short enough to try some
	// dozens of requests in the usual time limit.
	leastEffort, mostFirstEffort = 2 * time.Second, 10 * time.Second
	// mostEffort ends a search whose runs all give up.
	mostEffort = 24 * time.Hour

	// source stands in a result for the method of what the search has added to it.
	source = "advice"
)

// Options says what to look for, and how.
type Options struct {
	// Top is how many single requests to advise, and Together how many may be advised as a set.
	Top, Together int
	Runner        Runner
	// Prover names the runner's bounder. A bound from any other is not built on.
	Prover string
	// Progress is given a line for people after each round, and Warn each warning and fault of a run.
	Progress, Warn func(line string)

	// patience lengthens the time for a set's proof in tests.
	patience time.Duration
}

// Plan is a changed problem with its timetable.
type Plan struct {
	Problem   *timetable.Problem
	Timetable timetable.Timetable
}

// search is one call of [Give].
type search struct {
	*layout
	Options
	base  *host.Result
	began time.Time

	// requests begins with those considered. The others are milder forms, and milderThan says of which.
	requests   []request
	considered int
	milderThan map[int]int
	lastResort bool
	// thinsSafely says that dropping a lecture breaks no hard rule.
	thinsSafely bool

	trials   map[string]*trial
	proofs   []*trial // those with a bound
	findings []finding
	// apart is the unchanged problem's bound by rooms and by components.
	apart host.Bound
	// best is the cheapest set so far or, for a problem without a timetable, the smallest that gives one.
	best set

	// effort is the time limit of a run.
	effort    time.Duration
	annealing bool
	runs      int
	err       error
}

// Give adds advice to the result of a problem's own run, and a better timetable if it comes across one.
// It returns the plan of each change, and last that of the requests together. When the context ends, or
// with an error, the advice is what was known by then.
func Give(ctx context.Context, result *host.Result, options Options) ([]Plan, error) {
	return newSearch(result, options).give(ctx)
}

func (s *search) give(ctx context.Context) ([]Plan, error) {
	advice := &annex.Advice{SetSize: s.Together, StopReason: string(host.Closed)}
	s.proveApart(ctx)
	for !s.pass(ctx, advice) && ctx.Err() == nil && s.err == nil && s.effort < mostEffort {
		s.effort, s.annealing = s.effort*effortGrowth, true
	}
	plans := s.conclude(ctx, advice)
	switch {
	case advice.Complete && advice.BestSet:
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		advice.StopReason = string(host.TimeLimit)
	case ctx.Err() != nil:
		advice.StopReason = string(host.Interrupted)
	default:
		advice.StopReason = string(host.Exhausted)
	}
	advice.Considered, advice.Runs, advice.Elapsed = s.considered, s.runs, time.Since(s.began)
	if errors.Is(s.err, host.ErrFalseClaim) {
		return nil, s.err
	}
	s.base.Annex = advice
	return plans, s.err
}

func newSearch(base *host.Result, options Options) *search {
	s := &search{
		layout: newLayout(newFaculty(base.Problem, base.Formulation)), Options: options,
		base: base, began: time.Now().Add(-base.Elapsed), milderThan: map[int]int{}, trials: map[string]*trial{},
		effort: min(max(effortGrowth*base.Elapsed, leastEffort), mostFirstEffort), annealing: base.Status != host.Optimal,
	}
	s.requests = s.faculty.requests()
	s.considered = len(s.requests)
	s.thinsSafely = !slices.ContainsFunc(s.Rules, func(rule timetable.Rule) bool {
		return rule.Weight == 0 && terms.Kind(rule.Kind).Shape != terms.Place
	})
	known := *base
	if base.BoundSource != "" && base.BoundSource != s.Prover {
		known.Status, known.Bound = host.Unknown, host.Bound{}
	}
	s.learn(s.trial(nil), &known, s.grant(nil).origins)
	s.trial(nil).tried = base.Elapsed
	return s
}

// pass searches with the present effort, and reports whether more would be of no use.
func (s *search) pass(ctx context.Context, advice *annex.Advice) (settled bool) {
	first, cancel := twoThirds(ctx)
	defer cancel()
	if !s.beats(nil, never) {
		return s.rescue(ctx, first, advice)
	}
	s.ask(first, question{nil, never, true}) // once the effort is more than the problem's own run had
	advice.Complete = ranking{s, nil, s.Top}.settle(first)
	if settled = s.together(ctx) && advice.Complete; settled {
		rest, cancel := twoThirds(ctx) // the milder forms are still to be found
		defer cancel()
		advice.BestSet = s.Together == 1 || s.proveBest(rest)
	}
	return settled
}

// rescue is the pass for a problem without a timetable. Where one request will do, all that do are ranked.
func (s *search) rescue(ctx, first context.Context, advice *annex.Advice) (settled bool) {
	if s.best == nil {
		if settled = s.remedy(first); s.best == nil {
			advice.Complete, advice.BestSet = settled, settled
			return settled
		}
	}
	advice.BestSet = advice.BestSet || s.proveSmallest(first)
	switch {
	case len(s.best) == 0: // the problem's own run was too short
		s.best = nil
		return false
	case s.ranksSingles():
		advice.Complete = ranking{s, nil, s.Top}.settle(ctx)
		return advice.Complete
	}
	s.best = s.mildest(first, s.best, never)
	s.ask(ctx, question{s.best, never, true})
	advice.Complete = s.estimate(s.best).proved()
	return advice.Complete
}

func (s *search) ranksSingles() bool {
	return s.beats(nil, never) || len(s.best) == 1 && !s.lastResort
}

// twoThirds returns a context that leaves a third of the remaining time to what follows.
func twoThirds(ctx context.Context) (context.Context, context.CancelFunc) {
	if deadline, limited := ctx.Deadline(); limited {
		return context.WithTimeout(ctx, time.Until(deadline)/3*2)
	}
	return ctx, func() {}
}

// conclude puts what is known into the advice.
func (s *search) conclude(ctx context.Context, advice *annex.Advice) (plans []Plan) {
	sets, together := s.chosen(ctx)
	s.adopt()
	for _, ids := range sets {
		change, plan := s.describe(ids)
		advice.Changes, plans = append(advice.Changes, change), append(plans, plan)
	}
	if together != nil {
		change, plan := s.describe(together)
		advice.Together, plans = &change, append(plans, plan)
	}
	return plans
}

// chosen returns the sets to advise, best first, and the set that beats them all, if there is one.
func (s *search) chosen(ctx context.Context) (sets []set, together set) {
	if s.ranksSingles() {
		if len(s.best) > 1 {
			together = s.mildest(ctx, s.best, s.trial(s.best).cost+1)
		}
		leaders, _ := ranking{s, nil, s.Top}.leaders()
		for _, t := range leaders {
			sets = append(sets, s.mildest(ctx, t.set, t.cost+1))
		}
	}
	if sets == nil && together == nil && s.best != nil {
		sets = []set{s.best}
	}
	// The last runs may have found a timetable that needs no request, or fewer.
	least := s.trial(nil).cost
	sets = slices.DeleteFunc(sets, func(ids set) bool { return !s.beats(ids, least) })
	slices.SortStableFunc(sets, func(a, b set) int { return cmp.Compare(s.trial(a).cost, s.trial(b).cost) })
	if len(sets) > 0 {
		least = s.trial(sets[0]).cost
	}
	if len(together) < 2 || !s.beats(together, least) {
		together = nil
	}
	return sets, together
}

// adopt gives the result what the search has found and proved of the unchanged problem, so that the
// two say the same.
func (s *search) adopt() {
	t, floor, result := s.trial(nil), s.floor(nil), s.base
	if t.timetable != nil && (result.Timetable == nil || t.cost < result.Score.Cost) {
		result.Timetable, result.TimetableSource = t.timetable, source
		result.Score, _ = timetable.Evaluate(s.Problem, s.formulation, t.timetable) // it has been scored before
	}
	if t.timetable != nil && (result.Infeasibility != nil || result.Bound.Value() > t.cost) {
		s.Warn(fmt.Sprintf("a verified timetable refutes the claim of %s; it is no longer believed", result.BoundSource))
		result.Infeasibility, result.Bound, result.BoundSource, result.History = nil, host.Bound{}, "", nil
	}
	switch {
	case result.Infeasibility != nil:
	case floor == never:
		result.Status, result.Infeasibility, result.BoundSource = host.Infeasible, &host.Infeasibility{Method: source}, s.Prover
	case floor > result.Bound.Value():
		if result.Bound, result.BoundSource = s.apart, s.Prover; floor > s.apart.Value() {
			result.Bound = host.Bound{Parts: []host.Part{{Name: "whole", Method: source, Value: floor}}}
		}
	}
	if result.BoundAttained = t.cost == result.Bound.Value(); result.BoundAttained {
		result.Status, result.StopReason = host.Optimal, host.Closed
	} else if t.timetable != nil {
		result.Status = host.Feasible
	}
}

func (s *search) describe(ids set) (annex.Change, Plan) {
	var requests []string
	for _, r := range s.members(ids) {
		requests = append(requests, s.word(r))
	}
	with := s.estimate(ids)
	return annex.Change{Summary: sentence(requests, with, s.estimate(nil), s.base.Scale), Requests: requests, Cost: with.cost, Bound: with.bound},
		Plan{s.grant(s.members(ids)).Problem, s.trial(ids).timetable}
}

func (s *search) progress() string {
	line := phrase.Count(s.runs, "run") + " on " + phrase.Count(s.considered, "request")
	if leaders, _ := (ranking{s, nil, 1}).leaders(); len(leaders) > 0 {
		return fmt.Sprintf("%s; the best so far gives a cost of %s", line, phrase.Scaled(leaders[0].cost, s.base.Scale))
	}
	return line
}
