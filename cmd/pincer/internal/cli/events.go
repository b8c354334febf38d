package cli

import (
	"io"
	"os"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/outlet"
	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/record"
	"github.com/pincer-timetabling/pincer/host"
)

// eventLog is where --events goes: the changes of cost and bound, each of which outdates those
// before it, the warnings, and the last line with the result.
type eventLog struct{ changes, warnings, last io.Writer }

// openEvents opens the event stream. A file is written in place, for others to follow, and stays
// open until the program ends.
func (a *app) openEvents(path string) (*eventLog, error) {
	if !isStream(path) {
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
		checked := &checkedWriter{w: file}
		return &eventLog{checked, checked, checked}, err
	}
	s, err := a.openStream(path)
	if err != nil {
		return nil, err
	}
	last := outlet.Notice
	if isStdout(path) { // where the events take the place of the summary
		last = outlet.Answer
	}
	return &eventLog{s.Writer(outlet.Chatter), s.Writer(outlet.Notice), s.Writer(last)}, nil
}

func (e *eventLog) write(event host.Event) {
	out := e.changes
	if event.Kind == host.WarningEvent {
		out = e.warnings
	}
	_ = record.WriteEvent(out, event) // the writer keeps its error for the last event
}
