package daycolumns

import (
	"context"
	"math"
	"time"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
	"github.com/pincer-timetabling/pincer/internal/catalog"
)

// Work goes in epochs that first improve the prices and then prove a bound from them. New prices
// void the proof of the old, so each epoch is a few times as long as the last. What is decided here
// changes how soon the bound rises, and never whether it is true.
const (
	firstEpoch   = 2 * time.Second
	epochGrowth  = 2.5
	longestEpoch = 24 * time.Hour
	// converged is the doubt about the prices that is not worth another round.
	converged = unit / 25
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
		tolerance = max(p.gap()/20, converged) // prices need not be much more exact than their proof
		switch {
		case p.gap() > 0 || p.share < 1:
			epoch = min(time.Duration(float64(epoch)*epochGrowth), longestEpoch)
		case r.generator.doubt() > converged:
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
	for g.doubt() > tolerance && pace.Spent(ctx) < end {
		if err := g.round(ctx); err != nil {
			return err
		}
		r.account.Aim(catalog.DayColumns, r.week.roundUp(g.rating))
		if g.centre.estimate() > 2*r.ceiling+unit {
			break // enough to refute the instance, if the estimate holds
		}
	}
	return nil
}

// chooseProof returns the proof that promises the highest bound: a new one, or the last, if any.
//
// The generator's prices are best only if the days are solved in full. The networks' bound is poor
// there, and falls ever faster on the way from the balanced prices, while the estimate rises ever
// more slowly. So the best prices for a search that will be cut short lie between the two.
func (r *run) chooseProof(ctx context.Context, last *proof, expected forecast) (*proof, error) {
	const runs = 6 * runsPerRound // a plan that is missed makes prices look better than they are
	shares := []float64{0.25, 0.35, 0.5, 0.7, 1}
	if expected.closed >= easy {
		shares = []float64{1}
	}
	var best *proof
	centre := r.generator.centre.prices
	for _, share := range shares {
		if last != nil && share < 0.6*last.share {
			continue // with more time, the best share does not fall far
		}
		q, err := r.generator.quote(ctx, r.week.between(r.balanced, centre, share), runs)
		if err != nil {
			return nil, err
		}
		p, err := newProof(ctx, q, share, r.networks)
		if err != nil {
			return nil, err
		}
		if best != nil && expected.bound(p) < expected.bound(best) {
			break // the promise is concave in the share
		}
		best = p
	}
	if last != nil && last.gap() > 0 {
		r.generator.correct(last.quote)
		if (forecast{expected.closed + headStart, expected.gap}).bound(last) >= expected.bound(best) {
			return last, nil
		}
	}
	return best, nil
}

// prove climbs a proof's ladders until they end or the time is up, and claims each rise.
func (r *run) prove(ctx context.Context, p *proof, budget time.Duration) error {
	end := pace.Spent(ctx) + budget
	r.claim(p.bound())
	for d := p.next(); d != none && pace.Spent(ctx) < end && !r.refuted; d = p.next() {
		if best := p.climb(ctx, d, budget); best != nil {
			r.generator.keep(r.generator.column(d, best))
		}
		r.claim(p.bound())
		if err := pace.Yield(ctx); err != nil {
			return err
		}
	}
	return nil
}

// forecast says what share of a gap of some size the next epoch's search will close. A share above
// one means that it would have time to spare.
type forecast struct {
	closed float64
	gap    cost
}

// These were fitted to runs on the hardest of the competition's instances.
const (
	firstClosed = 0.45
	closingGain = 0.12 // of the gap, for each longer epoch
	headStart   = 0.04 // of the gap, for going on with a proof rather than starting anew
	widerGap    = 0.35 // the power by which the share falls as the gap grows
	easy        = 1.4  // the share at which any prices can be proved in full
)

// forecastAfter looks ahead from a proof, whose epoch was so many times as long as it needed.
func forecastAfter(p *proof, spare float64) forecast {
	next := forecast{closed: 1 - float64(p.gap())/float64(p.firstGap()+1) + closingGain, gap: p.firstGap()}
	if p.gap() == 0 {
		next.closed += closingGain * math.Log(max(spare, 1)) / math.Log(epochGrowth)
		if p.share == 1 {
			next.closed = easy
		}
	}
	return next
}

// bound returns what a proof is expected to reach.
func (f forecast) bound(p *proof) cost {
	closed := f.closed
	if p.firstGap() > f.gap {
		closed *= math.Pow(float64(f.gap)/float64(p.firstGap()), widerGap)
	}
	return p.unsearched() + cost(min(closed, 1)*float64(p.firstGap()))
}
