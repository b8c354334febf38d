package report_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/bounds"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/report"
	"github.com/pincer-timetabling/pincer/timetable"
)

// institute returns a result with a wish of each shape missed, for 1 + 6 + 4 + 5 + 7 points.
func institute(tb testing.TB) *host.Result {
	tb.Helper()
	p := &timetable.Problem{
		Name: "Institute", Days: 2, PeriodsPerDay: 4,
		DayLabels: []string{"Monday", "Tuesday"}, PeriodLabels: []string{"09:00", "10:00", "11:00", "12:00"},
		Courses: []timetable.Course{
			{Name: "Optics", Teacher: "Peña", CoTeachers: []string{"Ng"}, Lectures: 3, Length: 3, Students: 20},
			{Name: "Walk", Lectures: 2, Length: 2, Students: 500, NoRoom: true},
			{Name: "Waves", Teacher: "Ng", Lectures: 1, Students: 20},
		},
		Rooms:     []timetable.Room{{Name: "Lab", Capacity: 20}, {Name: "Hall", Capacity: 40}},
		Curricula: []timetable.Curriculum{{Name: "Physics", Courses: []int{0, 1, 2}}},
		Rules: []timetable.Rule{
			{Kind: "not_at", Name: "Day off", Teacher: "Ng", Periods: []int{4, 5, 6, 7}},
			{Kind: "room_closed", Rooms: []int{0}, Periods: []int{7}},
			{Kind: "max_per_day", Name: "Light days", Teacher: timetable.Each, Value: 3, Weight: 1},
			{Kind: "in_rooms", Courses: []int{0}, Rooms: []int{1}, Weight: 2},
			{Kind: "at", Courses: []int{1}, Periods: []int{6}, Weight: 4},
			{Kind: "before", Name: "Theory first", Courses: []int{2, 0}, Weight: 5},
			{Kind: "not_at", Name: "Lie-in", Curriculum: "Physics", Periods: []int{0}, Weight: 7},
			{Kind: "max_days", Name: "One day", Teacher: "Peña", Value: 1, Weight: 9},
		},
	}
	if err := p.Validate(); err != nil {
		tb.Fatal(err)
	}
	return scored(tb, p, timetable.UD2(), timetable.Timetable{
		{Course: 0, Period: 0}, {Course: 0, Period: 1}, {Course: 0, Period: 2}, {Course: 2, Room: 1, Period: 3},
		{Course: 1, Room: timetable.None, Period: 4}, {Course: 1, Room: timetable.None, Period: 5},
	}, host.Bound{Parts: []host.Part{{Name: "time", Method: "cores", Value: 6, Reasons: []host.Reason{
		{Points: 1, Rules: []host.Charge{{Rule: 2, Bearer: "Ng"}}},
		{Points: 5, Rules: []host.Charge{{Rule: 6, Bearer: "Optics"}, {Rule: 5}, {Rule: 6, Bearer: "Waves"}}},
	}}}})
}

func TestAWishHasItsLineItsReasonAndItsMarks(t *testing.T) {
	result := institute(t)
	wantInOrder(t, pageText(t, result),
		"keeps all 2 firm rules",
		"Lie-in Curriculum Physics: no teaching on Monday (09:00). 1 period 7 7",
		"Rule 4 Course Optics: taught only in Hall. 3 periods 2 6", "One day", "0 9 0", "Total cost 23",
		"5 Courses Waves and Optics Periods", "at least 5 points here, to missing “Theory first” or “Lie-in”. This one loses 12.",
		"Optics Peña and Ng , 1 lecture of 3 periods □■■■ ××××", "Rule 1 “Day off” for teacher Ng: no teaching on Tuesday.",
		"1 Teacher Ng Periods", "to missing “Light days”. This one loses 1.", "Teacher Ng has 4 periods of teaching a week.",
		"By curriculum", "Physics 22 points", "09:00 Optics 1 2 3 Lab Walk no room 10:00 11:00 12:00 Waves 2 Hall",
		"Rule 4 is missed by Optics in Lab on Monday, 3 times: 6 points.",
		"“Theory first” is missed by Waves on Monday and Optics on Monday: 5 points.",
		"“Lie-in” is missed by Optics on Monday: 7 points.", "Rule 5 is missed on Tuesday: 4 points.",
		"By teacher 2", "Ng 19 points", "Lab, with Peña kept free",
		"“Light days” is missed by 1 period on Monday: 1 point. Teacher Ng: at most 3 periods a day.", "Firm rules, all kept Rule 1",
		"Peña 18 points", "Lab, with Ng",
		"By room", "Lab (20 seats) 6 points", "12:00 closed", "Rule 2 Room Lab: closed on Tuesday (12:00).",
		"The rules", "Firm rules, all kept 2", "Wishes 6", "1 point a period; costs 1 point here", "9 points a day; met",
		"3 courses with 3 lectures", "8 rules")
	wantInOrder(t, report.Summary(result),
		"Wishes missed: “Lie-in” (7 points), rule 4 (6 points), “Theory first” (5 points), 2 more (5 points).",
		"1  Teacher Ng: missing “Light days”")
}

