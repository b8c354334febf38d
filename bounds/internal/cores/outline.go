package cores

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Outline is the cores of a search without their proofs. Whoever follows it proves each core again, and
// is spared the work of finding and shrinking them. So it is never believed, and may be from anywhere.
type Outline struct {
	owners []owner // of the penalties' tallies; those of the cores follow in order
	cores  []core
}

// outlineForm is an outline as JSON. A wish is a tally and a level.
type outlineForm struct {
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
	var form outlineForm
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

// Rung searches for a model in which a literal is false. If there is none, it adds the literal as a clause.
type Rung func(ctx context.Context, reached sat.Lit) sat.Answer

// follower is a search that follows an outline.
type follower struct {
	*search
	rung Rung
	// ours holds, for each of the outline's tallies so far, our wish for its level zero.
	ours   []wish
	totals []int
}

// unmatched is the tally of a wish that has no like in this search.
const unmatched = -1

// follow books those cores of an outline that it can prove. The map finds a tally by its owner, less the certain units.
func (s *search) follow(ctx context.Context, outline Outline, byOwner map[owner]int, rung Rung) error {
	f := &follower{search: s, rung: rung}
	for _, theirs := range outline.owners {
		certain := theirs.certain
		theirs.certain = 0
		t, found := byOwner[theirs]
		if !found {
			f.ours = append(f.ours, wish{tally: unmatched})
			continue
		}
		zero := wish{t, certain - s.tallies[t].certain}
		if f.ours = append(f.ours, zero); zero.level > 0 {
			if err := f.prove(ctx, []wish{zero}, true); err != nil {
				return err
			}
		}
	}
	for i := range outline.cores {
		next := len(s.tallies)
		if err := f.take(ctx, outline.cores[i:]); err != nil {
			return err
		}
		if next == len(s.tallies) {
			next = unmatched
		}
		f.ours = append(f.ours, wish{tally: next})
	}
	s.admit()
	return nil
}

// take books the first of the remaining cores, if it can.
func (f *follower) take(ctx context.Context, rest []core) error {
	var wishes []wish
	var tallies []int
	for _, w := range rest[0].wishes {
		if uint(w.tally) >= uint(len(f.ours)) {
			continue
		}
		if zero := f.ours[w.tally]; zero.tally != unmatched && !slices.Contains(wishes, wish{zero.tally, zero.level + w.level}) {
			wishes, tallies = append(wishes, wish{zero.tally, zero.level + w.level}), append(tallies, zero.tally)
		}
	}
	switch onLadder := len(wishes) == 1 && slices.Contains(f.totals, tallies[0]); {
	case len(wishes) == 0:
	case rest[0].grain > 0:
		f.totals = append(f.totals, len(f.tallies))
		f.total(tallies, rest[0].grain)
	case !onLadder:
		return f.prove(ctx, wishes, false)
	case len(rest) == 1 || len(rest[1].wishes) != 1 || rest[1].wishes[0].tally != rest[0].wishes[0].tally:
		return f.prove(ctx, wishes, true) // the last rung, which implies the others
	}
	return nil
}

// prove books some wishes as a core, if they are one. A lone wish may instead raise its tally's floor.
func (f *follower) prove(ctx context.Context, wishes []wish, floor bool) error {
	var members []*soft
	var assumptions []sat.Lit
	for _, w := range wishes {
		if w.level <= f.tallies[w.tally].free {
			return nil
		}
		if member := f.softOf(w); member != nil && member.weight > 0 {
			members, assumptions = append(members, member), append(assumptions, member.lit)
		}
	}
	if len(members) == 0 {
		return nil
	}
	var answer sat.Answer
	if floor && slices.Contains(f.totals, wishes[0].tally) {
		answer = f.rung(ctx, -assumptions[0])
	} else {
		answer = f.Solve(ctx, assumptions, sat.Unlimited)
	}
	if answer == sat.Unsatisfiable && floor {
		f.raiseFloor(members[0])
	} else if answer == sat.Unsatisfiable {
		f.relax(members)
	}
	return ctx.Err()
}

// raiseFloor books the proof that a tally reaches a level.
func (s *search) raiseFloor(reached *soft) {
	tally := s.tallies[reached.tally]
	for ; tally.free < reached.level; tally.free++ {
		paid := s.softOf(wish{reached.tally, tally.free + 1})
		s.bound, paid.weight = s.bound+paid.weight, 0
	}
	tally.ground = []sat.Lit{-reached.lit}
	s.delayed = append(s.delayed, wish{reached.tally, reached.level + 1})
}
