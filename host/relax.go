package host

import (
	"fmt"
	"slices"
	"sync"

	"github.com/pincer-timetabling/pincer/internal/features"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Relax returns the task and link for a [Bounder] of some name that knows some features. If the
// problem has others, the task is a standard problem whose bounds hold for it, and the link translates
// both ways and warns once. [Solve] does this for its bounders; call it only to run one yourself.
//
// Given a task and link that it has made, it starts from their originals. So a bounder that only
// hands its work on to a plugin need declare nothing.
func Relax(task Task, link Link, name string, known []string) (Task, Link) {
	if l, ok := link.(*relaxedLink); ok && task.Problem == l.relaxation.Problem && task.Formulation == l.relaxation.Formulation {
		task.Problem, task.Formulation, link = l.original.task.Problem, l.original.task.Formulation, l.link
	}
	unknown := features.Missing(features.UsedBy(task.Problem), known)
	if len(unknown) == 0 {
		return task, link
	}
	l := &relaxedLink{link: link, relaxation: features.Relax(task.Problem, task.Formulation), original: newChecker(task), seenCost: -1}
	l.warn = sync.OnceFunc(func() {
		link.Send(Update{Warning: fmt.Sprintf("%s does not know %s, so it works on a simpler problem; its bound is true but may be low",
			name, phrase.List(unknown, len(unknown)))})
	})
	task.Problem, task.Formulation = l.relaxation.Problem, l.relaxation.Formulation
	l.standard = newChecker(task)
	return task, l
}

// relaxedLink shows a bounder the run as if the relaxation were its problem.
type relaxedLink struct {
	link               Link
	relaxation         *features.Relaxation
	original, standard *checker
	warn               func()

	mu       sync.Mutex
	seenCost int       // of the run's best timetable, when it was last projected
	best     *verified // in the relaxation, whether the run's or the bounder's own
	bound    int       // the bounder's own, as no other need hold for the relaxation
}

// State implements [Link].
func (l *relaxedLink) State() State {
	run := l.link.State()
	l.mu.Lock()
	defer l.mu.Unlock()
	if run.HasBest && run.Cost != l.seenCost {
		l.seenCost = run.Cost
		l.take(l.relaxation.Project(run.Best))
	}
	state := State{Bound: min(run.Bound, l.bound), Threads: run.Threads, Changed: run.Changed}
	if l.best != nil {
		state.HasBest, state.Best, state.Cost = true, l.best.timetable, l.best.score.Cost
	}
	return state
}

// take reports whether a timetable is feasible in the relaxation, and keeps the best that is. The
// caller holds the lock.
func (l *relaxedLink) take(offered timetable.Timetable) bool {
	found, err := l.standard.verify(offered, "")
	if err == nil && found.beats(l.best) {
		l.best = found
	}
	return err == nil
}

// Send implements [Link]. A timetable that breaks only what the bounder was not told is passed over.
// One that breaks the relaxation too goes on, to be a fault like any other.
func (l *relaxedLink) Send(update Update) {
	l.warn()
	l.mu.Lock()
	feasible := update.Timetable != nil && l.take(update.Timetable)
	if update.Bound != nil {
		update.Bound = l.restate(*update.Bound)
		l.bound = max(l.bound, update.Bound.Value())
	}
	l.mu.Unlock()
	if feasible {
		update.Timetable = l.relaxation.Lift(update.Timetable)
		if _, err := l.original.verify(update.Timetable, ""); err != nil {
			update.Timetable = nil
		}
	}
	l.link.Send(update)
}

// restate returns a copy of a bound that owns to what the relaxation omits, and names no spare room.
func (l *relaxedLink) restate(bound Bound) *Bound {
	spare := func(room string) bool { return l.standard.rooms[room] && !l.original.rooms[room] }
	bound.Omitted = slices.Compact(slices.Sorted(slices.Values(slices.Concat(bound.Omitted, l.relaxation.Omitted))))
	bound.Parts = slices.Clone(bound.Parts)
	for i := range bound.Parts {
		reasons := slices.Clone(bound.Parts[i].Reasons)
		for k := range reasons {
			reasons[k].Rooms = slices.DeleteFunc(slices.Clone(reasons[k].Rooms), spare)
		}
		bound.Parts[i].Reasons = reasons
	}
	return &bound
}