func TestReasonsOnWishesThatDoNotHoldAreNotRepeated(t *testing.T) {
	for name, charge := range map[string]host.Charge{
		"no such rule": {Rule: 8}, "a firm rule": {Rule: 0, Bearer: "Waves"}, "no such teacher": {Rule: 2, Bearer: "Lee"},
		"another teacher's": {Rule: 7, Bearer: "Ng"}, "no bearer": {Rule: 2}, "no such course": {Rule: 3, Bearer: "Ng"},
		"counted twice": {Rule: 5},
	} {
		t.Run(name, func(t *testing.T) {
			result := institute(t)
			dropTimetable(result, host.Unknown)
			result.Bound.Parts[0].Reasons[0].Rules[0] = charge
			wantInOrder(t, pageText(t, result), "6 The choice of periods, taken as a whole")
		})
	}
}

func TestABoundThatLeavesOutAKindOfRuleSaysSo(t *testing.T) {
	const want = "The proof does not count wishes of the kind “taught only in given rooms” (rule 4)"
	result := institute(t)
	result.Bound.Omitted = []timetable.Term{timetable.Term(terms.Find("max_days")), timetable.Term(terms.Find("in_rooms"))}
	for _, text := range []string{pageText(t, result), report.Summary(result)} {
		wantInOrder(t, text, want+".") // the other is met, so it is no part of the gap
	}
	dropTimetable(result, host.Unknown)
	wantInOrder(t, pageText(t, result), want+" or wishes of the kind “teaching on at most so many days a week” (“One day”).")
	result.Bound.Omitted = []timetable.Term{timetable.Term(terms.Find("max_per_day"))}
	wantInOrder(t, pageText(t, result), "missing “Light days”", "The proof does not fully count wishes")
}

func TestTheBoxesStayTrueUnderRules(t *testing.T) {
	result := institute(t)
	dropTimetable(result, host.Unknown)
	p := result.Problem
	p.Courses[0].Students, p.Courses[0].MinWorkingDays, p.Courses[2].MinWorkingDays, p.Courses[2].Students = 30, 2, 2, 30
	p.Courses[2].Lectures = 2
	p.Rules = append(p.Rules[:1],
		timetable.Rule{Kind: "room_closed", Rooms: []int{1}, Periods: []int{4, 5, 6, 7}},
		timetable.Rule{Kind: "in_rooms", Courses: []int{2}, Rooms: []int{0}})
	result.Bound.Parts[0].Reasons = []host.Reason{{Points: 6, Terms: timetable.Terms(), Courses: []string{"Optics", "Walk", "Waves"}}}
	text := pageText(t, result)
	wantInOrder(t, text,
		"5 periods of teaching a week need 30 seats or more. Only Hall is that large, with space for 4 periods of teaching a week.",
		"Waves has 30 students, and the largest room that suits it, Lab, seats 20.",
		"Optics asks for 2 teaching days but has only 1 lecture.", "Waves asks for 2 teaching days but is available on only 1.")
	wantNone(t, text, "No room is large enough", "all kept")
}

func TestAWishAboutEachCurriculumIsPaidForEach(t *testing.T) {
	result := institute(t)
	p := result.Problem
	p.Curricula = append(p.Curricula, timetable.Curriculum{Name: "Astronomy", Courses: []int{0}})
	p.Rules[6].Curriculum, p.Rules[6].Periods = timetable.Each, []int{0, 1}
	wantInOrder(t, pageText(t, scored(t, p, result.Formulation, result.Timetable, host.Bound{})),
		"A course that several share pays for each. 4 periods 7 28", "“Lie-in” is missed by Optics on Monday, 4 times: 28 points.")
}

func TestRulesThatClashAreNamedFirst(t *testing.T) {
	p := institute(t).Problem
	p.Rules = append(p.Rules, timetable.Rule{Kind: "max_in_a_row", Name: "A break", Teacher: timetable.Each, Value: 3})
	result, err := host.Solve(t.Context(), host.Task{Problem: p, Formulation: timetable.UD2()}, host.Options{Bounders: []host.Bounder{bounds.Prover{}}})
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{pageText(t, result), report.Summary(result)} {
		wantInOrder(t, text, "cannot all hold together", "“A break” for teacher Ng: at most 3 periods in a row.", "Course Optics has 1 lecture of 3 periods")
		wantInOrder(t, text, "give it a weight")
		wantNone(t, text, "all kept")
	}
}

