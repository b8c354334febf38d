package fet

import (
	"maps"
	"slices"

	"github.com/pincer-timetabling/pincer/timetable"
)

// The constraints on when an activity may be.

func breakTimes(k *constraint) bool {
	if k.hard() {
		maps.Copy(k.breaks, k.periods())
		k.avoid(timetable.Rule{Courses: k.coursesWhere(func(*activity) bool { return true })}, slices.Sorted(maps.Keys(k.periods())))
	}
	return k.hard()
}

func notAvailable(k *constraint) bool {
	periods := k.periods()
	for _, who := range k.parties() {
		if k.hard() {
			maps.Copy(who.away, periods)
			k.avoid(who.about, slices.Sorted(maps.Keys(periods)))
		}
	}
	return k.hard()
}

func (k *constraint) avoid(about timetable.Rule, periods []int) {
	if about.Kind, about.Periods = "not_at", periods; len(periods) > 0 {
		k.ask(about)
	}
}

// timeSlots charges each hour of an activity that is outside them.
func timeSlots(k *constraint) bool {
	if courses, wanted := k.chosen(), k.periods(); len(courses) > 0 {
		k.avoid(timetable.Rule{Courses: courses}, where(k.Problem.Periods(), func(period int) bool { return !wanted[period] }))
	}
	return true
}

// startingTime may give only the day or only the hour.
func startingTime(k *constraint) bool {
	fits := func(n names, spellings []string) func(int) bool {
		if k.first(spellings...) == nil {
			return func(int) bool { return true }
		}
		wanted, _ := k.find(n, k.get(spellings...), k.element)
		return func(index int) bool { return index == wanted }
	}
	dayFits, hourFits, starts := fits(k.days, dayNames), fits(k.hours, hourNames), map[int]bool{}
	for period := range k.Problem.Periods() {
		day, hour := k.Problem.DaySlot(period)
		starts[period] = dayFits(day) && hourFits(hour)
	}
	return k.startIn(k.listed(), starts)
}

func startingTimes(k *constraint) bool { return k.startIn(k.chosen(), k.periods()) }

// startIn charges once for each activity that starts at another time. As much as possible is said by
// closing periods, which solvers handle best.
func (k *constraint) startIn(courses []int, starts map[int]bool) bool {
	p := &k.Problem
	for _, course := range courses {
		about, length := timetable.Rule{Courses: []int{course}}, k.activities[course].length
		fits := func(start int) bool { return start%p.PeriodsPerDay+length <= p.PeriodsPerDay }
		closed := make([]bool, p.Periods())
		if k.hard() || length == 1 {
			for period := range closed {
				closed[period] = true
				for start := max(period-length+1, 0); start <= period; start++ {
					closed[period] = closed[period] && (!starts[start] || !fits(start))
				}
			}
			k.avoid(about, where(len(closed), func(period int) bool { return closed[period] }))
		}
		about.Kind, about.Periods = "not_starting_at", where(len(closed), func(start int) bool {
			return !starts[start] && fits(start) && !slices.Contains(closed[start:start+length], true)
		})
		if len(about.Periods) > 0 {
			k.ask(about)
		}
	}
	return true
}

// endStudentsDay puts every other activity of the same students first, on a day that they share.
func endStudentsDay(k *constraint) bool {
	if !k.hard() {
		return false
	}
	for _, last := range k.chosen() {
		for _, other := range k.coursesWhere(func(a *activity) bool { return share(a.subgroups, k.activities[last].subgroups) }) {
			if other != last {
				k.require(timetable.Rule{Kind: "before_if_same_day", Courses: []int{other, last}})
			}
		}
	}
	return true
}
