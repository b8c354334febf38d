package format

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/timetable"
)

// spelling returns the nearest text that a form can hold. It leaves its own results unchanged.
type spelling func(string) string

// asLine is the spelling of a cell, an attribute or a string.
func asLine(text string) string { return words.Line(text) }

// asWord is the spelling of .ctt, .ectt and .sol: one word that does not end like a heading.
func asWord(text string) string {
	word := strings.Join(strings.Fields(asLine(text)), "_")
	if stem, found := strings.CutSuffix(word, ":"); found {
		return stem + "_"
	}
	return word
}

// respell spells distinct names so that they stay distinct. Those that need no change keep their
// spelling, and the result depends on nothing but the list, so a reader can retrace it.
func respell(names []string, spell spelling) []string {
	const roomForSuffix = 8
	spelt := make([]string, len(names))
	taken := make(map[string]bool, len(names))
	for i, name := range names {
		if spelt[i] = spell(name); spelt[i] == name {
			taken[name] = true
		}
	}
	suffixes := map[string]int{}
	for i, name := range names {
		if spelt[i] == name {
			continue
		}
		spelt[i] = cmp.Or(spelt[i], "_")
		stem := strings.ToValidUTF8(spelt[i][:min(len(spelt[i]), timetable.MaxNameLength-roomForSuffix)], "")
		for taken[spelt[i]] {
			suffixes[stem]++
			spelt[i] = fmt.Sprintf("%s_%d", stem, suffixes[stem]+1)
		}
		taken[spelt[i]] = true
	}
	return spelt
}

func courseNames(p *timetable.Problem) []string {
	return namesOf(p.Courses, func(course timetable.Course) string { return course.Name })
}

func roomNames(p *timetable.Problem) []string {
	return namesOf(p.Rooms, func(room timetable.Room) string { return room.Name })
}

func courseName(p *timetable.Problem) func(int) string {
	return func(c int) string { return p.Courses[c].Name }
}

func roomName(p *timetable.Problem) func(int) string {
	return func(r int) string { return p.Rooms[r].Name }
}

func namesOf[T any](things []T, name func(T) string) []string { return mapped(things, name) }

func mapped[T, U any](things []T, turn func(T) U) []U {
	turned := make([]U, len(things))
	for i, thing := range things {
		turned[i] = turn(thing)
	}
	return turned
}
