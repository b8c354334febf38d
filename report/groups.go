package report

import (
	"cmp"
	"iter"
	"slices"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// group is one share of the bound: a [host.Reason], or a whole part that gives none.
type group struct {
	Points int
	Title  string
	// Paid is what the result's timetable pays for the penalties that the reason counts.
	Paid int
	// method is set for a part without reasons, and the fields below it for a reason.
	method                    string
	terms                     []timetable.Term
	courses, curricula, rooms []int
	wishes                    []host.Charge // in order of rule
	// parties are all who pay for the terms or the wishes.
	parties []party
}

func total(groups []group) int {
	sum := 0
	for _, g := range groups {
		sum += g.Points
	}
	return sum
}

// groups returns shares that add up to the bound, the largest first.
func (o *outcome) groups() []group {
	names, counted := newDirectory(o.Problem), map[charge]bool{}
	var groups []group
	for _, part := range o.Bound.Parts {
		explained, sound := o.explain(part, names)
		if !sound || !countOnce(explained, counted) {
			explained = []group{{Points: part.Value, Title: partTitle(part.Name), method: cmp.Or(part.Method, "unnamed")}}
		}
		groups = append(groups, explained...)
	}
	groups = slices.DeleteFunc(groups, func(g group) bool { return g.Points == 0 })
	slices.SortStableFunc(groups, func(a, b group) int { return cmp.Compare(b.Points, a.Points) })
	return groups
}

// explain turns a part's reasons into groups. They may come from anyone's plugin, so they are sound
// only if they add up, name things that exist, and hold for the timetable at hand.
func (o *outcome) explain(part host.Part, names directory) (groups []group, sound bool) {
	for _, reason := range part.Reasons {
		if reason.Points == 0 {
			continue
		}
		courses, coursesKnown := lookUp(names.courses, reason.Courses)
		curricula, curriculaKnown := lookUp(names.curricula, reason.Curricula)
		rooms, _ := lookUp(names.rooms, reason.Rooms)
		g := group{Points: reason.Points, terms: o.weighted(reason.Terms), courses: courses, curricula: curricula, rooms: rooms}
		g.wishes = slices.Compact(slices.SortedFunc(slices.Values(reason.Rules), func(a, b host.Charge) int {
			return cmp.Or(cmp.Compare(a.Rule, b.Rule), cmp.Compare(a.Bearer, b.Bearer))
		}))
		g.trim()
		if !coursesKnown || !curriculaKnown || len(g.terms)+len(g.wishes) == 0 || g.Points < 0 ||
			slices.ContainsFunc(g.wishes, func(wish host.Charge) bool { return !o.exists(wish, names) }) {
			return nil, false
		}
		for counted := range g.charges() {
			g.Paid += o.byCharge[counted]
		}
		if o.hasTimetable && g.Paid < g.Points {
			return nil, false
		}
		g.parties = o.parties(g)
		g.Title = groupTitle(g, names)
		groups = append(groups, g)
	}
	return groups, total(groups) == part.Value
}

// exists reports whether a charge names a wish, and someone who could pay for it.
func (o *outcome) exists(wish host.Charge, names directory) bool {
	if wish.Rule < 0 || wish.Rule >= len(o.Problem.Rules) || o.rule(wish.Rule).Weight == 0 {
		return false
	}
	rule, bearers := o.rule(wish.Rule).For(wish.Bearer), o.bearers(wish)
	return (o.kindOf(wish.Rule).Shape == terms.Place || wish.Bearer == rule.Teacher+rule.Curriculum) &&
		len(bearers) > 0 && !slices.ContainsFunc(bearers, func(who party) bool { return !names.has(who) })
}

// charge is the penalties of one standard term on one course or curriculum, or else those of a wish
// on its bearer.
type charge struct {
	term   timetable.Term
	member int
	wish   host.Charge
}

func wishCharge(wish host.Charge) charge { return charge{member: timetable.None, wish: wish} }

// charges yields all that the group counts.
func (g *group) charges() iter.Seq[charge] {
	return func(yield func(charge) bool) {
		for _, term := range g.terms {
			for _, member := range g.chargedWith(term) {
				if !yield(charge{term: term, member: member}) {
					return
				}
			}
		}
		for _, wish := range g.wishes {
			if !yield(wishCharge(wish)) {
				return
			}
		}
	}
}

// countOnce adds the groups' charges to those counted, and reports whether all were new.
func countOnce(groups []group, counted map[charge]bool) bool {
	for _, g := range groups {
		for next := range g.charges() {
			if counted[next] {
				return false
			}
			counted[next] = true
		}
	}
	return true
}

// chargedWith returns the group's curricula or its courses, whichever a term falls on.
func (g *group) chargedWith(term timetable.Term) []int {
	if terms.Table[term].Shape == terms.OfCurriculum {
		return g.curricula
	}
	return g.courses
}

// trim drops the terms that have no member to be charged to, which leaves the claim the same.
func (g *group) trim() {
	g.terms = slices.DeleteFunc(g.terms, func(term timetable.Term) bool { return len(g.chargedWith(term)) == 0 })
}

func (g *group) counts(terms ...timetable.Term) bool {
	return slices.ContainsFunc(terms, func(term timetable.Term) bool { return slices.Contains(g.terms, term) })
}

// rules returns the indices of the wishes that the group counts for anyone.
func (g *group) rules() []int {
	rules := make([]int, len(g.wishes))
	for i, wish := range g.wishes {
		rules[i] = wish.Rule
	}
	return slices.Compact(rules)
}

// causedBy reports whether the choice of rooms, and that of periods, decide anything that a group counts.
func (o *outcome) causedBy(g group) (rooms, periods bool) {
	for _, term := range g.terms {
		part := terms.Table[term].Part
		rooms, periods = rooms || part != terms.Time, periods || part != terms.Rooms
	}
	for _, index := range g.rules() {
		rooms, periods = rooms || o.onRooms(index), periods || o.onPeriods(index)
	}
	return rooms, periods
}
