package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// The page calls a hard rule firm, and a weighted one a wish. It knows no kind of rule by name: all
// that it says of one comes from the kind's shape and its entry in package terms.

const (
	ruleBytes   = 200_000 // what each list of rules may fill of the page: some 1,500 of them
	rulesInView = 30      // about one screen; a longer list starts folded
)

// ruleLine is a rule in words, with the number that every message gives it.
type ruleLine struct {
	Number int
	Text   string
	// Note, if any, follows in small print.
	Note string
}

// ruleList is the firm rules or the wishes, to look up.
type ruleList struct {
	Title          string
	Open           bool
	Lines          []ruleLine
	Count, LeftOut int
}

func (o *outcome) rule(index int) *timetable.Rule { return &o.Problem.Rules[index] }
func (o *outcome) kindOf(index int) *terms.Term   { return terms.Kind(o.rule(index).Kind) }

// onRooms and onPeriods report whether the choice of rooms, or of periods, can break a rule.
func (o *outcome) onRooms(index int) bool {
	return o.kindOf(index).Part != terms.Time || len(o.rule(index).Rooms)+len(o.rule(index).Lectures) > 0
}
func (o *outcome) onPeriods(index int) bool { return o.kindOf(index).Part != terms.Rooms }

// ruleName is what a sentence calls a rule.
func (o *outcome) ruleName(index int) string {
	if name := o.rule(index).Name; name != "" {
		return "“" + name + "”"
	}
	return fmt.Sprint("rule ", index+1)
}

func (o *outcome) ruleLine(index int) ruleLine {
	return ruleLine{Number: index + 1, Text: phrase.Capital(o.Problem.Describe(*o.rule(index)))}
}

// asks says what a wish asks, without its name: of its bearer or, given none, of all that it is about.
func (o *outcome) asks(index int, bearer string) string {
	wish, again := *o.rule(index), ""
	switch wish.Name = ""; {
	case o.kindOf(index).Shape != terms.Place && bearer != "":
		wish = wish.For(bearer)
	case o.kindOf(index).Shape == terms.Place && wish.Teacher+wish.Curriculum == timetable.Each:
		again = " A course that several share pays for each."
	}
	return phrase.Capital(o.Problem.Describe(wish)) + "." + again
}

// someRules is the first few of some rules in words, and the others by name.
type someRules struct {
	Lines  []ruleLine
	Others string
}

func (o *outcome) someRules(rules []int, inWords int) (some someRules) {
	const byName = 6
	for _, index := range rules[:min(len(rules), inWords)] {
		some.Lines = append(some.Lines, o.ruleLine(index))
	}
	some.Others = phrase.List(o.ruleNames(rules[len(some.Lines):]), byName)
	return some
}

// ruleNames names some rules. Several may go by one name.
func (o *outcome) ruleNames(rules []int) []string { return distinct(each(rules, o.ruleName)) }

// kindWords says what all rules of a kind ask, as in “at most so many periods a day”.
func kindWords(kind *terms.Term) string {
	return "“" + strings.NewReplacer(
		"{value}", "so many "+kind.Unit+"s", "{periods}", "given periods", "{rooms}", "given rooms",
	).Replace(kind.Wording) + "”"
}

func (o *outcome) ruleLists() []ruleList {
	firm := ruleList{Title: "Firm rules"}
	if o.hasTimetable {
		firm.Title += ", all kept"
	}
	return slices.DeleteFunc([]ruleList{
		o.fill(firm, o.firm), o.fill(ruleList{Title: "Wishes"}, o.wishes),
	}, func(list ruleList) bool { return list.Count == 0 })
}

func (o *outcome) fill(list ruleList, rules []int) ruleList {
	const perLine = 40 // bytes of markup
	space := ruleBytes
	for _, index := range rules {
		line := o.ruleLine(index)
		if weight := o.rule(index).Weight; weight > 0 {
			line.Note = fmt.Sprintf("%s a %s", o.points(weight), o.kindOf(index).Unit)
			if paid := o.byRule[index]; paid > 0 {
				line.Note += "; costs " + o.points(paid) + " here"
			} else if o.hasTimetable {
				line.Note += "; met"
			}
		}
		if space -= perLine + len(line.Text) + len(line.Note); space < 0 {
			break
		}
		list.Lines = append(list.Lines, line)
	}
	list.Count, list.LeftOut, list.Open = len(rules), len(rules)-len(list.Lines), len(rules) <= rulesInView
	return list
}

// party is a course, teacher, curriculum or room. A teacher or curriculum may be [timetable.Each].
type party struct {
	role role
	name string
}

type role int

const (
	aCurriculum role = iota
	aTeacher
	aCourse
	aRoom
)

// about returns whom a rule names as its subject.
func (o *outcome) about(rule timetable.Rule) (parties []party) {
	switch {
	case rule.Teacher != "":
		return []party{{aTeacher, rule.Teacher}}
	case rule.Curriculum != "":
		return []party{{aCurriculum, rule.Curriculum}}
	case len(rule.Lectures) > 0:
		for _, lecture := range rule.Lectures {
			parties = append(parties, party{aCourse, o.courseName(lecture.Course)})
		}
		return distinct(parties)
	case len(rule.Courses) == 0:
		for _, r := range rule.Rooms {
			parties = append(parties, party{aRoom, o.roomName(r)})
		}
	}
	for _, c := range rule.Courses {
		parties = append(parties, party{aCourse, o.courseName(c)})
	}
	return parties
}

// bearers returns who pays for a charge on a wish.
func (o *outcome) bearers(charge host.Charge) []party {
	if o.kindOf(charge.Rule).Shape == terms.Place {
		return []party{{aCourse, charge.Bearer}}
	}
	return o.about(o.rule(charge.Rule).For(charge.Bearer))
}

// firmRulesOn returns the firm rules about any of some parties, each once and in the parties' order.
func (o *outcome) firmRulesOn(parties ...party) (rules []int) {
	for _, who := range distinct(parties) {
		rules = append(rules, o.firmOn[who]...)
	}
	return distinct(rules)
}
