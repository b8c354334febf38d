package conflict

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/clauses"
	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/internal/terms"
)

// mostNamed is how many rooms a requirement names before it counts the rest.
const mostNamed = 8

type model struct {
	*clauses.Week
	rooms bool // or else all that concerns them is left out
	// explaining hangs each requirement on an assumption. The instance is then an unfolded one.
	explaining   bool
	requirements []sat.Lit
	wording      map[sat.Lit]string
	ofRule       map[host.Charge]sat.Lit
	lectures     []sat.Lit          // by course: it has all of them
	apart        map[string]sat.Lit // by [model.key]: the courses never share a period
}

func newModel(in *instance.Instance, rooms, explaining bool) *model {
	m := &model{
		Week: clauses.New(sat.New(nil), in), rooms: rooms, explaining: explaining,
		wording: map[sat.Lit]string{}, ofRule: map[host.Charge]sat.Lit{}, apart: map[string]sat.Lit{},
	}
	if explaining {
		m.Premises = m.premises
	}
	return m
}

// size estimates the clauses of the model without building it.
func size(in *instance.Instance, rooms bool) int {
	perPeriod := 0
	for _, course := range in.Courses {
		perPeriod += 2*min(course.Lectures+1, in.Periods) + 4*len(course.Cliques)
	}
	if rooms {
		perPeriod += 2*len(in.Courses)*len(in.Rooms) + clauses.RouteSize(in)/in.Periods
	}
	return perPeriod*in.Periods + clauses.Size(in)
}

// require returns the literal under which a requirement holds.
func (m *model) require(format string, args ...any) sat.Lit {
	if !m.explaining {
		return sat.True
	}
	lit := m.NewLit()
	m.requirements = append(m.requirements, lit)
	m.wording[lit] = fmt.Sprintf(format, args...)
	return lit
}

// requireRule is require for a rule, as it holds for one teacher or curriculum or, without a name, for all.
func (m *model) requireRule(rule *instance.Rule, name string) sat.Lit {
	key, source := host.Charge{Rule: rule.Origin, Bearer: name}, m.In.Problem.Rules[rule.Origin]
	if name != "" {
		source = source.For(name)
	}
	if _, known := m.ofRule[key]; !known && m.explaining {
		m.ofRule[key] = m.require("Rule %d, %s.", rule.Origin+1, m.In.Problem.Describe(source))
	}
	return cmp.Or(m.ofRule[key], sat.True)
}

func (m *model) encode(ctx context.Context) error {
	for c := range m.In.Courses {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		m.encodeCourse(c)
	}
	for courses, wording := range m.cliques() {
		if key := m.key(courses); len(courses) > 1 && m.apart[key] == 0 {
			m.apart[key] = m.require("%s", wording)
			if err := m.limit(ctx, courses, func(int) int { return 1 }, m.apart[key]); err != nil {
				return err
			}
		}
	}
	if m.rooms {
		if err := m.encodeRooms(ctx); err != nil {
			return err
		}
	}
	return m.encodeRules(ctx)
}

// cliques yields the sets of courses that never share a period, with the reason if that is wanted.
func (m *model) cliques() iter.Seq2[[]int, string] {
	return func(yield func([]int, string) bool) {
		if !m.explaining {
			for _, clique := range m.In.Cliques {
				if !yield(clique, "") {
					break
				}
			}
			return
		}
		for _, teacher := range m.In.Problem.Teachers() {
			if !yield(teacher.Courses, "Teacher "+teacher.Name+" gives one lecture at a time.") {
				return
			}
		}
		for _, curriculum := range m.In.Problem.Curricula {
			if !yield(curriculum.Courses, "Curriculum "+curriculum.Name+" has one lecture at a time.") {
				return
			}
		}
	}
}

// key is the same for lists of the same courses.
func (*model) key(courses []int) string { return fmt.Sprint(slices.Sorted(slices.Values(courses))) }

func (m *model) premises(courses []int) []sat.Lit {
	premises := []sat.Lit{cmp.Or(m.apart[m.key(courses)], sat.True)}
	for _, c := range courses {
		premises = append(premises, m.lectures[c])
	}
	return premises
}

func (m *model) encodeCourse(c int) {
	course := &m.In.Courses[c]
	m.AddCourse(func(c, period int) bool { return m.explaining || m.In.CanStart(c, period) })
	count, lectures := m.Count(m.Starts[c], course.Meetings()+1), phrase.Count(course.Meetings(), "lecture")
	if course.Length > 1 {
		lectures += fmt.Sprintf(" of %d periods", course.Length)
	}
	m.lectures = append(m.lectures, m.require("Course %s has %s a week.", m.In.CourseName(c), lectures))
	m.Add(-count.AtLeast(course.Meetings() + 1))
	m.Add(-m.lectures[c], count.AtLeast(course.Meetings()))

	if !m.explaining || len(m.In.Problem.Courses[c].Unavailable) == 0 {
		return
	}
	open := phrase.Periods(m.In.Problem, func(period int) bool { return m.In.IsOpen(c, period) })
	available := m.require("Course %s is available only on %s.", m.In.CourseName(c), cmp.Or(open, "no day"))
	for period, taught := range m.Taught[c] {
		if !m.In.IsOpen(c, period) {
			m.Add(-available, -taught)
		}
	}
}

// limit lets at most so many of the courses share each period, under a requirement.
func (m *model) limit(ctx context.Context, courses []int, most func(period int) int, requirement sat.Lit) error {
	taught := make([]sat.Lit, len(courses))
	for period := range m.In.Periods {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		for i, c := range courses {
			taught[i] = m.Taught[c][period]
		}
		m.Add(-requirement, -sat.NewCounter(taught).AtLeast(m.Solver, most(period)+1))
	}
	return nil
}

func (m *model) encodeRules(ctx context.Context) error {
	for c := range m.In.Courses {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		for rule := range m.In.Places(c) {
			if m.rooms || rule.Kind.Part == terms.Time {
				m.Forbid(m.Misplaced(c, rule), m.requireRule(rule, ""))
			}
		}
		for _, rule := range m.In.Closures {
			if m.rooms && m.In.Heeds(rule) {
				m.Forbid(m.Misplaced(c, rule), m.requireRule(rule, ""))
			}
		}
	}
	for i := range m.In.Subjects {
		subject := m.Subject(&m.In.Subjects[i])
		for _, rule := range subject.Rules {
			if err := pace.Yield(ctx); err != nil {
				return err
			}
			if !m.In.Heeds(rule) {
				continue
			}
			required := m.requireRule(rule, subject.Name)
			if m.Forbid(subject.Units(rule, true), required); m.rooms {
				m.Forbid(subject.RoomUnits(rule), required)
			}
		}
	}
	return nil
}
