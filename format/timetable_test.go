package format

import (
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

var collegeTimetable = timetable.Timetable{
	{Course: 0, Room: 0, Period: 1}, {Course: 0, Room: 0, Period: 4},
	{Course: 1, Room: 1, Period: 2}, {Course: 1, Room: 1, Period: 3}, {Course: 2, Room: 0, Period: 10},
}

const (
	collegeAtoms = `assigned("Linear Algebra","Great Hall",0,1) assigned("Linear Algebra","Great Hall",1,0) ` +
		`assigned("Optics","Lab",0,2) assigned("Optics","Lab",0,3) assigned("Logic","Great Hall",2,2)`
	collegeLog = "clingo version 5.7.1\nSolving...\nAnswer: 1\nassigned(\"Logic\",\"Lab\",0,0)\nOptimization: 9\n" +
		"Answer: 2 (Time: 0.1s)\n" + collegeAtoms + "\nOptimization: 0\n"
)

var (
	// collegeLines is the log under --out-ifs='\n', and collegeJSON that under --outf=2.
	collegeLines = strings.ReplaceAll(collegeLog, ") a", ")\na")
	collegeJSON  = `{"Solver": "clingo version 5.8.0", "Input": ["Value"], "Call": [{"Witnesses": [
{"Value": ["assigned(\"Logic\",\"Lab\",0,0)"], "Costs": [9]},
{"Value": ["` + strings.NewReplacer(`"`, `\"`, ") ", `)", "`).Replace(collegeAtoms) + `"], "Costs": [0]}`
)

func TestTimetableFormsAreRecognisedByContent(t *testing.T) {
	sol := fixture(t, "college.sol")
	for name, c := range map[string]struct {
		text  string
		notes []string
	}{
		"sol":                          {sol, nil},
		"spaces kept":                  {strings.ReplaceAll(sol, "_", " "), nil},
		"unplaced":                     {sol + "Logic\n", []string{"x:6: a lecture of course Logic is not placed"}},
		"CSV":                          {fixture(t, "v1/timetable.csv"), nil},
		"semicolons":                   {strings.ReplaceAll(fixture(t, "v1/timetable.csv"), ",", ";"), nil},
		"workbook":                     {fixture(t, "v1/timetable.xlsx"), nil},
		"clingo":                       {collegeLog, nil},
		"clingo running":               {collegeLog + "Answer: 3\nassigned(\"Logic\",\"Lab\",0,0)", []string{"x:10: the last answer may be cut off"}},
		"clingo quiet":                 {"assigned(a,b,0,0)\nOptimization: 9\n" + collegeAtoms + "\nOPTIMUM FOUND\n", nil},
		"clingo, a line each":          {collegeLines + "OPTIMUM FOUND\n\nModels : 2\n", nil},
		"clingo, a line each, running": {collegeLines + "Answer: 3\nassigned(\"Logic\",\"Lab\",0,0)\n", []string{"x:14: the last answer may be cut off"}},
		"clingo, a line each, quiet":   {"assigned(a,b,0,0)\nOptimization: 9\ncost(0)\n" + strings.ReplaceAll(collegeAtoms, ") ", ")\n") + "\nOPTIMUM FOUND\n", []string{"1 atoms other"}},
		"clingo, quiet, no costs":      {"assigned(a,b,0,0) assigned(a,b,0,1)\n" + collegeAtoms + "\nSATISFIABLE\n", nil},
		"clingo, competition":          {"% clingo version 5.8.0\nANSWER\n" + strings.ReplaceAll(collegeAtoms, ") ", "). ") + ".\nCOST 0\nOPTIMUM\n", nil},
		"clingo JSON":                  {collegeJSON + `]}], "Result": "OPTIMUM FOUND"}`, nil},
		"clingo JSON, running":         {collegeJSON, nil},
		"clingo JSON, cut off":         {collegeJSON + `, {"Value": ["assig`, []string{"x:3: the last answer may be cut off"}},
		"facts":                        {strings.ReplaceAll(collegeAtoms, ") ", ").\n") + ". cost(3).", []string{"other than assigned"}},
	} {
		t.Run(name, func(t *testing.T) {
			got, notes, err := parseTimetable("x", []byte(c.text), college(t))
			must(t, err)
			wantEqual(t, got, collegeTimetable)
			wantMessages(t, notes, c.notes...)
		})
	}
}

func TestSolFitsAnInstanceAndItsConversion(t *testing.T) {
	wantEqual(t, mustReadTimetable(t, "testdata/college.sol", mustReadInstance(t, "testdata/college.ctt")), collegeTimetable)
}

func TestRepeatedLineIsNotedAndLeftToTheScorer(t *testing.T) {
	got, notes, err := parseTimetable("x", []byte(fixture(t, "college.sol")+"Optics Lab 0 3\n"), college(t))
	must(t, err)
	wantMessages(t, notes, "x:6: course Optics is listed again on Monday 14:30")
	wantEqual(t, evaluate(t, college(t), "UD2", got).ViolationCount(), 1)
}

func TestTimetableFaultsComeAllInOneGo(t *testing.T) {
	_, _, err := parseTimetable("x", []byte("Optic Lab 0 0\nOptics Labs 0 1\nOptics Lab 3 0\nLogic Lab\n"), college(t))
	wantFaults(t, err, "x:1: course Optic is not in the instance; the nearest is Optics",
		"x:2: room Labs is not in the instance; the nearest is Lab", "x:3: the day is 3, outside 0 to 2", "x:4: expected the 4 fields")
	_, _, err = parseTimetable("x", []byte("clingo version 5.7.1\nUNSATISFIABLE\n"), college(t))
	wantFaults(t, err, "holds no answer")
	_, _, err = parseTimetable("x", []byte(`{"Solver": "clingo", "Call": [{}], "Result": "UNSATISFIABLE"}`), college(t))
	wantFaults(t, err, "holds no answer")
	_, _, err = parseTimetable("x", []byte(collegeJSON+"\n, oops"), college(t))
	wantFaults(t, err, "x:4: this is not the JSON that clingo writes")
}

func TestRoomPrefixIsMatchedOnlyWithoutDoubt(t *testing.T) {
	for _, c := range []struct {
		instance, file string
		want           []int
		message        string
	}{
		{instance: "B C", file: "rC rB", want: []int{1, 0}, message: "rC was read as C"},
		{instance: "rB rC", file: "C B", want: []int{1, 0}, message: "C was read as rC"},
		{instance: "B rB", file: "rB", want: []int{1}},
		{instance: "B C", file: "rB C", message: "x:1: room rB is not in the instance; the nearest is B"},
		{instance: "B rrB", file: "rB", message: "x:1: room rB is not in the instance"},
	} {
		p := &timetable.Problem{Days: 1, PeriodsPerDay: 2, Courses: []timetable.Course{{Name: "c", Teacher: "t"}}}
		for name := range strings.FieldsSeq(c.instance) {
			p.Rooms = append(p.Rooms, timetable.Room{Name: name})
		}
		text := ""
		for i, room := range strings.Fields(c.file) {
			text += "c " + room + []string{" 0 0\n", " 0 1\n"}[i]
		}
		got, notes, err := parseTimetable("x", []byte(text), p)
		if c.want == nil {
			wantFaults(t, err, c.message)
			continue
		}
		must(t, err)
		for i, room := range c.want {
			wantEqual(t, got[i].Room, room)
		}
		wantMessages(t, notes, []string{c.message}[:bit(c.message != "")]...)
	}
}

func TestHalfWrittenTimetableIsRefusedOrInfeasibleOrWhole(t *testing.T) {
	p := college(t)
	for name, whole := range map[string]string{
		"t.sol": fixture(t, "college.sol"), "t.csv": fixture(t, "v1/timetable.csv"),
		"t.xlsx": fixture(t, "v1/timetable.xlsx"), "t.txt": collegeLog, "t.log": collegeLines, "t.json": collegeJSON,
	} {
		for size := range len(whole) {
			got, _, err := parseTimetable(name, []byte(whole[:size]), p)
			if err == nil && evaluate(t, p, "UD2", got).Feasible() {
				wantEqual(t, got, collegeTimetable)
			}
		}
		_, notes, err := parseTimetable(name, nil, p)
		must(t, err)
		wantMessages(t, notes, "places no lectures")
	}
}

func TestOtherToolsTimetablesScoreAsThoseToolsSay(t *testing.T) {
	for _, c := range []struct {
		instance, file string
		cost           int
		notes          []string
	}{
		{"instances/comp04.ctt", "cpsolver-comp04.sol", 42, nil},
		{"instances/comp01.ctt", "optaplanner-comp01.sol", 794, nil},
		{"other-tools/comp01-plain-room-names.ctt", "optaplanner-comp01.sol", 794, []string{"rB was read as B"}},
		{"other-tools/teaspoon-comp04.lp", "clingo-comp04.txt", 35, nil},
		{"instances/toy.ectt", "clingo-toy.txt", 0, nil},
	} {
		p := mustReadInstance(t, testkit.Data(t, c.instance))
		lectures, notes, err := ReadTimetable(testkit.Data(t, "other-tools", c.file), p)
		must(t, err)
		wantMessages(t, notes, c.notes...)
		if score := evaluate(t, p, "UD2", lectures); score.Cost != c.cost || !score.Feasible() {
			t.Errorf("%s costs %d with %d violations, want %d with none", c.file, score.Cost, score.ViolationCount(), c.cost)
		}
	}
}
