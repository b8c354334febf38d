package sweep

import (
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/phrase"
)

// namesShown keeps a list of versions to a line. The JSON has them all.
const namesShown = 4

// verdict answers "which version is best?" and "what should I do?". Tone is a class of the style sheet.
type verdict struct{ Tone, Label, Headline, Detail, Next string }

// quoted sets a name such as "today" off from the sentence around it.
func (v *Version) quoted() string { return "“" + v.Name + "”" }

func list(versions []*Version, word string) string {
	quoted := make([]string, len(versions))
	for i, v := range versions {
		quoted[i] = v.quoted()
	}
	return phrase.ListWith(quoted, namesShown, word)
}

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
	winners, open := s.winners(), s.where(func(v *Version) bool { return !v.impossible() && len(v.others[worse]) == 0 })
	among := func(test func(*Version) bool) bool { return slices.ContainsFunc(open, test) }
	unbeatable := slices.IndexFunc(open, func(v *Version) bool {
		mayWin := func(other *Version) bool { return !other.impossible() && v.margin(other) < 0 }
		return v.achieves() && len(v.others[incomparable]) == 0 && !slices.ContainsFunc(v.others[unsettled], mayWin)
	})
	v := verdict{
		Label: "Not settled", Headline: "No version is proved the best.",
		Next: "Give the same command again with a longer --time-limit. It keeps what is proved, and the best timetables.",
	}
	switch {
	case among(func(v *Version) bool { return len(v.others[incomparable]) > 0 }):
		v.Label, v.Detail = "Not comparable", "They put different prices on the same things."
		v.Next = "Give the versions the same formulation and weights, and each wish the same weight in all of them."
	case among(func(v *Version) bool { return len(v.Best.IgnoredRules) > 0 }):
		v.Next = "Remove or replace the constraints that were left out. A timetable may break them or cost more, so only the bound holds."
	case among(func(v *Version) bool { return v.Best.Status == host.WithinGap }):
		v.Next = "To go further, give the same command again with a smaller --gap."
	}
	switch {
	case len(s.possible()) == 0:
		return verdict{
			Tone: "infeasible", Label: "Proved impossible", Headline: "No timetable can meet all the requirements" + phrase.Choose(len(s.Versions), ".", " of any version."),
			Next: "The reports name the requirements that clash, and pincer advise says what to change.",
		}
	case len(s.where(func(v *Version) bool { return v.Best.Timetable != nil })) == 0:
		v.Label, v.Headline, v.Detail = "No timetable yet", "No run found a timetable.", "One may still exist."
	case len(s.Versions) == 1:
		only := s.Versions[0]
		v.Headline = fmt.Sprintf("The best timetable found costs %s.", only.figure(costOf(only.Best)))
		v.Detail = fmt.Sprintf("None can cost less than %s.", only.figure(boundOf(only.Best)))
		if only.achieves() && only.Best.Status == host.Optimal {
			v.Tone, v.Label, v.Next = "optimal", "Proved optimal", "Use it. More runs cannot improve it."
		}
	case len(winners) > 0:
		return victory(winners)
	case unbeatable >= 0:
		v.Detail = fmt.Sprintf("None can cost less than %s, but another may equal it.", open[unbeatable].quoted())
	case len(open) < len(s.possible()) && v.Detail == "":
		v.Detail = fmt.Sprintf("Only %s can be.", list(open, "or"))
	}
	return v
}

func victory(winners []*Version) verdict {
	first := winners[0]
	cost, beaten := first.figure(costOf(first.Best)), slices.DeleteFunc(slices.Clone(first.others[better]), (*Version).impossible)
	v := verdict{Tone: "optimal", Label: "Proved", Headline: first.quoted() + " is the best version.", Next: "More computing cannot change which is best."}
	switch {
	case len(winners) > 1:
		v.Headline, v.Detail = list(winners, "and")+" are equally good.", fmt.Sprintf("Each costs %s, and no version can cost less.", cost)
	case len(beaten) == 0:
		v.Detail = "No other has a timetable."
	default:
		second := slices.MinFunc(beaten, func(a, b *Version) int { return scaled(boundOf(a.Best), a.Best).Cmp(scaled(boundOf(b.Best), b.Best)) })
		v.Detail = fmt.Sprintf("It costs %s, and no other can cost less than %s.", cost, second.figure(boundOf(second.Best)))
	}
	if first.Best.Status != host.Optimal {
		v.Next += " It may still improve that version's timetable."
	}
	return v
}

// notes say what the reader must know before believing the comparison.
func (s *Sweep) notes() (notes []string) {
	possible := s.possible()
	for i, v := range possible {
		if at := slices.IndexFunc(possible[:i], func(other *Version) bool { return slices.Contains(v.others[incomparable], other) }); at >= 0 {
			notes = append(notes, fmt.Sprintf("%s and %s put different prices on %s.", possible[at].quoted(), v.quoted(), v.prices.clash(possible[at].prices)))
		} else {
			notes = slices.Concat(notes, v.easierThan(possible[0]), possible[0].easierThan(v))
		}
	}
	for _, v := range s.Versions {
		if v.Refuted != nil {
			notes = append(notes, v.quoted()+": "+v.Refuted.Error()+".")
		}
		if count := len(v.Best.Notes); count == 1 {
			notes = append(notes, v.Best.Notes[0])
		} else if count > 1 {
			notes = append(notes, fmt.Sprintf("%s (The report of %s has %s.)", v.Best.Notes[0], v.quoted(), phrase.Count(count-1, "more note")))
		}
	}
	return notes
}

// easierThan notes where a version may cost less only because it asks for less.
func (v *Version) easierThan(other *Version) (notes []string) {
	if fewer := other.teaching() - v.teaching(); fewer > 0 {
		notes = append(notes, fmt.Sprintf("%s teaches %s a week fewer than %s.", v.quoted(), phrase.Count(fewer, "period"), other.quoted()))
	}
	if wishes := other.prices.beyond(v.prices); len(wishes) > 0 {
		notes = append(notes, fmt.Sprintf("%s is not charged for %s of %s%s %s.",
			v.quoted(), phrase.Choose(len(wishes), "a wish", phrase.Number(len(wishes))+" wishes"), other.quoted(), phrase.Choose(len(wishes), ":", ", such as"), wishes[0]))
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
