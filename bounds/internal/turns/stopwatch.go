package turns

import (
	"sync"
	"time"
)

// stopwatch adds up stretches of time. Any goroutine may use it.
type stopwatch struct {
	mu    sync.Mutex
	total time.Duration
	since time.Time // zero while stopped
}

func (w *stopwatch) start() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.since = time.Now()
}

func (w *stopwatch) stop() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.total, w.since = w.total+time.Since(w.since), time.Time{}
}

func (w *stopwatch) running() bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	return !w.since.IsZero()
}

func (w *stopwatch) read() time.Duration {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.since.IsZero() {
		return w.total
	}
	return w.total + time.Since(w.since)
}
