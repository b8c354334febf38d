package fet

import (
	"maps"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/lazy"
	"github.com/pincer-timetabling/pincer/timetable"
)

// The constraints on the week of a teacher or a subgroup. A type's name says whom it is about, whether
// only activities with some tag count, and what it asks.
var weekType = lazy.Regexp(`^(?:Teachers?|Students(?:Set)?)(ActivityTag)?(\w+)$`)

// weekMeaning says what a type asks of one party.
type weekMeaning struct {
	value string // what the number is called
	// add is given the rule's subject and value.
	add func(k *constraint, who *party, rule timetable.Rule) (exact bool)
	// tagged and soft say that the type is known with a tag, and as a wish.
	tagged, soft bool
}

var weekMeanings = map[string]weekMeaning{
	"MaxHoursDaily":        {value: "Maximum_Hours_Daily", add: limit("max_per_day", "long_days"), tagged: true, soft: true},
	"MaxHoursContinuously": {value: "Maximum_Hours_Continuously", add: limit("max_in_a_row", "long_runs"), tagged: true, soft: true},
	"MinHoursDaily":        {value: "Minimum_Hours_Daily", add: minHoursDaily},
	"MaxDaysPerWeek":       {value: "Max_Days_Per_Week", add: limit("max_days", "")},
	"MinDaysPerWeek":       {value: "Minimum_Days_Per_Week", add: minDays},
	"MaxGapsPerDay":        {value: "Max_Gaps", add: maxGaps("day")},
	"MaxGapsPerWeek":       {value: "Max_Gaps", add: maxGaps("week")},

	"IntervalMaxDaysPerWeek":         {value: "Max_Days_Per_Week", add: intervalMaxDays},
	"EarlyMaxBeginningsAtSecondHour": {value: "Max_Beginnings_At_Second_Hour", add: beginEarly},

	"MinGapsBetweenOrderedPairOfActivityTags": {value: "MinGaps", add: gapsBetweenTags},
	"MinGapsBetweenBuildingChanges":           {value: "Min_Gaps_Between_Building_Changes", add: onBuildings("time_to_change_building")},
	"MaxBuildingChangesPerDay":                {value: "Max_Building_Changes_Per_Day", add: onBuildings("max_building_changes_per_day")},
	"MaxBuildingChangesPerWeek":               {value: "Max_Building_Changes_Per_Week", add: onBuildings("max_building_changes_per_week")},
}

func onWeeks(k *constraint) bool {
	parts := weekType().FindStringSubmatch(k.kind)
	if parts == nil {
		return false
	}
	m, known := weekMeanings[parts[2]]
	tagged := parts[1] != ""
	if !known || tagged && !m.tagged || !k.hard() && !m.soft {
		return false
	}
	value, exact := k.number(k.element, m.value), true
	for _, who := range k.parties() {
		rule := who.about
		if tagged {
			if rule = (timetable.Rule{Courses: k.tagged(who, "Activity_Tag_Name", "Activity_Tag")}); len(rule.Courses) == 0 {
				continue
			}
		}
		rule.Value = value
		exact = m.add(k, who, rule) && exact
	}
	return exact
}

// tagged returns a party's activities that have the tag in one of the constraint's fields.
func (k *constraint) tagged(who *party, field ...string) []int {
	tag, _ := k.find(k.tags, k.get(field...), k.element)
	return slices.DeleteFunc(slices.Clone(who.courses), func(course int) bool { return !slices.Contains(k.activities[course].tags, tag) })
}

// parties returns the teachers or subgroups that the constraint is about, if they have activities.
func (k *constraint) parties() (parties []*party) {
	pool := k.subgroups
	if strings.HasPrefix(k.kind, "Teacher") {
		pool = k.staff
	}
	members := where(len(pool), func(int) bool { return true })
	if strings.HasPrefix(k.kind, "StudentsSet") {
		members = k.findSet(k.get("Students", "Students_Name"), k.element).subgroups
	} else if strings.HasPrefix(k.kind, "Teacher") && !strings.HasPrefix(k.kind, "Teachers") {
		teacher, known := k.find(k.teachers, k.get("Teacher_Name", "Teacher"), k.element)
		if members = nil; known {
			members = []int{teacher}
		}
	}
	for _, member := range members {
		if len(pool[member].courses) > 0 {
			parties = append(parties, &pool[member])
		}
	}
	return parties
}

