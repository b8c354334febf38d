package turns

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
)

// lanes are the goroutines of a job: its own, or else the tasks that it waits for. The first so many run as
// the job has cores. Any goroutine may use them.
type lanes struct {
	cores  atomic.Int32
	widest atomic.Int32 // the most that there have been since the last deal, those to come included
	coming atomic.Int32 // tasks that have yet to join
	clock  stopwatch    // of all together

	mu   sync.Mutex
	open []*lane
}

type lane struct {
	place atomic.Int32
	wake  chan struct{}
	clock stopwatch
}

// give changes the number of cores.
func (ls *lanes) give(cores int) {
	ls.mu.Lock()
	defer ls.mu.Unlock()
	ls.cores.Store(int32(cores))
	ls.rouse()
}

func (ls *lanes) rouse() {
	for place, l := range ls.open {
		if l.place.Store(int32(place)); place < int(ls.cores.Load()) {
			select {
			case l.wake <- struct{}{}:
			default:
			}
		}
	}
}

// wanted returns how many cores the job has lately had a use for.
func (ls *lanes) wanted() int {
	ls.mu.Lock()
	defer ls.mu.Unlock()
	return max(int(ls.widest.Swap(ls.width())), 1)
}

func (ls *lanes) width() int32 { return int32(len(ls.open)) + ls.coming.Load() }

// join opens a lane behind the others. It counts as running until it passes its gate.
func (ls *lanes) join(l *lane) {
	ls.mu.Lock()
	defer ls.mu.Unlock()
	l.place.Store(int32(len(ls.open)))
	ls.open = append(ls.open, l)
	ls.widest.Store(max(ls.widest.Load(), ls.width()))
	ls.clock.start()
	l.clock.start()
}

func (ls *lanes) leave(l *lane) {
	ls.mu.Lock()
	defer ls.mu.Unlock()
	ls.open = slices.DeleteFunc(ls.open, func(other *lane) bool { return other == l })
	ls.clock.stop()
	l.clock.stop()
	ls.rouse()
}

// gate holds a lane until it has a core.
func (ls *lanes) gate(ctx context.Context, l *lane) {
	for l.place.Load() >= ls.cores.Load() && ctx.Err() == nil {
		ls.clock.stop()
		l.clock.stop()
		select {
		case <-l.wake:
		case <-ctx.Done():
		}
		ls.clock.start()
		l.clock.start()
	}
}

func newLane() *lane { return &lane{wake: make(chan struct{}, 1)} }

// paced returns the context for a job's own lane, whose clock includes its tasks'.
func (ls *lanes) paced(ctx context.Context, own *lane) context.Context {
	return pace.WithCrew(pace.WithGate(ctx, func() { ls.gate(ctx, own) }, ls.clock.read), func(ctx context.Context, n int, task func(context.Context, int)) {
		ls.leave(own)
		defer ls.join(own)
		var tasks sync.WaitGroup
		for i := range n {
			l := newLane()
			ls.coming.Store(int32(n - 1 - i))
			ls.join(l)
			ls.gate(ctx, l)
			tasks.Go(func() {
				defer ls.leave(l)
				task(pace.WithGate(ctx, func() { ls.gate(ctx, l) }, l.clock.read), i)
			})
		}
		tasks.Wait()
	})
}
