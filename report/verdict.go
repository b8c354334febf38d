package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/host"
)

// verdict answers the reader's first two questions: how good is it, and what should I do?
type verdict struct {
	Status host.Status
	Label  string
	// Headline can stand alone. Detail, which may be empty, backs it up.
	Headline, Detail string
	// Next puts commands and flags between backquotes. It holds no name from the problem.
	Next string
}

// piece is a stretch of prose or of code.
type piece struct {
	Text string
	Code bool
}

// NextPieces cuts Next at its backquotes.
func (v verdict) NextPieces() []piece {
	var pieces []piece
	for i, text := range strings.Split(v.Next, "`") {
		pieces = append(pieces, piece{text, i%2 == 1})
	}
	return pieces
}

func (o *outcome) verdict() verdict {
	var v verdict
	switch o.Status {
	case host.Optimal:
		v = o.optimalVerdict()
	case host.WithinGap, host.Feasible:
		v = o.gapVerdict()
	case host.Infeasible:
		v = o.infeasibleVerdict()
	default:
		v = o.unknownVerdict()
	}
	if v.Status = o.Status; o.repaired() {
		v = o.repairVerdict()
	}
	if len(o.IgnoredRules) > 0 && o.Status != host.Infeasible {
		v.Label += ", with constraints left out"
		v.Headline = "Leaving out some of the file's constraints: " + v.Headline
		v.Next = "The bound holds for the whole file, but a timetable may break what was left out, or cost more."
	}
	v.Detail = strings.TrimSpace(v.Detail + " " + o.certified())
	if len(o.Notes) > 0 {
		v.Next = "First check the notes on how your data was read. " + v.Next
	}
	return v
}

func (o *outcome) optimalVerdict() verdict {
	if o.cost == 0 {
		return verdict{
			Label: "Proved optimal", Headline: "This timetable has no penalties, so it is optimal.",
			Next: "Use it. There is nothing left to improve.",
		}
	}
	return verdict{
		Label:    "Proved optimal",
		Headline: fmt.Sprintf("No timetable can cost less than %s. This one is optimal.", o.figure(o.bound)),
		Next:     "Use this timetable. More computing cannot improve it; only a change to the requirements can. " + o.whereToAsk(),
	}
}

func (o *outcome) gapVerdict() verdict {
	cost, bound := o.figure(o.cost), o.figure(o.bound)
	v := verdict{
		Label:    "Valid, not proved optimal",
		Headline: fmt.Sprintf("At most %s of these %s can be saved.", o.figure(o.gap()), o.points(o.cost)),
		Detail:   fmt.Sprintf("No timetable can cost less than %s. Whether any costs less than %s is not settled.", bound, cost),
		Next:     "This timetable can be used as it is. " + o.prospects(),
	}
	if o.bound == 0 {
		v.Headline = fmt.Sprintf("This timetable costs %s, and no part of that is proved unavoidable.", o.points(o.cost))
		v.Detail = "Whether a better one exists is not settled."
	}
	if o.BoundAttained {
		v.Label = "Valid, can be improved"
		v.Detail = fmt.Sprintf("A timetable that costs %s was found, and none can cost less.", bound)
		v.Next = fmt.Sprintf("Run `pincer solve` on the same data to save the %s.", o.points(o.gap()))
	}
	if o.Status == host.WithinGap {
		v.Label = "Within your tolerance"
		v.Next = "Use this timetable: it is as close to the best as was asked for. To go further, run again with a smaller `--gap`."
	}
	return v
}

// prospects says whether more computing looks worth it, going by the second half of the run.
func (o *outcome) prospects() string {
	const resume = "`pincer solve` with `--start` on this timetable"
	fell, rose := o.lastMoves()
	switch {
	case len(o.Failed) > 0:
		return "Part of the run failed, so see to the warnings and run again."
	case o.StopReason == host.Interrupted:
		return "The run was interrupted; " + resume + " carries on from here."
	case o.StopReason != host.TimeLimit:
		return "The methods that ran had nothing left to try; " + resume + " may narrow the gap."
	case max(fell, rose) > o.Elapsed/2:
		return "The gap was still narrowing in the second half of the run, so more time may well help: run " +
			resume + " and a longer `--time-limit`."
	}
	return "The gap did not narrow in the second half of the run, so only a much longer `--time-limit` is likely to help."
}

func (o *outcome) infeasibleVerdict() verdict {
	v := verdict{Label: "Proved impossible", Headline: "No timetable can meet all the requirements."}
	switch causes := len(o.causes()); causes {
	case 0:
		v.Detail = "This is proved, but the run ended before it found which requirements clash."
		v.Next = "Run again with a longer `--time-limit` to have them named. More time cannot produce a timetable."
	case 1:
		v.Next = "Loosen one of the requirements named, then run again. More computing cannot help."
	default:
		v.Detail = fmt.Sprintf("Each of %d causes rules out every timetable on its own.", causes)
		v.Next = "Loosen a requirement in every cause named, then run again. More computing cannot help."
	}
	if slices.ContainsFunc(o.causes(), func(c cause) bool { return len(c.Rules) > 0 }) {
		v.Next += " One way to loosen a rule is to give it a weight, which makes it a wish."
	}
	v.Next += " " + o.whereToAsk()
	return v
}

// whereToAsk points to the advice, or to the command that gives it.
func (o *outcome) whereToAsk() string {
	if o.Advice != nil {
		return "See the advice below."
	}
	return "To learn what to change, run `pincer advise`."
}

func (o *outcome) unknownVerdict() verdict {
	if o.BoundAttained {
		return verdict{
			Label:    "Best cost known",
			Headline: fmt.Sprintf("No timetable can cost less than %s, and one of that cost exists.", o.figure(o.bound)),
			Next:     "This result holds no timetable. Run `pincer solve` on the same data to get one.",
		}
	}
	v := verdict{
		Label: "No timetable yet", Headline: "This run produced no timetable. One may still exist.",
		Next: "Run `pincer solve` with a longer `--time-limit`, or with `--start` on a timetable that you already have.",
	}
	if o.StopReason == host.TimeLimit {
		v.Headline = "No timetable was found in the time allowed. One may still exist."
	}
	if o.bound > 0 {
		v.Detail = fmt.Sprintf("No timetable can cost less than %s.", o.figure(o.bound))
	}
	return v
}
