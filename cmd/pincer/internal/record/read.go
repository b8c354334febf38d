package record

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"time"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/timetable"
)

const (
	// maxSize is hundreds of times the record of the largest public instance.
	maxSize = 256 << 20
	// maxSeconds, about thirty years, fits a time.Duration.
	maxSeconds = 1e9
)

// Read reads a record and scores its timetable afresh. It refuses one of a later version, and one
// whose figures contradict each other or the scorer. It cannot prove the bound again.
func Read(source io.Reader) (*host.Result, error) {
	r, err := decode(source)
	if err != nil {
		return nil, err
	}
	result, err := r.restore()
	if err != nil {
		return nil, fmt.Errorf("the result is inconsistent: %w", err)
	}
	return result, nil
}

func decode(source io.Reader) (*record, error) {
	// Some shells save redirected output as UTF-16, or with a byte-order mark.
	text, err := io.ReadAll(io.LimitReader(transform.NewReader(source, unicode.BOMOverride(transform.Nop)), maxSize+1))
	if err != nil {
		return nil, err
	}
	if len(text) > maxSize {
		return nil, fmt.Errorf("the file is larger than %d MB", maxSize>>20)
	}
	// The version comes first, as a later one may have changed any other field.
	var head struct {
		Version int             `json:"version"`
		Status  json.RawMessage `json:"status"`
	}
	const advice = "save one with pincer solve --json"
	switch err := json.Unmarshal(text, &head); {
	case err != nil:
		return nil, fmt.Errorf("not a saved result (%w); %s", locate(text, err), advice)
	case head.Version > rulesVersion:
		return nil, fmt.Errorf("the result has format version %d and this release reads up to %d; use a newer Pincer", head.Version, rulesVersion)
	case head.Version < Version || head.Status == nil:
		return nil, fmt.Errorf("not a saved result, as it lacks a version or a status; %s", advice)
	}
	var r record
	if err := json.Unmarshal(text, &r); err != nil {
		return nil, locate(text, err)
	}
	return &r, nil
}

// locate adds the line to a JSON error that knows its offset.
func locate(text []byte, err error) error {
	var offset int64
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = syntax.Offset
	} else if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		offset = mistyped.Offset
	} else {
		return err
	}
	return fmt.Errorf("line %d: %w", 1+bytes.Count(text[:min(int(offset), len(text))], []byte("\n")), err)
}

func (r *record) restore() (*host.Result, error) {
	result := &host.Result{
		Seed: r.Seed, Status: r.Status, StopReason: r.StopReason, TimetableSource: r.TimetableSource,
		Bound: host.Bound{Parts: r.Bounds, Omitted: r.OmittedTerms, Outline: r.Outline}, BoundSource: r.BoundSource,
		BoundAttained: r.BoundAttained, Infeasibility: r.Infeasibility,
		Scale: r.Scale, IgnoredRules: r.IgnoredRules,
		Notes: r.Notes, Warnings: r.Warnings, Failed: r.Failed, Versions: r.Versions,
	}
	for _, restore := range []func(*host.Result) error{
		r.restoreTask, r.restoreTimetable, r.checkFigures, r.checkStatus, r.restoreHistory, r.restoreAdvice, r.restoreRepair, r.restoreCertificate,
	} {
		if err := restore(result); err != nil {
			return nil, err
		}
	}
	return result, nil
}

func (r *record) restoreTask(result *host.Result) (err error) {
	if r.Instance == nil {
		return errors.New("it holds no instance")
	}
	if result.Problem, err = format.UnmarshalJSON(r.Instance); err != nil {
		return fmt.Errorf("its instance: %w", err)
	}
	if result.Formulation, err = timetable.ParseFormulation(r.Formulation); err != nil {
		return err
	}
	for term, weight := range r.Weights {
		if result.Formulation, err = result.Formulation.WithWeight(term, weight); err != nil {
			return err
		}
	}
	return result.Formulation.Check(result.Problem)
}

