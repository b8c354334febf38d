package report

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// fact is a row of a list of names and values.
type fact struct {
	Name, Value string
}

var endings = map[host.StopReason]string{
	host.Closed:      "stopped when the proof was complete",
	host.GapMet:      "stopped when the tolerance was met",
	host.TimeLimit:   "stopped at the time limit",
	host.Interrupted: "was interrupted",
	host.Exhausted:   "stopped with nothing left to try",
}

// runFacts lists what someone would need to repeat the run or to check its claims.
func (o *outcome) runFacts() ([]fact, error) {
	canonical, err := format.MarshalJSON(o.Problem)
	if err != nil {
		return nil, fmt.Errorf("computing the instance's checksum: %w", err)
	}
	versions := each(slices.Sorted(maps.Keys(o.Versions)), func(name string) string { return name + " " + o.Versions[name] })
	return slices.DeleteFunc([]fact{
		{"Instance", o.size()},
		{"Checksum", fmt.Sprintf("SHA-256 %x", sha256.Sum256(canonical))},
		{"Formulation", o.formulation()},
		{"Weights", o.weights()},
		{"Run", fmt.Sprintf("Took %s and %s; seed %d",
			duration(o.Elapsed), cmp.Or(endings[o.StopReason], "ended ("+string(o.StopReason)+")"), o.Seed)},
		{"Timetable from", o.TimetableSource},
		{"Proof from", o.methods()},
		{"Versions", strings.Join(versions, ", ")},
	}, func(f fact) bool { return f.Value == "" }), nil
}

func (o *outcome) size() string {
	p := o.Problem
	lectures := 0
	for _, course := range p.Courses {
		lectures += course.Meetings()
	}
	size := fmt.Sprintf("%s with %s, %s %s, %s, %s of %s",
		phrase.Count(len(p.Courses), "course"), phrase.Count(lectures, "lecture"),
		phrase.Number(len(p.Curricula)), phrase.Choose(len(p.Curricula), "curriculum", "curricula"),
		phrase.Count(len(p.Rooms), "room"), phrase.Count(p.Days, "day"), phrase.Count(p.PeriodsPerDay, "period"))
	if len(p.Rules) > 0 {
		size += ", " + phrase.Count(len(p.Rules), "rule")
	}
	return size
}

func (o *outcome) formulation() string {
	text := o.Formulation.Name()
	if standard, err := timetable.ParseFormulation(text); err == nil && standard != o.Formulation {
		text += " with changed weights"
	}
	if o.Formulation.HardSuitability() {
		text += "; unsuitable rooms are forbidden"
	}
	return text
}

func (o *outcome) weights() string {
	return strings.Join(each(o.weighted(timetable.Terms()), func(term timetable.Term) string {
		return fmt.Sprintf("%v=%d", term, o.Formulation.Weight(term))
	}), ", ")
}

func (o *outcome) methods() string {
	methods := strings.Join(each(o.Bound.Parts, func(part host.Part) string {
		return fmt.Sprintf("%s %s (method %s)", part.Name, phrase.Number(part.Value), part.Method)
	}), " + ")
	if o.Infeasibility != nil {
		methods = o.Infeasibility.Method
	}
	if o.BoundSource == "" || methods == "" {
		return methods
	}
	return o.BoundSource + ": " + methods
}
