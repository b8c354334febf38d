package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/atomicfile"
)

const journalVersion = 1

// failed is the status of a run whose answer is missing or cannot be believed.
const failed host.Status = "failed"

// settings are what runs must share to be comparable.
type settings struct {
	Formulation string  `json:"formulation"`
	Limit       float64 `json:"time_limit"`
	Threads     int     `json:"threads"`
	Seed        uint64  `json:"seed"`
	Plant       uint64  `json:"plant,omitempty"`
	Shuffle     uint64  `json:"shuffle,omitempty"`
	Target      string  `json:"target,omitempty"`
}

// run is one solver's checked result on one instance. Times are in seconds.
type run struct {
	Instance string      `json:"instance"`
	Solver   string      `json:"solver"`
	Version  string      `json:"solver_version"`
	Status   host.Status `json:"status"`
	// Cost is the reference scorer's, or nil without a feasible timetable.
	Cost           *int     `json:"cost"`
	Bound          int      `json:"lower_bound"`
	Seconds        float64  `json:"seconds"`
	FirstTimetable *float64 `json:"first_timetable,omitempty"`
	ReachedTarget  *float64 `json:"reached_target,omitempty"`
	PeakBytes      int64    `json:"peak_bytes"`
	Warnings       []string `json:"warnings,omitempty"`
	// Fault says why the run failed.
	Fault string `json:"fault,omitempty"`
}

// provedWithin reports whether the run settled its instance in time.
func (r run) provedWithin(limit float64) bool {
	return (r.Status == host.Optimal || r.Status == host.Infeasible) && r.Seconds <= limit
}

// journal keeps the finished runs on disk, so that a benchmark can resume.
type journal struct {
	path     string
	Version  int      `json:"version"`
	Settings settings `json:"settings"`
	Machine  string   `json:"machine"`
	Runs     []run    `json:"runs"`
}

func openJournal(path string, s settings) (*journal, error) {
	content, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return &journal{path: path, Version: journalVersion, Settings: s, Machine: machine()}, nil
	} else if err != nil {
		return nil, err
	}
	j := &journal{path: path}
	switch err := json.Unmarshal(content, j); {
	case err != nil:
		return nil, fmt.Errorf("%s: %w", path, err)
	case j.Version != journalVersion:
		return nil, fmt.Errorf("%s has format version %d, and this program reads %d", path, j.Version, journalVersion)
	case j.Settings != s:
		return nil, fmt.Errorf("%s holds runs with other settings, %+v; choose another --out", path, j.Settings)
	}
	return j, nil
}

func (j *journal) find(instance, solver string) (run, bool) {
	for _, r := range j.Runs {
		if r.Instance == instance && r.Solver == solver {
			return r, true
		}
	}
	return run{}, false
}

// forget drops a run. The file keeps it until the next one is added.
func (j *journal) forget(instance, solver string) {
	j.Runs = slices.DeleteFunc(j.Runs, func(r run) bool { return r.Instance == instance && r.Solver == solver })
}

func (j *journal) add(r run) error {
	j.Runs = append(j.Runs, r)
	return atomicfile.Write(j.path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(j)
	})
}
