package certify

// The costs as counts, and the sum of cores that bounds them.

import (
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/cores"
	"github.com/pincer-timetabling/pincer/bounds/internal/drat"
	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/internal/definition"
	"github.com/pincer-timetabling/pincer/internal/pb"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// mergedCosts returns the model's costs, with those of equal curricula as one. They are the same literals,
// as are those of a course that a rule reaches twice.
func (e *encoder) mergedCosts() (merged []definition.Cost) {
	first := map[int]int{}
	for _, curriculum := range e.in.Curricula {
		for _, q := range curriculum.Origins {
			first[q] = curriculum.Origins[0]
		}
	}
	position := map[definition.Payer]int{}
	for _, cost := range e.Costs {
		if terms.Table[cost.Term].Shape == terms.OfCurriculum {
			cost.Of = first[cost.Of]
		}
		if i, known := position[cost.Payer]; known {
			merged[i].Weight += cost.Weight
		} else {
			position[cost.Payer], merged = len(merged), append(merged, cost)
		}
	}
	return merged
}

// addCosts charges those of some costs that periods decide, or the others.
func (e *encoder) addCosts(costs []definition.Cost, rooms bool) {
	for _, cost := range costs {
		if slices.ContainsFunc(cost.Units, e.anyNeedsRooms) != rooms || cost.Weight == 0 || e.full() {
			continue
		}
		daily := make([]*sat.Counter, len(cost.Units))
		for d, units := range cost.Units {
			lits := make([]sat.Lit, len(units))
			for i, unit := range units {
				lits[i] = e.encode(unit)
			}
			daily[d] = sat.NewCounter(lits)
		}
		if e.objective.Charge(cost, sat.Join(daily)); cost.Term == timetable.IsolatedLectures {
			e.onlyLectures(cost.Of, daily)
		}
	}
}

// form returns the literals that a counter counts. Of a part that is given its outputs, they are those.
func (e *encoder) form(counter *sat.Counter) []pb.Lit {
	if e.forms[counter] == nil {
		if left, right := counter.Parts(); left != nil {
			e.forms[counter] = slices.Concat(e.form(left), e.form(right))
		} else {
			e.forms[counter] = e.names(counter.Outputs())
		}
	}
	return e.forms[counter]
}

type count struct {
	counter *sat.Counter
	k       int
}

// counted returns the fact that a counter's form is k or more if that output is true.
func (e *encoder) counted(counter *sat.Counter, k int) fact {
	if k == 0 {
		return 0
	}
	output := e.name(counter.Outputs()[k-1])
	if left, _ := counter.Parts(); left != nil {
		return e.w.meaning(output)
	}
	if key := (count{counter, k}); e.sorted[key] == 0 && len(e.form(counter)) > 1 {
		e.sorted[key] = e.w.propagated(pb.Threshold{K: k, Lits: e.form(counter)}.Inequality().If(output), e.order(counter, k)...)
	}
	return e.sorted[count{counter, k}]
}

// order returns the facts by which an output that a counter was given implies those before it.
func (e *encoder) order(counter *sat.Counter, k int) (facts []fact) {
	outputs := slices.Compact(slices.Clone(e.form(counter)[:k]))
	for i := 1; i < len(outputs); i++ {
		facts = append(facts, e.w.total(e.w.meaning(outputs[i]), e.w.meaning(-outputs[i-1])))
	}
	return facts
}

// entry is a book with the goal that its floor rests on.
type entry struct {
	cores.Book
	ground drat.ID
}

// enter makes goals of the books' grounds.
func (e *encoder) enter(books []cores.Book) []entry {
	entries := make([]entry, len(books))
	for i, book := range books {
		if entries[i].Book = book; book.Floor > 0 {
			entries[i].ground = e.main.aim(book.Ground)
		}
	}
	return entries
}

// balance derives that a count is at least its floor plus its true outputs above that, one output at a time.
func (e *encoder) balance(book entry) (so fact) {
	left, _ := book.Counter.Parts()
	switch {
	case book.Floor == 0:
	case left == nil: // the form is the outputs themselves, so only the floor is left to show
		floor := pb.Threshold{K: book.Floor, Lits: e.form(book.Counter)[:book.Floor]}
		return e.w.propagated(floor.Inequality(), append(e.order(book.Counter, book.Floor), e.main.fact(book.ground))...)
	case len(book.Ground) > 1:
		so = e.main.fact(book.ground)
	default:
		so = e.w.added(sum{}.plus(book.Floor, e.main.fact(book.ground)).plus(1, e.counted(book.Counter, book.Floor)))
	}
	for k := book.Floor + 1; left != nil && k <= len(book.Counter.Outputs()); k++ {
		so = e.w.added(sum{}.plus(k-1, so).plus(1, e.counted(book.Counter, k)).over(k))
	}
	return so
}
