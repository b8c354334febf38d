package wire

import (
	"fmt"
	"strings"

	"github.com/pincer-timetabling/pincer/host"
	pincerv1 "github.com/pincer-timetabling/pincer/proto/pincer/v1"
	"github.com/pincer-timetabling/pincer/timetable"
)

// EncodeUpdate returns a bounder's news as a response.
func EncodeUpdate(update host.Update) *pincerv1.ProveResponse {
	response := &pincerv1.ProveResponse{
		Source: update.Source,
		// A warning may quote a path, and a string on the wire must be UTF-8.
		Warning: strings.ToValidUTF8(update.Warning, "\uFFFD"),
	}
	if update.Timetable != nil {
		response.Timetable = EncodeTimetable(update.Timetable)
	}
	if bound := update.Bound; bound != nil {
		response.Bound = &pincerv1.Bound{
			Value:        int64(bound.Value()),
			Parts:        each(bound.Parts, encodePart),
			OmittedTerms: each(bound.Omitted, timetable.Term.String),
			Outline:      bound.Outline,
		}
	}
	if proof := update.Infeasibility; proof != nil {
		response.Infeasibility = &pincerv1.Infeasibility{
			Method: proof.Method,
			Causes: each(proof.Causes, func(c host.Cause) *pincerv1.Cause {
				return &pincerv1.Cause{Summary: c.Summary, Requirements: c.Requirements}
			}),
		}
	}
	return response
}

func encodePart(part host.Part) *pincerv1.Part {
	return &pincerv1.Part{
		Name: part.Name, Method: part.Method, Value: int64(part.Value),
		Reasons: each(part.Reasons, func(r host.Reason) *pincerv1.Reason {
			return &pincerv1.Reason{
				Points: int64(r.Points), Terms: each(r.Terms, timetable.Term.String),
				Courses: r.Courses, Curricula: r.Curricula, Rooms: r.Rooms,
				Rules: each(r.Rules, func(c host.Charge) *pincerv1.Charge { return &pincerv1.Charge{Rule: int32(c.Rule), Bearer: c.Bearer} }),
			}
		}),
	}
}

// DecodeUpdate returns news whose timetable is feasible for the task and whose bound adds up.
// Whether the bound is true, no one can check.
func DecodeUpdate(task host.Task, response *pincerv1.ProveResponse) (update host.Update, err error) {
	update = host.Update{
		Source:    response.GetSource(),
		Warning:   response.GetWarning(),
		Timetable: DecodeTimetable(response.GetTimetable()),
	}
	if update.Timetable != nil {
		if _, err := Verify(task, update.Timetable); err != nil {
			return host.Update{}, fmt.Errorf("a timetable that is not feasible: %w", err)
		}
	}
	if bound := response.GetBound(); bound != nil {
		if update.Bound, err = decodeBound(task.Problem, bound, update.Source); err != nil {
			return host.Update{}, fmt.Errorf("a malformed bound: %w", err)
		}
	}
	if proof := response.GetInfeasibility(); proof != nil {
		update.Infeasibility = &host.Infeasibility{
			Method: proof.GetMethod(),
			Causes: each(proof.GetCauses(), func(c *pincerv1.Cause) host.Cause {
				return host.Cause{Summary: c.GetSummary(), Requirements: c.GetRequirements()}
			}),
		}
	}
	return update, nil
}

func decodeBound(p *timetable.Problem, message *pincerv1.Bound, source string) (*host.Bound, error) {
	parts := message.GetParts()
	if len(parts) == 0 && message.GetValue() != 0 {
		parts = []*pincerv1.Part{{Name: "whole", Method: source, Value: message.GetValue()}}
	}
	omitted, err := decodeTerms(message.GetOmittedTerms())
	if err != nil {
		return nil, err
	}
	bound := &host.Bound{Omitted: omitted, Outline: message.GetOutline()}
	for _, part := range parts {
		decoded, err := decodePart(part)
		if err != nil {
			return nil, err
		}
		bound.Parts = append(bound.Parts, decoded)
	}
	if err := bound.Check(p); err != nil {
		return nil, err
	}
	if int64(bound.Value()) != message.GetValue() {
		return nil, fmt.Errorf("its parts add up to %d, not %d", bound.Value(), message.GetValue())
	}
	return bound, nil
}

func decodePart(message *pincerv1.Part) (host.Part, error) {
	part := host.Part{Name: message.GetName(), Method: message.GetMethod(), Value: int(message.GetValue())}
	for _, r := range message.GetReasons() {
		terms, err := decodeTerms(r.GetTerms())
		if err != nil {
			return part, err
		}
		part.Reasons = append(part.Reasons, host.Reason{
			Points: int(r.GetPoints()), Terms: terms,
			Courses: r.GetCourses(), Curricula: r.GetCurricula(), Rooms: r.GetRooms(),
			Rules: each(r.GetRules(), func(c *pincerv1.Charge) host.Charge {
				return host.Charge{Rule: int(c.GetRule()), Bearer: c.GetBearer()}
			}),
		})
	}
	return part, nil
}

func decodeTerms(names []string) (terms []timetable.Term, err error) {
	for _, name := range names {
		term, err := timetable.ParseTerm(name)
		if err != nil {
			return nil, err
		}
		terms = append(terms, term)
	}
	return terms, nil
}
