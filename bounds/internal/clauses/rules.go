package clauses

import (
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Misplaced returns, for each period, whether a course breaks a rule on places. Only a rule on periods
// alone can do without the rooms. A rule that lists periods is broken in no others.
func (w *Week) Misplaced(c int, rule *instance.Rule) []sat.Lit {
	misplaced := func(period, room int) bool { return rule.Kind.Misplaced(&rule.Setting, period, room) }
	if !rule.Kind.Has(terms.Periods) {
		return w.InRooms(c, misplaced)
	}
	week := w.Never()
	for period := range rule.Periods.All() {
		if rule.Kind.Part != terms.Time {
			week[period] = w.inRooms(c, period, misplaced)
		} else if misplaced(period, timetable.None) {
			week[period] = w.Taught[c][period]
		}
	}
	return week
}

// Subject writes the rules of one subject, which share what they count.
type Subject struct {
	*Week
	*instance.Subject
	loads  map[uint64][]sat.Unary // by the slots that are seen
	routes map[string]route       // by the sites that are seen
}

// Subject returns the writer for a subject's rules.
func (w *Week) Subject(subject *instance.Subject) *Subject {
	return &Subject{w, subject, map[uint64][]sat.Unary{}, map[string]route{}}
}

// Units returns literals of which at least as many are true as the periods break a rule by, and need
// be no more. If any is all that matters, it may leave out those that imply another.
func (s *Subject) Units(rule *instance.Rule, anyMatters bool) []sat.Lit {
	switch w := (writer{s, rule, anyMatters}); {
	case rule.Kind.Shape == terms.Route:
		return nil
	case rule.Kind.Has(terms.SingleCourses):
		return bySupport(w)
	default:
		return encodings[rule.Kind.Name](w)
	}
}

// RoomUnits returns the further units that rooms decide: all those of a route, and the starts that are in
// time but in a wrong room. The subject's lectures must each be in a single room.
func (s *Subject) RoomUnits(rule *instance.Rule) (units []sat.Lit) {
	switch {
	case !rule.ReadsRooms():
		return nil
	case rule.Kind.Shape == terms.Route:
		return encodings[rule.Kind.Name](writer{s, rule, rule.Hard()})
	case rule.Kind.Shape == terms.Kept:
		return s.keepRooms(rule)
	}
	for period := range rule.Periods.All() {
		var starts, met []sat.Lit
		for _, c := range s.Courses {
			var admitted []sat.Lit
			for room, placed := range s.Placed[c][period] {
				if rule.Admits(room) {
					admitted = append(admitted, placed)
				}
			}
			starts, met = append(starts, s.Starts[c][period]), append(met, s.And(s.Starts[c][period], s.Or(admitted...)))
		}
		units = append(units, s.And(s.Or(starts...), -s.Or(met...)))
	}
	return units
}

// Forbid makes some units false, whenever a literal holds.
func (w *Week) Forbid(units []sat.Lit, when sat.Lit) {
	for _, unit := range units {
		w.Add(-when, -unit)
	}
}

// writer writes one rule for one subject.
type writer struct {
	*Subject
	rule       *instance.Rule
	anyMatters bool
}

// seen returns, for each day and slot, whether the subject is taught then and the rule sees it.
func (w writer) seen() [][]sat.Lit {
	week := slices.Clone(w.Busy(w.Courses))
	for period := range week {
		if !w.sees(period % w.In.Slots) {
			week[period] = sat.False
		}
	}
	return w.Days(week)
}

func (w writer) sees(slot int) bool { return w.rule.Slots>>slot&1 != 0 }

// counts returns the test for the slots of a day that count against the rule when they are free.
func (w writer) counts(day int) func(slot int) bool {
	if w.rule.Kind.HasSlots() {
		return w.sees
	}
	return func(slot int) bool { return w.rule.Periods.Has(day*w.In.Slots + slot) }
}

// dailyLoads counts the periods that the rule sees taught on each day. Where those are all of the
// subject's lectures it also states their total, which follows but which clause learning is slow to find.
func (w writer) dailyLoads() []sat.Unary {
	if loads, known := w.loads[w.rule.Slots]; known {
		return loads
	}
	lectures := w.In.LecturesOf(w.Courses)
	var loads []sat.Unary
	for _, day := range w.seen() {
		loads = append(loads, w.Count(day, lectures+1))
	}
	if w.Exclusive && w.rule.Slots == ^uint64(0) && lectures <= mostTotalled {
		var unless []sat.Lit
		if w.Premises != nil {
			for _, premise := range w.Premises(w.Courses) {
				unless = append(unless, -premise)
			}
		}
		week := w.Sum(loads, lectures+1)
		w.Add(append(unless, week.AtLeast(lectures))...)
		w.Add(-week.AtLeast(lectures + 1))
	}
	w.loads[w.rule.Slots] = loads
	return loads
}

// mostTotalled keeps the clauses of a total, which grow with its square, to a few thousand.
const mostTotalled = 60

// over returns the units by which the number of true literals is above the rule's value.
func (w writer) over(lits []sat.Lit) []sat.Lit {
	if w.rule.Value == 0 {
		return lits
	}
	limit := len(lits)
	if w.anyMatters {
		limit = w.rule.Value + 1
	}
	return above(w.Count(lits, limit), w.rule.Value)
}

func above(number sat.Unary, value int) []sat.Lit { return number[min(value, len(number)):] }

// below returns the units by which a number is under a value.
func below(number sat.Unary, value int) (units []sat.Lit) {
	for k := 1; k <= value; k++ {
		units = append(units, -number.AtLeast(k))
	}
	return units
}

// Size estimates the clauses of an instance's subjects.
func Size(in *instance.Instance) (size int) {
	for _, subject := range in.Subjects {
		courses, meetings := len(subject.Courses), 0
		for _, c := range subject.Courses {
			meetings += in.Courses[c].Meetings()
		}
		size += courses * in.Periods
		for _, rule := range subject.Rules {
			switch {
			case !in.Heeds(rule) || rule.Kind.Shape == terms.Route:
			case rule.Kind.Shape == terms.Kept:
				size += keepSize(rule)
			case rule.Kind.Has(terms.SingleCourses): // two long clauses for each pair and period
				size += courses * (courses - 1) * in.Periods * (1 + in.Periods/16)
			case rule.Kind.Shape == terms.Pair && rule.Hard():
				size += 8 * courses * in.Periods
			case rule.Kind.Shape == terms.Pair:
				size += 3 * meetings * meetings * in.Periods
			case rule.Kind.Weekly != nil && !rule.Hard():
				size += in.Periods * (2*in.Slots + in.Periods)
			default:
				size += in.Periods * 2 * (in.Slots + rule.Value)
			}
		}
	}
	return size
}
