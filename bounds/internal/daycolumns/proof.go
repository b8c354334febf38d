package daycolumns

import (
	"context"
	"errors"
	"math"
	"sync"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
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
	search       *search
	proved       cost // no plan costs less
	step         cost // up to the next limit
	effort       int  // search nodes of the last probe
	solved, busy bool
}

const (
	// probesAtFirst divides a day's gap into steps, until their effort is known.
	probesAtFirst = 3
	// effortGrowth is the aim for a probe's effort over the last one's. At less, most of the time goes
	// into repeating lower probes; at more, into a probe that is never finished.
	effortGrowth = 6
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
	// A day is solved within so many tolerances of its best plan, as each level of a search can lose one.
	ties = 25
	// smoothingSweeps adapt a network to new prices.
	smoothingSweeps = 14
)

// newProof adapts the networks to a quote's prices, and works on copies of them.
func newProof(ctx context.Context, q *quote, networks []*network) (*proof, error) {
	p := &proof{quote: q, days: make([]*dayProof, len(networks))}
	return p, pace.Each(ctx, len(networks), func(ctx context.Context, d int) error {
		n := networks[d]
		n.repriceAll(q.earned[d])
		for sweep := range smoothingSweeps {
			if err := n.smooth(ctx, 0, warm, sweep%2 == 1); err != nil {
				return err
			}
		}
		s, err := newSearch(ctx, n.clone(), q.earned[d])
		p.days[d] = &dayProof{search: s, proved: *s.bound, step: (q.days[d]-*s.bound)/probesAtFirst + 1}
		return err
	})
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

// run probes days, side by side if it has the cores, until all are solved, the bound is enough or goOn says
// no. That is called after each probe, with any plan that is better than the quote's.
func (p *proof) run(ctx context.Context, enough cost, goOn func(better *column) bool) error {
	var mu sync.Mutex // is held but for the searches
	err := pace.Each(ctx, len(p.days), func(ctx context.Context, _ int) error {
		mu.Lock()
		defer mu.Unlock()
		for d := p.next(); d != none; d = p.next() {
			day := p.days[d]
			limit, before := p.limit(d, enough), day.search.visited
			day.busy = true
			mu.Unlock()
			least, best, err := day.search.below(ctx, limit, mostGrowth*(day.effort+leastEffort))
			mu.Lock()
			day.busy = false
			if ctx.Err() != nil {
				return nil
			}
			day.adapt(day.search.visited-before, err == nil)
			var better *column
			if err == nil {
				better = p.book(d, least, best)
			}
			if !goOn(better) || p.bound() >= enough {
				return errEnough
			}
		}
		return nil
	})
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}

var errEnough = errors.New("the proof has gone far enough")

// next returns the day whose next probe promises the most for its effort, or none if no day waits for one.
func (p *proof) next() int {
	best, most := none, 0.0
	for d, day := range p.days {
		if promise := float64(day.step) / float64(day.effort+1); !day.solved && !day.busy && promise > most {
			best, most = d, promise
		}
	}
	return best
}

// last returns the limit that solves a day.
func (p *proof) last(d int) cost { return p.quote.days[d] - ties*p.days[d].search.day.tolerance }

// limit returns that of a day's next probe, which takes the bound no higher than is enough.
func (p *proof) limit(d int, enough cost) cost {
	day := p.days[d]
	most := min(p.last(d), day.proved+enough-p.bound())
	if limit := day.proved + day.step; limit+day.step/sliver <= most {
		return limit
	}
	return most
}

// book takes the result of a probe, and returns its plan, if any, as a column.
func (p *proof) book(d int, least cost, best plan) *column {
	day := p.days[d]
	if day.proved, day.solved = max(day.proved, least), best != nil || least >= p.last(d); best == nil {
		return nil
	}
	col := day.search.day.column(d, best)
	p.quote.offer(col)
	return &col
}

// adapt chooses the next step by the effort of a probe.
func (day *dayProof) adapt(effort int, finished bool) {
	if !finished {
		day.step, day.effort = day.step/2+1, max(effort, day.effort)
		return
	}
	growth := max(float64(effort+steadyEffort)/float64(day.effort+steadyEffort), leastGrowth)
	factor := math.Log(effortGrowth) / math.Log(growth) // effort is about exponential in the limit
	day.step, day.effort = cost(float64(day.step)*min(max(factor, leastStepFactor), mostStepFactor))+1, effort
}
