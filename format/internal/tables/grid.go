package tables

import (
	"slices"

	"github.com/pincer-timetabling/pincer/format/internal/cells"
	"github.com/pincer-timetabling/pincer/format/internal/when"
	"github.com/pincer-timetabling/pincer/format/internal/words"
)

// Some tables are kept as grids, whose headings are data: a column for each course, with an x for each
// student who takes it, or a column for each day, with the times at which a teacher is away.

// findGrid makes such headings the column that the table lacks.
func (t *Table) findGrid() {
	for _, heading := range []string{Curriculum, Programme, Year, Term} { // such as Year 1 and Year 2
		for _, k := range t.places[heading] {
			if t.isMarked(k) {
				t.ticked.Add(k)
			}
		}
	}
	if t.Layout == Curricula && !t.Has(Curriculum) && t.IsGrid() {
		t.Move(Year, Curriculum)
		t.Move(Term, Curriculum)
	}
	var lacking []string
	for _, column := range t.Layout.Columns {
		if column.Traits&Key != 0 && !t.Has(column.Heading) {
			lacking = append(lacking, column.Heading)
		}
	}
	switch {
	case (t.Layout == Unavailability || t.Layout == Availability) && !t.Has(Day):
		t.claim(Day, func(k int) bool { return when.Weekday(t.headings[k]) >= 0 })
		t.byDay = t.Has(Day)
	case len(lacking) == 1 && len(t.places) > 0 && t.Layout.Columns[t.Layout.column(lacking[0])].Traits&List != 0:
		t.claim(lacking[0], func(k int) bool { return t.isTicked(k) && !idle[words.Key(t.headings[k])] })
	}
}

// claim gives a column the unknown headings that pass a test, if there are several.
func (t *Table) claim(heading string, test func(k int) bool) {
	var places []int
	for k, owner := range t.owners {
		if owner == unowned && t.headings[k] != "" && test(k) {
			places = append(places, k)
		}
	}
	if len(places) > 1 {
		t.places[heading] = places
		for _, k := range places {
			t.owners[k] = t.Layout.column(heading)
			t.ticked.Add(k)
		}
	}
}

// isTicked reports whether the first cells under a heading are all yes or no.
func (t *Table) isTicked(k int) bool {
	return !slices.ContainsFunc(t.top, func(row cells.Row) bool {
		_, isFlag := words.Flag(words.Name(row.At(k).Text))
		return row.Number > t.row && !isFlag && !words.Total(words.Name(row.At(0).Text))
	})
}

// isMarked reports whether a column is ticked with an x or the like, and not with 0 and 1, which may be names.
// Under the column's own name, so may an X.
func (t *Table) isMarked(k int) bool {
	if _, own := t.Layout.ranks[t.owners[k]][spell(t.headings[k]).plain]; own {
		return false
	}
	marks := slices.DeleteFunc(slices.Clone(t.top), func(row cells.Row) bool { return row.Number <= t.row || row.At(k).Blank() })
	return len(marks) > 0 && t.isTicked(k) && !slices.ContainsFunc(marks, func(row cells.Row) bool { return words.Numeric(row.At(k).Text) })
}

// tick returns a grid's heading as a field, if the row's cell under it says yes.
func (r Row) tick(k int) (f Field) {
	f = r.field(k)
	ticked, isFlag := words.Flag(f.Text)
	if !isFlag && !r.Table.byDay {
		r.Table.log.Fault(f.At, "%s is neither yes nor no, as the other cells of this grid are", words.Shown(f.Text))
	}
	if !ticked && isFlag {
		return Field{At: f.At}
	}
	return Field{Text: r.Table.headings[k], Lines: r.Table.headings[k], At: f.At}
}

// days yields a row of a grid once for each day that has anything, and any other row as it is.
func (r Row) days(yield func(Row) bool) {
	if !r.Table.byDay {
		yield(r)
		return
	}
	for _, k := range r.Table.places[Day] {
		if r.day = k + 1; r.tick(k).Text != "" && !yield(r) {
			return
		}
	}
}

// ofDay returns the day or the periods of one of the rows that days yields.
func (r Row) ofDay(heading string) ([]Field, bool) {
	if r.day == 0 || heading != Day && heading != Period {
		return nil, false
	}
	cell := r.field(r.day - 1)
	switch _, isFlag := words.Flag(cell.Text); {
	case heading == Day:
		return []Field{r.tick(r.day - 1)}, true
	case !isFlag || words.Numeric(cell.Text) && !r.Table.isTicked(r.day-1):
		return []Field{cell}, true
	}
	cell.Text, cell.Lines, cell.Stored = "all", "all", ""
	return []Field{cell}, !r.Table.Has(Period, Start)
}

// IsGrid reports whether some of the table's headings are data.
func (t *Table) IsGrid() bool { return len(t.ticked) > 0 }
