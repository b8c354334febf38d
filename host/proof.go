package host

import "github.com/pincer-timetabling/pincer/timetable"

// Bound is a proved lower bound on the cost of every feasible timetable.
type Bound struct {
	// Parts share no penalty, so their values add up.
	Parts []Part
	// Omitted lists the weighted terms and kinds of rule that no part counts. They cost zero or more, so the bound
	// is true without them.
	Omitted []timetable.Term
	// Outline is the bounder's own note of how it proved the bound, if the task wants one. It spares
	// that bounder the search when it writes a certificate or goes on in a later run, and is never believed.
	Outline string
}

// Value returns the sum of the parts.
func (b Bound) Value() int {
	value := 0
	for _, part := range b.Parts {
		value += part.Value
	}
	return value
}

// Part is a lower bound on one share of the cost.
type Part struct {
	// Name says which share, such as "rooms", "time" or "whole".
	Name string `json:"part"`
	// Method names what proved it.
	Method string `json:"method"`
	Value  int    `json:"value"`
	// Reasons break the value down. Their points add up to it, or there are none.
	Reasons []Reason `json:"reasons,omitempty"`
}

// Reason makes exactly this claim: in every feasible timetable, the penalties of these standard
// terms on these courses and curricula, and those of these rules, cost at least this many points
// together. No two reasons of a bound count the same penalty. All but rules are given by name.
type Reason struct {
	Points    int              `json:"points"`
	Terms     []timetable.Term `json:"terms"`
	Courses   []string         `json:"courses,omitempty"`
	Curricula []string         `json:"curricula,omitempty"`
	Rules     []Charge         `json:"rules,omitempty"`
	// Rooms are the rooms that the courses compete for. They explain, and are no part of the claim.
	Rooms []string `json:"rooms,omitempty"`
}

// Charge stands for the penalties that have this [timetable.Penalty.Rule] and Bearer.
type Charge struct {
	Rule   int    `json:"rule"`
	Bearer string `json:"bearer,omitempty"`
}

// Infeasibility is a proof that no timetable meets the hard constraints.
type Infeasibility struct {
	// Method names what proved it.
	Method string `json:"method"`
	// Causes each rule out every timetable on their own. There may be none if time ran out.
	Causes []Cause `json:"causes"`
}

// Cause is a set of requirements that cannot hold together.
type Cause struct {
	// Summary says so in a sentence.
	Summary string `json:"summary"`
	// Requirements lists them one by one, where the summary cannot name them all.
	Requirements []string `json:"requirements,omitempty"`
}
