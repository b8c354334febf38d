package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// signalEcho is how long after a first signal another counts as the same one. timeout(1) and some
// wrappers signal both a process and its group.
const signalEcho = 200 * time.Millisecond

// lastWords is how long a second signal leaves standard error to take its message.
const lastWords = 100 * time.Millisecond

// interruptible returns a context that Ctrl-C, SIGTERM or a hang-up ends, so that the run delivers
// what it has. A second signal calls abort and ends the program at once.
func (a *app) interruptible(ctx context.Context, abort func()) context.Context {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	// A reader of the progress that goes away must not take the timetable with it.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)

	ctx, cancel := context.WithCancel(ctx)
	go func() {
		first := <-signals
		a.signalled.Store(true)
		cancel()
		received := time.Now()
		a.log.Debug().Stringer("signal", first).Msg("stopping")
		for range signals {
			if time.Since(received) > signalEcho {
				a.exiting.Lock()
				abort()
				a.warn("stopped at once by a second signal")
				brief, stop := context.WithTimeout(context.Background(), lastWords)
				a.flushConsole(brief)
				stop()
				os.Exit(exitFailed)
			}
		}
	}()
	return ctx
}
