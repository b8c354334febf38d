package advice

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/internal/annex"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// rulesNamed is how many of the rules that close a day are named.
const rulesNamed = 3

// word says what a request asks, to follow an "if".
func (f *faculty) word(r *request) string {
	switch r.kind {
	case teacherDay:
		return "teacher " + r.name + " could teach " + f.wordDay(r)
	case moreSeats:
		room := f.Rooms[r.room]
		return fmt.Sprintf("room %s had %s rather than %s", room.Name, phrase.Count(r.amount(), "seat"), phrase.Number(room.Capacity))
	case extraRoom:
		return f.wordRoom(r)
	case relaxRule:
		return f.wordRule(r)
	}
	course := &f.Courses[r.courses[0]]
	asks := "could use the rooms that are listed as unsuitable for it"
	switch r.kind {
	case courseDay:
		asks = "could be taught " + f.wordDay(r)
	case fewerDays:
		asks = fmt.Sprintf("asked for %s rather than %d", phrase.Count(course.MinWorkingDays-1, "teaching day"), course.MinWorkingDays)
	case fewerLectures:
		asks = fmt.Sprintf("had %s a week rather than %d", phrase.Count(course.Meetings()-r.amount(), "lecture"), course.Meetings())
	}
	return "course " + course.Name + " " + asks
}

func (f *faculty) wordDay(r *request) string {
	var periods, rules []int
	for _, c := range r.courses {
		closed, by := f.closed(r, c)
		periods, rules = append(periods, closed...), append(rules, by...)
	}
	when := "on " + phrase.Periods(f, func(period int) bool { return slices.Contains(periods, period) })
	var names []string
	for _, rule := range sortedSet(rules) {
		if name := f.ruleName(rule); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if names == nil {
		return when
	}
	return when + " despite " + phrase.List(names, rulesNamed)
}

func (f *faculty) ruleName(rule int) string {
	if name := f.Rules[rule].Name; name != "" {
		return "“" + name + "”"
	}
	return fmt.Sprint("rule ", rule+1)
}

func (f *faculty) wordRoom(r *request) string {
	room := "there were one more room"
	if len(f.models) > 1 {
		room += " like " + f.model(r).Name
	}
	if f.counts(timetable.RoomCapacity) {
		room += " with " + phrase.Count(r.amount(), "seat")
	}
	return room
}

func (f *faculty) wordRule(r *request) string {
	rule := f.Rules[r.rule].For(r.name)
	quoted := fmt.Sprintf("rule %d (%s)", r.rule+1, f.Describe(rule))
	if r.amount() == waived {
		return quoted + " were waived"
	}
	return fmt.Sprintf("%s said %d rather than %d", quoted, r.amount(), rule.Value)
}

// estimate is what is known of the least cost of a problem.
type estimate struct{ bound, cost int }

func (e estimate) proved() bool { return e.bound == e.cost }

// sentence says what some requests would bring, and claims no more than is proved.
func sentence(requests []string, with, now estimate, scale int) string {
	figure := func(e estimate) string {
		if e.proved() {
			return phrase.Scaled(e.cost, scale)
		}
		return "between " + phrase.Scaled(e.bound, scale) + " and " + phrase.Scaled(e.cost, scale)
	}
	condition := strings.Join(requests, ", and if ")
	if len(requests) > annex.RequestsInSummary {
		condition = "all of " + phrase.Count(len(requests), "request") + " were granted"
	}
	if now.cost == never {
		return fmt.Sprintf("If %s, there would be a timetable, and the best would cost %s.", condition, figure(with))
	}
	claim := fmt.Sprintf("If %s, the best timetable would cost %s", condition, figure(with))
	switch {
	case with.proved() && now.proved():
		return fmt.Sprintf("%s, not %s.", claim, figure(now))
	case with.cost < now.bound:
		return fmt.Sprintf("%s. As things are it costs %s.", claim, figure(now))
	}
	return fmt.Sprintf("%s. As things are it costs %s, so no saving is proved.", claim, figure(now))
}
