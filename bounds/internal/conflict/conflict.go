// Package conflict decides whether a problem has any timetable and, if it has none, finds a small
// set of requirements that cannot hold together.
//
// The model has the hard constraints alone. To explain, each requirement hangs on an assumption, so a
// core of assumptions is a set of requirements, and shrinking it leaves those that matter.
package conflict

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Method is the name that the search goes by in results.
const Method = "feasibility"

// mostClauses keeps the solver under about a gigabyte.
const mostClauses = 6_000_000

// shrinkBudgets are the conflicts spent on each requirement, in a quick pass and a thorough one.
var shrinkBudgets = []int{200, 20_000}

// periodConflicts are spent on the periods alone, before the rooms join them.
const periodConflicts = 20_000

// ErrNoTimetable ends a search that has proved that there is none.
var ErrNoTimetable = errors.New("no timetable exists")

// Search returns a feasible timetable.
func Search(ctx context.Context, in *instance.Instance) (timetable.Timetable, error) {
	return search(ctx, in.Only(), true, nil)
}

// Explain is like [Search], but if there is no timetable it also calls found with a cause, and then
// with any smaller one.
func Explain(ctx context.Context, task host.Task, found func(host.Cause)) (timetable.Timetable, error) {
	in := instance.Unfolded(task.Problem, task.Formulation)
	// Rooms are most of the model, and few conflicts need them.
	if _, err := search(ctx, in, false, found); errors.Is(err, ErrNoTimetable) {
		return nil, err
	}
	return search(ctx, in, true, found)
}

// search solves the model or, briefly, its relaxation without rooms.
func search(ctx context.Context, in *instance.Instance, rooms bool, found func(host.Cause)) (timetable.Timetable, error) {
	if size(in, rooms) > mostClauses {
		return nil, fmt.Errorf("the instance is %w to search for a conflict", instance.ErrTooLarge)
	}
	m, conflicts := newModel(in, rooms, found != nil), periodConflicts
	defer m.Close()
	if err := m.encode(ctx); err != nil {
		return nil, err
	}
	if rooms {
		conflicts = sat.Unlimited
	}
	switch m.Solve(ctx, m.requirements, conflicts) {
	case sat.Satisfiable:
		return m.timetable(), nil
	case sat.Unknown:
		return nil, cmp.Or(ctx.Err(), errors.New("the search for a timetable gave up"))
	}
	if core := m.Core(); found != nil {
		for _, budget := range shrinkBudgets {
			core = m.Shrink(ctx, core, budget)
			found(m.cause(core))
		}
	}
	return nil, ErrNoTimetable
}

func (m *model) cause(core []sat.Lit) host.Cause {
	slices.Sort(core)
	cause := host.Cause{Summary: fmt.Sprintf("These %d requirements cannot all hold together.", len(core))}
	if len(core) == 1 {
		cause.Summary = "This requirement cannot hold."
	}
	for _, requirement := range core {
		cause.Requirements = append(cause.Requirements, m.wording[requirement])
	}
	return cause
}
