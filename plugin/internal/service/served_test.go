//go:build unix

package service

// These tests call "pincer-bound serve", which puts the service before Pincer's own bounder.

import (
	"errors"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/plugin/internal/wire"
	pincerv1 "github.com/pincer-timetabling/pincer/proto/pincer/v1"
	"github.com/pincer-timetabling/pincer/timetable"
)

// prove sends a task and nothing else, and reads to the end.
func prove(t *testing.T, client pincerv1.BoundServiceClient, task *pincerv1.Task) (bound int, infeasible bool, err error) {
	stream, err := client.Prove(t.Context())
	if err != nil {
		return 0, false, err
	}
	_, _ = stream.Send(&pincerv1.ProveRequest{Task: task}), stream.CloseSend()
	for {
		response, err := stream.Recv()
		if errors.Is(err, io.EOF) {
			return bound, infeasible, nil
		} else if err != nil {
			return bound, infeasible, err
		}
		bound = max(bound, int(response.GetBound().GetValue()))
		infeasible = infeasible || response.GetInfeasibility() != nil
	}
}

func TestTheServerProvesWhatExhaustiveSearchFinds(t *testing.T) {
	target, _ := testkit.Server(t, "localhost:0")
	client := pincerv1.NewBoundServiceClient(dial(t, target))
	for seed := range uint64(30) {
		p, f := testkit.Tiny(seed)
		optimum, feasible := testkit.Optimum(p, f)
		bound, infeasible, err := prove(t, client, wire.EncodeTask(host.Task{Problem: p, Formulation: f}, 0))
		if err != nil || infeasible == feasible || feasible && bound != optimum {
			t.Errorf("seed %d: got bound %d, infeasible %t and error %v; the optimum is %d, feasible %t",
				seed, bound, infeasible, err, optimum, feasible)
		}
	}
	_, _, err := prove(t, client, &pincerv1.Task{Problem: &pincerv1.Problem{Days: 1, PeriodsPerDay: 1}, Method: "magic"})
	if status.Code(err) != codes.InvalidArgument {
		t.Errorf("an unknown method gave %v", err)
	}
}

// generousLimit tells work that ends from work that goes on, even on a busy machine.
const generousLimit = 20 * time.Second

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for began := time.Now(); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Since(began) > generousLimit {
			t.Fatalf("waited in vain for %s", what)
		}
	}
}

// children returns the ids of the processes that a server has started and not yet reaped.
func children(t *testing.T, server *exec.Cmd) (ids []int) {
	t.Helper()
	output, err := exec.Command("ps", "-A", "-o", "pid=", "-o", "ppid=").Output()
	if err != nil {
		t.Skip("ps cannot be run:", err)
	}
	for line := range strings.Lines(string(output)) {
		var id, parent int
		if _, err := fmt.Sscan(line, &id, &parent); err == nil && parent == server.Process.Pid {
			ids = append(ids, id)
		}
	}
	return ids
}

// pause opens a call whose work is paused, and returns it with the process that it was given.
func pause(t *testing.T, conn *grpc.ClientConn, server *exec.Cmd) (stream pincerv1.BoundService_ProveClient, child int) {
	t.Helper()
	first, others := opening(), children(t, server)
	first.Threads = proto.Int32(0)
	stream = open(t.Context(), t, conn, first)
	eventually(t, "the call's process", func() bool {
		for _, child = range children(t, server) {
			if !slices.Contains(others, child) {
				return true
			}
		}
		return false
	})
	if _, err := stream.Recv(); err != nil { // a heartbeat, by when the process has had time to start
		t.Fatal(err)
	}
	return stream, child
}

// resume lets a paused call run to its end, and returns its last bound and its warnings.
func resume(t *testing.T, stream pincerv1.BoundService_ProveClient) (bound int64, warnings string) {
	t.Helper()
	_ = stream.Send(&pincerv1.ProveRequest{Threads: proto.Int32(1)})
	for {
		response, err := stream.Recv()
		if errors.Is(err, io.EOF) {
			return bound, warnings
		} else if err != nil {
			t.Fatal(err)
		}
		bound, warnings = max(bound, response.GetBound().GetValue()), warnings+response.GetWarning()
	}
}

// A stopped process stands for a solver that never looks up.
func TestWorkThatIgnoresItsStopEndsWithItsClient(t *testing.T) {
	target, server := testkit.Server(t, "localhost:0", "--max-clients", "1")
	leaving := dial(t, target)
	_, child := pause(t, leaving, server)
	if err := errors.Join(syscall.Kill(child, syscall.SIGSTOP), leaving.Close()); err != nil {
		t.Fatal(err)
	}
	eventually(t, "the work to end", func() bool { return len(children(t, server)) == 0 })
	conn := dial(t, target)
	eventually(t, "the place to be free", func() bool { return outcome(open(t.Context(), t, conn, opening())) == nil })
}

func TestOneCallsCrashSparesTheOthers(t *testing.T) {
	target, server := testkit.Server(t, "localhost:0")
	conn := dial(t, target)
	spared, _ := pause(t, conn, server)
	crashed, child := pause(t, conn, server)
	if err := syscall.Kill(child, syscall.SIGABRT); err != nil {
		t.Fatal(err)
	}
	if got := next(t, crashed).GetWarning(); !strings.Contains(got, "restart 1 of 2") {
		t.Errorf("the crash gave the warning %q", got)
	}
	for name, stream := range map[string]pincerv1.BoundService_ProveClient{"spared": spared, "crashed": crashed} {
		if bound, warnings := resume(t, stream); bound != 5 || warnings != "" {
			t.Errorf("the %s call ended with bound %d and warnings %q", name, bound, warnings)
		}
	}
}

func TestNoCallsProcessOutlivesTheServer(t *testing.T) {
	target, server := testkit.Server(t, "localhost:0")
	_, child := pause(t, dial(t, target), server)
	_ = server.Process.Kill()
	eventually(t, "the process to end", func() bool {
		state, _ := exec.Command("ps", "-o", "stat=", "-p", strconv.Itoa(child)).Output()
		return len(state) == 0 || strings.Contains(string(state), "Z")
	})
}

// Each call's one component takes more than half of what the server leaves, and less than all.
func TestClientsThatDoNotFitTogetherTakeTurnsInMemory(t *testing.T) {
	const courses = 8
	p := testkit.LongWeek(courses)
	for c := range p.Courses {
		p.Courses[c].Teacher = "Ashby"
	}
	target, _ := testkit.Server(t, "localhost:0", "--memory-limit", "450MB")
	conn := dial(t, target)
	request := &pincerv1.ProveRequest{Task: wire.EncodeTask(host.Task{Problem: p, Formulation: timetable.UD2(), Method: "cores"}, 2*time.Minute)}
	streams := []pincerv1.BoundService_ProveClient{open(t.Context(), t, conn, request), open(t.Context(), t, conn, request)}
	var all string
	for _, stream := range streams {
		bound, warnings := resume(t, stream)
		if all += warnings; bound != 5*courses {
			t.Errorf("a call ended with the bound %d and the warnings %q", bound, warnings)
		}
	}
	if !strings.Contains(all, "wait its turn for memory") || strings.Contains(all, "left out") {
		t.Errorf("the warnings are %q", all)
	}
}
