// Package server is the listening end of "pincer-bound serve".
package server

import (
	"context"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/health"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/reflection"

	"github.com/pincer-timetabling/pincer/plugin"
	pincerv1 "github.com/pincer-timetabling/pincer/proto/pincer/v1"
)

const (
	// pingInterval is how long a client may be quiet before it is pinged, and how long it then has to
	// answer. A client whose machine vanishes closes nothing, and its work must stop all the same.
	pingInterval = 30 * time.Second
	// clientPingInterval is how often a client may ping. Left to itself, gRPC hangs up on one that pings
	// between calls more than once in two hours.
	clientPingInterval = time.Second
	// stopPatience limits the wait for gRPC to stop. It closes the listener at once, but then waits two
	// minutes for any connection that has yet to say a word, and leaves every call running meanwhile.
	stopPatience = time.Second
)

// Serve runs a service, with gRPC's health checks and reflection, until the context ends. Once it
// listens it calls ready with its address, in the form that gRPC clients take. The program must end
// when it returns, as some calls may not have.
func Serve(ctx context.Context, service plugin.Service, endpoint Endpoint, ready func(target string)) error {
	options := []grpc.ServerOption{
		grpc.KeepaliveParams(keepalive.ServerParameters{Time: pingInterval, Timeout: pingInterval}),
		grpc.KeepaliveEnforcementPolicy(keepalive.EnforcementPolicy{MinTime: clientPingInterval, PermitWithoutStream: true}),
	}
	if endpoint.tls != nil {
		options = append(options, grpc.Creds(credentials.NewTLS(endpoint.tls)))
	}
	server := service.NewServer(options...)
	checks := health.NewServer()
	checks.SetServingStatus(pincerv1.BoundService_ServiceDesc.ServiceName, healthpb.HealthCheckResponse_SERVING)
	healthpb.RegisterHealthServer(server, checks)
	reflection.Register(server)

	listener, err := endpoint.listen()
	if err != nil {
		return err
	}
	target := listener.Addr().String()
	if endpoint.network == "unix" {
		target = "unix:" + target
	}
	ready(target)

	ended := make(chan error, 1)
	go func() { ended <- server.Serve(listener) }()
	select {
	case err := <-ended:
		return err
	case <-ctx.Done():
	}
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		server.Stop() // a call may run for hours and has delivered all that it proved, so none is waited for
	}()
	select {
	case <-stopped:
	case <-time.After(stopPatience):
	}
	return nil
}
