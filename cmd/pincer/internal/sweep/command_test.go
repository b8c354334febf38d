package sweep_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/internal/testkit/browser"
)

// patience tells a busy machine from a hang.
const patience = 2 * time.Minute

// endless makes a run of today.ectt go on until it is stopped, as the room part proves only 10 of its 12
// points. That of paired.ectt, which costs 10, ends at once.
const endless = " --method rooms --time-limit none --threads 1"

// desk is a copy of testdata/versions, in which the real pincer is run. The optimum is 12 for today.ectt and
// 2 for bigger.ectt, and crowded.ectt has no timetable.
type desk struct {
	*testing.T
	folder string
	env    []string
}

func newDesk(t *testing.T, env ...string) desk {
	d := desk{t, t.TempDir(), env}
	d.must(os.CopyFS(d.folder, os.DirFS("testdata/versions")))
	return d
}

func (d desk) must(err error) {
	d.Helper()
	if err != nil {
		d.Fatal(err)
	}
}

func (d desk) path(name string) string { return filepath.Join(d.folder, name) }

func (d desk) read(name string) string {
	text, _ := os.ReadFile(d.path(name))
	return string(text)
}

func (d desk) write(name, text string) { d.must(os.WriteFile(d.path(name), []byte(text), 0o644)) }

func (d desk) glob(pattern string) []string {
	paths, _ := filepath.Glob(d.path(pattern))
	return paths
}

func (d desk) await(what string, done func() bool) {
	d.Helper()
	for began := time.Now(); !done(); time.Sleep(20 * time.Millisecond) {
		if time.Since(began) > patience {
			d.Fatalf("waited in vain for %s", what)
		}
	}
}

// process is a pincer that has been started.
type process struct {
	desk
	command *exec.Cmd
	stdout  *bytes.Buffer
	stderr  string // a file
}

func (d desk) start(line string) process {
	testkit.Binary(d, "cmd/pincer-bound")
	program := testkit.Binary(d, "cmd/pincer")
	ctx, cancel := context.WithTimeout(d.Context(), patience)
	d.Cleanup(cancel)
	stderr, err := os.CreateTemp(d.folder, "stderr")
	d.must(err)
	defer stderr.Close()
	p := process{d, exec.CommandContext(ctx, program, strings.Fields(line)...), &bytes.Buffer{}, filepath.Base(stderr.Name())}
	p.command.Dir, p.command.Env, p.command.Stdout, p.command.Stderr = d.folder, append(os.Environ(), d.env...), p.stdout, stderr
	d.must(p.command.Start())
	return p
}

func (p process) hear(text string) process {
	p.Helper()
	p.await(text, func() bool { return strings.Contains(p.read(p.stderr), text) })
	return p
}

func (p process) signal(signal syscall.Signal) process {
	p.must(p.command.Process.Signal(signal))
	return p
}

// exits waits for an exit code, which is -1 after a kill, and for some text on either stream.
func (p process) exits(code int, texts ...string) process {
	p.Helper()
	_ = p.command.Wait()
	said := p.stdout.String() + p.read(p.stderr)
	if got := p.command.ProcessState.ExitCode(); got != code {
		p.Fatalf("%v: exit code %d, want %d:\n%s", p.command.Args, got, code, said)
	}
	for _, text := range texts {
		if !strings.Contains(said, text) {
			p.Errorf("%v: want %q in:\n%s", p.command.Args, text, said)
		}
	}
	return p
}

// rows gives some fields of each entry of one of the JSON's lists, with commas between the entries.
func (p process) rows(list, fields string) string {
	p.Helper()
	var answer map[string]any
	p.must(json.Unmarshal(p.stdout.Bytes(), &answer))
	var rows []string
	for _, entry := range answer[list].([]any) {
		var values []string
		for _, field := range strings.Fields(fields) {
			values = append(values, fmt.Sprint(entry.(map[string]any)[field]))
		}
		rows = append(rows, strings.Join(values, " "))
	}
	return strings.Join(rows, ", ")
}

func (p process) has(list, fields, want string) process {
	p.Helper()
	if got := p.rows(list, fields); got != want {
		p.Errorf("%v: %s have the %s\n%s, want\n%s", p.command.Args, list, fields, got, want)
	}
	return p
}

