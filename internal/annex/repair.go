package annex

// Repair says how a result's timetable differs from an old one. A change is a row of the old timetable
// that the new one lacks. The result's own status and bound remain those among all timetables.
type Repair struct {
	// Changes is meaningful if there is a timetable. No timetable has fewer than ChangesBound.
	Changes      int `json:"-"`
	ChangesBound int `json:"-"`
	// MaxChanges is how many were allowed, or nil if the fewest were asked for.
	MaxChanges *int `json:"max_changes"`
	// CostBound holds only for timetables within MaxChanges or, without that, within Changes.
	CostBound int `json:"cost_lower_bound"`
	// Proved says that the cost is CostBound and, if the fewest changes were asked for, that these are.
	Proved bool `json:"proved"`
	// FewestProvedSeconds is when a timetable was known to have the fewest changes, or nil.
	FewestProvedSeconds *float64 `json:"fewest_proved_seconds"`

	Moves []Move `json:"moves"`
	// Teachers and Curricula are those of the courses that move.
	Teachers  []string `json:"teachers"`
	Curricula []string `json:"curricula"`
	// TradeOffs are in ascending order of their MaxChanges.
	TradeOffs []TradeOff `json:"trade_offs"`
}

// Move is a lecture, of its full length, that is not as it was.
type Move struct {
	Course  string `json:"course"`
	Changes int    `json:"changes"`
	Summary string `json:"summary"`
	// From is nil for a new lecture, and To for one that is cancelled.
	From *Place `json:"from"`
	To   *Place `json:"to"`
}

// Place is when and where a lecture starts, by name, as the problem may no longer have either.
type Place struct {
	Time string `json:"time"`
	// Day and Slot are negative if the time is not in the week.
	Day  int    `json:"day"`
	Slot int    `json:"period"`
	Room string `json:"room"` // empty for none
}

// TradeOff is the cheapest timetable that was found within some number of changes.
type TradeOff struct {
	MaxChanges int `json:"max_changes"`
	Changes    int `json:"changes"`
	Cost       int `json:"cost"`
	// Bound holds only for timetables within MaxChanges.
	Bound int `json:"lower_bound"`
}
