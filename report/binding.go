package report

import (
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// firmRules returns those that bind the group's members, in the choices that decide its points. Those
// about everyone would read the same in every group, so they are only named.
func (b *background) firmRules(g group) someRules {
	if len(b.firm) == 0 {
		return someRules{}
	}
	parties := slices.Clone(g.parties)
	own, borrowed := b.coursesOf(g)
	for _, c := range slices.Concat(own, borrowed) {
		parties = append(parties, party{aCourse, b.courseName(c)})
		for _, name := range b.course(c).Teachers() {
			parties = append(parties, party{aTeacher, name})
		}
		for _, q := range b.compiled.Courses[c].Curricula {
			for _, origin := range b.compiled.Curricula[q].Origins {
				parties = append(parties, party{aCurriculum, b.curriculumName(origin)})
			}
		}
	}
	for _, r := range g.rooms {
		parties = append(parties, party{aRoom, b.roomName(r)})
	}
	rooms, periods := b.causedBy(g)
	binding := func() []int {
		return slices.DeleteFunc(b.firmRulesOn(parties...), func(index int) bool {
			return (!rooms || !b.onRooms(index)) && (!periods || !b.onPeriods(index))
		})
	}
	inWords := min(len(binding()), rulesInCard)
	for _, role := range []role{aCurriculum, aTeacher} {
		if len(named(parties, role)) > 0 {
			parties = append(parties, party{role, timetable.Each})
		}
	}
	return b.someRules(binding(), inWords)
}

// workloads says how much there is to fit into the week of each teacher or curriculum whose wishes
// on the week the group counts.
func (b *background) workloads(g group) []string {
	var bearers []party
	for _, wish := range g.wishes {
		if b.kindOf(wish.Rule).Shape == terms.Week && wish.Bearer != "" {
			bearers = append(bearers, b.bearers(wish)...)
		}
	}
	return firstFacts(distinct(bearers), func(who party) string {
		_, courses := b.coursesOf(group{parties: []party{who}})
		periods, days, widest := b.workload(courses)
		fact := fmt.Sprintf("%s %s has %s a week", map[role]string{aTeacher: "Teacher", aCurriculum: "Curriculum"}[who.role], who.name, b.teaching(periods))
		if g.counts(timetable.MinWorkingDays) && days > 1 {
			fact += fmt.Sprintf(", and %s asks for %s", b.courseName(widest), phrase.Count(b.course(widest).MinWorkingDays, "teaching day"))
		}
		return fact + "."
	})
}

// coursesOf returns the group's own courses, and the others of its curricula and teachers.
func (b *background) coursesOf(g group) (own, borrowed []int) {
	for _, who := range g.parties {
		switch who.role {
		case aCurriculum:
			borrowed = append(borrowed, b.Problem.Curricula[b.names.curricula[who.name]].Courses...)
		case aTeacher:
			borrowed = append(borrowed, b.names.teachers[who.name]...)
		default:
			own = append(own, b.names.courses[who.name])
		}
	}
	slices.Sort(borrowed)
	return own, distinct(slices.Concat(own, borrowed))[len(own):]
}
