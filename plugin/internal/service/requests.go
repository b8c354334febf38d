package service

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/plugin/internal/wire"
	pincerv1 "github.com/pincer-timetabling/pincer/proto/pincer/v1"
	"github.com/pincer-timetabling/pincer/timetable"
)

// taskTimeout keeps a client that says nothing from holding its place for ever.
const taskTimeout = 30 * time.Second

// Search feeds the client's later requests to the host.
func (c *call) Search(ctx context.Context, task host.Task, link host.Link) error {
	var err error
	for err == nil {
		var request *pincerv1.ProveRequest
		if request, err = receive(ctx, c.stream); err == nil {
			err = c.apply(task, link, request)
		}
	}
	if !errors.Is(err, io.EOF) && ctx.Err() == nil {
		c.fail(err)
	}
	return nil
}

func (c *call) apply(task host.Task, link host.Link, request *pincerv1.ProveRequest) error {
	if request.GetTask() != nil {
		return status.Error(codes.InvalidArgument, "only the first request may carry a task")
	}
	if err := c.setThreads(request); err != nil {
		return status.Error(codes.InvalidArgument, err.Error())
	}
	best := wire.DecodeTimetable(request.GetBest())
	link.Send(host.Update{Timetable: best}) // even without one, it wakes the bounder to its threads
	c.vet(task, best, request.Cost, link.State())
	c.testRefutation()
	return nil
}

func (c *call) setThreads(request *pincerv1.ProveRequest) error {
	if threads := request.GetThreads(); threads < 0 {
		return fmt.Errorf("the number of threads is %d; give 0 or more", threads)
	} else if request.Threads != nil {
		c.threads.Store(threads)
	}
	return nil
}

// vet warns the client of what is wrong with its timetable and claimed cost, either of which may be
// nil. It reports whether the timetable is feasible. The host's best one is not scored again.
func (c *call) vet(task host.Task, best timetable.Timetable, claimed *int64, state host.State) bool {
	if best == nil {
		if claimed != nil {
			c.warn("a cost without its timetable was passed over")
		}
		return false
	}
	cost := state.Cost
	if !state.HasBest || !slices.Equal(best, state.Best) {
		var err error
		if cost, err = wire.Verify(task, best); err != nil {
			c.warn("the client's timetable was passed over: %v", err)
			return false
		}
	}
	if claimed != nil && *claimed != int64(cost) {
		c.warn("the client's timetable costs %d, not %d as claimed", cost, *claimed)
	}
	return true
}

// receiveFirst waits a limited time for the request that should carry the task.
func receiveFirst(stream grpc.ServerStream) (*pincerv1.ProveRequest, error) {
	late := status.Errorf(codes.DeadlineExceeded, "no task came within %v", taskTimeout)
	ctx, cancel := context.WithTimeoutCause(context.Background(), taskTimeout, late)
	defer cancel()
	request, err := receive(ctx, stream)
	if errors.Is(err, io.EOF) {
		return &pincerv1.ProveRequest{}, nil
	}
	return request, err
}

// receive returns the next request, io.EOF, a status or the cause of the context's end. After an
// error the stream must not be read again, as gRPC gives up a read only with the whole call.
func receive(ctx context.Context, stream grpc.ServerStream) (*pincerv1.ProveRequest, error) {
	var raw wire.Raw
	received := make(chan error, 1)
	go func() { received <- stream.RecvMsg(&raw) }()
	select {
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	case err := <-received:
		if err != nil {
			return nil, err
		}
	}
	var request pincerv1.ProveRequest
	err := wire.Unmarshal(&raw, &request)
	switch {
	case errors.Is(err, wire.ErrPastLimit):
		return nil, status.Error(codes.ResourceExhausted, err.Error())
	case err != nil:
		return nil, status.Error(codes.InvalidArgument, err.Error())
	}
	return &request, nil
}
