package report

import (
	"cmp"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/agenda"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// The bytes of the page that each list of weeks may fill. With the other sections they keep it
// under 5 MB, which mail servers pass and phones open.
const (
	curriculumBytes = 3_000_000
	teacherBytes    = 700_000
	roomBytes       = 500_000
	// rulesReserve is taken from the curricula for the lists of rules, and the rules that groups quote.
	rulesReserve = 3 * ruleBytes
)

// weeksInView is how many names a list may have and still start unfolded.
const weeksInView = 80

// weekList is the week by curriculum, by teacher or by room, the most penalised first.
type weekList struct {
	Title string
	// Marks says which penalties the list shows.
	Marks string
	Open  bool
	Weeks []week
	// Count includes the weeks left out for lack of space.
	Count, LeftOut int
}

// owner is a curriculum, teacher or room, before its week is laid out.
type owner struct {
	agenda.Week
	role   role
	room   int   // its index, if it is one
	extra  []int // penalties beyond its own and those of its courses
	points int
}

func (w *owner) party() party { return party{w.role, w.Name} }

func (o *outcome) weeks() []weekList {
	meetings := agenda.New(o.Problem, o.Timetable)
	space := curriculumBytes
	if len(o.Problem.Rules) > 0 {
		space -= rulesReserve
	}
	lists := slices.DeleteFunc([]weekList{
		o.list("By curriculum", "the curriculum's own penalties and those of its courses", owners(meetings.Curricula, aCurriculum), space),
		o.list("By teacher", "the teacher's own penalties and those of their courses", owners(meetings.Teachers, aTeacher), teacherBytes),
		o.list("By room", "the penalties that come from the choice of room", o.rooms(meetings), roomBytes),
	}, func(list weekList) bool { return list.Count == 0 })
	if len(lists) > 0 && len(lists[0].Weeks) > 0 {
		lists[0].Open = lists[0].Count <= weeksInView
		lists[0].Weeks[0].Open = true
	}
	return lists
}

func owners(weeks []agenda.Week, role role) []owner {
	owners := make([]owner, len(weeks))
	for i, week := range weeks {
		owners[i] = owner{Week: week, role: role, room: timetable.None}
	}
	return owners
}

func (o *outcome) rooms(meetings *agenda.Agenda) []owner {
	rooms := owners(meetings.Rooms, aRoom)
	for r := range rooms {
		rooms[r].room = r
	}
	for i, penalty := range o.paid {
		if kind := &terms.Table[penalty.Term]; kind.Part != terms.Time && kind.Shape != terms.OfCurriculum {
			for _, r := range o.roomsOf(penalty.Lectures) {
				rooms[r].extra = append(rooms[r].extra, i)
			}
		}
	}
	return rooms
}

func (o *outcome) list(title, marks string, owners []owner, space int) weekList {
	for i := range owners {
		for _, penalty := range o.penalties(owners[i]) {
			owners[i].points += o.paid[penalty].Cost
		}
	}
	slices.SortStableFunc(owners, func(a, b owner) int { return cmp.Compare(b.points, a.points) })
	list := weekList{Title: title, Marks: marks, Count: len(owners)}
	for _, owner := range owners {
		w := o.week(owner)
		if owner.role == aRoom {
			w.Name += " (" + phrase.Count(o.Problem.Rooms[owner.room].Capacity, "seat") + ")"
		}
		if space -= w.size(); space < 0 {
			break
		}
		list.Weeks = append(list.Weeks, w)
	}
	list.LeftOut = len(owners) - len(list.Weeks)
	return list
}

// penalties returns the indices of those that a week shows.
func (o *outcome) penalties(of owner) []int {
	penalties := slices.Concat(o.borneBy[of.party()], of.extra)
	for _, c := range of.Courses {
		penalties = append(penalties, o.borneBy[party{aCourse, o.courseName(c)}]...)
	}
	if len(o.wishes) == 0 { // only a wish can be borne by two of its courses
		return penalties
	}
	return distinct(penalties)
}
