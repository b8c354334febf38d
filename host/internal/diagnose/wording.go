package diagnose

import (
	"fmt"

	"github.com/pincer-timetabling/pincer/internal/phrase"
)

const (
	namesInSummary = 4  // keeps a summary to a line or two
	namesInLine    = 12 // keeps a requirement to a few lines
	maxLines       = 40 // of one kind in a finding; the rest are counted
)

func (d *diagnosis) wordCourse(c int) Finding {
	course := &d.problem.Courses[c]
	has := fmt.Sprintf("Course %s has %s", course.Name, phrase.Count(course.Lectures, "lecture"))
	switch d.openCount[c] {
	case 0:
		return Finding{Summary: has + ", but is unavailable in every period."}
	case d.problem.Periods():
		return Finding{Summary: fmt.Sprintf("%s, but the week has only %s.", has, phrase.Count(d.openCount[c], "period"))}
	}
	return Finding{Summary: fmt.Sprintf("%s, but is available in only %s: %s.",
		has, phrase.Count(d.openCount[c], "period"), phrase.Periods(d.problem, d.open[c].has))}
}

func (d *diagnosis) wordGroup(g group, short shortage) Finding {
	return Finding{
		Summary: fmt.Sprintf("%s %s has %s of %s, but %s.", phrase.Capital(g.kind), g.name,
			phrase.Count(short.lectures, "lecture"), d.courseNames(short.courses, namesInSummary), d.onlyPeriods(short)),
		Requirements: append(d.courseLines(short.courses), d.groupLine(group{g.kind, g.name, short.courses})),
	}
}

func (d *diagnosis) wordClique(short shortage, links []group) Finding {
	return Finding{
		Summary: fmt.Sprintf("Any two of the courses %s share a teacher or a curriculum. Together they have %s, but %s.",
			d.courseNames(short.courses, namesInSummary), phrase.Count(short.lectures, "lecture"), d.onlyPeriods(short)),
		Requirements: append(d.courseLines(short.courses), lines(links, "shared teachers and curricula", d.groupLine)...),
	}
}

func (d *diagnosis) wordRooms(short shortage) Finding {
	p := d.problem
	lectures, rooms := phrase.Count(short.lectures, "lecture"), phrase.Count(len(p.Rooms), "room")
	switch {
	case len(p.Rooms) == 0:
		return Finding{Summary: "There are lectures to place, but no rooms."}
	case short.lectures == d.lectures && short.places == len(p.Rooms)*p.Periods():
		return Finding{Summary: fmt.Sprintf("There are too few rooms: the courses have %s, but %s in %s can hold only %s.",
			lectures, rooms, phrase.Count(p.Periods(), "period"), phrase.Number(short.places))}
	}
	return Finding{
		Summary: fmt.Sprintf("There are too few rooms: courses %s have %s, but in the periods open to them %s can hold only %s.",
			d.courseNames(short.courses, namesInSummary), lectures, rooms, phrase.Number(short.places)),
		Requirements: append(d.courseLines(short.courses),
			fmt.Sprintf("With %s, no period can hold more than %s.", rooms, phrase.Count(len(p.Rooms), "lecture"))),
	}
}

func (d *diagnosis) wordNoRoom(c int) Finding {
	return Finding{Summary: fmt.Sprintf("Course %s has no room: every room is listed as unsuitable for it.", d.problem.Courses[c].Name)}
}

func (d *diagnosis) wordRoomSet(short shortage, rooms bitset) Finding {
	var names []string
	for r := range rooms.all() {
		names = append(names, d.problem.Rooms[r].Name)
	}
	noun := phrase.Choose(len(names), "room", "rooms")
	return Finding{
		Summary: fmt.Sprintf("Courses %s may use only %s %s. They have %s, but in the periods open to them %s can hold only %s.",
			d.courseNames(short.courses, namesInSummary), noun, phrase.List(names, namesInSummary),
			phrase.Count(short.lectures, "lecture"), phrase.Choose(len(names), "that room", "those rooms"), phrase.Number(short.places)),
		Requirements: append(d.courseLines(short.courses),
			fmt.Sprintf("Every room but %s is unsuitable for these courses.", phrase.List(names, namesInLine))),
	}
}

// onlyPeriods says how few periods there are for courses that need one to each lecture.
func (d *diagnosis) onlyPeriods(short shortage) string {
	periods := phrase.Count(short.places, "period")
	if short.places == d.problem.Periods() {
		return "the week has only " + periods
	}
	return fmt.Sprintf("only %s %s open to them: %s",
		periods, phrase.Choose(short.places, "is", "are"), phrase.Periods(d.problem, short.periods.has))
}

func (d *diagnosis) courseNames(courses []int, limit int) string {
	names := make([]string, len(courses))
	for i, c := range courses {
		names[i] = d.problem.Courses[c].Name
	}
	return phrase.List(names, limit)
}

func (d *diagnosis) courseLines(courses []int) []string {
	return lines(courses, "courses", func(c int) string {
		course := &d.problem.Courses[c]
		has := fmt.Sprintf("Course %s has %s", course.Name, phrase.Count(course.Lectures, "lecture"))
		if d.openCount[c] == d.problem.Periods() {
			return has + "."
		}
		return fmt.Sprintf("%s and is available only on %s.", has, phrase.Periods(d.problem, d.open[c].has))
	})
}

func (d *diagnosis) groupLine(g group) string {
	return fmt.Sprintf("Courses %s have %s %s in common, so they cannot share a period.",
		d.courseNames(g.courses, namesInLine), g.kind, g.name)
}

// lines words the first items one by one and counts the rest.
func lines[T any](items []T, plural string, word func(T) string) []string {
	var worded []string
	for i, item := range items {
		if i == maxLines && len(items) > maxLines+1 {
			return append(worded, fmt.Sprintf("%s more %s are involved.", phrase.Number(len(items)-i), plural))
		}
		worded = append(worded, word(item))
	}
	return worded
}
