// Package service answers Pincer's gRPC contract with a [host.Bounder], whether as a launched
// plugin or as a server of its own.
package service

import (
	"cmp"
	"context"
	"time"

	"github.com/rs/zerolog"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/features"
	"github.com/pincer-timetabling/pincer/plugin/internal/wire"
	pincerv1 "github.com/pincer-timetabling/pincer/proto/pincer/v1"
)

// heartbeat is the interval that the contract promises.
const heartbeat = time.Second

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
	// places holds a token for each client, until its run has ended.
	places chan struct{}
}

// New returns a service.
func New(config Config) *Service {
	return &Service{config: config, places: make(chan struct{}, config.MaxClients)}
}

// NewServer returns a gRPC server with the contract's message limit in place of gRPC's 4 MB, unless
// the options have their own.
func NewServer(options []grpc.ServerOption) *grpc.Server {
	return grpc.NewServer(append([]grpc.ServerOption{grpc.MaxRecvMsgSize(wire.MaxMessageBytes)}, options...)...)
}

// Describe reports the limits, the features, and the versions of a [Versioned] bounder.
func (s *Service) Describe(ctx context.Context, request *pincerv1.DescribeRequest) (*pincerv1.DescribeResponse, error) {
	response := &pincerv1.DescribeResponse{
		MaxClients: int32(s.config.MaxClients), MaxThreads: int32(s.config.MaxThreads), Features: features.KnownTo(s.config.Bounder),
	}
	versioned, ok := s.config.Bounder.(Versioned)
	if !ok || request.GetSkipVersions() {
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

	ctx, stop := context.WithCancel(s.config.Logger.WithContext(stream.Context()))
	defer stop()
	c := &call{config: s.config, stream: stream, stop: stop, responses: make(chan *pincerv1.ProveResponse, backlog)}
	outcome := make(chan error, 1)
	go func() {
		err := c.solve(ctx, first)
		<-s.places
		outcome <- err
	}()
	return relay(stream, c.responses, outcome)
}

// relay is the stream's only sender. It returns the call's outcome once all that came before it has
// been sent.
func relay(stream pincerv1.BoundService_ProveServer, responses <-chan *pincerv1.ProveResponse, outcome <-chan error) error {
	pulse := time.NewTicker(heartbeat)
	defer pulse.Stop()
	for {
		response := &pincerv1.ProveResponse{}
		select {
		case response = <-responses:
		case <-pulse.C:
		case err := <-outcome:
			return cmp.Or(flush(stream, responses), err)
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
