// Package cells reads workbooks and CSV text as a person sees them: formatted, merged and computed.
// It says what it sees and judges nothing. Rows are streamed, as a table may have millions.
package cells

import (
	"iter"
	"slices"
	"strings"
)

// Sheet is a sheet of a workbook, or a CSV file.
type Sheet struct {
	Name string
	// Rows yields the rows that hold anything, as often as it is asked.
	Rows iter.Seq[Row]
	// Delimited says that a stray delimiter would shift the cells of a row.
	Delimited bool

	Hidden        bool
	HiddenColumns [][2]int // the first and last of each run, from 1
	// Comments and Drawings say that more can be seen than the cells hold.
	Comments, Drawings bool
}

// Row is a row, or what is wrong with the file there.
type Row struct {
	Number int // from 1
	Cells  []Cell
	Hidden bool
	Struck bool // some of its text is struck through
	Err    error
}

// Cell is one cell.
type Cell struct {
	Text string // as it is displayed
	// Stored is the number behind the text, where the two differ: 2.1 for 2.10, or 0.375 for 9:00.
	Stored string
	// Uncomputed says that it is a formula whose value the file does not hold.
	Uncomputed bool
	// Below and Beside say that it repeats the merged cell above it, or to its left.
	Below, Beside bool
}

// Blank reports whether there is nothing to see in a cell.
func (c Cell) Blank() bool { return !c.Uncomputed && strings.TrimSpace(c.Text) == "" }

// Own reports whether a cell holds anything that is not merely repeated from another.
func (c Cell) Own() bool { return !c.Below && !c.Beside && !c.Blank() }

// At returns a cell by its index, which may be outside the row.
func (r Row) At(k int) Cell {
	if k < 0 || k >= len(r.Cells) {
		return Cell{}
	}
	return r.Cells[k]
}

func (r Row) blank() bool { return !slices.ContainsFunc(r.Cells, Cell.Own) }
