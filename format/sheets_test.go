package format

import (
	"encoding/csv"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/xuri/excelize/v2"

	"github.com/pincer-timetabling/pincer/timetable"
)

// Each file in testdata/sheets holds cases of one kind; its README.md says how they are written.

var update = flag.Bool("update", false, "rewrite what the cases in testdata/sheets want")

// usualSheets are those of a case that does not give its own.
var usualSheets = txtar.Parse([]byte(`-- Week --
Day,Period
Monday,09:00
Tuesday,10:00
Wednesday,11:00
,14:00
-- Courses --
Course,Teacher,Lectures,Min working days,Students
Botany,Ashby,2,1,30
Zoology,Brandt,1,1,50
Geology,Ashby,1,1,20
-- Rooms --
Room,Capacity
Elm,40
Oak,60
-- Curricula --
Curriculum,Course
`)).Files

type sheetCase struct {
	name, text, want string
	sheets           []txtar.File
	options          ReadOptions
}

func sheetCases(t *testing.T, path string) (cases []sheetCase) {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	for _, block := range strings.Split("\n"+string(data), "\n=== ")[1:] {
		text, want, _ := strings.Cut(block, "-- want --\n")
		archive := txtar.Parse([]byte(text))
		head := strings.Split(strings.TrimSpace(string(archive.Comment)), "\n")
		c := sheetCase{name: head[0], text: text, want: strings.TrimSpace(want), sheets: slices.Clone(usualSheets)}
		for _, line := range head[1:] {
			switch option, value, _ := strings.Cut(line, " "); option {
			case "--column":
				c.options.Columns = append(c.options.Columns, value)
			case "--sheet":
				c.options.Sheets = append(c.options.Sheets, value)
			case "without":
				c.sheets = slices.DeleteFunc(c.sheets, func(s txtar.File) bool { return strings.Contains(value, s.Name) })
			}
		}
		for _, sheet := range archive.Files {
			c.sheets = append(slices.DeleteFunc(c.sheets, func(s txtar.File) bool { return s.Name == sheet.Name }), sheet)
		}
		cases = append(cases, c)
	}
	return cases
}

var (
	workbookOnly = regexp.MustCompile(`(?m)(^|,)([\^<](,|$)|[~=])|\{.*\}`)
	formatted    = regexp.MustCompile(`^(.*)\{(.*)\}$`)
	typedNumber  = regexp.MustCompile(`^(0|[1-9]\d*)$`)
	typedTime    = regexp.MustCompile(`^(\d\d):(\d\d)$`)
)

func (c sheetCase) saveFolder(t *testing.T, path string) {
	t.Helper()
	must(t, os.Mkdir(path, 0o700))
	for _, sheet := range c.sheets {
		must(t, os.WriteFile(filepath.Join(path, sheet.Name+".csv"), sheet.Data, 0o600))
	}
}

func (c sheetCase) saveWorkbook(t *testing.T, path string) {
	t.Helper()
	file := excelize.NewFile()
	must(t, file.SetSheetName("Sheet1", c.sheets[0].Name))
	for _, sheet := range c.sheets {
		_, err := file.NewSheet(sheet.Name)
		must(t, err)
		reader := csv.NewReader(strings.NewReader(string(sheet.Data)))
		reader.FieldsPerRecord = -1
		rows, err := reader.ReadAll()
		must(t, err)
		for i, row := range rows {
			for k := range row {
				typeCell(t, file, sheet.Name, rows, i, k)
			}
		}
	}
	must(t, file.SaveAs(path))
	must(t, file.Close())
}

// typeCell stores a cell as a spreadsheet does what is typed into it.
func typeCell(t *testing.T, file *excelize.File, sheet string, rows [][]string, i, k int) {
	t.Helper()
	name := func(i, k int) string { return fmt.Sprintf("%c%d", 'A'+k, i+1) }
	text, hidden := strings.CutPrefix(rows[i][k], "~")
	if hidden {
		must(t, file.SetRowVisible(sheet, i+1, false))
	}
	if match := typedTime.FindStringSubmatch(text); match != nil {
		hour, _ := strconv.Atoi(match[1])
		minute, _ := strconv.Atoi(match[2])
		text = fmt.Sprint(float64(60*hour+minute)/(24*60), "{h:mm AM/PM}")
	}
	if typedNumber.MatchString(text) {
		text += "{General}"
	}
	switch match := formatted.FindStringSubmatch(text); {
	case text == "":
	case text == "^" || text == "<":
		top, left := i, k
		for rows[top][left] == "^" {
			top--
		}
		for rows[top][left] == "<" {
			left--
		}
		must(t, file.MergeCell(sheet, name(top, left), name(i, k)))
	case text[0] == '=':
		must(t, file.SetCellFormula(sheet, name(i, k), text[1:]))
	case match != nil:
		style := &excelize.Style{CustomNumFmt: &match[2]}
		if match[2] == "struck" {
			style = &excelize.Style{Font: &excelize.Font{Strike: true}}
		}
		id, err := file.NewStyle(style)
		must(t, err)
		must(t, file.SetCellDefault(sheet, name(i, k), match[1]))
		must(t, file.SetCellStyle(sheet, name(i, k), name(i, k), id))
	default:
		must(t, file.SetCellStr(sheet, name(i, k), text))
	}
}

