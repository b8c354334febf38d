package load

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// choose applies the options to the file's own formulation. Either is zero where nobody names one.
func (o Options) choose(f timetable.Formulation) (_ timetable.Formulation, err error) {
	if o.Formulation != "" {
		if f, err = timetable.ParseFormulation(o.Formulation); err != nil {
			return f, err
		}
	}
	for _, setting := range o.Weights {
		if f, err = withWeight(cmp.Or(f, timetable.UD2()), setting); err != nil {
			return f, fmt.Errorf("--weight %s: %w", setting, err)
		}
	}
	return f, nil
}

func withWeight(f timetable.Formulation, setting string) (timetable.Formulation, error) {
	name, number, _ := strings.Cut(setting, "=")
	term, err := timetable.ParseTerm(strings.TrimSpace(name))
	if err != nil {
		return f, err
	}
	if !slices.Contains(timetable.Terms(), term) {
		return f, errors.New("that is a kind of rule, and each rule has a weight of its own; " +
			`give it in the instance, as the Weight in the table Rules or as "weight" in JSON`)
	}
	weight, err := strconv.Atoi(strings.TrimSpace(number))
	if err != nil {
		return f, fmt.Errorf("give a whole number from 0 to %d, as in %v=3", timetable.MaxWeight, term)
	}
	return f.WithWeight(term, weight)
}

// HasSettings reports whether the file names a formulation or a weight of its own.
func (in *Input) HasSettings() bool { return in.reading.Formulation != timetable.Formulation{} }

// Scoring says in a sentence which formulation holds, and who chose it.
func (in *Input) Scoring() string {
	if scale := in.FET().Scale; scale > 0 {
		scoring := fmt.Sprintf("Costs are FET's soft conflicts, of which one is %s.", phrase.Count(scale, "point"))
		if in.Formulation != in.reading.Formulation {
			scoring += " The standard terms that the command line asks for are added, so the total is not FET's own."
		}
		return scoring
	}
	own, why := in.reading.Formulation, "as Settings asks"
	switch {
	case !in.HasSettings() && in.options.Formulation == "" && len(in.options.Weights) == 0:
		why = "the default"
	case !in.HasSettings():
		why = "as the command line asks"
	case own != in.Formulation:
		why = "as the command line asks, in place of Settings' " + spell(own)
	}
	return fmt.Sprintf("Costs are those of %s, %s.", spell(in.Formulation), why)
}

// spell names a formulation with its changed weights, as in "UD2 with windows=3".
func spell(f timetable.Formulation) string {
	standard, _ := timetable.ParseFormulation(f.Name()) // every formulation has a standard one's name
	var changes []string
	for _, term := range timetable.Terms() {
		if f.Weight(term) != standard.Weight(term) {
			changes = append(changes, fmt.Sprintf("%v=%d", term, f.Weight(term)))
		}
	}
	if len(changes) == 0 {
		return f.Name()
	}
	return f.Name() + " with " + phrase.List(changes, len(changes))
}
