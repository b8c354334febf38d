package repair

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// candidate is a feasible timetable.
type candidate struct {
	timetable     timetable.Timetable
	changes, cost int
	source        string
}

// series holds all that the runs of one repair have found. It belongs to one goroutine.
type series struct {
	Request
	task     host.Task
	options  host.Options
	distance *distance

	// front holds the timetables that no other matches in both changes and cost, fewest changes first.
	front        []*candidate
	changesBound int
	provedAfter  *float64
	// bounds holds, for each allowance that was tried, a bound on the timetables within it.
	bounds map[int]int
	// whole is the result for the problem as it is, whose bound holds for all timetables.
	whole *host.Result

	answered         chan struct{} // closed once there is an answer
	trying           *int          // the allowance of the run under way
	exhausted        bool          // a run ended with nothing left to try
	warnings, failed []string
	err              error
}

func newSeries(r Request, task host.Task, options host.Options) *series {
	d := newDistance(task, r)
	return &series{
		Request: r, task: task, options: options, distance: d, changesBound: d.lost,
		bounds: map[int]int{}, whole: &host.Result{}, answered: make(chan struct{}),
	}
}

// allowance returns the most changes that the answer may have. There must be a timetable.
func (s *series) allowance() int {
	if s.MaxChanges != nil {
		return *s.MaxChanges
	}
	return s.front[0].changes
}

// within returns the cheapest timetable within an allowance, or nil.
func (s *series) within(allowance int) (cheapest *candidate) {
	for _, known := range s.front {
		if known.changes <= allowance {
			cheapest = known
		}
	}
	return cheapest
}

func (s *series) answer() *candidate {
	if len(s.front) == 0 {
		return nil
	}
	return s.within(s.allowance())
}

// bound returns what the timetables within an allowance cost at least. A larger one's bound holds too.
func (s *series) bound(allowance int) int {
	best := s.whole.Bound.Value()
	for larger, bound := range s.bounds {
		if larger >= allowance {
			best = max(best, bound)
		}
	}
	return best
}

func (s *series) settled(allowance int) bool { return s.within(allowance).cost == s.bound(allowance) }

// offer takes a timetable into the front if it belongs there, and reports whether it is feasible.
func (s *series) offer(t timetable.Timetable, source string) bool {
	score, err := timetable.Evaluate(s.task.Problem, s.task.Formulation, t)
	if err != nil || !score.Feasible() {
		return false
	}
	found, before := &candidate{append(timetable.Timetable{}, t...), s.distance.changes(t), score.Cost, source}, s.answer()
	if rival := s.within(found.changes); rival != nil && rival.cost <= found.cost {
		return true
	}
	s.front = slices.DeleteFunc(s.front, func(known *candidate) bool { return known.changes >= found.changes && known.cost >= found.cost })
	s.front = append(s.front, found)
	slices.SortFunc(s.front, func(a, b *candidate) int { return a.changes - b.changes })
	if s.answer() == found {
		if before == nil {
			close(s.answered)
		}
		s.announce(host.TimetableEvent)
	}
	return true
}

// run is one call of the host, whose timetables go to the front. The function, if any, hears of each step.
// After a false claim, nothing more is run.
func (s *series) run(ctx context.Context, task host.Task, start timetable.Timetable, stepped func(host.Event)) *host.Result {
	if s.err != nil || ctx.Err() != nil {
		return &host.Result{}
	}
	options := s.options
	options.Start, options.OnEvent = start, func(event host.Event) {
		switch event.Kind {
		case host.WarningEvent:
			s.warn(event.Warning)
			return
		case host.TimetableEvent:
			s.offer(event.Timetable, event.Source)
		}
		if stepped != nil {
			stepped(event)
		}
	}
	result, err := host.Solve(ctx, task, options)
	result, s.err = cmp.Or(result, &host.Result{}), err
	s.failed = slices.Compact(slices.Sorted(slices.Values(append(s.failed, result.Failed...))))
	s.exhausted = s.exhausted || result.StopReason == host.Exhausted
	return result
}

func (s *series) warn(warning string) {
	if !slices.Contains(s.warnings, warning) {
		s.warnings = append(s.warnings, warning)
		s.emit(host.Event{Kind: host.WarningEvent, Warning: warning})
	}
}

// announce notes when the fewest changes are proved, and tells the listener how things stand.
func (s *series) announce(kind host.EventKind) {
	if len(s.front) > 0 && s.front[0].changes == s.changesBound && s.provedAfter == nil {
		s.provedAfter = new(time.Since(s.Began).Seconds())
	}
	s.emit(host.Event{Kind: kind})
}

func (s *series) emit(event host.Event) {
	event.Elapsed, event.Bound = time.Since(s.Began), s.whole.Bound.Value()
	event.Source = "at least " + phrase.Count(s.changesBound, "change")
	if answer := s.answer(); answer != nil {
		event.HasCost, event.Cost, event.Timetable = true, answer.cost, answer.timetable
		event.Source = fmt.Sprintf("%s, at least %d", phrase.Count(answer.changes, "change"), s.changesBound)
	}
	if s.trying != nil {
		event.Source += fmt.Sprintf("; looking within %d", *s.trying)
	}
	if s.options.OnEvent != nil {
		s.options.OnEvent(event)
	}
}
