//go:build unix

package plugin

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

func TestAnUpdateArrivesWhole(t *testing.T) {
	t.Parallel()
	link := newTestLink()
	if err := (Client{Path: role(t, "verbose")}).Prove(t.Context(), smallTask(), link); err != nil {
		t.Fatal(err)
	}
	if want := []host.Update{fullUpdate()}; !reflect.DeepEqual(link.updates, want) {
		t.Errorf("got %+v, want %+v", link.updates, want)
	}
}

func TestThePluginGetsTheTaskAndItsDeadline(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 2))
	task := host.Task{
		Problem:     testkit.RandomProblem(random, testkit.Size{Days: 5, Slots: 4, Courses: 9, Rooms: 4, Curricula: 3, Lectures: 20}),
		Formulation: testkit.RandomFormulation(random), Seed: 1 << 63, Method: "cores", BoundOnly: true,
	}
	deadline := time.Now().Add(time.Hour)
	ctx, cancel := context.WithDeadline(t.Context(), deadline)
	defer cancel()
	link := newTestLink()
	start(ctx, t, Client{Path: role(t, "mirror")}, task, link)

	link.awaitWarning(t, "1 false 0 []")
	if got := link.warnings()[0]; got != describe(task) {
		t.Errorf("the plugin got\n%s\nwant\n%s", got, describe(task))
	}
	got, err := time.Parse(time.RFC3339Nano, link.warnings()[1])
	if err != nil || got.Sub(deadline).Abs() > time.Minute {
		t.Errorf("the plugin's deadline is %v (%v), want %v", got, err, deadline)
	}
}

func TestThePluginFollowsTheState(t *testing.T) {
	t.Parallel()
	link := newTestLink()
	link.change(func(s *host.State) {
		s.Threads, s.HasBest, s.Cost, s.Best = 0, true, 7, timetable.Timetable{{Room: 1}, {Course: 1, Period: 1}}
	})
	start(t.Context(), t, Client{Path: role(t, "mirror")}, smallTask(), link)
	link.awaitWarning(t, "0 true 7 [{0 1 0} {1 0 1}]")

	link.change(func(s *host.State) { s.Threads = 48 })
	link.awaitWarning(t, "48 true 7")
	link.change(func(s *host.State) { s.Cost, s.Best = 5, timetable.Timetable{{}, {Course: 1, Period: 1}} })
	link.awaitWarning(t, "48 true 5 [{0 0 0} {1 0 1}]")
}

func TestAProblemMayExceedFourMegabytes(t *testing.T) {
	t.Parallel()
	task := smallTask()
	for c := range 6000 {
		task.Problem.Courses = append(task.Problem.Courses, timetable.Course{Name: fmt.Sprintf("%01000d", c), Teacher: "t"})
	}
	link := newTestLink()
	err := Client{Path: role(t, "counter")}.Prove(t.Context(), task, link)
	if err != nil || !slices.Equal(link.bounds(), []int{6002}) {
		t.Errorf("the plugin counted %v courses, with error %v", link.bounds(), err)
	}
}

func TestAProblemMayCloseMillionsOfPeriods(t *testing.T) {
	t.Parallel()
	const courses, closedEach = 3800, 2400
	task := smallTask()
	task.Problem.Days, task.Problem.PeriodsPerDay = timetable.MaxDays, timetable.MaxPeriodsPerDay
	closed := rand.New(rand.NewPCG(1, 2)).Perm(task.Problem.Periods())[:closedEach]
	for c := len(task.Problem.Courses); c < courses; c++ {
		task.Problem.Courses = append(task.Problem.Courses, timetable.Course{Name: fmt.Sprint(c), Teacher: "t", Unavailable: closed})
	}
	link := newTestLink()
	err := Client{Path: role(t, "counter"), patience: eventualLimit}.Prove(t.Context(), task, link)
	if err != nil || !slices.Equal(link.bounds(), []int{courses}) {
		t.Errorf("the plugin counted %v courses, with error %v", link.bounds(), err)
	}
}

