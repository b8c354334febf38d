package host

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/internal/features"
)

// role is what a worker is to the run. Roles combine into sets.
type role uint8

const (
	ownBounder role = 1 << iota
	outsideBounder
	heuristic
	feed

	anyBounder = ownBounder | outsideBounder
	anyRole    = anyBounder | heuristic | feed
)

// worker is the run's record of a heuristic, bounder or feed, and is that worker's [Link].
type worker struct {
	run      *run
	name     string
	role     role
	work     func(context.Context, Task, Link) error
	features []string // that a bounder knows
	returned chan struct{}

	// The run's lock guards the rest.
	cancel context.CancelFunc
	// running says that work has been called and has not returned. busy says that the run still
	// expects something of the worker.
	running, busy       bool
	failed, discredited bool
	threads             int
	warnings            int
	bound               Bound
	method              string // the source of the update that brought the bound
	infeasibility       *Infeasibility
}

func (r *run) enlistWorkers() {
	enlist := func(who any, role role, work func(context.Context, Task, Link) error) {
		name := strings.TrimPrefix(fmt.Sprintf("%T", who), "*")
		if named, ok := who.(fmt.Stringer); ok {
			name = named.String()
		}
		r.workers = append(r.workers, &worker{
			run: r, name: name, role: role, work: work, features: features.KnownTo(who),
			returned: make(chan struct{}), cancel: func() {}, busy: true,
		})
	}
	for _, b := range r.options.Bounders {
		enlist(b, ownBounder, b.Prove)
	}
	for _, b := range r.options.OutsideBounders {
		enlist(b, outsideBounder, b.Prove)
	}
	for _, h := range r.options.Heuristics {
		enlist(h, heuristic, h.Search)
	}
	for _, f := range r.options.Feeds {
		enlist(f, feed, f.Search)
	}
}

func (r *run) startWorkers(ctx context.Context) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.shareCores()
	for _, w := range r.workers {
		if !w.busy {
			close(w.returned)
			continue
		}
		var workerCtx context.Context
		workerCtx, w.cancel = context.WithCancel(ctx)
		w.running = true
		go w.serve(workerCtx)
	}
}

func (w *worker) is(roles role) bool { return w.role&roles != 0 }

// dismiss asks the worker to stop, and expects no more of it. The caller holds the lock.
func (w *worker) dismiss() {
	w.busy = false
	w.cancel()
}

// methods names the methods behind the worker's bound.
func (w *worker) methods() string {
	var methods []string
	for _, part := range w.bound.Parts {
		if part.Value > 0 && part.Method != "" && !slices.Contains(methods, part.Method) {
			methods = append(methods, part.Method)
		}
	}
	return cmp.Or(strings.Join(methods, " + "), w.method)
}

func (w *worker) serve(ctx context.Context) {
	err := errors.New("its goroutine exited") // stands if work calls runtime.Goexit
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
		if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
			err = nil
		}
		w.retire(err)
	}()
	task, link := w.run.task, Link(w)
	if w.is(anyBounder) {
		task, link = Relax(task, link, w.name, w.features)
	}
	err = w.work(ctx, task, link)
}

// retire records that the worker has returned, and gives its cores to the others.
func (w *worker) retire(err error) {
	r := w.run
	r.mu.Lock()
	defer r.mu.Unlock()
	defer close(w.returned)
	w.running = false
	w.dismiss()
	if r.over {
		return
	}
	if err != nil {
		w.failed = true
		r.warn(w, fmt.Sprintf("%s failed: %v", w.name, err))
	}
	r.shareCores()
	r.announce()
}

// State implements [Link].
func (w *worker) State() State {
	r := w.run
	r.mu.Lock()
	defer r.mu.Unlock()
	state := State{Bound: r.bestBound(ownBounder), Lead: r.lead, Leads: r.leads, Threads: w.threads, Changed: r.changed}
	if r.cheapest != nil {
		state.HasBest, state.Best, state.Cost = true, r.cheapest.timetable, r.cheapest.score.Cost
	}
	return state
}

// Send implements [Link]. The checks run on the sender's goroutine and outside the lock, so a
// worker that sends too much slows only itself.
func (w *worker) Send(update Update) {
	r := w.run
	source := cmp.Or(update.Source, w.name)
	found, faults := w.screen(&update, source)

	r.mu.Lock()
	defer r.mu.Unlock()
	if r.over {
		return
	}
	defer r.announce()
	for _, fault := range faults {
		r.warnSparingly(w, fmt.Sprintf("%s sent nonsense, which is ignored: %v", w.name, fault))
	}
	if update.Warning != "" {
		r.warnSparingly(w, update.Warning)
	}
	if found != nil {
		if w.is(anyBounder) {
			r.lead = found.timetable
			r.leads++
		}
		r.takeTimetable(found, w.is(feed))
	}
	if !w.discredited && (update.Bound != nil || update.Infeasibility != nil) {
		r.takeClaims(w, source, update.Bound, update.Infeasibility)
	}
}

// screen verifies an update's timetable and strips the update of claims that make no sense.
func (w *worker) screen(update *Update, source string) (found *verified, faults []error) {
	if update.Timetable != nil {
		var err error
		if found, err = w.run.checker.verify(update.Timetable, source); err != nil {
			faults = append(faults, fmt.Errorf("an infeasible timetable from %s: %w", source, err))
		}
	}
	if !w.is(anyBounder) && (update.Bound != nil || update.Infeasibility != nil) {
		update.Bound, update.Infeasibility = nil, nil
		faults = append(faults, errors.New("a proof, which only a bounder may send"))
	}
	if update.Bound != nil {
		if err := w.run.checker.checkBound(*update.Bound); err != nil {
			update.Bound = nil
			faults = append(faults, fmt.Errorf("a malformed bound from %s: %w", source, err))
		}
	}
	return found, faults
}
