package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/when"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// continued, in place of a kind, makes a row add its lists to the rule above.
const continued = "and"

// typedRule is a rule while its rows are read.
type typedRule struct {
	timetable.Rule
	said tables.Phrase
	who  subject
	at   place
}

func (r *sheetReader) readRules() {
	var open *typedRule
	faults := len(r.faults)
	for row := range r.rows(tables.Rules) {
		kind := row.Get(tables.Rule)
		own := strings.TrimSpace(joined(row, tables.Value, tables.Weight, tables.Hard, tables.Name))
		if !strings.EqualFold(kind.Text, continued) {
			r.finishRule(open, faults)
			faults = len(r.faults)
			open = r.startRule(row)
		} else if open == nil && len(r.faults) == faults || own != "" {
			r.fault(at(kind.At), "%q only adds courses, rooms, days and periods to the rule in the row above", continued)
		}
		if open != nil {
			r.extendRule(open, row)
		}
	}
	r.finishRule(open, faults)
}

// traceRules puts the typed rules first, so that their numbers follow their rows. The others, which
// were derived from other tables, get names.
func (r *sheetReader) traceRules(derived int) {
	sheetNames := map[string]string{}
	for _, all := range r.tables {
		for _, t := range all {
			sheetNames[t.Where] = t.Name
		}
	}
	p := &r.problem
	for i := range p.Rules[:derived] {
		if rule := &p.Rules[i]; rule.Name == "" {
			rule.Name = r.derivedName(*rule)
		}
	}
	p.Rules, r.rulePlaces = slices.Concat(p.Rules[derived:], p.Rules[:derived]), slices.Concat(r.rulePlaces[derived:], r.rulePlaces[:derived])
	r.reading.ruleRows = namesOf(r.rulePlaces, func(at place) string {
		return strings.TrimSuffix(fmt.Sprintf("%s, row %d", sheetNames[at.table], at.line), ", row 0")
	})
}

// derivedName is such as "Rooms of Optics lab".
func (r *sheetReader) derivedName(rule timetable.Rule) string {
	const longest = 200 // characters, which fit a name whatever their script
	kind, whose := terms.Kind(rule.Kind), cmp.Or(rule.Teacher, rule.Curriculum)
	switch {
	case whose == timetable.Each:
		whose = "everyone"
	case len(rule.Courses) > 0:
		whose = r.courses.names[rule.Courses[0]]
	case len(rule.Rooms) > 0:
		whose = r.rooms.names[rule.Rooms[0]]
	}
	what := "Times"
	if kind.Has(terms.Value) {
		what = tables.RuleTitle(kind)
	} else if rule.Kind == "in_rooms" {
		what = []string{"Rooms", "Preferred rooms"}[bit(rule.Weight > 0)]
	}
	return strings.TrimSpace(fmt.Sprintf("%s of %.*s", what, longest, whose))
}

func (r *sheetReader) startRule(row tables.Row) *typedRule {
	said, ok := tables.ReadRule(row.Get(tables.Rule).Text)
	if !ok {
		r.unknownKind(displayed(row.Get(tables.Rule)), tables.RuleTitles())
		return nil
	}
	value := figure(row.Get(tables.Value))
	switch {
	case words.Nothing(value.text):
		if value.text = said.Value; said.Break && said.Value == "" {
			value.text = "1"
		}
	case said.Value != "" && !when.SameNumber(said.Value, value.text):
		r.fault(value.at, "the value is %s, but the rule says %s", shown(value.text), said.Value)
	}
	return &typedRule{said: said, at: at(row.At()), Rule: timetable.Rule{
		Kind: said.Kind.Name, Name: r.label(displayed(row.Get(tables.Name)), "the name"),
		Value: r.ruleValue(said.Kind, value), Weight: r.weightOf(row, said.Wish),
	}}
}

func (r *sheetReader) extendRule(rule *typedRule, row tables.Row) {
	who, all := r.subjectOf(row), &rule.who
	if rule.said.Kind.Has(terms.Lectures) {
		r.listLectures(rule, row, who)
		return
	}
	all.add(who)
	rule.Rooms = append(rule.Rooms, who.rooms...)
	moments, _ := r.moments(row)
	for _, moment := range moments {
		switch kind := rule.said.Kind; {
		case kind.HasSlots():
			if moment.Days != nil && len(sortedSet(moment.Days.Members())) < r.problem.Days {
				r.fault(at(row.Get(tables.Day).At), "this rule holds on every day alike, so it takes no day")
			}
			if moment.Periods != nil && len(moment.Periods.Spans) == 0 {
				r.fault(at(row.At()), "the rule's times are in none of the week's periods")
			} else if moment.Periods != nil {
				rule.Slots = append(rule.Slots, moment.Periods.Members()...)
			}
		case kind.Shape == terms.Start:
			rule.Periods = append(rule.Periods, r.startsOf(moment, all.courses, at(row.At()))...)
		default:
			rule.Periods = append(rule.Periods, r.periodsOf([]when.Moment{moment})...)
		}
	}
	if len(rule.Periods)+len(rule.Rooms)+len(all.courses)+len(rule.Slots) > timetable.MaxRuleEntries {
		r.stop(rule.at, "the rule lists more than the limit of %d courses, periods, rooms and slots", timetable.MaxRuleEntries)
	}
}

