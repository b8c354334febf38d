package anneal

import (
	"math"
	"math/bits"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/terms"
)

// The rules on subjects are judged by their plain functions, once a move has been carried out.

// subject is an [instance.Subject] with the rules that count.
type subject struct {
	courses []int
	rules   []*instance.Rule
	onRooms []*instance.Rule // the last of the rules
	effort  int              // about how many calls of plain functions judge it
	pinned  bool             // its rules do nothing but pin meetings
}

func (t *Tables) layOutSubjects() {
	for _, source := range t.in.Subjects {
		laid := subject{courses: source.Courses, rules: source.Rules}
		if ignored := func(rule *instance.Rule) bool { return !t.in.Heeds(rule) }; slices.ContainsFunc(laid.rules, ignored) {
			laid.rules = slices.DeleteFunc(slices.Clone(laid.rules), ignored)
		}
		if !slices.IsSortedFunc(laid.rules, byReading) {
			laid.rules = slices.SortedStableFunc(slices.Values(laid.rules), byReading)
		}
		meetings := 0
		for _, c := range laid.courses {
			meetings += t.in.Courses[c].Meetings()
		}
		for _, rule := range laid.rules {
			if laid.effort += t.in.Days + meetings; rule.Kind.Shape == terms.Pair {
				laid.effort += meetings * meetings / 2
			}
		}
		if first := slices.IndexFunc(laid.rules, (*instance.Rule).ReadsRooms); first >= 0 {
			laid.onRooms = laid.rules[first:]
		}
		if len(laid.rules) == 0 {
			continue
		}
		laid.pinned = t.layOutPins(&laid)
		for _, c := range laid.courses {
			t.courses[c].subjects = append(t.courses[c].subjects, int32(len(t.subjects)))
		}
		t.subjects = append(t.subjects, laid)
	}
}

// byReading puts first the rules that read the week's masks, which are the quickest to judge, and last
// those that read rooms.
func byReading(a, b *instance.Rule) int {
	rank := func(rule *instance.Rule) int32 {
		return count(rule.Kind.Shape != terms.Week) + count(rule.ReadsRooms())
	}
	return int(rank(a) - rank(b))
}

// pin is where a hard rule wants one meeting of a course.
type pin struct {
	start int32
	rule  *instance.Rule
}

// layOutPins gives each start that a hard rule asks of a single course to one of its meetings, and
// reports whether the subject has no other rule. Moves would hardly ever find such a place, so
// construction puts the meeting there, and it never leaves.
func (t *Tables) layOutPins(subject *subject) (only bool) {
	if only = len(subject.courses) == 1; !only {
		return false
	}
	course := &t.courses[subject.courses[0]]
	for _, rule := range subject.rules {
		if !rule.Hard() || rule.Kind.Shape != terms.Start {
			only = false
			continue
		}
		for period := range rule.Periods.All() {
			if slices.ContainsFunc(course.pins, func(p pin) bool { return int(p.start) == period }) {
				only = false
			} else {
				course.pins = append(course.pins, pin{int32(period), rule})
			}
		}
	}
	return only
}

// standing is what a subject's weighted rules cost, and by how much its hard ones are broken.
type standing struct {
	cost, broken int
	vacated      int // of its homes
}

// verdict is a subject's standing after the move under way.
type verdict struct {
	subject int32
	standing
}

// referee keeps the standing of every subject.
type referee struct {
	standings []standing
	prices    []float64
	verdicts  []verdict
	heard     []uint64 // by subject: the last hearing that judged it
	hearings  uint64
	effort    int // of the judging in this run
	shown     instance.Showing
	// suspects are the subjects that were broken at the last review.
	suspects []int32
	strays   []int32 // the lectures that were away from their homes then
}

func newReferee(t *Tables) referee {
	return referee{
		standings: make([]standing, len(t.subjects)), prices: make([]float64, len(t.subjects)),
		verdicts: make([]verdict, 0, len(t.subjects)), heard: make([]uint64, len(t.subjects)), suspects: make([]int32, 0, len(t.subjects)),
		strays: make([]int32, 0, t.Lectures()), shown: instance.Showing{Days: make([]uint64, t.days)},
	}
}

// debt returns the energy of a subject's standing.
func (s *State) debt(i int32, standing standing, heat *heat) float64 {
	return float64(standing.cost)*heat.rest + float64(standing.broken)*s.prices[i]
}

// judge returns a subject's standing under some of its rules, in the timetable as it is. It stops once the debt is over a limit.
func (s *State) judge(i int32, rules []*instance.Rule, heat *heat, limit float64) (now standing) {
	subject, days, meetings := &s.subjects[i], false, false // whether they are shown
	s.effort += subject.effort
	for _, rule := range rules {
		switch week := rule.Kind.Shape == terms.Week; {
		case week && !days:
			s.showDays(subject)
			days = true
		case !week && !meetings:
			s.showMeetings(subject)
			meetings = true
		}
		switch units := s.in.Units(rule, &s.shown, true); {
		case units == 0:
			continue
		case !rule.Hard():
			now.cost += rule.Weight * units
		case rule.Kind.Shape == terms.Start && rule.Rooms != nil: // the right period in a wrong room is half of the way
			now.broken += units + s.in.Units(rule, &s.shown, false)
		case rule.Kind.Distance != nil:
			now.broken += rule.Kind.Distance(&rule.Setting, s.shown.Days)
		default:
			now.broken += units
		}
		if s.debt(i, now, heat) > limit {
			break
		}
	}
	return now
}