func (r *record) restoreTimetable(result *host.Result) (err error) {
	if r.Timetable == nil {
		return nil
	}
	p := result.Problem
	courses, rooms, lectures := make(map[string]int), make(map[string]int), 0
	for c, course := range p.Courses {
		courses[course.Name] = c
		lectures += course.Lectures
	}
	for i, room := range p.Rooms {
		rooms[room.Name] = i
	}
	if len(r.Timetable) != lectures {
		return fmt.Errorf("its timetable has %d lectures and its instance has %d", len(r.Timetable), lectures)
	}
	result.Timetable = make(timetable.Timetable, lectures)
	for i, named := range r.Timetable {
		course, knownCourse := courses[named.Course]
		room, knownRoom, where := timetable.None, true, "no room"
		if named.Room != nil {
			room, knownRoom = rooms[*named.Room]
			where = "room " + strconv.Quote(*named.Room)
		}
		if !knownCourse || !knownRoom || named.Day < 0 || named.Day >= p.Days || named.Period < 0 || named.Period >= p.PeriodsPerDay {
			return fmt.Errorf("the lecture of %q in %s on day %d, period %d is not in its instance",
				named.Course, where, named.Day, named.Period)
		}
		result.Timetable[i] = timetable.Lecture{Course: course, Room: room, Period: p.Period(named.Day, named.Period)}
	}
	if result.Score, err = timetable.Evaluate(p, result.Formulation, result.Timetable); err != nil {
		return err
	}
	if !result.Score.Feasible() {
		return fmt.Errorf("its timetable is infeasible: %s", result.Score.Violations[0].Message)
	}
	return nil
}

// checkFigures holds the stated figures to those that follow from the timetable and the bound's parts.
func (r *record) checkFigures(result *host.Result) error {
	if err := result.Bound.Check(result.Problem); err != nil {
		return fmt.Errorf("its bound: %w", err)
	}
	actual := outcomeOf(result)
	switch {
	case r.LowerBound != actual.LowerBound:
		return fmt.Errorf("its lower bound is %d but the parts add up to %d", r.LowerBound, actual.LowerBound)
	case (r.Cost == nil) != (actual.Cost == nil) || (r.Gap == nil) != (actual.Gap == nil):
		return errors.New("it must have a timetable, a cost and a gap, or none of them")
	case r.Cost == nil:
		return nil
	case *r.Cost != *actual.Cost:
		return fmt.Errorf("its cost is %d but its timetable costs %d", *r.Cost, *actual.Cost)
	case !maps.Equal(withoutZeros(r.Costs), withoutZeros(actual.Costs)):
		return errors.New("its costs by term are not those of its timetable")
	case !slices.Equal(r.RuleCosts, ruleCostsOf(result)):
		return errors.New("its costs by rule are not those of its timetable")
	case *actual.Gap < 0:
		return fmt.Errorf("its lower bound %d is above its cost %d", r.LowerBound, *r.Cost)
	case *r.Gap != *actual.Gap:
		return fmt.Errorf("its gap is %d but cost and bound differ by %d", *r.Gap, *actual.Gap)
	}
	return nil
}

func withoutZeros(costs map[timetable.Term]int) map[timetable.Term]int {
	maps.DeleteFunc(costs, func(_ timetable.Term, cost int) bool { return cost == 0 })
	return costs
}

func (r *record) checkStatus(*host.Result) error {
	var borneOut bool
	switch r.Status {
	case host.Optimal:
		borneOut = r.Gap != nil && *r.Gap == 0
	case host.WithinGap, host.Feasible:
		borneOut = r.Gap != nil && *r.Gap > 0
	case host.Infeasible, host.Unknown:
		borneOut = r.Gap == nil
	}
	if !borneOut || (r.Status == host.Infeasible) != (r.Infeasibility != nil) {
		return fmt.Errorf("its figures do not bear out the status %q", r.Status)
	}
	return nil
}

func (r *record) restoreHistory(result *host.Result) error {
	if r.Seconds < 0 || r.Seconds > maxSeconds {
		return fmt.Errorf("it ran for %g seconds", r.Seconds)
	}
	result.Elapsed = duration(r.Seconds)
	earlier := 0.0
	for _, p := range r.History {
		belowCost := p.Cost != nil && (r.Cost == nil || *p.Cost < *r.Cost)
		if p.Seconds < earlier || p.Seconds > r.Seconds || p.LowerBound < 0 || p.LowerBound > r.LowerBound || belowCost {
			return fmt.Errorf("its history at %g seconds does not lead to its figures", p.Seconds)
		}
		earlier = p.Seconds
		progress := host.Progress{Elapsed: duration(p.Seconds), Source: p.Source, Bound: p.LowerBound}
		if p.Cost != nil {
			progress.HasCost, progress.Cost = true, *p.Cost
		}
		result.History = append(result.History, progress)
	}
	return nil
}

func duration(seconds float64) time.Duration {
	return time.Duration(math.Round(seconds * 1e9))
}
