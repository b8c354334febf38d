package report

import (
	_ "embed" // for the section
	"fmt"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/annex"
	"github.com/pincer-timetabling/pincer/internal/look"
	"github.com/pincer-timetabling/pincer/internal/phrase"
)

var (
	//go:embed repair.html
	repairSource string
	//go:embed repair.css
	repairStyle string
)

// These keep a repair that is all but a new timetable readable. The JSON result has every move.
const (
	movesInSummary = 60
	namesInSummary = 40
	movesOnPage    = 2000
)

// repair is the sections on a repair's moves and trade-offs.
type repair struct {
	Moves               []annex.Move
	LeftOut             int
	Teachers, Curricula string
	TradeOffs           []tradeOff
	Outlook             string
	Chart               *tradeOffChart
}

type tradeOff struct {
	annex.TradeOff
	Chosen bool
	// Proof says how far the cost is proved the least within the changes.
	Proof string
}

// repaired reports whether a result is of a repair, and of a problem that is not known to be impossible.
func (o *outcome) repaired() bool {
	return o.Repair != nil && (o.Status != host.Infeasible || o.tooFewAllowed())
}

func (o *outcome) tooFewAllowed() bool {
	return o.Repair.MaxChanges != nil && *o.Repair.MaxChanges < o.Repair.ChangesBound &&
		o.Infeasibility != nil && o.Infeasibility.Method == "max_changes"
}

func (o *outcome) repair(names int) *repair {
	r, shown := o.Repair, min(len(o.Repair.Moves), movesOnPage)
	section := &repair{
		Moves: r.Moves[:shown], LeftOut: len(r.Moves) - shown, Teachers: phrase.List(r.Teachers, names), Curricula: phrase.List(r.Curricula, names),
	}
	for _, row := range r.TradeOffs {
		chosen := o.hasTimetable && (r.MaxChanges == nil && row.MaxChanges == r.Changes || r.MaxChanges != nil && row.MaxChanges == *r.MaxChanges)
		proof := "proved the cheapest"
		if row.Bound < row.Cost {
			proof = "none costs less than " + o.figure(row.Bound)
		}
		section.TradeOffs = append(section.TradeOffs, tradeOff{row, chosen, proof})
	}
	if o.BoundAttained {
		section.Outlook = fmt.Sprintf("With any number of changes, the best timetable costs %s.", o.figure(o.bound))
	} else if o.bound > 0 {
		section.Outlook = fmt.Sprintf("With any number of changes, no timetable costs less than %s.", o.figure(o.bound))
	}
	if len(r.TradeOffs) > 1 {
		section.Chart = o.tradeOffChart()
	}
	return section
}

func changes(count int) string { return phrase.Count(count, "change") }

func (o *outcome) repairVerdict() verdict {
	r := o.Repair
	if !o.hasTimetable {
		return o.unrepairedVerdict()
	}
	allowance := r.Changes
	v := verdict{Status: o.Status, Label: "Repaired", Headline: fmt.Sprintf("The timetable is repaired with %s, and no fewer will do.", changes(r.Changes))}
	switch {
	case r.Changes == 0 && len(r.Moves) == 0:
		v.Label, v.Headline = "Still valid", "The timetable is still valid as it is."
	case r.Changes == 0:
		v.Headline = "The timetable is completed, and no published lecture moves."
	case r.Changes > r.ChangesBound && len(r.TradeOffs) > 0 && r.TradeOffs[0].Changes < r.Changes:
		v.Headline = fmt.Sprintf("This timetable has %s, where %s would do.", changes(r.Changes), phrase.Number(r.TradeOffs[0].Changes))
	case r.Changes > r.ChangesBound:
		v.Headline = fmt.Sprintf("The timetable is repaired with %s. Whether fewer will do is not settled, but it takes at least %s.",
			changes(r.Changes), phrase.Number(r.ChangesBound))
	}
	if r.MaxChanges != nil {
		allowance = *r.MaxChanges
	}
	switch v.Detail = fmt.Sprintf("It costs %s", o.points(o.cost)); o.cost {
	case o.bound:
		v.Detail += ", and no timetable at all costs less."
	case r.CostBound:
		v.Detail += fmt.Sprintf(", the least possible within %s.", changes(allowance))
	default:
		v.Detail += fmt.Sprintf("; within %s, no timetable costs less than %s.", changes(allowance), o.figure(r.CostBound))
	}
	if v.Next = "Use this timetable."; len(r.Moves) > 0 {
		v.Next = "Use this timetable, and tell those whom the moves concern."
	}
	if r.Proved {
		v.Status = host.Optimal // which only colours the page
	} else {
		v.Label += ", not proved best"
		v.Next += " A longer `--time-limit` may find a better repair, or prove that there is none."
	}
	if i := slices.IndexFunc(r.TradeOffs, func(row annex.TradeOff) bool { return row.Cost < o.cost }); i >= 0 {
		v.Next += fmt.Sprintf(" To save %s, run again with `--max-changes %d`.", o.points(o.cost-r.TradeOffs[i].Cost), r.TradeOffs[i].MaxChanges)
	}
	return v
}

