package diagnose

import (
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/phrase"
)

const (
	namesInSummary = 4  // keeps a summary to a line or two
	namesInLine    = 12 // keeps a requirement to a few lines
	maxLines       = 40 // of one kind in a finding; the rest are counted
)

func (d *diagnosis) wordCourse(c int) Finding {
	var but string
	switch open, periods := d.openCount[c], phrase.Periods(d.problem, d.open[c].has); {
	case open == 0:
		but = "is unavailable in every period"
	case d.places[c] == 0:
		but = "none fits in the periods open to it: " + periods
	case d.problem.Courses[c].Length > 1:
		but = fmt.Sprintf("the periods open to it hold only %s: %s", phrase.Number(d.places[c]), periods)
	case open == d.problem.Periods():
		but = "the week has only " + phrase.Count(open, "period")
	default:
		but = fmt.Sprintf("is available in only %s: %s", phrase.Count(open, "period"), periods)
	}
	return Finding{Summary: fmt.Sprintf("%s, but %s.", d.courseHas(c), but), Requirements: d.ruleLines("", rulesOf([]int{c}, d.closing))}
}

// wordWeek takes the name of the teacher or curriculum that the rules are about, if any.
func (d *diagnosis) wordWeek(name string, short shortage, rules []*instance.Rule) Finding {
	who := d.theCourses(short.courses, "has", "have") + " " + d.lecturesOf(short)
	if name != "" {
		kind := "curriculum"
		if d.problem.Rules[rules[0].Origin].Teacher != "" {
			kind = "teacher"
		}
		who = fmt.Sprintf("%s %s has %s of %s", kind, name, d.lecturesOf(short), d.courseNames(short.courses, namesInSummary))
	}
	return Finding{
		Summary:      fmt.Sprintf("These requirements cannot all hold together: %s, but the rules leave room for only %s.", who, phrase.Number(short.places)),
		Requirements: append(d.courseLines(short.courses), d.ruleLines(name, rules)...),
	}
}

func (d *diagnosis) wordGroup(g group, short shortage) Finding {
	return Finding{
		Summary: fmt.Sprintf("%s %s has %s of %s, but %s.", phrase.Capital(g.kind), g.name,
			d.lecturesOf(short), d.courseNames(short.courses, namesInSummary), d.onlyPeriods(short)),
		Requirements: append(d.courseLines(short.courses), d.groupLine(group{g.kind, g.name, short.courses})),
	}
}

func (d *diagnosis) wordClique(short shortage, links []group) Finding {
	return Finding{
		Summary: fmt.Sprintf("Any two of the courses %s share a teacher or a curriculum. Together they have %s, but %s.",
			d.courseNames(short.courses, namesInSummary), d.lecturesOf(short), d.onlyPeriods(short)),
		Requirements: append(d.courseLines(short.courses), lines(links, "shared teachers and curricula", d.groupLine)...),
	}
}

func (d *diagnosis) wordRooms(short shortage, all bitset) Finding {
	p := d.problem
	lectures, rooms := d.lecturesOf(short), phrase.Count(len(p.Rooms), "room")
	switch {
	case len(p.Rooms) == 0:
		return Finding{Summary: "There are lectures to place, but no rooms."}
	case short.lectures == d.lectures && short.places == len(p.Rooms)*p.Periods():
		return Finding{Summary: fmt.Sprintf("There are too few rooms: the courses have %s, but %s in %s can hold only %s.",
			lectures, rooms, phrase.Count(p.Periods(), "period"), phrase.Number(short.places))}
	}
	return Finding{
		Summary: fmt.Sprintf("There are too few rooms: %s %s, but in the periods open to %s %s can hold only %s.",
			d.theCourses(short.courses, "has", "have"), lectures, phrase.Choose(len(short.courses), "it", "them"), rooms, phrase.Number(short.places)),
		Requirements: append(append(d.courseLines(short.courses), d.ruleLines("", d.closures(all, short.periods))...),
			fmt.Sprintf("With %s, no period can hold more than %s.", rooms, phrase.Count(len(p.Rooms), "lecture"))),
	}
}

