package service

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync/atomic"
	"time"

	"github.com/rs/zerolog"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/features"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/plugin/internal/wire"
	pincerv1 "github.com/pincer-timetabling/pincer/proto/pincer/v1"
)

const (
	// backlog is how many responses may wait for a slow client before the bounder has to wait too.
	backlog = 64
	// windDown is how long the end of a call waits for a bounder that has been told to stop.
	// Native solvers do not always look up in time.
	windDown = 500 * time.Millisecond
)

// call is one call of Prove. It is a run of [host.Solve], which owns the best timetable, the bound
// and the stop rule. The call is that run's two workers: a bounder that copies its updates to the
// client, and a feed of the client's timetables. Any goroutine may use it.
type call struct {
	config    Config
	stream    pincerv1.BoundService_ProveServer
	responses chan *pincerv1.ProveResponse
	stop      func() // ends the run

	threads    atomic.Int32 // what the client has asked for
	refutation atomic.Pointer[refutation]
	failure    atomic.Pointer[error]
}

// solve runs the task of the first request, and returns the status that the call should end with.
func (c *call) solve(ctx context.Context, first *pincerv1.ProveRequest) error {
	if missing := features.Missing(first.GetTask().GetRequiredFeatures(), features.KnownTo(c.config.Bounder)); len(missing) > 0 {
		return status.Errorf(codes.Unimplemented, "the task requires %.500s, which the server does not know", phrase.List(missing, len(missing)))
	}
	task, timeLimit, err := wire.DecodeTask(first.GetTask())
	if err == nil && c.config.Check != nil {
		err = c.config.Check(task)
	}
	if err == nil {
		c.threads.Store(int32(c.config.MaxThreads))
		err = c.setThreads(first)
	}
	if err != nil {
		return status.Error(codes.InvalidArgument, err.Error())
	}
	options := host.Options{
		Bounders: []host.Bounder{c}, Feeds: []host.Heuristic{c},
		TimeLimit: timeLimit, Threads: c.config.MaxThreads, WindDown: windDown,
	}
	if best := wire.DecodeTimetable(first.GetBest()); c.vet(task, best, first.Cost, host.State{}) {
		options.Start = best
	}

	result, err := host.Solve(ctx, task, options)
	if errors.Is(err, host.ErrFalseClaim) {
		return status.Error(codes.DataLoss, err.Error())
	} else if err != nil {
		return status.Error(codes.Internal, err.Error())
	}
	if proof := result.Infeasibility; proof != nil { // found by the host's counting
		c.queue(host.Update{Source: proof.Method, Infeasibility: proof})
	}
	if failure := c.failure.Load(); failure != nil {
		return *failure
	}
	return nil
}

// String names the bounder in warnings, and in the status for a false claim.
func (c *call) String() string { return "the service" }

// Features takes every problem whole, so that the client hears of nothing but that problem.
func (c *call) Features() []string { return features.All() }

// Prove runs the service's bounder. The call ends with it, though the client may have more to say.
func (c *call) Prove(ctx context.Context, task host.Task, link host.Link) error {
	context.AfterFunc(ctx, c.stop) // the host ends it once the bounder has returned or is refuted
	defer func() {
		if value := recover(); value != nil {
			zerolog.Ctx(ctx).Debug().Bytes("stack", debug.Stack()).Msgf("the bounder panicked: %v", value)
			c.fail(status.Errorf(codes.Internal, "the bounder panicked: %v", value))
		}
	}()
	task, link = host.Relax(task, tap{c, task, link}, c.String(), features.KnownTo(c.config.Bounder))
	err := c.config.Bounder.Prove(ctx, task, link)
	switch {
	case err == nil || ctx.Err() != nil && errors.Is(err, ctx.Err()):
	case status.Code(err) != codes.Unknown:
		c.fail(err)
	default:
		c.fail(status.Error(codes.Aborted, err.Error()))
	}
	return nil
}

// fail ends the call with a status, unless it has one already.
func (c *call) fail(err error) {
	c.failure.CompareAndSwap(nil, &err)
	c.stop()
}

func (c *call) warn(format string, args ...any) {
	c.queue(host.Update{Warning: fmt.Sprintf(format, args...)})
}

func (c *call) queue(update host.Update) {
	select {
	case c.responses <- wire.EncodeUpdate(update):
	case <-c.stream.Context().Done():
	}
}

// tap is the bounder's link: the host's, with the client listening in and setting the threads.
type tap struct {
	call *call
	task host.Task
	link host.Link
}

// State implements [host.Link].
func (t tap) State() host.State {
	state := t.link.State()
	state.Threads = min(state.Threads, int(t.call.threads.Load()))
	return state
}

// Send implements [host.Link]. The update is queued before the host sees it, so that a call which
// ends on it has delivered it.
func (t tap) Send(update host.Update) {
	if update.Timetable != nil {
		if _, err := wire.Verify(t.task, update.Timetable); err != nil {
			t.call.warn("a timetable from %s was passed over: %v", update.Source, err)
			update.Timetable = nil
		}
	}
	t.call.queue(update)
	if update.Infeasibility != nil {
		t.call.refutation.Store(&refutation{update.Infeasibility, t.link})
		update.Infeasibility = nil
	}
	t.link.Send(update)
	t.call.testRefutation()
}

// refutation is the bounder's proof that no timetable exists, and its link to the host.
type refutation struct {
	proof *host.Infeasibility
	link  host.Link
}

// testRefutation shows the host the proof once there is a timetable to hold it to. Any sooner, the
// host would stop at the first cause or after a few seconds, where a client may wait for narrower ones.
func (c *call) testRefutation() {
	if r := c.refutation.Load(); r != nil && r.link.State().HasBest {
		r.link.Send(host.Update{Infeasibility: r.proof})
	}
}