const figures = "instance status cost lower_bound"

func TestASweepComparesAndDeliversEachVersion(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	const line = "sweep today.ectt bigger.ectt crowded.ectt --seeds 2 --seed 5 -o out"
	p := d.start(line+" --json").exits(0).
		has("instances", figures+" better_than", "today.ectt optimal 12 12 [crowded], bigger.ectt optimal 2 2 [today crowded], crowded.ectt infeasible <nil> 0 []").
		has("runs", "name seed cost", "today 5 12, today 6 12, bigger 5 2, bigger 6 2, crowded 5 <nil>, crowded 6 <nil>")
	if d.read("out/sweep.json") != p.stdout.String() {
		t.Error("the saved summary is not the printed one")
	}
	d.start("check bigger.ectt out/best/bigger/timetable.sol").exits(0, "cost 2 ")
	d.start("report out/best/today/result.json").exits(0, "No timetable can cost less than 12")
	d.start(line+" --time-limit 1h").exits(0, "“bigger” is the best version", "[6/6] crowded, seed 6: impossible (done before)")
	d.start("sweep crowded.ectt -o out").exits(3, "Best  –")
}

func TestAChangedVersionIsSolvedAfresh(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	const line = "sweep today.ectt bigger.ectt --json -o out"
	d.start(line).exits(0)
	d.start(line+" --weight room_capacity=2").exits(0).has("runs", "cost reused", "22 false, 2 false").has("instances", "cost", "22, 2")
	d.start(line).exits(0).has("runs", "cost reused", "12 true, 2 true")
	d.write("bigger.ectt", d.read("crowded.ectt"))
	d.start(line).exits(0).has("runs", "cost reused", "12 true, <nil> false").has("instances", "status", "optimal, infeasible")
	if left := d.glob("out/best/bigger/timetable.*"); left != nil {
		t.Errorf("%v is left", left)
	}
}

func TestASweepThatIsKilledOrStoppedCarriesOn(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	const line = "sweep paired.ectt today.ectt --jobs 1 --json -o out" + endless
	p := d.start(line)
	d.await("the second timetable", func() bool { return len(d.glob("out/runs/*/timetable.csv")) == 2 })
	d.start(line).exits(2, "another pincer is working in this folder")
	p.signal(syscall.SIGKILL).exits(-1)
	ended := func() (count int) {
		for _, path := range d.glob("out/runs/*/result.json") {
			if info, err := os.Stat(path); err == nil && info.Size() > 0 {
				count++
			}
		}
		return count
	}
	d.await("the orphaned run to stop", func() bool { return ended() == 2 })

	p = d.start(line)
	d.await("the run to begin again", func() bool { return ended() == 1 })
	p.signal(syscall.SIGINT).exits(0, `"complete": false`).has("runs", "status state reused", "optimal done true, feasible interrupted false")
	d.start("sweep paired.ectt today.ectt -o out").exits(0, "“paired” is the best version")
}

func TestARunWithoutItsPluginFailsTheSweepAndSpoilsNoOther(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	d.start("sweep bigger.ectt -o out").exits(0)
	const line = "sweep bigger.ectt today.ectt --json -o out --time-limit "
	broken := desk{t, d.folder, []string{"PINCER_BOUND=" + d.path("missing")}}
	broken.start(line+"1s").exits(1, "the run of today.ectt with seed 0 failed: pincer-bound failed").has("runs", "state lower_bound", "done 2, failed 0")
	if !strings.Contains(d.read("out/sweep.html"), "1 run failed") {
		t.Error("the page hides the failure")
	}
	d.start(line+"1m").exits(0).has("runs", "state cost", "done 2, done 12")
}

