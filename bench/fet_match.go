package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/internal/fetcl"
	"github.com/pincer-timetabling/pincer/internal/phrase"
)

// judgingTime is ample for fet-cl to place activities that are all locked.
const judgingTime = 30 * time.Second

// fetRow is one file's line in the table.
type fetRow struct {
	Understood, Theirs, Checked, Ours, Judged, Bound, Status, Seconds string
	Faults                                                            []string
}

// fetMatch has Pincer and fet-cl each solve one file and judge the other's timetable.
type fetMatch struct {
	*options
	path, folder string
	scale        int
	whole        bool
	row          fetRow
}

// fetAnswer is the part of the JSON of solve and check that the table needs.
type fetAnswer struct {
	Status     string `json:"status"`
	Feasible   bool   `json:"feasible"`
	Cost       *int   `json:"cost"`
	LowerBound int    `json:"lower_bound"`
}

func (m *fetMatch) fault(format string, args ...any) {
	m.row.Faults = append(m.row.Faults, fmt.Sprintf(format, args...))
}

// play fills the row. Its error is one of the set-up.
func (m *fetMatch) play(ctx context.Context) error {
	reading, refusal := format.Read(m.path, format.ReadOptions{})
	if refusal != nil {
		m.row = fetRow{Understood: "refused: " + strings.TrimLeft(strings.TrimPrefix(refusal.Error(), m.path), ":0123456789 ")}
		return nil // a refusal is a result
	} else if reading.FET == nil {
		return fmt.Errorf("%s is no file of FET's", m.path)
	}
	m.scale, m.whole, m.row = reading.FET.Scale, len(reading.FET.Ignored) == 0, fetRow{Understood: "whole"}
	if !m.whole {
		m.row.Understood = "but for " + phrase.Count(len(reading.FET.Ignored), "type")
	}
	locked, began := filepath.Join(m.folder, "locked.fet"), time.Now()
	ours, err := m.pincer(ctx, "solve", m.path, "-o", locked, "--ignore-unknown", "--time-limit", m.timeLimit.String(),
		"--threads", fmt.Sprint(m.Threads), "--seed", fmt.Sprint(m.Seed))
	if err != nil {
		return err
	}
	m.row.Status, m.row.Bound, m.row.Seconds = ours.Status, phrase.Scaled(ours.LowerBound, m.scale), fmt.Sprintf("%.1f", time.Since(began).Seconds())
	if ours.Cost != nil {
		m.row.Ours = phrase.Scaled(*ours.Cost, m.scale)
	}
	if ours.Cost != nil && m.whole {
		err = m.judgeOurs(ctx, locked, *ours.Cost)
	}
	if m.fetLimit <= 0 {
		return err
	}
	return errors.Join(err, m.judgeTheirs(ctx, ours))
}

func (m *fetMatch) judgeOurs(ctx context.Context, locked string, cost int) error {
	judged, err := fetcl.Run(ctx, locked, filepath.Join(m.folder, "judge"), judgingTime, max(m.Seed, 1))
	if errors.Is(err, fetcl.ErrNoTimetable) {
		m.fault("for our timetable, %v", err)
		return nil
	}
	if m.row.Judged = fmt.Sprint(judged.Conflicts); err != nil || judged.Agrees(cost, m.scale) {
		return err
	}
	// "No room" cannot be locked, so FET may have found one. We must then agree on what it made.
	housed, err := m.pincer(ctx, "check", m.path, judged.Activities)
	if housed.Cost == nil || *housed.Cost > cost || !judged.Agrees(*housed.Cost, m.scale) {
		m.fault("fet-cl gives our timetable another score")
	}
	return err
}

func (m *fetMatch) judgeTheirs(ctx context.Context, ours fetAnswer) error {
	theirs, err := fetcl.Run(ctx, m.path, filepath.Join(m.folder, "fet"), m.fetLimit, max(m.Seed, 1))
	if errors.Is(err, fetcl.ErrNoTimetable) {
		return nil
	} else if err != nil {
		return err
	}
	m.row.Theirs = fmt.Sprint(theirs.Conflicts)
	checked, err := m.pincer(ctx, "check", m.path, theirs.Activities)
	if checked.Cost == nil {
		return err
	}
	switch m.row.Checked = phrase.Scaled(*checked.Cost, m.scale); {
	case !checked.Feasible:
		m.fault("our rules forbid FET's timetable")
	case !theirs.Agrees(*checked.Cost, m.scale) && (m.whole || float64(*checked.Cost) > theirs.Conflicts*float64(m.scale)):
		m.fault("check gives FET's timetable another score")
	case ours.Status == "infeasible" || ours.LowerBound > *checked.Cost:
		m.fault("FET's timetable refutes the bound")
	}
	return nil
}

// pincer runs a command. A crash is a fault, and gives the zero answer.
func (m *fetMatch) pincer(ctx context.Context, args ...string) (answer fetAnswer, _ error) {
	const infeasible, notFound = 3, 4
	var output strings.Builder
	_, err := process{
		args: append([]string{m.programs.pincer}, append(args, "--json")...),
		log:  filepath.Join(m.folder, args[0]+".log"), answerCodes: []int{infeasible, notFound},
		onLine: func(line string, _ float64) { output.WriteString(line) },
	}.run(ctx)
	if errors.Is(err, errCannotStart) {
		return answer, err
	}
	if err := errors.Join(err, json.Unmarshal([]byte(output.String()), &answer)); err != nil {
		m.fault("pincer %s failed: %v", args[0], err)
	}
	return answer, nil
}
