package report

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// These keep the summary to a glance. The page has the rest.
const (
	groupsInSummary = 3 // also wishes
	notesInSummary  = 5
)

// Summary says in a few lines what the page of [HTML] does: the verdict, the penalties, what forces
// them and what to do next. Every line ends in a newline, and no name can put a control character
// on the terminal.
func Summary(result *host.Result) string {
	o, err := newOutcome(result)
	if err != nil {
		return "Nothing can be reported: " + err.Error() + ".\n"
	}
	v := o.verdict()
	lines := []string{strings.TrimSpace(v.Headline + " " + v.Detail)}
	lines = append(lines, each(o.notes(notesInSummary), func(note string) string { return "Note: " + note })...)
	switch {
	case o.repaired():
		lines = append(lines, o.repairLines()...)
	case o.Status == host.Infeasible:
		lines = append(lines, o.causeLines()...)
	default:
		lines = slices.Concat(lines, o.penaltyLines(), o.wishLines(), o.groupLines())
		if omitted := o.omitted(); omitted != "" {
			lines = append(lines, omitted)
		}
	}
	var summary strings.Builder
	for _, line := range slices.Concat(lines, []string{strings.ReplaceAll(v.Next, "`", "")}, o.adviceLines()) {
		summary.WriteString(strings.Map(printable, line) + "\n")
	}
	return summary.String()
}

func printable(r rune) rune {
	if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
		return unicode.ReplacementChar
	}
	return r
}

// causeLines spells out the first cause, as it may be the only one, and sums up the others.
func (o *outcome) causeLines() []string {
	var lines []string
	for i, cause := range o.causes() {
		lines = append(lines, "- "+cause.Summary)
		if i == 0 {
			lines = append(lines, each(slices.Concat(cause.Rules, cause.Others), func(requirement string) string { return "    " + requirement })...)
		}
	}
	return lines
}

func (o *outcome) penaltyLines() []string {
	var penalties []string
	for _, term := range o.weighted(timetable.Terms()) {
		if cost := o.Score.TermCost(term); cost > 0 {
			penalties = append(penalties, fmt.Sprintf("%s (%s)", amount(term, cost/o.Formulation.Weight(term)), o.points(cost)))
		}
	}
	return listLine("Penalties", penalties)
}

// wishLines names the wishes that cost most.
func (o *outcome) wishLines() []string {
	missed := slices.DeleteFunc(o.byCost(o.wishes), func(index int) bool { return o.byRule[index] == 0 })
	var wishes []string
	rest := 0
	for i, index := range missed {
		if i < groupsInSummary || len(missed) == groupsInSummary+1 {
			wishes = append(wishes, fmt.Sprintf("%s (%s)", o.ruleName(index), o.points(o.byRule[index])))
		} else {
			rest += o.byRule[index]
		}
	}
	if rest > 0 {
		wishes = append(wishes, fmt.Sprintf("%s more (%s)", phrase.Number(len(missed)-len(wishes)), o.points(rest)))
	}
	return listLine("Wishes missed", wishes)
}

func listLine(label string, items []string) []string {
	if len(items) == 0 {
		return nil
	}
	return []string{label + ": " + strings.Join(items, ", ") + "."}
}

func (o *outcome) groupLines() []string {
	groups := o.groups()
	if len(groups) == 0 {
		return nil
	}
	lines := []string{"Proved unavoidable:"}
	width := len(o.figure(o.bound))
	for i, g := range groups {
		if i == groupsInSummary && len(groups) > groupsInSummary+1 {
			return append(lines, fmt.Sprintf("  %*s  %s", width, o.figure(total(groups[i:])), phrase.Count(len(groups)-i, "more group")))
		}
		line := fmt.Sprintf("  %*s  %s", width, o.figure(g.Points), g.Title)
		if g.method == "" {
			line += ": " + o.losses(g)
		}
		lines = append(lines, line)
	}
	return lines
}
