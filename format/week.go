package format

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/when"
	"github.com/pincer-timetabling/pincer/timetable"
)

// week finds periods by day and slot. The zero week, of a file that gives no valid one, finds none
// and adds no faults of its own.
type week struct {
	days, slots axis
}

// axis is the days of the week, or the slots of a day.
type axis struct {
	kind   string // "day" or "period"
	count  int
	labels *when.Axis // nil if they are numbered
}

// numberedWeek counts days and slots from zero, whatever their labels.
func numberedWeek(p *timetable.Problem) week {
	return week{axis{kind: "day", count: p.Days}, axis{kind: "period", count: p.PeriodsPerDay}}
}

// labelledWeek goes by the labels, where there are any.
func labelledWeek(p *timetable.Problem) week {
	w := numberedWeek(p)
	if len(p.DayLabels) > 0 {
		w.days.labels = when.Days(respell(p.DayLabels, asLine))
	}
	if len(p.PeriodLabels) > 0 {
		w.slots.labels = when.Periods(respell(p.PeriodLabels, asLine))
	}
	return w
}

func (w *week) period(j *journal, day, slot field) (int, bool) {
	d, dayOK := w.days.find(j, day)
	s, slotOK := w.slots.find(j, slot)
	return d*w.slots.count + s, dayOK && slotOK
}

func (a *axis) find(j *journal, f field) (int, bool) {
	if a.count == 0 {
		return 0, false
	}
	if a.labels == nil {
		if i, err := strconv.Atoi(f.text); err == nil && i >= 0 && i < a.count {
			return i, true
		}
		f.text = strings.TrimPrefix(f.text, a.kind+" ") // as reports name it
		return j.number(f, "the "+a.kind, 0, a.count-1)
	}
	i, err := a.labels.One(f.text)
	if err != nil {
		j.fault(f.at, "%v", err)
	}
	return i, err == nil
}

func countsFromZero(labels []string) bool {
	return slices.EqualFunc(labels, labelsOrNumbers(nil, len(labels)), when.SameNumber)
}

// labelsOrNumbers returns what a table calls the days, or the slots.
func labelsOrNumbers(labels []string, count int) []string {
	if len(labels) > 0 {
		return respell(labels, asLine)
	}
	numbers := make([]string, count)
	for i := range numbers {
		numbers[i] = strconv.Itoa(i)
	}
	return numbers
}
