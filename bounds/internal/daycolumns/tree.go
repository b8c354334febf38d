package daycolumns

// Branch and price. Where the best prices leave the bound short, the timetables are divided until each branch
// has prices of its own that prove more. Estimates shape the tree, and only its leaves are proved.

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/catalog"
)

const (
	// A leaf's prices are improved until they promise ample above the goal, which makes its proof much shorter.
	// Those that promise no more than scant are not worth a proof.
	ample, scant = unit / 2, unit / 7
	// roughly is the doubt about the prices that will do to choose a fork.
	roughly = unit / 10
	// leastRise is worth a tree, where the weights would allow smaller steps.
	leastRise = unit / 2
)

var (
	errUndivided = errors.New("a branch promises too little, and no fork divides its solution")
	errOvertaken = errors.New("another method has passed the goal")
)

// tree refutes one cost after another, each from the root again, which then has a better record to fork by.
type tree struct {
	*run
	record
	aim  int  // in points: the bound to be proved
	goal cost // the most that does not prove it
}

// branch raises the bound a step at a time, until the master's solution is whole.
func (r *run) branch(ctx context.Context) error {
	t, root, w := &tree{run: r, record: newRecord(r.account.Instance())}, r.generator.centre.prices, r.week
	for !r.refuted {
		t.aim = w.roundUp(cost(r.account.Value())*w.point + leastRise)
		t.goal = (cost(t.aim) - w.grain) * w.point
		r.account.Aim(catalog.DayColumns, t.aim)
		_, err := t.refute(ctx, nil, root)
		switch {
		case errors.Is(err, errUndivided):
			return nil
		case err == nil:
			r.claim(t.goal + 1)
		case !errors.Is(err, errOvertaken):
			return err
		}
	}
	return nil
}

// refute proves that every timetable with some answers costs more than the goal. It returns the estimate that
// it reached without a further fork.
func (t *tree) refute(ctx context.Context, answers []answer, start prices) (estimate cost, err error) {
	if t.account.Value() >= t.aim {
		return 0, errOvertaken
	}
	g := t.generator
	t.week.impose(answers)
	if err := g.restart(ctx, start); err != nil {
		return 0, err
	}
	proved, err := t.settle(ctx, roughly)
	if !proved && err == nil && len(t.divided(answers)) == 0 {
		proved, err = t.settle(ctx, converged)
	}
	if estimate = g.centre.estimate(); proved || err != nil {
		return estimate, err
	}
	here, divided := g.centre.prices, t.divided(answers)
	if len(divided) == 0 {
		return 0, errUndivided
	}
	o := slices.MaxFunc(divided, func(a, b opinion) int { return cmp.Compare(t.worth(a), t.worth(b)) })
	likelier := t.promise(o, true) < t.promise(o, false)
	for _, yes := range []bool{likelier, !likelier} {
		reached, err := t.refute(ctx, append(answers, answer{o.fork, yes}), here)
		if err != nil {
			return 0, err
		}
		t.note(o, yes, reached-estimate)
	}
	return estimate, nil
}

// divided returns the forks that divide the master's solution and have no answer yet.
func (t *tree) divided(answers []answer) []opinion {
	return slices.DeleteFunc(t.generator.master.poll(), func(o opinion) bool {
		return slices.ContainsFunc(answers, func(a answer) bool { return a.fork == o.fork })
	})
}

// settle improves the prices until they are proved to beat the goal, or are seen within some doubt not to.
func (t *tree) settle(ctx context.Context, doubt cost) (proved bool, err error) {
	for g := t.generator; ; g.rating = infinite {
		for g.centre.estimate() < t.goal+ample && g.doubt() > converged && (g.rating > t.goal || g.doubt() > doubt) {
			if err := g.round(ctx); err != nil {
				return false, err
			}
		}
		promised := g.centre.estimate()
		if promised <= t.goal+scant {
			return false, nil
		}
		p, err := newProof(ctx, g.centre, t.networks)
		if err == nil && p.bound() <= t.goal {
			err = p.run(ctx, t.goal+1, func(better *column) bool {
				g.adopt(better)
				return p.quote.estimate() > t.goal+scant/2
			})
		}
		if err != nil {
			return false, err
		}
		if p.bound() > t.goal || p.quote.estimate() == promised { // or else it has found a better plan
			return p.bound() > t.goal, nil
		}
	}
}