func TestAnInvalidTaskLaunchesNothing(t *testing.T) {
	t.Parallel()
	task := smallTask()
	task.Problem.Days = 1<<32 + 1 // valid once cut to the wire's 32 bits
	err := Client{Path: "absent"}.Prove(t.Context(), task, newTestLink())
	if err == nil || !strings.Contains(err.Error(), "number of days") {
		t.Errorf("got error %v", err)
	}
}

func TestTheTemporaryFolderMayBeDeepOrMissing(t *testing.T) {
	client, deep := Client{Path: role(t, "brief")}, filepath.Join(t.TempDir(), strings.Repeat("d", 120))
	if err := os.Mkdir(deep, 0o700); err != nil {
		t.Fatal(err)
	}
	for _, folder := range []string{deep, "/missing"} {
		t.Setenv("TMPDIR", folder)
		if _, err := client.Versions(t.Context()); err != nil {
			t.Error(err)
		}
	}
}

// syncBuffer is a log that a test may read while it is written.
type syncBuffer struct {
	mutex  sync.Mutex
	buffer bytes.Buffer
}

func (b *syncBuffer) Write(data []byte) (int, error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.buffer.Write(data)
}

func (b *syncBuffer) String() string {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.buffer.String()
}

func TestStrayOutputIsLoggedAndLevelsAreKept(t *testing.T) {
	t.Parallel()
	entries := map[zerolog.Level][]string{
		zerolog.WarnLevel: {
			`{"level":"error","plugin":"noisy","message":"from hclog"}`,
			`{"level":"warn","plugin":"noisy","cores":7,"message":"from zerolog"}`,
		},
		zerolog.DebugLevel: {
			`{"level":"debug","plugin":"noisy","message":"Running HiGHS | banner`,
			`{"level":"debug","plugin":"noisy","message":"from Go"}`,
			`{"level":"debug","plugin":"noisy","message":"from C from C`,
			`{"level":"debug","plugin":"noisy","version":1,"message":"using plugin"}`,
			`{"level":"info","plugin":"noisy","message":"not wanted"}`,
		},
	}
	for level, wanted := range entries {
		var log syncBuffer
		link := newTestLink()
		stop := start(t.Context(), t, Client{Path: role(t, "noisy"), Logger: zerolog.New(&log).Level(level)}, smallTask(), link)
		eventually(t, "a bound", func() bool { return len(link.bounds()) > 0 })
		for _, entry := range wanted {
			eventually(t, entry, func() bool { return strings.Contains(log.String(), entry) })
		}
		if err := stop(); err != nil || len(link.warnings()) > 0 {
			t.Errorf("got error %v and warnings %q", err, link.warnings())
		}
		if level == zerolog.WarnLevel && strings.Count(log.String(), "\n") != len(wanted) {
			t.Errorf("the log holds more than warnings:\n%.2000s", &log)
		}
	}
}

func TestAPluginRunByHandExplainsItself(t *testing.T) {
	t.Parallel()
	output, err := exec.Command(role(t, "brief")).CombinedOutput()
	var exit *exec.ExitError
	if !errors.As(err, &exit) || exit.ExitCode() != 2 || !strings.Contains(string(output), "pincer solve INSTANCE --plugin") {
		t.Errorf("got %v after %q", err, output)
	}
}

// BenchmarkFirstBound times a launch up to its first bound, and the return of Prove once its context
// has ended.
func BenchmarkFirstBound(b *testing.B) {
	client := Client{Path: role(b, "stubborn")}
	var starting, stopping time.Duration
	for b.Loop() {
		ctx, cancel := context.WithCancel(b.Context())
		var heard time.Time
		link := newTestLink()
		link.onUpdate = func(host.Update) { heard = time.Now(); cancel() }
		began := time.Now()
		if err := client.Prove(ctx, smallTask(), link); err != nil {
			b.Fatal(err)
		}
		starting, stopping = starting+heard.Sub(began), stopping+time.Since(heard)
	}
	b.ReportMetric(starting.Seconds()*1000/float64(b.N), "ms/start")
	b.ReportMetric(stopping.Seconds()*1000/float64(b.N), "ms/stop")
}
