// Package plugin runs a [host.Bounder] in a process of its own, so that a solver which crashes or
// overruns costs a bound and never a timetable. It needs no cgo.
//
// [Client] is the host's end: a bounder that launches a plugin and relays to it. [Serve] is the
// plugin's end. They meet through go-plugin, over mutual TLS, and speak the gRPC contract in
// package pincerv1. [Service] offers the same contract on a server of the caller's own.
package plugin

import (
	"context"

	goplugin "github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"

	pincerv1 "github.com/pincer-timetabling/pincer/proto/pincer/v1"
)

const (
	// pluginName is the one entry in go-plugin's set of plugins.
	pluginName = "bound"
	// levelVariable tells a plugin the least level of log entry that its host wants.
	levelVariable = "PINCER_PLUGIN_LOG_LEVEL"
	// memoryMark, on a line before its handshake, says that a plugin takes its share of the memory
	// limit from standard input. Any other is sent nothing there, as it may take input for the end.
	memoryMark = "pincer-memory:1"
)

// handshake tells a launch from a run by hand. The cookie is no secret: TLS authenticates.
var handshake = goplugin.HandshakeConfig{
	ProtocolVersion:  1,
	MagicCookieKey:   "PINCER_PLUGIN_COOKIE",
	MagicCookieValue: "pincer.v1.BoundService",
}

// adapter presents the contract to go-plugin. The host's end has no server.
type adapter struct {
	goplugin.NetRPCUnsupportedPlugin
	server pincerv1.BoundServiceServer
}

func (a adapter) GRPCServer(_ *goplugin.GRPCBroker, server *grpc.Server) error {
	pincerv1.RegisterBoundServiceServer(server, a.server)
	return nil
}

func (adapter) GRPCClient(_ context.Context, _ *goplugin.GRPCBroker, conn *grpc.ClientConn) (any, error) {
	return conn, nil
}
