package diagnose

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

func ruled(p *timetable.Problem, rules ...timetable.Rule) *timetable.Problem {
	p.Rules = rules
	return p
}

func TestAFindingNamesItsRules(t *testing.T) {
	type course = timetable.Course
	type rule = timetable.Rule
	for want, p := range map[string]*timetable.Problem{
		`Teacher Ng has 3 lectures of A and B, but only 2 periods are open to them: Monday.
		Course A has 2 lectures and is available only on Monday.
		Course B has 1 lecture and is available only on Monday.
		Rule 1, teacher Ng: no teaching on Tuesday.
		Courses A and B have teacher Ng in common, so they cannot share a period.`: ruled(
			week(2, nil, course{Teacher: "Ng", Lectures: 2}, course{CoTeachers: []string{"Ng"}, Lectures: 1}),
			rule{Kind: "not_at", Teacher: "Ng", Periods: []int{2, 3}}),

		`These requirements cannot all hold together: teacher Ng has 2 lectures of A and B, but the rules leave room for only 1.
		Course A has 1 lecture.
		Course B has 1 lecture.
		Rule 3, teacher Ng: at most 1 period a day.
		Rule 1, teacher Ng: teaching on at most 1 day a week.`: ruled(
			week(2, nil, course{Teacher: "Ng", Lectures: 1}, course{Teacher: "Ng", Lectures: 1}),
			rule{Kind: "max_days", Teacher: "Ng", Value: 1}, rule{Kind: "max_per_day", Teacher: "Ng", Weight: 5},
			rule{Kind: "max_per_day", Teacher: timetable.Each, Value: 1}),

		`These requirements cannot all hold together: curriculum Q1 has 2 teaching periods of A, but the rules leave room for only 0.
		Course A has 1 lecture of 2 periods.
		Rule 1, curriculum Q1: at most 1 period in a row.`: ruled(
			week(2, [][]int{{0, 1}}, course{Lectures: 2, Length: 2}, course{Lectures: 1}),
			rule{Kind: "max_in_a_row", Curriculum: "Q1", Value: 1}),

		`These requirements cannot all hold together: courses A and B have 5 lectures, but the rules leave room for only 4.
		Course A has 3 lectures.
		Course B has 2 lectures.
		Rule 1, courses A and B: never two lectures at once.`: ruled(
			week(2, nil, course{Lectures: 3}, course{Lectures: 2}), rule{Kind: "no_overlap", Courses: []int{0, 1}}),

		`Course A has 1 lecture of 2 periods, but none fits in the periods open to it: Monday (11:00) and Tuesday (09:00).
		Rule 1, course A: no teaching on Tuesday (11:00).`: ruled(
			week(1, nil, course{Lectures: 2, Length: 2, Unavailable: []int{0}}), rule{Kind: "not_at", Courses: []int{0}, Periods: []int{3}}),

		`Course A has 3 lectures of 2 periods, but the periods open to it hold only 2: Monday and Tuesday.`: week(
			1, nil, course{Lectures: 6, Length: 2}),

		`Courses A and B may use only room R2. They have 3 teaching periods, but in the periods open to them that room can hold only 2.
		Course A has 1 lecture of 2 periods.
		Course B has 1 lecture.
		Rule 1, courses A, B and C: taught only in R2.
		Rule 3, room R2: closed on Monday.
		Every room but R2 is ruled out for these courses.`: ruled(
			week(3, nil, course{Lectures: 2, Length: 2}, course{Lectures: 1}, course{Lectures: 4, NoRoom: true}),
			rule{Kind: "in_rooms", Courses: []int{0, 1, 2}, Rooms: []int{1}},
			rule{Kind: "room_closed", Rooms: []int{0}, Periods: []int{0}}, rule{Kind: "room_closed", Rooms: []int{1}, Periods: []int{0, 1}}),

		`There are too few rooms: course A has 4 lectures, but in the periods open to it 1 room can hold only 3.
		Course A has 4 lectures.
		Rule 1, room R1: closed on Monday (09:00).
		With 1 room, no period can hold more than 1 lecture.`: ruled(
			week(1, nil, course{Lectures: 4}), rule{Kind: "room_closed", Rooms: []int{0}, Periods: []int{0}}),

		`Course A has no room: every room is ruled out for it.
		Rule 1, course A: taught only in R1.
		Rule 2, teacher A: taught only in R2.`: ruled(week(2, nil, course{Lectures: 1}),
			rule{Kind: "in_rooms", Courses: []int{0}, Rooms: []int{0}}, rule{Kind: "in_rooms", Teacher: "A", Rooms: []int{1}}),
	} {
		findings, lines := Count(p, timetable.UD2()), strings.Split(want, "\n\t\t")
		if len(findings) != 1 || findings[0].Summary != lines[0] || !slices.Equal(findings[0].Requirements, lines[1:]) {
			t.Errorf("got  %q\nwant %q", findings, lines)
		}
	}
}