func TestNotesStandAtTheTop(t *testing.T) {
	result := institute(t)
	result.Warnings = []string{"A warning."}
	for i := range 200 {
		result.Notes = append(result.Notes, fmt.Sprintf("Row %d was passed over.", i))
	}
	wantInOrder(t, pageText(t, result), "First check the notes", "Row 0 was", "And 101 more notes.", "A warning.", "What this timetable costs")
	wantInOrder(t, report.Summary(result), "can be saved", "Note: Row 0 was", "And 196 more notes.", "Wishes missed", "First check the notes")
}

// Whatever the kinds of rule, the rows of the costs add up and the prover's reasons are all shown.
func TestTheProversReasonsOnRulesAreShown(t *testing.T) {
	lastCell := regexp.MustCompile(`<td>([\d,]+)</td></tr>`)
	withWishes := 0
	for seed := range uint64(400) {
		p, f := testkit.TinyRuled(seed)
		result, err := host.Solve(t.Context(), host.Task{Problem: p, Formulation: f}, host.Options{Bounders: []host.Bounder{bounds.Prover{}}})
		if err != nil {
			t.Fatal(err)
		}
		_, page, _ := strings.Cut(render(t, result), "</style>")
		sum := 0
		for _, cell := range lastCell.FindAllStringSubmatch(page, -1) {
			points, _ := strconv.Atoi(strings.ReplaceAll(cell[1], ",", ""))
			sum += points
		}
		if sum != 2*result.Score.Cost {
			t.Errorf("seed %d: the rows and their total add up to %d, and the cost is %d", seed, sum, result.Score.Cost)
		}
		if !slices.ContainsFunc(result.Bound.Parts, func(part host.Part) bool { return part.Value > 0 && len(part.Reasons) == 0 }) {
			wantNone(t, page, "does not say where")
		}
		wantNone(t, page, "{", "%!")
		withWishes += min(strings.Count(page, " or missing rule ")+strings.Count(page, " to missing rule "), 1)
	}
	if withWishes == 0 {
		t.Error("no reason counted a wish")
	}
}

func TestEveryKindOfWishIsMarkedInTheWeek(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, kind := range terms.KindNames() {
		result := institute(t)
		p := result.Problem
		p.Courses[1].NoRoom, p.Courses[1].Lectures, p.Courses[1].Length = false, 1, 1
		lectures := timetable.Timetable{{Period: 0}, {Period: 1}, {Period: 2}, {Course: 1, Period: 4}, {Course: 2, Room: 1, Period: 7}}
		if kind == "no_overlap" { // only courses that do not conflict can miss it
			p.Curricula[0].Courses, lectures[4].Period = []int{0, 1}, 4
		}
		if terms.Kind(kind).Shape == terms.Route { // only a change of building can miss some
			p.Rooms[0].Building, p.Rooms[1].Building = "east", "west"
		}
		missed := false
		for try := 0; try < 1000 && !missed; try++ {
			rule, _ := testkit.RandomRule(random, p, kind)
			rule.Weight, rule.Name = 100, "Ours"
			p.Rules = []timetable.Rule{rule}
			result = scored(t, p, timetable.UD2(), lectures, host.Bound{})
			missed = result.Score.TermCost(timetable.Term(terms.Find(kind))) > 0
		}
		wantInOrder(t, pageText(t, result), "Your own wishes", "Ours", "The week", "“Ours” is missed ", "The rules", "; costs ")
	}
}

func TestThousandsOfRulesMakeAPageUnder5MBThatStillAddsUp(t *testing.T) {
	result := university(t, 3000, 4000)
	p := result.Problem
	for c, lecture := range result.Timetable {
		p.Rules = append(p.Rules,
			timetable.Rule{Kind: "not_at", Courses: []int{c}, Periods: []int{lecture.Period}, Weight: 1},
			timetable.Rule{Kind: "not_at", Courses: []int{0}, Periods: []int{0, c % p.Periods()}, Weight: 1},
			timetable.Rule{Kind: "max_days", Teacher: p.Courses[c].Teacher, Value: 1, Weight: 1},
			timetable.Rule{Kind: "at", Courses: []int{c}, Periods: []int{lecture.Period}})
	}
	result = scored(t, p, result.Formulation, result.Timetable, result.Bound)
	if page := render(t, result); len(page) >= 5_000_000 {
		t.Errorf("the page has %d bytes", len(page))
	}
	wantInOrder(t, pageText(t, result), "5,988 more wishes Of the kind “no teaching on given periods”. 5,988", "3,000 wishes that are met",
		"Further penalties, not marked", "Firm rules, all kept 3,000", "leaves out the last", "Wishes 9,000", "leaves out the last")
}
