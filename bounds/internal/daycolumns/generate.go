package daycolumns

import (
	"context"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
)

const (
	// A narrow box keeps the prices where the heuristic's plans describe the days well. Five times
	// this radius does not converge in the same time. Ties by day, which are many more, use half.
	boxRadius = unit / 5
	// widestBox lets prices run off to refute an instance, and keeps them far from overflow.
	widestBox = unit << 16
	// smoothing is how far towards the master's duals the days are priced, from the centre.
	smoothing = 0.5
	// asPromised is the share of the master's promised gain that shows the box to be too narrow.
	asPromised = 0.95

	runsPerRound    = 24   // of the descent, for each day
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
	q.days[col.block] = min(q.days[col.block], col.netCost(q.prices[col.block]))
}

// newGenerator starts near some prices. The caller must close it.
func newGenerator(ctx context.Context, w *week, start prices, byDay bool) (*generator, error) {
	m, err := newMaster(w, byDay)
	if err != nil {
		return nil, err
	}
	g := &generator{week: w, master: m, radius: boxRadius, rating: infinite}
	for d, day := range w.days {
		g.descents = append(g.descents, newDescent(day, uint64(d)))
		g.stocks = append(g.stocks, newStock(column{block: d, choice: make(plan, len(day.courses))}))
	}
	if g.centre, err = g.quote(ctx, w.between(start, start, 0), runsPerRound); err != nil {
		g.close()
		return nil, err
	}
	return g, nil
}

func (g *generator) close() { g.master.lp.Close() }

// doubt returns how much better than the centre the master thinks that prices nearby could be.
func (g *generator) doubt() cost { return g.rating - g.centre.estimate() }

// tieByDay lets each day have prices of its own, which gives a higher bound and a slower master.
func (g *generator) tieByDay() error {
	m, err := newMaster(g.week, true)
	if err != nil {
		return err
	}
	for _, col := range g.master.columns {
		m.add(col)
	}
	g.close()
	g.master, g.rating = m, infinite
	return nil
}

// round solves the master and prices the days once.
func (g *generator) round(ctx context.Context) error {
	radius := g.radius
	if g.master.byDay {
		radius /= 2
	}
	duals, rating, err := g.master.solve(ctx, g.centre.prices, radius)
	if err != nil {
		return err
	}
	g.rating = rating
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
	}
	return nil
}

// addSpreads gives the master each course's cheapest spread, and returns the sum of their costs.
func (g *generator) addSpreads(at prices) (total cost) {
	for c, course := range g.week.courses {
		best, least := course.cheapest(at)
		total += least
		g.master.add(column{block: len(g.week.days) + c, choice: best, cost: course.shortfall(best.workingDays())})
	}
	return total
}

// quote prices every day by so many runs of its descent, and gives the master the best columns.
func (g *generator) quote(ctx context.Context, at prices, runs int) (*quote, error) {
	q := &quote{prices: at, courses: g.addSpreads(at), days: make([]cost, len(g.week.days))}
	for d := range g.week.days {
		if err := g.explore(ctx, d, at[d], runs); err != nil {
			return nil, err
		}
		for _, col := range g.stocks[d].best(at[d], columnsPerRound) {
			q.offer(col)
			g.master.add(col)
		}
	}
	return q, nil
}

// explore runs a day's descent so many times, and keeps the plans that are news or come near the best.
func (g *generator) explore(ctx context.Context, d int, tariffs []tariff, runs int) error {
	local, net, best := g.descents[d], g.week.days[d].netCosts(tariffs), g.stocks[d].elite(tariffs)
	for i := 0; i < runs && len(tariffs) > 0; i++ {
		col := g.column(d, local.explore(best.choose(local), net))
		if value := col.netCost(tariffs); best.offer(col.choice, value) || value < best.least+worthKeeping {
			g.keep(col)
		}
		if err := pace.Yield(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (g *generator) column(d int, chosen plan) column {
	return column{block: d, choice: chosen, cost: g.week.days[d].cost(chosen)}
}

// keep remembers a plan, and corrects the centre's estimate by it.
func (g *generator) keep(col column) {
	g.stocks[col.block].add(col)
	if g.centre != nil {
		g.centre.offer(col)
	}
}
