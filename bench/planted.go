package main

import (
	"math/rand/v2"
	"slices"

	compiled "github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// planted returns a copy of a standard problem with hard rules that a timetable keeps: a fixed lecture
// for a tenth of the courses, allowed rooms for a quarter, a third of each room's free periods closed,
// and one week rule for each teacher and curriculum, as tight as the timetable allows. If the timetable
// is optimal, the copy has the same optimum.
func planted(p *timetable.Problem, kept timetable.Timetable, seed uint64) *timetable.Problem {
	random, q := rand.New(rand.NewPCG(seed, 1)), *p
	byCourse, taken := make([]timetable.Timetable, len(p.Courses)), map[[2]int]bool{}
	for _, lecture := range kept {
		byCourse[lecture.Course] = append(byCourse[lecture.Course], lecture)
		taken[[2]int{lecture.Room, lecture.Period}] = true
	}
	for _, c := range random.Perm(len(p.Courses))[:len(p.Courses)/10] {
		fixed := byCourse[c][random.IntN(len(byCourse[c]))]
		q.Rules = append(q.Rules, timetable.Rule{Kind: "at", Courses: []int{c}, Periods: []int{fixed.Period}, Rooms: []int{fixed.Room}})
	}
	for _, c := range random.Perm(len(p.Courses))[:len(p.Courses)/4] {
		rooms := terms.SetOf(random.Perm(len(p.Rooms))[:min(2, len(p.Rooms))]) // besides its own
		for _, lecture := range byCourse[c] {
			rooms.Add(lecture.Room)
		}
		q.Rules = append(q.Rules, timetable.Rule{Kind: "in_rooms", Courses: []int{c}, Rooms: slices.Collect(rooms.All())})
	}
	for room := range p.Rooms {
		free := slices.DeleteFunc(random.Perm(p.Periods()), func(period int) bool { return taken[[2]int{room, period}] })
		if len(free) >= 3 {
			q.Rules = append(q.Rules, timetable.Rule{Kind: "room_closed", Rooms: []int{room}, Periods: free[:len(free)/3]})
		}
	}
	courseDays := compiled.CourseDays(p, kept)
	for _, teacher := range p.Teachers() {
		q.Rules = append(q.Rules, tightened(random, timetable.Rule{Teacher: teacher.Name}, teacher.Courses, courseDays))
	}
	for _, curriculum := range p.Curricula {
		q.Rules = append(q.Rules, tightened(random, timetable.Rule{Curriculum: curriculum.Name}, curriculum.Courses, courseDays))
	}
	return &q
}

// tightened gives a rule a random kind on weeks, and the last value at which some courses keep it.
func tightened(random *rand.Rand, rule timetable.Rule, courses []int, courseDays [][]uint64) timetable.Rule {
	days := make([]uint64, len(courseDays[0]))
	for _, c := range courses {
		for d := range days {
			days[d] |= courseDays[c][d]
		}
	}
	kinds := slices.DeleteFunc(terms.KindNames(), func(name string) bool { return terms.Kind(name).Counted != "" || !terms.Kind(name).HasSlots() })
	rule.Kind = kinds[random.IntN(len(kinds))]
	kind := terms.Kind(rule.Kind)
	keeps := func(value int) bool {
		setting := terms.NewSetting(value, nil, nil, nil)
		return kind.OfWeek(&setting, days) == 0
	}
	isMaximum := keeps(timetable.MaxPeriodsPerDay)
	for rule.Value = kind.Least; isMaximum && !keeps(rule.Value) || !isMaximum && keeps(rule.Value+1); {
		rule.Value++
	}
	return rule
}
