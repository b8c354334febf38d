package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"

	"golang.org/x/sys/unix"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/outlet"
	"github.com/pincer-timetabling/pincer/internal/atomicfile"
)

// stallPoll is how often an answer that waits for a stalled reader looks whether it has moved.
const stallPoll = 50 * time.Millisecond

// stream is a pipe, a device or a standard stream that a run writes to. Outputs that lead to the
// same one share it, which keeps their lines whole and in order.
type stream struct {
	*outlet.Outlet
	name string
	info fs.FileInfo
	// hasTimetable says that its answer is worth rescuing even from a reader that has left.
	hasTimetable bool
}

// leftOpen is a standard stream, which only the end of the program closes.
type leftOpen struct{ io.Writer }

func (leftOpen) Close() error { return nil }

func isStream(path string) bool { return path == standardStream || atomicfile.IsStream(path) }

// queueOutput puts the standard streams behind outlets, so that no reader can hold up a run. Other
// commands have no time limit and catch no signal, so they wait for their readers as usual.
func (a *app) queueOutput() {
	standard := func(name string, file *os.File) *stream {
		info, _ := file.Stat() // without it, the stream is shared with no other
		if shared := a.findStream(info); shared != nil {
			return shared
		}
		return a.addStream(name, info, func() (io.WriteCloser, error) { return leftOpen{file}, nil })
	}
	a.stdoutStream, a.stderrStream = standard("standard output", os.Stdout), standard("standard error", os.Stderr)
	a.stdout.w = a.stdoutStream.Writer(outlet.Answer)
	a.console.out, a.console.chatterOut = a.stderrStream.Writer(outlet.Notice), a.stderrStream.Writer(outlet.Chatter)
}

func (a *app) findStream(info fs.FileInfo) *stream {
	for _, s := range a.streams {
		if os.SameFile(s.info, info) {
			return s
		}
	}
	return nil
}

func (a *app) addStream(name string, info fs.FileInfo, open func() (io.WriteCloser, error)) *stream {
	s := &stream{Outlet: outlet.New(open), name: name, info: info}
	a.streams = append(a.streams, s)
	return s
}

// openStream returns the stream that a path leads to.
func (a *app) openStream(path string) (*stream, error) {
	if path == standardStream {
		return a.stdoutStream, nil
	}
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if shared := a.findStream(info); shared != nil {
		return shared, nil
	}
	open := func() (io.WriteCloser, error) { return os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0) }
	if info.Mode()&fs.ModeNamedPipe != 0 {
		if err := unix.Access(path, unix.W_OK); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		return a.addStream(path, info, open), nil
	}
	file, err := open()
	if err != nil {
		return nil, err
	}
	return a.addStream(path, info, func() (io.WriteCloser, error) { return file, nil }), nil
}

// closeStreams gives the readers what is queued for them, and fails if an answer is lost. Standard
// error stays open for the last word.
func (a *app) closeStreams() error {
	for _, s := range a.streams {
		if s != a.stderrStream {
			s.Close()
		}
	}
	var errs []error
	for _, s := range a.streams {
		err := a.awaitReader(s)
		backlog := s.Backlog()
		stalled := errors.Is(err, outlet.ErrStalled) || errors.Is(err, outlet.ErrUnopened)
		switch {
		case err == nil && backlog.Dropped > 0:
			a.warn(fmt.Sprintf("%d lines were left out of %s, because its reader fell behind", backlog.Dropped, s.name))
		case err == nil, s == a.stderrStream && backlog.Answer == nil:
		case stalled && backlog.Answer == nil:
			a.warn(fmt.Sprintf("%s is incomplete: %v", s.name, err))
		case stalled, s.hasTimetable && backlog.Answer != nil:
			errs = append(errs, s.rescue(backlog.Answer, err))
		default:
			errs = append(errs, s.explain(err))
		}
	}
	return errors.Join(errs...)
}

// awaitReader flushes a stream. An answer also waits for a reader that has stalled, as a pager does,
// unless a signal has come. A file has no reader, so however slow its disk is, it is waited for.
func (a *app) awaitReader(s *stream) error {
	err := s.Flush(context.Background())
	onDisk := s.info != nil && s.info.Mode().IsRegular()
	if !errors.Is(err, outlet.ErrStalled) || !onDisk && s.Backlog().Answer == nil {
		return err
	}
	if !onDisk && !a.signalled.Load() && a.console.width == nil { // on a terminal it would spoil a pager's screen
		a.warn(fmt.Sprintf("the answer waits for the reader of %s; a signal ends the wait", s.name))
	}
	for errors.Is(err, outlet.ErrStalled) && (onDisk || !a.signalled.Load()) {
		time.Sleep(stallPoll)
		err = s.Flush(context.Background())
	}
	return err
}

func (s *stream) explain(err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot write %s: %w", s.name, err)
}

func (s *stream) rescue(answer []byte, cause error) error {
	what := "the answer"
	if s.hasTimetable {
		what = "the timetable"
	}
	return rescue(what, "", answer, s.explain(cause))
}

// rescue tries the temporary folder, which is often another disk, when an output cannot be written.
func rescue(what, extension string, content []byte, cause error) error {
	spare, err := os.CreateTemp("", "pincer-rescued-*"+extension)
	if err != nil {
		return cause
	}
	if _, err := spare.Write(content); errors.Join(err, spare.Sync(), spare.Close()) != nil {
		_ = os.Remove(spare.Name())
		return cause
	}
	return fmt.Errorf("%w; %s is saved in %s instead", cause, what, spare.Name())
}

// flushConsole gives the reader of standard error the program's last words, unless it has stalled.
func (a *app) flushConsole(ctx context.Context) {
	if a.stderrStream != nil {
		_ = a.stderrStream.Flush(ctx) // there is nowhere left to say so
	}
}
