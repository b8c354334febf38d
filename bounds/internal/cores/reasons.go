package cores

import (
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/internal/disjoint"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// reasons groups the cores that share a course, a curriculum or a subject, directly or through other cores.
// The search never moves weight between such groups, so each proves its points on its own.
func (s *search) reasons() []ledger.Reason {
	courses := len(s.In.Courses)
	bearers := make([]int, len(s.tallies))
	for t, tally := range s.tallies[:s.penalties] {
		bearers[t] = tally.bearer
	}
	groups := disjoint.New(courses + len(s.In.Curricula) + len(s.In.Subjects))
	for k, core := range s.cores {
		first := bearers[core.wishes[0].tally]
		bearers[s.penalties+k] = first
		for _, w := range core.wishes {
			groups.Union(first, bearers[w.tally])
			for _, other := range s.tallies[w.tally].others {
				groups.Union(first, other)
			}
		}
	}

	var reasons []ledger.Reason
	position := map[int]int{}
	for k, core := range s.cores {
		group := groups.Find(bearers[s.penalties+k])
		if _, known := position[group]; !known {
			position[group] = len(reasons)
			reasons = append(reasons, ledger.Reason{})
		}
		reason := &reasons[position[group]]
		reason.Points += core.points
		for _, w := range core.wishes {
			if w.tally >= s.penalties {
				continue
			}
			tally := s.tallies[w.tally]
			if tally.term >= terms.Standard {
				reason.Rules = append(reason.Rules, tally.rule)
				continue
			}
			reason.Terms = append(reason.Terms, tally.term)
			if bearer := bearers[w.tally]; bearer < courses {
				reason.Courses = append(append(reason.Courses, bearer), tally.others...)
			} else {
				reason.Curricula = append(reason.Curricula, bearer-courses)
			}
		}
	}
	for i := range reasons {
		reason := &reasons[i]
		reason.Terms, reason.Courses, reason.Curricula = sortedSet(reason.Terms), sortedSet(reason.Courses), sortedSet(reason.Curricula)
	}
	return reasons
}

func sortedSet[T int | timetable.Term](items []T) []T {
	slices.Sort(items)
	return slices.Compact(items)
}