// listLectures adds a row's course, in its room if it has one, in each of its periods.
func (r *sheetReader) listLectures(rule *typedRule, row tables.Row, who subject) {
	moments, _ := r.moments(row)
	room, vague := timetable.None, func(moment when.Moment) bool { return moment.Days == nil || moment.Periods == nil }
	if len(who.rooms) == 1 {
		room, who.rooms = who.rooms[0], nil
	}
	if len(who.courses) != 1 || len(who.each()) > 1 || len(moments) == 0 || slices.ContainsFunc(moments, vague) {
		r.fault(at(row.At()), "a lecture to keep needs one course, its day and its period, and takes nothing else but one room")
		return
	}
	for _, period := range r.periodsOf(moments) {
		rule.Lectures = append(rule.Lectures, timetable.Lecture{Course: who.courses[0], Room: room, Period: period})
	}
	if len(rule.Lectures) > timetable.MaxRuleEntries {
		r.stop(rule.at, "the rule lists more than the limit of %d lectures", timetable.MaxRuleEntries)
	}
}

// startsOf returns where lectures start that fill a moment's spans.
func (r *sheetReader) startsOf(moment when.Moment, courses []int, at place) []int {
	if moment.Days == nil || moment.Periods == nil {
		r.fault(at, "a fixed lecture needs both its day and its period; to allow some days or periods only, use \"Only at\"")
		return nil
	}
	length, starts := 1, when.Choice{}
	if len(courses) == 1 && !moment.Periods.Vague {
		length = max(r.problem.Courses[courses[0]].Length, 1)
	}
	for _, span := range moment.Periods.Spans {
		for offset := 0; offset < span.Count; offset += length {
			starts.Spans = append(starts.Spans, when.Span{First: span.First + offset, Count: 1})
		}
	}
	return r.periodsOf([]when.Moment{{Days: moment.Days, Periods: &starts}})
}

// finishRule adds a rule whose rows had no fault.
func (r *sheetReader) finishRule(rule *typedRule, faults int) {
	if rule == nil || len(r.faults) > faults || r.calendar == nil {
		return
	}
	list, count := &rule.Rooms, len(r.problem.Rooms)
	if rule.said.Kind.Has(terms.Periods) {
		list, count = &rule.Periods, r.problem.Periods()
	}
	if rule.said.Opposite && len(*list) > 0 {
		if *list = others(*list, count); len(*list) == 0 && list == &rule.Periods {
			r.passOver(rule.at, false, "the rule allows every period, and was passed over")
			return
		}
	}
	if rule.said.Break {
		if rule.Value = len(sortedSet(slices.Clone(rule.Slots))) - rule.Value; rule.Value < 0 {
			r.fault(rule.at, "a break needs the periods in which it may be, such as 12:00-14:00, under Period")
			return
		}
	}
	if rule.Kind == "not_at" && len(rule.Rooms) > 0 && len(rule.who.each()) == 0 {
		rule.Kind = "room_closed"
	}
	r.addRules(rule.who, rule.Rule, rule.at)
}

var (
	hardWords = words.SetOf("hard must required mandatory strict always hart dur obligatoire obligatorio")
	wishWords = map[string]int{"soft": wishWeight, "wish": wishWeight, "prefer": wishWeight, "preferred": wishWeight, "low": 1, "medium": 3, "high": 10}
)

// weightOf reads a row's Weight and Hard. Without either, it is hard unless it is worded as a wish.
func (r *sheetReader) weightOf(row tables.Row, wish bool) int {
	weight, flag := figure(row.Get(tables.Weight)), row.Get(tables.Hard)
	if weight.text+flag.Text == "" && !wish {
		return 0
	}
	hard := hardWords.Has(weight.text) || hardWords.Has(flag.Text)
	if wishWords[words.Key(flag.Text)] > 0 {
		wish = true
	} else if !words.Nothing(flag.Text) && !hardWords.Has(flag.Text) {
		hard = r.yes(flag, "the flag for a hard rule")
		wish = !hard
	}
	unweighted := words.Nothing(weight.text) || hardWords.Has(weight.text)
	switch named := wishWords[words.Key(weight.text)]; {
	case hard && (wish || !unweighted):
		r.fault(weight.at, "the rule is said to be both hard and a wish; a hard rule has no weight")
	case unweighted && !wish:
	case unweighted || named > 0:
		r.assume(weight.at, false, "the rule is a wish, and was given the weight %d", cmp.Or(named, wishWeight))
		return cmp.Or(named, wishWeight)
	default:
		return r.weight(weight)
	}
	return 0
}
