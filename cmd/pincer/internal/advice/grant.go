package advice

import (
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// newRoom is one word, which every form can hold.
const newRoom = "extra"

// granted is the problem with some requests granted. Its courses and rooms keep their indices.
type granted struct {
	*timetable.Problem
	// origins has, for each rule, the faculty's rule that it comes from.
	origins []int
}

// grant shares with the faculty's problem every list that it does not change.
func (f *faculty) grant(requests []*request) granted {
	p := *f.Problem
	p.Courses, p.Rooms, p.Rules = slices.Clone(p.Courses), slices.Clone(p.Rooms), slices.Clone(p.Rules)
	onRule := map[int][]*request{}
	for _, r := range requests {
		switch r.kind {
		case courseDay, teacherDay:
			for _, c := range r.courses {
				periods, rules := f.closed(r, c)
				p.Courses[c].Unavailable = without(p.Courses[c].Unavailable, periods)
				for _, rule := range rules {
					onRule[rule] = append(onRule[rule], r)
				}
			}
		case moreSeats:
			p.Rooms[r.room].Capacity = r.amount()
		case fewerDays:
			p.Courses[r.courses[0]].MinWorkingDays--
		case anyRoom:
			p.Courses[r.courses[0]].UnsuitableRooms = nil
		case relaxRule:
			onRule[r.rule] = append(onRule[r.rule], r)
		case extraRoom:
			addRoom(&p, r.room, timetable.Room{Capacity: r.amount(), Building: f.model(r).Building})
		case fewerLectures:
			dropLectures(&p, r.courses[0], r.amount())
		}
	}
	return f.rewriteRules(&p, onRule)
}

func without(items, unwanted []int) []int {
	return slices.DeleteFunc(slices.Clone(items), func(item int) bool { return slices.Contains(unwanted, item) })
}

// addRoom adds a room that suits, and is allowed to, the same courses as its model. It is never closed.
func addRoom(p *timetable.Problem, model int, room timetable.Room) {
	room.Name = newRoom
	for n := 2; slices.ContainsFunc(p.Rooms, func(other timetable.Room) bool { return other.Name == room.Name }); n++ {
		room.Name = fmt.Sprint(newRoom, n)
	}
	alike := func(rooms *[]int) {
		if slices.Contains(*rooms, model) {
			*rooms = append(slices.Clip(*rooms), len(p.Rooms))
		}
	}
	for c := range p.Courses {
		alike(&p.Courses[c].UnsuitableRooms)
	}
	for i := range p.Rules {
		if admits(p.Rules[i]) {
			alike(&p.Rules[i].Rooms)
		}
	}
	p.Rooms = append(p.Rooms, room)
}

func dropLectures(p *timetable.Problem, c, meetings int) {
	course := &p.Courses[c]
	course.Lectures -= meetings * max(course.Length, 1)
	course.MinWorkingDays = min(course.MinWorkingDays, course.Meetings())
}

// rewriteRules leaves the first of a rule's successors in its place, and puts the others last, so that
// rules keep their numbers where none is waived.
func (f *faculty) rewriteRules(p *timetable.Problem, onRule map[int][]*request) granted {
	var rules, further []timetable.Rule
	var origins, furtherOrigins []int
	for i, rule := range p.Rules {
		successors := []timetable.Rule{rule}
		if requests := onRule[i]; requests != nil {
			successors = nil
			for _, who := range f.subjects[i] {
				successors = append(successors, f.loosen(rule.For(who.name), who, requests)...)
			}
		}
		for k, next := range successors {
			switch {
			case !stillHolds(p, &next):
			case k == 0:
				rules, origins = append(rules, next), append(origins, i)
			default:
				further, furtherOrigins = append(further, next), append(furtherOrigins, i)
			}
		}
	}
	p.Rules = slices.Concat(rules, further)
	return granted{p, append(origins, furtherOrigins...)}
}

// stillHolds takes the courses that are no longer taught out of a rule between single lectures, and
// reports whether anything is left of it.
func stillHolds(p *timetable.Problem, rule *timetable.Rule) bool {
	dropped := func(c int) bool { return p.Courses[c].Lectures == 0 }
	if !slices.ContainsFunc(rule.Courses, dropped) || !terms.Kind(rule.Kind).Has(terms.SingleCourses) {
		return true
	}
	rule.Courses = slices.DeleteFunc(slices.Clone(rule.Courses), dropped)
	return len(rule.Courses) > 1
}

// loosen returns what is left of a rule for one of its subjects. A day that is opened to some of the
// courses stays closed to the others, by a rule of its own.
func (f *faculty) loosen(rule timetable.Rule, who subject, requests []*request) (left []timetable.Rule) {
	opened := map[int][]int{} // by day
	for _, r := range requests {
		switch {
		case r.kind == courseDay && slices.Contains(who.courses, r.courses[0]):
			opened[r.day] = append(opened[r.day], r.courses[0])
		case r.kind == courseDay || r.name != who.name:
		case r.kind == teacherDay:
			opened[r.day] = append(opened[r.day], who.courses...)
		case r.amount() == waived:
			return nil
		default:
			rule.Value = r.amount()
		}
	}
	for day := range f.Days {
		if opened[day] == nil {
			continue
		}
		rest := timetable.Rule{Kind: rule.Kind, Name: rule.Name, Courses: without(who.courses, opened[day]), Periods: f.on(day, rule.Periods)}
		if rule.Periods = without(rule.Periods, rest.Periods); len(rest.Courses) > 0 {
			left = append(left, rest)
		}
	}
	if len(opened) > 0 && len(rule.Periods) == 0 {
		return left
	}
	return slices.Insert(left, 0, rule)
}
