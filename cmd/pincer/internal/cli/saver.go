package cli

import (
	"time"

	"github.com/pincer-timetabling/pincer/timetable"
)

const (
	// saveInterval is the most work that kill -9 can lose, where the disk is quick.
	saveInterval = 250 * time.Millisecond
	// saveRest is how many times longer than a write took the saver rests after it, so that a large
	// workbook or a slow disk takes a twentieth of a core at most.
	saveRest = 20
	// maxRest keeps one stalled write from leaving the file stale for minutes.
	maxRest = 5 * time.Second
	// retryInterval is how soon a disk that was full is tried again.
	retryInterval = 5 * time.Second
)

// saver keeps a file up to date with the best timetable, without holding up the run.
type saver struct {
	write func(timetable.Timetable) error
	// warn is told when writing starts to fail.
	warn       func(error)
	latest     chan timetable.Timetable
	stop, done chan struct{}

	// unsaved is the timetable whose write failed, if the last one did.
	unsaved timetable.Timetable
}

func startSaver(write func(timetable.Timetable) error, warn func(error)) *saver {
	s := &saver{
		write: write, warn: warn,
		latest: make(chan timetable.Timetable, 1), stop: make(chan struct{}), done: make(chan struct{}),
	}
	go s.keepUp()
	return s
}

// offer replaces the timetable that waits to be written. One goroutine may call it.
func (s *saver) offer(t timetable.Timetable) {
	select {
	case <-s.latest:
	default:
	}
	s.latest <- t
}

func (s *saver) keepUp() {
	defer close(s.done)
	for {
		var retry <-chan time.Time
		if s.unsaved != nil {
			retry = time.After(retryInterval)
		}
		next := s.unsaved
		select {
		case next = <-s.latest:
		case <-retry:
		case <-s.stop:
			return
		}
		began := time.Now()
		s.save(next)
		select {
		case <-time.After(min(max(saveInterval, saveRest*time.Since(began)), maxRest)):
		case <-s.stop:
			return
		}
	}
}

func (s *saver) save(t timetable.Timetable) {
	err := s.write(t)
	if err == nil {
		s.unsaved = nil
		return
	}
	if s.unsaved == nil {
		s.warn(err)
	}
	s.unsaved = t
}

// close returns once the last timetable offered is in the file, or says why it is not.
func (s *saver) close() error {
	close(s.stop)
	<-s.done
	select {
	case s.unsaved = <-s.latest:
	default:
	}
	if s.unsaved == nil {
		return nil
	}
	return s.write(s.unsaved)
}
