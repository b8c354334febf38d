package ui

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/rs/zerolog"

	"github.com/pincer-timetabling/pincer/internal/phrase"
)

// scratchPrefix marks the folders of uploads and downloads that are under way, among those of the runs.
const scratchPrefix = ".scratch-"

// store keeps the runs and their queue. A change is on disk before anyone sees it. Any goroutine may use it.
type store struct {
	folder, program string
	limits          Limits
	log             zerolog.Logger
	// lock keeps a second server out of the folder for as long as it is open.
	lock *os.File
	// wake tells the dispatcher that a job may be able to start.
	wake chan struct{}

	mu    sync.Mutex
	runs  map[string]run
	stops map[string]context.CancelFunc // for each run that is running
}

func openStore(options Options) (*store, error) {
	folder, err := filepath.Abs(filepath.Join(options.Folder, "runs"))
	if err != nil {
		return nil, err
	}
	s := &store{
		folder: folder, program: options.Program, limits: options.Limits, log: options.Log,
		wake: make(chan struct{}, 1), runs: map[string]run{}, stops: map[string]context.CancelFunc{},
	}
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return nil, err
	}
	if s.lock, err = os.Open(folder); err != nil {
		return nil, err
	}
	if err = syscall.Flock(int(s.lock.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); errors.Is(err, syscall.EWOULDBLOCK) {
		err = fmt.Errorf("another pincer ui is using %s; end it, or give this one its own --folder", options.Folder)
	} else if err == nil {
		err = s.load()
	}
	if err != nil {
		return nil, errors.Join(err, s.lock.Close())
	}
	return s, nil
}

// load takes up where the last server left off, however it ended.
func (s *store) load() error {
	entries, err := os.ReadDir(s.folder)
	for _, entry := range entries {
		folder := filepath.Join(s.folder, entry.Name())
		if strings.HasPrefix(entry.Name(), scratchPrefix) {
			_ = os.RemoveAll(folder) // the next start tries again
			continue
		}
		r, err := loadRun(folder)
		if err != nil {
			s.warn(fmt.Errorf("%w; it is left as it is", err))
			continue
		}
		if r.Stage == running && r.Job.Stopped {
			r.Stage = idle
		} else if r.Stage == running {
			r.Stage, r.Since, r.Job.Resumed = queued, time.Time{}, true // and so first in the queue
		}
		s.runs[r.id()] = r
	}
	s.expire()
	return err
}

func (s *store) warn(err error) { s.log.Warn().Msg(hideTokens(err.Error())) }

func (s *store) scratch() (string, error) { return os.MkdirTemp(s.folder, scratchPrefix) }

func (s *store) find(id string) (run, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	r, found := s.runs[id]
	if !found {
		return r, errNoRun.with(phrase.Count(s.limits.Days, "day"))
	}
	return r, nil
}

// list returns the runs that meet a test, the longest unchanged first.
func (s *store) list(wanted func(run) bool) []run {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.listLocked(wanted)
}

func (s *store) listLocked(wanted func(run) bool) (runs []run) {
	for _, r := range s.runs {
		if wanted(r) {
			runs = append(runs, r)
		}
	}
	slices.SortFunc(runs, func(a, b run) int { return a.Since.Compare(b.Since) })
	return runs
}

// add keeps a run that was put together in a scratch folder. It never makes room by deleting another.
func (s *store) add(r run) (run, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.runs) >= s.limits.Kept {
		return r, errStoreFull.with(phrase.Count(s.limits.Kept, "run"))
	}
	r.Version, r.Stage, r.Since = stateVersion, idle, time.Now()
	if err := r.save(); err != nil {
		return r, err
	}
	scratch := r.folder
	r.folder = filepath.Join(s.folder, rand.Text())
	if err := os.Rename(scratch, r.folder); err != nil {
		return r, err
	}
	s.runs[r.id()] = r
	return r, s.lock.Sync() // which is the folder of the runs
}

// remove deletes a run that is idle.
func (s *store) remove(id string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	r := s.runs[id]
	if r.Stage != idle {
		return errOutdated
	}
	scratch := filepath.Join(s.folder, scratchPrefix+id) // so that a crash leaves no half of a run
	if err := os.Rename(r.folder, scratch); err != nil {
		return err
	}
	delete(s.runs, id)
	return os.RemoveAll(scratch)
}

func (s *store) expire() {
	oldest := time.Now().AddDate(0, 0, -s.limits.Days)
	for _, r := range s.list(func(r run) bool { return r.Stage == idle && r.Since.Before(oldest) }) {
		if err := s.remove(r.id()); err != nil {
			s.warn(err)
		}
	}
}
