package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/pincer-timetabling/pincer/internal/atomicfile"
)

// standardStream stands for standard input or output in place of a path.
const standardStream = "-"

// file is a path on the command line and what it is for. An empty path was not given.
type file struct {
	role, path string
}

// checkInputs refuses to read standard input twice.
func checkInputs(instance, timetable string) error {
	if instance == standardStream && timetable == standardStream {
		return errors.New("the instance and the timetable cannot both come from standard input")
	}
	return nil
}

// checkOutputs makes sure that each output can be written, and would replace neither an input nor
// another output.
func checkOutputs(inputs []file, outputs ...file) error {
	taken := inputs
	for _, output := range outputs {
		if output.path == "" || output.path == standardStream {
			continue
		}
		if err := checkDistinct(output, taken...); err != nil {
			return err
		}
		if err := atomicfile.Probe(output.path); err != nil {
			return blameDisk(err)
		}
		taken = append(taken, output)
	}
	return nil
}

func checkDistinct(output file, others ...file) error {
	for _, other := range others {
		if overwrites(output.path, other.path) {
			return fmt.Errorf("the %s %s would overwrite the %s %s; choose another name", output.role, output.path, other.role, other.path)
		}
	}
	return nil
}

// warnOfForm tells whoever names a timetable's file for a form that Pincer does not write.
func (a *app) warnOfForm(output string) {
	if extension := strings.ToLower(filepath.Ext(output)); slices.Contains([]string{".xls", ".ods", ".pdf", ".html", ".json"}, extension) {
		a.warn(fmt.Sprintf("%s gets the .sol form, as -o does not write %s; for a workbook, end it in .xlsx", output, extension))
	}
}

// blameDisk makes a failure of the disk the run's, and leaves any other error the user's.
func blameDisk(err error) error {
	for _, fault := range []error{syscall.ENOSPC, syscall.EDQUOT, syscall.EFBIG, syscall.EIO} {
		if errors.Is(err, fault) {
			return failure(err)
		}
	}
	return err
}

// writeFile replaces a file atomically, or writes to standard output.
func (a *app) writeFile(path string, write func(io.Writer) error) error {
	if path == standardStream {
		return failure(write(a.stdout))
	}
	return failure(atomicfile.Write(path, write))
}

// overwrites reports whether writing to one path would change what is at another, by whatever name
// or link. Every CSV file in a folder counts as part of it.
func overwrites(output, other string) bool {
	if other == "" {
		return false
	}
	info, err := os.Stat(other)
	if other == standardStream {
		info, err = os.Stdin.Stat()
	}
	switch {
	case err != nil:
		return filepath.Base(output) == filepath.Base(other) && sameFile(filepath.Dir(output), filepath.Dir(other))
	case info.IsDir():
		if target, err := filepath.EvalSymlinks(output); err == nil {
			output = target
		}
		return sameFile(output, other) || strings.EqualFold(filepath.Ext(output), ".csv") && sameFile(filepath.Dir(output), other)
	}
	outputInfo, err := os.Stat(output)
	return err == nil && info.Mode().IsRegular() && os.SameFile(info, outputInfo)
}

func sameFile(first, second string) bool {
	firstInfo, firstErr := os.Stat(first)
	secondInfo, secondErr := os.Stat(second)
	return firstErr == nil && secondErr == nil && os.SameFile(firstInfo, secondInfo)
}
