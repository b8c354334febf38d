package report

import (
	"slices"

	"github.com/pincer-timetabling/pincer/timetable"
)

// firmRules returns those that bind the group's members, in the choices that decide its points. Rules
// about a member by name come first, and those about everyone last.
func (b *background) firmRules(g group) []int {
	if len(b.firm) == 0 {
		return nil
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
	for _, role := range []role{aCurriculum, aTeacher} {
		if len(named(parties, role)) > 0 {
			parties = append(parties, party{role, timetable.Each})
		}
	}
	rooms, periods := b.causedBy(g)
	return slices.DeleteFunc(b.firmRulesOn(parties...), func(index int) bool {
		return !(rooms && b.onRooms(index) || periods && b.onPeriods(index))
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
