package cores

import (
	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/timetable"
)

// owner says whose penalty a tally counts.
type owner struct {
	term timetable.Term
	// origin is the index of the course or curriculum in the problem, so that a tally of a
	// component can be found again in a model of the whole.
	origin int
	// variant tells apart an owner's tallies of one term.
	variant int
}

// charge is an owner with its place in this model: a course, or a curriculum numbered after them.
type charge struct {
	owner
	bearer int
}

func (m *model) course(c int, term timetable.Term) charge {
	return charge{owner{term: term, origin: m.in.Courses[c].Origin}, c}
}

func (m *model) curriculum(q int, term timetable.Term) charge {
	return charge{owner{term: term, origin: m.in.Curricula[q].Origins[0]}, len(m.in.Courses) + q}
}

// tally is a number that costs a weight for each unit beyond the free ones. The objective is a sum
// of tallies: at first those of the penalties, later also those that stand in for cores.
type tally struct {
	charge // unset in a core's tally
	weight int
	free   int
	// The number is either counted on demand or already sorted.
	counter *sat.Counter
	sorted  sat.Unary
}

// levels returns the most that the number can be.
func (t *tally) levels() int {
	if t.counter != nil {
		return t.counter.Most()
	}
	return len(t.sorted)
}

func (m *model) atLeast(t *tally, level int) sat.Lit {
	if t.counter != nil {
		return t.counter.AtLeast(m.Solver, level)
	}
	return t.sorted.AtLeast(level)
}

func (m *model) addTally(t *tally) {
	if t.weight > 0 {
		m.tallies = append(m.tallies, t)
	}
}

// addCount charges a weight for each true literal.
func (m *model) addCount(whose charge, weight int, lits []sat.Lit) {
	m.addTally(&tally{charge: whose, weight: weight, counter: sat.NewCounter(lits)})
}

// addConstant charges a cost that no timetable avoids.
func (m *model) addConstant(whose charge, cost int) {
	whose.variant = -1
	m.addTally(&tally{charge: whose, weight: cost, sorted: sat.Unary{sat.True}})
}