func TestABoundAboveAnotherRunsCostIsAnError(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	d.start("sweep today.ectt -o out").exits(0)
	var result map[string]any
	d.must(json.Unmarshal([]byte(d.read("out/best/today/result.json")), &result))
	d.must(json.Unmarshal([]byte(`{"status": "unknown", "cost": null, "gap": null, "timetable": null, "history": [],
		"lower_bound": 13, "bounds": [{"part": "whole", "method": "guessing", "value": 13}]}`), &result))
	text, err := json.Marshal(result)
	d.must(err)
	d.write("out/best/today/result.json", string(text))
	d.start("sweep today.ectt bigger.ectt --json -o out").exits(1, "claims the lower bound 13", `"best": []`).
		has("instances", figures, "today.ectt feasible 12 0, bigger.ectt optimal 2 2")
}

func TestBadUsageRunsNothing(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	d.write("sweep.json", d.read("today.ectt"))
	for args, want := range map[string]string{
		"-o out":                                      "INSTANCE is missing",
		"today.ectt":                                  `"output" not set`,
		"today.ectt -o -":                             "names a folder",
		"- -o out":                                    "standard input",
		"today.ectt absent.ectt -o out":               "absent.ectt",
		"today.ectt -o out --seeds 0":                 "outside 1 to",
		"today.ectt -o bigger.ectt":                   "not a directory",
		"sweep.json -o .":                             "sweep.json",
		"today.ectt -o out --sbatch partition=a":      "needs --slurm",
		"today.ectt -o out --slurm --sbatch wrap=sh":  "following its jobs",
		"today.ectt -o out --slurm --sbatch=-pdebug2": "long name",
	} {
		d.start("sweep "+args).exits(2, want)
	}
	desk{t, d.folder, []string{"PATH=" + d.folder}}.start("sweep today.ectt -o out --slurm").exits(2, "--slurm needs sbatch")
	if made := append(d.glob("out"), d.glob("runs")...); len(made) > 0 {
		t.Errorf("%v was made", made)
	}
}

func TestAFolderOfVersion1IsTakenUp(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	d.must(os.CopyFS(d.path("out"), os.DirFS("testdata/version1")))
	var then, now map[string]any
	d.must(json.Unmarshal([]byte(d.read("out/sweep.json")), &then))
	d.must(json.Unmarshal(d.start("sweep today.ectt bigger.ectt crowded.ectt --json -o out").exits(0).stdout.Bytes(), &now))
	if !holds(now, then) {
		t.Errorf("got %v, want all of %v", now, then)
	}
}

// holds reports whether a JSON value is another, but for added fields.
func holds(now, then any) bool {
	switch then := then.(type) {
	case map[string]any:
		object, _ := now.(map[string]any)
		for key, value := range then {
			if !holds(object[key], value) {
				return false
			}
		}
		return true
	case []any:
		list, same := now.([]any)
		same = same && len(list) == len(then)
		for i := range then {
			same = same && holds(list[i], then[i])
		}
		return same
	}
	return reflect.DeepEqual(now, then)
}

func TestThePageInABrowser(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	awkward := "<img>#?%20" + strings.Repeat("W", 80)
	d.write(awkward+".ectt", d.read("bigger.ectt"))
	d.start("sweep today.ectt crowded.ectt -o out " + awkward + ".ectt").exits(0)
	tab := browser.OpenTab(t)
	browser.Do(tab, t, chromedp.EmulateViewport(360, 700), chromedp.Navigate("file://"+d.path("out/sweep.html")))
	if width := browser.Evaluate[int](tab, t, `document.documentElement.scrollWidth + 1000*document.images.length`); width > 360 {
		t.Errorf("the page is %d pixels wide, or a name made an element", width)
	}
	if got := browser.Evaluate[string](tab, t, `document.querySelector(".best bdi").innerText`); got != awkward {
		t.Errorf("the best is %q", got)
	}
	const ratio = `(([a, b]) => Math.round(a / b))([...document.querySelectorAll(".result .proved")].map(bar => bar.getBoundingClientRect().width))`
	if got := browser.Evaluate[int](tab, t, ratio); got != 6 {
		t.Errorf("the bar for 12 is %d times that for 2", got)
	}
	links := browser.Evaluate[[]string](tab, t, `[...document.links].map(link => decodeURIComponent(link.pathname))`)
	for _, link := range links {
		_, err := os.Stat(link)
		d.must(err)
	}
	if len(links) != 5 {
		t.Errorf("got the links %v, want three reports and two timetables", links)
	}
}
