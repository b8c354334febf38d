package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/look"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// wishesCosted is how many wishes have a row of their own. The others are added up.
const wishesCosted = 12

// costs is the section that splits the timetable's cost, by proof and by term or wish.
type costs struct {
	Total, Unavoidable, Open int
	// Share is the unavoidable part, in percent.
	Share float64
	// Attained says that the open part is known to be avoidable.
	Attained      bool
	Terms, Wishes []costRow
	FirmRules     int
	LongLectures  bool
	Omitted       string
}

// costRow has no Units or Weight if it adds up several wishes.
type costRow struct {
	Name, Meaning         string
	Units, Weight, Points int
	// Unit is a wish's. A term's is in its name.
	Unit string
}

func (o *outcome) costs() *costs {
	c := &costs{
		Total: o.cost, Unavoidable: o.bound, Open: o.gap(), Attained: o.BoundAttained,
		Wishes: o.wishRows(), FirmRules: len(o.firm), LongLectures: o.longLectures, Omitted: o.omitted(),
	}
	if o.cost > 0 {
		c.Share = look.Percent(float64(o.bound), float64(o.cost))
	}
	for _, term := range o.weighted(timetable.Terms()) {
		words, weight, cost := look.WordsFor[term], o.Formulation.Weight(term), o.Score.TermCost(term)
		c.Terms = append(c.Terms, costRow{
			Name: phrase.Capital(words.Units), Meaning: words.Meaning, Units: cost / weight, Weight: weight, Points: cost,
		})
	}
	return c
}

// byCost returns some wishes, the dearest to this timetable first.
func (o *outcome) byCost(wishes []int) []int {
	return slices.SortedStableFunc(slices.Values(wishes), func(a, b int) int { return cmp.Compare(o.byRule[b], o.byRule[a]) })
}

// wishRows gives each of a few wishes a row. Of many, it lists the dearest and adds up the others by kind.
func (o *outcome) wishRows() (rows []costRow) {
	var counts, paid [len(terms.Table)]int
	met := 0
	for _, index := range o.byCost(o.wishes) {
		switch {
		case len(o.wishes) > wishesCosted && o.byRule[index] == 0:
			met++
		case len(rows) < wishesCosted:
			rows = append(rows, o.wishRow(index))
		default:
			kind := terms.Find(o.rule(index).Kind)
			counts[kind]++
			paid[kind] += o.byRule[index]
		}
	}
	for kind, count := range counts {
		if count > 0 {
			rows = append(rows, costRow{
				Name: phrase.Number(count) + phrase.Choose(count, " more wish", " more wishes"), Points: paid[kind],
				Meaning: "Of the kind " + kindWords(&terms.Table[kind]) + ".",
			})
		}
	}
	if met > 0 {
		rows = append(rows, costRow{Name: phrase.Number(met) + phrase.Choose(met, " wish that is met", " wishes that are met")})
	}
	return rows
}

func (o *outcome) wishRow(index int) costRow {
	wish := o.rule(index)
	return costRow{
		Name: cmp.Or(wish.Name, phrase.Capital(o.ruleName(index))), Meaning: o.asks(index, ""),
		Units: o.byRule[index] / wish.Weight, Unit: o.kindOf(index).Unit, Weight: wish.Weight, Points: o.byRule[index],
	}
}

// omitted says what the bound leaves out, as far as that can be why a gap is open.
func (o *outcome) omitted() string {
	if o.BoundAttained || o.hasTimetable && o.gap() == 0 {
		return ""
	}
	names := termNames(slices.DeleteFunc(o.weighted(o.Bound.Omitted), func(term timetable.Term) bool {
		return o.hasTimetable && o.Score.TermCost(term) == 0
	}))
	for _, term := range slices.Compact(slices.Sorted(slices.Values(o.Bound.Omitted))) {
		wishes := slices.DeleteFunc(slices.Clone(o.wishes), func(index int) bool {
			return o.rule(index).Kind != term.String() || o.hasTimetable && o.byRule[index] == 0
		})
		if len(wishes) > 0 {
			names = append(names, fmt.Sprintf("wishes of the kind %s (%s)",
				kindWords(o.kindOf(wishes[0])), phrase.List(o.ruleNames(o.byCost(wishes)), namesInTitle)))
		}
	}
	if len(names) == 0 {
		return ""
	}
	if o.countsSomeOmitted() {
		return "The proof does not fully count " + anyOf(names) + "."
	}
	return "The proof does not count " + anyOf(names) + "."
}

// countsSomeOmitted reports whether a reason counts for some courses what is left out for others.
func (o *outcome) countsSomeOmitted() bool {
	omitted := func(index int) bool {
		return slices.Contains(o.Bound.Omitted, timetable.Term(terms.Find(o.rule(index).Kind)))
	}
	return slices.ContainsFunc(o.groups(), func(g group) bool {
		return g.counts(o.Bound.Omitted...) || slices.ContainsFunc(g.rules(), omitted)
	})
}
