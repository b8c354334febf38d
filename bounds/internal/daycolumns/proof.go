package daycolumns

import (
	"context"
	"math"
)

// proof turns one set of prices into a bound, which rises from the networks' own towards the
// quote's estimate for as long as it is given time.
type proof struct {
	quote *quote
	days  []*dayProof
}

// dayProof proves one day's net cost by iterative deepening. Each probe is a whole search for a plan
// below a limit, so one that is cut short loses only itself, and memory stays that of a depth-first
// search.
type dayProof struct {
	search *search
	proved cost // no plan costs less
	step   cost // up to the next limit
	effort int  // search nodes of the last probe
}

const (
	// probesAtFirst divides a day's gap into steps, until their effort is known.
	probesAtFirst = 6
	// effortGrowth is the aim for a probe's effort over the last one's. At less, most of the time goes
	// into repeating lower probes; at more, into a probe that is never finished.
	effortGrowth = 3
	// A probe is given up at mostGrowth times the last one's effort, or of leastEffort. Now and then one
	// takes a thousand times as long as it would with what its failures have taught the next.
	mostGrowth, leastEffort = 10, 100
	// A step changes by a factor within this range, as one probe's effort says little about the next's.
	leastStepFactor, mostStepFactor = 0.5, 1.25
	// steadyEffort is the number of search nodes below which growth means little.
	steadyEffort = 20
	// leastGrowth stands for any growth below it, and keeps its logarithm above zero.
	leastGrowth = 1.1
	// A rest of the gap below one part in sliver of a step is not worth a probe of its own.
	sliver = 3
	// smoothingSweeps adapt a network to new prices.
	smoothingSweeps = 14
)

// newProof adapts the networks to a quote's prices, and works on copies of them.
func newProof(ctx context.Context, q *quote, networks []*network) (*proof, error) {
	p := &proof{quote: q}
	for d, n := range networks {
		n.repriceAll(q.prices[d])
		for sweep := range smoothingSweeps {
			if err := n.smooth(ctx, 0, warm, sweep%2 == 1); err != nil {
				return nil, err
			}
		}
		s, err := newSearch(ctx, n.clone(), q.prices[d])
		if err != nil {
			return nil, err
		}
		p.days = append(p.days, &dayProof{search: s, proved: s.bound, step: (q.days[d]-s.bound)/probesAtFirst + 1})
	}
	return p, nil
}

// bound returns the Lagrangian bound that has been proved.
func (p *proof) bound() cost {
	total := p.quote.courses
	for _, day := range p.days {
		total += day.proved
	}
	return total
}

// gap returns the most that the bound can still rise.
func (p *proof) gap() cost { return p.quote.estimate() - p.bound() }

// next returns the day whose next probe promises the most for its effort, or none if all are solved.
func (p *proof) next() int {
	best, most := none, 0.0
	for d, day := range p.days {
		if promise := float64(day.step) / float64(day.effort+1); day.proved < p.quote.days[d] && promise > most {
			best, most = d, promise
		}
	}
	return best
}

// probe tries a day's next limit. It returns the day's best plan if that turns out to be better than the
// quote's.
func (p *proof) probe(ctx context.Context, d int) plan {
	day := p.days[d]
	limit := day.proved + day.step
	if limit+day.step/sliver > p.quote.days[d] {
		limit = p.quote.days[d]
	}
	before := day.search.visited
	least, best, err := day.search.below(ctx, limit, mostGrowth*(day.effort+leastEffort))
	effort := day.search.visited - before
	if err != nil {
		day.step, day.effort = day.step/2+1, max(effort, day.effort)
		return nil
	}
	growth := max(float64(effort+steadyEffort)/float64(day.effort+steadyEffort), leastGrowth)
	factor := math.Log(effortGrowth) / math.Log(growth) // effort is about exponential in the limit
	day.step = cost(float64(day.step)*min(max(factor, leastStepFactor), mostStepFactor)) + 1
	day.proved, day.effort = least, effort
	if best != nil {
		p.quote.days[d] = least
	}
	return best
}
