package cores

import (
	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/timetable"
)

// owner says whose penalty a tally counts, in the problem's terms, so that a tally of a component can
// be found again in a model of the whole.
type owner struct {
	term timetable.Term
	// origin is the index of the course or curriculum that bears a standard term.
	origin int
	rule   host.Charge
	// variant tells apart an owner's tallies of one term.
	variant int
	// certain counts the units that no timetable avoids, and which the tally leaves out.
	certain int
}

// charge is an owner with its place in this model: courses, curricula and subjects are numbered in a row.
type charge struct {
	owner
	bearer int
	others []int // the courses that bear it together, if several do
}

func (m *model) course(c int, term timetable.Term) charge {
	return charge{owner{term: term, origin: m.In.Courses[c].Origin}, c, nil}
}

func (m *model) curriculum(q int, term timetable.Term) charge {
	return charge{owner{term: term, origin: m.In.Curricula[q].Origins[0]}, len(m.In.Courses) + q, nil}
}

func (m *model) place(c int, rule *instance.Rule) charge {
	return charge{owner{term: rule.Term, rule: host.Charge{Rule: rule.Origin, Bearer: m.In.CourseName(c)}}, c, nil}
}

func (m *model) subject(i int, rule *instance.Rule) charge {
	whose := owner{term: rule.Term, rule: host.Charge{Rule: rule.Origin, Bearer: m.In.Subjects[i].Name}}
	return charge{whose, len(m.In.Courses) + len(m.In.Curricula) + i, nil}
}

// tally is a number that costs a weight for each unit beyond the free ones. The objective is a sum
// of tallies: at first those of the penalties, later also those that stand in for cores.
type tally struct {
	charge // unset in a core's tally
	weight int
	free   int
	// ground is the clause by which the free units are paid for in the bound, if they are.
	ground []sat.Lit
	// totalled says that another tally counts what this one still costs.
	totalled bool
	// The number is either counted on demand or already sorted.
	counter *sat.Counter
	sorted  sat.Unary
}

// price returns what a level costs that is not yet a wish.
func (t *tally) price() int {
	if t.totalled {
		return 0
	}
	return t.weight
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
