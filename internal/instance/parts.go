package instance

import (
	"slices"

	"github.com/pincer-timetabling/pincer/internal/disjoint"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Only returns the instance with the same hard constraints, charged for the given terms alone.
func (in *Instance) Only(charged ...timetable.Term) *Instance {
	only := *in
	only.Weights = Weights{}
	for _, term := range charged {
		*only.Weights.field(term) = in.Weights.Of(term)
	}
	return &only
}

// Piece names the courses and curricula whose penalties a part of an instance is charged for. A
// subject's go with its courses, if the piece has them all.
type Piece struct {
	Courses, Curricula []int
}

// Components returns the pieces that share no curriculum, teacher or subject. Only rooms link them.
func (in *Instance) Components() []Piece {
	sets := disjoint.New(len(in.Courses))
	join := func(courses []int) {
		for _, c := range courses {
			sets.Union(courses[0], c)
		}
	}
	for _, clique := range in.Cliques {
		join(clique)
	}
	for _, subject := range in.Subjects {
		join(subject.Courses)
	}
	var pieces []Piece
	pieceOf := make([]int, len(in.Courses))
	for i, courses := range sets.Groups() {
		pieces = append(pieces, Piece{Courses: courses})
		for _, c := range courses {
			pieceOf[c] = i
		}
	}
	for q, curriculum := range in.Curricula {
		piece := &pieces[pieceOf[curriculum.Courses[0]]]
		piece.Curricula = append(piece.Curricula, q)
	}
	return pieces
}

// Restrict returns the relaxation that holds a piece's courses and is charged for the piece's time
// terms alone. It borrows, free of charge, any other courses of the piece's curricula, and keeps
// all rooms and every conflict and hard rule among the courses that it holds.
func (in *Instance) Restrict(piece Piece) *Instance {
	owned := make(map[int]bool, len(piece.Courses))
	for _, c := range piece.Courses {
		owned[c] = true
	}
	held := slices.Clone(piece.Courses)
	for _, q := range piece.Curricula {
		held = append(held, in.Curricula[q].Courses...)
	}
	slices.Sort(held)
	held = slices.Compact(held)

	part := *in
	part.Courses, part.Curricula, part.Cliques, part.Subjects = nil, nil, nil, nil
	var cliques []int
	for _, c := range held {
		course := in.Courses[c]
		if !owned[c] {
			course.MinDays, course.Students, course.Double, course.places = 0, 0, false, nil
		}
		part.Courses = append(part.Courses, course)
		cliques = append(cliques, course.Cliques...)
	}
	for _, q := range piece.Curricula {
		part.Curricula = append(part.Curricula, Curriculum{in.Curricula[q].Origins, renumber(in.Curricula[q].Courses, held)})
	}
	slices.Sort(cliques)
	for _, k := range slices.Compact(cliques) {
		if clique := renumber(in.Cliques[k], held); len(clique) > 1 {
			part.Cliques = append(part.Cliques, clique)
		}
	}
	for _, subject := range in.Subjects {
		borrowed := slices.ContainsFunc(subject.Courses, func(c int) bool { return !owned[c] })
		courses := renumber(subject.Courses, held)
		if len(courses) == 0 || len(courses) < len(subject.Courses) {
			continue
		}
		if subject.Courses = courses; borrowed {
			subject.Rules = slices.DeleteFunc(slices.Clone(subject.Rules), func(rule *Rule) bool { return !rule.Hard() })
		}
		part.Subjects = append(part.Subjects, subject)
	}
	part.index()
	part.chargeRules()
	return part.Only(in.Only(TimeTerms()...).Weights.Terms()...)
}

// RestrictWithSeats is [Instance.Restrict], also charged for the capacity penalty of the piece's own courses.
func (in *Instance) RestrictWithSeats(piece Piece) *Instance {
	part := in.Restrict(piece)
	part.Weights.Capacity = in.Weights.Capacity
	return part
}

// renumber returns the positions in the sorted list held of those courses that are in it.
func renumber(courses, held []int) []int {
	var positions []int
	for _, c := range courses {
		if position, found := slices.BinarySearch(held, c); found {
			positions = append(positions, position)
		}
	}
	return positions
}

// Acceptance says whether a course would be content with a room.
type Acceptance func(course, room int) bool

// Lenient returns the instance with some spare rooms added, charged for its time terms and for each
// lecture in a spare room or in one that it does not accept. No room is forbidden. It serves
// to find timetables, and is neither a relaxation nor a restriction.
func (in *Instance) Lenient(spare int, accepts Acceptance) *Instance {
	lenient := in.Only(TimeTerms()...)
	lenient.Weights.Suitability = lenient.Weights.LeastOf(TimeTerms()...)
	lenient.Rooms = append(slices.Clone(in.Rooms), make([]Room, spare)...)
	lenient.Courses = slices.Clone(in.Courses)
	for c := range lenient.Courses {
		course := &lenient.Courses[c]
		course.unsuitable, course.forbidden = nil, nil
		for r := range lenient.Rooms {
			if !course.NoRoom && (r >= len(in.Rooms) || !accepts(c, r)) {
				course.unsuitable.Add(r)
			}
		}
	}
	return lenient
}

// WithoutRooms returns the relaxation in which no course needs a room, charged for the standard time
// terms and with no subjects.
func (in *Instance) WithoutRooms() *Instance {
	bare := in.Only(StandardTimeTerms()...)
	bare.Rooms, bare.Subjects, bare.Courses = nil, nil, slices.Clone(in.Courses)
	for c := range bare.Courses {
		bare.Courses[c].NoRoom, bare.Courses[c].Students = true, 0
	}
	return bare
}

// LecturesOf counts the lectures of some courses.
func (in *Instance) LecturesOf(courses []int) (lectures int) {
	for _, c := range courses {
		lectures += in.Courses[c].Lectures
	}
	return lectures
}
