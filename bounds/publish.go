package bounds

import (
	"context"
	"encoding/json"
	"time"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/instance"
)

// publishEvery spaces out bounds that do not close the gap, as each carries all of its reasons.
const publishEvery = 50 * time.Millisecond

// publish sends the bound as it changes and passes the run's best timetables on to the components.
// It returns when the context ends or nothing is left to prove.
func (r *run) publish(ctx context.Context) {
	var due <-chan time.Time // set while there is news to send
	bestSeen := -1
	for {
		state := r.link.State()
		if _, refuted := r.whole.Refuted(); refuted {
			return
		}
		if state.HasBest && state.Cost != bestSeen {
			bestSeen = state.Cost
			courseDays := instance.CourseDays(r.task.Problem, state.Best)
			for _, component := range r.components {
				component.observe(state.Best, courseDays)
			}
		}
		if state.HasBest && r.whole.Value() >= state.Cost {
			return
		}
		select {
		case <-r.news:
			if due == nil {
				due = time.After(publishEvery)
			}
		case <-due:
			due = nil
			r.sendBound()
		case <-state.Changed:
		case <-ctx.Done():
			return
		}
	}
}

// sendBound sends the ledger's statement, in the name of the method that last raised it.
func (r *run) sendBound() {
	bound := r.whole.Statement()
	if r.task.WantsOutline {
		outline, _ := json.Marshal(r.whole.Outlines()) // they hold only numbers and names
		bound.Outline = string(outline)
	}
	r.link.Send(host.Update{Source: r.whole.LastRaisedBy(), Bound: &bound})
}
