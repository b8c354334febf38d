package format

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Every workbook that Pincer writes is a template: it has a guide, a hint on each heading, and drop-down lists.

// hint explains a column. Choices is a formula for its drop-down list, if it has one.
type hint struct{ table, heading, meaning, example, choices string }

const (
	yesAndNo       = `"yes,no"`
	dayChoices     = "Week!$A$2:$A$65"
	slotChoices    = "Week!$B$2:$B$65"
	courseChoices  = "Courses!$A$2:$A$20001"
	teacherChoices = "Courses!$B$2:$B$20001"
	roomChoices    = "Rooms!$A$2:$A$4001"
	groupChoices   = "Curricula!$A$2:$A$20001"
	ruleChoices    = "the rules in the guide"
)

var hints = []hint{
	{"Settings", tables.Value, "Anything here may be left empty. A weight is what one fault of that kind costs; 0 turns it off.", "UD2", ""},
	{"Week", tables.Day, "The days, from top to bottom. This list has nothing to do with the one beside it.", "Monday", ""},
	{"Week", tables.Period, "The periods of a day, from top to bottom.", "09:00", ""},
	{"Courses", tables.Course, "Its name or code. A laboratory with its own length or room gets a row of its own.", "Optics", ""},
	{"Courses", tables.Teacher, "One teacher, several with ; between, or none.", "Peña; Ng", ""},
	{"Courses", tables.Lectures, "How many times a week it meets.", "2", ""},
	{"Courses", tables.MinDays, "Over how many days its lectures should be spread. Empty means as many as can be.", "2", ""},
	{"Courses", tables.Students, "How many seats it needs.", "30", ""},
	{"Courses", tables.Double, "Whether two lectures on one day should follow each other in one room.", "no", yesAndNo},
	{"Courses", tables.Length, "How many periods each lecture lasts. Empty means one.", "3", ""},
	{"Courses", tables.NeedsRoom, "No for a course that is online or elsewhere.", "yes", yesAndNo},
	{"Rooms", tables.Room, "Its name or number.", "Lab 1", ""},
	{"Rooms", tables.Capacity, "How many seats it has.", "40", ""},
	{"Rooms", tables.Building, "Only needed if walks between buildings should count.", "North", ""},
	{"Curricula", tables.Curriculum, "A group of students. Its courses are never at the same time.", "Year 1", ""},
	{"Curricula", tables.Course, "One of its courses, or several with ; between.", "Optics; Logic", courseChoices},
	{"Unavailability", tables.Course, "Fill in one of Course, Teacher, Curriculum and Room. Write all here for everyone.", "Optics", courseChoices},
	{"Unavailability", tables.Day, "A day, a list, a range, or all.", "Mon-Wed", dayChoices},
	{"Unavailability", tables.Period, "A period, a list, a span of the clock, morning, afternoon, or all.", "09:00-12:00", slotChoices},
	{"Unavailability", tables.Teacher, "A teacher who cannot teach then.", "Ng", teacherChoices},
	{"Unavailability", tables.Curriculum, "A group of students who cannot come then.", "Year 1", groupChoices},
	{"Unavailability", tables.Room, "A room that is closed then.", "Lab 1", roomChoices},
	{"Unsuitable rooms", tables.Course, "This sheet counts only under some formulations. The rule Not in rooms always " +
		"counts.", "Optics", courseChoices},
	{"Unsuitable rooms", tables.Room, "A room that does not suit the course, or several.", "Great Hall", roomChoices},
	{"Rules", tables.Rule, `Choose one; the guide says what each needs. Write "and" to add more to the rule above.`, "Max periods a day", ruleChoices},
	{"Rules", tables.Course, "Fill in one of Course, Teacher and Curriculum. Several courses have ; between.", "Optics; Logic", courseChoices},
	{"Rules", tables.Teacher, "A teacher, or each for every teacher separately.", "each", teacherChoices},
	{"Rules", tables.Curriculum, "A curriculum, or each for every curriculum separately.", "Year 1", groupChoices},
	{"Rules", tables.Room, "The rooms, for a rule on rooms.", "Lab 1; Lab 2", roomChoices},
	{"Rules", tables.Day, "The days, for a rule on times.", "Friday", dayChoices},
	{"Rules", tables.Period, "The periods, for a rule on times. A limit then counts only these.", "12:00; 13:00", slotChoices},
	{"Rules", tables.Value, "The number in a limit.", "4", ""},
	{"Rules", tables.Weight, "Empty for a rule that must hold. For a wish, the points that each breach costs.", "3", ""},
	{"Rules", tables.Name, "What you call the rule, if anything.", "Lunch hour", ""},
}

