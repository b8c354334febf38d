package main

import (
	"encoding/xml"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/internal/anneal"
	compiled "github.com/pincer-timetabling/pincer/internal/instance"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

func TestAShuffledCopyHasTheSameOptimumUnderOtherNames(t *testing.T) {
	for seed := range uint64(100) {
		p, f := testkit.Tiny(seed)
		q := shuffled(p, seed+1)
		if err := q.Validate(); err != nil {
			t.Fatal(err)
		}
		want, wantFeasible := testkit.Optimum(p, f)
		if got, feasible := testkit.Optimum(q, f); got != want || feasible != wantFeasible {
			t.Errorf("seed %d: the copy's optimum is %d (%t), want %d (%t)", seed, got, feasible, want, wantFeasible)
		}
		if q.Courses[0].Name == p.Courses[0].Name || q.Rooms[0].Name == p.Rooms[0].Name {
			t.Errorf("seed %d: names were kept", seed)
		}
	}
}

func TestNoSolverIsTakenAtItsWord(t *testing.T) {
	j := job{options: &options{formulation: timetable.UD2()}, problem: &timetable.Problem{
		Days: 1, PeriodsPerDay: 1,
		Courses: []timetable.Course{{Name: "algebra", Lectures: 1, Students: 13}},
		Rooms:   []timetable.Room{{Name: "hall", Capacity: 10}},
	}}
	costsThree := timetable.Timetable{{}}
	for name, test := range map[string]struct {
		role role
		said answer
		want host.Status
	}{
		"closed":                   {ours, answer{timetable: costsThree, cost: new(3), bound: 3}, host.Optimal},
		"open":                     {ours, answer{timetable: costsThree, cost: new(3), bound: 2}, host.Feasible},
		"no timetable":             {ours, answer{bound: 2}, host.Unknown},
		"a peer's slack":           {peer, answer{timetable: costsThree, cost: new(5), bound: 3}, host.Optimal},
		"cost overstated":          {ours, answer{timetable: costsThree, cost: new(5)}, failed},
		"cost understated":         {peer, answer{timetable: costsThree, cost: new(2)}, failed},
		"bound above the cost":     {peer, answer{timetable: costsThree, cost: new(4), bound: 4}, failed},
		"lecture missing":          {peer, answer{cost: new(0)}, failed},
		"room that does not exist": {peer, answer{timetable: timetable.Timetable{{Room: 1}}, cost: new(3)}, failed},
		"infeasible, yet solved":   {peer, answer{timetable: costsThree, cost: new(3), infeasible: true}, failed},
	} {
		if got := judge(j, solver{role: test.role}, test.said, nil); got.Status != test.want {
			t.Errorf("%s: got %+v, want %s", name, got, test.want)
		}
	}
}

// savedStandings reads a journal of version 1.
func savedStandings(t *testing.T) standings {
	o := &options{
		settings:  settings{Formulation: "UD2", Limit: 100, Threads: 2, Seed: 1},
		instances: []instance{{name: "both"}, {name: "one"}, {name: "neither"}},
		solvers:   []solver{{name: "pincer", role: ours}, {name: "cpsat", role: peer}},
	}
	j, err := openJournal(filepath.Join("testdata", "runs-v1.json"), o.settings)
	if err != nil {
		t.Fatal(err)
	}
	return standings{o, j}
}

func TestTheTableCountsALateProofAsATimeOut(t *testing.T) {
	page := savedStandings(t).markdown()
	for _, want := range []string{
		"| pincer | v1 | 3 | 2 | 3 | 60 | 55 | 90 |",
		"| cpsat | 9 | 3 | 1 | 2 | 30 (2 of 3) | 35 | 500 |",
		"cpsat takes 10.0 times as long as pincer (instances: 2)", // the mean of 4/1 and 100/4
	} {
		if !strings.Contains(page, want) {
			t.Errorf("%q is missing from:\n%s", want, page)
		}
	}
}

func TestThePlotRisesAtEachProof(t *testing.T) {
	plot := savedStandings(t).plot()
	var drawing struct {
		Paths []struct {
			Steps string `xml:"d,attr"`
		} `xml:"path"`
	}
	if err := xml.Unmarshal([]byte(plot), &drawing); err != nil {
		t.Fatal(err)
	}
	var rises []int
	for _, path := range drawing.Paths {
		if count := strings.Count(path.Steps, "V"); count > 0 {
			rises = append(rises, count)
		}
	}
	if len(rises) != 2 || rises[0] != 2 || rises[1] != 1 {
		t.Errorf("the lines rise %v times, want 2 and 1:\n%s", rises, plot)
	}
}

func TestMistakesAreRefusedBeforeAnyRun(t *testing.T) {
	t.Setenv("PINCER_DATA", "")
	example := filepath.Join(testkit.Root(), examplePath)
	for args, want := range map[string]string{
		"--solvers gurobi":                "unknown solver",
		"--solvers bound:magic":           "unknown method",
		"--solvers highs,highs":           "twice",
		"--formulation UD5":               "leave cpsat out",
		"--instances comp04":              "PINCER_DATA",
		"--target cacchiani":              "PINCER_DATA",
		"--target x --formulation UD1":    "for UD2",
		"--solvers pincer --redo highs":   "not among",
		"--time-limit 0":                  "above zero",
		"--data testdata --instances all": "no instance or set",
	} {
		_, err := parseOptions(append(strings.Fields(args), "--instances", example), io.Discard)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", args, err, want)
		}
	}
	if _, err := parseOptions([]string{"--instances", "absent.ectt"}, io.Discard); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("a missing file gave %v", err)
	}
}

func TestSetsNameThePublicInstances(t *testing.T) {
	for set, want := range map[string]int{"itc2007": 21, "italian": 15, "test": 4} {
		if instances, err := findInstances([]string{set, set}, testkit.Data(t)); err != nil || len(instances) != want {
			t.Errorf("%s has %d instances (%v), want %d", set, len(instances), err, want)
		}
	}
}

func TestAPlantedCopyKeepsItsTimetableAndNoWeekRuleCouldBeTighter(t *testing.T) {
	p, _, err := format.ReadInstance(filepath.Join(testkit.Root(), "examples", "faculty.ectt"))
	if err != nil {
		t.Fatal(err)
	}
	state := anneal.NewState(anneal.NewTables(compiled.New(p, timetable.UD2())), 1)
	state.Construct(func() bool { return true })
	q := planted(p, state.Best(), 1)
	feasible := func() bool {
		score, err := timetable.Evaluate(q, timetable.UD2(), state.Best())
		return err == nil && score.Feasible()
	}
	if err := q.Validate(); err != nil || !feasible() || len(q.Rules) < len(p.Curricula) {
		t.Fatalf("%d rules, %v", len(q.Rules), err)
	}
	for i, rule := range q.Rules {
		if q.Rules[i].Value--; strings.HasPrefix(rule.Kind, "min_") {
			q.Rules[i].Value += 2
		}
		if rule.Value > 0 && feasible() {
			t.Errorf("%s could be tighter", q.Describe(rule))
		}
		q.Rules[i] = rule
	}
}
