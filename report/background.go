package report

import (
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// factsOfAKind keeps to the most telling facts; more would bury them.
const factsOfAKind = 3

// background finds the shortages and the unavailability that lie behind a group. Each sentence is
// true of the problem, but none is proved to be the cause of the group's points.
type background struct {
	*outcome
	// compiled knows what the firm rules leave to each course and room.
	compiled     *instance.Instance
	names        directory
	largestRooms []int // all rooms, the largest first
}

func newBackground(o *outcome) *background {
	b := &background{outcome: o, compiled: instance.New(o.Problem, o.Formulation), names: newDirectory(o.Problem)}
	for r := range o.Problem.Rooms {
		b.largestRooms = append(b.largestRooms, r)
	}
	slices.SortStableFunc(b.largestRooms, func(x, y int) int { return b.seats(y) - b.seats(x) })
	return b
}

func (b *background) seats(r int) int                { return b.Problem.Rooms[r].Capacity }
func (b *background) course(c int) *timetable.Course { return &b.Problem.Courses[c] }

// taught returns those of some courses that have lectures.
func (b *background) taught(courses []int) []int {
	return slices.DeleteFunc(slices.Clone(courses), func(c int) bool { return b.course(c).Lectures == 0 })
}

func (b *background) facts(g group) []string {
	var facts []string
	rooms, periods := b.causedBy(g)
	if rooms && len(b.largestRooms) > 0 {
		courses := slices.DeleteFunc(b.taught(g.courses), func(c int) bool { return b.course(c).NoRoom })
		slices.SortStableFunc(courses, func(x, y int) int { return b.course(y).Students - b.course(x).Students })
		facts = slices.Concat(b.tooLarge(courses), b.seatShortage(courses), firstFacts(courses, b.unsuited))
	}
	if g.counts(timetable.MinWorkingDays) {
		facts = append(facts, firstFacts(g.courses, b.tooFewDays)...)
	}
	if periods {
		facts = append(facts, firstFacts(g.curricula, func(q int) string { return b.thinOrFull(g, q) })...)
	}
	return append(facts, b.workloads(g)...)
}

// firstFacts returns the first few things that there are to say about some members.
func firstFacts[T any](members []T, fact func(member T) string) []string {
	var facts []string
	for _, member := range members {
		if text := fact(member); text != "" {
			if facts = append(facts, text); len(facts) == factsOfAKind {
				break
			}
		}
	}
	return facts
}

// tooLarge names the courses that no room can seat.
func (b *background) tooLarge(courses []int) []string {
	largest := b.largestRooms[0]
	var names []string
	for _, c := range courses {
		if students := b.course(c).Students; students > b.seats(largest) {
			names = append(names, fmt.Sprintf("%s (%s)", b.courseName(c), phrase.Count(students, "student")))
		}
	}
	if len(names) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("No room is large enough for %s. The largest, %s, seats %s.",
		phrase.List(names, factsOfAKind+1), b.roomName(largest), phrase.Number(b.seats(largest)))}
}

// seatShortage finds the room size that is most oversubscribed by courses given largest first.
// Where none is, it gives the fullest, if that leaves little choice.
func (b *background) seatShortage(courses []int) []string {
	const nearlyFull = 0.8 // a room this busy is hard to fit to its courses' periods
	var worst struct{ rooms, space, lectures, students int }
	load := func(lectures, space int) float64 { return float64(lectures) / float64(max(space, 1)) }
	rooms, space, lectures := 0, 0, 0
	for _, c := range courses {
		students := b.course(c).Students
		for rooms < len(b.largestRooms) && b.seats(b.largestRooms[rooms]) >= students {
			space += b.Problem.Periods() - b.compiled.Rooms[b.largestRooms[rooms]].Closed.Len()
			rooms++
		}
		lectures += b.course(c).Lectures
		if rooms > 0 && load(lectures, space) > load(worst.lectures, worst.space) {
			worst.rooms, worst.space, worst.lectures, worst.students = rooms, space, lectures, students
		}
	}
	if load(worst.lectures, worst.space) < nearlyFull {
		return nil
	}
	fact := fmt.Sprintf("In this group, %s a week %s %s or more. Only %s %s that large, with space for %s a week.",
		b.teaching(worst.lectures), phrase.Choose(worst.lectures, "needs", "need"), phrase.Count(worst.students, "seat"),
		phrase.List(each(b.largestRooms[:worst.rooms], b.roomName), factsOfAKind+1), phrase.Choose(worst.rooms, "is", "are"),
		b.teaching(worst.space))
	if worst.rooms < len(b.largestRooms) {
		next := b.largestRooms[worst.rooms]
		fact += fmt.Sprintf(" The next room, %s, seats %s.", b.roomName(next), phrase.Number(b.seats(next)))
	}
	return []string{fact}
}

