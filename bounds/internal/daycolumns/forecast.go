package daycolumns

import (
	"context"
	"math"
)

// forecast says what share of a gap of some size the next epoch's search will close. A share above
// one means that it would have time to spare.
type forecast struct {
	closed float64
	gap    cost
}

// These were fitted to runs on the hardest of the competition's instances.
const (
	firstClosed = 0.45 // of the gap, in the first epoch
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

// trialShares are the points on the way from the balanced prices to the generator's at which a proof
// may be made. Each is about √2 times the last: trying one costs a quote, so they are few.
var trialShares = []float64{0.25, 0.35, 0.5, 0.7, 1}

const (
	// furthestFall lets a proof lie one trial share below the last proof's. With more time, the best
	// share does not fall far.
	furthestFall = 0.6
	// runsPerTrial is generous, as a plan that is missed makes prices look better than they are.
	runsPerTrial = 6 * runsPerRound
)

// chooseProof returns the proof that promises the highest bound: a new one, or the last, if any.
//
// The generator's prices are best only if the days are solved in full. The networks' bound is poor
// there, and falls ever faster on the way from the balanced prices, while the estimate rises ever
// more slowly. So the best prices for a search that will be cut short lie between the two.
func (r *run) chooseProof(ctx context.Context, last *proof, expected forecast) (*proof, error) {
	shares := trialShares
	if expected.closed >= easy {
		shares = []float64{1}
	}
	var best *proof
	centre := r.generator.centre.prices
	for _, share := range shares {
		if last != nil && share < furthestFall*last.share {
			continue
		}
		q, err := r.generator.quote(ctx, r.week.between(r.balanced, centre, share), runsPerTrial)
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
