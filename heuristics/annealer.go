// Package heuristics finds good timetables by construction and simulated annealing. It proves
// nothing: pair it with a bounder to learn how good they are.
package heuristics

import (
	"context"
	"fmt"
	"math"
	"sync"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/anneal"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/memory"
	"github.com/pincer-timetabling/pincer/internal/phrase"
)

// Annealer is Pincer's own [host.Heuristic]. It anneals in ever longer rounds, the last of which
// ends at the time limit: periods before rooms where that works, and else both at once. It breaks
// off to polish the timetables that bounders send. Each core that it is given runs a search of its own.
type Annealer struct{}

// String returns the name that the annealer goes by in results.
func (Annealer) String() string { return source }

// Search implements [host.Heuristic].
func (Annealer) Search(ctx context.Context, task host.Task, link host.Link) error {
	tables := anneal.NewTables(instance.New(task.Problem, task.Formulation))
	ctx, stop := context.WithCancel(ctx)
	var searches sync.WaitGroup
	defer searches.Wait()
	defer stop()
	for started, most := 0, math.MaxInt; ; {
		state := link.State()
		for ; started < min(state.Threads, most); started++ {
			if started > 0 && memoryIsShort() {
				most = started
				link.Send(host.Update{Warning: fmt.Sprintf("annealing is kept to %s for want of memory; a higher --memory-limit would help", phrase.Count(most, "core"))})
				break
			}
			search := newSearch(tables, link, started, task.Seed)
			searches.Go(func() {
				search.run(ctx)
				stop() // a search ends early only when there is nothing to anneal
			})
		}
		select {
		case <-state.Changed:
		case <-ctx.Done():
			return nil
		}
	}
}

// memoryIsShort reports whether the process holds a third of its limit. The searches' populations and
// garbage will take that to about half, and the other half is for the bound.
func memoryIsShort() bool {
	limit, limited := memory.Allowed()
	return limited && memory.Held() > limit.Now/3
}
