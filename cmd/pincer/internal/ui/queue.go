package ui

import (
	"context"
	"sync"
	"time"

	"github.com/pincer-timetabling/pincer/internal/phrase"
)

// expiryInterval is fine enough for a limit that is counted in days.
const expiryInterval = time.Hour

func isQueued(r run) bool { return r.Stage == queued }

// enqueue gives an idle run a job. A run that has one keeps it, so a double click does no harm.
func (s *store) enqueue(id string, j job) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	r := s.runs[id]
	switch busy := s.listLocked(func(r run) bool { return r.Stage != idle }); {
	case r.Stage != idle:
		return nil
	case len(busy) >= s.limits.Runs+s.limits.Queue:
		return errQueueFull.with(phrase.Count(s.limits.Queue, "run"))
	}
	r.Stage, r.Since, r.Job = queued, time.Now(), j
	if err := r.save(); err != nil {
		return err
	}
	s.runs[id] = r
	s.nudge()
	return nil
}

// halt takes a run out of the queue, or has its command deliver what it has.
func (s *store) halt(id string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch r := s.runs[id]; r.Stage {
	case running:
		r.Job.Stopped = true
		s.keepLocked(r)
		s.stops[id]()
	case queued:
		s.moveLocked(r, idle)
	}
}

// keepLocked notes a change. If the disk refuses, the queue still moves on, and a restart does the job again.
func (s *store) keepLocked(r run) {
	if err := r.save(); err != nil {
		s.warn(err)
	}
	s.runs[r.id()] = r
}

// moveLocked begins a stage.
func (s *store) moveLocked(r run, next stage) run {
	r.Stage, r.Since = next, time.Now()
	s.keepLocked(r)
	s.nudge()
	return r
}

func (s *store) nudge() {
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

// work does the jobs in the order in which they came, until the context ends. It returns a function
// that waits for their commands to have gone.
func (s *store) work(ctx context.Context) (wait func()) {
	var workers sync.WaitGroup
	workers.Go(func() {
		for expiry := time.Tick(expiryInterval); ctx.Err() == nil; {
			s.dispatch(ctx, &workers)
			select {
			case <-s.wake:
			case <-expiry:
				s.expire()
			case <-ctx.Done():
			}
		}
	})
	return workers.Wait
}

func (s *store) dispatch(ctx context.Context, workers *sync.WaitGroup) {
	s.mu.Lock()
	defer s.mu.Unlock()
	waiting := s.listLocked(isQueued)
	for _, r := range waiting[:min(len(waiting), s.limits.Runs-len(s.stops))] {
		err := r.clear() // before a page can take the last job's events for this one's
		r = s.moveLocked(r, running)
		stoppable, stop := context.WithCancel(ctx)
		s.stops[r.id()] = stop
		workers.Go(func() {
			defer stop()
			if err == nil {
				err = s.perform(stoppable, r)
			}
			if ctx.Err() != nil {
				return // on disk it is still running, so the next server takes it up
			}
			if err != nil {
				r.Job.Trouble = s.inPlainWords(err).Error()
			}
			s.mu.Lock()
			defer s.mu.Unlock()
			delete(s.stops, r.id())
			s.moveLocked(r, idle)
		})
	}
}
