package turns

import (
	"sync"
	"time"
)

// stopwatch adds up stretches of time, which may overlap. Any goroutine may use it.
type stopwatch struct {
	mu      sync.Mutex
	total   time.Duration // up to since
	since   time.Time
	runners int
}

func (w *stopwatch) start() { w.add(1) }

func (w *stopwatch) stop() { w.add(-1) }

func (w *stopwatch) read() time.Duration {
	total, _ := w.add(0)
	return total
}

func (w *stopwatch) running() bool {
	_, runners := w.add(0)
	return runners > 0
}

// add changes the number of stretches under way, and returns the total and that number.
func (w *stopwatch) add(runners int) (time.Duration, int) {
	w.mu.Lock()
	defer w.mu.Unlock()
	now := time.Now()
	w.total += time.Duration(w.runners) * now.Sub(w.since)
	w.since, w.runners = now, w.runners+runners
	return w.total, w.runners
}
