package daycolumns

import (
	"context"
	"math"
	"time"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
)

// proof turns one set of prices into a bound, which rises from the networks' own towards the
// quote's estimate for as long as it is given time.
type proof struct {
	quote *quote
	share float64 // of the way from the balanced prices to the generator's
	days  []*ladder
}

// ladder proves one day's net cost in rungs. Each rung is a whole search for a plan below a limit,
// so one that is cut short loses only itself, and memory stays that of a depth-first search.
type ladder struct {
	search *search
	proved cost // no plan costs less
	step   cost // up to the next limit
	effort int  // search nodes of the last rung
}

const (
	// rungsAtFirst divides a day's gap into steps, until their effort is known.
	rungsAtFirst = 6
	// effortGrowth is the aim for a rung's effort over the last one's. At less, most of the time goes
	// into repeating lower rungs; at more, into a rung that is never finished.
	effortGrowth = 3
	// smoothingSweeps adapt a network to new prices.
	smoothingSweeps = 14
)

// newProof adapts the networks to a quote's prices, and works on copies of them.
func newProof(ctx context.Context, q *quote, share float64, networks []*network) (*proof, error) {
	p := &proof{quote: q, share: share}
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
		p.days = append(p.days, &ladder{search: s, proved: s.bound, step: (q.days[d]-s.bound)/rungsAtFirst + 1})
	}
	return p, nil
}

// bound returns the Lagrangian bound that has been proved.
func (p *proof) bound() cost {
	total := p.quote.courses
	for _, l := range p.days {
		total += l.proved
	}
	return total
}

// gap returns the most that the bound can still rise.
func (p *proof) gap() cost { return p.quote.estimate() - p.bound() }

// unsearched returns the bound as it was before any search.
func (p *proof) unsearched() cost {
	total := p.quote.courses
	for _, l := range p.days {
		total += l.search.bound
	}
	return total
}

// firstGap returns the gap as it was before any search.
func (p *proof) firstGap() cost { return p.quote.estimate() - p.unsearched() }

// next returns the day whose next rung promises the most for its effort, or none if all are solved.
func (p *proof) next() int {
	best, most := none, 0.0
	for d, l := range p.days {
		if promise := float64(l.step) / float64(l.effort+1); l.proved < p.quote.days[d] && promise > most {
			best, most = d, promise
		}
	}
	return best
}

// climb tries a day's next rung for at most a budget. It returns the day's best plan if that turns
// out to be better than the quote's.
func (p *proof) climb(ctx context.Context, d int, budget time.Duration) plan {
	ctx, cancel := pace.WithBudget(ctx, budget)
	defer cancel()
	l := p.days[d]
	limit := l.proved + l.step
	if limit+l.step/3 > p.quote.days[d] {
		limit = p.quote.days[d]
	}
	before := l.search.visited
	least, best, err := l.search.below(ctx, limit)
	effort := l.search.visited - before
	if err != nil {
		l.step, l.effort = l.step/2+1, max(effort, l.effort)
		return nil
	}
	const steady = 20 // search nodes, below which growth means little
	growth := max(float64(effort+steady)/float64(l.effort+steady), 1.1)
	l.step = cost(float64(l.step)*min(max(math.Log(effortGrowth)/math.Log(growth), 0.5), 1.25)) + 1
	l.proved, l.effort = least, effort
	if best != nil {
		p.quote.days[d] = least
	}
	return best
}
