package ledger

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Statement returns the account's best bound, with one part for each share and method behind it.
func (a *Account) Statement() host.Bound {
	a.book.mu.Lock()
	defer a.book.mu.Unlock()
	var bound host.Bound
	counted := map[timetable.Term]bool{} // false if any claim leaves it out
	a.state(&bound, counted)
	bound.Omitted = slices.DeleteFunc(a.instance.Weights.Terms(), func(term timetable.Term) bool { return counted[term] })
	for _, part := range bound.Parts {
		slices.SortStableFunc(part.Reasons, func(x, y host.Reason) int { return cmp.Compare(y.Points, x.Points) })
	}
	return bound
}

// state adds the claims that make up the account's value to a bound.
func (a *Account) state(bound *host.Bound, counted map[timetable.Term]bool) {
	if _, split := a.bestSplit(); split != nil {
		for _, child := range split {
			child.state(bound, counted)
		}
		return
	}
	claim := a.best
	if claim.Method == "" {
		return
	}
	for _, term := range a.instance.Weights.Terms() {
		always, met := counted[term]
		counted[term] = (always || !met) && slices.Contains(claim.Counts, term)
	}

	i := slices.IndexFunc(bound.Parts, func(part host.Part) bool { return part.Name == a.name && part.Method == claim.Method })
	if i < 0 {
		i = len(bound.Parts)
		bound.Parts = append(bound.Parts, host.Part{Name: a.name, Method: claim.Method})
	}
	part := &bound.Parts[i]
	part.Value += claim.Value
	reasons := claim.Reasons
	if len(reasons) == 0 && claim.Value > 0 {
		reasons = []Reason{wholeAccount(a.instance.Only(claim.Counts...), claim.Value)}
	}
	for _, reason := range reasons {
		if reason.Points > 0 {
			part.Reasons = append(part.Reasons, byName(a.instance, reason))
		}
	}
}

// ReasonOf returns the reason that some courses pay so many points in all that an instance charges them.
func ReasonOf(in *instance.Instance, courses []int, points int) Reason {
	reason := Reason{Points: points, Courses: courses}
	reason.Terms = slices.DeleteFunc(in.Weights.Terms(), func(term timetable.Term) bool { return term >= terms.Standard })
	for _, c := range courses {
		for rule := range in.Places(c) {
			reason.Rules = append(reason.Rules, host.Charge{Rule: rule.Origin, Bearer: in.CourseName(c)})
		}
	}
	return reason
}

// wholeAccount is the reason for a claim that gives none: all that its instance is charged for. Every
// method that counts rules on subjects gives reasons of its own.
func wholeAccount(in *instance.Instance, points int) Reason {
	var courses []int
	w := &in.Weights
	everyCourse := len(in.Only(instance.RoomTerms()...).Weights.Terms()) > 0
	for c, course := range in.Courses {
		if everyCourse || w.MinDays > 0 && course.MinDays > 0 || w.Double > 0 && course.Double {
			courses = append(courses, c)
		}
	}
	reason := ReasonOf(in, courses, points)
	for q := 0; q < len(in.Curricula) && (w.ChargesDays() || w.Travel > 0); q++ {
		reason.Curricula = append(reason.Curricula, q)
	}
	return reason
}

func byName(in *instance.Instance, reason Reason) host.Reason {
	named := host.Reason{Points: reason.Points, Terms: reason.Terms}
	named.Rules = slices.Compact(slices.SortedFunc(slices.Values(reason.Rules), func(a, b host.Charge) int {
		return cmp.Or(a.Rule-b.Rule, strings.Compare(a.Bearer, b.Bearer))
	}))
	for _, c := range reason.Courses {
		named.Courses = append(named.Courses, in.CourseName(c))
	}
	for _, q := range reason.Curricula {
		for _, origin := range in.Curricula[q].Origins {
			named.Curricula = append(named.Curricula, in.Problem.Curricula[origin].Name)
		}
	}
	for _, r := range reason.Rooms {
		named.Rooms = append(named.Rooms, in.Problem.Rooms[r].Name)
	}
	return named
}
