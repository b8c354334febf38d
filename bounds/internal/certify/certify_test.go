package certify_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/pincer-timetabling/pincer/bounds"
	"github.com/pincer-timetabling/pincer/bounds/internal/certify"
	"github.com/pincer-timetabling/pincer/bounds/internal/cores"
	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/bounds/internal/partition"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/definition"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

type writer func(context.Context, *host.Result, io.Writer) (*host.Certificate, error)

func outlined(twice bool) writer {
	return func(ctx context.Context, result *host.Result, out io.Writer) (*host.Certificate, error) {
		return certify.WriteOutlined(ctx, result, out, twice)
	}
}

// verified writes a certificate, and returns the bounds that VeriPB accepts, as in "3 <= obj <= 5", or else its complaint.
func verified(t *testing.T, result *host.Result, write writer) string {
	t.Helper()
	var model, proof bytes.Buffer
	m, err := definition.New(result.Problem, result.Formulation)
	must(t, err)
	must(t, m.Write(&model))
	claim, err := write(t.Context(), result, &proof)
	must(t, err)
	folder := t.TempDir()
	must(t, os.WriteFile(filepath.Join(folder, "model.opb"), model.Bytes(), 0o600))
	must(t, os.WriteFile(filepath.Join(folder, "proof.pbp"), proof.Bytes(), 0o600))
	command := exec.Command(testkit.VeriPB(t), "model.opb", "proof.pbp")
	command.Dir = folder
	output, err := command.CombinedOutput()
	_, said, _ := strings.Cut(string(output), "s VERIFIED BOUNDS ")
	if err != nil {
		return "refused: " + string(output)
	}
	if !strings.HasPrefix(said, fmt.Sprint(claim.Bound, " ")) && !claim.Infeasible {
		t.Errorf("the claim is %+v, and VeriPB says %s", claim, said)
	}
	return strings.TrimSpace(said)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func claiming(p *timetable.Problem, f timetable.Formulation, bound int) *host.Result {
	return &host.Result{Problem: p, Formulation: f, Bound: host.Bound{Parts: []host.Part{{Value: bound}}}, Elapsed: time.Minute}
}

const noTimetable = "INF <= obj <= INF"

func TestTheOptimumOfEveryTinyProblemIsVerified(t *testing.T) {
	t.Parallel()
	for seed := range uint64(9 * len(terms.KindNames())) {
		p, f := testkit.TinyOfAnyKind(seed)
		result, err := host.Solve(t.Context(), host.Task{Problem: p, Formulation: f, WantsOutline: seed%4 > 0}, host.Options{Bounders: []host.Bounder{bounds.Prover{}}})
		must(t, err)
		want := noTimetable
		if optimum, feasible := testkit.Optimum(p, f); feasible {
			want = fmt.Sprintf("%d <= obj <= %[1]d", optimum)
		}
		if got := verified(t, result, certify.Write); got != want {
			t.Errorf("seed %d: got %s, want %s", seed, got, want)
		}
	}
}

func TestAFalseClaimOrOutlineGetsOnlyWhatIsTrue(t *testing.T) {
	t.Parallel()
	for seed := range uint64(30) {
		p, f := testkit.TinyOfAnyKind(seed)
		optimum, feasible := testkit.Optimum(p, f)
		result, want := claiming(p, f, optimum+1000), fmt.Sprint(optimum, " <= obj <= INF")
		other, _ := byCores(t, seed, 1000)
		result.Bound.Outline = other.Bound.Outline
		if got := verified(t, result, certify.Write); feasible && got != want {
			t.Errorf("seed %d: got %s, want %s", seed, got, want)
		}
	}
}

// byCores bounds the time part of a small problem, in pieces of some size, and returns that with its outline.
func byCores(t *testing.T, seed uint64, pieceLectures int) (result *host.Result, feasible bool) {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 0))
	p := testkit.RandomProblem(random, testkit.Size{Days: 4, Slots: 4, Courses: 12, Rooms: 4, Curricula: 8, Lectures: 30})
	f := testkit.RandomFormulation(random)
	if seed%2 == 1 {
		testkit.Vary(random, p)
		testkit.AddRules(random, p, 4)
	}
	account := ledger.New(instance.New(p, f), func() {})
	for _, piece := range account.SplitPieces(partition.Cut(account.Instance(), pieceLectures, seed)) {
		must(t, cores.OnPieces()(t.Context(), piece))
	}
	outline, err := json.Marshal(account.Outlines())
	must(t, err)
	result = claiming(p, f, account.Value())
	result.Bound.Outline = string(outline)
	_, refuted := account.Refuted()
	return result, !refuted
}

// withLadders replaces the later half of each outline's cores by a ladder with the same bound.
func withLadders(t *testing.T, result *host.Result, bound func(*host.Result) int) {
	t.Helper()
	type core struct {
		Wishes [][2]int `json:"wishes"`
		Grain  int      `json:"grain"`
	}
	var outlines []struct {
		Courses []int             `json:"courses"`
		Tallies []json.RawMessage `json:"tallies"`
		Cores   []core            `json:"cores"`
	}
	must(t, json.Unmarshal([]byte(result.Bound.Outline), &outlines))
	restate := func() int {
		text, err := json.Marshal(outlines)
		must(t, err)
		result.Bound.Outline = string(text)
		return bound(result)
	}
	whole := restate()
	for i := range outlines {
		o, total := &outlines[i], core{Grain: 1}
		o.Cores = o.Cores[:len(o.Cores)/2]
		rung := whole - restate()
		for tally := range len(o.Tallies) + len(o.Cores) {
			total.Wishes = append(total.Wishes, [2]int{tally, 0})
		}
		o.Cores = append(o.Cores, total, core{Wishes: [][2]int{{len(total.Wishes), rung}}})
	}
	restate()
}

