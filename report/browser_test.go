package report_test

import (
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/testkit/browser"
)

const openAll = `document.querySelectorAll("details").forEach(details => details.open = true);`

func TestPageInABrowser(t *testing.T) {
	const script, image = "<script>alert(1)</script>", `"><img src=/image>`
	result := schoolResult(t)
	p, reasons := result.Problem, result.Bound.Parts[0].Reasons
	p.Name, p.Rooms[1].Name, p.DayLabels[1], p.Courses[0].Teacher = "</title>"+image, image, image, strings.Repeat("W", 200)
	p.Courses[1].Name, reasons[1].Courses, p.Courses[2].Name = script, []string{script}, "=1+1"
	result.Warnings, result.Versions[image] = []string{image}, script
	result.Bound.Parts = append(result.Bound.Parts, host.Part{Name: image, Method: script, Value: 1})

	page := render(t, result)
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		requests.Add(1)
		_, _ = io.WriteString(w, page)
	}))
	defer server.Close()
	tab := browser.OpenTab(t)
	browser.Do(tab, t, chromedp.EmulateViewport(1100, 800), chromedp.Navigate(server.URL))
	const visibleText = `document.body.innerText`

	t.Run("names stay text", func(t *testing.T) {
		wantInOrder(t, browser.Evaluate[string](tab, t, visibleText), "</title>"+image, "Course "+script)
		if count := browser.Evaluate[int](tab, t, `document.querySelectorAll("script, img").length`); count != 0 {
			t.Errorf("names made %d elements", count)
		}
	})
	t.Run("the policy admits the style sheet and no request", func(t *testing.T) {
		if !browser.Evaluate[bool](tab, t, `getComputedStyle(document.querySelector("dl")).display == "grid"`) {
			t.Error("the style sheet was not applied")
		}
		if !browser.Evaluate[bool](tab, t, `fetch("/more").then(() => false, () => true)`) || requests.Load() != 1 {
			t.Errorf("the server had %d requests, want only that for the page", requests.Load())
		}
	})
	t.Run("the bar is in proportion", func(t *testing.T) {
		share := browser.Evaluate[float64](tab, t, `document.querySelector(".bar .proved").getBBox().width / document.querySelector(".bar").clientWidth`)
		if want := 14.0 / 17; share < want-0.01 || share > want+0.01 {
			t.Errorf("the unavoidable part fills %.3f of the bar, want %.3f", share, want)
		}
	})
	t.Run("a click opens a week", func(t *testing.T) {
		const note = "=1+1 is isolated on " + image
		wantNone(t, browser.Evaluate[string](tab, t, visibleText), note)
		browser.Do(tab, t, chromedp.Click(".list[open] .names > :not([open]) > summary"))
		wantInOrder(t, browser.Evaluate[string](tab, t, visibleText), note)
		if marks := browser.Evaluate[string](tab, t, `document.querySelector(".names > :nth-child(2) tr:last-child > :last-child b").innerText`); marks != "1" {
			t.Errorf("the isolated lecture is marked %q", marks)
		}
	})
	t.Run("print leaves out closed weeks", func(t *testing.T) {
		if _, err := chromedp.Call(tab, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print"}); err != nil {
			t.Fatal(err)
		}
		text := browser.Evaluate[string](tab, t, visibleText)
		wantInOrder(t, text, "By curriculum", "Year 2", "What was run")
		wantNone(t, text, "By teacher", "Choose a name")
	})
	t.Run("a phone need not scroll sideways", func(t *testing.T) {
		if _, err := chromedp.Call(tab, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "screen"}); err != nil {
			t.Fatal(err)
		}
		browser.Do(tab, t, chromedp.EmulateViewport(360, 700))
		if width := browser.Evaluate[int](tab, t, openAll+`document.documentElement.scrollWidth`); width > 360 {
			t.Errorf("the page is %d pixels wide", width)
		}
	})
}

func TestRulesInABrowser(t *testing.T) {
	result := institute(t)
	result.Problem.Rules[6].Name, result.Notes = "<img src=x>"+strings.Repeat("W", 200), []string{"<img src=x>"}
	path := filepath.Join(t.TempDir(), "report.html")
	if err := os.WriteFile(path, []byte(render(t, result)), 0o600); err != nil {
		t.Fatal(err)
	}
	tab := browser.OpenTab(t)
	browser.Do(tab, t, chromedp.EmulateViewport(360, 700), chromedp.Navigate("file://"+path))
	if width := browser.Evaluate[int](tab, t, openAll+`document.documentElement.scrollWidth`); width > 360 {
		t.Errorf("the page is %d pixels wide", width)
	}
	if count := browser.Evaluate[int](tab, t, `document.images.length`); count != 0 {
		t.Errorf("names made %d elements", count)
	}
	// Each lecture of the first week, with the heading above it and the periods beside it.
	const drawn = `(table => [...table.querySelectorAll("td:has(p)")].map(cell => {
		const box = cell.getBoundingClientRect();
		const crosses = ({x, y, width, height}) => box.left < x + width/2 && x + width/2 < box.right || box.top < y + height/2 && y + height/2 < box.bottom;
		const headings = [...table.querySelectorAll("th")].filter(heading => crosses(heading.getBoundingClientRect()));
		return [cell.firstChild.firstChild, ...headings].map(node => node.textContent).join(" ");
	}).join("; "))(document.querySelector(".names table"))`
	if got, want := browser.Evaluate[string](tab, t, drawn), "Optics Monday 09:00 10:00 11:00; Walk Tuesday 09:00 10:00; Waves Monday 12:00"; got != want {
		t.Errorf("the week shows %q, want %q", got, want)
	}
}
