package cli

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"time"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/outlet"
)

const (
	// relayBuffer takes all that a pipe holds in one read.
	relayBuffer = 64 << 10
	// relayPatience is how long the last of a scheduler's output is waited for. It takes that long
	// only if a daemon has kept the pipe open.
	relayPatience = 250 * time.Millisecond
)

// schedulerOutput returns the file that a scheduler should write to, and a function to call once it
// has ended. Where standard error is a pipe or a socket, the scheduler gets a pipe of its own, which
// a stalled reader cannot block. A terminal or a file it gets as it is, as it could tell the change.
func (a *app) schedulerOutput() (output *os.File, finish func(), err error) {
	stderr := a.stderrStream
	if stderr.info == nil || stderr.info.Mode()&(fs.ModeNamedPipe|fs.ModeSocket) == 0 {
		return os.Stderr, func() {}, nil
	}
	source, output, err := os.Pipe()
	if err != nil {
		return nil, nil, fmt.Errorf("making a pipe for the scheduler: %w", err)
	}
	running, ended := context.WithCancel(context.Background())
	relayed := make(chan struct{})
	go func() {
		defer close(relayed)
		defer source.Close()
		for buffer := make([]byte, relayBuffer); ; {
			count, err := source.Read(buffer)
			if err != nil {
				return
			}
			_, _ = stderr.Writer(outlet.Chatter).Write(buffer[:count])
			_ = stderr.Flush(running) // a reader that is only slow sets the pace, and misses nothing
		}
	}()
	return output, func() {
		ended()
		_ = output.Close()
		select {
		case <-relayed:
		case <-time.After(relayPatience):
		}
	}, nil
}
