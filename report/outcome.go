package report

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"time"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/annex"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// outcome is a result that holds together, indexed for the sections that describe it.
type outcome struct {
	*host.Result
	// At most one of these is the result's annex.
	Advice *annex.Advice
	Repair *annex.Repair

	hasTimetable bool
	cost, bound  int
	longLectures bool

	firm, wishes []int           // indices of rules
	firmOn       map[party][]int // the firm rules, by whom they are about
	// The timetable's penalties, their indices by who pays, and their points by what a reason can count.
	paid     []timetable.Penalty
	borneBy  map[party][]int
	byCharge map[charge]int
	byRule   map[int]int
}

func newOutcome(result *host.Result) (*outcome, error) {
	if result == nil || result.Problem == nil {
		return nil, errors.New("the result holds no problem to report on")
	}
	o := &outcome{
		Result: result, cost: result.Score.Cost, bound: result.Bound.Value(),
		Advice: annex.Of[annex.Advice](result.Annex), Repair: annex.Of[annex.Repair](result.Annex),
		hasTimetable: slices.Contains([]host.Status{host.Optimal, host.WithinGap, host.Feasible}, result.Status),
		longLectures: slices.ContainsFunc(result.Problem.Courses, func(course timetable.Course) bool { return course.Length > 1 }),
		firmOn:       map[party][]int{}, borneBy: map[party][]int{}, byCharge: map[charge]int{}, byRule: map[int]int{},
	}
	if o.hasTimetable && (o.bound > o.cost || (o.Status == host.Optimal) != (o.bound == o.cost)) {
		return nil, fmt.Errorf("the result contradicts itself: status %s with cost %d and lower bound %d", o.Status, o.cost, o.bound)
	}
	o.indexRules()
	o.indexPenalties()
	return o, nil
}

func (o *outcome) gap() int { return o.cost - o.bound }

// cause puts first those requirements that are the faculty's own rules, as the easiest to loosen.
type cause struct {
	Summary       string
	Rules, Others []string
}

var namesARule = regexp.MustCompile(`^Rule \d+\b`)

func (o *outcome) causes() (causes []cause) {
	if o.Status != host.Infeasible || o.Infeasibility == nil {
		return nil
	}
	for _, found := range o.Infeasibility.Causes {
		sorted := cause{Summary: found.Summary}
		for _, requirement := range found.Requirements {
			if namesARule.MatchString(requirement) {
				sorted.Rules = append(sorted.Rules, requirement)
			} else {
				sorted.Others = append(sorted.Others, requirement)
			}
		}
		causes = append(causes, sorted)
	}
	return causes
}

// notes returns the first notes, and a last one that counts the others.
func (o *outcome) notes(most int) []string {
	if len(o.Notes) <= most {
		return o.Notes
	}
	return append(slices.Clone(o.Notes[:most-1]), "And "+phrase.Count(len(o.Notes)-most+1, "more note")+".")
}

// weighted returns those of some terms that cost anything, in their standard order.
func (o *outcome) weighted(terms []timetable.Term) []timetable.Term {
	return slices.DeleteFunc(timetable.Terms(), func(term timetable.Term) bool {
		return o.Formulation.Weight(term) == 0 || !slices.Contains(terms, term)
	})
}

// lastMoves returns when the cost last fell and when the bound last rose, or zero for never.
func (o *outcome) lastMoves() (fell, rose time.Duration) {
	var before host.Progress
	for _, now := range o.History {
		if now.HasCost && before.HasCost && now.Cost < before.Cost {
			fell = now.Elapsed
		}
		if now.Bound > before.Bound {
			rose = now.Elapsed
		}
		before = now
	}
	return fell, rose
}

func (o *outcome) courseName(c int) string     { return o.Problem.Courses[c].Name }
func (o *outcome) curriculumName(q int) string { return o.Problem.Curricula[q].Name }
func (o *outcome) roomName(r int) string       { return o.Problem.Rooms[r].Name }

func (o *outcome) dayNames() []string {
	names := make([]string, o.Problem.Days)
	for day := range names {
		names[day] = o.Problem.DayName(day)
	}
	return names
}

// each returns a description of every item.
func each[T any](items []T, describe func(T) string) []string {
	described := make([]string, len(items))
	for i, item := range items {
		described[i] = describe(item)
	}
	return described
}

// distinct drops the repeats from a list, in place.
func distinct[T comparable](items []T) []T {
	seen := make(map[T]bool, len(items))
	return slices.DeleteFunc(items, func(item T) bool {
		repeat := seen[item]
		seen[item] = true
		return repeat
	})
}

// teaching writes a number of periods taught, which are lectures unless some lectures are long.
func (o *outcome) teaching(periods int) string {
	if o.longLectures {
		return phrase.Count(periods, "period") + " of teaching"
	}
	return phrase.Count(periods, "lecture")
}

// figure writes a cost as its reader knows it, and points adds the unit.
func (o *outcome) figure(cost int) string {
	if o.Scale > 1 {
		return phrase.Scaled(cost, o.Scale)
	}
	return phrase.Number(cost)
}

func (o *outcome) points(cost int) string {
	if o.Scale > 0 {
		return o.figure(cost) + " soft conflicts"
	}
	return phrase.Count(cost, "point")
}

// duration writes a time to two figures or so.
func duration(d time.Duration) string {
	switch {
	case d < 10*time.Millisecond:
		return "under 0.01 s"
	case d < time.Second:
		return fmt.Sprintf("%.2f s", d.Seconds())
	case d < 10*time.Second:
		return fmt.Sprintf("%.1f s", d.Seconds())
	case d < 5*time.Minute:
		return fmt.Sprintf("%.0f s", d.Seconds())
	case d < 2*time.Hour:
		return fmt.Sprintf("%.0f min", d.Minutes())
	}
	return fmt.Sprintf("%.1f h", d.Hours())
}
