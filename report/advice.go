package report

import (
	"fmt"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/annex"
	"github.com/pincer-timetabling/pincer/internal/phrase"
)

// advice is the section on what to ask for.
type advice struct {
	Title   string
	Changes []change
	// Together, if not nil, is the best few at once.
	Together *change
	// Coverage says what is proved of the requests that are not shown, a sentence to each claim.
	Coverage []string
}

// change shows what is saved against the result's timetable, if there is one.
type change struct {
	annex.Change
	Saving int
	// Listed are the requests, where the summary only counts them.
	Listed []string
}

func (o *outcome) advice() *advice {
	if o.Advice == nil {
		return nil
	}
	a := &advice{Title: "What to ask for"}
	if !o.hasTimetable {
		a.Title = "What would give a timetable"
	}
	for _, c := range o.Advice.Changes {
		a.Changes = append(a.Changes, o.change(c))
	}
	if together := o.Advice.Together; together != nil {
		a.Together = new(o.change(*together))
	}
	if o.hasTimetable {
		a.Coverage = o.savingsCoverage()
	} else {
		a.Coverage = o.remedyCoverage()
	}
	switch host.StopReason(o.Advice.StopReason) {
	case host.TimeLimit:
		a.Coverage = append(a.Coverage, "The search was cut short by the time limit.")
	case host.Interrupted:
		a.Coverage = append(a.Coverage, "The search was interrupted.")
	}
	return a
}

func (o *outcome) change(c annex.Change) change {
	shown := change{Change: c}
	if o.hasTimetable {
		shown.Saving = o.cost - c.Cost
	}
	if len(c.Requests) > annex.RequestsInSummary {
		shown.Listed = each(c.Requests, func(request string) string { return "If " + request + "." })
	}
	return shown
}

func (o *outcome) considered() string {
	return "the " + phrase.Count(o.Advice.Considered, "request") + " considered"
}

func (o *outcome) savingsCoverage() []string {
	a := o.Advice
	switch {
	case o.cost == 0:
		return []string{"There is nothing to save."}
	case !a.Complete && len(a.Changes) == 0:
		return []string{"None of " + o.considered() + " was found to save anything, but not all are ruled out."}
	case !a.Complete:
		return []string{"These are the best found among " + o.considered() + ". Not all others are ruled out."}
	}
	singles := "Of " + o.considered() + ", no other does better on its own."
	if len(a.Changes) == 0 {
		singles = "None of " + o.considered() + " saves anything on its own."
	}
	switch {
	case a.SetSize < 2:
		return []string{singles}
	case a.BestSet:
		return []string{singles, fmt.Sprintf("No other set of up to %d does better either.", a.SetSize)}
	}
	return []string{singles, fmt.Sprintf("Some other set of up to %d may do better.", a.SetSize)}
}

func (o *outcome) remedyCoverage() []string {
	a := o.Advice
	switch {
	case len(a.Changes) == 0:
		return []string{"No set of " + o.considered() + " was found to give a timetable."}
	case o.Status != host.Infeasible:
		return []string{"It is not proved that any change is needed."}
	case len(a.Changes[0].Requests) > 1 && a.BestSet:
		return []string{"It is proved that no fewer of " + o.considered() + " will do."}
	case len(a.Changes[0].Requests) > 1:
		return []string{"It is not proved that no fewer will do."}
	case len(a.Changes) > 1 && !a.Complete:
		return []string{"Any one of these will do. Another may give a cheaper timetable."}
	case len(a.Changes) > 1:
		return []string{"Any one of these will do."}
	}
	return nil
}

func (o *outcome) adviceLines() []string {
	a := o.advice()
	if a == nil {
		return nil
	}
	lines := []string{a.Title + ":"}
	add := func(label string, c change) {
		lines = append(lines, "  "+label+" "+c.Summary)
		lines = append(lines, each(c.Listed, func(request string) string { return "       " + request })...)
		if c.Instance != "" {
			lines = append(lines, "     Written to "+c.Instance+" and "+c.Timetable+".")
		}
	}
	for i, c := range a.Changes {
		add(fmt.Sprintf("%d.", i+1), c)
	}
	if a.Together != nil {
		add("Together:", *a.Together)
	}
	return append(lines, a.Coverage...)
}
