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
			if course.odd {
				break
			}
			b.balance(course, t)
			if err := pace.Yield(ctx); err != nil {
				return err
			}
		}
		for _, n := range b.days {
			if err := n.smooth(ctx, len(n.day.courses), t, b.backward); err != nil {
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
		total += *s.bound
	}
	return total, nil
}

func (b *balancer) balance(co *course, t temperature) {
	joins := 1
	for d := range co.most {
		daily := 0
		for _, of := range co.copies {
			daily += len(b.days[of.firstDay+d].nodes[of.index].ends)
		}
		joins = max(joins, daily)
	}
	// The week weighs as much as all the course's joins of a day, or it would hardly be heard.
	softness := cost(joins) * t.softness()
	own := make([][]tariff, len(co.most))
	for d := range own {
		for _, of := range co.copies {
			own[d] = append(own[d], b.days[of.firstDay+d].appraise(of.index, t, softness))
		}
	}
	for range 2 { // a third sweep changes little
		co.sweep(b.prices, softness, func(d int, others *tariff) {
			kept := evenShare(own[d], others[:co.most[d]+1], cost(joins)*forbidding)
			for i, of := range co.copies {
				for k := range co.most[d] + 1 {
					b.prices.tariff(of, d)[k] = own[d][i][k] - kept[k] - (own[d][i][0] - kept[0])
				}
			}
		})
	}
	for d := range own {
		for _, of := range co.copies {
			n := b.days[of.firstDay+d]
			n.reprice(of.index, *b.prices.tariff(of, d))
			n.spread(int32(of.index))
		}
	}
}

// forbidding is what a join is told of a number of lectures that the week rules out.
const forbidding = 100 * unit

// evenShare shares out among a day's pieces half of what each number of lectures costs above the best,
// given what it costs them and the rest of the week.
func evenShare(own []tariff, others []cost, most cost) (share tariff) {
	totals := slices.Clone(others)
	for k := range totals {
		for _, piece := range own {
			totals[k] += piece[k]
		}
	}
	least := slices.Min(totals)
	for k, total := range totals {
		share[k] = min(total-least, most) / cost(2*len(own))
	}
	return share
}

// appraise pulls all that a course's patterns cost, and returns the least for each number of
// lectures, before earnings.
func (n *network) appraise(c int, t temperature, softness cost) tariff {
	least, v := noTariff(), int32(c)
	n.gather(v, t)
	for set := n.domain(v); set != 0; set = set.rest() {
		k := lectures(set.first())
		least[k] = softMin(least[k], n.least(v, set.first())+n.tariffs[c][k], softness)
	}
	return least
}
