package tables

import (
	"cmp"
	"errors"
	"slices"

	"github.com/pincer-timetabling/pincer/format/internal/cells"
	"github.com/pincer-timetabling/pincer/format/internal/lazy"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/internal/terms"
)

// How many filled rows, and cells in them, may stand above a table's header.
const (
	maxTitleRows  = 50
	maxTitleCells = 2 * cells.MaxColumns
)

// Source is a sheet, or a CSV file under each delimiter that it might have.
type Source struct {
	Name string
	// Where is how messages name it.
	Where    string
	Readings []cells.Sheet

	tops [][]cells.Row // by reading, its first rows
}

// CSVSource returns the source of a text.
func CSVSource(name, where, text string) *Source {
	s := &Source{Name: name, Where: where}
	for _, delimiter := range cells.Delimiters {
		s.Readings = append(s.Readings, cells.CSV(name, text, delimiter))
	}
	return s
}

func (s *Source) top(reading int) []cells.Row {
	for i := len(s.tops); i <= reading; i++ {
		var rows []cells.Row
		size := 0
		for row := range s.Readings[i].Rows {
			if rows, size = append(rows, row), size+len(row.Cells); len(rows) > maxTitleRows || size > maxTitleCells {
				break
			}
		}
		s.tops = append(s.tops, rows)
	}
	return s.tops[reading]
}

// Table is a source whose header has been looked for.
type Table struct {
	*Source
	Layout *Layout

	sheet    cells.Sheet
	top      []cells.Row
	row      int // of the header; 0 if there is none
	headings []string
	owners   []int            // by heading: the column of the layout, or one of the values below
	places   map[string][]int // by proper heading: where its cells are, the first being its own
	ticked   terms.Set        // the places whose heading counts for each row that ticks it
	byDay    bool             // they are days
	mapping  *Mapping
	log      Log
}

const (
	unowned = -1 - iota
	ignored
)

// Open finds the header under which most of a layout's columns are there.
func Open(source *Source, layout *Layout, mapping *Mapping, log Log) *Table {
	layout.prepare()
	var best *Table
	for i, sheet := range source.Readings {
		blank := Table{Source: source, Layout: layout, sheet: sheet, top: source.top(i), mapping: mapping, log: log}
		if t := blank.findHeader(); best == nil || t.merit() > best.merit() {
			best = t
		}
	}
	best.findGrid()
	return best
}

// merit ranks one reading of a source against another. With no header, a refusal says most.
func (t *Table) merit() int {
	const perColumn = cells.MaxColumns + 2
	merit := perColumn * len(t.places)
	if len(t.top) > 0 && errors.Is(t.top[0].Err, cells.ErrTooWide) {
		return perColumn - 1
	}
	if len(t.places) > 0 {
		return merit + min(t.filled(), 2)
	}
	widest := 0
	for _, row := range t.top {
		widest = max(widest, len(row.Cells))
	}
	return widest
}

func (t *Table) filled() (count int) {
	for _, heading := range t.headings {
		if heading != "" {
			count++
		}
	}
	return count
}

// findHeader returns the table under the first of the rows that name most columns. A row with figures
// is data unless it names all that is needed, and a lone cell is a title if any wider row will do.
func (t Table) findHeader() *Table {
	best := &t
	for i, row := range t.top {
		next := t.headed(row, cells.Row{})
		if i > 0 && t.top[i-1].Number == row.Number-1 && len(next.places) > 1 && !next.Complete() {
			next = t.headed(row, t.top[i-1]) // the lower half of a header of two rows
		}
		switch figures := slices.ContainsFunc(next.headings, words.Numeric); {
		case row.Err != nil || figures && (!next.Complete() || len(next.places) < 2):
		case best.filled() == 1 && next.filled() > 1 && len(next.places) >= len(best.places)-1 && !best.dataBelow(i):
			best = next
		case len(next.places) > len(best.places) && (next.filled() > 1 || best.filled() < 2) || best.row == 0:
			best = next
		}
	}
	return best
}

// dataBelow reports whether a header of one cell has rows of one cell under it, before the row at an index.
func (t *Table) dataBelow(end int) bool {
	const enough = 3
	return len(t.places) > 0 && end >= enough && t.top[end-enough].Number > t.row
}

