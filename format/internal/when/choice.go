package when

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/lazy"
	"github.com/pincer-timetabling/pincer/format/internal/words"
)

// Span is one item of a list: some labels in a row, or none.
type Span struct {
	First, Count int
	// Ranged says that the text gave an end too.
	Ranged bool
}

// Choice is what a text picks of an axis.
type Choice struct {
	Spans []Span
	// Vague says that the text named no particular ones, as "all" and "morning" do not.
	Vague bool
	// Remark says how a text was read that others might read otherwise.
	Remark string
}

// Members lists what is chosen, in the order of the text.
func (c Choice) Members() (members []int) {
	for _, span := range c.Spans {
		for i := range span.Count {
			members = append(members, span.First+i)
		}
	}
	return members
}

// Every chooses all.
func (a *Axis) Every() Choice { return Choice{Spans: []Span{{0, len(a.labels), true}}, Vague: true} }

var (
	wholeAxis = words.SetOf("allday wholeday fullday entireday anytime always daily everyday allweek wholeweek ganztags " +
		"ganztägig täglich toutelajournée todoeldía")
	exception = lazy.Regexp(`(?i)^(?:(.*?)\s+)?(?:except|but not|but|not|außer|sauf|excepto)\s+(.+)$`)
	openEnded = lazy.Regexp(`(?i)^(?:(before|until|till|up to|vor|bis|avant)|(after|from|ab|nach|après))\s+(.+)$`)

	partsOfDay = []struct {
		names    words.Set
		from, to int
	}{
		{words.SetOf("morning mornings am forenoon vormittag vormittags matin mañana mattina manhã"), 0, noon},
		{words.SetOf("afternoon afternoons nachmittag nachmittags aprèsmidi tarde pomeriggio"), noon, evening},
		{words.SetOf("pm"), noon, fullDay},
		{words.SetOf("evening evenings abend abends soir noche sera noite"), evening, fullDay},
	}
	partsOfWeek = map[string][]int{"weekdays": {0, 1, 2, 3, 4}, "weekday": {0, 1, 2, 3, 4}, "weekend": {5, 6}, "weekends": {5, 6}}
)

// maxItem is longer than any one day, period or range that is not itself a label.
const maxItem = 100

// Choose reads a list of labels, ranges and parts of the day, or "all", perhaps with exceptions.
func (a *Axis) Choose(text string) (choice Choice, err error) {
	if i, ok := a.found[text]; ok {
		return Choice{Spans: []Span{{First: i, Count: 1}}}, nil
	}
	known := func(item string) bool {
		_, isLabel := a.found[item]
		if !isLabel && len(item) <= maxItem {
			_, err = a.item(item)
		}
		return isLabel || len(item) <= maxItem && err == nil
	}
	items := words.List(text, known)
	if match := exception().FindStringSubmatch(words.Name(text)); match != nil && len(text) <= maxItem && !known(items[0]) {
		return a.except(cmp.Or(match[1], "*"), match[2])
	}
	if len(items) == 0 {
		return choice, fmt.Errorf("the %s is missing", a.kind)
	}
	for _, item := range items {
		one, err := a.item(item)
		if err != nil {
			return Choice{}, err
		}
		choice = Choice{append(choice.Spans, one.Spans...), choice.Vague || one.Vague, cmp.Or(choice.Remark, one.Remark)}
	}
	return choice, nil
}

func (a *Axis) except(text, exceptions string) (Choice, error) {
	chosen, err := a.Choose(text)
	left, errLeft := a.Choose(exceptions)
	choice := a.where(func(i int) bool { return slices.Contains(chosen.Members(), i) && !slices.Contains(left.Members(), i) })
	choice.Vague, choice.Remark = true, cmp.Or(chosen.Remark, left.Remark)
	return choice, cmp.Or(err, errLeft)
}

// where chooses the runs of labels that pass a test.
func (a *Axis) where(test func(int) bool) (choice Choice) {
	for i := range a.labels {
		switch last := len(choice.Spans) - 1; {
		case !test(i):
		case last >= 0 && choice.Spans[last].First+choice.Spans[last].Count == i:
			choice.Spans[last].Count++
		default:
			choice.Spans = append(choice.Spans, Span{i, 1, true})
		}
	}
	return choice
}