func (s *State) showDays(subject *subject) {
	days := s.shown.Days
	clear(days)
	for _, c := range subject.courses {
		for d, slots := range s.courseDays[c*len(days):][:len(days)] {
			days[d] |= slots
		}
	}
}

func (s *State) showMeetings(subject *subject) {
	s.shown.Meetings = s.shown.Meetings[:0]
	for _, c := range subject.courses {
		for course, l := &s.courses[c], s.courses[c].first; l < course.end; l += course.length {
			at := &s.lectures[l]
			s.shown.Meetings = append(s.shown.Meetings, instance.Meeting{Span: s.span(at.course, at.period), Course: s.in.Courses[c].Origin, Room: int(at.room)})
		}
	}
}

// span returns when a course's meeting is, given its start.
func (t *Tables) span(c, start int32) terms.Span {
	from := bits.TrailingZeros64(t.when[start].slot)
	return terms.Span{Day: int(t.when[start].day), From: from, To: from + int(t.courses[c].length)}
}

// judgeAll books every subject's standing in a timetable that has just been placed.
func (s *State) judgeAll() {
	for i := range s.subjects {
		if s.subjects[i].keeps() {
			s.standings[i] = s.judgeHomes(int32(i))
		} else {
			s.standings[i] = s.judge(int32(i), s.subjects[i].rules, &heat{rest: 1}, math.Inf(1))
		}
		s.cost += s.standings[i].cost
		s.broken += s.standings[i].broken
	}
}

// hear judges the subjects of the lectures that have just been moved. It returns the change in cost, if
// their debts have risen by no more than an allowance. Most moves fail at the first or second subject.
func (s *State) hear(heat *heat, allowance float64) (cost int, passes bool) {
	s.hearings++
	s.verdicts = s.verdicts[:0]
	debtors := 0
	for _, from := range s.undo {
		at := &s.lectures[from.lecture]
		for _, i := range s.courses[at.course].subjects {
			if s.heard[i] == s.hearings || at.period == from.period && !s.tellsApart(i, at.room, from.room) {
				continue
			}
			s.heard[i], s.verdicts = s.hearings, append(s.verdicts, verdict{subject: i})
			if debt := s.debt(i, s.standings[i], heat); debt > 0 { // it comes first, as it likely still owes that
				s.verdicts[len(s.verdicts)-1], s.verdicts[debtors] = s.verdicts[debtors], verdict{subject: i}
				allowance, debtors = allowance+debt, debtors+1
			}
		}
	}
	for k := 0; k < len(s.verdicts) && allowance >= 0; k++ {
		v := &s.verdicts[k]
		if subject := &s.subjects[v.subject]; subject.keeps() {
			v.standing = s.rejudgeHomes(v.subject)
		} else {
			v.standing = s.judge(v.subject, subject.rules[:len(subject.rules)-len(subject.onRooms)], heat, allowance)
		}
		cost, allowance = cost+v.cost-s.standings[v.subject].cost, allowance-s.debt(v.subject, v.standing, heat)
	}
	for k := 0; k < len(s.verdicts) && allowance >= 0; k++ { // the rules on rooms are the dearest to judge
		if v, subject := &s.verdicts[k], &s.subjects[s.verdicts[k].subject]; subject.onRooms != nil && !subject.keeps() {
			rest := s.judge(v.subject, subject.onRooms, heat, allowance)
			v.cost, v.broken = v.cost+rest.cost, v.broken+rest.broken
			cost, allowance = cost+rest.cost, allowance-s.debt(v.subject, rest, heat)
		}
	}
	return cost, allowance >= 0
}

// tellsApart reports whether it may matter to a subject which of two rooms a lecture is in.
func (t *Tables) tellsApart(i, room, other int32) bool {
	for _, rule := range t.subjects[i].onRooms {
		site, seen := t.in.Site(rule, int(room))
		otherSite, otherSeen := t.in.Site(rule, int(other))
		if rule.Kind.Shape != terms.Route || site != otherSite || seen != otherSeen {
			return true
		}
	}
	return false
}

// uphold books the verdicts of the last hearing.
func (s *State) uphold() {
	for _, v := range s.verdicts {
		s.broken += v.broken - s.standings[v.subject].broken
		s.standings[v.subject] = v.standing
	}
}

// relief returns the most energy that rules could give back for the plan, which quick deltas leave out.
func (s *State) relief(heat *heat) (energy float64) {
	cost := 0
	for _, move := range s.plan {
		at := &s.lectures[move.lecture]
		cost += s.placeCost(at.course, at.period, at.room)
		for _, i := range s.courses[at.course].subjects {
			cost += s.standings[i].cost
			energy += s.prices[i] * float64(s.standings[i].broken)
		}
	}
	return energy + float64(cost)*heat.rest
}
