// Package report renders the result of a run for people who need not know how it was reached:
// a few lines for a terminal, or one page to open, print or forward.
//
// Both say only what the result proves. Their wording and layout may change in any release, so a
// program should read the [host.Result] instead.
package report

import (
	"bufio"
	"cmp"
	_ "embed" // for the page
	"fmt"
	"html/template"
	"io"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/look"
	"github.com/pincer-timetabling/pincer/internal/phrase"
)

//go:embed page.html
var pageSource string

// notesOnPage is more than anyone reads, and keeps the page small.
const notesOnPage = 100

// page is all that the template shows. A section that does not apply is nil.
type page struct {
	look.Sheet
	Title string

	Verdict  verdict
	Notes    []string
	Warnings []string
	Causes   []cause
	Repair   *repair
	Costs    *costs
	Proof    *proof
	Advice   *advice
	Chart    *look.Chart
	Weeks    []weekList
	Rules    []ruleList
	Run      []fact
}

// HTML writes a result as one self-contained page, which holds no script and uses no network. It
// writes nothing and fails if the result lacks its problem or contradicts itself.
func HTML(w io.Writer, result *host.Result) error {
	o, err := newOutcome(result)
	if err != nil {
		return err
	}
	run, err := o.runFacts()
	if err != nil {
		return err
	}
	view := page{
		Sheet: look.With(repairStyle), Title: cmp.Or(o.Problem.Name, "Unnamed instance"),
		Verdict: o.verdict(), Notes: o.notes(notesOnPage), Warnings: o.Warnings, Causes: o.causes(),
		Advice: o.advice(), Rules: o.ruleLists(), Run: run,
	}
	if o.Status != host.Infeasible {
		view.Proof, view.Chart = o.proof(), o.chart()
	}
	if o.hasTimetable {
		view.Costs, view.Weeks = o.costs(), o.weeks()
	}
	if o.repaired() {
		view.Repair, view.Causes = o.repair(movesOnPage), nil
	}
	funcs := template.FuncMap{"number": phrase.Number, "count": phrase.Count, "figure": o.figure, "points": o.points}
	pageTemplate := template.Must(template.New("page").Funcs(funcs).Parse(pageSource + repairSource + look.ChartTemplate))
	buffered := bufio.NewWriter(w)
	if err := cmp.Or(pageTemplate.Execute(buffered, view), buffered.Flush()); err != nil {
		return fmt.Errorf("writing the report: %w", err)
	}
	return nil
}
