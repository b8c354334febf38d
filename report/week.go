package report

import (
	"slices"

	"github.com/pincer-timetabling/pincer/internal/agenda"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

const (
	notesInWeek = 99 // a mark has two digits at most; further penalties are added up
	rulesInWeek = 6  // firm ones; the rest are only named
)

// week is the grid of one curriculum, teacher or room.
type week struct {
	Name   string
	Points int
	Open   bool
	Days   []string
	Rows   []weekRow
	Notes  []note
	// Unexplained are the points of the penalties that have no note.
	Unexplained int
	// Firm are the rules that name the week's owner.
	Firm someRules
}

type weekRow struct {
	Slot  string
	Cells []*cell // by day; nil where free
}

// cell is a lecture, a later period of one, or a closed period.
type cell struct {
	Course, Place string
	Length        int
	Notes         []int // their numbers, from 1
	Covered       bool
	// Closed says why nothing can be taught.
	Closed string
}

// note explains a penalty, or several that read the same.
type note struct {
	Text string
	// Wish says what the wish asks, if the penalty is for missing one.
	Wish          string
	Times, Points int
}

func (o *outcome) week(of owner) week {
	firm := o.firmRulesOn(of.party())
	w := week{Name: of.Name, Points: of.points, Days: o.dayNames(), Firm: o.someRules(firm, rulesInWeek)}
	for slot := range o.Problem.PeriodsPerDay {
		w.Rows = append(w.Rows, weekRow{o.Problem.SlotName(slot), make([]*cell, o.Problem.Days)})
	}
	o.close(&w, of.room, slices.Concat(firm, o.firmOn[party{of.role, timetable.Each}]))
	cells, covered := map[int]*cell{}, &cell{Covered: true} // by row of the timetable
	for _, meeting := range of.Meetings() {
		lecture := &cell{Course: o.courseName(meeting.Course), Place: o.place(meeting, of), Length: len(meeting.Rows)}
		for i, row := range meeting.Rows {
			cells[row], w.Rows[meeting.Slot+i].Cells[meeting.Day] = lecture, covered
		}
		w.Rows[meeting.Slot].Cells[meeting.Day] = lecture
	}
	for _, i := range o.penalties(of) {
		o.annotate(&w, o.paid[i], cells)
	}
	return w
}

// close marks the periods that some firm rules forbid to a room or, given none, wherever the room.
func (o *outcome) close(w *week, room int, rules []int) {
	closed := &cell{Closed: "closed"}
	if room == timetable.None {
		closed.Closed = "kept free"
	}
	for _, index := range rules {
		rule, kind := o.rule(index), o.kindOf(index)
		if kind.Shape != terms.Place || room == timetable.None && kind.Part != terms.Time {
			continue
		}
		setting := terms.NewSetting(rule.Value, rule.Slots, rule.Periods, rule.Rooms)
		for period := range o.Problem.Periods() {
			if day, slot := o.Problem.DaySlot(period); kind.Misplaced(&setting, period, room) {
				w.Rows[slot].Cells[day] = closed
			}
		}
	}
}

// place is a lecture's small print: what the week's owner does not know of it already.
func (o *outcome) place(meeting *agenda.Meeting, of owner) string {
	course := &o.Problem.Courses[meeting.Course]
	if of.role == aRoom {
		return phrase.Count(course.Students, "student")
	}
	place := "no room"
	if meeting.Room != timetable.None {
		place = o.roomName(meeting.Room)
	}
	if of.role == aTeacher && len(course.CoTeachers) > 0 {
		others := slices.DeleteFunc(course.Teachers(), func(name string) bool { return name == of.Name })
		place += ", with " + phrase.List(others, namesInTitle)
	}
	return place
}

// annotate adds a penalty to the week's notes, and marks its lectures.
func (o *outcome) annotate(w *week, penalty timetable.Penalty, cells map[int]*cell) {
	if len(w.Notes) == notesInWeek {
		w.Unexplained += penalty.Cost
		return
	}
	added := note{Text: o.describe(penalty)}
	if isWish(penalty) {
		added.Wish = o.asks(penalty.Rule, penalty.Bearer)
	}
	i := slices.IndexFunc(w.Notes, func(n note) bool { return n.Text == added.Text && n.Wish == added.Wish })
	if i < 0 {
		i, w.Notes = len(w.Notes), append(w.Notes, added)
	}
	if w.Notes[i].Times++; terms.Table[penalty.Term].Shape == terms.Place {
		w.Notes[i].Times += penalty.Units - 1
	}
	w.Notes[i].Points += penalty.Cost
	for _, row := range penalty.Lectures {
		if marked := cells[row]; marked != nil && !slices.Contains(marked.Notes, i+1) {
			marked.Notes = append(marked.Notes, i+1)
		}
	}
}

// size estimates the week's bytes on the page, going by the template's markup for each piece.
func (w *week) size() int {
	const perWeek, perHeading, perCell, perLecture, perMark, perNote = 150, 8, 4, 26, 10, 30
	size := perWeek + len(w.Name)
	for _, day := range w.Days {
		size += perHeading + len(day)
	}
	for _, row := range w.Rows {
		size += perHeading + len(row.Slot) + perCell*len(row.Cells)
		for _, c := range row.Cells {
			if c != nil {
				size += perLecture + len(c.Course) + len(c.Place) + perMark*len(c.Notes)
			}
		}
	}
	for _, n := range w.Notes {
		size += perNote + len(n.Text) + len(n.Wish) + min(len(n.Wish), perNote)
	}
	for _, line := range w.Firm.Lines {
		size += 2*perNote + len(line.Text)
	}
	return size + len(w.Firm.Others)
}
