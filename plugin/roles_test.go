//go:build unix

package plugin

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	goplugin "github.com/hashicorp/go-plugin"
	"github.com/rs/zerolog"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/plugin/internal/service"
	pincerv1 "github.com/pincer-timetabling/pincer/proto/pincer/v1"
	"github.com/pincer-timetabling/pincer/timetable"
)

// TestMain lets the test program play a plugin or a host, when it is run under a role's name.
func TestMain(m *testing.M) {
	if play, ok := roles[filepath.Base(os.Args[0])]; ok {
		play()
		return
	}
	// The package's examples need the real plugin, and fail without it.
	if path, err := testkit.Build("cmd/pincer-bound"); err != nil {
		fmt.Fprintln(os.Stderr, err)
	} else {
		_ = os.Setenv("PINCER_BOUND", path)
	}
	os.Exit(m.Run())
}

// role returns the path of a program that plays a role.
func role(tb testing.TB, name string) string {
	tb.Helper()
	self, err := os.Executable()
	if err != nil {
		tb.Fatal(err)
	}
	path := filepath.Join(tb.TempDir(), name)
	if err := os.Symlink(self, path); err != nil {
		tb.Fatal(err)
	}
	return path
}

var roles = map[string]func(){
	"brief":   serving(func(host.Task, host.Link) {}),
	"verbose": serving(func(_ host.Task, link host.Link) { link.Send(fullUpdate()) }),
	"mirror":  func() { Serve(host.BounderFunc(mirror)) },
	"noisy":   noisy,
	"counter": serving(func(task host.Task, link host.Link) { link.Send(boundOf(len(task.Problem.Courses))) }),
	"refuser": func() {
		Serve(host.BounderFunc(func(context.Context, host.Task, host.Link) error { return errors.New("no licence") }))
	},
	"cramped": func() {
		Serve(host.BounderFunc(func(context.Context, host.Task, host.Link) error {
			return status.Error(codes.ResourceExhausted, "past my limit")
		}))
	},
	"thinker": serving(func(host.Task, host.Link) { time.Sleep(thinkingTime) }),

	"crasher": serving(func(_ host.Task, link host.Link) { sendAndWait(link, boundOf(1)); crash() }),
	"freezer": serving(func(_ host.Task, link host.Link) {
		sendAndWait(link, pidUpdate(os.Getpid()))
		_ = syscall.Kill(os.Getpid(), syscall.SIGSTOP)
		sleep()
	}),
	"unlucky": serving(func(task host.Task, link host.Link) {
		if task.Seed == 0 {
			_ = syscall.Kill(os.Getpid(), syscall.SIGKILL)
			sleep()
		}
		link.Send(boundOf(1))
	}),
	"panicker": serving(func(host.Task, host.Link) { panic("out of range") }),
	"stubborn": serving(func(_ host.Task, link host.Link) { link.Send(pidUpdate(os.Getpid())); sleep() }),
	"parent": serving(func(_ host.Task, link host.Link) {
		child := exec.Command("sleep", "600")
		if child.Start() == nil {
			link.Send(pidUpdate(child.Process.Pid))
		}
		sleep()
	}),
	"patient": serving(func(_ host.Task, link host.Link) { sendAndWait(link, pidUpdate(os.Getpid())); link.Send(boundOf(1)) }),

	"mute":    sleep,
	"quitter": func() { fmt.Fprintln(os.Stderr, "libsolver.so: not found"); os.Exit(127) },
	"future":  func() { fmt.Println("1|2|unix|unused|grpc|"); sleep() },
	"vanisher": func() {
		fmt.Println("1|1|unix|" + filepath.Join(os.Getenv(goplugin.EnvUnixSocketDir), "gone") + "|grpc|")
		_ = syscall.Kill(os.Getpid(), syscall.SIGKILL)
	},
	"deserter": func() { fmt.Println("1|1|unix|" + os.Getenv("DEAF_SOCKET") + "|grpc|") },
	"homeless": func() { _ = os.RemoveAll(os.Getenv(goplugin.EnvUnixSocketDir)); Serve(nil) },
	"plain":    func() { _ = os.Unsetenv(certificateVariable); babble() },
	"babbler":  babble,

	"host": playHost,
}

const thinkingTime = 5 * time.Second

func serving(prove func(host.Task, host.Link)) func() {
	return func() {
		Serve(host.BounderFunc(func(_ context.Context, task host.Task, link host.Link) error {
			prove(task, link)
			return nil
		}))
	}
}

func sleep() { time.Sleep(10 * time.Minute) }

// crash panics where nothing can recover.
func crash() {
	go func() { panic("the solver fell over") }()
	sleep()
}

// sendAndWait returns when the host has changed the number of threads, which shows that it has
// the update.
func sendAndWait(link host.Link, update host.Update) {
	threads := link.State().Threads
	link.Send(update)
	for state := link.State(); state.Threads == threads; state = link.State() {
		<-state.Changed
	}
}

func pidUpdate(pid int) host.Update { return host.Update{Source: "pid", Warning: fmt.Sprint(pid)} }

