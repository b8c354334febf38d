package timetable

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/internal/terms"
)

const lab, talk, walk, drill = 0, 1, 2, 3

// term has three days of six periods, and this timetable, in which the curriculum has all four courses:
//
//	day 0   lab lab lab  .  drill  .
//	day 1    .  drill .  .   .   talk
//	day 2   walk .   .   .   .    .
func term() (*Problem, Timetable) {
	p := &Problem{
		Days: 3, PeriodsPerDay: 6,
		Courses: []Course{
			{Name: "lab", Teacher: "Peña", CoTeachers: []string{"Ng"}, Lectures: 3, Length: 3},
			{Name: "talk", Teacher: "Ng", Lectures: 1},
			{Name: "walk", NoRoom: true, Lectures: 1, Students: 99},
			{Name: "drill", Lectures: 2},
		},
		Rooms:     []Room{{Name: "large", Building: "mill"}, {Name: "small"}},
		Curricula: []Curriculum{{Name: "q", Courses: []int{lab, talk, walk, drill}}},
	}
	return p, slices.Concat(in(lab, large, 0, 1, 2), in(talk, small, 11), in(walk, None, 12), in(drill, small, 4, 7))
}

func judged(t *testing.T, p *Problem, timetable Timetable) Score {
	t.Helper()
	if err := p.Validate(); err != nil {
		t.Fatal(err)
	}
	score, err := Evaluate(p, UD2(), timetable)
	if err != nil {
		t.Fatal(err)
	}
	return score
}

func TestEachRuleCountsItsUnits(t *testing.T) {
	tried := map[string]bool{}
	for _, test := range []struct {
		rule  Rule
		units int
	}{
		{Rule{Kind: "not_at", Teacher: "Ng", Periods: []int{1, 2, 4, 11, 11}}, 3},
		{Rule{Kind: "not_at", Teacher: Each, Periods: []int{0}}, 2}, // once for each of its teachers
		{Rule{Kind: "at", Curriculum: "q", Periods: []int{0, 1, 3, 12}}, 2},
		{Rule{Kind: "at", Curriculum: "q", Periods: []int{0, 4, 12}, Rooms: []int{small}}, 2},
		{Rule{Kind: "in_rooms", Curriculum: "q", Rooms: []int{small}}, 3},
		{Rule{Kind: "room_closed", Rooms: []int{small}, Periods: []int{0, 4, 7, 12}}, 2},
		{Rule{Kind: "max_per_day", Curriculum: "q", Value: 1}, 4},
		{Rule{Kind: "max_per_day", Curriculum: Each, Value: 1, Slots: []int{1, 2}}, 1},
		{Rule{Kind: "min_per_day", Teacher: "Ng", Value: 3}, 2},
		{Rule{Kind: "max_in_a_row", Curriculum: "q", Value: 1}, 2},
		{Rule{Kind: "max_in_a_row", Curriculum: "q", Value: 1, Slots: []int{0, 2}}, 0},
		{Rule{Kind: "max_gaps_per_day", Curriculum: "q", Value: 1}, 2},
		{Rule{Kind: "max_gaps_per_week", Curriculum: "q", Value: 1}, 3},
		{Rule{Kind: "max_gaps_per_week", Curriculum: "q", Slots: []int{0, 1, 2, 4, 5}}, 2},
		{Rule{Kind: "max_days", Curriculum: "q", Value: 1}, 2},
		{Rule{Kind: "max_days", Curriculum: "q", Value: 1, Slots: []int{4, 5}}, 1},
		{Rule{Kind: "min_days", Teacher: Each, Value: 3}, 3},
		{Rule{Kind: "days_apart", Courses: []int{lab, drill}, Value: 2}, 4},
		{Rule{Kind: "no_overlap", Courses: []int{lab, drill}}, 0},
		{Rule{Kind: "same_time", Courses: []int{lab, talk, walk}}, 3},
		{Rule{Kind: "same_day", Courses: []int{lab, talk}}, 1},
		{Rule{Kind: "same_hour", Courses: []int{lab, talk, walk}}, 2},
		{Rule{Kind: "before", Courses: []int{lab, talk}}, 0},
		{Rule{Kind: "before", Courses: []int{walk, talk}}, 1},
		{Rule{Kind: "back_to_back", Courses: []int{talk, walk}}, 1}, // a night lies between
		{Rule{Kind: "not_starting_at", Curriculum: "q", Periods: []int{0, 1, 2, 7}}, 2},
		{Rule{Kind: "long_days", Curriculum: "q", Value: 1}, 2},
		{Rule{Kind: "long_runs", Curriculum: "q", Value: 1}, 1},
		{Rule{Kind: "max_idle_per_day", Curriculum: "q", Value: 1, Periods: []int{3, 8, 9}}, 1},
		{Rule{Kind: "max_idle_per_week", Curriculum: "q", Value: 1, Periods: []int{3, 8, 9, 13}}, 2},
		{Rule{Kind: "max_late_per_week", Courses: []int{drill}, Value: 1, Periods: []int{2, 3, 5, 6, 12}}, 2},
		{Rule{Kind: "periods_apart", Courses: []int{lab, talk, walk}, Value: 6}, 0},
		{Rule{Kind: "within_days", Courses: []int{lab, talk, walk}, Value: 1}, 1},
		{Rule{Kind: "before_if_same_day", Courses: []int{walk, talk}}, 0},
		{Rule{Kind: "keep", Lectures: slices.Concat(in(lab, large, 1, 2, 3), in(talk, large, 11), in(walk, None, 12))}, 2},
		{Rule{Kind: "keep", Value: 1, Lectures: in(drill, None, 4, 5, 6, 7, 8)}, 2},
		{Rule{Kind: "pause_after", Courses: []int{talk, walk}, Value: 9}, 0},
		{Rule{Kind: "max_building_changes_per_day", Curriculum: "q"}, 1},
		{Rule{Kind: "max_building_changes_per_day", Curriculum: "q", Rooms: []int{small}}, 0},
		{Rule{Kind: "max_building_changes_per_week", Teacher: "Ng"}, 0}, // a night lies between
		{Rule{Kind: "time_to_change_building", Curriculum: "q", Value: 1}, 0},
		{Rule{Kind: "time_to_change_room", Curriculum: "q", Value: 2}, 1},
		{Rule{Kind: "max_rooms", Curriculum: "q", Value: 1}, 1},
	} {
		tried[test.rule.Kind] = true
		p, timetable := term()
		p.Rules = []Rule{test.rule}
		if score := judged(t, p, timetable); score.ViolationCount() != test.units {
			t.Errorf("%s: %v, want %d units", p.Describe(test.rule), score.Violations, test.units)
		}
		p.Rules[0].Weight = 7
		kind, _ := ParseTerm(test.rule.Kind)
		if score := judged(t, p, timetable); !score.Feasible() || score.TermCost(kind) != 7*test.units {
			t.Errorf("%s costs %d, want %d units", p.Describe(test.rule), score.TermCost(kind), test.units)
		}
	}
	if len(tried) != len(terms.KindNames()) {
		t.Errorf("only %d kinds of rule have an example", len(tried))
	}
}

