package ui

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/pincer-timetabling/pincer/internal/atomicfile"
)

// stateVersion is that of a run's folder. Fields and files may be added within a version.
const stateVersion = 1

// The files in a run's folder. All but the first and the uploads are what a command wrote.
const (
	stateFile        = "run.json"
	dataFolder       = "data"  // the instance, and where commands run, so that their messages call it by its name
	givenFolder      = "given" // the timetable that came with it
	descriptionFile  = "description.json"
	eventsFile       = "events.jsonl"
	bestFile         = "best.csv"
	resultFile       = "result.json"
	reportFile       = "report.html"
	adviceFile       = "advice.json"
	adviceReportFile = "advice.html"
	adviceEventsFile = "advice.jsonl"
	adviceFolder     = "advice"
)

// tablesFolder, within the data, holds an instance of several files.
const tablesFolder = "tables"

type stage string

const (
	idle    stage = "idle"
	queued  stage = "queued"
	running stage = "running"
)

// run is one upload and what has been made of it. Its job may be followed by others, one at a time.
type run struct {
	folder string

	Version int    `json:"version"`
	Browser string `json:"browser"`
	// Instance and Given are names in their folders. Given is empty if no timetable came.
	Instance string `json:"instance"`
	Given    string `json:"given,omitempty"`
	// Misfits say why the given timetable does not fit the instance, if it does not.
	Misfits []string `json:"misfits,omitempty"`
	// Notes say what was assumed or passed over in the given timetable.
	Notes []string `json:"notes,omitempty"`
	Title string   `json:"title"`
	// Advice is the change that made this instance of another run's, if one did.
	Advice string `json:"advice,omitempty"`
	// Scale is that of a .fet file's costs, and otherwise zero.
	Scale int `json:"scale,omitempty"`

	Stage stage `json:"stage"`
	// Since is when the stage began.
	Since time.Time `json:"since"`
	Job   job       `json:"job,omitzero"`
}

// job is what a run was last asked to do.
type job struct {
	Command string `json:"command"`
	Seconds int    `json:"seconds"`
	// MaxChanges is nil for a repair that moves as little as it can.
	MaxChanges *int `json:"max_changes,omitempty"`
	// Resumed says that the server was restarted in the middle of it.
	Resumed bool `json:"resumed,omitempty"`
	// Stopped says that its command has been told to deliver what it has.
	Stopped bool `json:"stopped,omitempty"`
	// Trouble is why it failed, in the user's words.
	Trouble string `json:"trouble,omitempty"`
}

func (r run) id() string { return filepath.Base(r.folder) }

// Link is the path of the run's page.
func (r run) Link() string { return "/runs/" + r.id() }

func (r run) path(names ...string) string {
	return filepath.Join(append([]string{r.folder}, names...)...)
}

func (r run) has(name string) bool {
	_, err := os.Stat(r.path(name))
	return err == nil
}

// operand is how a command is told of a file in the run's folder.
func operand(names ...string) string { return filepath.Join(append([]string{".."}, names...)...) }

// latest is the operand for the best timetable or else the given one, or empty if there is neither.
func (r run) latest() string {
	switch {
	case r.has(bestFile):
		return operand(bestFile)
	case r.Given != "":
		return operand(givenFolder, r.Given)
	}
	return ""
}

// timetable is latest if that fits the data, and otherwise empty.
func (r run) timetable() string {
	if len(r.Misfits) > 0 && !r.has(bestFile) {
		return ""
	}
	return r.latest()
}

func (r run) save() error {
	state, err := json.MarshalIndent(r, "", "  ")
	if err != nil {
		return err
	}
	return writeFile(r.path(stateFile), append(state, '\n'))
}

func loadRun(folder string) (run, error) {
	r, err := readJSON[run](filepath.Join(folder, stateFile))
	switch {
	case err != nil:
		return run{}, err
	case r == nil || r.Version < 1:
		return run{}, fmt.Errorf("%s holds no run", folder)
	case r.Version > stateVersion:
		return run{}, fmt.Errorf("%s has format version %d and this release reads up to %d; use a newer Pincer", folder, r.Version, stateVersion)
	}
	r.folder = folder
	return *r, nil
}

// readJSON returns nil if there is no such file.
func readJSON[T any](path string) (*T, error) {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	var value T
	if err := json.Unmarshal(text, &value); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return &value, nil
}

func writeFile(path string, content []byte) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}
