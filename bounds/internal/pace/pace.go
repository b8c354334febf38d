// Package pace lets long computations share a few cores by taking turns.
//
// A bound method is straight-line code that calls [Yield] every few milliseconds. Whoever runs it
// decides, through the context, when the method has to wait there for its next turn. Since it may
// wait for long, a method measures its own effort with [Spent] and never by the wall clock.
//
// Memory is measured at each turn, and a method that must give it up finds its context ended. Only
// code that takes much of it between two calls of [Yield] has to [Reserve] it first.
//
// One goroutine at a time may use a paced context. A method that has independent tasks hands them to [Each].
package pace

import (
	"cmp"
	"context"
	"time"

	"github.com/pincer-timetabling/pincer/internal/memory"
)

type pacerKey struct{}

type pacer struct {
	gate  func()
	spent func() time.Duration
	crew  Crew // or nil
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
	return context.WithValue(ctx, pacerKey{}, &pacer{gate: gate, spent: clock})
}

// Crew calls a function for each number below n, each with a paced context of its own, and returns when all
// calls have. Lower numbers come first, and others run beside them where there are cores to spare.
type Crew func(ctx context.Context, n int, task func(ctx context.Context, i int))

// WithCrew returns a context in which [Each] uses a crew, until a gate or a budget is added.
func WithCrew(ctx context.Context, crew Crew) context.Context {
	crewed := *pacerOf(ctx)
	crewed.crew = crew
	return context.WithValue(ctx, pacerKey{}, &crewed)
}

// Each runs n tasks, perhaps side by side. The first error ends the contexts of the others, and is returned.
func Each(outer context.Context, n int, task func(ctx context.Context, i int) error) error {
	ctx, fail := context.WithCancelCause(outer)
	defer fail(nil)
	run := func(ctx context.Context, i int) {
		if ctx.Err() == nil {
			if err := task(ctx, i); err != nil {
				fail(err)
			}
		}
	}
	if crew := pacerOf(ctx).crew; crew != nil {
		crew(ctx, n, run)
	} else {
		for i := range n {
			run(ctx, i)
		}
	}
	return cmp.Or(outer.Err(), context.Cause(ctx))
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

// Reservation is memory that is set aside. Its holder calls it with how much is left to take, and
// with zero at the latest when it is done.
type Reservation func(left memory.Bytes)

type reserveKey struct{}

// worthReserving is the least amount that could matter to a memory limit.
const worthReserving = 4 * memory.MB

// WithReserve returns a context in which [Reserve] calls a function, which refuses by ending the context.
func WithReserve(ctx context.Context, reserve func(memory.Bytes) Reservation) context.Context {
	return context.WithValue(ctx, reserveKey{}, reserve)
}

// Reserve asks for memory that the caller is about to take, and ends the context if there is not so
// much. The caller must therefore [Yield] next.
func Reserve(ctx context.Context, amount memory.Bytes) Reservation {
	if reserve, ok := ctx.Value(reserveKey{}).(func(memory.Bytes) Reservation); ok && amount >= worthReserving {
		return reserve(amount)
	}
	return func(memory.Bytes) {}
}
