package certify

import (
	"context"

	"github.com/pincer-timetabling/pincer/bounds/internal/drat"
	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/internal/pb"
)

// reason derives a clause that a solver was given. It is called only if the proof needs that clause.
type reason func(clause pb.Inequality) fact

// journal is the [sat.Witness] of one solver.
type journal struct {
	*encoder
	trace   *drat.Proof
	origins []sat.Lit // the main solver's variables by this one's, if it is another
	next    reason    // of the clause that comes next
	reasons map[drat.ID]reason
	// premises are the clauses that the solver was given, and goals those to be proved.
	premises, goals []drat.ID
	needed          []drat.ID
	facts           map[drat.ID]fact
}

func (e *encoder) newJournal() *journal {
	j := &journal{encoder: e, trace: drat.New(), reasons: map[drat.ID]reason{}, facts: map[drat.ID]fact{}}
	j.next = func(pb.Inequality) fact { return 1 } // the first clause is the model's first row, the truth of "one"
	e.journals = append(e.journals, j)
	return j
}

// Given implements [sat.Witness].
func (j *journal) Given(clause []sat.Lit) {
	id := j.trace.Given(clause)
	j.reasons[id], j.premises = j.next, append(j.premises, id)
}

// Follows implements [sat.Witness].
func (j *journal) Follows(clause []sat.Lit) { j.trace.Follows(clause) }

// Traced implements [sat.Witness].
func (j *journal) Traced(trace []byte) { j.trace.Traced(trace) }

// Sums implements [sat.Witness].
func (j *journal) Sums(counter *sat.Counter, inLeft, inRight int, output sat.Lit) {
	j.stand(output, variable{counter: counter, count: inLeft + inRight})
	j.next = func(clause pb.Inequality) fact {
		left, right := counter.Parts()
		return j.w.propagated(clause, j.w.total(j.counted(left, inLeft), j.counted(right, inRight), j.w.meaning(-j.name(output))))
	}
}

// Same implements [sat.Witness].
func (j *journal) Same(alias, lit sat.Lit) {
	j.stand(alias, variable{same: lit})
	j.next = func(clause pb.Inequality) fact { return j.w.propagated(clause) }
}

// aim makes a goal of a clause that follows by unit propagation.
func (j *journal) aim(clause []sat.Lit) drat.ID {
	id := j.trace.Follows(clause)
	j.goals = append(j.goals, id)
	return id
}

func (j *journal) trim(ctx context.Context) (err error) {
	if len(j.goals) > 0 {
		j.needed, err = j.trace.Trim(ctx, j.goals)
	}
	return err
}

// fact writes a clause, after all that it rests on.
func (j *journal) fact(id drat.ID) fact {
	if known, ok := j.facts[id]; ok {
		return known
	}
	if reason := j.reasons[id]; reason != nil {
		j.facts[id] = reason(j.named(id))
		return j.facts[id]
	}
	hints := make([]fact, len(j.trace.Hints(id)))
	for i, hint := range j.trace.Hints(id) {
		hints[i] = j.fact(hint)
	}
	j.facts[id] = j.w.propagated(j.named(id), hints...)
	return j.facts[id]
}

// clause returns one in the main solver's variables.
func (j *journal) clause(id drat.ID) []sat.Lit {
	lits := j.trace.Clause(id)
	for i := 0; j.origins != nil && i < len(lits); i++ {
		if lits[i] > 0 {
			lits[i] = j.origins[lits[i]]
		} else {
			lits[i] = -j.origins[-lits[i]]
		}
	}
	return lits
}

func (j *journal) named(id drat.ID) pb.Inequality { return clause(j.names(j.clause(id))...) }
