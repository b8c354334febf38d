package host

import "time"

// maxQueuedEvents is how far the listener may fall behind before it misses any. Each event may hold
// a timetable, so there must be an end to them.
const maxQueuedEvents = 1000

// emit completes an event and queues it. The caller holds the lock, and the run is not yet finished.
func (r *run) emit(source string, event Event) {
	if r.options.OnEvent == nil {
		return
	}
	event.Progress = Progress{Elapsed: time.Since(r.began), Source: source, Bound: r.bestBound(anyBounder)}
	if r.answer != nil {
		event.HasCost, event.Cost = true, r.answer.score.Cost
	}
	if r.events = append(r.events, event); len(r.events) > maxQueuedEvents {
		r.events = withoutOutdated(r.events)
	}
	wake(r.mail)
}

// withoutOutdated keeps the warnings, and the latest event of each other kind.
func withoutOutdated(events []Event) (kept []Event) {
	latest := map[EventKind]int{}
	for i, event := range events {
		latest[event.Kind] = i
	}
	for i, event := range events {
		if event.Kind == WarningEvent || i == latest[event.Kind] {
			kept = append(kept, event)
		}
	}
	return kept
}

func (r *run) deliverEvents() {
	r.mu.Lock()
	events := r.events
	r.events = nil
	r.mu.Unlock()
	for _, event := range events {
		r.options.OnEvent(event)
	}
}
