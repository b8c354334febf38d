package record

import (
	"io"

	"github.com/pincer-timetabling/pincer/timetable"
)

type check struct {
	Version     int                    `json:"version"`
	Feasible    bool                   `json:"feasible"`
	Violations  int                    `json:"violations"`
	Cost        int                    `json:"cost"`
	Costs       map[timetable.Term]int `json:"costs"`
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
func WriteCheck(w io.Writer, f timetable.Formulation, score timetable.Score) error {
	c := check{
		Version: Version, Feasible: score.Feasible(), Violations: score.ViolationCount(),
		Cost: score.Cost, Costs: byTerm(score.TermCost),
		Formulation: f.Name(), Weights: byTerm(f.Weight), Broken: []violation{},
	}
	for _, broken := range score.Violations {
		c.Broken = append(c.Broken, violation(broken))
	}
	return writeObject(w, c)
}
