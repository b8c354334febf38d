package fet

import (
	"slices"

	"github.com/pincer-timetabling/pincer/timetable"
)

// The constraints between listed activities. One that is left with a single active activity asks nothing.

func pairwise(kind string) meaning {
	return func(k *constraint) bool {
		if courses := k.listed(); len(courses) > 1 {
			k.ask(timetable.Rule{Kind: kind, Courses: courses})
		}
		return true
	}
}

// notOverlapping charges each hour that two share, which is once a pair unless both are long.
func notOverlapping(k *constraint) bool {
	long := slices.DeleteFunc(k.listed(), func(course int) bool { return k.activities[course].length == 1 })
	return pairwise("no_overlap")(k) && (k.hard() || len(long) < 2)
}

// minDaysBetween is partly hard at any weight: no three of the activities are on one day and, if it
// says so, two that are follow each other at once.
func minDaysBetween(k *constraint) bool {
	courses, days := k.listed(), k.number(k.element, "MinDays")
	if len(courses) < 2 || days == 0 {
		return true
	}
	k.ask(timetable.Rule{Kind: "days_apart", Courses: courses, Value: days})
	if k.hard() {
		return true
	}
	apart := k.clash(courses)
	if k.is(k.element, "Consecutive_If_Same_Day", true) {
		k.require(timetable.Rule{Kind: "max_gaps_per_day", Courses: courses})
		k.keepApart(courses)
		apart = true
	}
	return len(courses) == 2 || k.twoADay(courses) && apart
}

func (k *constraint) keepApart(courses []int) {
	if !k.clash(courses) {
		k.require(timetable.Rule{Kind: "no_overlap", Courses: courses})
	}
}

// mostInThrees is the most activities of mixed lengths whose every three get a rule: 220 rules.
const mostInThrees = 12

// twoADay limits the hours of a day so that no three of some activities fit, unless they overlap.
func (k *constraint) twoADay(courses []int) bool {
	var lengths []int
	for _, course := range courses {
		lengths = append(lengths, k.activities[course].length)
	}
	slices.Sort(lengths)
	count := len(lengths)
	if longestTwo := lengths[count-1] + lengths[count-2]; longestTwo < lengths[0]+lengths[1]+lengths[2] {
		if longestTwo < k.Problem.PeriodsPerDay {
			k.require(timetable.Rule{Kind: "max_per_day", Courses: courses, Value: longestTwo})
		}
		return true
	}
	for i := 0; i < count && count <= mostInThrees; i++ {
		for j := range i {
			for _, third := range courses[:j] {
				k.twoADay([]int{third, courses[j], courses[i]})
			}
		}
	}
	return count <= mostInThrees
}

// maxDaysBetween charges each day too many, so a wish has a rule for every distance from its own up.
func maxDaysBetween(k *constraint) bool {
	courses := k.listed()
	for days := k.number(k.element, "MaxDays"); days < k.Problem.Days-1 && len(courses) > 1; days++ {
		if k.ask(timetable.Rule{Kind: "within_days", Courses: courses, Value: days}); k.hard() {
			break
		}
	}
	return true
}

// minGapsBetween charges each hour too few, in the same way. FET charges more for two that overlap.
func minGapsBetween(k *constraint) bool {
	courses, gaps := k.listed(), k.number(k.element, "MinGaps")
	for hours := min(gaps, timetable.MaxPeriodsPerDay); hours > 0 && len(courses) > 1; hours-- {
		if k.ask(timetable.Rule{Kind: "periods_apart", Courses: courses, Value: hours}); k.hard() {
			break
		}
	}
	return gaps <= timetable.MaxPeriodsPerDay && (k.hard() || k.clash(courses))
}

// gapsBetweenTags counts any hours between the two, also breaks and other activities.
func gapsBetweenTags(k *constraint, who *party, rule timetable.Rule) bool {
	rule = timetable.Rule{Kind: "pause_after", Value: rule.Value}
	for _, first := range k.tagged(who, "First_Activity_Tag") {
		for _, second := range k.tagged(who, "Second_Activity_Tag") {
			if rule.Courses = []int{first, second}; first != second && rule.Value > 0 {
				k.require(rule)
			}
		}
	}
	return true
}

// consecutive allows a break between the two.
func consecutive(k *constraint) bool {
	if !k.interrupts(k.breaks) {
		return pairwise("back_to_back")(k)
	}
	return grouped(k) && pairwise("before")(k)
}

// grouped wants activities one after another in any order, with nothing but breaks between them.
func grouped(k *constraint) bool {
	courses := k.listed()
	if !k.hard() || len(courses) < len(k.all("First_Activity_Id", "Second_Activity_Id", "Third_Activity_Id")) || len(courses) < 2 {
		return k.hard()
	}
	k.require(timetable.Rule{Kind: "same_day", Courses: courses})
	k.keepApart(courses)
	k.limitGaps(timetable.Rule{Courses: courses}, "day", k.breaks)
	return true
}