func (d *diagnosis) wordNoRoom(c int) Finding {
	return Finding{
		Summary:      fmt.Sprintf("Course %s has no room: every room is %s for it.", d.problem.Courses[c].Name, barred(d.confining[c], "listed as unsuitable")),
		Requirements: d.ruleLines("", rulesOf([]int{c}, d.confining)),
	}
}

// barred says why a room may not be used: for some rules if there are any, or else for its suitability.
func barred(rules []*instance.Rule, unsuitable string) string {
	if len(rules) > 0 {
		return "ruled out"
	}
	return unsuitable
}

func (d *diagnosis) wordRoomSet(short shortage, rooms bitset) Finding {
	var names []string
	for r := range rooms.all() {
		names = append(names, d.problem.Rooms[r].Name)
	}
	noun, count, confining := phrase.Choose(len(names), "room", "rooms"), len(short.courses), rulesOf(short.courses, d.confining)
	return Finding{
		Summary: fmt.Sprintf("%s use only %s %s. %s %s, but in the periods open to %s %s can hold only %s.",
			phrase.Capital(d.theCourses(short.courses, "may", "may")), noun, phrase.List(names, namesInSummary),
			phrase.Choose(count, "It has", "They have"), d.lecturesOf(short), phrase.Choose(count, "it", "them"),
			phrase.Choose(len(names), "that room", "those rooms"), phrase.Number(short.places)),
		Requirements: slices.Concat(d.courseLines(short.courses), d.ruleLines("", append(confining, d.closures(rooms, short.periods)...)),
			[]string{fmt.Sprintf("Every room but %s is %s for %s.",
				phrase.List(names, namesInLine), barred(confining, "unsuitable"), phrase.Choose(count, "this course", "these courses"))}),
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

// theCourses names some courses, followed by the form of a verb that suits their number.
func (d *diagnosis) theCourses(courses []int, singular, plural string) string {
	names := d.courseNames(courses, namesInSummary)
	return phrase.Choose(len(courses), "course "+names+" "+singular, "courses "+names+" "+plural)
}

// lecturesOf says how much there is to place, in periods where a lecture may take several.
func (d *diagnosis) lecturesOf(short shortage) string {
	if slices.ContainsFunc(short.courses, func(c int) bool { return d.problem.Courses[c].Length > 1 }) {
		return phrase.Count(short.lectures, "teaching period")
	}
	return phrase.Count(short.lectures, "lecture")
}

func (d *diagnosis) courseHas(c int) string {
	course := &d.problem.Courses[c]
	has := fmt.Sprintf("Course %s has %s", course.Name, phrase.Count(course.Meetings(), "lecture"))
	if course.Length > 1 {
		has += " of " + phrase.Count(course.Length, "period")
	}
	return has
}

// courseLines says what each course needs and when it is available, and then which rules made it so.
func (d *diagnosis) courseLines(courses []int) []string {
	return append(lines(courses, "courses", func(c int) string {
		has := d.courseHas(c)
		if d.openCount[c] == d.problem.Periods() {
			return has + "."
		}
		return fmt.Sprintf("%s and is available only on %s.", has, phrase.Periods(d.problem, d.open[c].has))
	}), d.ruleLines("", rulesOf(courses, d.closing))...)
}

// rulesOf returns the rules that are listed for any of some courses, in order.
func rulesOf(courses []int, byCourse [][]*instance.Rule) (rules []*instance.Rule) {
	for _, c := range courses {
		rules = append(rules, byCourse[c]...)
	}
	slices.SortFunc(rules, func(a, b *instance.Rule) int { return a.Origin - b.Origin })
	return slices.Compact(rules)
}

// ruleLines words rules as they hold for a teacher or curriculum or, without a name, for all.
func (d *diagnosis) ruleLines(name string, rules []*instance.Rule) []string {
	return lines(rules, "rules", func(rule *instance.Rule) string {
		source := d.problem.Rules[rule.Origin]
		if name != "" {
			source = source.For(name)
		}
		return fmt.Sprintf("Rule %d, %s.", rule.Origin+1, d.problem.Describe(source))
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
