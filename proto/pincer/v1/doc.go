// Package pincerv1 is the Go code generated from bound.proto, version 1 of the gRPC contract
// between a scheduler and a bound service.
//
// Use it to call a running "pincer-bound serve". To launch the plugin from Go, or to write one, the
// plugin package is simpler. "make proto" generates it again.
package pincerv1