func (o *outcome) unrepairedVerdict() verdict {
	r := o.Repair
	v := verdict{
		Status: o.Status, Label: "No repair yet", Headline: "This run found no repair. One may still exist.", Next: "Run again with a longer `--time-limit`.",
		Detail: fmt.Sprintf("Any repair takes at least %s.", changes(r.ChangesBound)),
	}
	if r.MaxChanges != nil {
		v.Headline = fmt.Sprintf("This run found no repair within %s. One may still exist.", changes(*r.MaxChanges))
	}
	if o.tooFewAllowed() {
		v.Label, v.Headline = "Too few changes allowed", fmt.Sprintf("No repair is possible within %s.", changes(*r.MaxChanges))
		v.Next = "Run again with a larger `--max-changes`, or without it."
	}
	if len(r.TradeOffs) > 0 {
		v.Detail += fmt.Sprintf(" One with %s was found.", phrase.Number(r.TradeOffs[0].Changes))
	}
	return v
}

// repairLines is the body of a repair's summary.
func (o *outcome) repairLines() (lines []string) {
	r := o.repair(namesInSummary)
	for i, move := range r.Moves {
		if i == movesInSummary {
			lines = append(lines, fmt.Sprintf("- And %s, which --report lists.", phrase.Count(len(o.Repair.Moves)-i, "more move")))
			break
		}
		lines = append(lines, "- "+move.Summary)
	}
	if r.Teachers != "" {
		lines = append(lines, "Teachers to tell: "+r.Teachers+".")
	}
	if r.Curricula != "" {
		lines = append(lines, "Curricula to tell: "+r.Curricula+".")
	}
	if len(r.TradeOffs) > 1 {
		lines = append(lines, fmt.Sprintf("%13s %9s", "max changes", "cost"))
		for _, row := range r.TradeOffs {
			line := fmt.Sprintf("%13d %9s  %s", row.MaxChanges, o.figure(row.Cost), row.Proof)
			if row.Chosen {
				line += " (this one)"
			}
			lines = append(lines, line)
		}
	}
	if r.Outlook != "" && o.Status != host.Optimal {
		lines = append(lines, r.Outlook)
	}
	return lines
}

// tradeOffChart gives each row a column. Positions are percentages of the plot, from its top left.
type tradeOffChart struct {
	Cost, Bound string // SVG paths
	Columns     []tradeOffColumn
	Points      []look.Tick
}

type tradeOffColumn struct {
	look.Tick
	Cost, Bound float64
}

func (o *outcome) tradeOffChart() *tradeOffChart {
	rows := o.Repair.TradeOffs
	points, height := look.Axis(rows[len(rows)-1].Bound, rows[0].Cost, o.figure)
	c := &tradeOffChart{Points: points}
	var cost, bound []string
	for i, row := range rows {
		column := tradeOffColumn{look.Tick{At: look.Percent(float64(i)+0.5, float64(len(rows))), Label: phrase.Number(row.MaxChanges)}, height(row.Cost), height(row.Bound)}
		c.Columns = append(c.Columns, column)
		cost, bound = append(cost, fmt.Sprint(column.At, column.Cost)), append(bound, fmt.Sprint(column.At, column.Bound))
	}
	c.Cost, c.Bound = "M"+strings.Join(cost, "L"), "M"+strings.Join(bound, "L")
	return c
}
