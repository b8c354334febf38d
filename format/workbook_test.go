package format

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

func wantRoundTrip(tb testing.TB, p *timetable.Problem, f timetable.Formulation, target string) {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), target)
	losses, err := Write(path, p, WriteOptions{Formulation: f})
	must(tb, err)
	reading, err := Read(path, ReadOptions{})
	must(tb, err)
	wantEqual(tb, reading.Formulation, f)
	wantEqual(tb, len(reading.Problem.Rules), len(p.Rules))
	if len(losses) == 0 {
		wantEqual(tb, canonical(tb, reading.Problem), canonical(tb, p))
	}
}

func canonical(tb testing.TB, p *timetable.Problem) string {
	tb.Helper()
	data, err := MarshalJSON(p)
	must(tb, err)
	return string(data)
}

func TestEveryRuleSurvivesARoundTrip(t *testing.T) {
	met := map[string]bool{}
	for seed := range uint64(90) {
		p, f := testkit.TinyRuled(seed)
		wantRoundTrip(t, p, f, []string{"a", "a", "a.xlsx"}[seed%3])
		wantRoundTrip(t, p, timetable.Formulation{}, "a.json")
		for _, rule := range p.Rules {
			met[rule.Kind] = true
		}
	}
	wantEqual(t, len(met), len(terms.KindNames()))
}

func TestRulesSurviveWhateverTheNames(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		p, _ := awkwardProblem(r)
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(r, "seed"), 1))
		if teachers := p.Teachers(); len(teachers) > 1 {
			p.Courses[0].CoTeachers = []string{teachers[1].Name}
		}
		testkit.AddRules(random, p, 4)
		for i, name := range awkwardNames(r, len(p.Rules)) {
			p.Rules[i].Name = name
		}
		wantRoundTrip(failer{t, r}, p, timetable.UD2(), "a")
	})
}

func TestARuleOnVeryManyCoursesGoesOnInFurtherRows(t *testing.T) {
	p := &timetable.Problem{Days: 1, PeriodsPerDay: 1, Rules: []timetable.Rule{{Kind: "no_overlap", Courses: upTo(70)}}}
	for c := range 70 {
		p.Courses = append(p.Courses, timetable.Course{Name: fmt.Sprintf("c%0999d", c)})
	}
	wantRoundTrip(t, p, timetable.Formulation{}, "a.xlsx")
}

func TestTheReleaseReadsVersionOneAndRefusesVersionTwo(t *testing.T) {
	program := testkit.ReleasedBinary(t, testkit.Releases[0], "./cmd/pincer")
	for _, target := range []string{"a.json", "a.xlsx", "a"} {
		path, back := filepath.Join(t.TempDir(), target), filepath.Join(t.TempDir(), "back.json")
		_, err := WriteInstance(path, college(t))
		must(t, err)
		must(t, exec.Command(program, "convert", path, back).Run())
		wantEqual(t, mustReadInstance(t, back), college(t))

		_, err = WriteInstance(path, ruledCollege())
		must(t, err)
		if output, err := exec.Command(program, "convert", path, back).CombinedOutput(); err == nil || !bytes.Contains(output, []byte("the format version is 2")) {
			t.Errorf("%s: got %v and %s", target, err, output)
		}
	}
}

func TestWritingOverAFolderLeavesNoOldRules(t *testing.T) {
	path := t.TempDir()
	for _, p := range []*timetable.Problem{ruledCollege(), college(t)} {
		_, err := WriteInstance(path, p)
		must(t, err)
		wantEqual(t, mustReadInstance(t, path), p)
	}
	must(t, os.WriteFile(filepath.Join(path, "enrolments.csv"), nil, 0o600))
	losses, err := WriteInstance(path, college(t))
	must(t, err)
	wantMessages(t, losses, "share the folder with enrolments.csv")
}

func TestTheTemplateOffersEveryRuleAndItsExamplesCanBeRead(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.xlsx")
	_, err := WriteInstance(path, college(t))
	must(t, err)
	file := openWorkbook(t, path)
	checks, err := file.GetDataValidations("Rules")
	must(t, err)
	list := checks[slices.IndexFunc(checks, func(check *excelize.DataValidation) bool { return strings.HasPrefix(check.Sqref, "A2:") })]
	var first, last int
	_, err = fmt.Sscanf(list.Formula1, "Guide!$A$%d:$A$%d", &first, &last)
	must(t, err)
	guide, err := file.GetRows("Guide")
	must(t, err)
	rules, err := file.GetRows("Rules")
	must(t, err)
	for i, row := range guide[first-1 : last] {
		for line := range strings.Lines("Rule: " + row[0] + "\n" + row[3]) {
			heading, value, _ := strings.Cut(strings.TrimSpace(line), ": ")
			value = strings.NewReplacer("Friday", "Tuesday", "14:00", "14:30", "Lab 1", "Lab").Replace(value)
			must(t, file.SetCellStr("Rules", fmt.Sprintf("%c%d", 'A'+slices.Index(rules[0], heading), i+2), value))
		}
	}
	must(t, file.SetCellInt("Courses", "C3", 1)) // so that Optics can be one of a pair
	must(t, file.Save())
	kinds := namesOf(mustReadInstance(t, path).Rules, func(rule timetable.Rule) string { return rule.Kind })
	wantEqual(t, kinds, append(terms.KindNames(), "not_at", "in_rooms"))
}

