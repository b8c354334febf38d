package report

import (
	"slices"

	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// namesInTitle keeps a title to one line or so.
const namesInTitle = 3

// parties returns the group's curricula and courses, and whoever else pays for its wishes.
func (o *outcome) parties(g group) (parties []party) {
	for _, q := range g.curricula {
		parties = append(parties, party{aCurriculum, o.curriculumName(q)})
	}
	for _, c := range g.courses {
		parties = append(parties, party{aCourse, o.courseName(c)})
	}
	for _, wish := range g.wishes {
		parties = append(parties, o.bearers(wish)...)
	}
	return distinct(parties)
}

// named returns the names of those parties that have a role.
func named(parties []party, role role) (names []string) {
	for _, who := range parties {
		if who.role == role {
			names = append(names, who.name)
		}
	}
	return names
}

func groupTitle(g group, names directory) string {
	lists := slices.DeleteFunc([]string{
		members(named(g.parties, aCurriculum), len(names.curricula), "curriculum", "curricula"),
		members(named(g.parties, aTeacher), len(names.teachers), "teacher", "teachers"),
		members(named(g.parties, aCourse), len(names.courses), "course", "courses"),
	}, func(list string) bool { return list == "" })
	title := phrase.Capital(lists[0])
	for i, list := range lists[1:] {
		title += []string{", with ", ", and "}[i] + list
	}
	return title
}

func members(names []string, all int, one, many string) string {
	switch {
	case len(names) == 0:
		return ""
	case len(names) > namesInTitle && len(names) == all:
		return "all " + phrase.Number(all) + " " + many
	}
	return phrase.Choose(len(names), one, many) + " " + phrase.List(names, namesInTitle)
}

func partTitle(name string) string {
	switch name {
	case "rooms":
		return "The choice of rooms, taken as a whole"
	case "time":
		return "The choice of periods, taken as a whole"
	case "time and seats":
		return "The choice of periods, and the seats that each then lacks"
	case "whole", "":
		return "The timetable as a whole"
	}
	return "The share of the cost called “" + name + "”"
}

// directory finds things by the names that reasons give.
type directory struct {
	courses, curricula, rooms map[string]int
	teachers                  map[string][]int // their courses
}

func newDirectory(p *timetable.Problem) directory {
	d := directory{map[string]int{}, map[string]int{}, map[string]int{}, map[string][]int{}}
	for c, course := range p.Courses {
		d.courses[course.Name] = c
	}
	for q, curriculum := range p.Curricula {
		d.curricula[curriculum.Name] = q
	}
	for r, room := range p.Rooms {
		d.rooms[room.Name] = r
	}
	for _, teacher := range p.Teachers() {
		d.teachers[teacher.Name] = teacher.Courses
	}
	return d
}

func (d directory) has(who party) (known bool) {
	switch who.role {
	case aTeacher:
		_, known = d.teachers[who.name]
	case aCurriculum:
		_, known = d.curricula[who.name]
	default:
		_, known = d.courses[who.name]
	}
	return known
}

// lookUp returns the indices of those names that are known, sorted and without repeats.
func lookUp(index map[string]int, names []string) (found []int, allKnown bool) {
	for _, name := range names {
		if i, known := index[name]; known {
			found = append(found, i)
		}
	}
	allKnown = len(found) == len(names)
	slices.Sort(found)
	return slices.Compact(found), allKnown
}
