package instance

import (
	"iter"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Rules are compiled by their shape. A hard rule on places becomes closed periods, forbidden rooms
// and closed rooms, which every solver knows. A weighted one is listed with its courses. All others
// are listed with their subject. A rule about each teacher or curriculum is held once, not copied.

// Rule is a rule as solvers see it.
type Rule struct {
	Origin int // index in Problem.Rules
	Term   timetable.Term
	Kind   *terms.Term
	terms.Setting
	Weight int
	// Listed holds the lectures of a [terms.Kept] rule by their course in the problem, and Listings
	// counts them. Their rooms are the setting's.
	Listed   map[int]timetable.Timetable
	Listings int
}

// Hard reports whether no timetable may break the rule.
func (r *Rule) Hard() bool { return r.Weight == 0 }

// ReadsRooms reports whether a rule of a subject depends on the rooms of its meetings.
func (r *Rule) ReadsRooms() bool { return r.Rooms != nil || r.Kind.Shape == terms.Route }

// Subject is a set of courses with the rules on its starts, its week, its route and its pairs of meetings.
type Subject struct {
	Name    string // of the teacher or curriculum, if it is one
	Courses []int
	// Exclusive says that no two of the courses can share a period.
	Exclusive bool
	// Rules may hold weighted ones that the instance is not charged for; see [Instance.Heeds].
	Rules []*Rule
}

// Heeds reports whether a rule is hard or the instance is charged for it.
func (in *Instance) Heeds(rule *Rule) bool { return rule.Hard() || in.Weights.Of(rule.Term) > 0 }

// sharedPlaces are weighted rules on places that hold for a course so many times over.
type sharedPlaces struct {
	rules []*Rule
	times int
}

// Places yields the weighted rules on places that a course is charged for, each with the cost of one
// misplaced period. Those about no course are in Closures.
func (in *Instance) Places(c int) iter.Seq2[*Rule, int] {
	return func(yield func(*Rule, int) bool) {
		for _, shared := range in.Courses[c].places {
			for _, rule := range shared.rules {
				if in.Heeds(rule) && !yield(rule, rule.Weight*shared.times) {
					return
				}
			}
		}
	}
}

// audience is whom some rules are about, while they are compiled.
type audience struct {
	Subject
	each int // eachTeacher or eachCurriculum, or noEach for a list of courses
}

const (
	noEach = iota
	eachTeacher
	eachCurriculum
)

// compileRules adds the rules that weigh keeps, with the weights that it gives them.
func (in *Instance) compileRules(weigh func(timetable.Rule) (weight int, kept bool)) {
	if len(in.Problem.Rules) == 0 {
		return
	}
	audiences, each := in.address(weigh)

	for kind := eachTeacher; kind <= eachCurriculum; kind++ {
		var members []int
		for _, a := range audiences {
			if a.each == kind {
				members = append(members, a.Courses...)
			}
		}
		each[kind] = in.takePlaces(each[kind], members)
	}
	for _, a := range audiences {
		others := in.takePlaces(a.Rules, a.Courses)
		if a.Rules = each[a.each]; len(others) > 0 {
			a.Rules = slices.Concat(others, a.Rules)
		}
		in.addSubject(a.Subject)
	}
}

// address sorts the rules by whom they are about: teachers, curricula and lists, and each of the first two.
func (in *Instance) address(weigh func(timetable.Rule) (int, bool)) (audiences []audience, each [3][]*Rule) {
	p, index := in.Problem, map[audienceName]int{}
	for _, teacher := range p.Teachers() {
		index[audienceName{teacher: teacher.Name}] = len(audiences)
		audiences = append(audiences, audience{Subject{Name: teacher.Name, Courses: teacher.Courses, Exclusive: true}, eachTeacher})
	}
	for _, curriculum := range p.Curricula {
		index[audienceName{curriculum: curriculum.Name}] = len(audiences)
		audiences = append(audiences, audience{Subject{Name: curriculum.Name, Courses: curriculum.Courses, Exclusive: true}, eachCurriculum})
	}
	for origin, source := range p.Rules {
		weight, kept := weigh(source)
		if !kept {
			continue
		}
		term := terms.Find(source.Kind)
		rule := &Rule{Origin: origin, Term: timetable.Term(term), Kind: &terms.Table[term], Weight: weight}
		rule.Setting = terms.NewSetting(source.Value, source.Slots, source.Periods, source.Rooms).InWeek(rule.Kind, p.Days, p.PeriodsPerDay)
		switch {
		case rule.Kind.Has(terms.Lectures):
			audiences = append(audiences, audience{Subject: rule.list(source.Lectures)})
		case rule.Kind.Has(terms.NoSubject):
			in.addClosure(rule)
		case source.Teacher == timetable.Each:
			each[eachTeacher] = append(each[eachTeacher], rule)
		case source.Curriculum == timetable.Each:
			each[eachCurriculum] = append(each[eachCurriculum], rule)
		case len(source.Courses) > 0:
			audiences = append(audiences, audience{Subject: Subject{Courses: source.Courses, Exclusive: len(source.Courses) == 1, Rules: []*Rule{rule}}})
		default:
			named := &audiences[index[audienceName{source.Teacher, source.Curriculum}]]
			named.Rules = append(named.Rules, rule)
		}
	}
	return audiences, each
}

type audienceName struct{ teacher, curriculum string }

// takePlaces applies the rules on places to each course as often as it is listed, and returns the other rules.
func (in *Instance) takePlaces(rules []*Rule, courses []int) (others []*Rule) {
	if !slices.ContainsFunc(rules, func(rule *Rule) bool { return rule.Kind.Shape == terms.Place }) {
		return rules
	}
	var weighted []*Rule
	var forbidden terms.Set
	closed := make([]uint64, in.Days)
	for _, rule := range rules {
		switch {
		case rule.Kind.Shape != terms.Place:
			others = append(others, rule)
		case !rule.Hard():
			weighted = append(weighted, rule)
		case rule.Kind.Part == terms.Time:
			for period := range in.Periods {
				if rule.Kind.Misplaced(&rule.Setting, period, timetable.None) {
					closed[period/in.Slots] |= 1 << (period % in.Slots)
				}
			}
		default:
			for room := range in.Rooms {
				if rule.Kind.Misplaced(&rule.Setting, timetable.None, room) {
					forbidden.Add(room)
				}
			}
		}
	}
	listed := map[int]int{}
	for _, c := range courses {
		listed[c]++
	}
	for c, times := range listed {
		course := &in.Courses[c]
		for d := range closed {
			course.Open[d] &^= closed[d]
		}
		course.forbidden.Unite(forbidden)
		if len(weighted) > 0 {
			course.places = append(course.places, sharedPlaces{weighted, times})
		}
	}
	return others
}

func (in *Instance) addClosure(rule *Rule) {
	if !rule.Hard() {
		in.Closures = append(in.Closures, rule)
		return
	}
	for room := range rule.Rooms.All() {
		in.Rooms[room].Closed.Unite(rule.Periods)
	}
}

// addSubject keeps a subject if it has rules. A lone hard rule against overlap is a clique instead.
func (in *Instance) addSubject(subject Subject) {
	switch {
	case len(subject.Rules) == 0:
	case len(subject.Rules) == 1 && subject.Rules[0].Hard() && subject.Rules[0].Kind.Name == "no_overlap":
		in.addClique(subject.Courses)
	default:
		in.Subjects = append(in.Subjects, subject)
	}
}

// chargeRules charges the kinds of rule that the instance holds, and no others.
func (in *Instance) chargeRules() {
	clear(in.Weights.kinds[:])
	seen := map[**Rule]bool{} // many subjects and courses share one list
	include := func(rules []*Rule) {
		if len(rules) > 0 && !seen[&rules[0]] {
			seen[&rules[0]] = true
			for _, rule := range rules {
				in.Weights.include(rule)
			}
		}
	}
	include(in.Closures)
	for _, subject := range in.Subjects {
		include(subject.Rules)
	}
	for c := range in.Courses {
		for _, shared := range in.Courses[c].places {
			include(shared.rules)
		}
	}
}
