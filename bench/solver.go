package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/timetable"
)

// role decides how a solver is shown and compared.
type role int

const (
	ours role = iota
	peer
	boundOnly
)

type solver struct {
	name  string
	role  role
	solve func(context.Context, job) (answer, error)
}

// job is one run to make.
type job struct {
	*options
	// name is the instance's own, even where path and problem are a shuffled copy.
	name    string
	path    string
	problem *timetable.Problem
	// folder is for this run's files alone.
	folder string
}

func (j job) file(name string) string { return filepath.Join(j.folder, name) }

// flags gives the settings as pincer and cpsat.py take them.
func (s settings) flags() []string {
	return []string{
		"--formulation", s.Formulation, "--time-limit", fmt.Sprintf("%.3f", s.Limit),
		"--threads", fmt.Sprint(s.Threads), "--seed", fmt.Sprint(s.Seed),
	}
}

// answer is what a solver says, before it is checked.
type answer struct {
	usage
	version string
	// timetable is meaningful if cost, the solver's own figure for it, is not nil.
	timetable      timetable.Timetable
	cost           *int
	bound          int
	infeasible     bool
	firstTimetable *float64
	reachedTarget  *float64
	warnings       []string
}

func findSolvers(names []string, f timetable.Formulation) ([]solver, error) {
	if len(names) == 0 {
		return nil, errors.New("--solvers names no solver")
	}
	var solvers []solver
	for i, name := range names {
		if slices.Contains(names[:i], name) {
			return nil, fmt.Errorf("--solvers names %s twice", name)
		}
		s, err := findSolver(name, f)
		if err != nil {
			return nil, err
		}
		solvers = append(solvers, s)
	}
	return solvers, nil
}

func findSolver(name string, f timetable.Formulation) (solver, error) {
	if method, ok := strings.CutPrefix(name, "bound:"); ok {
		_, err := catalog.Find(method)
		return solver{name, boundOnly, pincerBound("--method", method)}, err
	}
	if path, ok := strings.CutPrefix(name, "pincer:"); ok {
		return solver{name, peer, func(ctx context.Context, j job) (answer, error) {
			other := *j.options
			other.programs.pincer, j.options = path, &other
			return pincerSolve(ctx, j)
		}}, nil
	}
	switch name {
	case "pincer":
		return solver{name, ours, pincerSolve}, nil
	case "bound":
		return solver{name, boundOnly, pincerBound()}, nil
	case "highs":
		return solver{name, peer, highsSolve}, nil
	case "cpsat":
		if f.Name() != "UD1" && f.Name() != "UD2" {
			return solver{}, fmt.Errorf("the CP-SAT model has no %s; leave cpsat out of --solvers", f.Name())
		}
		return solver{name, peer, cpsatSolve}, nil
	}
	return solver{}, fmt.Errorf("unknown solver %q; the solvers are pincer, pincer:PATH, cpsat, highs, bound and bound:METHOD", name)
}

// output runs a command that is not measured, such as one that writes a peer's input.
func output(ctx context.Context, program string, args ...string) ([]byte, error) {
	stdout, err := exec.CommandContext(ctx, program, args...).Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return nil, fmt.Errorf("%s %s: %w: %s", filepath.Base(program), args[0], err, strings.TrimSpace(string(exit.Stderr)))
	} else if err != nil {
		return nil, fmt.Errorf("%w: %w", errCannotStart, err)
	}
	return stdout, nil
}

// wholeBound rounds a peer's bound up, as costs are whole numbers and never negative.
func wholeBound(bound float64) int {
	const tolerance = 1e-5 // above the solvers' own
	return int(math.Ceil(max(bound, 0) - tolerance))
}
