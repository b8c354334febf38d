package timetable

import (
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/internal/terms"
)

// The rules, one function for each shape. What a kind of rule counts is in package terms.

// judge holds a timetable to one rule, for one of its subjects.
type judge struct {
	*scorer
	index   int
	kind    *terms.Term
	setting terms.Setting
	name    string // of the subject, if it is a teacher or a curriculum
	courses []int
}

func (s *scorer) scoreRule(index int, who *directory) {
	rule := &s.problem.Rules[index]
	j := judge{scorer: s, index: index, kind: terms.Kind(rule.Kind), setting: terms.NewSetting(rule.Value, rule.Slots, rule.Periods, rule.Rooms)}
	j.setting = j.setting.InWeek(j.kind, s.problem.Days, s.problem.PeriodsPerDay)
	if j.kind.Has(terms.NoSubject) {
		j.places(s.inRooms(j.setting.Rooms))
		return
	}
	for j.name, j.courses = range who.subjects(rule) {
		switch j.kind.Shape {
		case terms.Place:
			j.places(s.lecturesOf(j.courses))
		case terms.Start:
			j.starts()
		case terms.Onset:
			j.onsets()
		case terms.Week:
			j.week()
		case terms.Kept:
			j.changes()
		case terms.Route:
			j.route()
		default:
			j.pairs()
		}
	}
}

// inRooms returns the lectures in some rooms.
func (s *scorer) inRooms(rooms terms.Set) (lectures []int) {
	if s.byRoom == nil {
		s.byRoom = map[int][]int{}
		for _, lecture := range slices.Concat(s.byCourse...) {
			s.byRoom[s.room(lecture)] = append(s.byRoom[s.room(lecture)], lecture)
		}
	}
	for room := range rooms.All() {
		lectures = append(lectures, s.byRoom[room]...)
	}
	return lectures
}

func (j *judge) places(lectures []int) {
	for _, lecture := range lectures {
		if j.kind.Misplaced(&j.setting, j.period(lecture), j.room(lecture)) {
			j.breach(Penalty{Units: 1, Course: j.timetable[lecture].Course, Day: j.day(lecture)}, []int{lecture}, func() string {
				return "by " + j.located(lecture)
			})
		}
	}
}

func (j *judge) starts() {
	meetings := j.allMeetings()
	for period := range j.setting.Periods.All() {
		if !slices.ContainsFunc(meetings, func(meeting []int) bool {
			return j.period(meeting[0]) == period && j.setting.Admits(j.room(meeting[0]))
		}) {
			j.breach(Penalty{Units: 1, Course: None, Day: period / j.problem.PeriodsPerDay}, nil, func() string {
				return "on " + j.problem.PeriodName(period)
			})
		}
	}
}

func (j *judge) onsets() {
	for _, meeting := range j.allMeetings() {
		if first := meeting[0]; j.setting.Periods.Has(j.period(first)) {
			j.breach(Penalty{Units: 1, Course: j.timetable[first].Course, Day: j.day(first)}, meeting, func() string {
				return "by " + j.located(first)
			})
		}
	}
}

func (j *judge) week() {
	slot := func(lecture int) uint64 { return 1 << (j.period(lecture) % j.problem.PeriodsPerDay) }
	seen := slices.DeleteFunc(j.lecturesOf(j.courses), func(lecture int) bool { return slot(lecture)&j.setting.Slots == 0 })
	days := make([]uint64, j.problem.Days)
	for _, lecture := range seen {
		days[j.day(lecture)] |= slot(lecture)
	}
	if j.kind.Weekly != nil {
		units := j.kind.OfWeek(&j.setting, days)
		j.breach(Penalty{Units: units, Course: None, Day: None}, seen, func() string { return "by " + phrase.Count(units, j.kind.Unit) })
		return
	}
	for _, lectures := range runs(seen, j.day) {
		day := j.day(lectures[0])
		units := j.kind.OfDay(&j.setting, day, days[day])
		j.breach(Penalty{Units: units, Course: None, Day: day}, lectures, func() string {
			return fmt.Sprintf("by %s on %s", phrase.Count(units, j.kind.Unit), j.problem.DayName(day))
		})
	}
}

