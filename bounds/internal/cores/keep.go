package cores

// The rules that keep lectures in their places.
//
// A plain count of the changes would leave the solver to find out, in every search, that most of them
// are spoken for. So the changes are first minimised by cores, as if they were the cost. That rewrites
// their number as the fewest plus a rest, and only the rest is counted. Where the rule allows just the
// fewest, every lecture that was in no core is then fixed.

import (
	"context"

	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/terms"
)

// tallyEach charges each literal apart, which keeps the cores on changes small.
func (m *model) tallyEach(whose charge, weight int, lits []sat.Lit) {
	const variants = 2 // in time, and in rooms
	for _, lit := range lits {
		m.addCount(whose, weight, []sat.Lit{lit})
		whose.variant += variants
	}
}

func (m *model) rations(rule *instance.Rule) bool {
	return m.rationed && rule.Hard() && rule.Kind.Shape == terms.Kept
}

// ration adds the hard rules that keep lectures, in a model with rooms.
func (m *model) ration(ctx context.Context) error {
	for i := range m.In.Subjects {
		subject := m.Subject(&m.In.Subjects[i])
		if rule := subject.Rules[0]; m.rations(rule) {
			if err := m.limit(ctx, subject.Changes(rule, true), rule.Value); err != nil {
				return err
			}
		}
	}
	return nil
}

// limit lets at most so many changes hold.
func (m *model) limit(ctx context.Context, changes []sat.Lit, most int) error {
	counted := &model{Week: m.Week}
	counted.tallyEach(charge{}, 1, changes)
	s := newSearch(counted)
	s.raised = func() {
		if s.bound > most {
			s.Add() // the empty clause
		}
	}
	if err := s.minimise(ctx); err != nil {
		return err
	}
	all := make([]int, len(s.tallies))
	for t := range all {
		all[t] = t
	}
	s.total(all, 1)
	s.Add(-s.atLeast(s.tallies[len(all)], most-s.bound+1))
	return nil
}
