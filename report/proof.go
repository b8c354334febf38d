package report

import (
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/phrase"
)

const (
	groupsInView = 6   // about one screen; the next are folded away
	groupsListed = 200 // the rest are only added up
	rulesInCard  = 3   // wishes, or firm rules; the rest are only named
	namesListed  = 150 // of one kind, in a group's full list
)

// proof is the section on why the unavoidable part is unavoidable.
type proof struct {
	Total        int
	Largest      []card
	Smaller      []card
	SmallerTotal int
	// Unlisted groups are too many to show one by one.
	Unlisted, UnlistedTotal int
	// Omitted is set if there is no section on costs to say it.
	Omitted  string
	HasRules bool
}

// card is a group as the page shows it.
type card struct {
	Points      int
	Kind, Title string
	// Claim is what is proved, and Wishes spells out those that it counts.
	Claim  string
	Wishes someRules
	// Facts, Firm and Availability are only read off the problem.
	Firm         someRules
	Facts        []string
	Availability *availability
	// Members lists the group in full, where the title cannot.
	Members []fact
}

func (o *outcome) proof() *proof {
	groups := o.groups()
	if len(groups) == 0 {
		return nil
	}
	inView, listed := min(len(groups), groupsInView), min(len(groups), groupsListed)
	if len(groups) == inView+1 {
		inView++
	}
	cards := make([]card, listed)
	background := newBackground(o)
	for i, g := range groups[:listed] {
		cards[i] = card{
			Points: g.Points, Kind: o.kind(g), Title: g.Title, Claim: o.claim(g),
			Wishes: o.someRules(g.rules(), rulesInCard), Firm: background.firmRules(g),
			Facts: background.facts(g), Availability: background.availability(g), Members: o.memberLists(g),
		}
	}
	p := &proof{
		Total: o.bound, Largest: cards[:inView], Smaller: cards[inView:], SmallerTotal: total(groups[inView:listed]),
		Unlisted: len(groups) - listed, UnlistedTotal: total(groups[listed:]), HasRules: len(o.Problem.Rules) > 0,
	}
	if !o.hasTimetable {
		p.Omitted = o.omitted()
	}
	return p
}

// DrawsWeeks reports whether the marks for open and closed periods need explaining.
func (p *proof) DrawsWeeks() bool {
	return slices.ContainsFunc(slices.Concat(p.Largest, p.Smaller), func(c card) bool {
		return c.Availability != nil && len(c.Availability.Days) > 0
	})
}

func (o *outcome) kind(g group) string {
	switch rooms, periods := o.causedBy(g); {
	case rooms && periods:
		return "Rooms and periods"
	case rooms:
		return "Rooms"
	case periods:
		return "Periods"
	}
	return ""
}

func (o *outcome) claim(g group) string {
	if g.method != "" {
		return fmt.Sprintf("Every timetable loses at least %s here. The method that proved it (%s) does not say where they fall.",
			o.points(g.Points), g.method)
	}
	claim := fmt.Sprintf("Every timetable loses at least %s here, to %s.", o.points(g.Points), o.losses(g))
	if !o.hasTimetable {
		return claim
	}
	return fmt.Sprintf("%s This one loses %s.", claim, o.figure(g.Paid))
}

// losses names the penalties that a group counts.
func (o *outcome) losses(g group) string {
	names := termNames(g.terms)
	switch wishes := o.ruleNames(g.rules()); {
	case len(wishes) > namesInTitle:
		names = append(names, "missing any of "+phrase.Number(len(g.rules()))+" wishes")
	case len(wishes) > 0:
		names = append(names, "missing "+anyOf(wishes))
	}
	return anyOf(names)
}

func (o *outcome) memberLists(g group) []fact {
	var lists []fact
	cutShort := len(g.rooms) > 0 || len(g.rules()) > rulesInCard
	add := func(label string, names []string) {
		if len(names) > 0 {
			lists = append(lists, fact{Name: label, Value: phrase.List(names, namesListed)})
		}
	}
	for i, label := range []string{aCurriculum: "Curricula", aTeacher: "Teachers", aCourse: "Courses"} {
		names := named(g.parties, role(i))
		cutShort = cutShort || len(names) > namesInTitle
		add(label, names)
	}
	add("Wishes", each(g.rules(), func(index int) string { return fmt.Sprint("rule ", index+1) }))
	add("Competing for", each(g.rooms, o.roomName))
	if !cutShort {
		return nil
	}
	return lists
}
