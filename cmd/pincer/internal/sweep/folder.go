package sweep

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/record"
	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/atomicfile"
	"github.com/pincer-timetabling/pincer/report"
)

// What a sweep's folder holds. Each version has a folder of its name in bestFolder.
const (
	PageFile    = "sweep.html"
	RunsFolder  = "runs"
	summaryFile = "sweep.json"
	bestFolder  = "best"

	resultFile = "result.json"
	reportFile = "report.html"
)

var timetableFiles = []string{"timetable.csv", "timetable.sol", "timetable.xlsx", "timetable.xml"}

// name calls each version by its file's name, with the extension or the folder where that tells it
// from the others, and failing those with a number. Some file systems ignore case.
func name(versions []*Version) {
	forms, uses := make([][]string, len(versions)), make(map[string]int)
	for i, v := range versions {
		whole, _ := filepath.Abs(v.Path) // the version was read from there
		base := filepath.Base(whole)
		stem := cmp.Or(strings.TrimRight(strings.TrimSuffix(base, filepath.Ext(base)), "."), "version")
		forms[i] = slices.Compact([]string{stem, base, strings.TrimLeft(filepath.Base(filepath.Dir(whole))+"-"+stem, "/-")})
		for _, form := range forms[i] {
			uses[strings.ToLower(form)]++
		}
	}
	for i, v := range versions {
		if unique := slices.IndexFunc(forms[i], func(form string) bool { return uses[strings.ToLower(form)] == 1 }); unique >= 0 {
			v.Name = forms[i][unique]
			continue
		}
		for number := 1; v.Name == "" || uses[strings.ToLower(v.Name)] > 0; number++ {
			v.Name = fmt.Sprint(forms[i][0], "-", number)
		}
		uses[strings.ToLower(v.Name)]++
	}
}

// file returns the path of one of the version's files, from the sweep's folder.
func (v *Version) file(name string) string { return path.Join(bestFolder, v.Name, name) }

// timetableFile is in the form that goes with the instance's. It is empty if there is no timetable.
func (v *Version) timetableFile() string {
	switch extension := strings.ToLower(filepath.Ext(v.Path)); {
	case v.Best.Timetable == nil:
		return ""
	case v.IsSpreadsheet():
		return v.file("timetable.xlsx")
	case v.FET().Scale > 0:
		return v.file("timetable.xml")
	case extension == ".ctt" || extension == ".ectt":
		return v.file("timetable.sol")
	}
	return v.file("timetable.csv")
}

func (s *Sweep) path(file string) string { return filepath.Join(s.Folder, file) }

func (s *Sweep) filesOf(v *Version) (paths []string) {
	for _, name := range append([]string{resultFile, reportFile}, timetableFiles...) {
		paths = append(paths, s.path(v.file(name)))
	}
	return paths
}

// Outputs lists the files that the sweep may replace or remove, apart from those of its runs.
func (s *Sweep) Outputs() []string {
	paths := []string{s.path(PageFile), s.path(summaryFile)}
	for _, v := range s.Versions {
		paths = append(paths, s.filesOf(v)...)
	}
	return paths
}

// clear removes the last comparison and the files of each version that has changed since, so that even
// a sweep that is killed leaves nothing stale. It returns the earlier results of the other versions.
func (s *Sweep) clear() (earlier map[*Version]*host.Result, err error) {
	earlier = make(map[*Version]*host.Result)
	stale := []string{s.path(PageFile), s.path(summaryFile)}
	for _, v := range s.Versions {
		if earlier[v] = s.recall(v); earlier[v] == nil {
			stale = append(stale, s.filesOf(v)...)
		}
	}
	return earlier, remove(stale)
}

// recall returns nil unless the version's saved result is sound, and of the same data and weights.
func (s *Sweep) recall(v *Version) *host.Result {
	text, _ := os.ReadFile(s.path(v.file(resultFile))) // a first sweep has none
	result, err := record.Read(bytes.NewReader(text))
	if err != nil || result.Formulation != v.Formulation {
		return nil
	}
	then, _ := format.MarshalJSON(result.Problem)
	if now, err := format.MarshalJSON(v.Problem); err != nil || !bytes.Equal(then, now) {
		return nil
	}
	return result
}

func remove(paths []string) (err error) {
	for _, path := range paths {
		if failure := os.Remove(path); !errors.Is(failure, os.ErrNotExist) {
			err = errors.Join(err, failure)
		}
	}
	return err
}

func (s *Sweep) write() (err error) {
	for _, v := range s.Versions {
		err = errors.Join(err, s.writeVersion(v))
	}
	return errors.Join(err, atomicfile.Write(s.path(PageFile), s.writePage), atomicfile.Write(s.path(summaryFile), s.WriteJSON))
}

func (s *Sweep) writeVersion(v *Version) error {
	if err := os.MkdirAll(s.path(v.file("")), 0o777); err != nil {
		return err
	}
	err := errors.Join(
		atomicfile.Write(s.path(v.file(resultFile)), func(w io.Writer) error { return record.Write(w, v.Best) }),
		atomicfile.Write(s.path(v.file(reportFile)), func(w io.Writer) error { return report.HTML(w, v.Best) }),
	)
	if file := v.timetableFile(); file != "" {
		err = errors.Join(err, v.WriteTimetable(s.path(file), v.Best.Timetable))
	}
	return err
}
