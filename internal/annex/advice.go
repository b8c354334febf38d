package annex

import "time"

// Advice says which changes to a problem are most worth asking for. docs/changes.md lists the requests
// that are considered, and every claim here is about those alone.
type Advice struct {
	// Changes are the best first. Each makes one request, unless it takes more to have any timetable.
	Changes []Change
	// Complete says that their costs are optimal, and that no other request beats the last of them.
	Complete bool
	// Together, if not nil, makes at most SetSize requests and beats them all.
	Together *Change
	SetSize  int
	// BestSet says that no set of that size beats the best change or, where there was no timetable,
	// that no fewer requests give one.
	BestSet bool

	// Considered counts the requests, and Runs the changed problems that were solved.
	Considered, Runs int
	// StopReason and Elapsed are those of the whole search, the problem's own run included.
	StopReason string
	Elapsed    time.Duration
}

// RequestsInSummary is as many as a sentence can take. More are only counted there.
const RequestsInSummary = 3

// Change is what some requests would bring.
type Change struct {
	// Summary says so in a sentence.
	Summary string `json:"summary"`
	// Requests each follow an "if", as in "course Optics could be taught on Friday".
	Requests []string `json:"requests"`
	// Cost is that of a verified timetable for the changed problem, and Bound is proved of it.
	Cost  int `json:"cost"`
	Bound int `json:"lower_bound"`
	// Instance and Timetable are the files that hold the two, if they were written.
	Instance  string `json:"instance,omitempty"`
	Timetable string `json:"timetable,omitempty"`
}
