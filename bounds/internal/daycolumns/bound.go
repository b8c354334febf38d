// Package daycolumns bounds the time part by column generation, where a column is one whole day.
//
// A timetable is a plan for each day, which gives every course a pattern of slots, and a spread
// for each course, which says how many of its lectures each day has. Plans pay for isolated
// lectures, windows, load, double lectures and seats, and spreads for missing working days. Plans and
// spreads must agree. The relaxation drops the agreement and puts a price on it:
// a course pays, and a day earns, some amount for "k lectures of this course on this day". In a
// timetable the payments cancel, so under any prices at all
//
//	the cheapest spread of each course + a lower bound on the cheapest plan of each day
//
// is a lower bound. Nothing else is ever claimed, and it is computed in integers.
//
// The prices come from parts that prove nothing: first a balancer, then a generator, which solves
// the master on HiGHS and prices days by local search. Spreads are a shortest path (course.go). Days
// are bounded by a network on a graph of the curricula's shared courses, and by a search on that
// network, which a proof runs against rising limits. A tree then passes what the best prices prove.
package daycolumns

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/bounds/internal/partition"
	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Bound raises the account's bound on its time terms and seats until it can rise no further, when it returns
// nil, or the context ends. On a large instance it stops at the bound that needs no search.
func Bound(ctx context.Context, account *ledger.Account) error {
	_, err := Solve(ctx, account)
	return err
}

// Solve is [Bound], and also returns periods that cost no more than the bound, if it ends at such.
func Solve(ctx context.Context, account *ledger.Account) (timetable.Timetable, error) {
	in := account.Instance()
	size := sizeOf(in)
	if !size.fitsNetworks() {
		return nil, fmt.Errorf("the instance is %w for day columns", instance.ErrTooLarge)
	}
	r := newRun(account, uncut(in))
	if slices.ContainsFunc(r.week.courses, func(co *course) bool { return !co.fits() }) {
		account.Refute(catalog.DayColumns)
		return nil, nil
	}
	if !size.fitsColumns() {
		return nil, r.balance(ctx, cold)
	}
	defer r.close()
	if err := r.converge(ctx); err != nil || r.refuted {
		return nil, err
	}
	if err := r.branch(ctx); err != nil || r.refuted {
		return nil, err
	}
	return r.optimum(), nil
}

// converge climbs to the best prices for the whole days, by way of their pieces if they are hard.
func (r *run) converge(ctx context.Context) error {
	var earlier stand
	if r.account.Recall(catalog.DayColumns, &earlier) && !earlier.Pieces {
		r.earlier = &earlier
		return r.climb(ctx, never)
	}
	if !earlier.Pieces {
		if err := r.climb(ctx, patience); !errors.Is(err, errSlow) {
			return err
		}
	}
	in := r.account.Instance()
	pieces := newRun(r.account, partition.Cut(in, 2*in.Lectures()/3, 1))
	defer pieces.close()
	if earlier.Pieces {
		pieces.earlier = &earlier
	} else {
		pieces.worthwhile, pieces.pricing = r.proof.quote.estimate(), patience/4
	}
	err := pieces.climb(ctx, never)
	if r.refuted = pieces.refuted; err != nil || r.refuted {
		return err
	}
	return r.climb(ctx, never)
}

// run is the work on one cut of the instance.
type run struct {
	account  *ledger.Account
	week     *week
	ceiling  cost
	refuted  bool
	balanced prices // best for the networks alone

	// worthwhile is the estimate below which the run gives up.
	worthwhile cost
	earlier    *stand // to begin with, or nil
	generator  *generator
	networks   []*network
	stage
}

func newRun(account *ledger.Account, cut []instance.Piece) *run {
	w := newWeek(account.Instance(), cut)
	return &run{account: account, week: w, ceiling: w.ceiling(), worthwhile: -infinite}
}

func (r *run) close() {
	if r.generator != nil {
		r.generator.close()
	}
}

// claim records a proved bound.
func (r *run) claim(bound cost) {
	if r.refuted = bound > r.ceiling; r.refuted {
		r.account.Refute(catalog.DayColumns)
		return
	}
	r.account.Raise(ledger.Claim{Method: catalog.DayColumns, Value: r.week.roundUp(bound), Counts: charged()})
}

// balance cools a balancer down to a temperature, staying at each for as long as the bound gains.
func (r *run) balance(ctx context.Context, last temperature) error {
	b, err := newBalancer(ctx, r.week)
	if err != nil {
		return err
	}
	r.balanced = b.prices
	for t, before := warm, -infinite; t >= last && !r.refuted; {
		if err := b.run(ctx, sweepsPerBatch, t); err != nil {
			return err
		}
		bound, err := b.bound(ctx)
		if err != nil {
			return err
		}
		r.claim(bound)
		if float64(bound-before) < enoughGain(t, last)*float64(max(bound, smallBound)) {
			t--
		}
		before = bound
	}
	return nil
}

// The balancer cools by a step when a batch of sweeps gains less than a share of the bound.
const (
	// sweepsPerBatch spreads the cost of taking the bound, which is that of several sweeps.
	sweepsPerBatch = 8
	// hastyGain serves where column generation follows, and will improve the prices anyway.
	hastyGain = 0.015
	// patientGain serves where the balancer is all that an instance gets.
	patientGain = 0.006
	// lastGain serves at the coldest step, after which the time has no other use.
	lastGain = 0.0002
	// smallBound stands for any bound below it, as a share of nothing would never end a step.
	smallBound = 10 * unit
)

// enoughGain returns the share of the bound that a batch must gain, on the way to a last temperature.
func enoughGain(t, last temperature) float64 {
	switch {
	case last != cold:
		return hastyGain
	case t != cold:
		return patientGain
	default:
		return lastGain
	}
}
