package sweep

import (
	_ "embed" // for the page
	"fmt"
	"html/template"
	"io"
	"math"
	"net/url"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/look"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

var (
	//go:embed page.html
	pageSource string
	//go:embed page.css
	pageStyle string
)

// page is all that the template shows.
type page struct {
	look.Sheet
	Title    string
	Verdict  verdict
	Notes    []string
	Versions []versionRow
	// Bars says that all costs are of one measure, and so may share an axis.
	Bars bool
	// Costs has a row for each kind of penalty, and a column for each of Costed.
	Costed []string
	Costs  []costRow
	Runs   []runRow
	// ShowRuns opens their list, where it is the point of the sweep or has a failure.
	ShowRuns bool
}

type versionRow struct {
	line
	Name, Size, Cause string
	Report, Timetable string
	Standing          []string
	Best              bool
	// Proved and Found are the bound and the cost, in per cent of the axis.
	Proved, Found float64
}

type costRow struct {
	Name   string
	Points []string
}

type runRow struct {
	line
	Name, Time, Fault string
	Seed              uint64
}

func (s *Sweep) writePage(w io.Writer) error {
	p := page{
		Sheet: look.With(pageStyle), Title: "Comparison of " + phrase.Count(len(s.Versions), "version"), Verdict: s.verdict(), Notes: s.notes(),
		ShowRuns: len(s.Versions) == 1 || s.Count(Run.Failed) > 0,
	}
	if only := s.Versions[0]; len(s.Versions) == 1 {
		p.Title = phrase.Count(len(only.Runs), "run") + " of " + only.Name
	}
	winners, axis := s.winners(), s.axis()
	p.Bars = axis > 0
	for _, v := range s.Versions {
		row := v.row(axis)
		row.Best = len(s.Versions) > 1 && slices.Contains(winners, v)
		p.Versions = append(p.Versions, row)
		for _, run := range v.Runs {
			p.Runs = append(p.Runs, v.runRow(run))
		}
	}
	costed := s.where(func(v *Version) bool { return v.Best.Timetable != nil })
	p.Costed, p.Costs = names(costed), costRows(costed)
	return template.Must(template.New("page").Funcs(template.FuncMap{"capital": phrase.Capital}).Parse(pageSource)).Execute(w, p)
}

// ends returns the bound and the cost as people know them, or zero for what there is not.
func (v *Version) ends() (bound, cost float64) {
	if !v.impossible() {
		bound, _ = scaled(boundOf(v.Best), v.Best).Float64()
	}
	if v.Best.Timetable != nil {
		cost, _ = scaled(costOf(v.Best), v.Best).Float64()
	}
	return bound, cost
}

// axis returns the length of the longest bar, or zero if bars would invite a false comparison.
func (s *Sweep) axis() (length float64) {
	for _, v := range s.Versions {
		if len(v.others[incomparable]) > 0 {
			return 0
		}
		bound, cost := v.ends()
		length = max(length, bound, cost)
	}
	return length
}

func (v *Version) row(axis float64) versionRow {
	row := versionRow{
		line: v.line(v.Best), Name: v.Name, Standing: v.standing(), Report: link(v.file(reportFile)), Timetable: link(v.timetableFile()),
		Size: phrase.Count(len(v.Problem.Courses), "course") + ", " + phrase.Count(len(v.Problem.Rooms), "room"),
	}
	if proof := v.Best.Infeasibility; proof != nil && len(proof.Causes) > 0 {
		row.Cause = proof.Causes[0].Summary
	}
	if bound, cost := v.ends(); axis > 0 {
		row.Proved, row.Found = math.Round(1000*bound/axis)/10, math.Round(1000*cost/axis)/10
	}
	return row
}

func link(file string) string { return (&url.URL{Path: file}).EscapedPath() }

func (v *Version) runRow(run Run) runRow {
	row := runRow{line: v.runLine(run), Name: v.Name, Seed: run.Seed, Time: none}
	if run.Result != nil {
		row.Time = fmt.Sprintf("%.1f s", run.Result.Elapsed.Seconds())
	}
	if run.Failed() {
		row.Fault = run.Err.Error()
	}
	return row
}

// costRows splits the timetables' costs, and leaves out what none of them pays for.
func costRows(versions []*Version) (rows []costRow) {
	add := func(name string, points func(timetable.Score) int) {
		row, paid := costRow{Name: name}, false
		for _, v := range versions {
			row.Points, paid = append(row.Points, v.figure(points(v.Best.Score))), paid || points(v.Best.Score) > 0
		}
		if paid {
			rows = append(rows, row)
		}
	}
	for _, term := range timetable.Terms() {
		add(phrase.Capital(look.WordsFor[term].Units), func(score timetable.Score) int { return score.TermCost(term) })
	}
	add("Wishes missed", func(score timetable.Score) int {
		points := score.Cost
		for _, term := range timetable.Terms() {
			points -= score.TermCost(term)
		}
		return points
	})
	add("Total", func(score timetable.Score) int { return score.Cost })
	return rows
}
