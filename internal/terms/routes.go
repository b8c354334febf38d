package terms

import (
	"math"
	"math/bits"
	"slices"
)

// What the rules on a subject's route count.

// Visit is a lecture that a [Route] rule sees. Its site is its building, or its room if the rule goes by room.
type Visit struct {
	Span
	Site int
}

func maxChangesPerDay(s *Setting, route []Visit) int { return changes(route, math.MaxInt, s.Value) }

func maxChangesPerWeek(s *Setting, route []Visit) int { return over(s, changes(route, math.MaxInt, 0)) }

func timeToChange(s *Setting, route []Visit) int { return changes(route, s.Value, 0) }

// changes counts the periods, beyond so many a day, in which a lecture starts at a new site too soon.
func changes(route []Visit, pause, daily int) (units int) {
	var starts uint64
	route = travelling(route)
	for i, visit := range route {
		if moves(route[:i], visit, pause) {
			starts |= 1 << visit.From
		}
		if i+1 == len(route) || route[i+1].Day != visit.Day {
			units, starts = units+max(bits.OnesCount64(starts)-daily, 0), 0
		}
	}
	return units
}

// travelling keeps the visits of the days that have two sites, which are few, in the order in which they end.
func travelling(route []Visit) []Visit {
	var sites [64]int32 // by day: one of its sites
	var days uint64
	for _, visit := range route {
		sites[visit.Day] = int32(visit.Site)
	}
	for _, visit := range route {
		days |= uint64(one(sites[visit.Day] != int32(visit.Site))) << visit.Day
	}
	kept := route[:0]
	for _, visit := range route {
		if days>>visit.Day&1 != 0 {
			kept = append(kept, visit)
		}
	}
	slices.SortFunc(kept, func(a, b Visit) int { return (a.Day-b.Day)<<8 + a.To - b.To })
	return kept
}

// moves reports whether the last lecture to end before a visit, on its day and within a pause, is at
// another site. If several end at once, any will do.
func moves(earlier []Visit, visit Visit, pause int) bool {
	end := 0
	for _, last := range slices.Backward(earlier) {
		switch {
		case last.Day != visit.Day || last.To < end || visit.From-last.To >= pause:
			return false
		case last.To > visit.From: // they overlap
		case last.Site != visit.Site:
			return true
		default:
			end = last.To
		}
	}
	return false
}

func maxSites(s *Setting, route []Visit) int {
	sites := 0
	for i, visit := range route {
		sites += one(!slices.ContainsFunc(route[:i], func(other Visit) bool { return other.Site == visit.Site }))
	}
	return over(s, sites)
}
