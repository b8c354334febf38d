package sweep

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/pincer-timetabling/pincer/host"
)

// standing says how a version compares with the others.
func (v *Version) standing() (clauses []string) {
	if v.impossible() {
		return nil
	}
	for _, r := range []struct {
		relation
		words string
	}{
		{better, "better than"}, {equal, "as good as"}, {worse, "worse than"},
		{unsettled, "not settled against"}, {incomparable, "not comparable with"},
	} {
		if others := slices.DeleteFunc(slices.Clone(v.others[r.relation]), (*Version).impossible); len(others) > 0 {
			clauses = append(clauses, r.words+" "+list(others, "and"))
		}
	}
	return clauses
}

// line is a result in the words of a table.
type line struct{ Cost, Bound, Status string }

// none stands in a table for a figure that does not exist.
const none = "–"

var statusWords = map[host.Status]string{
	host.Optimal: "optimal", host.WithinGap: "within your tolerance", host.Feasible: "not proved optimal",
	host.Infeasible: "impossible", host.Unknown: "no timetable yet",
}

func (v *Version) line(r *host.Result) line {
	l := line{none, none, statusWords[host.Unknown]}
	if r == nil {
		return l
	}
	if l.Status = statusWords[r.Status]; r.Status != host.Infeasible {
		l.Bound = v.figure(boundOf(r))
	}
	if r.Timetable != nil {
		if l.Cost = v.figure(costOf(r)); len(v.FET().Ignored) > 0 {
			l.Status = "constraints left out"
		}
	}
	return l
}

func (v *Version) runLine(run Run) line {
	l := v.line(run.Result)
	if run.Failed() {
		l.Status = "failed"
	} else if run.Err != nil {
		l.Status = "not finished"
	}
	return l
}

// Describe says in a line what became of a run.
func (v *Version) Describe(run Run) string {
	l := v.runLine(run)
	text := fmt.Sprintf("%s, seed %d: %s", v.Name, run.Seed, l.Status)
	if l.Cost != none {
		text += fmt.Sprintf(", cost %s, lower bound %s", l.Cost, l.Bound)
	}
	if run.Reused {
		text += " (done before)"
	}
	return text
}

// Summary is the comparison for a terminal. A sweep of one version lists its runs.
func (s *Sweep) Summary() string {
	var text strings.Builder
	verdict, table := s.verdict(), tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	row := func(name string, l line, rest ...string) {
		fmt.Fprintln(table, strings.Join(append([]string{name, l.Cost, l.Bound, l.Status}, rest...), "\t"))
	}
	text.WriteString(strings.TrimSpace(verdict.Headline+" "+verdict.Detail) + "\n\n")
	if only := s.Versions[0]; len(s.Versions) == 1 {
		row("Seed", line{"Cost", "At least", "Result"})
		for _, run := range only.Runs {
			row(fmt.Sprint(run.Seed), only.runLine(run))
		}
		row("Best", only.line(only.Best))
	} else {
		row("Version", line{"Cost", "At least", "Result"}, "Compared")
		for _, v := range s.Versions {
			row(v.Name, v.line(v.Best), cmp.Or(strings.Join(v.standing(), "; "), none))
		}
	}
	_ = table.Flush() // into memory
	text.WriteString("\n")
	for _, note := range s.notes() {
		text.WriteString("Note: " + note + "\n")
	}
	return fmt.Sprintf("%s%s\nOpen %s for the reports and timetables.", &text, verdict.Next, s.path(PageFile))
}
