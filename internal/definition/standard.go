package definition

// The nine standard terms, one function each.

import (
	"slices"

	"github.com/pincer-timetabling/pincer/internal/pb"
	"github.com/pincer-timetabling/pincer/timetable"
)

// pay charges a term's weight, so many times, for each true unit.
type pay func(times int, units ...[]pb.Lit)

// term states a term for one course or curriculum, unless it has no weight.
func (m *Model) term(term timetable.Term, noun string, of int, state func(of int, pay pay)) {
	if weight, payer := m.formulation.Weight(term), (Payer{Term: term, Of: of}); weight > 0 {
		m.Comment("Term %v of %s %d, at weight %d.", term, noun, of, weight)
		state(of, func(times int, units ...[]pb.Lit) {
			m.charge(payer, weight*times, units...)
			payer.Piece++
		})
	}
}

func (m *Model) chargeCourse(c int) {
	m.term(timetable.MinWorkingDays, "course", c, m.minWorkingDays)
	m.term(timetable.DoubleLectures, "course", c, m.doubleLectures)
	m.term(timetable.RoomCapacity, "course", c, m.roomCapacity)
	m.term(timetable.RoomSuitability, "course", c, m.roomSuitability)
	m.term(timetable.RoomStability, "course", c, m.roomStability)
}

func (m *Model) chargeCurriculum(q int) {
	m.term(timetable.IsolatedLectures, "curriculum", q, m.isolatedLectures)
	m.term(timetable.Windows, "curriculum", q, m.windows)
	m.term(timetable.StudentLoad, "curriculum", q, m.studentLoad)
	m.term(timetable.Travel, "curriculum", q, m.travel)
}

func (m *Model) minWorkingDays(c int, pay pay) {
	pay(1, m.under(m.working(m.Days(m.Starts[c])), m.Problem.Courses[c].MinWorkingDays))
}

// doubleLectures charges a lecture that has company on its day, and either no neighbour or none in its room.
func (m *Model) doubleLectures(c int, pay pay) {
	if !m.Problem.Courses[c].DoubleLectures {
		return
	}
	var alone, split []pb.Lit
	for d, day := range m.Days(m.Taught[c]) {
		rooms := m.Placed[c][d*len(day):]
		withNext := upTo(len(day)-1, func(slot int) pb.Lit {
			return m.Or(upTo(len(m.Problem.Rooms), func(r int) pb.Lit { return m.And(rooms[slot][r], rooms[slot+1][r]) })...)
		})
		for slot, taught := range day {
			neighbour := m.Or(at(day, slot-1), at(day, slot+1))
			alone = append(alone, m.And(taught, m.AtLeast(2, day), -neighbour))
			if !m.Problem.Courses[c].NoRoom {
				split = append(split, m.And(taught, neighbour, -at(withNext, slot-1), -at(withNext, slot)))
			}
		}
	}
	pay(1, alone)
	pay(1, split)
}

func (m *Model) roomCapacity(c int, pay pay) {
	for r, room := range m.Problem.Rooms {
		pay(max(m.Problem.Courses[c].Students-room.Capacity, 0), m.InRoom(c, r))
	}
}

func (m *Model) roomSuitability(c int, pay pay) {
	for r := range m.Problem.Rooms {
		if slices.Contains(m.Problem.Courses[c].UnsuitableRooms, r) {
			pay(1, m.InRoom(c, r))
		}
	}
}

func (m *Model) roomStability(c int, pay pay) {
	used := upTo(len(m.Problem.Rooms), func(r int) pb.Lit { return m.Or(m.InRoom(c, r)...) })
	pay(1, m.over(used, 1, m.Problem.Courses[c].Meetings()))
}

func (m *Model) weekOf(q int) [][]pb.Lit { return m.Days(m.Busy(m.Problem.Curricula[q].Courses)) }

func (m *Model) isolatedLectures(q int, pay pay) {
	pay(1, each(m.weekOf(q), func(day []pb.Lit) []pb.Lit {
		return upTo(len(day), func(slot int) pb.Lit { return m.And(-at(day, slot-1), day[slot], -at(day, slot+1)) })
	})...)
}

func (m *Model) windows(q int, pay pay) { pay(1, each(m.weekOf(q), m.gaps)...) }

func (m *Model) studentLoad(q int, pay pay) {
	pay(1, each(m.weekOf(q), func(day []pb.Lit) []pb.Lit {
		return slices.Concat(m.light(day, m.Problem.MinDailyLectures), m.over(day, m.Problem.MaxDailyLectures, len(day)))
	})...)
}

// travel charges a period in which the curriculum is in a building, straight after being in another.
func (m *Model) travel(q int, pay pay) {
	buildings := m.buildings()
	among := func(period int, in func(building int) bool) pb.Lit {
		return m.Or(each(m.Problem.Curricula[q].Courses, func(c int) pb.Lit {
			return m.inAny(c, period, func(r int) bool { return in(buildings[r]) })
		})...)
	}
	pay(1, upTo(m.Problem.Periods(), func(period int) pb.Lit {
		var trips []pb.Lit
		for here, building := range buildings {
			if building == here && period%m.Problem.PeriodsPerDay > 0 {
				trips = append(trips, m.And(
					among(period-1, func(b int) bool { return b != here }), among(period, func(b int) bool { return b == here })))
			}
		}
		return m.Or(trips...)
	}))
}
