package tables

import (
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/cells"
	"github.com/pincer-timetabling/pincer/format/internal/words"
)

// sifter tells data from titles, totals and footnotes.
type sifter struct {
	*Table
	exact func(string) bool
	band  string
	above cells.Row
	sums  []int // by heading, over the rows of data
	rows  int
}

func (s *sifter) isData(row cells.Row) bool {
	at := Place{s.Where, row.Number, 0}
	switch {
	case row.Err != nil:
		s.log.Fault(at, "%v", row.Err)
	case row.Number == s.row:
		s.checkFormulas(row)
	case row.Number < s.row:
		s.passOverTitle(row)
	case s.Layout.Verbatim || !s.isAside(row, at):
		s.repeatDittos(row)
		if s.checkFormulas(row); !s.checkStrays(row) {
			return false
		}
		if row.Hidden {
			s.log.Assume(at, true, "the row is hidden, and was read all the same; delete it to leave it out")
		} else if row.Struck {
			s.log.Assume(at, true, "the row has text that is struck through, and was read all the same; delete that to leave it out")
		}
		s.above, s.rows = row, s.rows+1
		return true
	}
	return false
}

// texts returns what a row's own cells say.
func texts(row cells.Row) (all []string) {
	for _, cell := range row.Cells {
		if cell.Own() && !cell.Uncomputed {
			all = append(all, words.Name(cell.Text))
		}
	}
	return all
}

func shownRow(row cells.Row) string { return words.Shown(strings.Join(texts(row), " ")) }

func (s *sifter) passOverTitle(row cells.Row) {
	var own []string
	for k, cell := range row.Cells {
		if text := words.Name(cell.Text); cell.Own() && text != s.heading(k) {
			own = append(own, text)
		}
	}
	if len(own) > 0 {
		looksLikeData := len(own) > 2 && slices.ContainsFunc(own, words.Numeric)
		s.log.PassOver(Place{s.Where, row.Number, 0}, looksLikeData, "%s, above the header, was passed over", words.Shown(strings.Join(own, " ")))
	}
}

// isAside tells of a row that is in the table but not of it.
func (s *sifter) isAside(row cells.Row, at Place) bool {
	first := slices.IndexFunc(row.Cells, cells.Cell.Own)
	text, rest := words.Name(row.Cells[first].Text), row.Cells[first+1:]
	lone := !slices.ContainsFunc(rest, cells.Cell.Own) && !slices.ContainsFunc(row.Cells, func(c cells.Cell) bool { return c.Below })
	spans := lone && len(rest) > 0 && rest[0].Beside && s.heading(first+1) != ""
	switch {
	case s.exact(text) || slices.ContainsFunc(row.Cells, func(c cells.Cell) bool { return c.Uncomputed }) && !words.Total(text):
		return false
	case text == s.heading(first) && len(texts(row)) > 1 && slices.Equal(texts(row), slices.DeleteFunc(slices.Clone(s.headings), words.Nothing)):
		s.log.PassOver(at, false, "the row repeats the header, and was passed over")
	case s.isTotal(row, first):
		s.log.PassOver(at, false, "%s was taken for a row of totals, and passed over", shownRow(row))
		clear(s.sums)
	case lone && words.Divider(text):
		s.log.PassOver(at, false, "%s was passed over", shownRow(row))
	case lone && s.Layout == Courses && words.Stage(text):
		if s.Has(Curriculum, Year, Term) {
			s.log.PassOver(at, false, "%s was taken for a title, and passed over", words.Shown(text))
		} else {
			s.band = text
			s.log.Assume(at, true, "%s was read as the year or semester of the courses under it", words.Shown(text))
		}
	case spans || lone && (words.Footnote(text) || words.Sentence(text)):
		s.log.PassOver(at, true, "%s was taken for a remark, and passed over", shownRow(row))
	default:
		return s.isOutside(row, at)
	}
	return true
}

// isOutside tells of a row that has nothing in any column that is read.
func (s *sifter) isOutside(row cells.Row, at Place) bool {
	for k, cell := range row.Cells {
		if !cell.Blank() && !cell.Beside && k < len(s.owners) && s.owners[k] >= 0 {
			return false
		}
	}
	s.log.PassOver(at, !words.Numeric(strings.Join(texts(row), " ")), "%s is in no column that is read, and was passed over", shownRow(row))
	return true
}

func (s *sifter) repeatDittos(row cells.Row) {
	for k, cell := range row.Cells {
		if text := strings.TrimSpace(cell.Text); words.Ditto(text) && !s.Layout.Verbatim && s.Layout != Settings && s.rows > 0 && !s.exact(text) {
			row.Cells[k] = s.above.At(k)
		}
	}
}

// checkFormulas refuses a cell that would be read, if its formula has failed or has no value.
func (s *sifter) checkFormulas(row cells.Row) {
	for k, cell := range row.Cells {
		at, text := Place{s.Where, row.Number, k + 1}, strings.TrimSpace(cell.Text)
		switch {
		case cell.Beside || s.heading(k) != "" && s.owners[k] < 0:
		case cell.Uncomputed:
			s.log.Fault(at, "the cell is a formula whose value was not saved; open the workbook in Excel or LibreOffice, recalculate it and save it")
		case words.Failure(text) && !s.exact(text) && row.Number > s.row:
			s.log.Fault(at, "the cell holds %s, the mark of a failed formula", text)
		}
	}
}

// checkStrays tells of the cells that have no heading and continue no list.
func (s *sifter) checkStrays(row cells.Row) (sound bool) {
	inList := false
	for k, cell := range row.Cells {
		switch {
		case s.heading(k) != "":
			inList = s.owners[k] >= 0 && s.Layout.Columns[s.owners[k]].Traits&List != 0 && !s.ticked.Has(k)
		case inList || !cell.Own():
		case s.sheet.Delimited && k >= len(s.headings):
			s.log.Fault(Place{s.Where, row.Number, 0}, "the row has %d cells and the header %d; put quotes around a name that holds the separator",
				len(row.Cells), len(s.headings))
			return false
		default:
			s.log.PassOver(Place{s.Where, row.Number, k + 1}, k > 0 || !words.Numeric(cell.Text), // rows may be numbered
				"%s has no heading above it, and was passed over", words.Shown(words.Name(cell.Text)))
		}
	}
	return true
}
