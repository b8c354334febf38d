package ui

import (
	"cmp"
	"context"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// maxUploads at a time bounds the disk that they take before they count as runs.
const maxUploads = 32

// upload makes a run of some files. With the parameter "from", the timetable is that of another run.
func (s *server) upload(w http.ResponseWriter, r *http.Request) error {
	// A browser shows no answer, not even a refusal, until it has sent all.
	defer func() { _, _ = io.Copy(io.Discard, r.Body) }()
	return s.create(w, r, func(draft *run) (err error) {
		from := r.URL.Query().Get("from")
		if err := s.receive(r, draft); err != nil || from == "" {
			return err
		}
		earlier, err := s.find(from)
		if err != nil {
			return err
		} else if earlier.latest() == "" {
			return errOutdated
		}
		draft.Given, err = copyIn(earlier.path(dataFolder, earlier.latest()), draft.path(givenFolder), "earlier timetable")
		return err
	})
}

// adopt makes a run of the data and the timetable that go with a piece of advice. Not so for a .fet file,
// as its changed data comes in a form that has neither FET's costs nor the constraints that were left out.
func (s *server) adopt(w http.ResponseWriter, r *http.Request, advised run) error {
	a, err := readJSON[advice](advised.path(adviceFile))
	if err != nil {
		return err
	}
	index, err := strconv.Atoi(r.PathValue("change"))
	if a == nil || err != nil || index < 0 || index >= len(a.All()) || advised.Scale > 0 {
		return errOutdated
	}
	chosen := a.All()[index]
	return s.create(w, r, func(draft *run) (err error) {
		draft.Title, draft.Advice = advised.Title+", changed", chosen.Summary
		if draft.Instance, err = copyIn(advised.path(dataFolder, chosen.Instance), draft.path(dataFolder), "changed data"); err == nil {
			draft.Given, err = copyIn(advised.path(dataFolder, chosen.Timetable), draft.path(givenFolder), "timetable")
		}
		return err
	})
}

// copyIn copies a file to a folder, under a new stem, and returns its name there.
func copyIn(source, folder, stem string) (string, error) {
	name := stem + filepath.Ext(source)
	content, err := os.ReadFile(source)
	if err != nil {
		return "", err
	}
	return name, cmp.Or(os.MkdirAll(folder, 0o700), writeFile(filepath.Join(folder, name), content))
}

// create keeps the run that fill puts together, or else shows what is wrong with its files and keeps nothing.
func (s *server) create(w http.ResponseWriter, r *http.Request, fill func(draft *run) error) error {
	select {
	case s.uploads <- struct{}{}:
		defer func() { <-s.uploads }()
	default:
		return errBusy
	}
	folder, err := s.scratch()
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	draft := run{folder: folder, Browser: browserOf(r)}
	if err := fill(&draft); err != nil {
		return err
	}
	faults, err := s.read(r.Context(), &draft)
	if err != nil {
		return err
	} else if faults != nil {
		view := faultsView{draft.Title, draft.Instance == tablesFolder, *faults, s.uploadForm(r.URL.Query().Get("from"))}
		return s.render(w, http.StatusUnprocessableEntity, "faults", view)
	}
	kept, err := s.add(draft)
	if err == nil {
		http.Redirect(w, r, kept.Link(), http.StatusSeeOther)
	}
	return err
}

// read has a draft's files read, and returns their faults if they cannot be used.
func (s *server) read(ctx context.Context, draft *run) (*messages, error) {
	out, err := s.errand(ctx, draft.path(dataFolder), "describe", draft.Instance, "--json")
	if err != nil {
		return nil, err
	} else if out.code == exitUsage {
		return new(out.messages()), nil
	}
	var d description
	if err := cmp.Or(json.Unmarshal(out.answer, &d), writeFile(draft.path(descriptionFile), out.answer)); err != nil {
		return nil, err
	}
	if draft.Scale = d.Scale; draft.Instance == tablesFolder {
		if faults, err := draft.unread(&d); faults != nil || err != nil {
			return &messages{Faults: faults}, err
		}
		draft.Title = cmp.Or(d.Instance.Name, draft.Title)
	}
	if draft.Given == "" {
		return nil, nil
	}
	if out, err = s.errand(ctx, draft.path(dataFolder), "check", draft.Instance, operand(givenFolder, draft.Given), "--json"); err != nil {
		return nil, err
	} else if out.code == exitUsage && !out.advisesRepair() {
		return new(out.messages()), nil
	}
	draft.Notes = out.warnings(operand(givenFolder))
	draft.Misfits, err = out.misfits()
	return nil, err
}

// unread finds the tables of which a description says nothing. The reader takes a folder to hold other
// files too, but whoever sends one means it to count.
func (r run) unread(d *description) (faults []message, err error) {
	files, err := os.ReadDir(r.path(dataFolder, tablesFolder))
	said := strings.Join(d.Lines, "\n")
	for _, file := range files {
		if name := file.Name(); !isCSV(name) && !strings.Contains(said, filepath.Join(tablesFolder, name)) {
			faults = append(faults, message{name, "this cannot be read with the other files, as it is not named for a table"})
		}
	}
	return faults, err
}
