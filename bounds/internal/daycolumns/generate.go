package daycolumns

import (
	"context"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
)

const (
	// A narrow box keeps the prices where the heuristic's plans describe the days well. Five times
	// this radius does not converge in the same time.
	boxRadius = unit / 5
	// widestBox lets prices run off to refute an instance, and keeps them far from overflow.
	widestBox = unit << 16
	// smoothing is how far towards the master's duals the days are priced, from the centre.
	smoothing = 0.5
	// asPromised is the share of the master's promised gain that shows the box to be too narrow.
	asPromised = 0.95

	runsPerRound    = 12   // of the descent, for each day
	columnsPerRound = 4    // for each day
	worthKeeping    = unit // above the best plan
)

// generator looks for good prices by column generation with heuristic pricing. It proves nothing.
type generator struct {
	week     *week
	master   *master
	descents []*descent
	stocks   []*stock
	centre   *quote // the prices with the highest estimate so far
	radius   cost
	rating   cost // the master's value: no prices in the box give a higher bound
}

// quote is a set of prices with the least net costs that are known under them.
type quote struct {
	prices  prices
	earned  prices // by the days, less their fines
	courses cost   // exact
	days    []cost // of the best plans found
}

// estimate is the bound that the prices would give if no plan were better than those found.
func (q *quote) estimate() cost {
	total := q.courses
	for _, value := range q.days {
		total += value
	}
	return total
}

func (q *quote) offer(col column) {
	q.days[col.block] = min(q.days[col.block], col.netCost(q.earned[col.block]))
}

// newGenerator starts near some prices. The caller must close it.
func newGenerator(ctx context.Context, w *week, start prices) (*generator, error) {
	m, err := newMaster(w)
	if err != nil {
		return nil, err
	}
	g := &generator{week: w, master: m}
	for d, day := range w.days {
		g.descents = append(g.descents, newDescent(day, uint64(d)))
		g.stocks = append(g.stocks, newStock(column{block: d, choice: make(plan, len(day.most))}))
	}
	if err := g.restart(ctx, start); err != nil {
		g.close()
		return nil, err
	}
	return g, nil
}

// restart forgets the best prices, as the fines have changed, and goes on from others.
func (g *generator) restart(ctx context.Context, start prices) (err error) {
	g.master.recost()
	g.radius, g.rating = boxRadius, infinite
	g.centre, err = g.quote(ctx, g.week.between(start, start, 0), runsPerRound)
	return err
}

func (g *generator) close() { g.master.lp.Close() }

// doubt returns how much better than the centre the master thinks that prices nearby could be.
func (g *generator) doubt() cost { return g.rating - g.centre.estimate() }

// round solves the master and prices the days once.
func (g *generator) round(ctx context.Context) error {
	duals, rating, err := g.master.solve(ctx, g.centre.prices, g.radius)
	if err != nil {
		return err
	}
	g.rating = rating
	for _, col := range g.master.columns {
		if col.share > 0 && col.block < len(g.stocks) {
			g.keep(col) // again, lest the stock forget it
		}
	}
	g.addSpreads(duals)
	q, err := g.quote(ctx, g.week.between(g.centre.prices, duals, smoothing), runsPerRound)
	if err != nil {
		return err
	}
	gain := q.estimate() - g.centre.estimate()
	if gain > 0 && float64(gain) >= asPromised*smoothing*float64(g.doubt()) {
		g.radius = min(2*g.radius, widestBox) // the master was right, so only the box held it back
	} else {
		g.radius = max(g.radius/2, boxRadius)
	}
	if gain > 0 {
		g.centre = q
	} else if len(g.master.pending) == 0 {
		g.rating = g.centre.estimate() // the rest is lost to rounding
	}
	return nil
}

// addSpreads gives the master each course's cheapest spread, and returns the sum of their costs.
func (g *generator) addSpreads(at prices) (total cost) {
	for c, course := range g.week.courses {
		best, least := course.cheapest(at)
		total += least
		g.master.add(column{block: len(g.week.days) + c, choice: best})
	}
	return total
}

// quote prices every day by so many runs of its descent, and gives the master the best columns.
func (g *generator) quote(ctx context.Context, at prices, runs int) (*quote, error) {
	q := &quote{prices: at, earned: g.week.fined(at), courses: g.addSpreads(at), days: slices.Repeat([]cost{infinite}, len(g.week.days))}
	best := make([][]column, len(q.days))
	err := pace.Each(ctx, len(q.days), func(ctx context.Context, d int) error {
		err := g.explore(ctx, d, q.earned[d], runs)
		best[d] = g.stocks[d].best(q.earned[d], columnsPerRound)
		return err
	})
	for _, col := range slices.Concat(best...) {
		q.offer(col)
		g.master.add(col)
	}
	return q, err
}

// explore runs a day's descent so many times, and keeps the plans that are news or come near the best.
func (g *generator) explore(ctx context.Context, d int, tariffs []tariff, runs int) error {
	local, best := g.descents[d], g.stocks[d].elite(tariffs)
	local.reprice(tariffs)
	for i := 0; i < runs && len(tariffs) > 0; i++ {
		col := local.day.column(d, local.explore(best.choose(local)))
		if value := col.netCost(tariffs); best.offer(col.choice, value) || value < best.least+worthKeeping {
			g.keep(col)
		}
		if err := pace.Yield(ctx); err != nil {
			return err
		}
	}
	return nil
}

// adopt takes in a plan that a proof has found, if it has.
func (g *generator) adopt(col *column) {
	if col != nil {
		g.keep(*col)
		g.master.add(*col)
	}
}

// keep remembers a plan, and corrects the centre's estimate by it.
func (g *generator) keep(col column) {
	g.stocks[col.block].add(col)
	if g.centre != nil {
		g.centre.offer(col)
	}
}