func TestNamesThatDifferInNormalFormAreOne(t *testing.T) {
	const apart = "Pen\u0303a"
	p := mustReadInstance(t, collegeFolder(t, map[string]string{
		"courses.csv":          "Course,Teacher,Lectures,Students\nPeña,Peña,1,9\nB," + apart + ",1,9\n",
		"rooms.csv":            "Room,Capacity,Building\nPeña,9,Peña\nB,9," + apart + "\n",
		"curricula.csv":        "Curriculum,Course\nPeña," + apart + "\n" + apart + ",B\n",
		"unavailability.csv":   "Teacher,Day,Period\n" + apart + ",Monday,9:00\n",
		"unsuitable_rooms.csv": "Course,Room\n" + apart + "," + apart + "\n",
	}))
	wantEqual(t, p.Teachers(), []timetable.Teacher{{Name: "Peña", Courses: []int{0, 1}}})
	wantEqual(t, p.Curricula, []timetable.Curriculum{{Name: "Peña", Courses: []int{0, 1}}})
	wantEqual(t, p.Rooms[1].Building, "Peña")
	wantEqual(t, [][]int{p.Courses[1].Unavailable, p.Courses[0].UnsuitableRooms}, [][]int{{0}, {0}})
}

func TestWhatElseCanBeSeenInASheetIsToldOf(t *testing.T) {
	file := openWorkbook(t, "testdata/v1/college.xlsx")
	must(t, file.SetColVisible("Courses", "B", false))
	must(t, file.SetSheetVisible("Rooms", false))
	must(t, file.AddComment("Week", excelize.Comment{Cell: "A2", Text: "not in May"}))
	must(t, file.AddShape("Curricula", &excelize.Shape{Cell: "D2", Type: "rect", Paragraph: []excelize.RichTextRun{{Text: "draft"}}}))
	content, err := file.WriteToBuffer()
	must(t, err)
	p, notes, err := parseInstance("x.xlsx", content.Bytes())
	must(t, err)
	wantEqual(t, p, college(t))
	wantMessages(t, notes, "sheet Courses, row 1, column B: the column Teacher is hidden", "sheet Rooms: the sheet is hidden",
		"sheet Week: the comments", "sheet Curricula: pictures, charts and text boxes")
}

// Some programs store 0 for every formula, and ask for the workbook to be computed when it is opened.
func TestAStoredValueIsBelievedUnlessItStandsIn(t *testing.T) {
	for _, c := range []struct{ cell, calculation, fault string }{
		{`<f>10+20</f><v>30</v>`, `<calcPr fullCalcOnLoad="1"/>`, ""},
		{`<f>10+20</f><v>0</v>`, `<calcPr fullCalcOnLoad="1"/>`, "row 3, column E: the cell is a formula whose value was not saved"},
		{`<f>10+20</f><v/>`, "", "row 3, column E: the cell is a formula whose value was not saved"},
	} {
		whole := fixture(t, "v1/college.xlsx")
		original, err := zip.NewReader(strings.NewReader(whole), int64(len(whole)))
		must(t, err)
		var content bytes.Buffer
		archive := zip.NewWriter(&content)
		for _, part := range original.File {
			text, err := fs.ReadFile(original, part.Name)
			must(t, err)
			into, err := archive.Create(part.Name)
			must(t, err)
			_, err = strings.NewReplacer(`<v>30</v>`, c.cell, "</workbook>", c.calculation+"</workbook>").WriteString(into, string(text))
			must(t, err)
		}
		must(t, archive.Close())
		if p, _, err := parseInstance("x.xlsx", content.Bytes()); c.fault != "" {
			wantFaults(t, err, c.fault)
		} else {
			wantEqual(t, p, college(t))
		}
	}
}

