package format

import (
	"maps"
	"slices"

	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Where a course list puts its courses. A given room comes before a type of room, and without either a
// practical takes a laboratory, and everything else any other room.

// wishWeight is the weight of a wish that is given none.
const wishWeight = 1

// venues is what a row says of its rooms.
type venues struct {
	given, ownLabs, wished []int
	ordinary, special      []int // of its room types: those for lectures, and the others
	typed, none            bool
}

func (r *sheetReader) venuesOf(o *offering) (v venues) {
	v.given, v.none = r.givenRooms(r.list(o, tables.Room))
	v.ownLabs, _ = r.givenRooms(r.list(o, tables.LabRoom))
	v.wished, _ = r.givenRooms(r.list(o, tables.WishedRoom))
	types := r.list(o, tables.RoomType)
	v.ordinary, v.special = r.typedRooms(types)
	if kind := o.get(tables.Type).Text; len(types) == 0 && !isOrdinary(kind) {
		v.special = r.roomsOfType(kind)
	}
	if len(v.ownLabs) > 0 && !slices.ContainsFunc(o.parts, isPractical) {
		r.passOver(at(o.get(tables.LabRoom).At), true, "the laboratory was passed over, as the course has no practical")
	}
	v.typed, v.none = len(types) > 0, r.needsNoRoom(o, types) || v.none
	return v
}

// roomsFor returns the rooms that a row gives one of its parts, if any.
func (r *sheetReader) roomsFor(o *offering, part part, v venues) []int {
	given := r.shareOf(o, part, v.given)
	switch {
	case isPractical(part) && len(v.ownLabs) > 0:
		return v.ownLabs
	case len(given) > 0:
		return given
	case !mixed(o):
		return slices.Concat(v.ordinary, v.special)
	case isPractical(part):
		return v.special
	}
	return v.ordinary
}

func (r *sheetReader) placeInRooms() {
	labs := r.roomsWhere(func(room roomFacts) bool { return room.lab })
	var unplaced []int // of the lectures and tutorials
	distinguishes := false
	for _, o := range r.offerings {
		where, v := at(o.rows[0].At()), r.venuesOf(o)
		distinguishes = distinguishes || v.typed || slices.ContainsFunc(o.parts, isPractical)
		for _, part := range o.parts {
			course, rooms := &r.problem.Courses[part.course], r.roomsFor(o, part, v)
			switch {
			case v.none && (len(v.ownLabs) == 0 || !isPractical(part)):
				course.NoRoom = true
				continue
			case len(rooms) > 0:
			case !isPractical(part):
				unplaced = append(unplaced, part.course)
			case len(labs) == 0:
				r.assume(where, true, "no room is a laboratory, so %s may take any; give the rooms a Type such as Lab", shown(course.Name))
			default:
				rooms = labs
			}
			r.keepIn(timetable.Rule{Courses: []int{part.course}, Rooms: rooms}, where)
			r.keepIn(timetable.Rule{Courses: []int{part.course}, Rooms: r.shareOf(o, part, v.wished), Weight: wishWeight}, where)
		}
	}
	r.keepOutOfLabs(unplaced, labs, distinguishes)
}

func (r *sheetReader) keepOutOfLabs(courses, labs []int, distinguishes bool) {
	others := r.roomsWhere(func(room roomFacts) bool { return !room.lab })
	if distinguishes && len(labs) > 0 && len(others) > 0 && len(courses) > 0 {
		where := place{table: r.tables[tables.Courses][0].Where}
		r.assume(where, true, "unless a course gives its room or room type, its practical is in a laboratory (%s) and the rest of it is not",
			phrase.ListWith(namesOf(labs, func(i int) string { return shown(r.rooms.names[i]) }), mostListed, "or"))
		r.keepIn(timetable.Rule{Name: "No lectures in laboratories", Courses: courses, Rooms: others}, where)
	}
	if distinguishes || slices.ContainsFunc(slices.Collect(maps.Values(r.typed)), func(rooms []int) bool { return rooms != nil }) {
		return
	}
	for _, t := range r.tables[tables.Rooms] {
		for _, heading := range []string{tables.Type, tables.IsLab} {
			if len(labs) > 0 || len(r.roomTypes()) > 0 {
				r.passOverColumn(t, heading, len(labs) > 0 || len(r.roomTypes()) > 1, "no course has a practical or a Room type; any course may take any room")
			}
		}
	}
}

// keepIn adds a rule on rooms, if it asks for anything.
func (r *sheetReader) keepIn(rule timetable.Rule, at place) {
	if rule.Kind, rule.Rooms = "in_rooms", sortedSet(slices.Clone(rule.Rooms)); len(rule.Rooms) > 0 && len(rule.Rooms) < len(r.problem.Rooms) {
		r.addRule(rule, at)
	}
}

// mixed reports whether an offering has a practical and something else.
func mixed(o *offering) bool { return len(o.parts) > 1 && slices.ContainsFunc(o.parts, isPractical) }

// shareOf returns those of an offering's rooms that are for one part: its laboratories are for its practical.
func (r *sheetReader) shareOf(o *offering, part part, rooms []int) []int {
	return slices.DeleteFunc(slices.Clone(rooms), func(i int) bool { return mixed(o) && r.roomFacts[i].lab != isPractical(part) })
}

func (r *sheetReader) needsNoRoom(o *offering, types []tables.Field) bool {
	needed := o.get(tables.NeedsRoom)
	return needed.Text != "" && !r.yes(needed, "the flag for needing a room") || r.yes(o.get(tables.Online), "the flag for needing no room") ||
		words.Roomless(o.get(tables.Type).Text) && !words.Vacant(o.get(tables.Type).Text) ||
		slices.ContainsFunc(types, func(f tables.Field) bool { return words.Roomless(f.Text) && !words.Vacant(f.Text) })
}

// givenRooms reads rooms by name or type, or a word that says that none is needed.
func (r *sheetReader) givenRooms(fields []tables.Field) (rooms []int, none bool) {
	for _, f := range fields {
		switch {
		case r.roomNames.knows(f.Text):
			rooms = append(rooms, r.roomNames.lookUp(f.Text)...)
		case words.Roomless(f.Text):
			none = true
			r.assume(at(f.At), words.Vacant(f.Text), "%s was read as needing no room", shown(f.Text))
		case !words.Vacant(f.Text):
			rooms = append(rooms, r.roomsNamed([]tables.Field{f})...)
		}
	}
	return rooms, none
}

// roomsNamed is resolve for rooms, where a cell may give a type too.
func (r *sheetReader) roomsNamed(fields []tables.Field) (rooms []int) {
	for _, f := range fields {
		if r.fails(func() { r.resolveCell(&r.roomNames, f) }) && r.roomsOfType(f.Text) != nil {
			r.assume(at(f.At), false, "no room is called %s, so it was read as a type of room", shown(f.Text))
			rooms = append(rooms, r.roomsOfType(f.Text)...)
		} else {
			rooms = append(rooms, r.resolve(&r.roomNames, []tables.Field{f})...)
		}
	}
	return rooms
}

// typedRooms returns the rooms of some types: those for lectures, and the others.
func (r *sheetReader) typedRooms(fields []tables.Field) (ordinary, special []int) {
	known := func(kind string) bool { return r.roomsOfType(kind) != nil }
	for _, f := range fields {
		for _, kind := range words.List(f.Lines, known) {
			switch rooms := r.roomsOfType(kind); {
			case len(rooms) > 0 && isOrdinary(kind):
				ordinary = append(ordinary, rooms...)
			case len(rooms) > 0:
				special = append(special, rooms...)
			case words.All(kind) || words.Vacant(kind) || words.Roomless(kind) || r.rooms.unread:
			case len(r.roomTypes()) == 0 || f.Stray:
				r.passOver(at(f.At), true, "the room type %s was passed over, as no room has it; give the rooms a column Type", shown(kind))
			default:
				r.fault(at(f.At), "no room has the type %s; the types are %s", shown(kind), phrase.List(namesOf(r.roomTypes(), shown), mostRows))
			}
		}
	}
	return ordinary, special
}