func writeWorkbookInstance(w *bytes.Buffer, fitted *conversion) error {
	guide, ruleRange := guidePage()
	var pages []page
	for _, s := range instanceSheets(fitted, true) {
		next := tablePage(s)
		for _, h := range hints {
			if k := slices.Index(s.headings, h.heading); h.table == s.name && k >= 0 {
				next.explain(k, h, ruleRange)
			}
		}
		if i := slices.IndexFunc(s.rows, func(row []any) bool { return row[0] == settingFormulation }); s.name == tables.Settings.Name && i >= 0 {
			next.checks = append(next.checks, dropDown(fmt.Sprint("B", i+2), `"UD1,UD2,UD3,UD4,UD5"`))
		}
		pages = append(pages, next)
	}
	return writeWorkbook(w, fitted.sheetsVersion(), append(pages, guide))
}

// explain gives a column its hint and its list. One of names is formatted as text, so that 2.10 stays 2.10.
func (p *page) explain(k int, h hint, ruleRange string) {
	letter, _ := excelize.ColumnNumberToName(k + 1) // there are only a few
	prompt := excelize.NewDataValidation(true)
	prompt.Sqref = letter + "1"
	prompt.SetInput(h.heading, h.meaning+" For example: "+h.example)
	p.checks = append(p.checks, prompt)
	if h.choices == ruleChoices {
		h.choices = ruleRange
	}
	if h.choices != "" {
		p.checks = append(p.checks, dropDown(fmt.Sprintf("%s2:%[1]s%d", letter, excelize.TotalRows), h.choices))
	}
	if _, err := words.Number(h.example); err != nil && h.table != tables.Settings.Name {
		p.textColumns = append(p.textColumns, k)
	}
}

// dropDown offers choices and refuses nothing, as a cell may list several.
func dropDown(cells, formula string) *excelize.DataValidation {
	list := excelize.NewDataValidation(true)
	list.Sqref, list.Type, list.Formula1 = cells, "list", formula
	return list
}

// guidePage returns the guide, and where it lists the kinds of rule.
func guidePage() (guide page, ruleRange string) {
	guide = page{name: "Guide", grid: true}
	add := func(look look, cells ...any) { guide.rows = append(guide.rows, pageRow{cells, look}) }
	add(titleLook, tables.GuideTitle)
	add(plainLook, "Only Courses and Rooms are needed. Click a heading for a hint. This sheet is not read.")
	add(plainLook)
	add(headerLook, "Sheet", "Column", "What to write", "Example")
	for _, h := range hints {
		add(gridLook, h.table, h.heading, h.meaning, h.example)
	}
	add(plainLook)
	add(headerLook, "Rule", "Fill in", "What it asks", "Example")
	first := len(guide.rows) + 1
	for _, title := range tables.RuleTitles() {
		said, _ := tables.ReadRule(title)
		columns, example := ruleExample(said)
		add(gridLook, title, columns, example.asks, example.cells)
	}
	return guide, fmt.Sprintf("%s!$A$%d:$A$%d", guide.name, first, len(guide.rows))
}

// ruleExample makes up a rule of a kind, and returns the columns that it fills in.
func ruleExample(said tables.Phrase) (columns string, example struct{ asks, cells string }) {
	p := &timetable.Problem{
		Days: 2, PeriodsPerDay: 2, DayLabels: []string{"Monday", "Friday"}, PeriodLabels: []string{"09:00", "14:00"},
		Courses: []timetable.Course{{Name: "Optics"}, {Name: "Logic"}}, Rooms: []timetable.Room{{Name: "Lab 1"}},
	}
	kind, rule := said.Kind, timetable.Rule{Kind: said.Kind.Name}
	var headings, cells []string
	fill := func(heading, cell string) {
		headings, cells = append(headings, heading), append(cells, heading+": "+cell)
	}
	switch {
	case kind.Has(terms.NoSubject):
	case kind.Has(terms.SingleCourses) || kind.Shape == terms.Pair && !kind.Has(terms.Value):
		rule.Courses = []int{0, 1}
		fill(tables.Course, "Optics; Logic")
	case kind.Shape == terms.Week || kind.Shape == terms.Route:
		rule.Teacher = timetable.Each
		fill(tables.Teacher, "each")
	default:
		rule.Courses = []int{0}
		fill(tables.Course, "Optics")
	}
	if kind.Has(terms.RoomList|terms.OptionalRooms|terms.Lectures) && kind.Shape != terms.Route {
		rule.Rooms = []int{0}
		fill(tables.Room, "Lab 1")
	}
	if kind.Has(terms.Periods | terms.Lectures) {
		rule.Periods = []int{3}
		fill(tables.Day, "Friday")
		fill(tables.Period, "14:00")
	}
	if kind.Has(terms.Value) {
		rule.Value = 2
		fill(tables.Value, "2")
	}
	if kind.Has(terms.Lectures) {
		rule = timetable.Rule{Kind: rule.Kind, Value: rule.Value, Lectures: timetable.Timetable{{Period: 3}}}
	}
	example.asks, example.cells = phrase.Capital(p.Describe(rule)), strings.Join(cells, "\n")
	if said.Opposite {
		example.asks = fmt.Sprintf("The same as %q, for all but the times or rooms that you give", tables.RuleTitle(kind))
	}
	return strings.Join(headings, ", "), example
}
