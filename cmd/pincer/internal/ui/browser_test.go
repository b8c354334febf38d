//go:build !race

package ui_test

import (
	"archive/zip"
	"context"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/xuri/excelize/v2"

	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/internal/testkit/browser"
)

var (
	pictures = flag.String("pictures", "", "save a picture of each page that the browser sees in this `folder`")
	update   = flag.Bool("update", false, "take the README's picture, docs/ui.png, again")
)

// administrator uses the real command's page in Chromium, by keyboard, and keeps their files in one folder.
type administrator struct {
	*testing.T
	browser, tab context.Context
	closeTab     context.CancelFunc
	folder       string

	server      *exec.Cmd
	state, link string
}

func newAdministrator(t *testing.T) administrator {
	a := administrator{T: t, folder: t.TempDir(), state: t.TempDir()}
	a.server, a.link = launch(t, a.state, "127.0.0.1:0")
	a.browser = browser.OpenTab(t)
	_, err := chromedp.Call(a.browser, cdpbrowser.SetDownloadBehavior, cdpbrowser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: a.folder})
	must(t, err)
	return a.opens(a.link)
}

// opens goes on in a new tab.
func (a administrator) opens(link string) administrator {
	limited, cancel := context.WithTimeout(a.browser, 5*patience)
	a.Cleanup(cancel)
	a.tab, a.closeTab = chromedp.NewContext(limited)
	a.do(chromedp.EmulateViewport(1000, 700), chromedp.Navigate(link))
	return a
}

func (a administrator) do(actions ...chromedp.Action[chromedp.Void]) {
	a.Helper()
	browser.Do(a.tab, a.T, actions...)
}

// sees waits until the page shows some phrases.
func (a administrator) sees(phrases ...string) {
	a.Helper()
	await(a.T, func() (string, bool) {
		text, _ := chromedp.Run(a.tab, chromedp.Evaluate[string](`document.readyState == "complete" ? document.body.innerText : ""`)) // it fails between pages
		return fmt.Sprintf("%q in %s", phrases, text), !slices.ContainsFunc(phrases, func(phrase string) bool { return !strings.Contains(text, phrase) })
	})
}

// presses goes to a control with the Tab key, and presses Enter.
func (a administrator) presses(label string) {
	a.Helper()
	for range 100 {
		if strings.HasPrefix(browser.Evaluate[string](a.tab, a.T, `document.activeElement.matches("a, button, summary") ? document.activeElement.innerText : ""`), label) {
			a.do(chromedp.KeyEvent(kb.Enter))
			return
		}
		a.do(chromedp.KeyEvent(kb.Tab))
	}
	a.Fatalf("the Tab key does not reach %q", label)
}

// drops drags files to a corner of their box, away from its button.
func (a administrator) drops(paths ...string) {
	a.Helper()
	at := browser.Evaluate[[2]float64](a.tab, a.T,
		`(box => (box.scrollIntoView(), box = box.getBoundingClientRect(), [box.right - 20, box.top + 20]))(document.querySelector(".drop"))`)
	for _, step := range []input.DispatchDragEventType{"dragEnter", "dragOver", "drop"} {
		_, err := chromedp.Call(a.tab, input.DispatchDragEvent, input.DispatchDragEventParams{
			Type: step, X: at[0], Y: at[1], Data: &input.DragData{Items: []*input.DragDataItem{}, Files: paths, DragOperationsMask: 1},
		})
		must(a, err)
	}
	await(a.T, func() (string, bool) {
		return "the files", browser.Evaluate[bool](a.tab, a.T, `document.querySelector(".drop input").files.length > 0`)
	})
	a.presses("Read my data")
}

func (a administrator) downloads(label, name string) string {
	a.Helper()
	path := filepath.Join(a.folder, name)
	must(a, os.RemoveAll(path))
	a.presses(label)
	await(a.T, func() (string, bool) { info, err := os.Stat(path); return name, err == nil && info.Size() > 0 })
	return path
}

