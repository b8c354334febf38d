package tables

import (
	"iter"
	"slices"

	"github.com/pincer-timetabling/pincer/format/internal/cells"
	"github.com/pincer-timetabling/pincer/format/internal/words"
)

// Row is a row of data.
type Row struct {
	Table *Table
	// Band is the last row above that spanned the table, such as "Semester 1".
	Band string
	row  cells.Row
	day  int // in a grid of days, the column that it stands for, from 1
}

// Field is a cell of a row, or the lack of one.
type Field struct {
	Text   string // as it is displayed, on one line
	Lines  string // with its line breaks
	Stored string // the number behind it, if that differs
	At     Place
	Merged bool // with the cell above
	Beside bool // merged with the cell to its left
	// Stray says that it has no heading, and is only taken for more of the list to its left.
	Stray bool
}

// At returns the row's place.
func (r Row) At() Place { return Place{r.Table.Where, r.row.Number, 0} }

// Width returns the number of cells that the row holds in memory.
func (r Row) Width() int { return len(r.row.Cells) }

// Get returns the row's cell in a column.
func (r Row) Get(heading string) Field {
	if places := r.Table.places[heading]; len(places) > 0 {
		return r.field(places[0])
	}
	return Field{At: r.At()}
}

// List returns the filled cells of a list, under all of its headings and to the right of each.
func (r Row) List(heading string) (fields []Field) {
	t := r.Table
	if fields, ok := r.ofDay(heading); ok {
		return fields
	}
	for _, first := range t.places[heading] {
		if t.ticked.Has(first) {
			if f := r.tick(first); f.Text != "" {
				fields = append(fields, f)
			}
			continue
		}
		for k := first; k < len(r.row.Cells) && (k == first || t.heading(k) == ""); k++ {
			if f := r.field(k); f.Text != "" && (k == first || !r.row.Cells[k].Beside) {
				f.Stray = k > first
				fields = append(fields, f)
			}
		}
	}
	return fields
}

func (r Row) field(k int) Field {
	cell := r.row.At(k)
	f := Field{Text: words.Name(cell.Text), Lines: cell.Text, Stored: cell.Stored, At: Place{r.Table.Where, r.row.Number, k + 1}, Merged: cell.Below}
	f.Beside = cell.Beside
	if r.Table.Layout.Verbatim {
		f.Text = words.Line(cell.Text)
	}
	return f
}

func (t *Table) heading(k int) string {
	if k < len(t.headings) {
		return t.headings[k]
	}
	return ""
}

// Distinct looks ahead at the texts of a column, in the rows that fill some others. It tells of nothing.
func (t *Table) Distinct(heading string, filled []string, most int) (texts []string) {
	seen := map[string]bool{"": true}
	for cellsOfRow := range t.sheet.Rows {
		row := Row{Table: t, row: cellsOfRow}
		text := row.Get(heading).Text
		if cellsOfRow.Number <= t.row || seen[text] || slices.ContainsFunc(filled, func(other string) bool { return row.Get(other).Text == "" }) {
			continue
		}
		if seen[text], texts = true, append(texts, text); len(texts) == most {
			break
		}
	}
	return texts
}

// Delimited reports whether the table is a CSV file.
func (t *Table) Delimited() bool { return t.sheet.Delimited }

// Rows yields the rows of data, and tells of all others. An exact text is a name, whatever it looks like.
func (t *Table) Rows(exact func(string) bool) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		s := sifter{Table: t, exact: exact, sums: make([]int, len(t.headings))}
		for row := range t.sheet.Rows {
			if t.log.Stopped() {
				return
			}
			if !s.isData(row) {
				continue
			}
			for next := range (Row{Table: t, Band: s.band, row: row}).days {
				if !yield(next) {
					return
				}
			}
		}
	}
}