func TestAFolderMayHoldAWorkbookForEachList(t *testing.T) {
	folder := t.TempDir()
	for _, sheet := range usualSheets[1:3] {
		name := sheet.Name + " 2027.xlsx"
		sheet.Name = "Sheet1"
		sheetCase{sheets: []txtar.File{sheet}}.saveWorkbook(t, filepath.Join(folder, name))
	}
	reading, err := Read(folder, ReadOptions{})
	must(t, err)
	wantEqual(t, reading.Summary(), []string{
		"Read 3 courses, 2 teachers, 0 curricula and 2 rooms: 4 periods to teach in a week of 5 days with 8 periods each.",
		"Assumed 2 things.",
	})
}

func TestManyNotesNeverCrowdOutOneThatMatters(t *testing.T) {
	idle := namesOf(upTo(2*maxMessages), func(i int) string { return fmt.Sprintf("Notes (%d)", i) })
	rooms := "Room,Capacity," + strings.Join(idle, ",") + "\nGreat Hall,1000\nLab,?\n"
	reading, err := Read(collegeFolder(t, map[string]string{"rooms.csv": rooms}), ReadOptions{})
	must(t, err)
	last := reading.Notes[len(reading.Notes)-1]
	wantEqual(t, []any{len(reading.Notes), filepath.Base(last.Where), last.Row, last.Column, last.Matters}, []any{maxMessages + 2, "rooms.csv", 3, 2, true})
}

// resave has LibreOffice open some files and save them in a form, and returns the folder that they are in.
func resave(t *testing.T, form string, paths ...string) string {
	t.Helper()
	program := "/Applications/LibreOffice.app/Contents/MacOS/soffice"
	if found, err := exec.LookPath("localc"); err == nil {
		program = found
	} else if _, err := os.Stat(program); err != nil {
		t.Skip("LibreOffice Calc is not installed; scripts/setup.sh office installs it")
	}
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	folder := t.TempDir()
	arguments := []string{"-env:UserInstallation=file://" + filepath.ToSlash(t.TempDir()), "--headless", "--convert-to", form, "--outdir", folder}
	if output, err := exec.CommandContext(ctx, program, append(arguments, paths...)...).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return folder
}

func TestAWorkbookMeansTheSameOnceLibreOfficeHasSavedIt(t *testing.T) {
	t.Parallel()
	folder, options := t.TempDir(), map[string]ReadOptions{}
	kinds, err := filepath.Glob("testdata/sheets/*.txt")
	must(t, err)
	for _, kind := range kinds {
		for i, c := range sheetCases(t, kind) {
			if i > 0 && !workbookOnly.MatchString(c.text) { // saving is slow, and plain cells are all saved alike
				continue
			}
			name := stem(filepath.Base(kind)) + " " + c.name + ".xlsx"
			options[name] = c.options
			c.saveWorkbook(t, filepath.Join(folder, name))
		}
	}
	ud4, err := timetable.ParseFormulation("UD4")
	must(t, err)
	_, err = Write(filepath.Join(folder, "template.xlsx"), ruledCollege(), WriteOptions{Formulation: ud4})
	must(t, err)
	paths, err := filepath.Glob(filepath.Join(folder, "*.xlsx"))
	must(t, err)

	saved := resave(t, "xlsx", paths...)
	for _, path := range paths {
		name := filepath.Base(path)
		before, after := outline(path, options[name]), outline(filepath.Join(saved, name), options[name])
		if !strings.Contains(name, "formula") { // which LibreOffice computes
			wantEqual(t, append(after, name), append(before, name))
		}
	}
	computed := outline(filepath.Join(saved, "cells a formula without its value.xlsx"), ReadOptions{})
	wantEqual(t, computed[2:4], []string{
		"Courses Botany: 2 lectures; 30 students; taught by Ashby; not on Monday (09:00)", "Courses BOTANY: 2 lectures; 30 students; taught by Ashby",
	})
	checks, err := openWorkbook(t, filepath.Join(saved, "template.xlsx")).GetDataValidations("Rules")
	must(t, err)
	wantEqual(t, slices.ContainsFunc(checks, func(check *excelize.DataValidation) bool { return strings.HasPrefix(check.Formula1, "Guide!") }), true)
}

func TestOtherSpreadsheetFormsAreNamed(t *testing.T) {
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	_, err := archive.Create("content.xml")
	must(t, errors.Join(err, archive.Close()))
	for want, data := range map[string]string{"(.ods)": content.String(), "(.xls)": "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\x00"} {
		_, _, err := parseInstance("x", []byte(data))
		wantFaults(t, err, want)
		_, _, err = parseTimetable("x", []byte(data), college(t))
		wantFaults(t, err, "save it as an Excel workbook (.xlsx)")
	}
}
