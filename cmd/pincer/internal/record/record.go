// Package record is the JSON form of a result: what --json prints and what pincer report reads.
//
// A record holds the instance, the weights and the timetable, so it needs no other file. Fields may
// be added within a version; a change in the meaning of one takes a new version.
package record

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/timetable"
)

const (
	// Version is the version of every JSON form in this package, but for a record that needs a later one.
	Version = 1
	// rulesVersion is that of a record whose instance is beyond the first release, which so refuses it.
	rulesVersion = 2
)

// outcome is the head of a record: the answer without the data behind it.
type outcome struct {
	Status     host.Status            `json:"status"`
	StopReason host.StopReason        `json:"stop_reason"`
	Cost       *int                   `json:"cost"`
	Costs      map[timetable.Term]int `json:"costs"`
	LowerBound int                    `json:"lower_bound"`
	Gap        *int                   `json:"gap"`
	Seconds    float64                `json:"seconds"`
	scaling
}

// scaling is only there for a .fet file.
type scaling struct {
	Scale        int            `json:"scale,omitzero"`
	IgnoredRules map[string]int `json:"ignored_rules,omitzero"`
}

type record struct {
	Version int `json:"version"`
	outcome
	advised
	repaired
	Certificate     *host.Certificate      `json:"certificate,omitzero"`
	RuleCosts       []RuleCost             `json:"rule_costs,omitempty"`
	Notes           []string               `json:"notes,omitempty"`
	TimetableSource string                 `json:"timetable_source"`
	BoundSource     string                 `json:"bound_source"`
	BoundAttained   bool                   `json:"bound_attained"`
	Bounds          []host.Part            `json:"bounds"`
	OmittedTerms    []timetable.Term       `json:"omitted_terms"`
	Infeasibility   *host.Infeasibility    `json:"infeasibility"`
	Warnings        []string               `json:"warnings"`
	Failed          []string               `json:"failed"`
	Formulation     string                 `json:"formulation"`
	Weights         map[timetable.Term]int `json:"weights"`
	Seed            uint64                 `json:"seed"`
	Versions        map[string]string      `json:"versions"`
	History         []point                `json:"history"`
	Timetable       []lecture              `json:"timetable"`
	Instance        json.RawMessage        `json:"instance"`
	Outline         string                 `json:"outline,omitzero"`
}

type point struct {
	Seconds    float64 `json:"seconds"`
	Source     string  `json:"source"`
	Cost       *int    `json:"cost"`
	LowerBound int     `json:"lower_bound"`
}

type lecture struct {
	Course string  `json:"course"`
	Room   *string `json:"room"` // nil for a course that needs none
	Day    int     `json:"day"`
	Period int     `json:"period"`
}

// Write writes the record of a result.
func Write(w io.Writer, result *host.Result) error {
	instance, err := format.MarshalJSON(result.Problem)
	if err != nil {
		return fmt.Errorf("encoding the instance: %w", err)
	}
	r := record{
		Version: versionFor(instance), outcome: outcomeOf(result), RuleCosts: ruleCostsOf(result), Notes: result.Notes,
		advised: advisedOf(result), Certificate: result.Certificate, TimetableSource: result.TimetableSource,
		BoundSource: result.BoundSource, BoundAttained: result.BoundAttained,
		Bounds: partsOf(result.Bound), OmittedTerms: list(result.Bound.Omitted),
		Warnings: list(result.Warnings), Failed: list(result.Failed),
		Formulation: result.Formulation.Name(), Weights: byTerm(result.Formulation.Weight),
		Seed: result.Seed, Versions: result.Versions, History: []point{},
		Timetable: lecturesOf(result.Problem, result.Timetable), Instance: instance,
	}
	r.addRepair(result)
	if result.Status != host.Optimal && result.Status != host.Infeasible { // or else there is nothing to go on with
		r.Outline = result.Bound.Outline
	}
	if proof := result.Infeasibility; proof != nil {
		r.Infeasibility = &host.Infeasibility{Method: proof.Method, Causes: list(proof.Causes)}
	}
	for _, progress := range result.History {
		r.History = append(r.History, pointOf(progress))
	}
	return writeObject(w, r)
}

