package format

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/timetable"
)

// conversion fits a copy of a problem to what a form can hold, and lists what that loses.
type conversion struct {
	problem     timetable.Problem
	formulation timetable.Formulation
	form        string // as messages call it
	losses      []string
	hard        []string // the losses without which a timetable may be one that the problem forbids
}

// newConversion copies a problem as deeply as the steps below change it.
func newConversion(p *timetable.Problem, form string) *conversion {
	c := &conversion{problem: *p, form: form}
	p = &c.problem
	p.DayLabels, p.PeriodLabels = slices.Clone(p.DayLabels), slices.Clone(p.PeriodLabels)
	p.Courses, p.Rooms, p.Curricula = slices.Clone(p.Courses), slices.Clone(p.Rooms), slices.Clone(p.Curricula)
	p.Rules = slices.Clone(p.Rules)
	for i := range p.Courses {
		course := &p.Courses[i]
		course.CoTeachers = slices.Clone(course.CoTeachers)
		course.Unavailable = sortedSet(slices.Clone(course.Unavailable))
		course.UnsuitableRooms = sortedSet(slices.Clone(course.UnsuitableRooms))
	}
	return c
}

func (c *conversion) lose(format string, args ...any) {
	c.losses = append(c.losses, c.form+" "+fmt.Sprintf(format, args...))
}

func (c *conversion) dropFormulation() {
	if c.formulation != (timetable.Formulation{}) {
		c.lose("cannot hold the formulation (%s) and its weights; give them with each command", c.formulation.Name())
	}
}

func fitCTT(c *conversion) {
	c.dropExtension()
	c.standardise(asWord)
}

func fitECTT(c *conversion) {
	c.requireExtension()
	c.standardise(asWord)
}

func fitXML(c *conversion) { c.standardise(asLine) }

func fitTables(c *conversion) {
	c.respellNames(words.Name)
	if name := words.Name(c.problem.Name); name != c.problem.Name {
		c.lose("holds the instance's name in Unicode's composed form")
	}
	for _, labels := range [][]string{c.problem.DayLabels, c.problem.PeriodLabels} {
		if len(labels) > 0 && countsFromZero(labels) {
			c.lose("cannot tell labels that count from 0 from no labels")
		}
	}
}

// standardise applies what all the standard forms have in common.
func (c *conversion) standardise(spell spelling) {
	p := &c.problem
	c.relax()
	c.dropFormulation()
	if len(p.DayLabels)+len(p.PeriodLabels) > 0 {
		c.lose("cannot hold the labels of days and periods; they are numbered from 0")
		p.DayLabels, p.PeriodLabels = nil, nil
	}
	c.numberBuildings()
	c.respellNames(spell)
}

func (c *conversion) respellNames(spell spelling) {
	p := &c.problem
	if name := asLine(p.Name); name != p.Name {
		c.lose("cannot hold the instance's name as it is; it becomes %s", shown(name))
		p.Name = name
	}
	teachers, curricula := mentions(p)
	c.rename("courses", spell, len(p.Courses), func(i int) *string { return &p.Courses[i].Name })
	c.rename("teachers", spell, len(teachers), func(i int) *string { return teachers[i] })
	c.rename("rooms", spell, len(p.Rooms), func(i int) *string { return &p.Rooms[i].Name })
	c.rename("buildings", spell, len(p.Rooms), func(i int) *string { return &p.Rooms[i].Building })
	c.rename("curricula", spell, len(curricula), func(i int) *string { return curricula[i] })
	c.rename("rules", spell, len(p.Rules), func(i int) *string { return &p.Rules[i].Name })
	c.rename("days", spell, len(p.DayLabels), func(i int) *string { return &p.DayLabels[i] })
	c.rename("periods", spell, len(p.PeriodLabels), func(i int) *string { return &p.PeriodLabels[i] })
}

