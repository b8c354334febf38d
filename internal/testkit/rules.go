package testkit

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// TinyRuled is [Tiny] with long lectures, any number of teachers, courses without a room, and rules.
// Consecutive seeds take the kinds of rule in turn for their first rule, hard and then weighted.
func TinyRuled(seed uint64) (*timetable.Problem, timetable.Formulation) {
	random, kinds := rand.New(rand.NewPCG(seed, 2)), terms.KindNames()
	for {
		p := tinyProblem(random)
		Vary(random, p)
		first, ok := RandomRule(random, p, kinds[seed%uint64(len(kinds))])
		if seed/uint64(len(kinds))%2 == 0 {
			first.Weight = 0
		} else {
			first.Weight = max(first.Weight, 1)
		}
		p.Rules = []timetable.Rule{first}
		AddRules(random, p, random.IntN(4))
		if count := countTimetables(p, tinyTimetables); ok && count <= tinyTimetables && count > 1 {
			return p, RandomFormulation(random)
		}
	}
}

// TinyOfAnyKind is [Tiny] for a third of the seeds, and [TinyRuled] for the others.
func TinyOfAnyKind(seed uint64) (*timetable.Problem, timetable.Formulation) {
	if seed%3 == 0 {
		return Tiny(seed / 3)
	}
	return TinyRuled(seed - seed/3)
}

// Vary gives some of a problem's courses long lectures, a second teacher or none, or no room.
func Vary(random *rand.Rand, p *timetable.Problem) {
	for c := range p.Courses {
		course := &p.Courses[c]
		if length := 2 + random.IntN(2); length <= p.PeriodsPerDay && course.Lectures%length == 0 && random.IntN(3) > 0 {
			course.Length, course.Unavailable = length, course.Unavailable[:len(course.Unavailable)/2]
		}
		course.NoRoom = random.IntN(6) == 0
		switch other := fmt.Sprint("t", random.IntN(2*len(p.Courses))); random.IntN(5) {
		case 0:
			course.Teacher = ""
		case 1:
			if other != course.Teacher {
				course.CoTeachers = []string{other}
			}
		}
	}
}

// AddRules adds up to so many random rules, most of them weighted.
func AddRules(random *rand.Rand, p *timetable.Problem, count int) {
	kinds := terms.KindNames()
	for range count {
		if rule, ok := RandomRule(random, p, kinds[random.IntN(len(kinds))]); ok {
			p.Rules = append(p.Rules, rule)
		}
	}
}

// RandomRule returns a valid rule of a kind, unless the problem lacks the courses for one.
func RandomRule(random *rand.Rand, p *timetable.Problem, name string) (timetable.Rule, bool) {
	kind, rule := terms.Kind(name), timetable.Rule{Kind: name, Weight: random.IntN(5)}
	some := func(count, most int) []int { return random.Perm(count)[:min(1+random.IntN(most), count)] }
	if kind.Has(terms.Periods) {
		rule.Periods = some(p.Periods(), 2)
	}
	if kind.Has(terms.Periods) && kind.Shape == terms.Week {
		rule.Periods = some(p.Periods(), 2*p.Periods())
	}
	if kind.Has(terms.RoomList) || kind.Has(terms.OptionalRooms) && random.IntN(2) == 0 {
		rule.Rooms = some(len(p.Rooms), max(len(p.Rooms)-1, 1))
	}
	if kind.Has(terms.Value) {
		rule.Value = kind.Least + random.IntN(3)
	}
	if kind.HasSlots() && random.IntN(3) == 0 {
		rule.Slots = some(p.PeriodsPerDay, p.PeriodsPerDay)
	}
	switch teachers, draw := p.Teachers(), random.IntN(8); {
	case kind.Has(terms.NoSubject):
	case kind.Has(terms.Lectures):
		for range 1 + rule.Value + random.IntN(3) {
			lecture := timetable.Lecture{Course: random.IntN(len(p.Courses)), Room: timetable.None, Period: random.IntN(p.Periods())}
			if len(p.Rooms) > 0 && !p.Courses[lecture.Course].NoRoom && random.IntN(4) > 0 {
				lecture.Room = random.IntN(len(p.Rooms))
			}
			rule.Lectures = append(rule.Lectures, lecture)
		}
	case kind.Has(terms.SingleCourses):
		singles := slices.DeleteFunc(random.Perm(len(p.Courses)), func(c int) bool { return p.Courses[c].Meetings() != 1 })
		rule.Courses = singles[:min(len(singles), 2+draw%2)]
		if len(singles) < 2 {
			return rule, false
		} else if kind.Has(terms.TwoInOrder) {
			rule.Courses = singles[:2]
		}
	case draw == 0:
		rule.Teacher = timetable.Each
	case draw == 1:
		rule.Curriculum = timetable.Each
	case draw == 2 && len(teachers) > 0:
		rule.Teacher = teachers[random.IntN(len(teachers))].Name
	case draw == 3 && len(p.Curricula) > 0:
		rule.Curriculum = p.Curricula[random.IntN(len(p.Curricula))].Name
	default:
		rule.Courses = some(len(p.Courses), 3)
	}
	return rule, true
}