// edits types values into a workbook, each after its sheet and cell.
func (a administrator) edits(path string, changes ...[3]string) {
	book, err := excelize.OpenFile(path)
	must(a, err)
	for _, change := range changes {
		must(a, book.SetCellValue(change[0], change[1], change[2]))
	}
	must(a, errors.Join(book.Save(), book.Close()))
}

// looks checks that the page fits a phone, and takes its pictures if they are wanted.
func (a administrator) looks(name string) {
	a.Helper()
	for _, width := range []int64{360, 1000} {
		a.do(chromedp.EmulateViewport(width, 700))
		if needed := browser.Evaluate[int64](a.tab, a.T, `document.documentElement.scrollWidth`); needed > width {
			a.Errorf("%s needs %d pixels of %d", name, needed, width)
		}
		if *pictures != "" {
			picture, err := chromedp.Run(a.tab, chromedp.FullScreenshot(100))
			must(a, err)
			must(a, os.WriteFile(filepath.Join(*pictures, fmt.Sprintf("%s-%d.png", name, width)), picture, 0o600))
		}
	}
}

func TestJourneyFromAFaultyWorkbookToAProof(t *testing.T) {
	t.Parallel()
	a := newAdministrator(t)
	a.looks("home")
	workbook := a.downloads("Download the template", "faculty.xlsx")
	const markup = `<img src=x onerror=alert(1)>`
	a.edits(workbook, [3]string{"Courses", "C2", "many"}, [3]string{"Courses", "B2", markup}, [3]string{"Curricula", "B3", "Mecanics"})
	a.drops(workbook)
	a.sees("2 problems", "faculty.xlsx: sheet Courses, row 2, column C", "sheet Curricula, row 3, column B", "the nearest is Mechanics")
	a.looks("faults")

	a.edits(workbook, [3]string{"Courses", "C2", "3"}, [3]string{"Curricula", "B3", "Mechanics"}, [3]string{"Courses", "E2", "155"})
	a.drops(workbook)
	a.sees("Ready to start", "Read 4 courses")
	a.presses("Teachers")
	a.sees(markup + ": Calculus")
	a.looks("ready")
	a.presses("Make the timetable")
	a.sees("No timetable can cost less than 15 points. This one is optimal.")
	if cost := costOf(t, workbook, a.downloads("Download the timetable", "timetable.xlsx")); cost != 15 {
		t.Errorf("the download costs %d", cost)
	}

	a.presses("Calendars")
	a.do(chromedp.SetValue("[name=first]", "2027-02-15"), chromedp.SetValue("[name=last]", "2027-05-28"), chromedp.SetValue("[name=minutes]", "50"))
	a.looks("proved")
	calendars, err := zip.OpenReader(a.downloads("Download the calendars", "calendars.zip"))
	must(t, err)
	defer calendars.Close()
	_, err = fs.Stat(calendars, "teachers/Peña.ics")
	must(t, err)

	a.presses("Read the report")
	a.sees("Timetable report", "No room is large enough for Calculus")
	if !browser.Evaluate[bool](a.tab, t, `getComputedStyle(document.querySelector("dl")).display == "grid"`) {
		t.Error("the report has lost its styles")
	}
}

func TestJourneyOfTheExampleFolder(t *testing.T) {
	t.Parallel()
	a := newAdministrator(t)
	example := filepath.Join(testkit.Root(), "examples", "science")
	a.drops(example)
	a.sees("Faculty of Science", "Read 27 courses", "40 rules")
	a.presses("Make the timetable")
	a.sees("No timetable can cost less than 20 points")
	if *update {
		a.do(chromedp.EmulateViewport(860, 765))
		picture, err := chromedp.Run(a.tab, chromedp.CaptureScreenshot())
		must(t, err)
		must(t, os.WriteFile(filepath.Join(testkit.Root(), "docs", "ui.png"), picture, 0o600))
	}
	for label, name := range map[string]string{"Download the timetable": "timetable.xlsx", "CSV": "timetable.csv", ".sol": "timetable.sol"} {
		if cost := costOf(t, example, a.downloads(label, name)); cost != 20 {
			t.Errorf("%s costs %d", name, cost)
		}
	}
	if report, _ := os.ReadFile(a.downloads("save it", "report.html")); !strings.Contains(string(report), "No timetable can cost less than 20") {
		t.Errorf("the saved report is %.200q", report)
	}
}

