package testkit

import "github.com/pincer-timetabling/pincer/timetable"

// EveryTimetable visits each feasible timetable of a tiny problem, which is valid only during the visit.
func EveryTimetable(p *timetable.Problem, f timetable.Formulation, visit func(t timetable.Timetable, cost int)) {
	s := newSearch(p)
	var house func(i int)
	house = func(i int) {
		switch {
		case i == len(s.meetings):
			if score, err := timetable.Evaluate(p, f, s.placed); err == nil && score.Feasible() {
				visit(s.placed, score.Cost)
			}
		case p.Courses[s.meetings[i][0].Course].NoRoom:
			house(i + 1)
		default:
			for room := range p.Rooms {
				if setRoom(s.meetings[i], room); !s.meets(i, func(ours, theirs timetable.Lecture) bool { return ours.Room == theirs.Room }) {
					house(i + 1)
				}
			}
		}
	}
	s.choosePeriods(0, func() bool { house(0); return true })
}