// changes counts the listed lectures that the timetable lacks, and blames those that are elsewhere.
func (j *judge) changes() {
	wanted := j.problem.Rules[j.index].Lectures
	lacking, listings := len(wanted), map[Lecture]int{}
	for _, lecture := range wanted {
		listings[lecture]++
	}
	moved := slices.DeleteFunc(j.lecturesOf(j.courses), func(lecture int) bool {
		at := j.timetable[lecture]
		met := listings[at]
		if at.Room != None {
			at.Room = None
			met += listings[at]
		}
		lacking -= met
		return met > 0
	})
	units := max(lacking-j.setting.Value, 0)
	j.breach(Penalty{Units: units, Course: None, Day: None}, moved, func() string { return "by " + phrase.Count(units, j.kind.Unit) })
}

func (j *judge) route() {
	var route []terms.Visit
	var seen []int
	buildings := map[string]int{}
	for _, meeting := range j.allMeetings() {
		site := j.room(meeting[0])
		if site == None || !j.setting.Admits(site) {
			continue
		}
		if building := j.problem.Rooms[site].Building; !j.kind.ByRoom {
			if _, known := buildings[building]; !known {
				buildings[building] = site
			}
			site = buildings[building]
		}
		route, seen = append(route, terms.Visit{Span: j.span(meeting), Site: site}), append(seen, meeting...)
	}
	units := j.kind.Along(&j.setting, route)
	j.breach(Penalty{Units: units, Course: None, Day: None}, seen, func() string { return "by " + phrase.Count(units, j.kind.Unit) })
}

func (j *judge) span(meeting []int) terms.Span {
	day, slot := j.problem.DaySlot(j.period(meeting[0]))
	return terms.Span{Day: day, From: slot, To: slot + len(meeting)}
}

// pairs books one breach for each meeting, with all the later ones that it is at odds with.
func (j *judge) pairs() {
	meetings := j.allMeetings()
	spans := make([]terms.Span, len(meetings))
	for i, meeting := range meetings {
		spans[i] = j.span(meeting)
	}
	for i, first := range meetings {
		units, lectures := 0, slices.Clip(first)
		for k := i + 1; k < len(meetings); k++ {
			between := j.kind.Between(&j.setting, spans[i], spans[k])
			if units += between; between > 0 && len(lectures) < len(first)+mostNamed {
				lectures = append(lectures, meetings[k]...)
			}
		}
		j.breach(Penalty{Units: units, Course: None, Day: None}, lectures, func() string {
			return fmt.Sprintf("by %s and %s", j.located(first[0]), j.located(lectures[len(first)]))
		})
	}
}

func (j *judge) allMeetings() (meetings [][]int) {
	for _, c := range j.courses {
		meetings = append(meetings, j.meetings(c)...)
	}
	return meetings
}

func (j *judge) located(lecture int) string {
	text := j.courseName(lecture) + " on " + j.problem.PeriodName(j.period(lecture))
	if j.kind.Part != terms.Time {
		text += " in " + j.problem.Rooms[j.room(lecture)].Name
	}
	return text
}

// breach books a penalty or, if the rule is hard, a violation that says how it is broken.
func (j *judge) breach(penalty Penalty, lectures []int, how func() string) {
	if penalty.Units == 0 {
		return
	}
	rule := j.problem.Rules[j.index].For(j.name)
	if rule.Weight == 0 {
		j.violate(Constraint(rule.Kind), penalty.Units, "rule %d (%s) is broken %s", j.index+1, j.problem.Describe(rule), how())
		return
	}
	penalty.Term, penalty.Curriculum, penalty.Rule, penalty.Bearer = Term(terms.Find(rule.Kind)), None, j.index, j.name
	if j.kind.Shape == terms.Place {
		penalty.Bearer = j.problem.Courses[penalty.Course].Name
	}
	j.book(penalty, rule.Weight, lectures)
}
