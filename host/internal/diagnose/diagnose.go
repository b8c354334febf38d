// Package diagnose finds the reasons why a problem has no timetable that counting can show.
//
// Every finding is a set of courses with more lectures than places for them. Matching and greedy
// search only propose such sets; the places are then counted afresh, so a finding is a proof
// whatever the search did. Finding nothing proves nothing.
package diagnose

import (
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Finding is a set of requirements that cannot hold together.
type Finding struct {
	// Summary says so in a sentence.
	Summary string
	// Requirements lists them one by one, where the summary cannot name them all.
	Requirements []string
}

const (
	// maxFindings is about as many causes as anyone mends before trying again.
	maxFindings = 20
	// stageSteps is what each kind of search may spend, in words of memory visited: some tenths of a
	// second, and far more than any public instance needs. Past it, only plain counts are made.
	stageSteps = 50_000_000
)

// budget is the number of steps that a search has left.
type budget int

func (b *budget) spend(steps int) { *b -= budget(steps) }
func (b *budget) left() bool      { return *b > 0 }

// Count returns causes that each rule out every timetable of a valid problem, the plainest first.
func Count(p *timetable.Problem, f timetable.Formulation) []Finding {
	d := newDiagnosis(p, f)
	for _, stage := range []func(){d.checkCourses, d.checkGroups, d.checkWeeks, d.checkRooms, d.checkSuitableRooms, d.checkCliques} {
		d.budget = stageSteps
		stage()
	}
	return d.findings
}

// diagnosis is the state of one call to Count.
type diagnosis struct {
	problem         *timetable.Problem
	hardSuitability bool
	hard            *instance.Instance // for its hard rules alone; empty if the problem has no rules
	// closing and confining are, by course, the rules that take periods from it and those that take rooms.
	closing, confining [][]*instance.Rule
	closed             []terms.Set // by room: periods

	open      []bitset // by course: the periods in which it may be taught
	openCount []int
	places    []int // by course: how many of its meetings those periods hold
	lectures  int   // of all courses that need a room
	// courses have lectures and, taken alone, enough periods for them. The others would only
	// repeat their own finding in every group that holds them.
	courses []int
	housed  []int // those of them that need a room
	groups  []group

	budget   budget
	findings []Finding
	reported map[string]bool // sets of courses that already have a finding
}

// group is a teacher's or a curriculum's courses, of which no two share a period.
type group struct {
	kind, name string
	courses    []int
}

func newDiagnosis(p *timetable.Problem, f timetable.Formulation) *diagnosis {
	d := &diagnosis{
		problem: p, hardSuitability: f.HardSuitability(), hard: &instance.Instance{}, budget: stageSteps, reported: map[string]bool{},
		closing: make([][]*instance.Rule, len(p.Courses)), confining: make([][]*instance.Rule, len(p.Courses)),
	}
	if len(p.Rules) > 0 {
		d.hard = instance.Unfolded(p, f)
	}
	d.closeRooms()
	for c, course := range p.Courses {
		open := allBut(p.Periods(), course.Unavailable)
		d.closing[c] = d.applyPlaces(c, terms.Time, open)
		d.open, d.openCount = append(d.open, open), append(d.openCount, open.count())
		if !course.NoRoom {
			d.lectures += course.Lectures
		}
		if d.places = append(d.places, d.placesAlone(c)); d.fitsAlone(c) {
			d.courses = append(d.courses, c)
		}
	}
	d.housed = slices.DeleteFunc(slices.Clone(d.courses), func(c int) bool { return p.Courses[c].NoRoom })
	for _, teacher := range p.Teachers() {
		d.addGroup("teacher", teacher.Name, teacher.Courses)
	}
	for _, curriculum := range p.Curricula {
		d.addGroup("curriculum", curriculum.Name, curriculum.Courses)
	}
	return d
}

func (d *diagnosis) addGroup(kind, name string, courses []int) {
	if courses = d.fitting(courses); len(courses) > 1 {
		d.groups = append(d.groups, group{kind, name, courses})
	}
}

// placesAlone counts the meetings that a course's open periods hold, by starting each as early as it can.
func (d *diagnosis) placesAlone(c int) (meetings int) {
	length, run, last := d.problem.Courses[c].Length, 0, 0
	if length < 2 {
		return d.openCount[c]
	}
	for period := range d.open[c].all() {
		if period != last+1 || period%d.problem.PeriodsPerDay == 0 {
			run = 0
		}
		if run, last = run+1, period; run%length == 0 {
			meetings++
		}
	}
	return meetings
}

func (d *diagnosis) fitsAlone(c int) bool {
	meetings := d.problem.Courses[c].Meetings()
	return meetings > 0 && meetings <= d.places[c]
}

// fitting returns those of some courses that fit alone.
func (d *diagnosis) fitting(courses []int) []int {
	return slices.DeleteFunc(slices.Clone(courses), func(c int) bool { return !d.fitsAlone(c) })
}

func (d *diagnosis) full() bool { return len(d.findings) >= maxFindings }

// report records a finding about some courses, unless those same courses already have one.
func (d *diagnosis) report(courses []int, word func() Finding) {
	if key := fmt.Sprint(courses); !d.full() && !d.reported[key] {
		d.reported[key] = true
		d.findings = append(d.findings, word())
	}
}

func (d *diagnosis) checkCourses() {
	for c, course := range d.problem.Courses {
		if course.Meetings() > d.places[c] {
			d.report([]int{c}, func() Finding { return d.wordCourse(c) })
		}
	}
}

func (d *diagnosis) checkGroups() {
	for _, g := range d.groups {
		if d.full() {
			return
		}
		if short, found := d.findShortage(g.courses, capacity{most: 1}); found {
			d.report(short.courses, func() Finding { return d.wordGroup(g, short) })
		}
	}
}

func (d *diagnosis) checkRooms() {
	rooms := allBut(len(d.problem.Rooms), nil)
	if short, found := d.findShortage(d.housed, d.capacityOf(rooms)); found {
		d.report(short.courses, func() Finding { return d.wordRooms(short, rooms) })
	}
}