// headed returns the table with a row as its header. A blank heading is taken from the row above.
func (t Table) headed(row, above cells.Row) *Table {
	t.row, t.places = row.Number, map[string][]int{}
	t.headings = make([]string, max(len(row.Cells), len(above.Cells)))
	t.owners = slices.Repeat([]int{unowned}, len(t.headings))
	type fit struct{ rank, column, place int }
	var fits []fit
	spellings := make([]spelling, len(t.headings))
	for k := range t.headings {
		cell := row.At(k)
		if cell.Blank() {
			cell = above.At(k)
		}
		if cell.Beside || cell.Blank() {
			continue
		}
		t.headings[k] = words.Name(cell.Text)
		spellings[k] = spell(t.headings[k])
		if column, mapped := t.mapping.column(t.Source, t.Layout, t.headings[k]); mapped && column == ignored {
			t.owners[k] = ignored
		} else if mapped {
			fits = append(fits, fit{-1, column, k})
		} else {
			for column := range t.Layout.Columns {
				if rank, ok := t.Layout.rank(column, t.headings[k], spellings[k]); ok {
					fits = append(fits, fit{rank, column, k})
				}
			}
		}
	}
	slices.SortStableFunc(fits, func(a, b fit) int { return cmp.Or(a.rank-b.rank, a.column-b.column) })
	// The key comes first, as a heading such as Title names the course unless another does.
	for _, keys := range []bool{true, false} {
		for _, f := range fits {
			column := t.Layout.Columns[f.column]
			taken := t.places[column.Heading]
			if t.owners[f.place] != unowned || keys != (column.Traits&Key != 0 || f.rank < 0) {
				continue
			}
			if len(taken) == 0 || column.Traits&List != 0 && (f.rank < 0 || continues(spellings[taken[0]], spellings[f.place])) {
				t.owners[f.place], t.places[column.Heading] = f.column, append(taken, f.place)
			}
		}
	}
	return &t
}

// continues reports whether two headings are of one list, as Teacher and Teacher 2 are.
func continues(first, next spelling) bool {
	return first.unnumbered == next.unnumbered && (next.plain != next.unnumbered || first.plain != first.unnumbered || first.key == next.key)
}

// hourLetters matches L-T-P in any order, with letters for self-study, projects, drawing or credits.
var hourLetters = lazy.Regexp(`^l[tp][tpsjdc]{0,4}(hours|hrs)?$`)

func (l *Layout) rank(column int, heading string, s spelling) (int, bool) {
	rank, ok := l.ranks[column].rank(s, l.Columns[column].Traits&List != 0)
	if !ok && l.Columns[column].Heading == LTP {
		return loosely, hourLetters().MatchString(s.plain)
	}
	if !ok && l == Teachers {
		phrase, known := ReadRule(heading)
		return loosely, known && !phrase.Wish && !phrase.Break && phrase.Value == "" && RuleTitle(phrase.Kind) == l.Columns[column].Heading
	}
	return rank, ok
}

// Has reports whether the table has any of some columns.
func (t *Table) Has(headings ...string) bool {
	return slices.ContainsFunc(headings, func(heading string) bool { return len(t.places[heading]) > 0 })
}

// Complete reports whether the table has a header with every key.
func (t *Table) Complete() bool {
	return len(t.places) > 0 && !slices.ContainsFunc(t.Layout.Columns, func(c Column) bool { return c.Traits&Key != 0 && !t.Has(c.Heading) })
}

// Heading returns a column's heading as the table spells it, and its place.
func (t *Table) Heading(heading string) (string, Place) {
	if !t.Has(heading) {
		return "", Place{t.Where, t.row, 0}
	}
	k := t.places[heading][0]
	return t.headings[k], Place{t.Where, t.row, k + 1}
}

// Move reads a column as another, which its cells show it to be. To no heading, it is not read.
func (t *Table) Move(from, to string) {
	for _, k := range t.places[from] {
		if t.owners[k] = t.Layout.column(to); to == "" {
			t.owners[k] = ignored
		} else {
			t.places[to] = append(t.places[to], k)
		}
	}
	delete(t.places, from)
}

// Used pairs each heading that is read with the proper one.
func (t *Table) Used() (pairs [][2]string) {
	for k, owner := range t.owners {
		if owner >= 0 {
			pairs = append(pairs, [2]string{t.headings[k], t.Layout.Columns[owner].Heading})
		}
	}
	return pairs
}
