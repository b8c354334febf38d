package definition

// The rules, by shape. Those on places and pairs are stated by the very functions that the reference
// scorer calls, which are in package terms.

import (
	"github.com/pincer-timetabling/pincer/internal/pb"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// subject is a rule as it holds for one set of courses.
type subject struct {
	*timetable.Rule
	index   int
	kind    *terms.Term
	setting terms.Setting
	name    string // of the teacher or curriculum, if it is about one
	courses []int
}

func (s *subject) hard() bool { return s.Weight == 0 }

func subjectsOf(p *timetable.Problem) (subjects []subject) {
	teachers := p.Teachers()
	for i := range p.Rules {
		rule := &p.Rules[i]
		setting := terms.NewSetting(rule.Value, rule.Slots, rule.Periods, rule.Rooms)
		add := func(name string, courses []int) {
			subjects = append(subjects, subject{rule, i, terms.Kind(rule.Kind), setting, name, courses})
		}
		for _, teacher := range teachers {
			if rule.Teacher == timetable.Each || rule.Teacher == teacher.Name {
				add(teacher.Name, teacher.Courses)
			}
		}
		for _, curriculum := range p.Curricula {
			if rule.Curriculum == timetable.Each || rule.Curriculum == curriculum.Name {
				add(curriculum.Name, curriculum.Courses)
			}
		}
		if terms.Kind(rule.Kind).Has(terms.NoSubject) {
			add("", upTo(len(p.Courses), func(c int) int { return c }))
		} else if rule.Teacher == "" && rule.Curriculum == "" {
			add("", rule.Courses)
		}
	}
	return subjects
}

// ruled states one rule for one subject.
type ruled struct {
	*Model
	subject
}

func (m *Model) addRule(s subject) {
	m.Comment("Rule %d, %s, for %+q, at weight %d.", s.index+1, s.Kind, s.name, s.Weight)
	switch r := (ruled{m, s}); {
	case s.kind.Shape == terms.Place:
		r.places()
	case s.kind.Shape == terms.Start:
		r.starts()
	case s.kind.Shape == terms.Onset:
		r.onsets()
	case s.kind.Shape == terms.Kept:
		r.changes()
	case s.Kind == "no_overlap" && s.hard():
		m.keepApart(s.courses)
	case s.kind.Shape == terms.Pair:
		r.pairs()
	default:
		r.breaches(s.name, 0, kinds[s.Kind](r))
	}
}

// breaches forbids the units of a hard rule, and charges those of any other.
func (r ruled) breaches(bearer string, piece int, units []pb.Lit) {
	for _, unit := range units {
		if r.hard() {
			r.Require(1, -unit)
		}
	}
	r.charge(Payer{Term: timetable.Term(terms.Find(r.Kind)), Rule: r.index, Bearer: bearer, Piece: piece}, r.Weight, units)
}

// over returns the units by which the true literals outnumber the rule's value. One breaks a hard rule.
func (r ruled) over(lits []pb.Lit) []pb.Lit {
	if r.hard() {
		return r.Model.over(lits, r.Value, r.Value+1)
	}
	return r.Model.over(lits, r.Value, len(lits))
}

// places has nothing to do for a hard rule, as [Model.allowed] left out all that would break it.
func (r ruled) places() {
	for i := 0; i < len(r.courses) && !r.hard(); i++ {
		c := r.courses[i]
		var units []pb.Lit
		for period, rooms := range r.Placed[c] {
			if r.kind.Misplaced(&r.setting, period, timetable.None) {
				units = append(units, r.Taught[c][period])
				continue
			}
			for room, placed := range rooms {
				if r.kind.Misplaced(&r.setting, period, room) {
					units = append(units, placed)
				}
			}
		}
		r.breaches(r.Problem.Courses[c].Name, 0, units)
	}
}

// starts has a unit for a listed period in which nothing starts, or something does but in no listed room.
func (r ruled) starts() {
	var missed, misplaced []pb.Lit
	for period := range r.setting.Periods.All() {
		some := r.Or(each(r.courses, func(c int) pb.Lit { return r.Starts[c][period] })...)
		if missed = append(missed, -some); len(r.Rooms) > 0 {
			misplaced = append(misplaced, r.And(some, -r.startsIn(period, r.setting.Admits)))
		}
	}
	r.breaches(r.name, 0, missed)
	r.breaches(r.name, 1, misplaced)
}

// startsIn says whether a meeting of the subject starts in a period in any of some rooms.
func (r ruled) startsIn(period int, among func(room int) bool) pb.Lit {
	return r.Or(each(r.courses, func(c int) pb.Lit { return r.And(r.Starts[c][period], r.inAny(c, period, among)) })...)
}

func (r ruled) onsets() {
	var units []pb.Lit
	for period := range r.setting.Periods.All() {
		units = append(units, each(r.courses, func(c int) pb.Lit { return r.Starts[c][period] })...)
	}
	r.breaches(r.name, 0, units)
}

func (r ruled) changes() {
	r.breaches(r.name, 0, r.over(each(r.Lectures, func(listed timetable.Lecture) pb.Lit {
		if listed.Room == timetable.None {
			return -r.Taught[listed.Course][listed.Period]
		}
		return -r.Placed[listed.Course][listed.Period][listed.Room]
	})))
}

// pairs has, for each start of a course, a unit for each meeting that comes later in the subject and is at
// odds with it. One that is so by several units counts at each of as many levels.
func (r ruled) pairs() {
	span := func(c, start int) terms.Span {
		day, slot := r.Problem.DaySlot(start)
		return terms.Span{Day: day, From: slot, To: slot + max(r.Problem.Courses[c].Length, 1)}
	}
	var units []pb.Lit
	for i, a := range r.courses {
		for _, b := range r.courses[i:] {
			for start, first := range r.Starts[a] {
				var levels [][]pb.Lit
				for other, second := range r.Starts[b] {
					if first == pb.False || a == b && (other <= start || r.Problem.Courses[a].Meetings() == 1) {
						continue
					}
					for level := range r.kind.Between(&r.setting, span(a, start), span(b, other)) {
						if level == len(levels) {
							levels = append(levels, nil)
						}
						levels[level] = append(levels[level], second)
					}
				}
				for _, atOdds := range levels {
					for k := 1; k <= r.Problem.Courses[b].Meetings() && (k == 1 || !r.hard()); k++ {
						units = append(units, r.And(first, r.AtLeast(k, atOdds)))
					}
				}
			}
			r.checkSize()
		}
	}
	r.breaches(r.name, 0, units)
}
