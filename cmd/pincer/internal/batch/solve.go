package batch

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/record"
	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/atomicfile"
	"github.com/pincer-timetabling/pincer/internal/memory"
	"github.com/pincer-timetabling/pincer/timetable"
)

// The files in a solve's folder.
const (
	instanceFile  = "instance.json"
	timetableFile = "timetable.csv"
	scriptFile    = "solve.sh"
	resultFile    = "result.json"
	logFile       = "log"
)

// solveScript takes the quoted folder and the command. An attempt goes on from the last one's timetable.
const solveScript = `#!/bin/sh
folder=%s
[ -f "$folder/` + timetableFile + `" ] && set -- --start "$folder/` + timetableFile + `"
exec %s "$@" "$folder/` + instanceFile + `" -o "$folder/` + timetableFile + `" >"$folder/` + resultFile + `" 2>"$folder/` + logFile + `"
`

// errNoResult says that a solve has left no result, or only a part of one.
var errNoResult = errors.New("it left no result")

// solve is a task with its folder.
type solve struct {
	Task
	// tasks are the indices of all that ask for it.
	tasks []int
	// question is a hash of the instance, the start and the flags. The key, which names the folder,
	// adds one of the limits on time, cores and memory.
	question, key, folder string
	instance, start       []byte
	flags                 []string
}

// plan gives one solve for each distinct task.
func (b *Batch) plan(tasks []Task) (solves []*solve, err error) {
	instances, byKey := make(map[*timetable.Problem][]byte), make(map[string]*solve)
	for i, task := range tasks {
		s := &solve{Task: task, instance: instances[task.Problem], flags: slices.Concat(task.flags(), b.options.Flags)}
		if s.instance == nil {
			if s.instance, err = format.MarshalJSON(task.Problem); err != nil {
				return nil, err
			}
			instances[task.Problem] = s.instance
		}
		if task.Start != nil {
			if s.start, err = format.MarshalTimetable(timetableFile, task.Problem, task.Start); err != nil {
				return nil, err
			}
		}
		s.question = hash("%s\n%q %q", s.instance, s.start, s.flags)
		s.key = s.question + "-" + hash("%d %d %d", s.TimeLimit, b.options.Threads, b.options.Memory)[:8]
		s.folder = filepath.Join(b.folder, s.key)
		if byKey[s.key] == nil {
			byKey[s.key], solves = s, append(solves, s)
		}
		byKey[s.key].tasks = append(byKey[s.key].tasks, i)
	}
	return solves, nil
}

func hash(layout string, values ...any) string {
	return fmt.Sprintf("%.8x", sha256.Sum256(fmt.Appendf(nil, layout, values...)))
}

func (t Task) flags() []string {
	flags := []string{fmt.Sprint("--seed=", t.Seed), "--formulation=" + t.Formulation.Name()}
	standard, _ := timetable.ParseFormulation(t.Formulation.Name()) // every formulation has a standard one's name
	for _, term := range timetable.Terms() {
		if weight := t.Formulation.Weight(term); weight != standard.Weight(term) {
			flags = append(flags, fmt.Sprintf("--weight=%v=%d", term, weight))
		}
	}
	return flags
}

func (s *solve) path(file string) string { return filepath.Join(s.folder, file) }

// prepare readies the folder for a new attempt. The script comes last, as a job waits for that alone.
func (s *solve) prepare(program string, threads int, limit memory.Bytes) error {
	timeLimit := "none"
	if s.TimeLimit > 0 {
		timeLimit = s.TimeLimit.String()
	}
	command := append([]string{program, "solve", "--json", "--quiet", "--threads=" + strconv.Itoa(threads), "--time-limit=" + timeLimit}, s.flags...)
	if limit > 0 {
		command = append(command, fmt.Sprintf("--memory-limit=%dMB", limit/memory.MB))
	}
	err := errors.Join(os.MkdirAll(s.folder, 0o777), os.RemoveAll(s.path(resultFile)), os.RemoveAll(s.path(logFile)))
	if err == nil {
		err = write(s.path(instanceFile), s.instance)
	}
	if err == nil && !s.hasTimetable() {
		if err = os.RemoveAll(s.path(timetableFile)); s.start != nil {
			err = write(s.path(timetableFile), s.start)
		}
	}
	if err != nil {
		return err
	}
	return write(s.path(scriptFile), fmt.Appendf(nil, solveScript, quote(s.folder), quote(command...)))
}

// hasTimetable reports whether an earlier attempt left one to go on from. A damaged one would fail every attempt.
func (s *solve) hasTimetable() bool {
	t, _, err := format.ReadTimetable(s.path(timetableFile), s.Problem)
	if err != nil {
		return false
	}
	score, err := timetable.Evaluate(s.Problem, s.Formulation, t)
	return err == nil && score.Feasible()
}

// provedIn looks in the folders of the same question for a result that no other limits could improve.
func (s *solve) provedIn(folders []string) *host.Result {
	other := *s
	for _, other.folder = range folders {
		if result, err := other.read(); err == nil && result.StopReason == host.Closed {
			return result
		}
	}
	return nil
}

// read verifies the folder's result. With an error there may still be one, from a run that was not whole.
func (s *solve) read() (*host.Result, error) {
	text, _ := os.ReadFile(s.path(resultFile))
	if !bytes.HasSuffix(text, []byte("\n}\n")) {
		return nil, errNoResult
	}
	result, err := record.Read(bytes.NewReader(text))
	if err != nil {
		return nil, err
	}
	instance, err := format.MarshalJSON(result.Problem)
	if err != nil || !bytes.Equal(instance, s.instance) || result.Formulation != s.Formulation || result.Seed != s.Seed {
		return nil, errors.New("its result is another task's")
	}
	result.Problem = s.Problem
	switch {
	case result.StopReason == host.Interrupted:
		return result, errors.New("it was stopped early")
	case strings.Contains("\n"+s.log(), "\npincer: "): // as after a false claim
		return result, errors.New("it ended in an error")
	case len(result.Failed) > 0 && result.StopReason != host.Closed:
		return result, fmt.Errorf("%s failed", strings.Join(result.Failed, " and "))
	}
	return result, nil
}

// outcome reads what an attempt has left. The ending says how it ended, for the case that it failed.
func (s *solve) outcome(ending string) Outcome {
	result, err := s.read()
	if err == nil {
		return Outcome{Result: result}
	}
	err = fmt.Errorf("%w (%s)", err, ending)
	if complaint := s.complaint(); complaint != "" {
		err = fmt.Errorf("%w; %s says: %.300s", err, s.path(logFile), complaint)
	}
	return Outcome{Result: result, Err: err}
}

// complaint is the log's first error, or else its last warning that is not a note on the instance.
func (s *solve) complaint() (warning string) {
	for line := range strings.SplitSeq(s.log(), "\n") {
		if !strings.HasPrefix(line, "warning: ") {
			return line
		} else if !strings.Contains(line, s.path(instanceFile)) {
			warning = line
		}
	}
	return warning
}

func (s *solve) log() string {
	log, _ := os.ReadFile(s.path(logFile)) // a solve that never began has none
	return strings.TrimSpace(string(log))
}

func write(path string, content []byte) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// quote writes words for the shell.
func quote(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	return strings.Join(quoted, " ")
}
