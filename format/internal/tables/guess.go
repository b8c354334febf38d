package tables

import (
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/words"
)

// What an unknown heading might be.

// outranked returns the column that a heading fits, though another fits it better.
func (t *Table) outranked(heading string) string {
	if i := t.Layout.columnFor(heading); i >= 0 && t.Has(t.Layout.Columns[i].Heading) {
		return t.Layout.Columns[i].Heading
	}
	return ""
}

// likeliestColumn returns the column that an unknown heading most resembles, unless the table has that.
func (t *Table) likeliestColumn(s spelling) (heading string) {
	best := 0.0
	for i, column := range t.Layout.Columns {
		if likeness := t.Layout.ranks[i].likeness(s); likeness > best && column.Heading != Title {
			heading, best = column.Heading, likeness
		}
	}
	if t.Has(heading) {
		return ""
	}
	return heading
}

// Candidate returns the unknown heading that is likeliest to be a missing column: by its spelling, or
// else by what stands under it.
func (t *Table) Candidate(wanted string) (heading string) {
	i, best := t.Layout.column(wanted), 0.0
	for k, other := range t.headings[:min(len(t.headings), mostMatched)] {
		s := spell(other)
		if t.owners[k] != unowned || s.key == "" || idle[s.key] || idle[s.plain] {
			continue
		}
		merit := 1 + t.Layout.ranks[i].likeness(s)
		if merit == 1 {
			merit = t.fitness(k, t.Layout.Columns[i])
		}
		if likeliest := t.likeliestColumn(s); merit > best && (likeliest == "" || merit > 1 || wanted == Lectures) {
			heading, best = other, merit
		}
	}
	return heading
}

// fitness says from 0 to 1 how well the first cells under a heading would suit a column. Figures in the
// tens are more likely to count students or seats than lectures.
func (t *Table) fitness(k int, column Column) float64 {
	const many = 12
	var filled, figures, large, numeric int
	for _, row := range t.top {
		if text := words.Name(row.At(k).Text); row.Number > t.row && text != "" {
			number, err := words.Number(text)
			numeric += count(words.Numeric(text) && !strings.Contains(text, ":"))
			filled, figures, large = filled+1, figures+count(err == nil), large+count(number > many)
		}
	}
	switch mostlyFigures := 2*figures > filled; {
	case column.Heading == Lectures && !mostlyFigures && 2*numeric > filled: // such as 3-1-2
		return 0.25
	case filled == 0 || mostlyFigures != (column.Traits&Numbers != 0) && column.Traits&Key == 0:
		return 0
	case mostlyFigures && (column.Traits&Numbers == 0 || 2*large > filled == (column.Heading == Lectures)):
		return 0.25
	}
	return 0.5
}

func count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
