package sweep

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/phrase"
)

// namesShown keeps a list of versions to a line. The JSON has them all.
const namesShown = 4

// verdict answers "which version is best?" and "what should I do?". Tone is a class of the style sheet.
type verdict struct{ Tone, Label, Headline, Next string }

func list(versions []*Version) string { return phrase.List(names(versions), namesShown) }

func (v *Version) figure(points int) string {
	if scale := v.FET().Scale; scale > 1 {
		return phrase.Scaled(points, scale)
	}
	return phrase.Number(points)
}

func (s *Sweep) verdict() verdict {
	v := s.finding()
	switch failed, unfinished := s.Count(Run.Failed), s.Count(Run.unfinished); {
	case failed > 0:
		v.Next = phrase.Count(failed, "run") + " failed. See to the cause and give the same command again, which keeps what is done."
	case unfinished > 0:
		v.Next = phrase.Count(unfinished, "run") + " did not finish. The same command carries on from here."
	case len(s.where(func(v *Version) bool { return v.Refuted != nil })) > 0:
		v.Next = "Two runs contradict each other, which is a fault in Pincer. The timetables are valid."
	}
	return v
}

func (s *Sweep) finding() verdict {
	const longer = "Give the same command again with a longer --time-limit. It keeps what is proved, and the best timetables."
	winners, open := s.winners(), s.where(func(v *Version) bool { return !v.impossible() && len(v.others[worse]) == 0 })
	among := func(test func(*Version) bool) bool { return slices.ContainsFunc(open, test) }
	switch {
	case len(s.where((*Version).impossible)) == len(s.Versions):
		return verdict{"infeasible", "Proved impossible", phrase.Choose(len(s.Versions), "No timetable can meet all the requirements.", "No version has a timetable."),
			"The reports name the requirements that clash, and pincer advise says what to change."}
	case len(s.where(func(v *Version) bool { return v.Best.Timetable != nil })) == 0:
		return verdict{"", "No timetable yet", "No run found a timetable. One may still exist.", longer}
	case len(s.Versions) == 1:
		return s.Versions[0].finding(longer)
	case len(winners) > 0:
		return s.victory(winners)
	}
	v := verdict{"", "Not settled", "No version is proved the best.", longer}
	if len(open) < len(s.Versions) && len(open) > 0 {
		v.Headline += fmt.Sprintf(" Only %s can be.", list(open))
	}
	switch {
	case among(func(v *Version) bool { return len(v.others[incomparable]) > 0 }):
		v.Label, v.Headline = "Not comparable", "No version is proved the best, as they put different prices on the same things."
		v.Next = "Give the versions the same formulation and weights, and each wish the same weight in all of them."
	case among(func(v *Version) bool { return len(v.Best.IgnoredRules) > 0 }):
		v.Next = "A version with constraints left out can be proved worse than another, but never better. Remove or replace those constraints."
	}
	return v
}

// finding is that of a sweep with no other version.
func (v *Version) finding(longer string) verdict {
	cost, bound := v.figure(costOf(v.Best)), v.figure(boundOf(v.Best))
	switch {
	case !v.achieves():
		return verdict{"", "Constraints left out", fmt.Sprintf("No timetable can cost less than %s.", bound),
			"The timetable found may break the constraints that were left out, or cost more."}
	case v.Best.Status == host.Optimal:
		return verdict{"optimal", "Proved optimal", fmt.Sprintf("The best timetable costs %s, and none can cost less.", cost), "Use it. More runs cannot improve it."}
	}
	return verdict{"", "Valid, not proved optimal", fmt.Sprintf("The best timetable found costs %s, and none can cost less than %s.", cost, bound), longer}
}

func (s *Sweep) victory(winners []*Version) verdict {
	first := winners[0]
	cost, beaten := first.figure(costOf(first.Best)), slices.DeleteFunc(slices.Clone(first.others[better]), (*Version).impossible)
	v := verdict{Tone: "optimal", Label: "Proved", Next: "More computing cannot change which is best."}
	switch {
	case len(winners) > 1:
		v.Headline = fmt.Sprintf("%s are equally good: the best timetable of each costs %s.", list(winners), cost)
	case len(beaten) == 0:
		v.Headline = first.Name + " is the only version that has a timetable."
	default:
		second := slices.MinFunc(beaten, func(a, b *Version) int { return scaled(boundOf(a.Best), a.Best).Cmp(scaled(boundOf(b.Best), b.Best)) })
		v.Headline = fmt.Sprintf("%s is the best version. It costs %s, and no other can cost less than %s.", first.Name, cost, second.figure(boundOf(second.Best)))
	}
	if first.Best.Status != host.Optimal {
		v.Next += " A longer --time-limit may still improve its timetable."
	}
	return v
}

// notes say what the reader must know before believing the comparison.
func (s *Sweep) notes() (notes []string) {
	possible := s.where(func(v *Version) bool { return !v.impossible() })
	differ := func(same func(a, b *Version) bool) bool {
		return slices.ContainsFunc(possible, func(v *Version) bool { return !same(v, possible[0]) })
	}
	if differ(func(a, b *Version) bool { return a.teaching() == b.teaching() }) {
		notes = append(notes, "The versions differ in how much is taught, and less teaching tends to cost less.")
	}
	if differ(func(a, b *Version) bool {
		return maps.EqualFunc(a.prices.wishes, b.prices.wishes, func(_, _ []string) bool { return true })
	}) {
		notes = append(notes, "The versions differ in their wishes, and none pays for a wish that it does not make.")
	}
	if differ(func(a, b *Version) bool { return a.prices.agree(b.prices) }) {
		for _, v := range possible {
			notes = append(notes, v.Name+": "+v.Scoring())
		}
	}
	for _, v := range s.Versions {
		if v.Refuted != nil {
			notes = append(notes, v.Name+": "+phrase.Capital(v.Refuted.Error())+".")
		}
		if count := len(v.Best.Notes); count == 1 {
			notes = append(notes, v.Name+": "+v.Best.Notes[0])
		} else if count > 1 {
			notes = append(notes, fmt.Sprintf("%s: %s Its report has %s.", v.Name, v.Best.Notes[0], phrase.Count(count-1, "more note")))
		}
	}
	return notes
}

// teaching is the number of periods taught in a week.
func (v *Version) teaching() (periods int) {
	for _, course := range v.Problem.Courses {
		periods += course.Lectures
	}
	return periods
}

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
			clauses = append(clauses, r.words+" "+list(others))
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
	text.WriteString(verdict.Headline + "\n\n")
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
