package host

// Certificate says what a run's certificate claims. It is verified only once a checker has accepted it.
type Certificate struct {
	// Bound is less than the run's where that rests on a method that writes no proof.
	Bound int `json:"lower_bound"`
	// Infeasible says that the proof is that there is no timetable.
	Infeasible bool     `json:"infeasible"`
	Warnings   []string `json:"warnings,omitempty"`
}