func TestPairsAreOfWholeMeetings(t *testing.T) {
	p, _ := term()
	p.Curricula = nil
	p.Rules = []Rule{
		{Kind: "no_overlap", Courses: []int{lab, walk, drill}, Weight: 1},
		{Kind: "back_to_back", Courses: []int{lab, talk}},
		{Kind: "before", Courses: []int{lab, talk}},
	}
	score := judged(t, p, slices.Concat(in(lab, large, 0, 1, 2), in(talk, small, 3), in(walk, None, 2), in(drill, small, 1, 2)))
	if kind, _ := ParseTerm("no_overlap"); !score.Feasible() || score.TermCost(kind) != 4 {
		t.Errorf("got %+v", score)
	}
}

func TestAChangeIsFromTheLecturesThatEndedLast(t *testing.T) {
	p, _ := term()
	p.Curricula, p.Courses[talk].Teacher = nil, ""
	p.Rules = []Rule{{Kind: "time_to_change_room", Courses: []int{lab, talk, walk, drill}, Value: 2}}
	for name, test := range map[string]struct {
		drills Timetable
		units  int
	}{
		"during the lab":           {in(drill, small, 0, 1), 0},
		"after two that end alike": {in(drill, small, 2, 3), 1},
		"only the first to follow": {in(drill, small, 3, 4), 1},
		"after an hour of no room": {in(drill, small, 4, 6), 1},
		"after a pause of two":     {in(drill, small, 5, 6), 0},
	} {
		score := judged(t, p, slices.Concat(in(lab, large, 0, 1, 2), in(talk, small, 17), in(walk, None, 3), test.drills))
		if score.ViolationCount() != test.units {
			t.Errorf("%s: %v, want %d units", name, score.Violations, test.units)
		}
	}
}

