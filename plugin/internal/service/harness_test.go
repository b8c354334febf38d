package service

import (
	"context"
	"errors"
	"io"
	"net"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"

	"github.com/pincer-timetabling/pincer/host"
	pincerv1 "github.com/pincer-timetabling/pincer/proto/pincer/v1"
)

// The limits of the service under test.
const testClients, testThreads = 2, 3

// serve runs a service on loopback until the test ends, and returns its address.
func serve(t *testing.T, bounder host.BounderFunc) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	server := NewServer(nil)
	pincerv1.RegisterBoundServiceServer(server, New(Config{Bounder: bounder, MaxClients: testClients, MaxThreads: testThreads}))
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(server.Stop)
	return listener.Addr().String()
}

func dial(t *testing.T, target string) *grpc.ClientConn {
	t.Helper()
	conn, err := grpc.NewClient(target, grpc.WithTransportCredentials(insecure.NewCredentials()), grpc.WithNoProxy())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close() })
	return conn
}

// connect serves a bounder on loopback and connects to it.
func connect(t *testing.T, bounder host.BounderFunc) *grpc.ClientConn {
	t.Helper()
	return dial(t, serve(t, bounder))
}

// open starts a call of Prove and sends requests. If the server has refused one, Recv says why.
func open(ctx context.Context, t *testing.T, conn *grpc.ClientConn, requests ...*pincerv1.ProveRequest) pincerv1.BoundService_ProveClient {
	t.Helper()
	stream, err := pincerv1.NewBoundServiceClient(conn).Prove(ctx)
	if err != nil {
		t.Fatal(err)
	}
	for _, request := range requests {
		_ = stream.Send(request)
	}
	return stream
}

// next returns the next response that is no heartbeat.
func next(t *testing.T, stream pincerv1.BoundService_ProveClient) *pincerv1.ProveResponse {
	t.Helper()
	for {
		response, err := stream.Recv()
		if err != nil {
			t.Fatal(err)
		}
		if response.String() != "" {
			return response
		}
	}
}

// outcome closes the requests and returns the status that the call ends with.
func outcome(stream pincerv1.BoundService_ProveClient) error {
	_ = stream.CloseSend()
	for {
		if _, err := stream.Recv(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// opening is a first request. Its one lecture costs 5 in room 0 and 7 in room 1.
func opening() *pincerv1.ProveRequest {
	return &pincerv1.ProveRequest{Task: &pincerv1.Task{Problem: &pincerv1.Problem{
		Days: 1, PeriodsPerDay: 2,
		Courses: []*pincerv1.Course{{Name: "a", Teacher: "t", Lectures: 1, Students: 15, Unavailable: []int32{1}}},
		Rooms:   []*pincerv1.Room{{Name: "large", Capacity: 10}, {Name: "small", Capacity: 8}},
	}}}
}

func placing(room, period int32) *pincerv1.ProveRequest {
	return &pincerv1.ProveRequest{Best: &pincerv1.Timetable{Lectures: []*pincerv1.Lecture{{Room: room, Period: period}}}}
}

func boundOf(value int) host.Update {
	return host.Update{Source: "guess", Bound: &host.Bound{Parts: []host.Part{{Value: value}}}}
}

// sending returns a bounder that sends updates and then works until it is stopped.
func sending(updates ...host.Update) host.BounderFunc {
	return func(ctx context.Context, _ host.Task, link host.Link) error {
		for _, update := range updates {
			link.Send(update)
		}
		<-ctx.Done()
		return ctx.Err()
	}
}
