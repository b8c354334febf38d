package daycolumns

// The generator's prices are best only if the days are solved in full, and they also make the days hardest.
// So the bound is proved in stages, at prices ever further on the way from the balanced ones to the
// generator's. What is decided here changes how soon the bound rises, and never whether it is true.

import (
	"context"
	"errors"
	"time"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
	"github.com/pincer-timetabling/pincer/internal/catalog"
)

const (
	// firstShare of the way is the first stage's. Each further stage goes strideShare of what is left,
	// or all of it from lastShare on.
	firstShare, strideShare, lastShare = 0.35, 0.4, 0.93
	// A stage ends once its gap is one part in leaveFor of what better prices promise.
	leaveFor = 4
	// The rest of the way is taken at once after a stage that is done within easyStage, if the doubt about the
	// prices is below one part in nearlyRight.
	easyStage, nearlyRight = 500 * time.Millisecond, 10
	// leastPricing is the generator's time before the first stage. It doubles from each to the next, and is
	// at least half of what the last one took.
	leastPricing = 2 * time.Second
	// patience is the time for the first stage, after which the days count as hard.
	patience, never = 10 * time.Second, 1000 * time.Hour
	// converged is the doubt about the prices that is not worth another round.
	converged = unit / 25
	// runsPerStage is generous, as a plan that is missed makes prices look better than they are.
	runsPerStage = 12 * runsPerRound
)

var errSlow = errors.New("the first stage is slow")

// stage is the proof at one share of the way.
type stage struct {
	share   float64
	proof   *proof
	took    time.Duration
	pricing time.Duration // that the generator was given before it
}

// searchWays returns how many ways the search's graphs should join a set. Two halve the search nodes
// of one where courses are in many curricula, and only cost time where they are in few.
func searchWays(w *week) int {
	const dense = 5 // factors for each course, on average
	courses, members := 0, 0
	for _, d := range w.days {
		for _, course := range d.courses {
			courses, members = courses+min(len(course.factors), 1), members+len(course.factors)
		}
	}
	if members >= dense*courses {
		return 2
	}
	return 1
}

// climb goes on from stage to stage until the best prices have been found and their bound proved, or the
// first stage has outlasted its patience.
func (r *run) climb(ctx context.Context, patience time.Duration) error {
	if err := r.start(ctx); err != nil || r.refuted {
		return err
	}
	for g := r.generator; ; patience = never {
		if err := r.improvePrices(ctx); err != nil || g.rating < r.worthwhile {
			return err
		}
		if err := r.prove(ctx, patience); err != nil || r.refuted {
			return err
		}
		switch {
		case r.share < 1:
			easy := r.took < easyStage && r.proof.gap()*leaveFor < r.proof.bound() && g.doubt()*nearlyRight < g.rating
			if r.share += strideShare * (1 - r.share); easy || r.share > lastShare {
				r.share = 1
			}
		case g.doubt() <= converged && r.proof.quote.estimate() >= g.centre.estimate()-converged:
			return nil
		}
	}
}

// start finds the first prices, unless the run has them.
func (r *run) start(ctx context.Context) (err error) {
	if r.generator != nil {
		return nil
	}
	if err := r.balance(ctx, cool); err != nil || r.refuted {
		return err
	}
	if r.networks, err = newNetworks(ctx, r.week, searchWays(r.week)); err != nil {
		return err
	}
	if r.share = firstShare; r.earlier == nil {
		r.generator, err = newGenerator(ctx, r.week, r.week.levelled(r.balanced))
	} else {
		r.share = min(max(r.earlier.Share, firstShare), 1)
		r.generator, err = newGenerator(ctx, r.week, r.earlier.fitted(r.week))
	}
	return err
}

// improvePrices generates columns until there is no doubt about the prices, or the time is up.
func (r *run) improvePrices(ctx context.Context) error {
	r.pricing = min(max(leastPricing, 2*r.pricing, r.took/2), never)
	g, end := r.generator, pace.Spent(ctx)+r.pricing
	refuting := 2*r.ceiling + unit // a proof of half this estimate refutes the instance
	for g.doubt() > converged && pace.Spent(ctx) < end {
		if err := g.round(ctx); err != nil {
			return err
		}
		r.account.Aim(catalog.DayColumns, r.week.roundUp(g.rating+leastRise))
		if g.centre.estimate() > refuting {
			break
		}
	}
	return nil
}

// prove runs a stage, and claims each rise.
func (r *run) prove(ctx context.Context, patience time.Duration) error {
	g := r.generator
	q, err := g.quote(ctx, r.week.between(r.balanced, g.centre.prices, r.share), runsPerStage)
	if err != nil {
		return err
	}
	if r.proof, err = newProof(ctx, q, r.networks); err != nil {
		return err
	}
	p, start := r.proof, pace.Spent(ctx)
	here := stand{len(r.week.days) > r.week.spans, r.share, g.centre.prices}
	goOn := func(better *column) bool {
		if r.week.roundUp(p.bound()) > r.account.Value() {
			r.account.Note(catalog.DayColumns, here)
		}
		g.adopt(better)
		r.claim(p.bound())
		r.took = pace.Spent(ctx) - start
		return !r.refuted && r.promising(p) && r.took <= patience
	}
	if goOn(nil) {
		err = p.run(ctx, infinite, goOn)
	}
	if err == nil && r.took > patience {
		return errSlow
	}
	return err
}

// promising reports whether a proof can still raise the bound, and by enough beside what better prices promise.
func (r *run) promising(p *proof) bool {
	estimate := p.quote.estimate()
	return estimate > r.ceiling || r.week.roundUp(estimate) > r.account.Value() && p.gap()*leaveFor >= r.generator.rating-estimate
}
