package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/advice"
	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/annex"
	"github.com/pincer-timetabling/pincer/internal/atomicfile"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// advisedFile matches every name that advice is written under.
var advisedFile = regexp.MustCompile(`^(change-\d+|together)(\.(ctt|ectt|json|xlsx)|-timetable\.(sol|csv))$`)

// adviceFolder is where advised instances and their timetables go. Its path is empty if they are not wanted.
type adviceFolder struct {
	*job
	path, instance string
}

// prepare makes the folder, and sure that advice will replace none of the command's other files.
func (f adviceFolder) prepare(others ...file) error {
	if f.path == "" {
		return nil
	}
	if err := checkDistinct(file{"output", f.path}, others...); err != nil {
		return err
	}
	if err := os.MkdirAll(f.path, 0o777); err != nil {
		return blameDisk(err)
	}
	names := f.earlierFiles()
	for _, other := range others {
		if name := filepath.Base(other.path); advisedFile.MatchString(name) {
			names = append(names, filepath.Join(f.path, name))
		}
	}
	for _, name := range names {
		if err := checkDistinct(file{"advice", name}, others...); err != nil {
			return err
		}
	}
	return blameDisk(atomicfile.Probe(filepath.Join(f.path, "together.json")))
}

func (f adviceFolder) earlierFiles() (paths []string) {
	entries, _ := os.ReadDir(f.path) // writing will tell
	for _, entry := range entries {
		if advisedFile.MatchString(entry.Name()) {
			paths = append(paths, filepath.Join(f.path, entry.Name()))
		}
	}
	return paths
}

// forms lists those to try for an instance, the handiest first. Only a workbook holds a formulation.
func (f adviceFolder) forms() []string {
	switch own := strings.ToLower(filepath.Ext(f.instance)); {
	case f.input.IsSpreadsheet() || f.task.Formulation != timetable.UD2():
		return []string{".xlsx", ".json"}
	case own == ".ctt" || own == ".ectt":
		return []string{own, ".json"}
	}
	return []string{".json"}
}

// writingTime estimates how long so many instances and timetables take.
func (f adviceFolder) writingTime(plans int) time.Duration {
	if f.path == "" {
		return 0
	}
	each := perDatum
	if f.forms()[0] == ".xlsx" {
		each = 2 * perCell
	}
	return max(time.Duration(plans*dataOf(f.task.Problem))*each-writingSlack, 0)
}

// write saves the plans, and enters their paths in the result.
func (f adviceFolder) write(result *host.Result, plans []advice.Plan) error {
	if f.path == "" {
		return nil
	}
	stale, given := f.earlierFiles(), annex.Of[annex.Advice](result.Annex)
	var errs []error
	for i, plan := range plans {
		change, name := given.Together, "together"
		if i < len(given.Changes) {
			change, name = &given.Changes[i], fmt.Sprint("change-", i+1)
		}
		errs = append(errs, f.writePlan(filepath.Join(f.path, name), plan, change))
		stale = slices.DeleteFunc(stale, func(path string) bool { return path == change.Instance || path == change.Timetable })
	}
	if len(stale) > 0 {
		f.warn(fmt.Sprintf("%s %s left from an earlier run", phrase.List(stale, 3), phrase.Choose(len(stale), "is", "are")))
	}
	return errors.Join(errs...)
}

func (f adviceFolder) writePlan(stem string, plan advice.Plan, change *annex.Change) error {
	instance, err := f.writeInstance(stem, plan.Problem)
	if err != nil {
		return err
	}
	rows := stem + "-timetable.csv"
	if strings.HasSuffix(instance, "ctt") {
		rows = stem + "-timetable.sol"
	}
	if err := format.WriteTimetable(rows, plan.Problem, plan.Timetable); err != nil {
		return err
	}
	change.Instance, change.Timetable = instance, rows
	return nil
}

// writeInstance takes the first form that loses nothing. JSON, the last, loses only the formulation.
func (f adviceFolder) writeInstance(stem string, p *timetable.Problem) (path string, err error) {
	for _, form := range f.forms() {
		var options format.WriteOptions
		if form == ".xlsx" || f.task.Formulation != timetable.UD2() {
			options.Formulation = f.task.Formulation
		}
		var losses []string
		path = stem + form
		switch losses, err = format.Write(path, p, options); {
		case err == nil && (losses == nil || form == ".json"):
			f.warn(losses...)
			return path, nil
		case err == nil:
			err = os.Remove(path)
		}
	}
	return "", err
}
