package host

import (
	"errors"
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/timetable"
)

// maxBound is above the cost of any timetable of a valid problem, and low enough that no sum overflows.
const maxBound = 1 << 53

// verified is a timetable that the reference scorer has found feasible.
type verified struct {
	timetable timetable.Timetable
	score     timetable.Score
	source    string
}

func (v *verified) beats(other *verified) bool {
	return other == nil || v.score.Cost < other.score.Cost
}

// checker judges what workers send. It never changes, so any goroutine may use it.
type checker struct {
	task                      Task
	lectures                  int
	courses, curricula, rooms map[string]bool
}

func newChecker(task Task) *checker {
	c := &checker{task: task, courses: map[string]bool{}, curricula: map[string]bool{}, rooms: map[string]bool{}}
	for _, course := range task.Problem.Courses {
		c.lectures += course.Lectures
		c.courses[course.Name] = true
	}
	for _, curriculum := range task.Problem.Curricula {
		c.curricula[curriculum.Name] = true
	}
	for _, room := range task.Problem.Rooms {
		c.rooms[room.Name] = true
	}
	return c
}

// verify scores a copy of a timetable, which the sender can then no longer spoil.
func (c *checker) verify(offered timetable.Timetable, source string) (*verified, error) {
	if len(offered) != c.lectures {
		return nil, fmt.Errorf("it has %d lectures and the problem has %d", len(offered), c.lectures)
	}
	offered = slices.Clone(offered)
	score, err := timetable.Evaluate(c.task.Problem, c.task.Formulation, offered)
	if err != nil {
		return nil, err
	}
	if !score.Feasible() {
		return nil, errors.New(score.Violations[0].Message)
	}
	return &verified{offered, score, source}, nil
}

// Check reports whether a bound is well formed for a problem: no value is negative or absurdly
// large, each part's reasons add up to it, and they name only what the problem has. It cannot tell
// whether the bound is true.
func (b Bound) Check(p *timetable.Problem) error {
	return newChecker(Task{Problem: p}).checkBound(b)
}

func (c *checker) checkBound(bound Bound) error {
	total := 0
	for _, part := range bound.Parts {
		if part.Value < 0 || part.Value > maxBound-total {
			return fmt.Errorf("part %q has the impossible value %d", part.Name, part.Value)
		}
		total += part.Value
		if err := c.checkReasons(part); err != nil {
			return fmt.Errorf("part %q: %w", part.Name, err)
		}
	}
	return checkTerms(bound.Omitted)
}

func (c *checker) checkReasons(part Part) error {
	left := part.Value
	for _, reason := range part.Reasons {
		if reason.Points < 0 || reason.Points > left {
			return fmt.Errorf("its reasons do not add up to its value %d", part.Value)
		}
		left -= reason.Points
		err := errors.Join(
			checkTerms(reason.Terms),
			checkNames("course", reason.Courses, c.courses),
			checkNames("curriculum", reason.Curricula, c.curricula),
			checkNames("room", reason.Rooms, c.rooms),
			c.checkCharges(reason.Rules),
		)
		if err != nil {
			return err
		}
	}
	if len(part.Reasons) > 0 && left != 0 {
		return fmt.Errorf("its reasons do not add up to its value %d", part.Value)
	}
	return nil
}

func (c *checker) checkCharges(charges []Charge) error {
	for _, charge := range charges {
		if rules := c.task.Problem.Rules; charge.Rule < 0 || charge.Rule >= len(rules) || rules[charge.Rule].Weight == 0 {
			return fmt.Errorf("a reason names %d, which is the index of no weighted rule", charge.Rule)
		}
	}
	return nil
}

func checkTerms(terms []timetable.Term) error {
	for _, term := range terms {
		if _, err := timetable.ParseTerm(term.String()); err != nil {
			return fmt.Errorf("it names the unknown %v", term)
		}
	}
	return nil
}

func checkNames(kind string, names []string, known map[string]bool) error {
	for _, name := range names {
		if !known[name] {
			return fmt.Errorf("a reason names the unknown %s %.80q", kind, name)
		}
	}
	return nil
}
