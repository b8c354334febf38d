package report_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/annex"
	"github.com/pincer-timetabling/pincer/internal/testkit/browser"
	"github.com/pincer-timetabling/pincer/report"
)

// repairedSchool has moved one lecture, and could save a point by moving two more.
func repairedSchool(t *testing.T) *host.Result {
	p, lectures := school()
	result := schoolResult(t)
	result = scored(t, p, result.Formulation, lectures, host.Bound{})
	cost := result.Score.Cost
	result.Annex = &annex.Repair{
		Changes: 1, ChangesBound: 1, CostBound: cost, Proved: true, Teachers: []string{"Ng"}, Curricula: []string{"Year 1"},
		Moves: []annex.Move{{
			Course: "Optics", Changes: 1, Summary: "Optics moves.",
			From: &annex.Place{Time: "Monday 09:00", Room: "Lab"}, To: &annex.Place{Time: "Friday 10:00", Room: "Hall"},
		}},
		TradeOffs: []annex.TradeOff{
			{MaxChanges: 1, Changes: 1, Cost: cost, Bound: cost}, {MaxChanges: 2, Changes: 1, Cost: cost, Bound: cost},
			{MaxChanges: 3, Changes: 3, Cost: cost - 1, Bound: 2},
		},
	}
	return result
}

func TestARepairClaimsItsBoundOnlyWithinItsChanges(t *testing.T) {
	result := repairedSchool(t)
	for _, text := range []string{report.Summary(result), pageText(t, result)} {
		wantInOrder(t, text, "repaired with 1 change, and no fewer will do", "the least possible within 1 change", "Optics", "Ng", "Year 1",
			"proved the cheapest", "none costs less than 2")
		wantInOrder(t, text, "To save 1 point, run again with", "--max-changes 3")
		wantNone(t, text, "optimal", "No timetable can cost less")
	}
	repair := annex.Of[annex.Repair](result.Annex)
	repair.ChangesBound, repair.CostBound, repair.Proved = 0, 2, false
	wantInOrder(t, pageText(t, result), "not proved best", "Whether fewer will do is not settled", "within 1 change, no timetable costs less than 2", "longer")
}

func TestTooFewChangesAreNotAnImpossibleProblem(t *testing.T) {
	result := repairedSchool(t)
	dropTimetable(result, host.Infeasible)
	repair := annex.Of[annex.Repair](result.Annex)
	repair.MaxChanges, repair.Moves = new(0), nil
	result.Infeasibility = &host.Infeasibility{Method: "max_changes", Causes: []host.Cause{{Summary: "Too few."}}}
	for _, text := range []string{report.Summary(result), pageText(t, result)} {
		wantInOrder(t, text, "No repair is possible within 0 changes", "One with 1 was found", "proved the cheapest")
		wantNone(t, text, "all the requirements", "cannot hold together")
	}
}

func TestARepairInABrowser(t *testing.T) {
	result := repairedSchool(t)
	annex.Of[annex.Repair](result.Annex).Moves[0].Course = "<img src=x>" + strings.Repeat("W", 200)
	path := filepath.Join(t.TempDir(), "report.html")
	if err := os.WriteFile(path, []byte(render(t, result)), 0o600); err != nil {
		t.Fatal(err)
	}
	tab := browser.OpenTab(t)
	browser.Do(tab, t, chromedp.EmulateViewport(360, 700), chromedp.Navigate("file://"+path))
	if width := browser.Evaluate[int](tab, t, `document.documentElement.scrollWidth + 1000*document.images.length`); width > 360 {
		t.Errorf("the page is %d pixels wide, or a name made an element", width)
	}
	const falls = `(([a, b, c]) => a.x < b.x && b.x < c.x && a.y == b.y && b.y < c.y)(
		[...document.querySelectorAll("#trade-offs circle.cost")].map(dot => dot.getBoundingClientRect()))`
	if !browser.Evaluate[bool](tab, t, falls) {
		t.Error("the chart does not stay level and then fall")
	}
}
