package tables

import (
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/words"
)

// Set holds the tables of an instance. One may be spread over several sheets, as with one for each programme.
type Set map[*Layout][]*Table

// How sure it is that a source holds a table. The ranks of its names come between the first two.
const (
	bySaying   = -1 // the user said so
	byOwnName  = 1  // up to here, a second source is a fault
	byContents = 100
	byNameOnly = 200 // a likely name, but not the headings
)

// GuideTitle heads the sheet of a template that explains the others, and says that it is not read.
const GuideTitle = "How to fill in this workbook"

// Assign decides which table each source holds, by its name or else by its headings, and tells of the rest.
func Assign(sources []*Source, mapping *Mapping, log Log) Set {
	set, ranks := Set{}, map[*Layout]int{}
	offer := func(t *Table, rank int) {
		if best, ok := ranks[t.Layout]; !ok || rank < best {
			set[t.Layout], ranks[t.Layout] = []*Table{t}, rank
		} else if rank == best {
			set[t.Layout] = append(set[t.Layout], t)
		}
	}
	var nameless, left []*Source
	for _, source := range sources {
		layout, mapped := mapping.sheet(source)
		rank := bySaying
		if !mapped {
			layout, rank = Named(source.Name)
		}
		if mapped && layout == nil || layout == nil && source.isGuide() {
			continue
		}
		if left = append(left, source); layout == nil {
			nameless = append(nameless, source)
		} else if t := Open(source, layout, mapping, log); t.convinces(rank) {
			offer(t, rank)
		} else if nameless = append(nameless, source); layout == Courses || layout == Rooms {
			offer(t, byNameOnly)
		}
	}
	for _, source := range nameless {
		if t := recognise(source, mapping, log); t != nil {
			offer(t, byContents)
		}
	}
	for _, source := range left {
		set.tell(source, ranks, mapping, log)
	}
	return set
}

func (s *Source) isGuide() bool { return len(s.top(0)) > 0 && s.top(0)[0].At(0).Text == GuideTitle }

// Named returns the table that a name such as "Rooms" or "Room list 2027" suggests, and how surely.
func Named(name string) (best *Layout, least int) {
	s := spell(name)
	s.unnumbered = strings.TrimSuffix(strings.TrimSuffix(strings.Trim(s.plain, "0123456789"), "data"), "table")
	for _, layout := range Instance {
		layout.prepare()
		rank, ok := layout.names.rank(s, true)
		if ok && (best == nil || rank < least) {
			best, least = layout, max(rank, byOwnName)
		}
	}
	return best, least
}

// convinces reports whether a table's headings bear out its name. A sheet called Staff or Rules may be
// there for people only.
func (t *Table) convinces(rank int) bool {
	switch t.Layout {
	case Teachers:
		return rank == bySaying || t.Complete()
	case Rules, Enrolments:
		return rank == bySaying || t.Complete() || rank == byOwnName && t.filled() > 1
	case Unavailability, Availability:
		return rank <= byOwnName && t.Layout == Unavailability || rank == bySaying || t.Has(Day, Period, Start)
	}
	return rank <= byOwnName || t.Complete()
}

// recognise returns the table that a source's headings show it to be, if they leave no doubt.
func recognise(source *Source, mapping *Mapping, log Log) *Table {
	if len(source.Readings) == 0 || source.Readings[0].Hidden {
		return nil
	}
	open := func(layout *Layout) *Table { return Open(source, layout, mapping, log) }
	courses, rooms, enrolments := open(Courses), open(Rooms), open(Enrolments)
	taught := courses.Has(Lectures, Hours, LTP, LectureHours, PracticalHours, Credits)
	student, _ := enrolments.Heading(Student)
	switch {
	case rooms.Complete() && rooms.Has(Capacity) && !taught && !courses.Has(Teacher, Day):
		return rooms
	case courses.Complete() && taught && len(courses.places) > 2:
		return courses
	case enrolments.Complete() && enrolments.filled() <= 4 && spell(student).plain == "student" && !taught:
		return enrolments
	}
	return nil
}

// tell says what became of a source, unless that is plain from its name.
func (set Set) tell(source *Source, ranks map[*Layout]int, mapping *Mapping, log Log) {
	at := Place{Table: source.Where}
	for _, layout := range Instance {
		i := slices.IndexFunc(set[layout], func(t *Table) bool { return t.Source == source })
		switch {
		case i < 0:
			continue
		case i > 0 && ranks[layout] == byOwnName:
			log.Fault(at, "the table %s is also in %s", layout.Name, set[layout][0].Where)
			set[layout] = slices.Delete(set[layout], i, i+1)
		case ranks[layout] == byContents || len(set[layout]) > 1 && ranks[layout] > byOwnName:
			log.Assume(at, len(set[layout]) > 1 && layout != Week || layout == Enrolments, "this was read as the table %s; if it is "+
				"not, give --sheet %s",
				layout.Name, quoted(source.Name, ignoreWord))
		}
		return
	}
	t := Open(source, Courses, mapping, log)
	if len(t.top) == 0 {
		return // there is nothing to see
	}
	if layout, _ := Named(source.Name); len(set[layout]) > 0 {
		log.PassOver(at, true, "this was passed over, as the table %s is in %s; to read it instead, give --sheet %s",
			layout.Name, words.Shown(set[layout][0].Name), quoted(source.Name, layout.Name))
		return
	}
	headings := ""
	if t.filled() > 1 {
		headings = " (its headings are " + t.found() + ")"
	}
	log.PassOver(at, !aboutTheFile.Has(source.Name), "this is none of the known tables, so it was passed over%s; to use it, give --sheet %s",
		headings, quoted(source.Name, "TABLE"))
}

var aboutTheFile = words.SetOf("guide readme notes instructions help about cover contents legend changelog timetable")