func (a *Axis) item(text string) (Choice, error) {
	i, err := a.One(text)
	switch {
	case err == nil:
		return Choice{Spans: []Span{{First: i, Count: 1}}}, nil
	case words.All(text) || wholeAxis.Has(text):
		return a.Every(), nil
	}
	for _, read := range []func(string) (Choice, bool){a.byClock, a.byEnds, a.byWeekday} {
		if choice, ok := read(text); ok {
			return choice, nil
		}
	}
	return Choice{}, err
}

// byEnds reads a range from one label to another, both included.
func (a *Axis) byEnds(text string) (Choice, bool) {
	for _, cut := range words.Through().FindAllStringIndex(text, -1) {
		first, firstOK := a.end(text[:cut[0]])
		last, lastOK := a.end(text[cut[1]:])
		if firstOK && lastOK && first <= last {
			choice := Choice{Spans: []Span{{first, last - first + 1, true}}}
			if a.kind == "day" && cut[0] == 1 && !words.Numeric(text) && last-first == 2 { // T-Th may mean just those two
				choice.Remark = fmt.Sprintf("%s was read as %s to %s", text, a.labels[first], a.labels[last])
			}
			return choice, true
		}
	}
	return Choice{}, false
}

func (a *Axis) end(text string) (int, bool) {
	if choice, ok := a.byWeekday(text); ok && len(text) == 1 { // M-F
		return choice.Spans[0].First, true
	}
	i, err := a.One(text)
	return i, err == nil
}

// byWeekday reads MWF and "weekdays".
func (a *Axis) byWeekday(text string) (choice Choice, ok bool) {
	if a.kind != "day" || strings.ContainsAny(text, ",;/&+–—") || strings.Count(text, "-") == 1 {
		return choice, false
	}
	if days := partsOfWeek[words.Key(text)]; days != nil {
		choice = a.where(func(i int) bool { return slices.Contains(days, weekdayOf(a.labels[i])) })
		choice.Vague = true
		return choice, weekdayOf(a.labels[0]) >= 0
	}
	days := readRunTogether(text)
	for _, day := range days {
		i, err := a.One(Weekdays[day])
		// Letters are those of the English names: M is also Mittwoch.
		if err != nil || !words.Numeric(a.labels[i]) && !strings.HasPrefix(words.Key(a.labels[i]), strings.ToLower(Weekdays[day][:2])) {
			return Choice{}, false
		}
		choice.Spans = append(choice.Spans, Span{First: i, Count: 1})
	}
	if strings.EqualFold(text, "T") || strings.EqualFold(text, "S") {
		choice.Remark = fmt.Sprintf("%s was read as %s", text, Weekdays[days[0]])
	}
	return choice, len(days) > 0
}

// byClock reads a part of the day, which chooses the periods that start in it, or a span of the clock,
// which chooses every period that it overlaps.
func (a *Axis) byClock(text string) (Choice, bool) {
	if a.starts == nil {
		return Choice{}, false
	}
	for _, part := range partsOfDay {
		if part.names.Has(text) {
			choice := a.where(func(i int) bool { return part.from <= a.starts[i] && a.starts[i] < part.to })
			choice.Vague = true
			return a.remarked(text, choice), true
		}
	}
	from, to, ok := a.clockSpan(text)
	choice := a.where(func(i int) bool { return a.starts[i] < max(to, from+1) && from < a.ends[i] })
	if choice.Vague = openEnded().MatchString(text); choice.Vague || !slices.Contains(a.starts, from) {
		choice = a.remarked(text, choice)
	}
	return choice, ok && from <= to
}

func (a *Axis) remarked(text string, choice Choice) Choice {
	meant := "none of the periods"
	if chosen := choice.Members(); len(chosen) == 1 {
		meant = "the period " + a.labels[chosen[0]]
	} else if len(chosen) > 1 {
		meant = "the periods " + a.labels[chosen[0]] + " to " + a.labels[chosen[len(chosen)-1]]
	}
	choice.Remark = words.Shown(text) + " was read as " + meant
	return choice
}

func (a *Axis) clockSpan(text string) (from, to int, ok bool) {
	if match := openEnded().FindStringSubmatch(text); match != nil {
		time, ok := readClock(match[3])
		if match[1] != "" {
			return 0, a.place(time), ok
		}
		return a.place(time), fullDay, ok
	}
	first, last, ok := readSpan(text)
	if first.bare && last.bare && (last.minutes <= len(a.labels)*Hour || sameOrdinal("1", a.labels[0])) {
		return 0, 0, false // it may count periods
	}
	if from, to = a.place(first), last.minutes; to < from {
		to += noon
	}
	return from, to, ok && (!last.certain || to == last.minutes)
}