// mentions lists every place where a problem names a teacher, and a curriculum.
func mentions(p *timetable.Problem) (teachers, curricula []*string) {
	for i := range p.Courses {
		teachers = append(teachers, &p.Courses[i].Teacher)
		for k := range p.Courses[i].CoTeachers {
			teachers = append(teachers, &p.Courses[i].CoTeachers[k])
		}
	}
	for q := range p.Curricula {
		curricula = append(curricula, &p.Curricula[q].Name)
	}
	for i := range p.Rules {
		if rule := &p.Rules[i]; rule.Teacher != timetable.Each && rule.Curriculum != timetable.Each {
			teachers, curricula = append(teachers, &rule.Teacher), append(curricula, &rule.Curriculum)
		}
	}
	return teachers, curricula
}

// rename respells one kind of name. Equal names stay equal, and different ones different.
func (c *conversion) rename(kind string, spell spelling, count int, name func(int) *string) {
	distinct := newRoster(kind, "")
	for i := range count {
		if _, seen := distinct.index[*name(i)]; !seen {
			distinct.add(*name(i))
		}
	}
	spelt := respell(distinct.names, spell)
	for i := range count {
		*name(i) = spelt[distinct.index[*name(i)]]
	}
	changed, example := 0, 0
	for i, old := range slices.Backward(distinct.names) {
		if spelt[i] != old {
			changed, example = changed+1, i
		}
	}
	if changed > 0 {
		c.lose("cannot hold the names of %d of the %s as they are; %s becomes %s",
			changed, kind, shown(distinct.names[example]), shown(spelt[example]))
	}
}

// numberBuildings keeps buildings that are numbers, and otherwise numbers them all.
func (c *conversion) numberBuildings() {
	rooms := c.problem.Rooms
	if !slices.ContainsFunc(rooms, func(room timetable.Room) bool { return !isNumeral(room.Building) }) {
		return
	}
	if hasBuildings(&c.problem) {
		c.lose("cannot hold the names of buildings; they are numbered from 0")
	}
	numbers := map[string]int{}
	for r, room := range rooms {
		if _, seen := numbers[room.Building]; !seen {
			numbers[room.Building] = len(numbers)
		}
		rooms[r].Building = strconv.Itoa(numbers[room.Building])
	}
}

// isNumeral reports whether other tools would read a text as a 32-bit number and write it the same.
func isNumeral(text string) bool {
	number, err := strconv.ParseUint(text, 10, 31)
	return err == nil && strconv.FormatUint(number, 10) == text
}

// dropExtension leaves out what only UD3 to UD5 use.
func (c *conversion) dropExtension() {
	p := &c.problem
	if p.Extended || hasExtendedData(p) {
		c.lose("cannot hold the daily load, double lectures, buildings or unsuitable rooms; UD3 to UD5 need them")
	}
	p.Extended = false
	for i := range p.Courses {
		p.Courses[i].DoubleLectures, p.Courses[i].UnsuitableRooms = false, nil
	}
	for r := range p.Rooms {
		p.Rooms[r].Building = ""
	}
}

// requireExtension fills in a daily load that costs nothing, for a form that must have one.
func (c *conversion) requireExtension() {
	if p := &c.problem; !p.Extended {
		p.Extended, p.MinDailyLectures, p.MaxDailyLectures = true, 0, p.PeriodsPerDay
		c.lose("cannot say that the instance lacks the data for UD3 to UD5; it gets a daily load of 0 to %d "+
			"lectures and neutral values, so those formulations will accept it", p.PeriodsPerDay)
	}
}

func hasBuildings(p *timetable.Problem) bool {
	return slices.ContainsFunc(p.Rooms, func(room timetable.Room) bool { return room.Building != "" })
}

// hasExtendedData reports whether courses or rooms carry anything that only UD3 to UD5 use.
func hasExtendedData(p *timetable.Problem) bool {
	return hasBuildings(p) || slices.ContainsFunc(p.Courses, func(course timetable.Course) bool {
		return course.DoubleLectures || len(course.UnsuitableRooms) > 0
	})
}
