package daycolumns

import (
	"context"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
)

// balancer finds the prices that are best for the days' networks without any search, which is a
// linear relaxation. It takes one node at a time and evens out what its joins think of its patterns;
// for a course it does so on all days together, through the prices. Plain minima would soon stall
// this ascent, so they are softened by a temperature.
type balancer struct {
	week     *week
	prices   prices
	days     []*network
	backward bool
}

func newBalancer(ctx context.Context, w *week) (*balancer, error) {
	// The ascent is much slower with more joins, and ends at prices that are no better.
	days, err := newNetworks(ctx, w, 1)
	if err != nil {
		return nil, err
	}
	return &balancer{week: w, days: days, prices: w.pricesOf(func(_, _, _ int) cost { return 0 })}, nil
}

// run sweeps over all nodes so many times.
func (b *balancer) run(ctx context.Context, sweeps int, t temperature) error {
	for range sweeps {
		for _, course := range b.week.courses {
			b.balance(course, t)
			if err := pace.Yield(ctx); err != nil {
				return err
			}
		}
		for _, n := range b.days {
			if err := n.smooth(ctx, len(b.week.courses), t, b.backward); err != nil {
				return err
			}
		}
		b.backward = !b.backward
	}
	return nil
}

// bound returns the lower bound that the present prices give without search.
func (b *balancer) bound(ctx context.Context) (cost, error) {
	at := b.week.between(b.prices, b.prices, 0)
	total := b.week.coursesCost(at)
	for d, n := range b.days {
		s, err := newSearch(ctx, n.clone(), at[d])
		if err != nil {
			return 0, err
		}
		total += s.bound
	}
	return total, nil
}

func (b *balancer) balance(co *course, t temperature) {
	c, joins := co.index, 1
	for _, n := range b.days {
		joins = max(joins, len(n.nodes[c].ends))
	}
	// The week weighs as much as all the course's joins of a day, or it would hardly be heard.
	softness := cost(joins) << t
	own := make([]tariff, len(b.days))
	for d, n := range b.days {
		own[d] = n.gather(c, t, softness)
	}
	for range 2 { // a third sweep changes little
		co.sweep(b.prices, softness, func(d int, others *tariff) {
			b.prices[d][c] = evenTariff(own[d][:co.most[d]+1], others, cost(joins)*forbidding)
		})
	}
	for d, n := range b.days {
		n.reprice(c, b.prices[d][c])
		n.push(int32(c), n.nodes[c].ends, len(n.nodes[c].ends))
	}
}

// forbidding is what a join is told of a number of lectures that the week rules out.
const forbidding = 100 * unit

// evenTariff returns the tariff that leaves a day half of what each number of lectures costs above
// the best, given what it costs the day and the rest of the week.
func evenTariff(own []cost, others *tariff, most cost) (even tariff) {
	totals := *others
	for k := range own {
		totals[k] += own[k]
	}
	least := slices.Min(totals[:len(own)])
	price := func(k int) cost { return own[k] - min(totals[k]-least, most)/2 }
	for k := range own {
		even[k] = price(k) - price(0)
	}
	return even
}

// gather pulls all that a course's patterns cost, and returns the least for each number of
// lectures, before earnings.
func (n *network) gather(c int, t temperature, softness cost) tariff {
	for _, e := range n.nodes[c].ends {
		n.softPull(e, t)
	}
	least := noTariff()
	for set := n.domain[c]; set != 0; set = set.rest() {
		k := lectures(set.first())
		least[k] = softMin(least[k], n.belief[c][set.first()]+n.tariffs[c][k], softness)
	}
	return least
}