// limit has a kind of its own for a wish, as FET charges once for a day or a run, however long it is.
func limit(hard, soft string) func(*constraint, *party, timetable.Rule) bool {
	return func(k *constraint, _ *party, rule timetable.Rule) bool {
		if rule.Kind = hard; !k.hard() {
			rule.Kind = soft
		}
		if rule.Value < max(k.Problem.Days, k.Problem.PeriodsPerDay) {
			k.ask(rule)
		}
		return true
	}
}

func minDays(k *constraint, _ *party, rule timetable.Rule) bool {
	if rule.Kind = "min_days"; rule.Value > 0 {
		k.require(rule)
	}
	return true
}

func minHoursDaily(k *constraint, who *party, rule timetable.Rule) bool {
	if rule.Kind = "min_per_day"; rule.Value > 1 {
		k.require(rule)
	}
	if k.is(k.element, "Allow_Empty_Days", strings.HasPrefix(k.kind, "Teacher")) || rule.Value == 0 {
		return true
	}
	rule.Value = k.Problem.Days
	return minDays(k, who, rule)
}

func intervalMaxDays(k *constraint, who *party, rule timetable.Rule) bool {
	from, _ := k.find(k.hours, k.get("Interval_Start_Hour"), k.element)
	to := k.Problem.PeriodsPerDay
	if name := k.get("Interval_End_Hour"); name != "" {
		to, _ = k.find(k.hours, name, k.element)
	}
	rule.Slots = where(to, func(slot int) bool { return slot >= from })
	return len(rule.Slots) == 0 || limit("max_days", "")(k, who, rule)
}

// absent returns the periods that are no gap for a party.
func (c *compiler) absent(who *party) map[int]bool {
	periods := maps.Clone(c.breaks)
	maps.Copy(periods, who.away)
	return periods
}

func maxGaps(span string) func(*constraint, *party, timetable.Rule) bool {
	return func(k *constraint, who *party, rule timetable.Rule) bool {
		k.limitGaps(rule, span, k.absent(who))
		return true
	}
}

// limitGaps limits the gaps of a day or a week, for a subject that is never taught in the closed periods.
func (k *constraint) limitGaps(rule timetable.Rule, span string, closed map[int]bool) {
	if rule.Kind = "max_gaps_per_" + span; k.interrupts(closed) {
		rule.Kind, rule.Periods = "max_idle_per_"+span, where(k.Problem.Periods(), func(period int) bool { return !closed[period] })
	}
	if rule.Value < k.Problem.PeriodsPerDay || span == "week" && rule.Value < k.Problem.Periods() {
		k.require(rule)
	}
}

// interrupts reports whether a closed period lies between two open ones of its day.
func (c *compiler) interrupts(closed map[int]bool) bool {
	for day := range c.Problem.Days {
		open := where(c.Problem.PeriodsPerDay, func(slot int) bool { return !closed[c.Problem.Period(day, slot)] })
		if len(open) > 0 && open[len(open)-1]-open[0] >= len(open) {
			return true
		}
	}
	return false
}

// beginEarly lets so many days begin at their second open hour, and none later.
func beginEarly(k *constraint, who *party, rule timetable.Rule) bool {
	p, closed := &k.Problem, k.absent(who)
	open := where(p.Periods(), func(period int) bool { return !closed[period] })
	var later []int
	for i, period := range open {
		if i > 0 && open[i-1]/p.PeriodsPerDay == period/p.PeriodsPerDay {
			later = append(later, period)
		}
	}
	if rule.Kind, rule.Periods = "max_late_per_week", open; len(later) > 0 && rule.Value < p.Days {
		k.require(rule)
	}
	if len(later) > 0 && rule.Value > 0 {
		rule.Periods, rule.Value = later, 0
		k.require(rule)
	}
	return true
}
