package format

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"unicode/utf8"

	"github.com/pincer-timetabling/pincer/format/internal/cells"
)

func writeCSV(w *bytes.Buffer, s sheet) error {
	var content bytes.Buffer
	writer := csv.NewWriter(&content)
	_ = writer.Write(s.headings) // Error reports it
	for _, row := range s.rows {
		_ = writer.Write(namesOf(row, func(cell any) string {
			if cell == nil {
				return ""
			}
			return cells.Guard(fmt.Sprint(cell))
		}))
	}
	writer.Flush()
	if bytes.ContainsFunc(content.Bytes(), func(r rune) bool { return r >= utf8.RuneSelf }) {
		w.WriteString(byteOrderMark) // without it, Excel assumes a legacy code page
	}
	w.Write(content.Bytes())
	return writer.Error()
}
