package clauses

import (
	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Changes returns, for each lecture that a rule lists, whether the timetable lacks it. Without rooms
// that is whether its course has left the period, which is a change in any room.
func (s *Subject) Changes(rule *instance.Rule, rooms bool) (changes []sat.Lit) {
	for _, c := range s.Courses {
		for _, listed := range rule.Listed[s.In.Courses[c].Origin] {
			if rooms && listed.Room != timetable.None {
				changes = append(changes, -s.Placed[c][listed.Period][listed.Room])
			} else {
				changes = append(changes, -s.Taught[c][listed.Period])
			}
		}
	}
	return changes
}

func keep(w writer) []sat.Lit { return w.over(w.Changes(w.rule, false)) }

// keepRooms returns the units that count with rooms and not without. A hard rule has them all.
func (s *Subject) keepRooms(rule *instance.Rule) []sat.Lit {
	w := writer{s, rule, rule.Hard()}
	units := w.over(s.Changes(rule, true))
	if !rule.Hard() {
		for i, inTime := range keep(w) {
			units[i] = s.And(units[i], -inTime)
		}
	}
	return units
}

// keepSize estimates the clauses that count a rule's changes, with rooms and without.
func keepSize(rule *instance.Rule) int {
	if rule.Hard() || rule.Value == 0 {
		return 4 * rule.Listings * min(rule.Value+1, rule.Listings)
	}
	return 3 * rule.Listings * rule.Listings
}
