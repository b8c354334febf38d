// Package batch runs many independent solves, on this machine or as Slurm job arrays, and gives back
// verified results.
//
// Both ways run the same script, an ordinary pincer solve, in a folder that is named by a hash of all
// that the task asks. A folder with a whole result is a task done, so a batch resumes by being run again.
// A proof is reused under any limits of time, cores and memory. docs/sweep.md has the layout.
package batch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/memory"
	"github.com/pincer-timetabling/pincer/timetable"
)

// folderVersion is that of the folder's layout. Its file is also the lock.
const folderVersion = "1"

// patience is how long a solve may overrun its time limit, and how late a file may show on another
// machine. NFS remembers for a minute that a file was not there.
var patience = 90 * time.Second

// ErrInterrupted is the error of a task that the end of the context cut short, or kept from starting.
var ErrInterrupted = errors.New("interrupted")

// Task is one solve.
type Task struct {
	Problem     *timetable.Problem
	Formulation timetable.Formulation
	Seed        uint64
	// TimeLimit counts from the task's own start. Zero means none.
	TimeLimit time.Duration
	// Start, if not nil, is a feasible timetable to begin with.
	Start timetable.Timetable
}

// Outcome is what became of a task. It has a result, an error or both.
type Outcome struct {
	// Result has been scored afresh. Equal tasks share it.
	Result *host.Result
	// Err says why the task did not run to its end. The next batch in the folder tries it again.
	Err error
	// Reused says that the folder held the result already.
	Reused bool
}

// Options say how tasks are run.
type Options struct {
	// Threads and Memory are for each task. Zero leaves them to the batch.
	Threads int
	Memory  memory.Bytes
	// Flags are further flags of pincer solve.
	Flags []string
	// Jobs is the most tasks that run at once. Zero means as many as there are cores for.
	Jobs int

	// Slurm sends the tasks out as job arrays, with these further options of sbatch.
	Slurm  bool
	Sbatch []string

	// Program is the path of pincer. Empty means this program.
	Program string
	// Tell, if not nil, hears news for the user, on the goroutine that called [Batch.Run].
	Tell func(news string)
}

// Batch is a folder of tasks, which no other batch can open until it is closed.
type Batch struct {
	options Options
	folder  string
	lock    *os.File
}

// Open makes a folder for tasks, or takes up an earlier one.
func Open(folder string, options Options) (_ *Batch, err error) {
	b := &Batch{options: options}
	if options.Tell == nil {
		b.options.Tell = func(string) {}
	}
	if options.Program == "" {
		if b.options.Program, err = os.Executable(); err != nil {
			return nil, err
		}
	}
	if b.folder, err = filepath.Abs(folder); err != nil {
		return nil, err
	}
	if options.Slurm {
		if err := findSlurm(); err != nil {
			return nil, err
		}
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	if b.lock, err = os.OpenFile(filepath.Join(folder, "version"), os.O_RDWR|os.O_CREATE, 0o666); err != nil {
		return nil, err
	}
	if err := b.claim(); err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", folder, err), b.Close())
	}
	return b, nil
}

// claim locks the folder and checks its version.
func (b *Batch) claim() error {
	switch err := syscall.Flock(int(b.lock.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); {
	case errors.Is(err, syscall.EWOULDBLOCK):
		return errors.New("another pincer is working in this folder; wait for it, or choose another")
	case err != nil: // some clusters mount their file systems without locks
		b.options.Tell(fmt.Sprintf("%s cannot be locked (%v), so start no second pincer in it.", b.folder, err))
	}
	text, err := io.ReadAll(b.lock)
	switch version := strings.TrimSpace(string(text)); {
	case err != nil || version == folderVersion:
	case version == "":
		_, err = b.lock.WriteString(folderVersion + "\n")
	default:
		err = fmt.Errorf("the folder has format version %.20q and this release reads %s; use a newer Pincer, or another folder", version, folderVersion)
	}
	return err
}

// attempts lists the folders of solves by their question.
func (b *Batch) attempts() map[string][]string {
	folders := make(map[string][]string)
	entries, _ := os.ReadDir(b.folder) // what cannot be listed is solved again
	for _, entry := range entries {
		question, _, _ := strings.Cut(entry.Name(), "-")
		folders[question] = append(folders[question], filepath.Join(b.folder, entry.Name()))
	}
	return folders
}

// Close frees the folder.
func (b *Batch) Close() error { return b.lock.Close() }

// Run gives each task's outcome. It calls ended, if that is not nil, as they come in and on its own
// goroutine. When the context ends, it stops the tasks and gives what they have found.
//
// A task that fails spoils no other. An error means that none could be run, or that Slurm may still
// be running some.
func (b *Batch) Run(ctx context.Context, tasks []Task, ended func(task int, outcome Outcome)) ([]Outcome, error) {
	solves, err := b.plan(tasks)
	if err != nil {
		return nil, err
	}
	outcomes := make([]Outcome, len(tasks))
	finish := func(s *solve, outcome Outcome) {
		if outcome.Result == nil {
			outcome.Result = outcomes[s.tasks[0]].Result // of an earlier attempt
		}
		if outcome.Err != nil && ctx.Err() != nil {
			outcome.Err = ErrInterrupted
		}
		for _, i := range s.tasks {
			if outcomes[i] = outcome; ended != nil {
				ended(i, outcome)
			}
		}
	}
	var open []*solve
	attempts := b.attempts()
	for _, s := range solves {
		result, err := s.read()
		if err != nil {
			if proof := s.provedIn(attempts[s.question]); proof != nil {
				result, err = proof, nil
			}
		}
		if err == nil {
			finish(s, Outcome{Result: result, Reused: true})
			continue
		}
		open = append(open, s)
		for _, i := range s.tasks {
			outcomes[i] = Outcome{Result: result, Err: ErrInterrupted}
		}
	}
	if b.options.Slurm {
		return outcomes, b.runOnSlurm(ctx, open, finish)
	}
	return outcomes, b.runHere(ctx, open, finish)
}
