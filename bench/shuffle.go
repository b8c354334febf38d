package main

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/pincer-timetabling/pincer/timetable"
)

// shuffled returns a copy of a problem without rules, with new names for everything, and with its courses, rooms
// and curricula in another order. The copy has the same optimum under every formulation.
func shuffled(p *timetable.Problem, seed uint64) *timetable.Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	courseAt, roomAt := random.Perm(len(p.Courses)), random.Perm(len(p.Rooms))
	teachers, buildings := aliases{}, aliases{}

	q := *p
	q.Name = fmt.Sprintf("copy%d", seed)
	q.Courses = make([]timetable.Course, len(p.Courses))
	for c, course := range p.Courses {
		course.Name = fmt.Sprintf("course%d", courseAt[c])
		course.Teacher = teachers.of(course.Teacher, fmt.Sprintf("teacher%d", courseAt[c]))
		course.CoTeachers = slices.Clone(course.CoTeachers)
		for i, name := range course.CoTeachers {
			course.CoTeachers[i] = teachers.of(name, fmt.Sprintf("teacher%d.%d", courseAt[c], i))
		}
		course.UnsuitableRooms = moved(course.UnsuitableRooms, roomAt, random)
		q.Courses[courseAt[c]] = course
	}
	q.Rooms = make([]timetable.Room, len(p.Rooms))
	for r, room := range p.Rooms {
		room.Name = fmt.Sprintf("room%d", roomAt[r])
		room.Building = buildings.of(room.Building, fmt.Sprintf("building%d", roomAt[r]))
		q.Rooms[roomAt[r]] = room
	}
	q.Curricula = make([]timetable.Curriculum, len(p.Curricula))
	for from, to := range random.Perm(len(p.Curricula)) {
		q.Curricula[to] = timetable.Curriculum{
			Name:    fmt.Sprintf("curriculum%d", to),
			Courses: moved(p.Curricula[from].Courses, courseAt, random),
		}
	}
	return &q
}

// moved maps a list of indices to their new places, in random order.
func moved(indices, at []int, random *rand.Rand) []int {
	var list []int
	for _, i := range random.Perm(len(indices)) {
		list = append(list, at[indices[i]])
	}
	return list
}

// aliases renames what several courses or rooms may share.
type aliases map[string]string

// of returns a name's alias, which is the fresh one if the name is new. No name stays no name.
func (a aliases) of(name, fresh string) string {
	if name != "" && a[name] == "" {
		a[name] = fresh
	}
	return a[name]
}
