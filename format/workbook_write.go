package format

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// Column widths, in characters.
const (
	narrowestColumn = 12
	widestColumn    = 50
)

// page is one sheet of a workbook. A string is always stored as text, so it never runs as a formula.
type page struct {
	gridLayout
	name string
	rows []pageRow
	grid bool // a week to print, not a table to edit
	// checks are its drop-down lists and hints, and textColumns those that keep what is typed as it is.
	checks      []*excelize.DataValidation
	textColumns []int
}

type pageRow struct {
	cells []any
	look  look
}

type look int

const (
	plainLook look = iota
	headerLook
	titleLook
	gridLook
	textLook
	lookCount
)

func (l look) style() *excelize.Style {
	var frame []excelize.Border
	for _, side := range []string{"left", "right", "top", "bottom"} {
		frame = append(frame, excelize.Border{Type: side, Color: "A0A8B4", Style: 1})
	}
	return [lookCount]*excelize.Style{
		plainLook: {},
		headerLook: {
			Font: &excelize.Font{Bold: true}, Border: frame,
			Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"DDE4EE"}},
		},
		textLook:  {NumFmt: 49, Alignment: &excelize.Alignment{Vertical: "top", WrapText: true}},
		titleLook: {Font: &excelize.Font{Bold: true, Size: 14}},
		gridLook:  {Border: frame, Alignment: &excelize.Alignment{Vertical: "top", WrapText: true}},
	}[l]
}

func tablePage(s sheet) page {
	rows := append(make([]pageRow, 0, 1+len(s.rows)), pageRow{mapped(s.headings, func(heading string) any { return heading }), headerLook})
	for _, cells := range s.rows {
		rows = append(rows, pageRow{cells, plainLook})
	}
	return page{name: s.name, rows: rows}
}

func writeWorkbook(w *bytes.Buffer, version int, pages []page) (err error) {
	file := excelize.NewFile()
	defer func() { err = errors.Join(err, file.Close()) }()
	file.SetZipWriter(quickZip)
	var styles [lookCount]int
	for l := range lookCount {
		if styles[l], err = file.NewStyle(l.style()); err != nil {
			return err
		}
	}
	if err := file.SetSheetName(file.GetSheetName(0), pages[0].name); err != nil {
		return err
	}
	for _, page := range pages {
		if err := page.write(file, styles); err != nil {
			return fmt.Errorf("sheet %s: %w", shown(page.name), err)
		}
	}
	if err := file.SetDocProps(&excelize.DocProperties{Creator: "Pincer", Version: fmt.Sprint(version)}); err != nil {
		return err
	}
	return file.Write(w)
}

// quickZip packs with the least effort, as the usual effort takes as long as making the sheets.
func quickZip(w io.Writer) excelize.ZipWriter {
	archive := zip.NewWriter(w)
	var packer *flate.Writer // serves each file in turn
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (_ io.WriteCloser, err error) {
		if packer == nil {
			packer, err = flate.NewWriter(w, flate.BestSpeed)
		} else {
			packer.Reset(w)
		}
		return packer, err
	})
	return archive
}

func (p page) write(file *excelize.File, styles [lookCount]int) error {
	if len(p.rows) > excelize.TotalRows {
		return fmt.Errorf("%d rows are more than a sheet holds; write CSV instead", len(p.rows))
	}
	stream, err := p.open(file, styles[textLook])
	if err != nil {
		return err
	}
	var cells []any
	for i, row := range p.rows {
		cells = cells[:0]
		for _, value := range row.cells {
			if value == "" {
				value = nil
			}
			if text, ok := value.(string); ok && !p.grid && len(text) > excelize.TotalCellChars {
				return fmt.Errorf("row %d has more text in a cell than a sheet holds; write CSV instead", i+1)
			}
			if row.look != plainLook {
				value = excelize.Cell{StyleID: styles[row.look], Value: value}
			}
			cells = append(cells, value)
		}
		if err := stream.SetRow(fmt.Sprint("A", i+1), cells); err != nil {
			return err
		}
	}
	return errors.Join(p.apply(file, stream), stream.Flush())
}

// open adds the sheet with everything that must precede its rows.
func (p page) open(file *excelize.File, textStyle int) (*excelize.StreamWriter, error) {
	if _, err := file.NewSheet(p.name); err != nil {
		return nil, err
	}
	if p.grid {
		if err := errors.Join(
			file.SetSheetProps(p.name, &excelize.SheetPropsOptions{FitToPage: new(true)}),
			file.SetPageLayout(p.name, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToHeight: new(0)}),
		); err != nil {
			return nil, err
		}
	}
	for _, check := range p.checks {
		if err := file.AddDataValidation(p.name, check); err != nil {
			return nil, err
		}
	}
	stream, err := file.NewStreamWriter(p.name)
	if err != nil {
		return nil, err
	}
	if !p.grid {
		err = stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
	}
	for k, width := range p.widths() {
		if p.grid && k > 0 {
			width = dayColumn
		}
		err = errors.Join(err, stream.SetColWidth(k+1, k+1, float64(width)))
	}
	for _, k := range p.textColumns {
		err = errors.Join(err, stream.SetColStyle(k+1, k+1, textStyle))
	}
	return stream, err
}

func (p page) widths() (widths []int) {
	const margin = 3
	for _, row := range p.rows {
		for k, value := range row.cells {
			if k == len(widths) {
				widths = append(widths, narrowestColumn)
			}
			if text, ok := value.(string); ok && row.look != titleLook {
				widths[k] = min(max(widths[k], utf8.RuneCountInString(text)+margin), widestColumn)
			}
		}
	}
	return widths
}
