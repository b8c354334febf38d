package record

import (
	"io"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/load"
	"github.com/pincer-timetabling/pincer/timetable"
)

type check struct {
	Version    int  `json:"version"`
	Feasible   bool `json:"feasible"`
	Violations int  `json:"violations"`
	Cost       int  `json:"cost"`
	scaling
	Costs       map[timetable.Term]int `json:"costs"`
	RuleCosts   []RuleCost             `json:"rule_costs,omitempty"`
	Notes       []string               `json:"notes,omitempty"`
	Formulation string                 `json:"formulation"`
	Weights     map[timetable.Term]int `json:"weights"`
	Broken      []violation            `json:"broken"`
}

type violation struct {
	Constraint timetable.Constraint `json:"constraint"`
	Count      int                  `json:"count"`
	Message    string               `json:"message"`
}

// WriteCheck writes the scorer's judgement of a timetable.
func WriteCheck(w io.Writer, in *load.Input, score timetable.Score) error {
	p, f := in.Problem, in.Formulation
	c := check{
		Version: Version, Feasible: score.Feasible(), Violations: score.ViolationCount(),
		Cost: score.Cost, Costs: costsOf(p, score), RuleCosts: RuleCosts(p, score), Notes: in.Caveats(),
		Formulation: f.Name(), Weights: byTerm(f.Weight), Broken: []violation{}, scaling: scaling{in.FET().Scale, in.FET().Ignored},
	}
	for _, broken := range score.Violations {
		c.Broken = append(c.Broken, violation(broken))
	}
	return writeObject(w, c)
}
