package advice

// What a proof says of problems that it was not made for.
//
// A reason claims that some penalties cost so much in every timetable. A soft request lets in no
// further timetable, so a reason stands unless it counts a penalty that the request lowers. Any other
// request may bring down a reason that does not name it, as a reason lists whose penalties are counted
// and not whose constraints force them. Only two kinds of reason are known to be out of its reach:
//
//   - The room part knows of periods only whether any course can use them.
//   - The method cores, run by name, knows no rooms, so each of its reasons rests on the components of
//     its members alone. Within the schedule it goes on to count rooms, which link all components.

import (
	"context"
	"slices"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// share is a reason, by index and in the faculty's own rules, or else a part that gives none.
type share struct {
	points int
	// opaque says that it is not known which penalties it counts.
	opaque  bool
	terms   []timetable.Term
	courses terms.Set
	wishes  []host.Charge
	// members are all the courses of those who pay.
	members terms.Set
	// ofRooms says that it is of the room part. Otherwise, components are set if it rests on those alone.
	components terms.Set
	ofRooms    bool
}

// layout is how far a request reaches in the unchanged problem. Granting others only shortens that.
type layout struct {
	*faculty
	courseByName, curriculumByName map[string]int
	component                      []int // by course
	// closesRooms says that want of a room can close a period to a course.
	closesRooms bool
	// fullWeeks says that every period is open to some course that needs a room, so that no room, not even
	// a new one, can gain a period by a request on times.
	fullWeeks bool
}

func newLayout(f *faculty) *layout {
	in := instance.New(f.Problem, f.formulation)
	l := &layout{
		faculty: f, courseByName: map[string]int{}, curriculumByName: map[string]int{},
		component: make([]int, len(f.Courses)), closesRooms: in.ClosesRooms(), fullWeeks: true,
	}
	for i, piece := range in.Components() {
		for _, c := range piece.Courses {
			l.component[c], l.courseByName[f.Courses[c].Name] = i, c
		}
	}
	for q, curriculum := range f.Curricula {
		l.curriculumByName[curriculum.Name] = q
	}
	for period := range in.Periods {
		l.fullWeeks = l.fullWeeks && slices.ContainsFunc(in.Courses, func(course instance.Course) bool {
			return needsRoom(f.Courses[course.Origin]) && in.IsOpen(course.Origin, period)
		})
	}
	return l
}

// shares reads a bound that Pincer's own plugin proved.
func (l *layout) shares(bound host.Bound, origins []int) (shares []share) {
	for _, part := range bound.Parts {
		if len(part.Reasons) == 0 && part.Value > 0 {
			shares = append(shares, share{points: part.Value, opaque: true})
		}
		for _, reason := range part.Reasons {
			s := l.share(reason, origins)
			s.ofRooms = isRoomPart(part)
			shares = append(shares, s)
		}
	}
	return shares
}

// proveApart bounds the unchanged problem by components, so that a request leaves the others' bounds, and
// that of the room part, standing.
func (s *search) proveApart(ctx context.Context) {
	base := s.trial(nil)
	if base.cost == never || base.bound == 0 || ctx.Err() != nil {
		return
	}
	rooms := s.base.Bound
	rooms.Parts = slices.DeleteFunc(slices.Clone(rooms.Parts), func(part host.Part) bool { return !isRoomPart(part) })
	if rooms.Value() == base.bound { // there is nothing of the time part to keep
		return
	}
	result := s.run(ctx, []Run{{Problem: s.Problem, Method: catalog.Cores, Start: base.timetable, TimeLimit: s.effort, Enough: -1, Hopeless: never}})[0]
	if result == nil {
		return
	}
	if s.apart = result.Bound; len(rooms.Parts) > 0 {
		s.apart = host.Bound{Parts: append(rooms.Parts, result.Bound.Parts...), Omitted: rooms.Omitted}
	}
	apart := &trial{bound: s.apart.Value(), shares: s.shares(s.apart, s.grant(nil).origins)}
	for i := range apart.shares {
		for c := range apart.shares[i].members.All() {
			apart.shares[i].components.Add(s.component[c])
		}
	}
	s.proofs = append(s.proofs, apart)
}

func isRoomPart(part host.Part) bool { return part.Name == "rooms" && part.Method == catalog.Rooms }

func (l *layout) share(reason host.Reason, origins []int) share {
	s := share{points: reason.Points, terms: reason.Terms}
	for _, name := range reason.Courses {
		s.courses.Add(l.courseByName[name])
	}
	s.members.Unite(s.courses)
	for _, name := range reason.Curricula {
		s.members.Unite(terms.SetOf(l.Curricula[l.curriculumByName[name]].Courses))
	}
	for _, wish := range reason.Rules {
		wish.Rule = origins[wish.Rule]
		s.wishes = append(s.wishes, wish)
		s.members.Unite(terms.SetOf(l.payers(wish)))
	}
	return s
}

// payers returns the courses that pay for a charge on a wish.
func (l *layout) payers(wish host.Charge) []int {
	if c := l.payerOf(wish); c != timetable.None {
		return []int{c}
	}
	subjects := l.subjects[wish.Rule]
	return subjects[max(slices.IndexFunc(subjects, func(who subject) bool { return who.name == wish.Bearer }), 0)].courses
}

// left returns the points of a share that stand when further requests are granted.
func (l *layout) left(s *share, requests []*request) int {
	points := s.points
	for _, r := range requests {
		switch {
		case r.soft && !s.opaque && !l.lowers(r, s), !r.soft && !l.reaches(r, s):
		case r.kind == fewerDays:
			points -= l.formulation.Weight(timetable.MinWorkingDays)
		default:
			return 0
		}
	}
	return max(points, 0)
}

// lowers reports whether a soft request lowers any penalty that a share counts.
func (l *layout) lowers(r *request, s *share) bool {
	switch r.kind {
	case moreSeats:
		return slices.Contains(s.terms, timetable.RoomCapacity)
	case fewerDays:
		return slices.Contains(s.terms, timetable.MinWorkingDays) && s.courses.Has(r.courses[0])
	case anyRoom:
		return slices.Contains(s.terms, timetable.RoomSuitability) && s.courses.Has(r.courses[0])
	}
	return slices.ContainsFunc(s.wishes, func(wish host.Charge) bool {
		return wish.Rule == r.rule && (wish.Bearer == r.name || len(r.courses) == 0 || slices.Contains(r.courses, l.payerOf(wish)))
	})
}

// payerOf returns the course that pays for a charge on a wish about places, or else None.
func (l *layout) payerOf(wish host.Charge) int {
	if terms.Kind(l.Rules[wish.Rule].Kind).Shape != terms.Place {
		return timetable.None
	}
	return l.courseByName[wish.Bearer]
}

// reaches reports whether a request that lets in further timetables may bring down a share.
func (l *layout) reaches(r *request, s *share) bool {
	onRooms := r.kind == anyRoom || r.kind == extraRoom || r.kind == relaxRule && len(l.Rules[r.rule].Rooms)+len(l.Rules[r.rule].Lectures) > 0
	switch {
	case r.kind == fewerLectures:
		return true
	case s.ofRooms:
		return onRooms || !l.fullWeeks
	case s.components == nil:
		return true
	case len(r.courses) == 0:
		return l.closesRooms
	}
	return slices.ContainsFunc(r.courses, func(c int) bool { return s.components.Has(l.component[c]) })
}
