// Package clauses writes a timetable and its rules in literals, for the search for cores and for the
// search for a conflict alike.
//
// A variable says that a meeting of a course starts in a period, and the course is taught in the
// periods that a meeting covers. Where rooms are wanted, a variable says that a course is in a room in
// a period. A rule becomes a list of literals, one for each unit by which it is broken.
package clauses

import (
	"context"
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Week is a timetable in literals. It says nothing of lecture counts and conflicts.
type Week struct {
	*sat.Solver
	In             *instance.Instance
	Starts, Taught [][]sat.Lit   // by course and period
	Placed         [][][]sat.Lit // by course, period and room; empty for a course that needs none
	// Premises, if set, returns the literals under which some courses that should exclude each other do,
	// and have all their lectures.
	Premises func(courses []int) []sat.Lit

	busy    map[string][]sat.Lit
	visited map[visitor]map[int][]sat.Lit
}

// New returns a week without courses.
func New(solver *sat.Solver, in *instance.Instance) *Week {
	return &Week{Solver: solver, In: in, busy: map[string][]sat.Lit{}, visited: map[visitor]map[int][]sat.Lit{}}
}

// Never returns a week of literals that are all false.
func (w *Week) Never() []sat.Lit { return slices.Repeat([]sat.Lit{sat.False}, w.In.Periods) }

// Days cuts a week of literals into days.
func (w *Week) Days(week []sat.Lit) [][]sat.Lit {
	return slices.Collect(slices.Chunk(week, w.In.Slots))
}

// AddCourse adds the next course, whose meetings can start in some periods and do not overlap.
func (w *Week) AddCourse(canStart func(c, period int) bool) {
	c, starts := len(w.Starts), w.Never()
	course := &w.In.Courses[c]
	for period := range starts {
		if course.Lectures > 0 && period%w.In.Slots+course.Length <= w.In.Slots && canStart(c, period) {
			starts[period] = w.NewLit()
		}
	}
	taught := starts
	if course.Length > 1 {
		taught = w.Never()
		for period := range taught {
			covering := starts[max(period-course.Length+1, 0) : period+1]
			w.AtMostOne(covering)
			taught[period] = w.Or(covering...)
		}
	}
	w.Starts, w.Taught = append(w.Starts, starts), append(w.Taught, taught)
}

// AnyOf returns, for each period, whether it is true in the week of any of the courses.
func (w *Week) AnyOf(courses []int, weekOf func(c int) []sat.Lit) []sat.Lit {
	week, lits := w.Never(), make([]sat.Lit, len(courses))
	for period := range week {
		for i, c := range courses {
			lits[i] = weekOf(c)[period]
		}
		week[period] = w.Or(lits...)
	}
	return week
}

// Busy returns, for each period, whether any of the courses is taught. Equal sets share their literals.
func (w *Week) Busy(courses []int) []sat.Lit {
	key := fmt.Sprint(slices.Sorted(slices.Values(courses)))
	if w.busy[key] == nil {
		w.busy[key] = w.AnyOf(courses, func(c int) []sat.Lit { return w.Taught[c] })
	}
	return w.busy[key]
}

// AddRooms gives each lecture that needs one a room to itself, whenever a literal holds. A meeting
// keeps its room. Unless single is set, a lecture of one period may take spare rooms besides.
func (w *Week) AddRooms(ctx context.Context, when sat.Lit, mayUse func(c, period, room int) bool, single func(c int) bool) error {
	w.Placed = make([][][]sat.Lit, len(w.In.Courses))
	for c := range w.In.Courses {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		w.Placed[c] = make([][]sat.Lit, w.In.Periods)
		if course := &w.In.Courses[c]; !course.NoRoom {
			w.place(c, when, mayUse, single(c) || course.Length > 1)
		}
	}
	for period := range w.In.Periods {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		occupants := make([][]sat.Lit, len(w.In.Rooms))
		for c := range w.Placed {
			for room, placed := range w.Placed[c][period] {
				occupants[room] = append(occupants[room], placed)
			}
		}
		for _, rivals := range occupants {
			w.AtMostOne(rivals)
		}
	}
	return nil
}

func (w *Week) place(c int, when sat.Lit, mayUse func(c, period, room int) bool, single bool) {
	for period, taught := range w.Taught[c] {
		rooms := slices.Repeat([]sat.Lit{sat.False}, len(w.In.Rooms))
		for room := range rooms {
			if taught != sat.False && mayUse(c, period, room) {
				rooms[room] = w.NewLit()
				w.Add(-rooms[room], taught)
			}
		}
		w.Add(slices.Concat(rooms, []sat.Lit{-taught, -when})...)
		if single {
			w.AtMostOne(rooms)
		}
		w.Placed[c][period] = rooms
		if w.In.Courses[c].Length == 1 || period == 0 {
			continue
		}
		// A period that starts no meeting goes on in the room of the one before.
		for room, before := range w.Placed[c][period-1] {
			w.Add(w.Starts[c][period], -rooms[room], before)
			w.Add(w.Starts[c][period], -taught, -before, rooms[room])
		}
	}
}

// InRooms returns, for each period, whether a course is in one of some rooms.
func (w *Week) InRooms(c int, among func(period, room int) bool) []sat.Lit {
	week := w.Never()
	for period := range week {
		week[period] = w.inRooms(c, period, among)
	}
	return week
}

func (w *Week) inRooms(c, period int, among func(period, room int) bool) sat.Lit {
	var chosen []sat.Lit
	for room, placed := range w.Placed[c][period] {
		if among(period, room) {
			chosen = append(chosen, placed)
		}
	}
	return w.Or(chosen...)
}

// Timetable reads the last model, with courses numbered as in the problem. Where there are no rooms,
// every lecture has the room [timetable.None].
func (w *Week) Timetable() timetable.Timetable {
	t, values := timetable.Timetable{}, w.Model()
	for c, week := range w.Taught {
		for period, taught := range week {
			if !values.Holds(taught) {
				continue
			}
			lecture := timetable.Lecture{Course: w.In.Courses[c].Origin, Room: timetable.None, Period: period}
			if w.Placed != nil {
				lecture.Room = slices.IndexFunc(w.Placed[c][period], values.Holds)
			}
			t = append(t, lecture)
		}
	}
	return t
}
