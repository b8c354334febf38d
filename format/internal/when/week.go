package when

import (
	"cmp"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/words"
)

// Week is both axes.
type Week struct{ Days, Periods *Axis }

// Moment is some periods of some days. A nil choice was left unsaid.
type Moment struct{ Days, Periods *Choice }

// maxMixed is the longest text that is searched for where its days end and its periods begin.
const maxMixed = 400

// Mixed reads days and periods from one text, as in "MWF 9:00" or "Monday morning; Friday".
func (w Week) Mixed(text string) (moments []Moment, ok bool) {
	if len(text) > maxMixed {
		return nil, false
	}
	for _, clause := range w.clauses(text) {
		moment, ok := w.moment(clause)
		if !ok {
			return nil, false
		}
		moments = append(moments, moment)
	}
	return moments, len(moments) > 0
}

// clauses cuts a text at each semicolon, and at each comma between a period and the next day.
func (w Week) clauses(text string) (clauses []string) {
	for _, sentence := range words.Split(text, ";") {
		open, timed := "", false
		for _, piece := range words.Split(strings.ReplaceAll(sentence, " and ", ","), ",/&") {
			moment, _ := w.moment(piece)
			if timed && moment.Days != nil {
				clauses, open, timed = append(clauses, open), "", false
			}
			open, timed = strings.TrimPrefix(open+", "+piece, ", "), timed || moment.Periods != nil
		}
		clauses = append(clauses, open)
	}
	return clauses
}

func (w Week) moment(text string) (Moment, bool) {
	parts := strings.Fields(text)
	for cut := len(parts); cut >= 0; cut-- {
		var moment Moment
		var errDays, errPeriods error
		if cut > 0 {
			moment.Days = new(Choice)
			*moment.Days, errDays = w.Days.Choose(strings.TrimRight(strings.Join(parts[:cut], " "), ":,"))
		}
		if cut < len(parts) && errDays == nil {
			periods := strings.TrimPrefix(strings.Trim(strings.Join(parts[cut:], " "), "()"), "at ")
			moment.Periods = new(Choice)
			*moment.Periods, errPeriods = w.Periods.Choose(periods)
		}
		if cmp.Or(errDays, errPeriods) == nil {
			return moment, true
		}
	}
	return Moment{}, false
}
