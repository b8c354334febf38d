package plugin

import (
	"bytes"
	"encoding/json"
	"io"
	"strings"

	"github.com/hashicorp/go-hclog"
	"github.com/rs/zerolog"
)

// maxLineBytes is where a line of a plugin's output is cut, so that one without end takes no memory.
const maxLineBytes = 64 << 10

// bridge returns a logger for go-plugin that writes to the current zerolog logger, for debugging
// only. go-plugin warns of its own workings whenever a process ends at an awkward moment, even one
// that was killed on purpose, and the client reports every real fault in better words.
func bridge(current func() *zerolog.Logger) hclog.Logger {
	logger := hclog.NewInterceptLogger(&hclog.LoggerOptions{Output: io.Discard, Level: hclog.Off})
	logger.RegisterSink(&sink{current})
	return logger
}

type sink struct{ current func() *zerolog.Logger }

// Accept implements [hclog.SinkAdapter].
func (s *sink) Accept(_ string, level hclog.Level, message string, pairs ...any) {
	s.current().WithLevel(min(parseLevel(level.String()), zerolog.DebugLevel)).Fields(pairs).Msg(message)
}

// parseLevel reads the name of a level of hclog or zerolog. What has none is for debugging.
func parseLevel(name string) zerolog.Level {
	switch strings.ToLower(name) {
	case "trace":
		return zerolog.TraceLevel
	case "info":
		return zerolog.InfoLevel
	case "warn", "warning":
		return zerolog.WarnLevel
	case "error", "fatal", "panic":
		return zerolog.ErrorLevel
	default:
		return zerolog.DebugLevel
	}
}

// logLine logs a line of a plugin's output: an entry in the JSON of zerolog, hclog or slog at its
// own level, and anything else for debugging. It reports whether the line was such an entry.
//
// go-plugin would do this for standard error, but knows only hclog's JSON, and panics in the host
// when a field of it has an unexpected type.
func logLine(logger *zerolog.Logger, line string) (structured bool) {
	var fields map[string]any
	if json.Unmarshal([]byte(line), &fields) != nil || fields == nil {
		logger.Debug().Msg(line)
		return false
	}
	take := func(keys ...string) (text string) {
		for _, key := range keys {
			if value, ok := fields[key].(string); ok {
				text = value
			}
			delete(fields, key)
		}
		return text
	}
	level, message := take("@level", "level"), take("@message", "msg", "message")
	take("@timestamp", "time")
	logger.WithLevel(parseLevel(level)).Fields(fields).Msg(message)
	return true
}

// lineWriter hands each line that is not blank to a function. It is for one goroutine at a time.
type lineWriter struct {
	handle  func(line string)
	pending []byte
}

func (w *lineWriter) Write(data []byte) (int, error) {
	for piece := range bytes.Lines(data) {
		w.pending = append(w.pending, piece[:min(len(piece), maxLineBytes-len(w.pending))]...)
		if piece[len(piece)-1] == '\n' {
			w.flush()
		}
	}
	return len(data), nil
}

func (w *lineWriter) flush() {
	if line := strings.TrimSpace(string(w.pending)); line != "" {
		w.handle(line)
	}
	w.pending = w.pending[:0]
}
