package format

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/pincer-timetabling/pincer/format/internal/cells"
	"github.com/pincer-timetabling/pincer/timetable"
)

// collegeFolder copies the college's CSV files and replaces some. An empty text removes one.
func collegeFolder(t *testing.T, files map[string]string) string {
	t.Helper()
	folder := t.TempDir()
	must(t, os.CopyFS(folder, os.DirFS("testdata/v1/college")))
	for name, text := range files {
		if path := filepath.Join(folder, name); text == "" {
			must(t, os.Remove(path))
		} else {
			must(t, os.WriteFile(path, []byte(text), 0o600))
		}
	}
	return folder
}

func openWorkbook(t *testing.T, path string) *excelize.File {
	t.Helper()
	file, err := excelize.OpenFile(path)
	must(t, err)
	t.Cleanup(func() { must(t, file.Close()) })
	return file
}

// collegeWorkbook reads the college's workbook after setting cells, named as in "Rooms!B2".
func collegeWorkbook(t *testing.T, cells map[string]any) (*timetable.Problem, []string, error) {
	t.Helper()
	file := openWorkbook(t, "testdata/v1/college.xlsx")
	for reference, value := range cells {
		sheet, cell, _ := strings.Cut(reference, "!")
		must(t, file.SetCellValue(sheet, cell, value))
	}
	content, err := file.WriteToBuffer()
	must(t, err)
	return parseInstance("x.xlsx", content.Bytes())
}

func TestUntidyTablesReadLikeCleanOnes(t *testing.T) {
	p, notes, err := ReadInstance(collegeFolder(t, map[string]string{
		"rooms.csv":           "",
		"Lac - ROOMS.CSV":     "Rooms, autumn;;\r\n;;\r\nSEATS;Floor;building;Room\r\n1 000;1;North; Great\u00a0Hall \r\n;;;\r\n40,0;2;South;Lab\r\n",
		"curricula.csv":       "Curriculum\tCourses\nYear 1\tLinear Algebra\nYear 2\tOptics; Logic\nYear 1\tOptics\nYear 1\tLinear Algebra",
		"unavailability.csv":  "Time,Day,Course,Teacher\n1 PM,WEDS,Linear Algebra\n9.00,mon.,Linear Algebra\n14h30,Tues,,Peña\n9:00:00,Mo,Linear Algebra\n",
		"telephone-lists.csv": "a,b\n",
	}))
	must(t, err)
	wantEqual(t, p, college(t))
	wantMessages(t, notes, "row 1: \"Rooms, autumn\", above the header", "row 3, column B: the extra column Floor", "telephone-lists.csv: this is none")
}

func TestUnavailabilityOfATeacherForAWholeDay(t *testing.T) {
	p := mustReadInstance(t, collegeFolder(t, map[string]string{"unavailability.csv": "Teacher,Day,Period\nMüller,Tuesday,All day\n"}))
	for c, want := range [][]int{{4, 5, 6, 7}, nil, {4, 5, 6, 7}} {
		wantEqual(t, p.Courses[c].Unavailable, want)
	}
}

func TestDoubtfulTablesAreRefused(t *testing.T) {
	for name, c := range map[string]struct {
		files  map[string]string
		faults []string
	}{
		"missing column": {map[string]string{"rooms.csv": "Room,Chairs\nLab,40\nLab,30\n"}, []string{"rooms.csv, row 1: the column Capacity is missing", "row 3, column A: room Lab is listed twice"}},
		"column twice":   {map[string]string{"rooms.csv": "Room,Capacity,capacity\nLab,1,2\n"}, []string{"row 1, column C: the column capacity is there twice"}},
		"missing table":  {map[string]string{"rooms.csv": ""}, []string{"the table Rooms is missing"}},
		"table twice":    {map[string]string{"room.csv": "Room,Capacity\nLab,1\n"}, []string{"the table Rooms is also in"}},
		"stray comma":    {map[string]string{"rooms.csv": "Room,Capacity\nLab,1\nHall,1,200\n"}, []string{"row 3: the row has 3 cells and the header 2"}},
		"thousands":      {map[string]string{"rooms.csv": "Room;Capacity\nLab;1.000\n"}, []string{"row 2, column B: the capacity is 1.000, which may be thousands"}},
		"cut off":        {map[string]string{"rooms.csv": "Room,Capacity,Building\nLab,40,\nHall,10"}, []string{"row 3: the file ends in the middle"}},
		"open quote":     {map[string]string{"rooms.csv": "Room,Capacity\nLab,40\n\"Hall,10\n"}, []string{"row 3: extraneous or missing \""}},
		"too wide":       {map[string]string{"curricula.csv": strings.Repeat(",", cells.MaxColumns)}, []string{"limit of 16384 columns"}},
		"later version":  {map[string]string{"settings.csv": "Setting,Value\nFormat version,3\n"}, []string{"row 2, column B: the format version is 3"}},
		"days and times": {
			map[string]string{"unavailability.csv": "Course,Day,Period\nLogic,1,9:00\nLogic,Mon,9\nLogic,Wed-Mon,9:00\nLogic,,\n"},
			[]string{"row 2, column B: day 1 is none of Monday, Tuesday, Wednesday", "row 3, column C", "row 4, column B", "row 5, column B: the day and the period are missing"},
		},
		"abbreviation": {
			map[string]string{"week.csv": "Day,Period\nMardi,1\nMarché,\n", "unavailability.csv": "Course,Day,Period\nLogic,Mar,1.0\n"},
			[]string{"day Mar may be Mardi or Marché"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			_, _, err := ReadInstance(collegeFolder(t, c.files))
			wantFaults(t, err, c.faults...)
		})
	}
}

