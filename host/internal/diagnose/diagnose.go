// Package diagnose finds the reasons why a problem has no timetable that counting can show.
//
// Every finding is a set of courses with more lectures than places for them. Matching and greedy
// search only propose such sets; the places are then counted afresh, so a finding is a proof
// whatever the search did. Finding nothing proves nothing.
package diagnose

import (
	"cmp"
	"fmt"
	"slices"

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
	d := newDiagnosis(p)
	stages := []func(){d.checkCourses, d.checkGroups, d.checkRooms}
	if f.HardSuitability() {
		stages = append(stages, d.checkSuitableRooms)
	}
	for _, stage := range append(stages, d.checkCliques) {
		d.budget = stageSteps
		stage()
	}
	return d.findings
}

// diagnosis is the state of one call to Count.
type diagnosis struct {
	problem   *timetable.Problem
	open      []bitset // by course: the periods in which it may be taught
	openCount []int
	lectures  int // of all courses that need a room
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

func newDiagnosis(p *timetable.Problem) *diagnosis {
	d := &diagnosis{problem: p, reported: map[string]bool{}}
	for c, course := range p.Courses {
		open := allBut(p.Periods(), course.Unavailable)
		d.open, d.openCount = append(d.open, open), append(d.openCount, open.count())
		if !course.NoRoom {
			d.lectures += course.Lectures
		}
		if d.fitsAlone(c) {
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
	if courses = slices.DeleteFunc(slices.Clone(courses), func(c int) bool { return !d.fitsAlone(c) }); len(courses) > 1 {
		d.groups = append(d.groups, group{kind, name, courses})
	}
}

func (d *diagnosis) fitsAlone(c int) bool {
	lectures := d.problem.Courses[c].Lectures
	return lectures > 0 && lectures <= d.openCount[c]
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
		if course.Lectures > d.openCount[c] {
			d.report([]int{c}, func() Finding { return d.wordCourse(c) })
		}
	}
}

func (d *diagnosis) checkGroups() {
	for _, g := range d.groups {
		if d.full() {
			return
		}
		if short, found := d.findShortage(g.courses, 1); found {
			d.report(short.courses, func() Finding { return d.wordGroup(g, short) })
		}
	}
}

func (d *diagnosis) checkRooms() {
	if short, found := d.findShortage(d.housed, len(d.problem.Rooms)); found {
		d.report(short.courses, func() Finding { return d.wordRooms(short) })
	}
}

// shortage is a set of courses with more lectures than places, when a period holds only so many.
type shortage struct {
	courses          []int // sorted
	lectures, places int
	periods          bitset // open to any of the courses
}

// findShortage looks for a shortage among courses of which at most perPeriod can share a period.
// If they are short as a whole it returns them all, as that shows how much has to change.
func (d *diagnosis) findShortage(courses []int, perPeriod int) (shortage, bool) {
	courses = slices.Clone(courses)
	slices.SortFunc(courses, func(a, b int) int { return cmp.Or(d.openCount[a]-d.openCount[b], a-b) })
	if d.fitInTurn(courses, perPeriod) {
		return shortage{}, false
	}
	short := d.countPlaces(courses, perPeriod)
	if short.lectures <= short.places && d.budget.left() {
		packing := d.newPacking(d.open, d.problem.Periods(), perPeriod)
		packing.distinct = true
		short = d.countPlaces(packing.crowded(courses), perPeriod)
	}
	return short, short.lectures > short.places
}

// fitInTurn reports whether each course is sure to find periods, wherever those before it went.
// It settles most groups without a look at the periods themselves.
func (d *diagnosis) fitInTurn(courses []int, perPeriod int) bool {
	placed := 0
	for _, c := range courses {
		lectures := d.problem.Courses[c].Lectures
		if perPeriod == 0 || placed/perPeriod+lectures > d.openCount[c] {
			return false
		}
		placed += lectures
	}
	return true
}

// countPlaces is the proof behind a finding. A period has no more places for these courses than
// perPeriod, and no more than the number of them that are open in it.
func (d *diagnosis) countPlaces(courses []int, perPeriod int) shortage {
	short := shortage{courses: slices.Sorted(slices.Values(courses)), periods: newBitset(d.problem.Periods())}
	for _, c := range courses {
		short.lectures += d.problem.Courses[c].Lectures
		short.periods.addAll(d.open[c])
	}
	d.budget.spend(len(courses) * len(short.periods))
	if perPeriod <= 1 {
		short.places = perPeriod * short.periods.count()
		return short
	}
	for period := range short.periods.all() {
		places, seen := 0, 0
		for ; seen < len(courses) && places < perPeriod; seen++ {
			if d.open[courses[seen]].has(period) {
				places++
			}
		}
		short.places += places
		d.budget.spend(seen)
	}
	return short
}
