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
	for days := travelling(route); days != 0; days &= days - 1 {
		count := 0              // of the day's visits, which go to the front
		var ends, starts uint64 // the last slots of lectures, and the first of those at a new site
		for i, visit := range route {
			if visit.Day == bits.TrailingZeros64(days) {
				route[i], route[count] = route[count], visit
				ends, count = ends|1<<(visit.To-1), count+1
			}
		}
		today := route[:count]
		for _, visit := range today {
			end := bits.Len64(ends & (1<<visit.From - 1))
			if visit.From-end < pause && slices.ContainsFunc(today, func(last Visit) bool { return last.To == end && last.Site != visit.Site }) {
				starts |= 1 << visit.From
			}
		}
		units, route = units+max(bits.OnesCount64(starts)-daily, 0), route[count:]
	}
	return units
}

// travelling returns the set of days that have two sites, which are few.
func travelling(route []Visit) (days uint64) {
	var sites [64]int32 // by day: one of its sites
	for _, visit := range route {
		sites[visit.Day] = int32(visit.Site)
	}
	for _, visit := range route {
		days |= uint64(one(sites[visit.Day] != int32(visit.Site))) << visit.Day
	}
	return days
}

func maxSites(s *Setting, route []Visit) int {
	sites := 0
	for i, visit := range route {
		sites += one(!slices.ContainsFunc(route[:i], func(other Visit) bool { return other.Site == visit.Site }))
	}
	return over(s, sites)
}
