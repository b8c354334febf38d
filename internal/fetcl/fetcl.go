// Package fetcl runs FET's own program, which judges our reading of its files in tests and benchmarks.
package fetcl

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Examples is where Debian's fet-data has its files.
const Examples = "/usr/share/doc/fet-data/examples"

// ErrNoTimetable says that FET refused a file, or did not place all of its activities in time.
var ErrNoTimetable = errors.New("fet-cl made no timetable")

// Answer is a timetable that FET made.
type Answer struct {
	Conflicts float64
	// Activities is the path of the timetable.
	Activities string
}

var total = regexp.MustCompile(`Total soft conflicts: ([\d.]+)`)

// Run solves a file, with a seed from 1 up, and leaves all that FET writes in a folder.
func Run(ctx context.Context, input, folder string, limit time.Duration, seed uint64) (Answer, error) {
	name := strings.TrimSuffix(filepath.Base(input), ".fet")
	stem := filepath.Join(folder, "timetables", name, name)
	if err := os.RemoveAll(filepath.Dir(stem)); err != nil {
		return Answer{}, err
	}
	args := []string{"--inputfile=" + input, "--outputdir=" + folder, "--htmllevel=0", fmt.Sprintf("--timelimitseconds=%.0f", max(limit.Seconds(), 1))}
	for _, part := range []string{"10", "11", "12", "20", "21", "22"} {
		args = append(args, fmt.Sprintf("--randomseeds%s=%d", part, seed))
	}
	for _, view := range []string{"dayshorizontal", "daysvertical", "timehorizontal", "timevertical"} {
		args = append(args, "--writetimetables"+view+"=false")
	}
	// FET's own limit leaves out reading and writing, and does not end its search in every impossible file.
	limited, cancel := context.WithTimeout(ctx, 2*limit)
	defer cancel()
	output, err := exec.CommandContext(limited, "fet-cl", args...).CombinedOutput()
	if errors.Is(err, exec.ErrNotFound) || ctx.Err() != nil {
		return Answer{}, errors.Join(err, ctx.Err())
	}
	conflicts, _ := os.ReadFile(stem + "_soft_conflicts.txt") // there is none without a timetable
	match := total.FindSubmatch(conflicts)
	if match == nil {
		return Answer{}, fmt.Errorf("%w: %.400s", ErrNoTimetable, strings.TrimSpace(string(output)))
	}
	value, err := strconv.ParseFloat(string(match[1]), 64)
	return Answer{value, stem + "_activities.xml"}, err
}

// Agrees reports whether a cost is FET's total, which it prints to three decimals.
func (a Answer) Agrees(cost, scale int) bool {
	const rounding = 0.00051
	difference := a.Conflicts - float64(cost)/float64(scale)
	return max(difference, -difference) <= rounding
}
