package ui

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"os"
	"slices"
	"strconv"
	"time"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/memory"
)

// The commands that a job can be.
const (
	solve  = "solve"
	gap    = "gap"
	repair = "repair"
	advise = "advise"
)

// offers lists the jobs that make sense for a run, the likeliest first. The result is nil if it has none.
func (r run) offers(last *result) []string {
	switch {
	case last == nil && len(r.Misfits) > 0:
		return []string{repair, solve}
	case last == nil && r.Given != "" && !r.has(bestFile):
		return []string{solve, gap}
	case last == nil:
		return []string{solve}
	case last.Status == host.Infeasible:
		return []string{advise}
	case last.Repair != nil && last.Repair.Proved:
		return nil
	case last.Repair != nil:
		return []string{repair}
	case last.Cost == nil:
		return []string{solve}
	case last.Status != host.Optimal:
		return []string{solve, advise}
	case *last.Cost > 0:
		return []string{advise}
	}
	return nil
}

// start queues the job that a form asks for.
func (s *server) start(w http.ResponseWriter, r *http.Request, found run) error {
	r.Body = http.MaxBytesReader(w, r.Body, formOverhead)
	last, err := readJSON[result](found.path(resultFile))
	if err != nil {
		return err
	}
	j := job{Command: r.PostFormValue("command"), Seconds: s.usualSeconds()}
	if seconds, err := strconv.Atoi(r.PostFormValue("seconds")); err == nil && seconds > 0 {
		j.Seconds = min(seconds, s.mostSeconds())
	}
	if most, err := strconv.Atoi(r.PostFormValue("changes")); err == nil && most >= 0 && len(found.Misfits) > 0 {
		j.Command, j.MaxChanges = repair, &most
	} else if found.Stage == idle && !slices.Contains(found.offers(last), j.Command) {
		return errOutdated
	}
	if err := s.enqueue(found.id(), j); err != nil {
		return err
	}
	http.Redirect(w, r, found.Link(), http.StatusSeeOther)
	return nil
}

func (s *server) stop(w http.ResponseWriter, r *http.Request, found run) error {
	s.halt(found.id())
	http.Redirect(w, r, found.Link(), http.StatusSeeOther)
	return nil
}

func (s *server) delete(w http.ResponseWriter, r *http.Request, found run) error {
	if err := s.remove(found.id()); err != nil {
		return err
	}
	http.Redirect(w, r, "/", http.StatusSeeOther)
	return nil
}

// outputs are the files that a job replaces.
type outputs struct{ answer, report, events string }

// outputs keeps advice apart from the result that it is about.
func (j job) outputs() outputs {
	if j.Command == advise {
		return outputs{adviceFile, adviceReportFile, adviceEventsFile}
	}
	return outputs{resultFile, reportFile, eventsFile}
}

// commandLine is the whole of what the page knows about solving.
func (s *store) commandLine(r run) []string {
	args, files := []string{r.Job.Command, r.Instance}, r.Job.outputs()
	switch r.Job.Command {
	case solve:
		args = append(args, "--start", r.timetable(), "-o", operand(bestFile))
	case gap:
		args = append(args, r.timetable())
	case repair:
		args = append(args, operand(givenFolder, r.Given), "-o", operand(bestFile))
	case advise:
		args = append(args, "--start", r.timetable(), "-o", operand(adviceFolder))
	}
	if r.Job.MaxChanges != nil {
		args = append(args, "--max-changes", strconv.Itoa(*r.Job.MaxChanges))
	}
	if r.Scale > 0 && r.Job.Command != gap {
		args = append(args, "--ignore-unknown") // the page lists them above the button, and in every answer
	}
	return append(args, "--json", "--report", operand(files.report), "--events", operand(files.events),
		"--time-limit", strconv.Itoa(r.Job.Seconds), "--threads", strconv.Itoa(max(s.limits.Threads/s.limits.Runs, 1)),
		"--memory-limit", fmt.Sprintf("%dMB", s.memoryShare()/memory.MB))
}

// clear removes what a run's job will outdate, so that no figure outlives its timetable.
func (r run) clear() (err error) {
	files := r.Job.outputs()
	outdated := []string{adviceFile, adviceReportFile, adviceFolder, files.answer, files.report, files.events}
	if r.Job.Command == repair { // which starts from the given timetable each time
		outdated = append(outdated, bestFile)
	}
	for _, name := range outdated {
		err = errors.Join(err, os.RemoveAll(r.path(name)))
	}
	return err
}

// perform does a run's job, and keeps the answer if there is one.
func (s *store) perform(ctx context.Context, r run) error {
	ctx, cancel := context.WithTimeout(ctx, time.Duration(r.Job.Seconds)*time.Second+stopPatience)
	defer cancel()
	out, err := s.command(ctx, r.path(dataFolder), s.commandLine(r)...)
	switch {
	case errors.Is(err, context.Canceled):
		return nil // it was stopped before it had anything to say
	case err != nil:
		return err
	case json.Valid(out.answer):
		if err := writeFile(r.path(r.Job.outputs().answer), out.answer); err != nil || out.code != exitFailed {
			return err
		}
	case out.isShortOfMemory():
		return errMemory.with(s.memoryShare())
	case out.code == exitUsage:
		return out.refusal()
	}
	return out.err()
}
