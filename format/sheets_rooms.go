package format

import (
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/timetable"
)

// roomFacts is what the table says of a room beyond what a problem holds.
type roomFacts struct {
	row     tables.Row
	types   []string
	lab     bool
	unsized bool
}

func (r *sheetReader) readRooms() {
	if len(r.tables[tables.Rooms]) == 0 {
		r.fault(place{}, "the table Rooms is missing; it has the columns Room and Capacity")
	}
	buildings, sized := newLookalikes("building"), map[*tables.Table]bool{}
	rows := r.collect(tables.Rooms)
	names := r.roomLabels(rows)
	for i, row := range rows {
		if _, seen := sized[row.Table]; !seen {
			sized[row.Table] = row.Table.Has(tables.Capacity)
			if !sized[row.Table] && needs(row.Table, tables.Capacity) {
				r.assume(place{table: row.Table.Where}, true, "there is no column Capacity, so every room seats any course")
			}
		}
		name, capacity, building := row.Get(tables.Room), figure(row.Get(tables.Capacity)), displayed(row.Get(tables.Building))
		facts := roomFacts{row: row, unsized: words.Vacant(capacity.text)}
		if sized[row.Table] && capacity.text+building.text+row.Get(tables.Type).Text == "" {
			facts.unsized = false // a name alone may be a title, such as "Ground floor"
		}
		if facts.unsized {
			if capacity.text = "0"; sized[row.Table] && name.Text != "" {
				r.assume(capacity.at, true, "room %s has no capacity, so it seats any course", shown(name.Text))
			}
		}
		index := len(r.problem.Rooms)
		if r.addRoom(names[i], capacity, building); len(r.problem.Rooms) == index {
			continue
		}
		r.roomNames.call(name.Stored, index)
		r.roomNames.call(row.Get(tables.Title).Text, index)
		if buildings.see(r.journal, building); building.text != r.problem.Rooms[0].Building {
			_, r.reading.given[timetable.Travel] = headingOf(row.Table, tables.Building)
		}
		if building.text == "" && r.problem.Rooms[0].Building != "" && r.fileVersion == 0 {
			r.assume(building.at, false, "no building is given, so the room is in none of those above")
		}
		if sized[row.Table] {
			_, r.reading.given[timetable.RoomCapacity] = headingOf(row.Table, tables.Capacity)
		}
		r.roomFacts = append(r.roomFacts, r.classify(facts))
	}
	r.rooms.unread = len(r.tables[tables.Rooms]) == 0
}

// roomLabels returns the name in each row, after its building's if another building has such a room too.
func (r *sheetReader) roomLabels(rows []tables.Row) []field {
	buildingOf, shared := map[string]string{}, map[string]bool{}
	for _, row := range rows {
		name, building := row.Get(tables.Room).Text, row.Get(tables.Building).Text
		shared[name] = shared[name] || name != "" && building != "" && buildingOf[name] != "" && buildingOf[name] != building
		buildingOf[name] = building
	}
	return mapped(rows, func(row tables.Row) field {
		name := displayed(row.Get(tables.Room))
		if shared[name.text] {
			name.text = strings.TrimSpace(row.Get(tables.Building).Text + " " + name.text)
			r.assume(name.at, false, "several buildings have such a room, so this one is called %s", shown(name.text))
		}
		return name
	})
}

func headingOf(t *tables.Table, heading string) (string, place) {
	spelt, p := t.Heading(heading)
	return spelt, at(p)
}

// classify finds a room's types, and whether it is a laboratory: by a flag, by its type, or else by its name.
func (r *sheetReader) classify(facts roomFacts) roomFacts {
	row := facts.row
	for _, f := range r.listed(row, tables.Type) {
		facts.types = append(facts.types, words.Split(f.Lines, ",;/|")...)
	}
	facts.lab = len(facts.types) > 0 && !slices.ContainsFunc(facts.types, isOrdinary) && slices.ContainsFunc(facts.types, words.Laboratory)
	switch {
	case row.Table.Has(tables.IsLab):
		facts.lab = r.yes(row.Get(tables.IsLab), "the flag for a laboratory")
	case len(facts.types) == 0:
		facts.lab = words.Laboratory(row.Get(tables.Room).Text) && len(row.Get(tables.Room).Text) > 2 || words.Laboratory(row.Get(tables.Title).Text) ||
			words.Laboratory(row.Table.Name)
	}
	return facts
}

var anyLab = words.SetOf("lab labs laboratory practical labor laboratoire laboratorio")

var ordinaryRooms = words.SetOf("room classroom hall theatre theater auditorium lecture seminar tutorial hörsaal seminarraum amphi amphithéâtre aula")

// isOrdinary reports whether a type of room is one for lectures or tutorials.
func isOrdinary(kind string) bool {
	keys := words.Keys(kind)
	return words.Lecture(kind) || words.Tutorial(kind) || len(keys) > 0 && ordinaryRooms[keys[0]] && !words.Laboratory(kind)
}

func (r *sheetReader) roomsWhere(test func(roomFacts) bool) []int {
	return slices.DeleteFunc(upTo(len(r.roomFacts)), func(i int) bool { return !test(r.roomFacts[i]) })
}

// roomsOfType returns the rooms of a type. "Lab" is any laboratory, and "Lecture" any other room, unless that is a type itself.
func (r *sheetReader) roomsOfType(kind string) []int {
	if _, known := r.typed[kind]; !known && kind != "" {
		r.typed[kind] = r.findType(kind)
	}
	return r.typed[kind]
}

func (r *sheetReader) findType(kind string) []int {
	key := strings.TrimSuffix(words.Key(kind), "s")
	rooms := r.roomsWhere(func(room roomFacts) bool {
		return slices.ContainsFunc(room.types, func(other string) bool { return strings.TrimSuffix(words.Key(other), "s") == key })
	})
	switch {
	case len(rooms) > 0:
	case anyLab.Has(kind):
		rooms = r.roomsWhere(func(room roomFacts) bool { return room.lab })
	case words.Lecture(kind) || words.Tutorial(kind) || words.Key(kind) == "classroom":
		rooms = r.roomsWhere(func(room roomFacts) bool { return !room.lab })
	}
	if len(rooms) == 0 {
		return nil
	}
	return slices.Clip(rooms)
}

// roomTypes lists each type once.
func (r *sheetReader) roomTypes() (types []string) {
	for _, room := range r.roomFacts {
		types = append(types, room.types...)
	}
	return slices.Compact(slices.Sorted(slices.Values(types)))
}

// fillInSizes gives a room without a capacity that of the largest course.
func (r *sheetReader) fillInSizes() {
	largest := 0
	for _, course := range r.problem.Courses {
		largest = max(largest, course.Students)
	}
	for i, room := range r.roomFacts {
		if room.unsized {
			r.problem.Rooms[i].Capacity = largest
		}
	}
}

func (r *sheetReader) readUnsuitable() {
	for row := range r.rows(tables.Unsuitable) {
		rooms := r.required(&r.roomNames, row, tables.Room)
		for _, c := range r.required(&r.courseNames, row, tables.Course) {
			for i := 0; i < len(rooms) && !r.stopped; i++ {
				r.constrain(&r.problem.Courses[c].UnsuitableRooms, rooms[i])
			}
		}
		r.reading.given[timetable.RoomSuitability] = place{table: row.Table.Where}
	}
}