func TestWorkbookCellsAsASpreadsheetStoresThem(t *testing.T) {
	p, _, err := collegeWorkbook(t, map[string]any{
		"Week!B2": 0.375, "Unavailability!C3": 13.0 / 24, "Courses!F3": true, "Courses!E3": "30.0", "Rooms!B2": "1E+03",
	})
	must(t, err)
	wantEqual(t, p, college(t))
}

func TestWorkbookFaultsNameSheetRowAndColumn(t *testing.T) {
	_, notes, err := collegeWorkbook(t, map[string]any{
		"Courses!E3": 30.5, "Courses!B3": "#REF!", "Courses!B4": "müller", "Unsuitable rooms!A9": "Logic", "Unsuitable rooms!B9": "Lob",
	})
	wantFaults(t, err, "x.xlsx: sheet Courses, row 3, column E: the number of students is 30.5", "row 3, column B: the cell holds #REF!",
		`x.xlsx: sheet "Unsuitable rooms", row 9, column B: room Lob is not in Rooms; the nearest is Lab`)
	wantMessages(t, notes, "row 4, column B: teacher müller looks like Müller")
}

func TestDamagedOrOversizedWorkbookIsRefused(t *testing.T) {
	whole := fixture(t, "v1/college.xlsx")
	original, err := zip.NewReader(strings.NewReader(whole), int64(len(whole)))
	must(t, err)
	for want, damage := range map[string]func(*zip.Writer) (io.Writer, error){
		"unpacks to more than the limit of 256 MB": func(w *zip.Writer) (io.Writer, error) {
			return w.CreateRaw(&zip.FileHeader{Name: "xl/big.bin", UncompressedSize64: 1 << 63})
		},
		"damaged in xl/worksheets/sheet9.xml": func(w *zip.Writer) (io.Writer, error) { return w.Create("xl/worksheets/sheet9.xml") },
	} {
		var content bytes.Buffer
		archive := zip.NewWriter(&content)
		for _, part := range original.File {
			must(t, archive.Copy(part))
		}
		part, err := damage(archive)
		must(t, err)
		_, err = io.WriteString(part, "<worksheet><sheetData><row>")
		must(t, err)
		must(t, archive.Close())
		_, _, err = parseInstance("x.xlsx", content.Bytes())
		wantFaults(t, err, want)
	}
}

func TestNamesThatLookLikeCodeStayText(t *testing.T) {
	p, folder := college(t), t.TempDir()
	p.Courses[0].Name, p.Courses[1].Name, p.Courses[2].Name = "=1+1", "<script>alert(1)</script>", "'@SUM(A1)"
	for _, target := range []string{"a", "a.xlsx"} {
		got, losses := convert(t, p, target)
		wantEqual(t, got, p)
		wantMessages(t, losses)
	}
	for _, name := range []string{"t.csv", "t.xlsx"} {
		must(t, WriteTimetable(filepath.Join(folder, name), p, collegeTimetable))
		wantEqual(t, mustReadTimetable(t, filepath.Join(folder, name), p), collegeTimetable)
	}
	text, err := os.ReadFile(filepath.Join(folder, "t.csv"))
	must(t, err)
	wantEqual(t, strings.Count(string(text), "\n'=1+1,"), 2)
	kind, err := openWorkbook(t, filepath.Join(folder, "t.xlsx")).GetCellType("Timetable", "A2")
	must(t, err)
	wantEqual(t, kind, excelize.CellTypeInlineString)
}

func timetableWorkbook(t *testing.T, curricula ...string) *excelize.File {
	t.Helper()
	p, path := college(t), filepath.Join(t.TempDir(), "t.xlsx")
	p.Curricula = nil
	for _, name := range curricula {
		p.Curricula = append(p.Curricula, timetable.Curriculum{Name: name, Courses: []int{0, 1}})
	}
	must(t, WriteTimetable(path, p, collegeTimetable))
	return openWorkbook(t, path)
}

func TestEachCurriculumHasAGridOnASheetWithALegalName(t *testing.T) {
	long := strings.Repeat("😀", 20)
	file := timetableWorkbook(t, "Year 1", "YEAR 1", "timetable", "'a/b[c]'", "'", long, long+"!")
	wantEqual(t, file.GetSheetList(), []string{
		"Timetable", "Year 1", "YEAR 1 (2)", "timetable (2)", "a_b_c_", "Curriculum", strings.Repeat("😀", 15), strings.Repeat("😀", 13) + " (2)",
		"Teachers", "Rooms",
	})
	rows, err := file.GetRows("Year 1")
	must(t, err)
	wantEqual(t, rows, [][]string{
		{"Year 1"}, {"", "Monday", "Tuesday", "Wednesday"}, {"09:00", "", "Linear Algebra (Great Hall)"},
		{"10:30", "Linear Algebra (Great Hall)"}, {"13:00", "Optics (Lab)"}, {"14:30", "Optics (Lab)"},
	})
}

func TestManyCurriculaShareOneSheet(t *testing.T) {
	names := make([]string, maxGridSheets+1)
	for q := range names {
		names[q] = fmt.Sprint("q", q)
	}
	file := timetableWorkbook(t, names...)
	wantEqual(t, file.GetSheetList(), []string{"Timetable", "Curricula", "Teachers", "Rooms"})
	title, err := file.GetCellValue("Curricula", fmt.Sprint("A", 1+7*maxGridSheets))
	must(t, err)
	wantEqual(t, title, names[maxGridSheets])
}