var ruleNumber = regexp.MustCompile(`^Rule \d+ \(.*?\): `)

var fileName = regexp.MustCompile(`^.*?(?:\.xlsx: sheet "?([^",:]+)"?|/folder/([^/]+?)\.csv|\.xlsx|/folder)`)

// outline lists all that was made of a file, in the same words for a workbook and a folder.
func outline(path string, options ReadOptions) (lines []string) {
	reading, err := Read(path, options)
	add := func(mark, message string) {
		lines = append(lines, mark+" "+strings.TrimPrefix(fileName.ReplaceAllString(message, "$1$2"), ": "))
	}
	if err != nil {
		for fault := range strings.Lines(err.Error()) {
			add("x", strings.TrimSpace(fault))
		}
		return lines
	}
	f := timetable.UD2()
	if reading.Formulation != (timetable.Formulation{}) {
		f = reading.Formulation
		add("Formulation", fmt.Sprint(f))
	}
	reading.Adopt(f)
	section := ""
	for _, line := range reading.Details() {
		if !strings.HasPrefix(line, " ") {
			section = line
		} else if slices.Contains([]string{"Week", "Courses", "Curricula", "Rooms", "Rules"}, section) {
			lines = append(lines, section+" "+ruleNumber.ReplaceAllString(line[2:], ""))
		}
	}
	for _, note := range reading.Notes {
		add(map[bool]string{true: "!", false: "-"}[note.Matters], note.String())
	}
	return lines
}

func TestSheetsAsPeopleKeepThem(t *testing.T) {
	paths, err := filepath.Glob("testdata/sheets/*.txt")
	must(t, err)
	if len(paths) == 0 {
		t.Fatal("no cases")
	}
	plain := filepath.Join(t.TempDir(), "folder")
	sheetCase{sheets: usualSheets}.saveFolder(t, plain)
	usual := outline(plain, ReadOptions{})
	for _, path := range paths {
		var rewritten []string
		for _, c := range sheetCases(t, path) {
			t.Run(stem(filepath.Base(path))+"/"+c.name, func(t *testing.T) {
				book, folder := filepath.Join(t.TempDir(), "book.xlsx"), filepath.Join(t.TempDir(), "folder")
				c.saveWorkbook(t, book)
				all := outline(book, c.options)
				got := strings.Join(changes(usual, all), "\n")
				if rewritten = append(rewritten, "=== "+c.text+"-- want --\n"+got+"\n"); got != c.want && !*update {
					t.Errorf("got\n%s\nwant\n%s", got, c.want)
				}
				if !workbookOnly.MatchString(c.text) {
					c.saveFolder(t, folder)
					wantEqual(t, unordered(outline(folder, c.options)), unordered(all))
				}
			})
		}
		if *update {
			must(t, os.WriteFile(path, []byte(strings.Join(rewritten, "\n")), 0o600))
		}
	}
}

var rowNumber = regexp.MustCompile(`row \d+`)

// unordered drops what differs in a folder: the order of its tables, and its rows, which count lines.
func unordered(lines []string) []string {
	return slices.Sorted(slices.Values(namesOf(lines, func(line string) string { return rowNumber.ReplaceAllString(line, "row") })))
}

// changes keeps the faults, the notes, and the whole of each section that differs from the usual.
func changes(usual, got []string) []string {
	section := func(lines []string, of string) []string {
		title, _, _ := strings.Cut(of, " ")
		return slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return !strings.HasPrefix(line, title+" ") })
	}
	return slices.DeleteFunc(slices.Clone(got), func(line string) bool { return slices.Equal(section(usual, line), section(got, line)) })
}

func TestTypedRulesAreNumberedFirst(t *testing.T) {
	path := filepath.Join(t.TempDir(), "folder")
	sheetCase{sheets: slices.Concat(usualSheets, txtar.Parse([]byte(`-- Courses --
Course,Teacher,Lectures,Room
Botany,Ashby,2,Oak
-- Rules --
Rule,Teacher,Value
Max days a week,Ashby,2
`)).Files)}.saveFolder(t, path)
	reading, err := Read(path, ReadOptions{})
	must(t, err)
	wantEqual(t, slices.DeleteFunc(reading.Details(), func(line string) bool { return !strings.HasPrefix(line, "  Rule ") }), []string{
		"  Rule 1 (Rules, row 2): teacher Ashby: teaching on at most 2 days a week (hard)",
		"  Rule 2 (Courses, row 2): “Rooms of Botany” for course Botany: taught only in Oak (hard)",
	})
}

func TestAnInstanceAndATimetableAreNotTakenForEachOther(t *testing.T) {
	instance, list := filepath.Join(t.TempDir(), "instance.xlsx"), filepath.Join(t.TempDir(), "timetable.xlsx")
	p := ruledCollege()
	_, err := WriteInstance(instance, p)
	must(t, err)
	must(t, WriteTimetable(list, p, nil))
	if _, _, err := ReadTimetable(instance, p); err == nil || !strings.Contains(err.Error(), "this is an instance") {
		t.Errorf("got %v", err)
	}
	if _, _, err := ReadInstance(list); err == nil || !strings.Contains(err.Error(), "this is a timetable") {
		t.Errorf("got %v", err)
	}
}
