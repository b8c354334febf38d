package guards_test

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

// pair is a host and the plugins that it is to launch, from different versions.
type pair struct {
	host, plugin, outsidePlugin string
	warns                       string // a part of the one warning that is expected, if any
}

func TestHostsAndPluginsOfAllVersionsWorkTogether(t *testing.T) {
	if os.Getenv("PINCER_HIGHS") == "" {
		t.Skip("PINCER_HIGHS does not name the HiGHS library")
	}
	testkit.EachRelease(t, func(t *testing.T, release string) {
		today := func(pkg string) string { return testkit.Binary(t, pkg) }
		released := func(pkg string) string { return testkit.ReleasedBinary(t, release, pkg) }
		for name, p := range map[string]pair{
			"released host":   {host: released("cmd/pincer"), plugin: today("cmd/pincer-bound"), outsidePlugin: today("examples/seats-bound")},
			"released plugin": {host: today("cmd/pincer"), plugin: released("cmd/pincer-bound"), outsidePlugin: released("examples/seats-bound")},
		} {
			t.Run(name, func(t *testing.T) {
				t.Run("proves the example optimal", p.provesTheExample)
				t.Run("agrees with exhaustive search", p.agreesWithExhaustiveSearch)
				t.Run("knows every released method", p.knowsEveryMethod)
				t.Run("explains infeasibility", p.explainsInfeasibility)
				t.Run("hears an outside plugin", p.hearsAnOutsidePlugin)
			})
		}
	})
}

// result is a part of the JSON result, spelled out here so that it cannot change with the product.
type result struct {
	Status      string
	LowerBound  int    `json:"lower_bound"`
	BoundSource string `json:"bound_source"`
	Attained    bool   `json:"bound_attained"`
	Bounds      []struct{ Reasons []struct{ Courses []string } }
	Omitted     []string `json:"omitted_terms"`
	Warnings    []string
	Failed      []string

	Infeasibility struct {
		Causes []struct{ Requirements []any }
	}
}

// run returns the result of a command that must end with an exit code, and with no worker lost.
func (p pair) run(t *testing.T, code int, args ...string) (r result) {
	t.Helper()
	command := exec.CommandContext(t.Context(), p.host, append(args, "--json", "--quiet", "--time-limit", "60s")...)
	command.Env, command.Stderr = append(os.Environ(), "PINCER_BOUND="+p.plugin), t.Output()
	output, err := command.Output()
	if command.ProcessState.ExitCode() != code {
		t.Fatalf("%v: got %v, want exit code %d", args, err, code)
	}
	unexpected := func(warning string) bool { return p.warns == "" || !strings.Contains(warning, p.warns) }
	if err := json.Unmarshal(output, &r); err != nil || len(r.Failed) > 0 || slices.ContainsFunc(r.Warnings, unexpected) {
		t.Fatalf("%v: got %+v, with error %v", args, r, err)
	}
	return r
}

func example(elements ...string) string {
	return filepath.Join(append([]string{testkit.Root(), "examples"}, elements...)...)
}

func save(t *testing.T, problem *timetable.Problem) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "instance.ectt")
	if _, err := format.WriteInstance(path, problem); err != nil {
		t.Fatal(err)
	}
	return path
}

func (p pair) provesTheExample(t *testing.T) {
	r := p.run(t, 0, "solve", example("faculty.ectt"))
	var blamed []string
	for _, part := range r.Bounds {
		for _, reason := range part.Reasons {
			blamed = append(blamed, reason.Courses...)
		}
	}
	if r.Status != "optimal" || r.LowerBound != 26 || r.BoundSource != "pincer-bound" || len(blamed) == 0 {
		t.Errorf("got %+v, want the optimum of 26 with its reasons", r)
	}
}

// agreesWithExhaustiveSearch sends every field of a problem and every weight one way, and a timetable
// the other.
func (p pair) agreesWithExhaustiveSearch(t *testing.T) {
	for seed := range uint64(25) {
		problem, f := testkit.Tiny(seed)
		optimum, feasible := testkit.Optimum(problem, f)
		if !feasible {
			continue
		}
		standard, _ := timetable.ParseFormulation(f.Name())
		args := []string{"bound", save(t, problem), "--method", "exact", "--formulation", f.Name()}
		for _, term := range timetable.Terms() {
			if f.Weight(term) != standard.Weight(term) {
				args = append(args, "--weight", fmt.Sprintf("%s=%d", term, f.Weight(term)))
			}
		}
		if r := p.run(t, 0, args...); r.LowerBound != optimum || !r.Attained {
			t.Errorf("seed %d: got %+v, want the optimum of %d", seed, r, optimum)
		}
	}
}

func (p pair) knowsEveryMethod(t *testing.T) {
	const optimum = 6
	for _, method := range []string{
		"split", "rooms", "cores", "day-columns", "course-columns", "surface", "surface2", "two-stage", "partition", "monolithic", "exact",
	} {
		r := p.run(t, 0, "bound", example("testdata", "evenings.ectt"), "--method", method)
		if r.LowerBound > optimum || r.LowerBound < optimum && slices.Contains([]string{"monolithic", "exact"}, method) {
			t.Errorf("%s: got %d, where the optimum is %d", method, r.LowerBound, optimum)
		}
	}
}

// explainsInfeasibility has a ring of five courses in two periods, which the host cannot refute alone.
func (p pair) explainsInfeasibility(t *testing.T) {
	const courses = 5
	ring := &timetable.Problem{Name: "ring", Days: 1, PeriodsPerDay: 2, Extended: true}
	for c := range courses {
		ring.Rooms = append(ring.Rooms, timetable.Room{Name: fmt.Sprint("r", c), Building: "0"})
		ring.Courses = append(ring.Courses, timetable.Course{Name: fmt.Sprint("c", c), Teacher: fmt.Sprint("t", c), Lectures: 1})
		ring.Curricula = append(ring.Curricula, timetable.Curriculum{Name: fmt.Sprint("q", c), Courses: []int{c, (c + 1) % courses}})
	}
	r := p.run(t, 3, "solve", save(t, ring))
	if causes := r.Infeasibility.Causes; r.Status != "infeasible" || len(causes) == 0 || len(causes[0].Requirements) < courses {
		t.Errorf("got %+v, want the ring's requirements", r)
	}
}

// hearsAnOutsidePlugin asks Pincer's own for the time part alone, so only the outside one counts seats.
func (p pair) hearsAnOutsidePlugin(t *testing.T) {
	crowded := &timetable.Problem{
		Name: "crowded", Days: 1, PeriodsPerDay: 2, Extended: true,
		Rooms:   []timetable.Room{{Name: "hall", Capacity: 10, Building: "0"}},
		Courses: []timetable.Course{{Name: "algebra", Teacher: "Ames", Lectures: 2, Students: 17}},
	}
	r := p.run(t, 0, "bound", save(t, crowded), "--method", "cores", "--plugin", p.outsidePlugin)
	if r.LowerBound != 14 || r.BoundSource != p.outsidePlugin {
		t.Errorf("got %+v, want 14 from the outside plugin", r)
	}
}
