package daycolumns

import (
	"context"
	"time"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
	"github.com/pincer-timetabling/pincer/internal/catalog"
)

// Work goes in epochs that first improve the prices and then prove a bound from them. New prices
// void the proof of the old, so each epoch is a few times as long as the last. What is decided here
// changes how soon the bound rises, and never whether it is true.
const (
	// firstEpoch is short, so that a run of a few seconds gets a bound from the search.
	firstEpoch = 2 * time.Second
	// epochGrowth keeps all earlier epochs together to two thirds of the present one.
	epochGrowth = 2.5
	// longestEpoch stands for no limit, and keeps the length from overflowing.
	longestEpoch = 24 * time.Hour
	// converged is the doubt about the prices that is not worth another round.
	converged = unit / 25
	// Prices need not be much more exact than their proof, so a doubt of one part in tolerableDoubt
	// of the last proof's gap is let stand.
	tolerableDoubt = 20
)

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

// generate runs epochs until the best prices have been found and their bound proved in full.
func (r *run) generate(ctx context.Context) (err error) {
	if r.networks, err = newNetworks(ctx, r.week, searchWays(r.week)); err != nil {
		return err
	}
	if r.generator, err = newGenerator(ctx, r.week, r.balanced); err != nil {
		return err
	}
	defer r.generator.close()
	var p *proof
	expected, tolerance, epoch := forecast{closed: firstClosed, gap: infinite}, converged, firstEpoch
	for {
		if err := r.improvePrices(ctx, tolerance, epoch); err != nil {
			return err
		}
		if p, err = r.chooseProof(ctx, p, expected); err != nil {
			return err
		}
		start := pace.Spent(ctx)
		if err := r.prove(ctx, p, epoch); err != nil || r.refuted {
			return err
		}
		expected = forecastAfter(p, float64(epoch)/float64(pace.Spent(ctx)-start+1))
		tolerance = max(p.gap()/tolerableDoubt, converged)
		switch {
		case p.gap() > 0 || p.share < 1:
			epoch = min(time.Duration(float64(epoch)*epochGrowth), longestEpoch)
		case r.generator.doubt() > converged: // the proof was easy, so only the prices need more time
		case r.generator.master.byDay:
			return nil
		default:
			if err := r.generator.tieByDay(); err != nil {
				return err
			}
		}
	}
}

// improvePrices generates columns until the doubt is within a tolerance or the time is up.
func (r *run) improvePrices(ctx context.Context, tolerance cost, budget time.Duration) error {
	g, end := r.generator, pace.Spent(ctx)+budget
	refuting := 2*r.ceiling + unit // a proof of half this estimate refutes the instance
	for g.doubt() > tolerance && pace.Spent(ctx) < end {
		if err := g.round(ctx); err != nil {
			return err
		}
		r.account.Aim(catalog.DayColumns, r.week.roundUp(g.rating))
		if g.centre.estimate() > refuting {
			break
		}
	}
	return nil
}

// prove probes a proof's days until all are solved or the time is up, and claims each rise.
func (r *run) prove(ctx context.Context, p *proof, budget time.Duration) error {
	end := pace.Spent(ctx) + budget
	r.claim(p.bound())
	for d := p.next(); d != none && pace.Spent(ctx) < end && !r.refuted; d = p.next() {
		if best := p.probe(ctx, d, budget); best != nil {
			r.generator.keep(r.generator.column(d, best))
		}
		r.claim(p.bound())
		if err := pace.Yield(ctx); err != nil {
			return err
		}
	}
	return nil
}
