package plugin

import (
	"github.com/rs/zerolog"
	"google.golang.org/grpc"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/memory"
	"github.com/pincer-timetabling/pincer/plugin/internal/service"
	"github.com/pincer-timetabling/pincer/plugin/internal/wire"
	pincerv1 "github.com/pincer-timetabling/pincer/proto/pincer/v1"
)

// Service answers the gRPC contract for clients that did not launch this process. It treats its
// bounder as [Serve] does.
type Service struct {
	// Bounder works on every call. With a [Client], each call has a process of its own.
	Bounder host.Bounder
	// Check, if not nil, sees each valid task before any work. Its error refuses the task.
	Check func(host.Task) error
	// MaxClients limits the calls of Prove at a time, and MaxThreads the cores of each. Both must be
	// at least one.
	MaxClients, MaxThreads int
	// Logger is what the bounder finds in its context.
	Logger zerolog.Logger
}

// messageCopies is about the multiple of a request's length that it takes in memory: as it arrives, raw,
// decoded and encoded again, and all that once more in the call's process.
const messageCopies = 8

// NewServer returns a gRPC server that offers the service. Listening is left to the caller.
func (s Service) NewServer(options ...grpc.ServerOption) *grpc.Server {
	if allowed, limited := memory.Allowed(); limited {
		options = append(options, grpc.MaxRecvMsgSize(int(min(allowed.Most/messageCopies, wire.MaxMessageBytes))))
	}
	server := service.NewServer(options)
	pincerv1.RegisterBoundServiceServer(server, service.New(service.Config(s)))
	return server
}
