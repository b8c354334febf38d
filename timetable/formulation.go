package timetable

import (
	"fmt"
	"strings"

	"github.com/pincer-timetabling/pincer/internal/terms"
)

// Term is one kind of penalty: a standard term, or a kind of [Rule], which [ParseTerm] finds by name.
type Term int

// The terms of the standard formulations.
const (
	RoomCapacity     Term = iota // students without a seat, for each lecture
	MinWorkingDays               // days short of a course's minimum
	IsolatedLectures             // a curriculum's lectures with no neighbour that day
	RoomStability                // rooms that a course uses beyond the first
	Windows                      // free periods inside a curriculum's day
	StudentLoad                  // lectures under or over a curriculum's daily load
	RoomSuitability              // lectures in an unsuitable room
	DoubleLectures               // unpaired lectures of a flagged course with several in a day
	Travel                       // a curriculum's consecutive lectures in different buildings
	termCount
)

// Terms lists the standard terms, which are those that a formulation weights.
func Terms() []Term {
	standard := make([]Term, termCount)
	for i := range standard {
		standard[i] = Term(i)
	}
	return standard
}

// ParseTerm finds a term by name, in any letter case and with hyphens or underscores.
func ParseTerm(name string) (Term, error) {
	if term := terms.Find(strings.ReplaceAll(strings.ToLower(name), "-", "_")); term >= 0 {
		return Term(term), nil
	}
	return 0, fmt.Errorf("unknown term %q; the terms are %s", name, strings.Join(terms.StandardNames(), ", "))
}

func (t Term) known() bool    { return t >= 0 && int(t) < len(terms.Table) }
func (t Term) standard() bool { return t >= 0 && t < termCount }

// String returns the term's name as flags and JSON spell it, such as "room_capacity".
func (t Term) String() string {
	if !t.known() {
		return fmt.Sprintf("term(%d)", int(t))
	}
	return terms.Table[t].Name
}

// MarshalText writes the term's name.
func (t Term) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// UnmarshalText reads what [ParseTerm] does.
func (t *Term) UnmarshalText(text []byte) (err error) {
	*t, err = ParseTerm(string(text))
	return err
}

// Formulation is a table of weights, one for each standard [Term]. Start from a standard one, such as
// [UD2], and change weights with [Formulation.WithWeight]. Formulations can be compared with ==.
type Formulation struct {
	name            string
	weights         [termCount]int
	hardSuitability bool
}

// The formulations of Bonutti, De Cesco, Di Gaspero and Schaerf.
var standard = [...]Formulation{
	{name: "UD1", weights: [termCount]int{RoomCapacity: 1, MinWorkingDays: 5, IsolatedLectures: 1}},
	{name: "UD2", weights: [termCount]int{RoomCapacity: 1, MinWorkingDays: 5, IsolatedLectures: 2, RoomStability: 1}},
	{name: "UD3", weights: [termCount]int{RoomCapacity: 1, Windows: 4, StudentLoad: 2, RoomSuitability: 3}},
	{
		name: "UD4", hardSuitability: true,
		weights: [termCount]int{RoomCapacity: 1, MinWorkingDays: 1, Windows: 1, StudentLoad: 1, DoubleLectures: 1},
	},
	{name: "UD5", weights: [termCount]int{
		RoomCapacity: 1, MinWorkingDays: 5, IsolatedLectures: 1, Windows: 2, StudentLoad: 2, Travel: 2,
	}},
}

// UD2 returns the formulation of the ITC2007 competition, Pincer's default.
func UD2() Formulation { return standard[1] }

// ParseFormulation returns one of UD1 to UD5 by name, in any letter case.
func ParseFormulation(name string) (Formulation, error) {
	for _, formulation := range standard {
		if strings.EqualFold(formulation.name, name) {
			return formulation, nil
		}
	}
	return Formulation{}, fmt.Errorf("unknown formulation %q; choose UD1, UD2, UD3, UD4 or UD5", name)
}

// Name returns the name of the standard formulation that this one is, or was derived from.
func (f Formulation) Name() string { return f.name }

// Weight returns the cost of one unit of a standard term.
func (f Formulation) Weight(term Term) int {
	if !term.standard() {
		return 0
	}
	return f.weights[term]
}

// HardSuitability reports whether unsuitable rooms are forbidden, as in UD4.
func (f Formulation) HardSuitability() bool { return f.hardSuitability }

// WithWeight returns a copy with one weight changed. A weight of zero turns the term off.
func (f Formulation) WithWeight(term Term, weight int) (Formulation, error) {
	switch {
	case !term.known():
		return f, fmt.Errorf("unknown %v", term)
	case !term.standard():
		return f, fmt.Errorf("%v is a kind of rule, and each rule has its own weight in the instance", term)
	case weight < 0 || weight > MaxWeight:
		return f, fmt.Errorf("the weight of %v is %d, outside 0 to %d", term, weight, MaxWeight)
	case term == RoomSuitability && f.hardSuitability && weight != 0:
		return f, fmt.Errorf("%v is a hard constraint in %s and takes no weight", term, f.name)
	}
	f.weights[term] = weight
	return f, nil
}

// Check reports whether the problem holds the data that the formulation needs.
func (f Formulation) Check(p *Problem) error {
	if f.name == "" {
		return fmt.Errorf("no formulation is set; the usual one is %s", UD2().name)
	}
	var missing []string
	for _, term := range Terms() {
		if terms.Table[term].Extended && f.weights[term] > 0 || term == RoomSuitability && f.hardSuitability {
			missing = append(missing, term.String())
		}
	}
	if p.Extended || len(missing) == 0 {
		return nil
	}
	return fmt.Errorf("%s needs data for %s, which this instance lacks; a .ctt file cannot hold it, so use the .ectt form, or UD1 or UD2",
		f.name, strings.Join(missing, ", "))
}
