package cells

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// maxUnpackedSize is sixteen times the largest public instance as a workbook.
const maxUnpackedSize = 256 << 20

var errUnpacksTooLarge = fmt.Errorf("the workbook unpacks to more than the limit of %d MB", maxUnpackedSize>>20)

// IsWorkbook reports whether a file is a spreadsheet's own, of any kind, and not text.
func IsWorkbook(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || isLegacy(data)
}

func isLegacy(data []byte) bool {
	return bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"))
}

func otherKind(kind string) error {
	return fmt.Errorf("this is %s, which Pincer does not read; open it, choose File > Save As, and save it as an Excel workbook (.xlsx)", kind)
}

// ReadWorkbook gives read the sheets of an .xlsx file, if it is whole and within the limits.
func ReadWorkbook(data []byte, read func([]Sheet)) (err error) {
	archive, err := openArchive(data)
	if err != nil {
		return err
	}
	defer damaged(&err)
	// Equal limits keep excelize from unpacking into temporary files.
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{
		UnzipSizeLimit: maxUnpackedSize, UnzipXMLSizeLimit: maxUnpackedSize, ShortDatePattern: "yyyy-mm-dd",
	})
	if err != nil {
		return fmt.Errorf("the workbook is damaged: %w", err)
	}
	defer file.Close()
	surveys, err := surveyArchive(archive, file)
	if err != nil {
		return err
	}
	book := &workbook{file: file}
	var sheets []Sheet
	for _, name := range file.GetSheetList() {
		found := cmp.Or(surveys[name], &survey{})
		sheet := found.Sheet
		sheet.Name = name
		sheet.Rows = func(yield func(Row) bool) {
			if number, err := book.rows(name, found, yield); err != nil {
				yield(Row{Number: number, Err: err})
			}
		}
		sheets = append(sheets, sheet)
	}
	read(sheets)
	return nil
}

// damaged turns a panic into an error, as excelize trusts the indices in a file.
func damaged(err *error) {
	if failure := recover(); failure != nil {
		*err = fmt.Errorf("the workbook is damaged: %v", failure)
	}
}

// openArchive applies the limit before anything is unpacked; archive/zip holds each part to its stated size.
func openArchive(data []byte) (*zip.Reader, error) {
	if isLegacy(data) {
		return nil, otherKind("an Excel 97-2003 workbook (.xls) or one with a password")
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged or cut off: %w", err)
	}
	var size uint64
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, maxUnpackedSize+1); size > maxUnpackedSize {
			return nil, errUnpacksTooLarge
		}
	}
	switch {
	case findPart(archive, "workbook.xml") != nil:
		return archive, nil
	case findPart(archive, "content.xml") != nil:
		return nil, otherKind("an OpenDocument file (.ods)")
	case findPart(archive, "workbook.bin") != nil:
		return nil, otherKind("a binary Excel workbook (.xlsb)")
	case findPart(archive, ".iwa") != nil:
		return nil, otherKind("a Numbers file")
	}
	return nil, errors.New("this archive is not an .xlsx workbook; unpack it, or save it as .xlsx")
}

func findPart(archive *zip.Reader, ending string) *zip.File {
	if i := slices.IndexFunc(archive.File, func(part *zip.File) bool { return strings.HasSuffix(strings.ToLower(part.Name), ending) }); i >= 0 {
		return archive.File[i]
	}
	return nil
}

type workbook struct {
	file  *excelize.File
	spent int // the size of the cells read so far
}

// rows streams a sheet. Where it has formatted numbers, a second stream gives what they display.
func (w *workbook) rows(sheet string, found *survey, yield func(Row) bool) (number int, err error) {
	stored, err := w.file.Rows(sheet)
	displayed := stored
	if err == nil && found.formatted {
		displayed, err = w.file.Rows(sheet)
	}
	if err != nil {
		return 0, err
	}
	merges := merger{waiting: found.merges}
	for number = 1; stored.Next(); number++ {
		row := Row{Number: number, Hidden: stored.GetRowOpts().Hidden, Struck: found.struck[number]}
		values, err := stored.Columns(excelize.Options{RawCellValue: true})
		texts := values
		if err == nil && found.formatted && displayed.Next() {
			texts, err = displayed.Columns(excelize.Options{ShortDatePattern: "yyyy-mm-dd"})
		}
		if err != nil {
			return number, err
		}
		row.Cells = make([]Cell, len(values))
		for k, value := range values {
			if row.Cells[k].Text = value; k < len(texts) {
				row.Cells[k] = display(value, texts[k])
			}
		}
		for _, k := range found.uncomputed[number] {
			row.set(k, Cell{Uncomputed: true})
		}
		if err := w.spend(row, merges.fill(&row)); err != nil {
			return number, err
		}
		if !row.blank() && !yield(row) {
			return number, nil
		}
	}
	return number, stored.Error()
}

func display(value, text string) Cell {
	const digits = 15 // a spreadsheet's precision; what a file holds beyond it is noise
	if text == value {
		return Cell{Text: text}
	}
	if number, err := strconv.ParseFloat(value, 64); err == nil {
		number, _ = strconv.ParseFloat(strconv.FormatFloat(number, 'g', digits, 64), 64)
		value = strconv.FormatFloat(number, 'f', -1, 64)
	}
	if text = strings.TrimSpace(text); text == "" || text == value {
		return Cell{Text: value}
	}
	return Cell{Text: text, Stored: value}
}

func (r *Row) set(k int, cell Cell) {
	r.Cells = append(r.Cells, make([]Cell, max(k+1-len(r.Cells), 0))...)
	r.Cells[k] = cell
}

// spend holds the cells to the same limit as the archive. A small archive can set its cells far
// apart, merge them all, or share one long text among them.
func (w *workbook) spend(row Row, copies int) error {
	const emptyCell = 16 // the bytes of <c r="A1" s="1"/>, near enough
	w.spent += emptyCell * (1 + copies)
	for _, cell := range row.Cells {
		w.spent += emptyCell + len(cell.Text)
	}
	if w.spent > maxUnpackedSize {
		return errUnpacksTooLarge
	}
	return nil
}

// merge is a merged cell: rows from 1, and columns from 0.
type merge struct {
	top, bottom, left, right int
	cell                     Cell
}

// merger repeats merged cells while the rows go by.
type merger struct{ waiting, open []merge }

func (m *merger) fill(row *Row) (copies int) {
	m.open = slices.DeleteFunc(m.open, func(open merge) bool { return open.bottom < row.Number })
	for ; len(m.waiting) > 0 && m.waiting[0].top <= row.Number; m.waiting = m.waiting[1:] {
		next := m.waiting[0]
		next.cell = row.At(next.left)
		m.open = append(m.open, next)
	}
	for _, open := range m.open {
		for k := open.left; k <= open.right && copies <= maxUnpackedSize; k++ {
			open.cell.Below, open.cell.Beside = row.Number > open.top, k > open.left
			row.set(k, open.cell)
			copies++
		}
	}
	return copies
}
