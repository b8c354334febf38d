package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/pincer-timetabling/pincer/host"
)

const certificateHeading = `| Instance | Cost | Bound | Verified | Run, s | Writing, s | Checking, s | MB | Writing ≤ run + 1 s | Checking ≤ 5 runs + 5 s |
| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | --- | --- |
`

// certified is a run with a certificate, and the check of that.
type certified struct {
	solved struct {
		Status     host.Status
		Cost       *int
		LowerBound int `json:"lower_bound"`
	}
	verified struct {
		Status host.Status
		Bound  *int `json:"verified_lower_bound"`
	}
	run, writing, checking, megabytes float64
}

func (c *certified) writtenInTime() bool { return c.writing <= c.run+1 }
func (c *certified) checkedInTime() bool { return c.checking <= 5*c.run+5 }

func (c *certified) cells() string {
	figure := func(n *int) string {
		if n == nil {
			return "none"
		}
		return fmt.Sprint(*n)
	}
	kept := map[bool]string{true: "yes", false: "no"}
	return fmt.Sprintf("%s | %d | %s | %.1f | %.1f | %.1f | %.1f | %s | %s", figure(c.solved.Cost), c.solved.LowerBound, figure(c.verified.Bound),
		c.run, c.writing, c.checking, c.megabytes, kept[c.writtenInTime()], kept[c.checkedInTime()])
}

// raceCertificates certifies and verifies each instance. One that fails does not end the race.
func raceCertificates(ctx context.Context, o *options, out io.Writer) (failures error) {
	var proved, verified, written, checked int
	fmt.Fprint(out, certificateHeading)
	for _, in := range o.instances {
		j, err := o.prepare(in)
		if err != nil {
			return err
		}
		var c certified
		err = c.measure(ctx, j)
		if ctx.Err() != nil {
			return ctx.Err()
		} else if err != nil {
			failures = errors.Join(failures, fmt.Errorf("%s: %w", in.name, err))
			fmt.Fprintf(out, "| %s | failed |\n", in.name)
			continue
		}
		fmt.Fprintf(out, "| %s | %s |\n", in.name, c.cells())
		if c.solved.Status != host.Optimal {
			continue
		}
		proved++
		for count, met := range map[*int]bool{&verified: c.verified.Status == host.Optimal, &written: c.writtenInTime(), &checked: c.checkedInTime()} {
			if met {
				*count++
			}
		}
	}
	fmt.Fprintf(out, "\nOf %d optima that the runs prove, VeriPB verifies %d. Writing keeps its limit on %d, and checking on %d.\n", proved, verified, written, checked)
	return failures
}

// measure keeps the logs, and removes the certificate, which may be large.
func (c *certified) measure(ctx context.Context, j job) error {
	folder := j.file("certificate")
	defer os.RemoveAll(folder)
	var writing writingBegan
	began := time.Now()
	if err := j.ask(ctx, process{args: []string{"solve", j.path, "--certificate", folder}, log: j.file("solve.log"), overhear: &writing}, &c.solved); err != nil {
		return err
	} else if writing.IsZero() {
		return errors.New("pincer did not say when it began to write the certificate")
	}
	c.run, c.writing = writing.Sub(began).Seconds(), time.Since(writing.Time).Seconds()

	files, err := os.ReadDir(folder)
	if err != nil {
		return err
	}
	for _, file := range files {
		info, err := file.Info()
		if err != nil {
			return err
		}
		c.megabytes += float64(info.Size()) / 1e6
	}

	var printed []byte
	used, err := process{
		args: []string{j.programs.pincer, "verify", j.path, folder, "--formulation", j.Formulation, "--json"}, log: j.file("verify.log"),
		answerCodes: noTimetableCodes, onLine: func(line string, _ float64) { printed = append(printed, line...) },
	}.run(ctx)
	c.checking = used.seconds
	return cmp.Or(err, json.Unmarshal(printed, &c.verified))
}

// writingBegan is when pincer's standard error, which is written to it, said that the run was over.
type writingBegan struct{ time.Time }

func (w *writingBegan) Write(said []byte) (int, error) {
	if w.IsZero() && bytes.Contains(said, []byte("Writing the certificate")) {
		w.Time = time.Now()
	}
	return len(said), nil
}
