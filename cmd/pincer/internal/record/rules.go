package record

import (
	"github.com/pincer-timetabling/pincer/timetable"
)

// RuleCost is what a timetable pays for one weighted rule.
type RuleCost struct {
	// Rule is an index into the problem's rules, as in a reason.
	Rule   int    `json:"rule"`
	Kind   string `json:"kind"`
	Count  int    `json:"count"`
	Weight int    `json:"weight"`
	Cost   int    `json:"cost"`
}

// RuleCosts lists every weighted rule, in the problem's order.
func RuleCosts(p *timetable.Problem, score timetable.Score) (costs []RuleCost) {
	units := make([]int, len(p.Rules))
	for _, penalty := range score.Penalties {
		if penalty.Rule != timetable.None {
			units[penalty.Rule] += penalty.Units
		}
	}
	for i, rule := range p.Rules {
		if rule.Weight > 0 {
			costs = append(costs, RuleCost{i, rule.Kind, units[i], rule.Weight, units[i] * rule.Weight})
		}
	}
	return costs
}

// costsOf splits a score's cost among the standard terms and the kinds of the problem's weighted rules.
func costsOf(p *timetable.Problem, score timetable.Score) map[timetable.Term]int {
	costs := byTerm(score.TermCost)
	for _, rule := range RuleCosts(p, score) {
		kind, _ := timetable.ParseTerm(rule.Kind) // the problem is valid
		costs[kind] += rule.Cost
	}
	return costs
}