// versionFor returns the earliest version that holds an encoded instance, which begins with its own.
func versionFor(instance []byte) int {
	if bytes.HasPrefix(instance, []byte(`{"version":1,`)) {
		return Version
	}
	return rulesVersion
}

func ruleCostsOf(result *host.Result) []RuleCost {
	if result.Timetable == nil {
		return nil
	}
	return RuleCosts(result.Problem, result.Score)
}

func outcomeOf(result *host.Result) outcome {
	o := outcome{
		Status: result.Status, StopReason: result.StopReason,
		LowerBound: result.Bound.Value(), Seconds: seconds(result.Elapsed), scaling: scaling{result.Scale, result.IgnoredRules},
	}
	if result.Timetable != nil {
		o.Cost, o.Costs = new(result.Score.Cost), costsOf(result.Problem, result.Score)
		o.Gap = new(result.Score.Cost - o.LowerBound)
	}
	return o
}

// partsOf gives every reason a list of terms, even one that is about rules alone.
func partsOf(bound host.Bound) []host.Part {
	parts := slices.Clone(bound.Parts)
	for i := range parts {
		parts[i].Reasons = slices.Clone(parts[i].Reasons)
		for k, reason := range parts[i].Reasons {
			parts[i].Reasons[k].Terms = list(reason.Terms)
		}
	}
	return list(parts)
}

func pointOf(progress host.Progress) point {
	p := point{Seconds: seconds(progress.Elapsed), Source: progress.Source, LowerBound: progress.Bound}
	if progress.HasCost {
		p.Cost = &progress.Cost
	}
	return p
}

func lecturesOf(p *timetable.Problem, t timetable.Timetable) []lecture {
	if t == nil {
		return nil
	}
	lectures := make([]lecture, len(t))
	for i, placed := range t {
		day, slot := p.DaySlot(placed.Period)
		lectures[i] = lecture{Course: p.Courses[placed.Course].Name, Day: day, Period: slot}
		if placed.Room != timetable.None {
			lectures[i].Room = &p.Rooms[placed.Room].Name
		}
	}
	return lectures
}

func byTerm(value func(timetable.Term) int) map[timetable.Term]int {
	values := make(map[timetable.Term]int)
	for _, term := range timetable.Terms() {
		values[term] = value(term)
	}
	return values
}

// seconds keeps every nanosecond, so that a saved result draws exactly the chart that the run did.
func seconds(d time.Duration) float64 { return float64(d) / 1e9 }

// list makes an empty list come out as [] and not as null.
func list[T any](items []T) []T {
	if items == nil {
		return []T{}
	}
	return items
}

// writeObject writes a struct with one field to a line, so that the answer can be read at the top
// and an instance does not take a hundred thousand lines. It makes one write.
func writeObject(w io.Writer, object any) error {
	var text bytes.Buffer
	separator, value := "{", reflect.ValueOf(object)
	for _, field := range reflect.VisibleFields(value.Type()) {
		name, optional := strings.CutSuffix(field.Tag.Get("json"), ",omitempty") // which only lists are
		name, unlessZero := strings.CutSuffix(name, ",omitzero")
		if field.Anonymous || unlessZero && value.FieldByIndex(field.Index).IsZero() || optional && value.FieldByIndex(field.Index).Len() == 0 {
			continue
		}
		content := value.FieldByIndex(field.Index).Interface()
		encoded, ready := content.(json.RawMessage) // which Marshal would scan again, at some cost
		if !ready {
			var err error
			if encoded, err = json.Marshal(content); err != nil {
				return err
			}
		}
		fmt.Fprintf(&text, "%s\n  %q: ", separator, name)
		text.Write(encoded)
		separator = ","
	}
	text.WriteString("\n}\n")
	_, err := text.WriteTo(w)
	return err
}
