package format

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

// targets has a name for each form; the last is a folder.
var targets = []string{"a.ctt", "a.ECTT", "a.xml", "a.lp", "a.json", "a.XLSX", "a"}

func convert(tb testing.TB, p *timetable.Problem, target string) (*timetable.Problem, []string) {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), target)
	losses, err := WriteInstance(path, p)
	must(tb, err)
	return mustReadInstance(tb, path), losses
}

func TestPublicInstancesSurviveEveryFormThatCanHoldThem(t *testing.T) {
	paths, err := filepath.Glob(testkit.Data(t, "instances", "*tt"))
	must(t, err)
	if len(paths) == 0 {
		t.Fatal("no instances")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			p, notes, err := ReadInstance(path)
			must(t, err)
			wantMessages(t, notes)
			for _, target := range targets {
				const slowInSheets = 1000 // rows; the larger instances take seconds, and have nothing that the others lack
				unavailable, unsuitable := countConstraints(p)
				if target == "a.ctt" && p.Extended || target == "a.ECTT" && !p.Extended || target == "a.XLSX" && unavailable+unsuitable > slowInSheets {
					continue
				}
				got, losses := convert(t, p, target)
				wantEqual(t, got, p)
				wantMessages(t, losses)
			}
		})
	}
}

func TestConversionSaysWhatIsLost(t *testing.T) {
	const labels, buildings = "labels of days and periods", "names of buildings"
	names := []string{`"Linear Algebra" becomes Linear_Algebra`, "1 of the rooms", "2 of the curricula"}
	for target, want := range map[string][]string{
		"a.ctt":  append([]string{labels, "UD3 to UD5 need them"}, names...),
		"a.ectt": append([]string{labels, buildings}, names...),
		"a.xml":  {labels, buildings}, "a.lp": {labels, buildings}, "a.json": nil, "a.xlsx": nil, "a": nil,
	} {
		p := college(t)
		_, losses := convert(t, p, target)
		wantMessages(t, losses, want...)
		wantEqual(t, p, college(t))
	}
}

func TestPlainProblemIsNeverExtendedSilently(t *testing.T) {
	p := mustReadInstance(t, "testdata/college.ctt")
	for _, target := range targets {
		got, losses := convert(t, p, target)
		if target == "a.ECTT" {
			wantMessages(t, losses, "lacks the data for UD3 to UD5")
			continue
		}
		wantEqual(t, got, p)
		wantMessages(t, losses)
	}
}

func TestOddButValidProblemsSurvive(t *testing.T) {
	for _, p := range []*timetable.Problem{
		{Days: 1, PeriodsPerDay: 1},
		{Name: "no lectures:", Days: 2, PeriodsPerDay: 1, Courses: []timetable.Course{{Name: "END.", Teacher: "not"}}},
	} {
		for _, target := range targets {
			if got, losses := convert(t, p, target); len(losses) == 0 {
				wantEqual(t, got, p)
			} else {
				wantMessages(t, losses, "lacks the data for UD3 to UD5")
			}
		}
	}
}

func TestUnknownTargetIsRefusedAndNothingIsWritten(t *testing.T) {
	folder := t.TempDir()
	_, err := WriteInstance(filepath.Join(folder, "a.csv"), college(t))
	wantFaults(t, err, "name a folder for CSV files")
	_, err = WriteInstance(filepath.Join(folder, "a.ctt"), &timetable.Problem{Days: 1})
	wantFaults(t, err, "periods a day")
	wantFaults(t, WriteTimetable(filepath.Join(folder, "a.sol"), college(t), timetable.Timetable{{Room: 2}}), "is not in the problem")
	entries, err := os.ReadDir(folder)
	must(t, err)
	wantEqual(t, len(entries), 0)
}

// awkwardNames draws distinct names from the pieces that mean something to one form or another.
func awkwardNames(t *rapid.T, count int) []string {
	piece := rapid.OneOf(rapid.StringN(1, 2, -1), rapid.SampledFrom(strings.Split(
		"a|A|r|_|_2| |\t|\n|\r|\u00a0|=|+|-|@|'|\"|\\|,|;|:|%|(|<b>|&amp;|_x0041_|0|1.0|5|Monday|Mon-Fri|9:00|all|each|*|and| & |/|TBA|Total|Note: |Lab|-do-|END.|COURSES:|é|e\u0301|数|😀", "|")))
	name := rapid.Map(rapid.SliceOfN(piece, 1, 3), func(pieces []string) string { return strings.Join(pieces, "") })
	return rapid.SliceOfNDistinct(name, count, count, rapid.ID).Draw(t, "names")
}

func awkwardProblem(t *rapid.T) (*timetable.Problem, timetable.Timetable) {
	const size = 3
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	p := testkit.RandomProblem(random, testkit.Size{Days: size, Slots: size, Courses: size, Rooms: size, Curricula: size, Lectures: 9})
	p.Name, p.DayLabels, p.PeriodLabels = awkwardNames(t, 1)[0], awkwardNames(t, size), awkwardNames(t, size)
	courses, rooms, others := awkwardNames(t, size), awkwardNames(t, size), awkwardNames(t, size)
	var lectures timetable.Timetable
	for i := range size {
		p.Courses[i].Name, p.Courses[i].Teacher = courses[i], others[random.IntN(size)]
		p.Rooms[i].Name, p.Rooms[i].Building = rooms[i], others[random.IntN(size)]
		p.Curricula[i].Name = others[i]
		for range p.Courses[i].Lectures {
			lectures = append(lectures, timetable.Lecture{Course: i, Room: random.IntN(size), Period: random.IntN(p.Periods())})
		}
	}
	return p, lectures
}

func TestAnyNamesKeepTheScoreAndChangeOnlyWithALoss(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		p, lectures := awkwardProblem(r)
		for _, target := range targets {
			got, losses := convert(failer{t, r}, p, target)
			if len(losses) == 0 {
				wantEqual(failer{t, r}, got, p)
			}
			formulation := "UD5"
			if target == "a.ctt" {
				formulation = "UD2"
			}
			wantEqual(failer{t, r}, figures(evaluate(t, got, formulation, lectures)), figures(evaluate(t, p, formulation, lectures)))
		}
	})
}

func TestTimetablesReadBackWhateverTheNames(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		p, lectures := awkwardProblem(r)
		for _, target := range []string{"t.sol", "t.csv", "t.xlsx"} {
			path := filepath.Join(t.TempDir(), target)
			must(failer{t, r}, WriteTimetable(path, p, lectures))
			wantEqual(failer{t, r}, mustReadTimetable(failer{t, r}, path, p), append(timetable.Timetable{}, lectures...))
		}
	})
}

// failer sends a helper's failures to rapid, which then shrinks the case.
type failer struct {
	testing.TB
	property *rapid.T
}

func (f failer) Fatal(args ...any)                 { f.property.Fatal(args...) }
func (f failer) Errorf(format string, args ...any) { f.property.Fatalf(format, args...) }
