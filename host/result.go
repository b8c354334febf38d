package host

import (
	"time"

	"github.com/pincer-timetabling/pincer/timetable"
)

// Status is what a run has established.
type Status string

// The statuses.
const (
	Optimal    Status = "optimal"    // the cost equals the bound
	WithinGap  Status = "within_gap" // the gap is open but within the user's tolerance
	Feasible   Status = "feasible"   // there is a timetable and the gap is open
	Infeasible Status = "infeasible" // it is proved that there is no timetable
	Unknown    Status = "unknown"    // no timetable was found, and none was ruled out
)

// StopReason is why a run ended. Later releases may add reasons.
type StopReason string

// The reasons to stop.
const (
	Closed      StopReason = "closed"      // optimality or infeasibility is proved
	GapMet      StopReason = "gap"         // the tolerance is met
	TimeLimit   StopReason = "time_limit"  // the time is up
	Interrupted StopReason = "interrupted" // the context was cancelled
	Exhausted   StopReason = "exhausted"   // no worker has anything left to try
)

// Result is the outcome of a run.
type Result struct {
	Problem     *timetable.Problem
	Formulation timetable.Formulation
	Seed        uint64
	Status      Status
	StopReason  StopReason

	// Timetable is the best one verified, or nil. Score is the reference scorer's judgement of it
	// and TimetableSource names who found it.
	Timetable       timetable.Timetable
	Score           timetable.Score
	TimetableSource string

	// Bound is the best one believed, and BoundSource names the bounder that proved it.
	Bound       Bound
	BoundSource string
	// BoundAttained says that a verified timetable costs exactly the bound, so the bound is the
	// optimum. In an audit that timetable need not be the result's.
	BoundAttained bool
	// Infeasibility is set when the status is [Infeasible].
	Infeasibility *Infeasibility

	// Notes say where the problem may not be what its author meant, as when a reader had to assume
	// something or pass it over. A run leaves them empty: whoever read the problem adds them, and a
	// report shows them first.
	Notes []string

	// Scale, if it is not zero, is the cost that people know as 1, such as one of FET's soft conflicts.
	// IgnoredRules counts, by type, the rules of the source that the problem lacks. Whoever read the
	// problem sets both.
	Scale        int
	IgnoredRules map[string]int

	// Certificate is set by whoever wrote one after the run.
	Certificate *Certificate

	// Annex is what one of Pincer's own commands has added for the report, such as advice. A run leaves
	// it nil, and its types may change in any release.
	Annex any

	// History traces cost and bound over the run, thinned to a size fit for a chart.
	History  []Progress
	Warnings []string
	// Failed names the workers that returned an error or panicked. Warnings says why.
	Failed []string
	// Versions maps each program and library that took part to its version.
	Versions map[string]string
	Elapsed  time.Duration
}

// Progress is the state of a run just after its cost fell or its bound rose.
type Progress struct {
	Elapsed time.Duration
	// Source names the method that made the change.
	Source string
	// Cost is meaningful if HasCost is set.
	HasCost bool
	Cost    int
	Bound   int
}
