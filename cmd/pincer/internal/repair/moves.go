package repair

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/agenda"
	"github.com/pincer-timetabling/pincer/internal/annex"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// meeting is a lecture of the old or the new timetable, with how many of its rows the other lacks.
type meeting struct {
	annex.Place
	length, lacking int
}

// listMoves says how a timetable differs from the old one, and whom that concerns.
func (s *series) listMoves(repair *annex.Repair, mended timetable.Timetable) {
	p := s.task.Problem
	before, after := meetingsOf(p, s.Old, mended), meetingsOf(p, mended, s.Old)
	s.addLapsed(before)
	courses := slices.AppendSeq(slices.Collect(maps.Keys(before)), maps.Keys(after))
	moved := map[string]bool{}
	for _, course := range slices.Compact(slices.Sorted(slices.Values(courses))) {
		moves := pair(course, before[course], after[course])
		repair.Moves, moved[course] = append(repair.Moves, moves...), len(moves) > 0
	}
	anyMoved := func(courses []int) bool {
		return slices.ContainsFunc(courses, func(c int) bool { return moved[p.Courses[c].Name] })
	}
	for _, teacher := range p.Teachers() {
		if anyMoved(teacher.Courses) {
			repair.Teachers = append(repair.Teachers, teacher.Name)
		}
	}
	for _, curriculum := range p.Curricula {
		if anyMoved(curriculum.Courses) {
			repair.Curricula = append(repair.Curricula, curriculum.Name)
		}
	}
}

// meetingsOf returns a timetable's meetings by the name of their course.
func meetingsOf(p *timetable.Problem, t, other timetable.Timetable) map[string][]*meeting {
	unmatched, meetings := map[timetable.Lecture]int{}, map[string][]*meeting{}
	for _, at := range other {
		unmatched[at]++
	}
	for _, held := range agenda.New(p, t).Meetings {
		m := &meeting{Place: annex.Place{Time: p.PeriodName(p.Period(held.Day, held.Slot)), Day: held.Day, Slot: held.Slot}, length: len(held.Rows)}
		if held.Room != timetable.None {
			m.Room = p.Rooms[held.Room].Name
		}
		for _, row := range held.Rows {
			if unmatched[t[row]]--; unmatched[t[row]] < 0 {
				m.lacking++
			}
		}
		meetings[p.Courses[held.Course].Name] = append(meetings[p.Courses[held.Course].Name], m)
	}
	return meetings
}

// addLapsed makes each lapsed row part of a long lecture in its room that is short of one, or else a meeting.
func (s *series) addLapsed(meetings map[string][]*meeting) {
	p, lengths := s.task.Problem, map[string]int{}
	for _, course := range p.Courses {
		lengths[course.Name] = course.Length
	}
	for _, row := range s.Lapsed {
		own := meetings[row.Course]
		i := slices.IndexFunc(own, func(m *meeting) bool { return m.Room == row.Room && m.length < lengths[row.Course] })
		if i < 0 {
			place := annex.Place{Time: row.Time, Day: timetable.None, Slot: timetable.None, Room: row.Room}
			if row.Period != timetable.None {
				place.Day, place.Slot = p.DaySlot(row.Period)
			}
			i, own = len(own), append(own, &meeting{Place: place})
		}
		own[i].length++
		own[i].lacking++
		meetings[row.Course] = own
	}
}

// likenesses say which old meeting a new one is taken to be, the closest first.
var likenesses = []func(from, to *meeting) bool{
	func(from, to *meeting) bool { return *from == *to && from.lacking == 0 },
	func(from, to *meeting) bool { return from.Time == to.Time },
	func(from, to *meeting) bool { return from.Day == to.Day },
	func(_, _ *meeting) bool { return true },
}

// pair matches a course's old meetings with its new ones. Those left over are cancelled or new.
func pair(course string, before, after []*meeting) (moves []annex.Move) {
	successor := map[*meeting]*meeting{}
	for _, alike := range likenesses {
		for _, from := range before {
			if i := slices.IndexFunc(after, func(to *meeting) bool { return alike(from, to) }); i >= 0 && successor[from] == nil {
				successor[from] = after[i]
				after = slices.Delete(after, i, i+1)
			}
		}
	}
	for _, from := range before {
		switch to := successor[from]; {
		case to == nil:
			moves = append(moves, annex.Move{
				Course: course, Changes: from.lacking, From: &from.Place, Summary: fmt.Sprintf("%s on %s is cancelled.", course, from),
			})
		case from.lacking+to.lacking > 0:
			moves = append(moves, annex.Move{
				Course: course, Changes: from.lacking, From: &from.Place, To: &to.Place, Summary: describe(course, from, to),
			})
		}
	}
	for _, to := range after {
		moves = append(moves, annex.Move{Course: course, To: &to.Place, Summary: fmt.Sprintf("%s has a new lecture on %s.", course, to)})
	}
	return moves
}

func (m *meeting) String() string {
	if m.Room == "" {
		return m.Time
	}
	return m.Time + " in " + m.Room
}

func describe(course string, from, to *meeting) string {
	lasts := phrase.Count(to.length, "period")
	var text string
	switch {
	case from.Place == to.Place:
		return fmt.Sprintf("%s on %s now lasts %s.", course, from, lasts)
	case from.Time == to.Time:
		text = fmt.Sprintf("%s on %s moves from %s to %s", course, from.Time, cmp.Or(from.Room, "no room"), cmp.Or(to.Room, "no room"))
	case from.Room == to.Room && to.Room != "":
		text = fmt.Sprintf("%s moves from %s to %s, still in %s", course, from.Time, to.Time, to.Room)
	default:
		text = fmt.Sprintf("%s moves from %s to %s", course, from, to)
	}
	if from.length != to.length {
		text += ", and now lasts " + lasts
	}
	return text + "."
}