// unsuited speaks of a course that only unsuitable or forbidden rooms could seat.
func (b *background) unsuited(c int) string {
	course := b.course(c)
	var unsuitable terms.Set
	if b.Formulation.Weight(timetable.RoomSuitability) > 0 {
		unsuitable = terms.SetOf(course.UnsuitableRooms)
	}
	switch i := slices.IndexFunc(b.largestRooms, func(r int) bool { return b.compiled.Allowed(c, r) && !unsuitable.Has(r) }); {
	case i < 0:
		return fmt.Sprintf("No room suits %s.", course.Name)
	case i > 0 && b.seats(b.largestRooms[i]) < course.Students:
		return fmt.Sprintf("%s has %s, and the largest room that suits it, %s, seats %s.", course.Name,
			phrase.Count(course.Students, "student"), b.roomName(b.largestRooms[i]), phrase.Number(b.seats(b.largestRooms[i])))
	}
	return ""
}

// tooFewDays speaks of a course that cannot have the days it asks for, whatever the others do.
func (b *background) tooFewDays(c int) string {
	course := b.course(c)
	_, days := b.open(c)
	asks := fmt.Sprintf("%s asks for %s", course.Name, phrase.Count(course.MinWorkingDays, "teaching day"))
	switch {
	case course.Meetings() < course.MinWorkingDays:
		return fmt.Sprintf("%s but has only %s.", asks, phrase.Count(course.Meetings(), "lecture"))
	case days < course.MinWorkingDays:
		return fmt.Sprintf("%s but is available on only %d.", asks, days)
	}
	return ""
}

// workload returns the periods that some courses are taught, and the most days that one of them asks
// for and has the lectures for.
func (b *background) workload(courses []int) (periods, days, widest int) {
	for _, c := range courses {
		periods += b.course(c).Lectures
		if wanted := min(b.course(c).MinWorkingDays, b.course(c).Meetings()); wanted > days {
			days, widest = wanted, c
		}
	}
	return periods, days, widest
}

// thinOrFull speaks of a curriculum with too few lectures to fill its days, or too many to fit.
func (b *background) thinOrFull(g group, q int) string {
	p := b.Problem
	lectures, days, widest := b.workload(p.Curricula[q].Courses)
	perDay := 0 // the fewest lectures of a day without a penalty
	if g.counts(timetable.IsolatedLectures) {
		perDay = 2
	}
	if g.counts(timetable.StudentLoad) {
		perDay = max(perDay, p.MinDailyLectures)
	}
	has := fmt.Sprintf("Curriculum %s has %s a week", b.curriculumName(q), b.teaching(lectures))
	switch {
	case g.counts(timetable.StudentLoad) && lectures > p.MaxDailyLectures*p.Days:
		return fmt.Sprintf("%s, more than %s at %d a day can hold.", has, phrase.Count(p.Days, "day"), p.MaxDailyLectures)
	case lectures > 0 && lectures < perDay:
		return fmt.Sprintf("%s, and a day needs %d to avoid a penalty.", has, perDay)
	case g.counts(timetable.MinWorkingDays) && lectures < perDay*days:
		return fmt.Sprintf("%s: too few to have %d on each of the %d days that %s asks for.", has, perDay, days, b.courseName(widest))
	}
	return ""
}