func TestAnOutlineAloneGivesTheBoundOfCoresLaddersAndPieces(t *testing.T) {
	t.Parallel()
	claimed := func(result *host.Result) int {
		claim, err := certify.WriteOutlined(t.Context(), result, io.Discard, false)
		must(t, err)
		return claim.Bound
	}
	tried := 0
	for seed := range uint64(32) {
		result, feasible := byCores(t, seed, []int{1000, 12}[seed/2%2])
		if !feasible {
			continue
		}
		// The model's own words give some points away that a piece, or periods alone, may not.
		bound := claimed(result)
		if tried++; bound < result.Bound.Value() {
			t.Errorf("seed %d: the outline gives %d of %d", seed, bound, result.Bound.Value())
		}
		want := fmt.Sprint(bound, " <= obj <= INF")
		if got := verified(t, result, outlined(false)); got != want {
			t.Errorf("seed %d: got %s, want %s", seed, got, want)
		}
		withLadders(t, result, claimed)
		if got := verified(t, result, outlined(false)); got != want {
			t.Errorf("seed %d, with ladders: got %s, want %s", seed, got, want)
		}
	}
	if tried < 16 {
		t.Errorf("only %d problems had timetables", tried)
	}
}

// faculty returns a problem of 25 periods with courses of some lectures and students, and rooms of some sizes.
func faculty(courses [][2]int, seats ...int) *timetable.Problem {
	p := &timetable.Problem{Days: 5, PeriodsPerDay: 5, Extended: true, MaxDailyLectures: 5}
	for c, course := range courses {
		p.Courses = append(p.Courses, timetable.Course{Name: fmt.Sprint("c", c), Lectures: course[0], Students: course[1]})
	}
	for r, capacity := range seats {
		p.Rooms = append(p.Rooms, timetable.Room{Name: fmt.Sprint("r", r), Capacity: capacity})
	}
	return p
}

func TestACoreThatIsCountedTwiceIsRefused(t *testing.T) {
	p := faculty([][2]int{{1, 0}}, 1)
	p.Curricula = []timetable.Curriculum{{Name: "q", Courses: []int{0}}}
	result, err := host.Solve(t.Context(), host.Task{Problem: p, Formulation: timetable.UD2(), WantsOutline: true}, host.Options{Bounders: []host.Bounder{bounds.Prover{}}})
	must(t, err)
	result.Timetable = nil // or that would refute the bound, whatever the proof
	if got := verified(t, result, outlined(false)); got != "2 <= obj <= INF" {
		t.Errorf("counted once, got %s", got)
	}
	if got := verified(t, result, outlined(true)); !strings.HasPrefix(got, "refused") {
		t.Errorf("counted twice, got %s", got)
	}
}

func TestTheRoomPartIsCountedAndBranchedOn(t *testing.T) {
	// Three of the 28 large lectures must stand one student, and so split the last course or cost it more.
	p := faculty([][2]int{{8, 50}, {8, 50}, {6, 50}, {6, 31}, {9, 10}}, 50, 30, 30)
	if got := verified(t, claiming(p, timetable.UD2(), 4), certify.Write); got != "4 <= obj <= INF" {
		t.Errorf("got %s", got)
	}
}

func TestWhenTimeIsUpWhatIsProvedIsWritten(t *testing.T) {
	result, _ := byCores(t, 0, 1000)
	late := func(ctx context.Context, result *host.Result, out io.Writer) (*host.Certificate, error) {
		ctx, cancel := context.WithTimeout(ctx, 0)
		defer cancel()
		return certify.Write(ctx, result, out)
	}
	if got, whole := verified(t, result, late), verified(t, result, certify.Write); strings.HasPrefix(got, "refused") || got == whole {
		t.Errorf("got %s, and with time %s", got, whole)
	}
}

func TestShortagesThatWouldStallASearchAreCounted(t *testing.T) {
	courses := [][2]int{{5, 0}, {5, 0}, {4, 0}, {4, 0}, {4, 0}, {4, 0}}
	ud4, err := timetable.ParseFormulation("UD4")
	must(t, err)
	for name, change := range map[string]func(*timetable.Problem){
		"a curriculum": func(p *timetable.Problem) {
			p.Curricula = []timetable.Curriculum{{Name: "q", Courses: []int{0, 1, 2, 3, 4, 5}}}
		},
		"a clique": func(p *timetable.Problem) {
			p.Curricula = []timetable.Curriculum{{Name: "q", Courses: []int{0, 1, 2, 3}}, {Name: "r", Courses: []int{2, 3, 4, 5}}, {Name: "s", Courses: []int{0, 1, 4, 5}}}
		},
		"all rooms": func(p *timetable.Problem) { p.Rooms = p.Rooms[:1] },
		"suitable rooms": func(p *timetable.Problem) {
			for c := range p.Courses {
				p.Courses[c].UnsuitableRooms = []int{1, 2}
			}
		},
	} {
		p := faculty(courses, 1, 1, 1)
		change(p)
		if got := verified(t, &host.Result{Problem: p, Formulation: ud4, Status: host.Infeasible}, certify.Write); got != noTimetable {
			t.Errorf("%s: got %s", name, got)
		}
	}
}