// mirror tells the host what it has been told.
func mirror(ctx context.Context, task host.Task, link host.Link) error {
	deadline, _ := ctx.Deadline()
	link.Send(host.Update{Warning: describe(task)})
	link.Send(host.Update{Warning: deadline.Format(time.RFC3339Nano)})
	for {
		state := link.State()
		link.Send(host.Update{Warning: fmt.Sprint(state.Threads, state.HasBest, state.Cost, state.Best)})
		select {
		case <-state.Changed:
		case <-ctx.Done():
			return nil
		}
	}
}

func describe(task host.Task) string {
	return fmt.Sprintf("%+v %+v %d %s %t", *task.Problem, task.Formulation, task.Seed, task.Method, task.BoundOnly)
}

// noisy writes to every stream at every stage, as C libraries and debugging leftovers do.
func noisy() {
	fmt.Println("Running HiGHS | banner | of | many | parts")
	fmt.Print("no newline")
	fmt.Fprintln(os.Stderr, `{"@message": 1, "@level": []}`)
	fmt.Fprintln(os.Stderr, `{"@level": "error", "@message": "from hclog"}`)
	Serve(host.BounderFunc(func(ctx context.Context, _ host.Task, link host.Link) error {
		fmt.Println("from Go")
		_, _ = syscall.Write(1, []byte(strings.Repeat("from C ", 100_000)+"\n"))
		zerolog.Ctx(ctx).Info().Msg("not wanted")
		zerolog.Ctx(ctx).Warn().Int("cores", 7).Msg("from zerolog")
		link.Send(boundOf(1))
		<-ctx.Done()
		return nil
	}))
}

// babble serves with go-plugin's own AutoMTLS, as a plugin that does not use Serve would.
func babble() {
	goplugin.Serve(&goplugin.ServeConfig{
		HandshakeConfig: handshake, GRPCServer: service.NewServer,
		Plugins: goplugin.PluginSet{pluginName: adapter{server: babbler{}}},
	})
}

// babbler speaks the contract without Serve's checks, and sends the nonsense that the task's method
// names after one good bound.
type babbler struct {
	pincerv1.UnimplementedBoundServiceServer
}

var nonsense = map[string]*pincerv1.ProveResponse{
	"no such course": {Timetable: &pincerv1.Timetable{Lectures: []*pincerv1.Lecture{{Course: 9}, {}}}},
	"a clash":        {Timetable: &pincerv1.Timetable{Lectures: []*pincerv1.Lecture{{Course: 0}, {Course: 1}}}},
	"negative bound": {Bound: &pincerv1.Bound{Value: -1}},
	"wrong sum":      {Bound: &pincerv1.Bound{Value: 3, Parts: []*pincerv1.Part{{Value: 1}}}},
	"endless list":   {Bound: &pincerv1.Bound{OmittedTerms: make([]string, 100_000)}},
	"flood":          {Warning: "again"},
}

func (babbler) Prove(stream pincerv1.BoundService_ProveServer) error {
	request, err := stream.Recv()
	if err == nil {
		err = stream.Send(&pincerv1.ProveResponse{Source: "guess", Bound: &pincerv1.Bound{Value: 1}})
	}
	for err == nil {
		err = stream.Send(nonsense[request.GetTask().GetMethod()])
	}
	return err
}

// playHost runs the plugin that its argument names and prints what that sends. Like pincer it
// outlives a Ctrl-C; it then changes its state.
func playHost() {
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	link := newTestLink()
	link.onUpdate = func(update host.Update) {
		if update.Bound != nil {
			fmt.Println("bound", update.Bound.Value())
		} else {
			fmt.Println(update.Warning)
		}
	}
	go func() {
		<-interrupts
		link.acknowledge()
	}()
	_ = Client{Path: os.Args[1]}.Prove(context.Background(), smallTask(), link)
}

// smallTask has two courses of one lecture. It costs 5 with the first in the large room, or else 7.
func smallTask() host.Task {
	return host.Task{Formulation: timetable.UD2(), Problem: &timetable.Problem{
		Days: 1, PeriodsPerDay: 2,
		Courses: []timetable.Course{
			{Name: "a", Teacher: "s", Lectures: 1, Students: 15}, {Name: "b", Teacher: "t", Lectures: 1, Students: 1},
		},
		Rooms:     []timetable.Room{{Name: "large", Capacity: 10}, {Name: "small", Capacity: 8}},
		Curricula: []timetable.Curriculum{{Name: "q", Courses: []int{0, 1}}},
	}}
}

func boundOf(value int) host.Update {
	return host.Update{Bound: &host.Bound{Parts: []host.Part{{Name: "whole", Method: "test", Value: value}}}}
}

// fullUpdate has every field that may come together for smallTask.
func fullUpdate() host.Update {
	return host.Update{
		Source: "rooms", Warning: "mind the gap",
		Timetable: timetable.Timetable{{Course: 0, Room: 1, Period: 1}, {Course: 1}},
		Bound: &host.Bound{Omitted: []timetable.Term{timetable.RoomStability}, Parts: []host.Part{
			{Name: "time", Method: "cores"},
			{Name: "rooms", Method: "rooms", Value: 5, Reasons: []host.Reason{{
				Points: 5, Terms: []timetable.Term{timetable.RoomCapacity},
				Courses: []string{"a"}, Curricula: []string{"q"}, Rooms: []string{"large"},
			}}},
		}},
	}
}
