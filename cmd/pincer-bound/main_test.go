package main

import (
	"errors"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/status"

	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/plugin"
	pincerv1 "github.com/pincer-timetabling/pincer/proto/pincer/v1"
)

func TestTheCommandLine(t *testing.T) {
	for _, c := range []struct {
		arguments string
		code      int
		says      string
	}{
		{"", 0, "pincer-bound serve"},
		{"--version", 0, "pincer-bound version"},
		{"serve --help", 0, `(default "127.0.0.1:`},
		{"solve", 2, "unknown command"},
		{"serve --listen 127.0.0.1:0 --max-clients 0", 2, "must be from 1"},
		{"serve --listen 127.0.0.1:0 --tls-cert server.pem", 2, "give all three"},
		{"serve --listen unix:missing/socket", 1, "missing/socket"},
	} {
		cmd := exec.Command(testkit.Binary(t, "cmd/pincer-bound"), strings.Fields(c.arguments)...)
		cmd.Dir = testkit.ShortTempDir(t)
		output, _ := cmd.CombinedOutput()
		if code := cmd.ProcessState.ExitCode(); code != c.code || !strings.Contains(string(output), c.says) {
			t.Errorf("%q exits with %d after %q; want %d and %q", c.arguments, code, output, c.code, c.says)
		}
	}
}

func TestThePluginGivesItsVersions(t *testing.T) {
	versions, err := plugin.Client{Path: testkit.Binary(t, "cmd/pincer-bound")}.Versions(t.Context())
	if err != nil || versions["pincer-bound"] == "" || versions["cadical"] == "" || versions["highs"] == "" {
		t.Errorf("got %v and error %v", versions, err)
	}
}

func connect(t *testing.T, target string) pincerv1.BoundServiceClient {
	t.Helper()
	conn, err := grpc.NewClient(target, grpc.WithTransportCredentials(insecure.NewCredentials()), grpc.WithNoProxy())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close() })
	return pincerv1.NewBoundServiceClient(conn)
}

func TestTheServerStatesItsLimitsAndCleansUp(t *testing.T) {
	socket := filepath.Join(testkit.ShortTempDir(t), "socket")
	target, server := testkit.Server(t, "unix:"+socket, "--max-clients", "7", "--threads", "3")
	got, err := connect(t, target).Describe(t.Context(), &pincerv1.DescribeRequest{})
	if got.GetMaxClients() != 7 || got.GetMaxThreads() != 3 || got.GetVersions()["cadical"] == "" {
		t.Errorf("got %v and error %v", got, err)
	}
	if err := errors.Join(server.Process.Signal(syscall.SIGTERM), server.Wait()); err != nil {
		t.Errorf("stopping the server: %v", err)
	}
	if _, err := os.Stat(socket); err == nil {
		t.Error("the socket was left behind")
	}
}

func TestASilentConnectionDoesNotKeepTheServerFromStopping(t *testing.T) {
	socket := filepath.Join(testkit.ShortTempDir(t), "socket")
	_, server := testkit.Server(t, "unix:"+socket)
	silent, err := net.Dial("unix", socket)
	if err != nil {
		t.Fatal(err)
	}
	defer silent.Close()
	if _, err := silent.Read(make([]byte, 1)); err != nil { // the server has begun its handshake
		t.Fatal(err)
	}
	defer time.AfterFunc(30*time.Second, func() { _ = server.Process.Kill() }).Stop()
	if err := errors.Join(server.Process.Signal(syscall.SIGTERM), server.Wait()); err != nil {
		t.Errorf("stopping the server: %v", err)
	}
}

func TestARequestThatTheMemoryLimitCannotHoldIsRefusedUnread(t *testing.T) {
	target, _ := testkit.Server(t, "127.0.0.1:0", "--memory-limit", "320MB")
	stream, err := connect(t, target).Prove(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	_ = stream.Send(&pincerv1.ProveRequest{Task: &pincerv1.Task{Problem: &pincerv1.Problem{Name: strings.Repeat("n", 41e6)}}})
	for err == nil {
		_, err = stream.Recv()
	}
	if status.Code(err) != codes.ResourceExhausted {
		t.Errorf("got %.200v", err)
	}
}
