package host

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/pincer-timetabling/pincer/timetable"
)

// maxWarnings is how many warnings one worker may cause, so that a broken one cannot fill the memory.
const maxWarnings = 50

// run holds all that is known during one call of [Solve]. Workers reach it through their links from
// any goroutine; one more applies the stop rule, and the goroutine of Solve delivers the events.
type run struct {
	task    Task
	options Options
	began   time.Time
	checker *checker
	workers []*worker
	// news wakes the goroutine of the stop rule, and mail that of Solve.
	news, mail chan struct{}

	// mu guards the fields below and the changing fields of every worker.
	mu sync.Mutex
	// cheapest is the best timetable from any source. answer is the best that the result may
	// hold, which is another only in an audit.
	cheapest, answer *verified
	lead             timetable.Timetable
	leads            int
	counted          *Infeasibility
	turn             int
	// doubtedSince is when the run would have ended, had it not been waiting out a grace period.
	doubtedSince time.Time
	changed      chan struct{}
	events       []Event
	history      history
	warnings     []string
	falseClaims  []error
	over         bool
}

func newRun(task Task, options Options, began time.Time) *run {
	options.Threads = cmp.Or(options.Threads, runtime.GOMAXPROCS(0))
	options.WindDown = cmp.Or(options.WindDown, defaultWindDown)
	r := &run{
		task: task, options: options, began: began, checker: newChecker(task),
		news: make(chan struct{}, 1), mail: make(chan struct{}, 1), changed: make(chan struct{}),
	}
	r.enlistWorkers()
	return r
}

// announce wakes whoever waits for a change. The caller holds the lock.
func (r *run) announce() {
	close(r.changed)
	r.changed = make(chan struct{})
	wake(r.news)
}

func wake(sleeper chan<- struct{}) {
	select {
	case sleeper <- struct{}{}:
	default:
	}
}

// warn tells the user something about a worker, once. The caller holds the lock.
func (r *run) warn(w *worker, warning string) {
	if !slices.Contains(r.warnings, warning) {
		r.warnings = append(r.warnings, warning)
		r.emit(w.name, Event{Kind: WarningEvent, Warning: warning})
	}
}

// warnSparingly is warn for what a worker can cause again and again.
func (r *run) warnSparingly(w *worker, warning string) {
	if w.warnings > maxWarnings {
		return
	}
	if w.warnings == maxWarnings {
		warning = fmt.Sprintf("further warnings about %s are left out", w.name)
	}
	before := len(r.warnings)
	r.warn(w, warning)
	w.warnings += len(r.warnings) - before
}

// takeTimetable keeps a timetable if it is the best so far. A given one is the start or a feed's.
// The caller holds the lock, unless no worker has started.
func (r *run) takeTimetable(found *verified, given bool) {
	if found.beats(r.cheapest) {
		r.cheapest = found
		for _, w := range r.workers {
			before := r.bestBound(anyBounder)
			r.testClaims(w)
			r.reportBound(before, "withdrawn")
		}
	}
	if (given || !r.options.Audit) && found.beats(r.answer) {
		r.answer = found
		r.history.add(step{elapsed: time.Since(r.began), source: found.source, value: found.score.Cost})
		r.emit(found.source, Event{Kind: TimetableEvent, Timetable: found.timetable})
	}
}

// takeClaims records a bounder's bound and proof of infeasibility, either of which may be nil.
// The caller holds the lock.
func (r *run) takeClaims(w *worker, source string, bound *Bound, proof *Infeasibility) {
	before := r.bestBound(anyBounder)
	if bound != nil && bound.Value() >= w.bound.Value() {
		if bound.Value() > w.bound.Value() {
			r.history.add(step{elapsed: time.Since(r.began), source: source, value: bound.Value(), bounder: w})
		}
		w.bound, w.method = *bound, source
	}
	if proof != nil {
		w.infeasibility = proof
	}
	r.testClaims(w)
	r.reportBound(before, source)
}

func (r *run) reportBound(before int, source string) {
	if r.bestBound(anyBounder) != before {
		r.emit(source, Event{Kind: BoundEvent})
	}
}

// testClaims holds a bounder's claims to the cheapest timetable. If that refutes one, the bounder
// is stopped and all that it ever claimed is withdrawn.
func (r *run) testClaims(w *worker) {
	if r.cheapest == nil {
		return
	}
	var claim string
	switch cost := r.cheapest.score.Cost; {
	case w.infeasibility != nil:
		claim = fmt.Sprintf("%s (method %s) claimed that no timetable exists, but one of cost %d is verified",
			w.name, cmp.Or(w.infeasibility.Method, "unnamed"), cost)
	case w.bound.Value() > cost:
		claim = fmt.Sprintf("%s (method %s) claimed a lower bound of %d, above the verified cost %d",
			w.name, w.methods(), w.bound.Value(), cost)
	default:
		return
	}
	w.discredited, w.bound, w.infeasibility = true, Bound{}, nil
	w.dismiss()
	r.shareCores()
	r.warn(w, claim+"; it is no longer believed")
	if w.role == ownBounder {
		r.falseClaims = append(r.falseClaims, fmt.Errorf("%w: %s", ErrFalseClaim, claim))
	}
}

// bestBounder returns the worker with the highest bound among those of some roles, or nil if none
// has sent one. The caller's own bounders come first, and so win a tie.
func (r *run) bestBounder(roles role) *worker {
	var best *worker
	for _, w := range r.workers {
		if w.is(roles) && len(w.bound.Parts) > 0 && (best == nil || w.bound.Value() > best.bound.Value()) {
			best = w
		}
	}
	return best
}

func (r *run) bestBound(roles role) int {
	if best := r.bestBounder(roles); best != nil {
		return best.bound.Value()
	}
	return 0
}

// refuter returns a worker of some roles that claims infeasibility, or nil. One that gives causes
// is preferred.
func (r *run) refuter(roles role) *worker {
	var best *worker
	for _, w := range r.workers {
		if w.is(roles) && w.infeasibility != nil &&
			(best == nil || len(best.infeasibility.Causes) == 0 && len(w.infeasibility.Causes) > 0) {
			best = w
		}
	}
	return best
}
