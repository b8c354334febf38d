package cells

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

// MaxColumns is a workbook's own limit, which CSV is held to as well.
const MaxColumns = 16_384

// Delimiters are those that CSV files are found with.
const Delimiters = ",;\t|"

var (
	// ErrTooWide is a row's error if it has more than [MaxColumns] cells.
	ErrTooWide = fmt.Errorf("the row has more than the limit of %d columns, or an unmatched quote", MaxColumns)
	errCutOff  = errors.New("the file ends in the middle of this row; is it cut off?")
)

// CSV reads a text whose lines end in "\n". It numbers rows by their first line, as an editor shows them.
func CSV(name, text string, delimiter rune) Sheet {
	wide := tooWideRow(text, delimiter)
	return Sheet{Name: name, Delimited: true, Rows: func(yield func(Row) bool) {
		if wide > 0 {
			yield(Row{Number: wide, Err: ErrTooWide})
			return
		}
		reader := csv.NewReader(strings.NewReader(text))
		reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace, reader.ReuseRecord = delimiter, -1, delimiter != '\t', true
		for width := 0; ; {
			texts, err := reader.Read()
			if errors.Is(err, io.EOF) {
				return
			}
			var row Row
			if failure, ok := errors.AsType[*csv.ParseError](err); ok {
				row = Row{Number: failure.StartLine, Err: fmt.Errorf("%w; a cell with a quote must be in quotes, with its own doubled", failure.Err)}
			} else {
				row.Number, _ = reader.FieldPos(0)
				row.Cells = make([]Cell, len(texts))
				for k, cell := range texts {
					row.Cells[k].Text = unguard(cell)
				}
				if len(texts) < width && reader.InputOffset() == int64(len(text)) && !strings.HasSuffix(text, "\n") {
					row.Err = errCutOff
				}
				width = len(texts)
			}
			if (row.Err != nil || !row.blank()) && !yield(row) {
				return
			}
		}
	}}
}

// tooWideRow returns the first row with too many delimiters, or 0. encoding/csv would allocate it whole.
func tooWideRow(text string, delimiter rune) int {
	var number, row, delimiters, quotes int
	for line := range strings.Lines(text) {
		if number++; quotes%2 == 0 {
			row, delimiters = number, 0
		}
		quotes += strings.Count(line, `"`)
		if delimiters += strings.Count(line, string(delimiter)); delimiters >= MaxColumns {
			return row
		}
	}
	return 0
}

// looksLikeFormula reports whether a spreadsheet might run a cell, apostrophes before it aside.
func looksLikeFormula(cell string) bool {
	first, _ := utf8.DecodeRuneInString(strings.TrimLeft(cell, "'"))
	return strings.ContainsRune("=+-@＝＋－＠", first)
}

// Guard keeps a cell of a CSV file text when a spreadsheet opens it. Reading undoes that.
func Guard(cell string) string {
	if looksLikeFormula(cell) {
		return "'" + cell
	}
	return cell
}

func unguard(cell string) string {
	if looksLikeFormula(cell) {
		return strings.TrimPrefix(cell, "'")
	}
	return cell
}
