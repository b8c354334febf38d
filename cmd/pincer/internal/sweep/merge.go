package sweep

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/pincer-timetabling/pincer/host"
)

// merge makes Best from the runs and, if it is not nil, an earlier sweep's Best. Each of their
// timetables was scored afresh when it was read.
func (v *Version) merge(earlier *host.Result) {
	var results []*host.Result
	for _, run := range v.Runs {
		if run.Result != nil {
			results = append(results, run.Result)
		}
	}
	if earlier != nil {
		if earlier.Status == host.WithinGap { // of a tolerance that may no longer be the user's
			earlier.Status = host.Feasible
		}
		results = append(results, earlier)
	}
	if len(results) == 0 {
		results = append(results, &host.Result{Formulation: v.Formulation, Status: host.Unknown, StopReason: host.Interrupted})
	}
	cheapest := slices.MinFunc(results, func(a, b *host.Result) int {
		return cmp.Or(cmp.Compare(costOf(a), costOf(b)), cmp.Compare(boundOf(b), boundOf(a)))
	})
	strongest := slices.MaxFunc(results, func(a, b *host.Result) int { return cmp.Compare(boundOf(a), boundOf(b)) })
	switch v.Best = new(*cheapest); {
	case boundOf(strongest) > costOf(cheapest):
		v.refute(strongest)
	case boundOf(strongest) > boundOf(cheapest):
		v.takeBound(strongest)
	}
	if v.Best.Status == host.Feasible && v.Refuted == nil && slices.ContainsFunc(results, func(r *host.Result) bool { return r.Status == host.WithinGap }) {
		v.Best.Status = host.WithinGap
	}
	v.Best.Problem, v.Best.Scale, v.Best.IgnoredRules, v.Best.Notes = v.Problem, v.FET().Scale, v.FET().Ignored, v.Caveats()
}

// unbounded is the cost of no timetable, and the bound of a version that has none.
const unbounded = math.MaxInt

func costOf(r *host.Result) int {
	if r.Timetable == nil {
		return unbounded
	}
	return r.Score.Cost
}

func boundOf(r *host.Result) int {
	if r.Status == host.Infeasible {
		return unbounded
	}
	return r.Bound.Value()
}

// takeBound adds another run's bound to the best timetable, as the last step of that one's history.
func (v *Version) takeBound(from *host.Result) {
	best := v.Best
	best.Bound, best.BoundSource = from.Bound, from.BoundSource
	best.History = append(slices.Clip(best.History), host.Progress{
		Elapsed: best.Elapsed, Source: fmt.Sprint("seed ", from.Seed), HasCost: true, Cost: costOf(best), Bound: boundOf(best),
	})
	if boundOf(best) == costOf(best) {
		best.Status, best.StopReason, best.BoundAttained = host.Optimal, host.Closed, true
	}
}

// refute withdraws every bound of the version, since one program proved them all.
func (v *Version) refute(claimant *host.Result) {
	claim := fmt.Sprint("the lower bound ", boundOf(claimant))
	if claimant.Status == host.Infeasible {
		claim = "that there is no timetable"
	}
	v.Refuted = fmt.Errorf("the run with seed %d claims %s, but seed %d found a timetable that costs %d; "+
		"no bound of this version is believed, so report this fault and sweep into a new folder", claimant.Seed, claim, v.Best.Seed, costOf(v.Best))
	v.Best = withoutBound(v.Best)
	v.Best.Warnings = append(slices.Clip(v.Best.Warnings), v.Refuted.Error())
	for i, run := range v.Runs {
		if run.Result != nil {
			v.Runs[i].Result = withoutBound(run.Result)
		}
	}
}

func withoutBound(result *host.Result) *host.Result {
	r := *result
	r.Bound, r.BoundSource, r.Infeasibility, r.History, r.StopReason = host.Bound{}, "", nil, nil, host.Exhausted
	switch r.BoundAttained = costOf(&r) == 0; costOf(&r) {
	case 0:
		r.Status = host.Optimal
	case unbounded:
		r.Status = host.Unknown
	default:
		r.Status = host.Feasible
	}
	return &r
}