func TestJourneyOfALongRun(t *testing.T) {
	t.Parallel()
	a := newAdministrator(t)
	instance := filepath.Join(a.folder, "endless.json")
	must(t, os.WriteFile(instance, []byte(endless(t).content), 0o600))
	a.drops(instance)
	a.sees("Ready to start")
	a.presses("Make the timetable")
	a.sees("Looking for a better timetable", "could be saved")
	const lines = `document.querySelector(".plot path.cost").getAttribute("d")`
	first := browser.Evaluate[string](a.tab, t, "window.sameVisit = true;"+lines)
	await(t, func() (string, bool) {
		return "the chart to move", browser.Evaluate[string](a.tab, t, lines) != first && browser.Evaluate[bool](a.tab, t, "window.sameVisit")
	})
	a.looks("working")

	// The page waits for a server that has gone, and the run outlasts both.
	address := browser.Evaluate[[2]string](a.tab, t, "[location.host, location.href]")
	must(t, errors.Join(a.server.Process.Signal(syscall.SIGTERM), a.server.Wait()))
	a.sees("Pincer is not answering")
	a.looks("silent")
	a.closeTab()
	launch(t, a.state, address[0])
	a = a.opens(address[1])
	a.sees("Pincer was restarted", "could be saved")
	a.looks("resumed")

	// Leave, and come back without the script.
	_, err := chromedp.Call(a.tab, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true})
	must(t, err)
	a.presses("New timetable")
	a.sees("Your runs")
	a.looks("list")
	a.presses("endless.json")
	a.sees("Look again", "could be saved")
	_, err = chromedp.Call(a.tab, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{})
	must(t, err)
	a.presses("Stop")
	a.sees("Valid, not proved optimal")
	a.sees(fmt.Sprintf("This timetable costs %s points", phrase.Number(costOf(t, instance, a.downloads("Download the timetable", "timetable.xlsx")))))
	a.looks("stopped")
}

func TestJourneyThroughARepairAndAdvice(t *testing.T) {
	t.Parallel()
	a := newAdministrator(t)
	workbook := a.downloads("Download the template", "faculty.xlsx")
	a.drops(workbook)
	a.sees("Ready to start")
	a.presses("Make the timetable")
	a.sees("no penalties")
	published, err := os.ReadFile(a.downloads("CSV", "timetable.csv"))
	must(t, err)

	// Okafor can no longer teach on the day of the first lecture of Calculus.
	day := regexp.MustCompile(`Calculus,.*?(\w+day)`).FindStringSubmatch(string(published))[1]
	a.edits(workbook, [3]string{"Unavailability", "B2", day}, [3]string{"Unavailability", "D2", "Okafor"})
	a.presses("Something has changed")
	a.drops(workbook)
	a.sees("Your timetable does not fit this data", "Calculus")
	a.looks("misfit")
	a.presses("Repair it")
	a.sees("repaired with 1 change", "No repair needs fewer", "Calculus moves from "+day, "Okafor")
	a.looks("repaired")
	costOf(t, workbook, a.downloads("Download the timetable", "timetable.xlsx"))

	// Nor on any other.
	a.edits(workbook, [3]string{"Unavailability", "B2", "all"})
	a.presses("New timetable")
	a.sees("Your runs")
	a.drops(workbook)
	a.sees("Ready to start")
	a.presses("Make the timetable")
	a.sees("No timetable can meet all the requirements", "What clashes")
	a.looks("impossible")
	a.presses("Ask what to change")
	a.sees("What to change", "Open with this change")
	a.looks("advice")
	a.presses("Open with this change")
	a.sees("your data with the change", "Calculus")
	a.looks("advised")
	costOf(t, a.downloads("Download the changed data", "changed data.xlsx"), a.downloads("Download the timetable", "timetable.xlsx"))
}