func TestCoursesWithoutTeacherOrRoomShareNeither(t *testing.T) {
	p := week(0, nil, timetable.Course{Lectures: 4, NoRoom: true}, timetable.Course{Lectures: 4, NoRoom: true})
	p.Courses[0].Teacher, p.Courses[1].Teacher = "", ""
	if findings := Count(p, ud4(t)); len(findings) > 0 {
		t.Errorf("got %q", findings)
	}
}

// Each problem gains hard rules until there is a finding, so that it has only just become infeasible.
// It must be so with no rules but those that the finding names.
func TestTheRulesOfAFindingLeaveNoTimetable(t *testing.T) {
	kinds := []string{"not_at", "in_rooms", "room_closed", "max_per_day", "max_in_a_row", "max_days", "no_overlap", "min_per_day"}
	named := map[string]int{}
	for seed := range uint64(560) {
		p, f := testkit.TinyRuled(seed)
		random := rand.New(rand.NewPCG(seed, 3))
		findings := Count(p, f)
		for len(findings) == 0 && len(p.Rules) < 12 {
			kind := kinds[random.IntN(len(kinds))]
			if len(p.Rules) < 7 { // or the kinds that seldom bite would be crowded out
				kind = kinds[seed%uint64(len(kinds))]
			}
			rule, _ := testkit.RandomRule(random, p, kind)
			rule.Weight = 0
			p.Rules = append(p.Rules, rule)
			findings = Count(p, f)
		}
		for _, finding := range findings {
			alone := *p
			alone.Rules = nil
			for i, rule := range p.Rules {
				if strings.Contains(strings.Join(finding.Requirements, " "), fmt.Sprintf("Rule %d,", i+1)) {
					alone.Rules = append(alone.Rules, rule)
					named[rule.Kind]++
				}
			}
			if _, feasible := testkit.Optimum(&alone, f); feasible || slices.ContainsFunc(alone.Rules, func(rule timetable.Rule) bool { return rule.Weight > 0 }) {
				t.Fatalf("seed %d has a timetable under %+v, yet: %q", seed, alone.Rules, finding)
			}
		}
	}
	for _, kind := range kinds[:len(kinds)-1] {
		if named[kind] < 3 {
			t.Errorf("only %d findings name %s, too few to test anything", named[kind], kind)
		}
	}
}

func TestNoDayThatARuleAllowsIsFullerThanTheFullest(t *testing.T) {
	const slots = 7
	random := rand.New(rand.NewPCG(1, 4))
	for range 3000 {
		kind := &terms.Table[terms.Standard+random.IntN(len(terms.Table)-terms.Standard)]
		if kind.Shape != terms.Week || kind.Weekly != nil {
			continue
		}
		rule := &instance.Rule{Kind: kind, Setting: terms.Setting{Value: kind.Least + random.IntN(4), Slots: random.Uint64() | random.Uint64()}}
		open := (random.Uint64() | random.Uint64()) % (1 << slots)
		most := bits.OnesCount64(fullestDay(rule, open))
		for day := open; day != 0; day = (day - 1) & open {
			if kind.Daily(&rule.Setting, day&rule.Slots) == 0 && bits.OnesCount64(day) > most {
				t.Fatalf("%s %+v allows %b of %b, which is more than %d", kind.Name, rule.Setting, day, open, most)
			}
		}
	}
}

// The planted timetable loses a tenth of its lectures. Their rooms close, and each curriculum gets
// the tightest rules on its week that the rest keeps.
func TestNoFindingUnderTheTightestRulesThatALargeTimetableKeeps(t *testing.T) {
	for seed := range uint64(25) {
		random := rand.New(rand.NewPCG(seed, 5))
		rooms := 1 + random.IntN(4)
		p, lectures := planted(random, 2+random.IntN(6), 2+random.IntN(13), rooms, rooms+random.IntN(12))
		lectures = slices.DeleteFunc(lectures, func(l timetable.Lecture) bool {
			if random.IntN(10) > 0 {
				return false
			}
			p.Courses[l.Course].Lectures--
			p.Rules = append(p.Rules, timetable.Rule{Kind: "room_closed", Rooms: []int{l.Room}, Periods: []int{l.Period}})
			return true
		})
		kept := func(rules ...timetable.Rule) bool {
			only := *p
			score, err := timetable.Evaluate(ruled(&only, rules...), ud4(t), lectures)
			return err == nil && score.Feasible()
		}
		for _, curriculum := range p.Curricula {
			for _, kind := range []string{"max_per_day", "max_in_a_row", "max_days"} {
				rule := timetable.Rule{Kind: kind, Curriculum: curriculum.Name, Value: 1, Slots: random.Perm(p.PeriodsPerDay)[:random.IntN(p.PeriodsPerDay)]}
				for rule.Value < timetable.MaxDays && !kept(rule) {
					rule.Value++
				}
				p.Rules = append(p.Rules, rule)
			}
		}
		if findings := Count(p, ud4(t)); !kept(p.Rules...) || len(findings) > 0 {
			t.Fatalf("seed %d keeps its rules: %v, with the findings %q", seed, kept(p.Rules...), findings)
		}
	}
}
