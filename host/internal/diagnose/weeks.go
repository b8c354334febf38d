package diagnose

import (
	"math/bits"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/instance"
)

// checkWeeks looks for a subject, or one course of it, with more lectures than its rules on the week
// leave room for. Only where no two of the lectures share a period does each take one of its own.
func (d *diagnosis) checkWeeks() {
	for _, subject := range d.hard.Subjects {
		courses := d.fitting(subject.Courses)
		apart := slices.IndexFunc(subject.Rules, func(rule *instance.Rule) bool { return rule.Kind.Name == "no_overlap" })
		found := false
		for i := range courses {
			found = d.checkWeek(subject, courses[i:i+1]) || found
		}
		switch {
		case found || len(courses) < 2:
		case subject.Exclusive:
			d.checkWeek(subject, courses)
		case apart >= 0:
			d.checkWeek(subject, courses, subject.Rules[apart])
		}
	}
}

// checkWeek reports some courses that never share a period, for the given rules or by their nature,
// if they do not fit the subject's week.
func (d *diagnosis) checkWeek(subject instance.Subject, courses []int, given ...*instance.Rule) bool {
	if d.full() || !d.budget.left() {
		return false
	}
	d.budget.spend(d.problem.Periods() * (1 + len(subject.Rules)))
	short := d.countPlaces(courses, capacity{most: 1})
	places, limiting := d.mostTaught(short, subject.Rules)
	if limiting = append(given, limiting...); places >= short.lectures || len(limiting) == 0 {
		return false
	}
	short.places = places
	d.report(short.courses, func() Finding { return d.wordWeek(subject.Name, short, limiting) })
	return true
}

// mostTaught returns a limit on the periods in which some courses are taught, and the rules that set it.
// Each day is held to its tightest rule, and the week to its tightest rule on days.
func (d *diagnosis) mostTaught(short shortage, rules []*instance.Rule) (periods int, limiting []*instance.Rule) {
	p, step := d.problem, 0 // every day's load is a multiple of step
	for _, c := range short.courses {
		step = gcd(step, max(p.Courses[c].Length, 1))
	}
	load := func(slots uint64) int { return bits.OnesCount64(slots) / step * step }
	open, most := make([]uint64, p.Days), make([]int, p.Days)
	for period := range short.periods.all() {
		open[period/p.PeriodsPerDay] |= 1 << (period % p.PeriodsPerDay)
	}
	for day, slots := range open {
		most[day] = load(slots)
		var tightest *instance.Rule
		for _, rule := range rules {
			if fullest := load(fullestDay(rule, slots)); fullest < most[day] {
				most[day], tightest = fullest, rule
			}
		}
		if periods += most[day]; tightest != nil && !slices.Contains(limiting, tightest) {
			limiting = append(limiting, tightest)
		}
	}

	onEveryDay, ofDays := periods, limiting
	for _, rule := range rules {
		if rule.Kind.Name != "max_days" || rule.Value >= p.Days {
			continue
		}
		losses := make([]int, p.Days) // of a day that keeps only the slots which the rule does not see
		for day, slots := range open {
			losses[day] = max(most[day]-load(slots&^rule.Slots), 0)
		}
		slices.Sort(losses)
		left := onEveryDay
		for _, loss := range losses[:p.Days-rule.Value] {
			left -= loss
		}
		if left < periods {
			periods, limiting = left, append(slices.Clip(ofDays), rule)
		}
	}
	return periods, limiting
}

// fullestDay returns as many of a day's open slots as a rule allows, or more. For these two kinds,
// and for no other, taking each slot that still fits is best.
func fullestDay(rule *instance.Rule, open uint64) (taught uint64) {
	if rule.Kind.Name != "max_per_day" && rule.Kind.Name != "max_in_a_row" {
		return open
	}
	for ; open != 0; open &= open - 1 {
		if more := taught | open&-open; rule.Kind.Daily(&rule.Setting, more&rule.Slots) == 0 {
			taught = more
		}
	}
	return taught
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
