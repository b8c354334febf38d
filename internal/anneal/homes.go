package anneal

// A rule that keeps lectures in their places may list a whole timetable, so it is judged by the lectures
// that a move touches. A listed place is a home of its course, and a lecture that is at none is a stray.
// Random moves would hardly ever find the way back, so a move of its own offers it.

import (
	"slices"

	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// How many in 256 proposals go to the strays, which are few but can move for nothing, and how many of
// those send one home.
const (
	strayShare    = 96
	homewardShare = 32
)

// home is a place that a subject's rule lists. A room of none is any room.
type home struct{ subject, period, room int32 }

func (h home) holds(period, room int32) bool {
	return h.period == period && (h.room == room || h.room == none)
}

func (s *subject) keeps() bool { return s.rules[0].Kind.Shape == terms.Kept }

func (t *Tables) layOutHomes() {
	for i, subject := range t.subjects {
		for _, c := range subject.courses {
			for _, listed := range subject.rules[0].Listed[t.in.Courses[c].Origin] {
				laid := home{int32(i), int32(listed.Period), int32(listed.Room)}
				if listed.Room == timetable.None {
					laid.room = none
				}
				t.courses[c].homes, t.keeps = append(t.courses[c].homes, laid), true
			}
		}
	}
}

// filled counts the homes of a subject that a course's lecture fills in some place.
func (t *Tables) filled(subject, c, period, room int32) (filled int) {
	for _, home := range t.courses[c].homes {
		filled += int(count(home.subject == subject && home.holds(period, room)))
	}
	return filled
}

func (s *State) judgeHomes(subject int32) standing {
	vacated := s.subjects[subject].rules[0].Listings
	for _, c := range s.subjects[subject].courses {
		for _, at := range s.lectures[s.courses[c].first:s.courses[c].end] {
			vacated -= s.filled(subject, at.course, at.period, at.room)
		}
	}
	return s.standingWith(subject, vacated)
}

func (s *State) rejudgeHomes(subject int32) standing {
	vacated := s.standings[subject].vacated
	for _, from := range s.undo {
		at := &s.lectures[from.lecture]
		vacated += s.filled(subject, at.course, from.period, from.room) - s.filled(subject, at.course, at.period, at.room)
	}
	return s.standingWith(subject, vacated)
}

func (t *Tables) standingWith(subject int32, vacated int) standing {
	rule := t.subjects[subject].rules[0]
	units := max(vacated-rule.Value, 0)
	return standing{cost: rule.Weight * units, broken: units * int(count(rule.Hard())), vacated: vacated}
}

func (s *State) listStrays() {
	s.strays = s.strays[:0]
	for l := 0; s.keeps && l < len(s.lectures); l++ {
		if at := &s.lectures[l]; !slices.ContainsFunc(s.courses[at.course].homes, func(h home) bool { return h.holds(at.period, at.room) }) {
			s.strays = append(s.strays, int32(l))
		}
	}
}

// stray gives the strays their share of the proposals, and otherwise returns the given lecture.
func (s *State) stray(otherwise int32) (l int32, homeward bool) {
	draw := s.random.next()
	if uint8(draw>>32) >= strayShare {
		return otherwise, false
	}
	return s.strays[scale(draw, int32(len(s.strays)))], uint8(draw>>32) < homewardShare
}

// goHome proposes one of its course's homes for a meeting. Half of the time, whoever is there takes its period.
func (s *State) goHome(l int32, heat *heat) {
	at, draw := s.lectures[s.head(l)], s.random.next()
	homes := s.courses[at.course].homes
	if len(homes) == 0 {
		return
	}
	start, oust := homes[scale(draw, int32(len(homes)))].period, draw>>32&1 == 0
	switch room := s.homeRoom(at.course, start, at.room); {
	case start == at.period:
		s.enterRoom(l, room, heat)
	case s.long:
		s.shiftMeeting(l, start, oust, heat)
	case s.lectureAt[at.course*s.periods+start] == none:
		s.startPlan()
		s.enlist(step{l, start, none})
		if other := s.occupant[start*s.rooms+room]; oust && other >= 0 {
			s.enlist(step{other, at.period, none})
		}
		if s.closeChain() {
			s.tryChain(s.chainDelta(), heat)
		}
	}
}

// homeRoom returns the room of a course's home in a period, if it may use that, and otherwise the given one.
func (t *Tables) homeRoom(c, period, otherwise int32) int32 {
	for _, home := range t.courses[c].homes {
		if home.period == period && home.room != none && t.allowed(c, home.room) {
			return home.room
		}
	}
	return otherwise
}

// placeAtHome starts a meeting at the first of its course's homes that is free, and reports whether there was one.
func (b *construction) placeAtHome(head int32) bool {
	c := b.lectures[head].course
	for _, home := range b.courses[c].homes {
		pinned := slices.ContainsFunc(b.courses[c].pins, func(p pin) bool { return p.start == home.period })
		if pinned || b.pinOf(head) != nil || !b.canStart(c, home.period) || !b.unrivalled(c, home.period) {
			continue
		}
		if room := b.homeRoom(c, home.period, b.freeRoom(c, home.period)); room != none && b.vacant(c, home.period, room) {
			b.cost += b.dropMeeting(head, home.period, room).total()
			return true
		}
	}
	return false
}
