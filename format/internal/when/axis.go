// Package when finds the days and periods that a text means: one, a list, a range or a span of the clock.
package when

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/lazy"
	"github.com/pincer-timetabling/pincer/format/internal/words"
)

// Axis is the days of the week, or the periods of a day. A text must spell a label: a bare number
// might count from zero or from one, or be an hour.
type Axis struct {
	kind   string // "day" or "period"
	labels []string
	found  map[string]int // each spelling met so far
	// starts and ends are those of the periods, if each has a time of day.
	starts, ends []int
}

// Days returns the axis of some days.
func Days(labels []string) *Axis { return newAxis("day", labels) }

// Periods returns the axis of some periods. Their times are in the labels, unless others are given.
func Periods(labels []string, times ...string) *Axis {
	a := newAxis("period", labels)
	if len(times) == 0 {
		times = labels
	}
	a.setTimes(times)
	return a
}

func newAxis(kind string, labels []string) *Axis {
	a := &Axis{kind: kind, labels: labels, found: map[string]int{}}
	for i, label := range labels {
		a.found[label] = i
	}
	return a
}

// setTimes takes a period without an end to last as long as the shortest, or an hour. One without a
// time at all, such as "Lunch", fills the gap that its neighbours leave.
func (a *Axis) setTimes(times []string) {
	starts, ends, timed := make([]int, len(times)), make([]int, len(times)), make([]bool, len(times))
	step, last := fullDay, 0
	for i, text := range times {
		starts[i], ends[i], timed[i] = Times(text)
		if from, to, ok := readSpan(text); ok && last > 0 { // 1-2 is an hour, after 12-1
			starts[i], ends[i], timed[i] = from.minutes, to.minutes, true
		}
		if !timed[i] {
			if !Break(text) {
				return
			}
			continue
		}
		if starts[i] <= last && starts[i] < noon { // 11:00, 12:00, 1:00
			starts[i], ends[i] = starts[i]+noon, ends[i]+min(ends[i], 1)*noon
		}
		if starts[i] <= last {
			return
		}
		if i > 0 && timed[i-1] {
			step = min(step, starts[i]-last)
		}
		last = starts[i]
	}
	if step == fullDay {
		step = Hour
	}
	for i := range times {
		if !timed[i] && i > 0 {
			starts[i] = ends[i-1]
		}
		if ends[i] <= starts[i] {
			ends[i] = starts[i] + step
		}
		if i > 0 && timed[i] && !timed[i-1] {
			ends[i-1] = starts[i]
		}
	}
	if last > 0 {
		a.starts, a.ends = starts, ends
	}
}

var breaks = words.SetOf("lunch break recess interval tea coffee pause mittag mittagspause déjeuner almuerzo comida descanso " +
	"recreo pausa pranzo almoço")

// Break reports whether a period's label says that it is a break.
func Break(label string) bool { return slices.ContainsFunc(words.Keys(label), breaks.Has) }

// Len returns the number of labels.
func (a *Axis) Len() int { return len(a.labels) }

// Step returns the minutes from the start of the first period to its end or the next, or 0 if there are no times.
func (a *Axis) Step() int {
	switch {
	case a.starts == nil:
		return 0
	case len(a.starts) > 1 && a.BreakAfter() != 0:
		return a.starts[1] - a.starts[0]
	}
	return a.ends[0] - a.starts[0]
}

// BreakAfter returns the first period that half an hour or more parts from the next, or -1.
func (a *Axis) BreakAfter() int {
	for i := 1; i < len(a.starts); i++ {
		if a.starts[i]-a.ends[i-1] >= Hour/2 {
			return i - 1
		}
	}
	return -1
}

// One returns the one label that a text spells.
func (a *Axis) One(text string) (int, error) {
	if i, ok := a.found[text]; ok {
		return i, nil
	}
	switch matches := a.matches(text); {
	case text == "":
		return 0, fmt.Errorf("the %s is missing", a.kind)
	case len(matches) == 0:
		return 0, a.unknown(text)
	case len(matches) > 1:
		return 0, fmt.Errorf("%s %s may be %s or %s", a.kind, words.Shown(text), words.Shown(a.labels[matches[0]]), words.Shown(a.labels[matches[1]]))
	default:
		a.found[text] = matches[0]
		return matches[0], nil
	}
}

func (a *Axis) unknown(text string) error {
	shown := make([]string, len(a.labels))
	for i, label := range a.labels {
		shown[i] = words.Shown(label)
	}
	return fmt.Errorf("%s %s is none of %s", a.kind, words.Shown(text), strings.Join(shown, ", "))
}

// matches returns the labels that a text spells, by the strictest rule that finds any.
func (a *Axis) matches(text string) (found []int) {
	rules := []func(text, label string) bool{sameWords, SameNumber, sameTime, sameDay, sameWeekday, sameOrdinal}
	for _, spells := range rules {
		for i, label := range a.labels {
			if spells(text, label) {
				found = append(found, i)
			}
		}
		if len(found) > 0 {
			return found
		}
	}
	if time, ok := readClock(text); ok && !time.bare {
		if i := slices.Index(a.starts, a.place(time)); i >= 0 {
			return []int{i}
		}
	}
	return nil
}

// place takes a time such as 2:00 for the afternoon's, if the morning's is long before the first period.
func (a *Axis) place(time clock) int {
	const early = 7 * Hour
	if len(a.starts) > 0 && !time.certain && time.minutes < min(a.starts[0], early) {
		return time.minutes + noon
	}
	return time.minutes
}

func sameWords(text, label string) bool {
	return strings.EqualFold(strings.Join(strings.Fields(text), " "), words.Name(label))
}

// SameNumber reports whether two texts are the same number, as 8.3 and 8.30 are.
func SameNumber(text, label string) bool {
	value := func(text string) (float64, bool) {
		if whole, err := words.Number(text); err == nil {
			return float64(whole), true
		}
		number, err := strconv.ParseFloat(text, 64)
		return number, err == nil && words.Numeric(text)
	}
	first, firstOK := value(text)
	second, secondOK := value(label)
	return firstOK && secondOK && first == second
}

var ordinal = lazy.Regexp(`(?i)^(?:day|period|slot|p)?\s*(\d\d?)(?:st|nd|rd|th|\.)?(?:\s*period)?$`)

// sameOrdinal accepts "period 3", as reports name it, for 3 and the other way round, and P1 for "P1 (9:00)".
func sameOrdinal(text, label string) bool {
	if match := timesInLabel().FindStringSubmatch(label); match != nil && !words.Through().MatchString(strings.TrimSuffix(label, match[2])) {
		label = match[1]
	}
	bare := func(text string) string {
		if match := ordinal().FindStringSubmatch(text); match != nil {
			return match[1]
		}
		return ""
	}
	return sameWords(text, label) || bare(text) != "" && bare(text) == bare(label)
}
