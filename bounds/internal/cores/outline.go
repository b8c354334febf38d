package cores

import (
	"encoding/json"

	"github.com/pincer-timetabling/pincer/timetable"
)

// Outline is the cores of a search without their proofs. Whoever follows it proves each core again, and
// is spared the work of finding and shrinking them. So it is never believed, and may be from anywhere.
type Outline struct {
	// Courses are those that the search held, as the problem numbers them. No core needs any other.
	Courses []int
	owners  []owner // of the penalties' tallies; those of the cores follow in order
	cores   []core
}

// outlineForm is an outline as JSON. A wish is a tally and a level.
type outlineForm struct {
	Courses []int       `json:"courses"`
	Tallies []ownerForm `json:"tallies"`
	Cores   []coreForm  `json:"cores"`
}

type ownerForm struct {
	Term    timetable.Term `json:"term"`
	Origin  int            `json:"of,omitzero"`
	Rule    int            `json:"rule,omitzero"`
	Bearer  string         `json:"bearer,omitzero"`
	Variant int            `json:"variant,omitzero"`
	Certain int            `json:"certain,omitzero"`
}

type coreForm struct {
	Wishes [][2]int `json:"wishes"`
	Grain  int      `json:"grain,omitzero"`
}

// MarshalJSON writes the outline.
func (o Outline) MarshalJSON() ([]byte, error) {
	form := outlineForm{Courses: o.Courses}
	for _, whose := range o.owners {
		form.Tallies = append(form.Tallies, ownerForm{whose.term, whose.origin, whose.rule.Rule, whose.rule.Bearer, whose.variant, whose.certain})
	}
	for _, found := range o.cores {
		written := coreForm{Grain: found.grain}
		for _, w := range found.wishes {
			written.Wishes = append(written.Wishes, [2]int{w.tally, w.level})
		}
		form.Cores = append(form.Cores, written)
	}
	return json.Marshal(form)
}

// UnmarshalJSON reads an outline.
func (o *Outline) UnmarshalJSON(text []byte) error {
	var form outlineForm
	err := json.Unmarshal(text, &form)
	o.Courses = form.Courses
	for _, f := range form.Tallies {
		whose := owner{term: f.Term, origin: f.Origin, variant: f.Variant, certain: f.Certain}
		whose.rule.Rule, whose.rule.Bearer = f.Rule, f.Bearer
		o.owners = append(o.owners, whose)
	}
	for _, written := range form.Cores {
		found := core{grain: written.Grain}
		for _, w := range written.Wishes {
			found.wishes = append(found.wishes, wish{w[0], w[1]})
		}
		o.cores = append(o.cores, found)
	}
	return err
}
