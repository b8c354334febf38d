// Package watch follows the timetable file of another scheduler, and starts and stops that scheduler.
package watch

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/timetable"
)

const (
	// pollInterval is how often the file is looked at. Polling works on network file systems, where
	// notifications do not, and costs one stat call.
	pollInterval = 25 * time.Millisecond
	// settleTime is how long a bad file must stay as it is to earn a note. A scheduler that writes
	// in place is caught half way now and then, which is not worth telling.
	settleTime = 100 * time.Millisecond
	// stampGrain is the coarsest clock of any file system. A file younger than this can change
	// without its time stamp showing it.
	stampGrain = 2 * time.Second
	// maxHashed is far more than any timetable that the readers accept.
	maxHashed = 1 << 28
)

// Source is the name under which the scheduler's timetables appear in a run.
const Source = "scheduler"

// Scheduler is the process that writes the file.
type Scheduler interface {
	// Ended reports whether it has gone and, if so, whether it failed.
	Ended() (bool, error)
	// Stop ends it, if that is the follower's business, and returns when it has gone.
	Stop() error
}

// Follower is a feed for [host.Options] that sends each feasible timetable written to a file.
type Follower struct {
	Path string
	// ReadTimetable reads the file, in any form that goes with the task's instance.
	ReadTimetable func(path string) (timetable.Timetable, []string, error)
	// Scheduler, if not nil, is stopped when the run ends, and ends the feed when it exits.
	Scheduler Scheduler
}

func (f Follower) String() string { return "the scheduler" }

// Search implements [host.Heuristic].
func (f Follower) Search(ctx context.Context, task host.Task, link host.Link) error {
	file := &followedFile{path: f.Path, read: f.Read, task: task, link: link}
	// A scheduler may write its best timetable as it exits.
	defer func() {
		file.poll()
		file.complain()
	}()
	ticks := time.NewTicker(pollInterval)
	defer ticks.Stop()
	for {
		file.poll()
		if f.Scheduler != nil {
			if ended, err := f.Scheduler.Ended(); ended {
				return err
			}
		}
		select {
		case <-ticks.C:
		case <-ctx.Done():
			if f.Scheduler == nil {
				return nil
			}
			return f.Scheduler.Stop()
		}
	}
}

// followedFile remembers what was last read from a file.
type followedFile struct {
	read func(host.Task) (Scored, []string, error)
	path string
	task host.Task
	link host.Link

	info   fs.FileInfo
	hashed time.Time
	digest [sha256.Size]byte
	// fault is what is wrong with the file, until the user has been told.
	fault      error
	faultSince time.Time
}

func (f *followedFile) poll() {
	changed, err := f.changed()
	if changed {
		err = f.offer()
		f.fault, f.faultSince = err, time.Now()
	}
	if err != nil && !changed && !errors.Is(err, fs.ErrNotExist) {
		f.fault = err
	}
	if time.Since(f.faultSince) >= settleTime {
		f.complain()
	}
}

func (f *followedFile) complain() {
	if f.fault != nil {
		f.link.Send(host.Update{Warning: fmt.Sprintf("passed over a half-written or infeasible timetable: %v", f.fault)})
		f.fault = nil
	}
}

// changed reports whether the file's content differs from what it was at the last call.
func (f *followedFile) changed() (bool, error) {
	info, err := os.Stat(f.path)
	if err != nil {
		return false, err
	}
	if !info.Mode().IsRegular() {
		return false, fmt.Errorf("%s is not a regular file", f.path)
	}
	if f.info != nil && os.SameFile(info, f.info) && info.Size() == f.info.Size() &&
		info.ModTime().Equal(f.info.ModTime()) && f.hashed.Sub(info.ModTime()) > stampGrain {
		return false, nil
	}
	now := time.Now()
	digest, err := digestOf(f.path)
	if err != nil {
		return false, err
	}
	changed := digest != f.digest
	f.info, f.hashed, f.digest = info, now, digest
	return changed, nil
}

func digestOf(path string) (digest [sha256.Size]byte, err error) {
	file, err := os.Open(path)
	if err != nil {
		return digest, err
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, io.LimitReader(file, maxHashed))
	hash.Sum(digest[:0])
	return digest, err
}

// offer sends the file's timetable to the run, or says why it will not do.
func (f *followedFile) offer() error {
	read, notes, err := f.read(f.task)
	if err != nil {
		return err
	}
	for _, note := range notes {
		f.link.Send(host.Update{Warning: note})
	}
	f.link.Send(host.Update{Source: Source, Timetable: read.Timetable})
	return nil
}

// Scored is a feasible timetable with its cost.
type Scored struct {
	Timetable timetable.Timetable
	Cost      int
}

// Read returns the timetable in the file, if it is feasible, and the reader's notes.
func (f Follower) Read(task host.Task) (Scored, []string, error) {
	t, notes, err := f.ReadTimetable(f.Path)
	if err != nil {
		return Scored{}, nil, err
	}
	score, err := timetable.Evaluate(task.Problem, task.Formulation, t)
	if err != nil {
		return Scored{}, nil, err
	}
	if !score.Feasible() {
		return Scored{}, nil, fmt.Errorf("%s: %s", f.Path, score.Violations[0].Message)
	}
	// The empty timetable of a problem without lectures must not be nil, which means none.
	return Scored{append(timetable.Timetable{}, t...), score.Cost}, notes, nil
}
