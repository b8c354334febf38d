package tables

import (
	"slices"

	"github.com/pincer-timetabling/pincer/format/internal/cells"
	"github.com/pincer-timetabling/pincer/format/internal/words"
)

// isTotal reports whether the columns that are read hold only figures, but for a label. Either that is a
// word such as Total, or the figures are the sums above and the label, if any, is such as "Physics total".
func (s *sifter) isTotal(row cells.Row, first int) bool {
	isList, place := s.Layout == Courses || s.Layout == Rooms, first
	if isList {
		if key := s.places[s.Layout.Columns[0].Heading][0]; !row.At(key).Own() {
			place = max(first, slices.IndexFunc(row.Cells, func(cell cells.Cell) bool { return cell.Own() && words.Total(cell.Text) }))
		} else if words.MentionsTotal(row.At(key).Text) {
			place = key
		}
	}
	label := words.Name(row.Cells[place].Text)
	if !isList && !words.Total(label) {
		return false
	}
	if words.Numeric(label) {
		place = -1
	}
	onlyFigures, summed := s.addUp(row, place)
	switch {
	case !onlyFigures:
		return false
	case words.Total(label) || summed && (place < 0 || words.All(label) || words.MentionsTotal(label)):
		return true
	case words.MentionsTotal(label):
		s.log.Assume(Place{s.Where, row.Number, 0}, true, "%s is not the sum of the rows above, so it was read as one more", shownRow(row))
	}
	return false
}

// addUp adds a row's figures to the sums, and says whether each was the sum so far. A remark in a column
// that is not read makes no difference.
func (s *sifter) addUp(row cells.Row, label int) (onlyFigures, summed bool) {
	onlyFigures, summed = true, s.rows > 1
	figures := 0
	for k, cell := range row.Cells {
		if !cell.Own() || k == label {
			continue
		}
		figure, read := words.Figure(words.Name(cell.Text)), k < len(s.owners) && s.owners[k] >= 0
		if !words.Numeric(figure) {
			onlyFigures = onlyFigures && (cell.Uncomputed || words.Nothing(figure) || !read && s.Layout != Settings && s.Layout != Curricula)
			summed = summed && !read
			continue
		}
		number, err := words.Number(figure)
		countable := err == nil && k < len(s.sums)
		summed = summed && countable && number == s.sums[k] && (!read || s.Layout.Columns[s.owners[k]].Traits&Numbers != 0)
		if figures++; countable {
			s.sums[k] += number
		}
	}
	return onlyFigures, summed && figures > 0
}
