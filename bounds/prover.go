// Package bounds proves lower bounds on the cost of a timetable.
//
// It holds native code: CaDiCaL is linked in and HiGHS is loaded when first needed. A solver that
// crashes takes its process down, so most programs should reach it through package plugin.
package bounds

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/pincer-timetabling/pincer/bounds/internal/conflict"
	"github.com/pincer-timetabling/pincer/bounds/internal/highs"
	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/bounds/internal/turns"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/phrase"
)

// Prover is Pincer's own [host.Bounder]. It runs the method that the task names, or else a schedule
// of methods that ends in an exact one.
type Prover struct{}

// String returns the name that the prover goes by in results.
func (Prover) String() string { return "pincer-bound" }

// Versions returns the version of each native solver, or "missing: " and how to get it.
func Versions() map[string]string {
	version, err := highs.Version()
	if err != nil {
		version = "missing: " + err.Error()
	}
	return map[string]string{"cadical": sat.Version(), "highs": version}
}

// Prove implements [host.Bounder].
func (Prover) Prove(ctx context.Context, task host.Task, link host.Link) error {
	r := newRun(task, link)
	if task.EarlierOutline != "" {
		if err := r.whole.Remember(task.EarlierOutline); err != nil {
			r.warn(fmt.Errorf("the earlier outline cannot be read, so the bound starts afresh: %w", err))
		}
	}
	if task.Method == "" {
		r.schedule()
	} else if err := r.choose(task.Method); err != nil {
		return err
	}
	r.work(ctx)
	if method, refuted := r.whole.Refuted(); refuted {
		r.explain(ctx, method)
	}
	return nil
}

// run is one call of Prove.
type run struct {
	task  host.Task
	link  host.Link
	whole *ledger.Account
	jobs  []*turns.Job
	// components are those of the time part, if it is split.
	components []*component
	news       chan struct{} // the ledger has changed
	warned     map[any]bool
}

func newRun(task host.Task, link host.Link) *run {
	r := &run{task: task, link: link, news: make(chan struct{}, 1), warned: map[any]bool{}}
	r.whole = ledger.New(instance.New(task.Problem, task.Formulation), func() {
		select {
		case r.news <- struct{}{}:
		default:
		}
	})
	return r
}

// method is the form of every bound method. One that gave way for memory is called again on the same
// account, where its bound still stands.
type method func(ctx context.Context, account *ledger.Account) error

// add appends a job that runs a method on an account.
func (r *run) add(name string, method method, account *ledger.Account) *turns.Job {
	job := &turns.Job{Name: name, Work: func(ctx context.Context) error { return method(ctx, account) }}
	r.jobs = append(r.jobs, job)
	return job
}

// choose sets up one method by name.
func (r *run) choose(name string) error {
	method, err := catalog.Find(name)
	if err != nil {
		return err
	}
	if method.NeedsHiGHS {
		if _, err := highs.Version(); err != nil {
			return err
		}
	}
	if beyond := r.whole.Instance().Beyond(); !method.KnowsRules && len(beyond) > 0 {
		r.warn(fmt.Errorf("method %s leaves out %s, so its bound is true but may be low", method.Name, phrase.List(beyond, len(beyond))))
	}
	setUps[method.Name](r)
	return nil
}

// work runs the jobs until they have ended, or the bound can rise no further.
func (r *run) work(ctx context.Context) {
	ctx, stop := context.WithCancel(ctx)
	var publisher sync.WaitGroup
	publisher.Go(func() {
		defer stop()
		r.publish(ctx)
		r.sendBound() // now, as HiGHS can take seconds to notice that it should stop
	})
	r.takeTurns(ctx, r.jobs...)
	stop()
	publisher.Wait()
	r.sendBound()
}

func (r *run) takeTurns(ctx context.Context, jobs ...*turns.Job) {
	turns.Run(ctx, jobs, func() (int, <-chan struct{}) {
		state := r.link.State()
		return state.Threads, state.Changed
	}, turns.Process{}, r.warn)
}

// warn tells the user, once, of a method's failure or its want of memory. The schedule expects some
// models to be too large for any machine, and passes over them in silence.
func (r *run) warn(err error) {
	var subject any = err.Error()
	if shortage, ok := errors.AsType[turns.Shortage](err); ok {
		subject = turns.Shortage{Job: shortage.Job, LeftOut: shortage.LeftOut} // whatever the amounts
	}
	tooLarge := errors.Is(err, instance.ErrTooLarge)
	if !r.warned[subject] && (!tooLarge || r.task.Method != "") {
		r.warned[subject] = true
		r.link.Send(host.Update{Warning: err.Error()})
	}
}

// explain reports a proof of infeasibility at once, and then its causes.
func (r *run) explain(ctx context.Context, method string) {
	r.link.Send(host.Update{Source: method, Infeasibility: &host.Infeasibility{Method: method}})
	r.takeTurns(ctx, &turns.Job{Name: "the search for causes", Work: func(ctx context.Context) error {
		found, err := conflict.Explain(ctx, r.task, func(cause host.Cause) {
			r.link.Send(host.Update{Source: method, Infeasibility: &host.Infeasibility{Method: method, Causes: []host.Cause{cause}}})
		})
		if errors.Is(err, conflict.ErrNoTimetable) {
			return nil
		} else if err == nil { // it shows the proof to be false, which the host must get to know
			r.link.Send(host.Update{Source: conflict.Method, Timetable: found})
		}
		return err
	}})
}
