package cells

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/pincer-timetabling/pincer/format/internal/words"
)

// maxNesting is how deep a part's elements may be.
const maxNesting = 32

// survey is what excelize's stream of rows does not tell of a sheet. To ask excelize for it would
// load the whole sheet, with every empty cell up to the furthest.
type survey struct {
	Sheet
	merges     []merge // by their top row
	uncomputed map[int][]int
	struck     map[int]bool
	formatted  bool // some number is displayed otherwise than it is stored
}

// surveyArchive surveys each sheet, by name. That also checks its syntax, since excelize ends a sheet
// silently at an error.
func surveyArchive(archive *zip.Reader, file *excelize.File) (map[string]*survey, error) {
	s := surveyor{file: file, styles: map[string]style{}}
	surveys, byID, byPart := map[string]*survey{}, map[string]*survey{}, map[string]*survey{}
	err := walk(findPart(archive, "workbook.xml"), func(e xml.StartElement) {
		switch e.Name.Local {
		case "sheet":
			found := &survey{Sheet: Sheet{Hidden: cmp.Or(attribute(e, "state"), "visible") != "visible"}}
			surveys[attribute(e, "name")], byID[attribute(e, "id")] = found, found
		case "calcPr":
			s.stale = isSet(e, "fullCalcOnLoad")
		}
	}, nil)
	err = errors.Join(err, walk(findPart(archive, "workbook.xml.rels"), func(e xml.StartElement) {
		if strings.HasSuffix(attribute(e, "Type"), "/worksheet") {
			byPart[partName(attribute(e, "Target"))] = byID[attribute(e, "Id")]
		}
	}, nil))
	for _, part := range archive.File {
		// Only what is read needs to be sound; other parts may be in any encoding.
		name := strings.ToLower(part.Name)
		holdsCells := strings.HasSuffix(name, ".xml") && (strings.Contains(name, "sheet") || strings.Contains(name, "strings"))
		if err == nil && (byPart[partName(name)] != nil || holdsCells) {
			err = s.survey(part, cmp.Or(byPart[partName(name)], &survey{}))
		}
	}
	return surveys, err
}

// partName is as much of a part's path as is the same wherever it is given.
func partName(name string) string {
	folder, file := path.Split(strings.ToLower(strings.ReplaceAll(name, `\`, "/")))
	return path.Join(path.Base(folder), file)
}

type style struct{ formats, strikes bool }

type surveyor struct {
	file   *excelize.File
	styles map[string]style
	// stale says that the file asks to be computed on opening. Its writer put 0 for each formula's value.
	stale bool

	found       *survey
	row, column int
	cell        openCell
}

type openCell struct {
	kind                  string
	style                 style
	formula, valued, zero bool
	length                int // of its value
}

func (s *surveyor) survey(part *zip.File, into *survey) error {
	s.found, s.row = into, 0
	into.uncomputed, into.struck = map[int][]int{}, map[int]bool{}
	err := walk(part, s.enter, s.leave)
	slices.SortFunc(into.merges, func(a, b merge) int { return a.top - b.top })
	return err
}

func (s *surveyor) enter(e xml.StartElement) {
	switch e.Name.Local {
	case "row":
		s.row, s.column = cmp.Or(number(e, "r"), s.row+1), 0
	case "c":
		column, _, _ := excelize.CellNameToCoordinates(attribute(e, "r"))
		s.column = min(max(column, s.column+1), MaxColumns)
		s.cell = openCell{kind: attribute(e, "t"), style: s.style(attribute(e, "s"))}
	case "f":
		s.cell.formula = true
	case "col":
		if isSet(e, "hidden") {
			s.found.HiddenColumns = append(s.found.HiddenColumns, [2]int{number(e, "min"), number(e, "max")})
		}
	case "mergeCell":
		first, last, _ := strings.Cut(attribute(e, "ref"), ":")
		left, top, errFirst := excelize.CellNameToCoordinates(first)
		right, bottom, errLast := excelize.CellNameToCoordinates(last)
		if errFirst == nil && errLast == nil {
			s.found.merges = append(s.found.merges, merge{top: top, bottom: bottom, left: left - 1, right: right - 1})
		}
	case "legacyDrawing":
		s.found.Comments = true
	case "drawing":
		s.found.Drawings = true
	}
}

func (s *surveyor) leave(name string, text []byte) {
	const exactDigits = 15
	switch cell := &s.cell; name {
	case "v", "t":
		cell.valued, cell.length, cell.zero = true, len(text), string(text) == "0"
	case "c":
		if cell.formula && (!cell.valued || cell.length == 0 && cell.kind != "str" || cell.zero && s.stale) {
			s.found.uncomputed[s.row] = append(s.found.uncomputed[s.row], s.column-1)
		}
		if cell.length > 0 && cell.style.strikes {
			s.found.struck[s.row] = true
		}
		if cell.length > 0 && (cell.kind == "" || cell.kind == "n" || cell.kind == "d") && (cell.style.formats || cell.length > exactDigits) {
			s.found.formatted = true
		}
	}
}

func (s *surveyor) style(id string) style {
	found, known := s.styles[id]
	if known {
		return found
	}
	index, _ := strconv.Atoi(id)
	if full, err := s.file.GetStyle(index); err == nil {
		found.formats = full.NumFmt != 0 && full.CustomNumFmt == nil || full.CustomNumFmt != nil && !strings.EqualFold(*full.CustomNumFmt, "general")
		found.strikes = full.Font != nil && full.Font.Strike
		s.styles[id] = found
	}
	return found
}

// walk visits the elements of a part, if it is there. It leaves each with the text that ends it.
func walk(part *zip.File, enter func(xml.StartElement), leave func(name string, text []byte)) (err error) {
	if part == nil {
		return nil
	}
	defer func() {
		if err != nil {
			err = fmt.Errorf("the workbook is damaged in %s: %w", words.Shown(part.Name), err)
		}
	}()
	content, err := part.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	decoder := xml.NewDecoder(content)
	decoder.CharsetReader = func(_ string, raw io.Reader) (io.Reader, error) { return raw, nil }
	var text []byte
	for depth := 0; depth <= maxNesting; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		switch token := token.(type) {
		case xml.StartElement:
			depth, text = depth+1, text[:0]
			enter(token)
		case xml.CharData:
			text = append(text, token...)
		case xml.EndElement:
			if depth--; leave != nil {
				leave(token.Name.Local, text)
			}
		}
	}
	return fmt.Errorf("elements are nested deeper than the limit of %d", maxNesting)
}

func attribute(e xml.StartElement, name string) string {
	for _, found := range e.Attr {
		if found.Name.Local == name {
			return found.Value
		}
	}
	return ""
}

func number(e xml.StartElement, name string) int {
	value, _ := strconv.Atoi(attribute(e, name))
	return value
}

func isSet(e xml.StartElement, name string) bool {
	set, _ := strconv.ParseBool(attribute(e, name))
	return set
}
