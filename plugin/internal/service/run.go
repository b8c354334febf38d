package service

import (
	"errors"
	"fmt"
	"io"
	"sync"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/plugin/internal/wire"
	pincerv1 "github.com/pincer-timetabling/pincer/proto/pincer/v1"
	"github.com/pincer-timetabling/pincer/timetable"
)

// backlog is how many responses may wait for a slow client before the bounder has to wait too.
const backlog = 64

// run is one call of Prove, and the bounder's [host.Link]. Nothing enters its state on the client's
// word: a bounder uses the best cost as a cut-off, so a false one would lead to a false bound.
type run struct {
	task       host.Task
	maxThreads int
	responses  chan *pincerv1.ProveResponse
	stop       func()          // ends the bounder's context
	ended      <-chan struct{} // closed when the call is over

	mutex         sync.Mutex // guards the fields below
	state         host.State
	changed       chan struct{}
	boundSource   string
	infeasibility *host.Infeasibility
	failure       error
}

func newRun(task host.Task, maxThreads int, stop func(), ended <-chan struct{}) *run {
	changed := make(chan struct{})
	return &run{
		task: task, maxThreads: maxThreads, stop: stop, ended: ended, changed: changed,
		responses: make(chan *pincerv1.ProveResponse, backlog),
		state:     host.State{Threads: maxThreads, Changed: changed},
	}
}

// State implements [host.Link].
func (r *run) State() host.State {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.state
}

// Send implements [host.Link]. The update is queued before it changes the state, so that a call
// which ends on it has delivered it.
func (r *run) Send(update host.Update) {
	cost := 0
	if update.Timetable != nil {
		var err error
		if cost, err = wire.Verify(r.task, update.Timetable); err != nil {
			r.warn("a timetable from %s was passed over: %v", update.Source, err)
			update.Timetable = nil
		}
	}
	r.queue(update)
	r.change(func(state *host.State) {
		if update.Timetable != nil {
			state.Lead = update.Timetable
			state.Leads++
			offer(state, update.Timetable, cost)
		}
		if update.Bound != nil && update.Bound.Value() > state.Bound {
			state.Bound, r.boundSource = update.Bound.Value(), update.Source
		}
		if update.Infeasibility != nil {
			r.infeasibility = update.Infeasibility
		}
	})
}

// follow applies the client's later requests until it has no more.
func (r *run) follow(stream grpc.ServerStream) {
	for {
		request, err := receive(stream)
		switch {
		case errors.Is(err, io.EOF):
			return
		case err != nil:
			r.fail(err)
			return
		case request.GetTask() != nil:
			r.fail(status.Error(codes.InvalidArgument, "only the first request may carry a task"))
			return
		}
		r.apply(request)
	}
}

// apply takes in a request's threads and timetable.
func (r *run) apply(request *pincerv1.ProveRequest) {
	if threads := int(request.GetThreads()); threads < 0 {
		r.fail(status.Errorf(codes.InvalidArgument, "the number of threads is %d; give 0 or more", threads))
	} else if request.Threads != nil {
		r.change(func(state *host.State) { state.Threads = min(threads, r.maxThreads) })
	}

	best := wire.DecodeTimetable(request.GetBest())
	if best == nil {
		if request.Cost != nil {
			r.warn("a cost without its timetable was passed over")
		}
		return
	}
	cost, err := wire.Verify(r.task, best)
	if err != nil {
		r.warn("the client's timetable was passed over: %v", err)
		return
	}
	if request.Cost != nil && request.GetCost() != int64(cost) {
		r.warn("the client's timetable costs %d, not %d as claimed", cost, request.GetCost())
	}
	r.change(func(state *host.State) { offer(state, best, cost) })
}

func offer(state *host.State, verified timetable.Timetable, cost int) {
	if !state.HasBest || cost < state.Cost {
		state.HasBest, state.Best, state.Cost = true, verified, cost
	}
}

// change edits the state, wakes whoever waits on it, and stops the bounder once the gap is closed
// or a timetable refutes it.
func (r *run) change(edit func(*host.State)) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	edit(&r.state)
	close(r.changed)
	r.changed = make(chan struct{})
	r.state.Changed = r.changed

	switch {
	case !r.state.HasBest:
		return
	case r.infeasibility != nil:
		r.failure = status.Errorf(codes.DataLoss, "method %q claims that no timetable exists, but one is verified",
			r.infeasibility.Method)
	case r.state.Bound > r.state.Cost:
		r.failure = status.Errorf(codes.DataLoss, "method %q claims a bound of %d, but a verified timetable costs %d",
			r.boundSource, r.state.Bound, r.state.Cost)
	case r.state.Bound < r.state.Cost:
		return
	}
	r.stop()
}

func (r *run) warn(format string, args ...any) {
	r.queue(host.Update{Warning: fmt.Sprintf(format, args...)})
}

func (r *run) queue(update host.Update) {
	select {
	case r.responses <- wire.EncodeUpdate(update):
	case <-r.ended:
	}
}

// fail stops the bounder and ends the call with a status, unless it has one already.
func (r *run) fail(err error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.failure == nil {
		r.failure = err
	}
	r.stop()
}

// outcome returns the status that the call should end with.
func (r *run) outcome() error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.failure
}
