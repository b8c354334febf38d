package record

import (
	"encoding/json"
	"io"

	"github.com/pincer-timetabling/pincer/host"
)

type eventHead struct {
	Version int    `json:"version"`
	Event   string `json:"event"`
}

// WriteEvent writes an event as one line of JSON.
func WriteEvent(w io.Writer, event host.Event) error {
	line := struct {
		eventHead
		point
		Gap     *int   `json:"gap"`
		Message string `json:"message,omitempty"`
	}{eventHead: eventHead{Version, string(event.Kind)}, point: pointOf(event.Progress), Message: event.Warning}
	if event.HasCost {
		line.Gap = new(event.Cost - event.Bound)
	}
	return json.NewEncoder(w).Encode(line)
}

// WriteLastEvent writes the line that ends a stream of events.
func WriteLastEvent(w io.Writer, result *host.Result) error {
	return json.NewEncoder(w).Encode(struct {
		eventHead
		outcome
	}{eventHead{Version, "result"}, outcomeOf(result)})
}
