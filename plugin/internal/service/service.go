// Package service answers Pincer's gRPC contract with a [host.Bounder], whether as a launched
// plugin or as a server of its own.
package service

import (
	"context"
	"errors"
	"io"
	"runtime/debug"
	"time"

	"github.com/rs/zerolog"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/plugin/internal/wire"
	pincerv1 "github.com/pincer-timetabling/pincer/proto/pincer/v1"
)

const (
	// heartbeat is the interval that the contract promises.
	heartbeat = time.Second
	// taskTimeout keeps a client that says nothing from holding its place for ever.
	taskTimeout = 30 * time.Second
	// windDown is how long the end of a call waits for a bounder that has been told to stop.
	// Native solvers do not always look up in time.
	windDown = 500 * time.Millisecond
)

// Config is what a service is made of. plugin.Service describes the fields.
type Config struct {
	Bounder                host.Bounder
	Check                  func(host.Task) error
	MaxClients, MaxThreads int
	Logger                 zerolog.Logger
}

// Versioned is a bounder that can say what it is made of.
type Versioned interface {
	Versions(ctx context.Context) (map[string]string, error)
}

// Service implements the contract.
type Service struct {
	pincerv1.UnimplementedBoundServiceServer
	config Config
	// places holds a token for each client, until its bounder has really returned.
	places chan struct{}
}

// New returns a service.
func New(config Config) *Service {
	return &Service{config: config, places: make(chan struct{}, config.MaxClients)}
}

// NewServer returns a gRPC server with the contract's message limit in place of gRPC's 4 MB.
func NewServer(options []grpc.ServerOption) *grpc.Server {
	return grpc.NewServer(append(options, grpc.MaxRecvMsgSize(wire.MaxMessageBytes))...)
}

// Describe reports the limits, and the versions of a [Versioned] bounder.
func (s *Service) Describe(ctx context.Context, _ *pincerv1.DescribeRequest) (*pincerv1.DescribeResponse, error) {
	response := &pincerv1.DescribeResponse{MaxClients: int32(s.config.MaxClients), MaxThreads: int32(s.config.MaxThreads)}
	versioned, ok := s.config.Bounder.(Versioned)
	if !ok {
		return response, nil
	}
	var err error
	response.Versions, err = versioned.Versions(ctx)
	return response, err
}

// Prove runs the bounder for one client.
func (s *Service) Prove(stream pincerv1.BoundService_ProveServer) error {
	select {
	case s.places <- struct{}{}:
	default:
		return status.Errorf(codes.ResourceExhausted, "the server is at its limit of %d clients; try again later", s.config.MaxClients)
	}
	first, err := receiveFirst(stream)
	if err != nil {
		<-s.places
		return err
	}
	task, timeLimit, err := wire.DecodeTask(first.GetTask())
	if err == nil && s.config.Check != nil {
		err = s.config.Check(task)
	}
	if err != nil {
		<-s.places
		return status.Error(codes.InvalidArgument, err.Error())
	}

	ctx, stop := context.WithCancel(s.config.Logger.WithContext(stream.Context()))
	defer stop()
	if timeLimit > 0 {
		ctx, stop = context.WithTimeout(ctx, timeLimit)
		defer stop()
	}
	run := newRun(task, s.config.MaxThreads, stop, stream.Context().Done())
	run.apply(first)
	go run.follow(stream)

	finished := make(chan struct{})
	go func() {
		s.work(ctx, run)
		<-s.places
		close(finished)
	}()
	if err := relay(ctx, stream, run.responses, finished); err != nil {
		return err
	}
	return run.outcome()
}

// work runs the bounder. A panic in it ends one call and spares the others.
func (s *Service) work(ctx context.Context, run *run) {
	defer func() {
		if value := recover(); value != nil {
			s.config.Logger.Debug().Bytes("stack", debug.Stack()).Msgf("the bounder panicked: %v", value)
			run.fail(status.Errorf(codes.Internal, "the bounder panicked: %v", value))
		}
	}()
	if run.outcome() != nil {
		return
	}
	err := s.config.Bounder.Prove(ctx, run.task, run)
	switch {
	case err == nil || ctx.Err() != nil && errors.Is(err, ctx.Err()):
	case status.Code(err) != codes.Unknown:
		run.fail(err)
	default:
		run.fail(status.Error(codes.Aborted, err.Error()))
	}
}

// relay is the stream's only sender. It returns once the bounder has finished, or has outstayed
// its context, and all that it said has been sent.
func relay(ctx context.Context, stream pincerv1.BoundService_ProveServer, responses <-chan *pincerv1.ProveResponse, finished <-chan struct{}) error {
	pulse := time.NewTicker(heartbeat)
	defer pulse.Stop()
	stopped := ctx.Done()
	var overdue <-chan time.Time
	for {
		response := &pincerv1.ProveResponse{}
		select {
		case response = <-responses:
		case <-pulse.C:
		case <-stopped:
			stopped, overdue = nil, time.After(windDown)
			continue
		case <-overdue:
			return flush(stream, responses)
		case <-finished:
			return flush(stream, responses)
		}
		if err := stream.Send(response); err != nil {
			return err
		}
	}
}

func flush(stream pincerv1.BoundService_ProveServer, responses <-chan *pincerv1.ProveResponse) error {
	for range len(responses) {
		if err := stream.Send(<-responses); err != nil {
			return err
		}
	}
	return status.FromContextError(stream.Context().Err()).Err()
}

// receiveFirst waits a limited time for the request that should carry the task.
func receiveFirst(stream grpc.ServerStream) (*pincerv1.ProveRequest, error) {
	var request *pincerv1.ProveRequest
	received := make(chan error, 1)
	go func() {
		var err error
		request, err = receive(stream)
		received <- err
	}()
	select {
	case err := <-received:
		if errors.Is(err, io.EOF) {
			return &pincerv1.ProveRequest{}, nil
		}
		return request, err
	case <-time.After(taskTimeout):
		return nil, status.Errorf(codes.DeadlineExceeded, "no task came within %v", taskTimeout)
	}
}

// receive returns the next request, io.EOF or a status.
func receive(stream grpc.ServerStream) (*pincerv1.ProveRequest, error) {
	var raw wire.Raw
	if err := stream.RecvMsg(&raw); err != nil {
		return nil, err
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