func TestCoursesKeepTheirLengthTeachersAndNeedOfARoom(t *testing.T) {
	p, whole := term()
	p.Curricula = nil
	for name, test := range map[string]struct {
		row  int
		to   Lecture
		want Constraint
	}{
		"a gap":          {2, Lecture{lab, large, 3}, WholeMeetings},
		"two rooms":      {2, Lecture{lab, small, 2}, WholeMeetings},
		"second teacher": {3, Lecture{talk, small, 1}, Conflicts},
		"needless room":  {4, Lecture{walk, large, 12}, RoomNeeds},
		"no teacher":     {4, Lecture{walk, None, 4}, ""},
	} {
		timetable := slices.Clone(whole)
		timetable[test.row] = test.to
		score := judged(t, p, timetable)
		if score.Feasible() != (test.want == "") || !score.Feasible() && score.Violations[0].Constraint != test.want {
			t.Errorf("%s: got %v", name, score.Violations)
		}
	}
	overnight := slices.Concat(in(lab, large, 4, 5, 6), whole[3:5], in(drill, small, 0, 1))
	if score := judged(t, p, overnight); score.Feasible() || score.TermCost(RoomCapacity) != 0 {
		t.Errorf("overnight: got %+v", score)
	}
}

func TestASenselessRuleIsRefusedWithItsCause(t *testing.T) {
	for want, rule := range map[string]Rule{
		"no kind of rule":           {Kind: "windows", Teacher: "Ng"},
		"exactly one of":            {Kind: "max_days", Teacher: "Ng", Curriculum: "q"},
		"no course has the teacher": {Kind: "max_days", Teacher: "Nguyen"},
		"no curriculum":             {Kind: "max_days", Curriculum: "r"},
		"is -1, outside 0 to 64":    {Kind: "max_days", Teacher: Each, Value: -1},
		"is 0, outside 1 to 64":     {Kind: "days_apart", Teacher: Each},
		"the weight is -1":          {Kind: "max_days", Teacher: Each, Weight: -1},
		"takes no value":            {Kind: "no_overlap", Teacher: Each, Value: 2},
		"takes no slots":            {Kind: "no_overlap", Teacher: Each, Slots: []int{1}},
		"needs its periods":         {Kind: "not_at", Teacher: Each},
		"a period is 18":            {Kind: "not_at", Teacher: Each, Periods: []int{18}},
		"takes no teacher":          {Kind: "room_closed", Teacher: Each, Periods: []int{1}, Rooms: []int{0}},
		"exactly two":               {Kind: "before", Courses: []int{lab, talk, walk}},
		"drill has 2":               {Kind: "same_day", Courses: []int{lab, drill}},
		"lab twice":                 {Kind: "no_overlap", Courses: []int{lab, lab}},
	} {
		p, _ := term()
		p.Rules = []Rule{{Kind: "max_days", Teacher: Each}, rule}
		var fault *RuleError
		if err := p.Validate(); !errors.As(err, &fault) || fault.Rule != 1 || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestABrokenRuleIsNamedInTheUsersWords(t *testing.T) {
	p, timetable := term()
	p.DayLabels, p.PeriodLabels = []string{"Mon", "Tue", "Wed"}, []string{"9", "10", "11", "12", "13", "14"}
	p.Rules = []Rule{{Kind: "max_per_day", Name: "Coffee", Curriculum: Each, Slots: []int{1, 2}, Value: 1}}
	want := "rule 1 (“Coffee” for curriculum q: at most 1 period a day, counting only 10 and 11) is broken by 1 period on Mon"
	if got := judged(t, p, timetable).Violations[0].Message; got != want {
		t.Errorf("got %s", got)
	}
}

func TestRulesThatReachTooFarAreRefused(t *testing.T) {
	p := &Problem{Days: MaxDays, PeriodsPerDay: MaxPeriodsPerDay, Courses: []Course{{Name: "Optics", Lectures: 4000}}, Rooms: []Room{{Name: "Hall"}}}
	for _, c := range []struct {
		rule Rule
		most int
	}{
		{Rule{Kind: "days_apart", Courses: []int{0}, Value: 1}, 6},
		{Rule{Kind: "room_closed", Rooms: []int{0}, Periods: []int{0}}, MaxRuleReach / p.Periods()},
	} {
		p.Rules = slices.Repeat([]Rule{c.rule}, c.most)
		if err := p.Validate(); err != nil {
			t.Errorf("%d of %s: %v", c.most, c.rule.Kind, err)
		}
		p.Rules = append(p.Rules, c.rule)
		if fault, ok := errors.AsType[*RuleError](p.Validate()); !ok || fault.Rule != c.most {
			t.Errorf("one more of %s gives %v", c.rule.Kind, fault)
		}
	}
}

// A bound's reasons name the same bearers, and are false if these differ.
func TestOnlyARuleOnPlacesIsBorneByTheCourse(t *testing.T) {
	p, timetable := term()
	for kind, want := range map[string]string{"not_at": "lab", "not_starting_at": "Peña"} {
		p.Rules = []Rule{{Kind: kind, Teacher: "Peña", Periods: []int{0}, Weight: 1}}
		if penalties := judged(t, p, timetable).Penalties; penalties[len(penalties)-1].Bearer != want {
			t.Errorf("%s gives %+v", kind, penalties)
		}
	}
}
