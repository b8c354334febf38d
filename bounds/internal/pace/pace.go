// Package pace lets long computations share a few cores by taking turns.
//
// A bound method is straight-line code that calls [Yield] every few milliseconds. Whoever runs it
// decides, through the context, when the method has to wait there for its next turn. Since it may
// wait for long, a method measures its own effort with [Spent] and never by the wall clock.
//
// One goroutine at a time may use a paced context.
package pace

import (
	"context"
	"time"
)

type pacerKey struct{}

type pacer struct {
	gate  func()
	spent func() time.Duration
}

var processStart = time.Now()

func pacerOf(ctx context.Context) *pacer {
	if p, ok := ctx.Value(pacerKey{}).(*pacer); ok {
		return p
	}
	return &unpaced
}

var unpaced = pacer{gate: func() {}, spent: func() time.Duration { return time.Since(processStart) }}

// WithGate returns a context in which every [Yield] first passes the gate. The gate blocks until
// the caller may go on or the context has ended. The clock tells how long the caller has run.
func WithGate(ctx context.Context, gate func(), clock func() time.Duration) context.Context {
	return context.WithValue(ctx, pacerKey{}, &pacer{gate, clock})
}

// WithBudget returns a context that ends at the first [Yield] after the caller has run for the
// given time, not counting its waits.
func WithBudget(ctx context.Context, budget time.Duration) (context.Context, context.CancelFunc) {
	outer := pacerOf(ctx)
	end := outer.spent() + budget
	ctx, cancel := context.WithCancel(ctx)
	return WithGate(ctx, func() {
		outer.gate()
		if outer.spent() >= end {
			cancel()
		}
	}, outer.spent), cancel
}

// Yield waits for the caller's turn and returns the context's error. It costs well under a
// microsecond when there is no need to wait.
func Yield(ctx context.Context) error {
	pacerOf(ctx).gate()
	return ctx.Err()
}

// Spent reads a clock that stands still while the caller waits. Only differences have meaning.
func Spent(ctx context.Context) time.Duration { return pacerOf(ctx).spent() }
