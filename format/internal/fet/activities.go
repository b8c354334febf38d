package fet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/timetable"
)

// activity is what the constraints need to know of a course.
type activity struct {
	source                    *element
	id, component, length     int
	subject                   int
	teachers, tags, subgroups []int
	sets                      []*studentSet
	preferred, homes          []roomWish
	allowed                   []int // its rooms, the spare one among them
	spare                     int   // the room that stands for none, or None
}

// party is a teacher or a subgroup.
type party struct {
	name    string
	courses []int
	about   timetable.Rule // has only the subject
	away    map[int]bool   // periods
}

// studentSet is a year, a group or a subgroup. One that is not divided is its own subgroup.
type studentSet struct {
	name      string
	size      int
	subgroups []int
}

func (c *compiler) readPeople() {
	c.teachers = c.readNames("teacher", c.root.first("Teachers_List").all("Teacher"))
	c.subjects = c.readNames("subject", c.root.first("Subjects_List").all("Subject"))
	c.tags = c.readNames("activity tag", c.root.first("Activity_Tags_List").all("Activity_Tag"))
	for _, name := range labels(c.teachers) {
		c.staff = append(c.staff, party{name: name, about: timetable.Rule{Teacher: name}, away: map[int]bool{}})
	}
	c.sets = map[string]*studentSet{}
	for _, year := range c.root.first("Students_List").all("Year") {
		c.readSet(year)
	}
}

// readSet reads a set with its parts. A part may be listed again under another whole.
func (c *compiler) readSet(e *element) *studentSet {
	name := e.get("Name")
	if set := c.sets[name]; set != nil {
		return set
	}
	set := &studentSet{name: name}
	if e.first("Number_of_Students") != nil {
		set.size = c.number(e, "Number_of_Students")
	}
	c.sets[name] = set
	for _, part := range e.all("Group", "Subgroup") {
		set.subgroups = append(set.subgroups, c.readSet(part).subgroups...)
	}
	if set.subgroups = distinct(set.subgroups); len(set.subgroups) == 0 {
		set.subgroups, c.subgroups = []int{len(c.subgroups)}, append(c.subgroups, party{name: name, away: map[int]bool{}})
	}
	return set
}

func (c *compiler) findSet(name string, at *element) *studentSet {
	if c.sets[name] == nil {
		c.fail(at, "%s names the students %.80q, which the file does not list", at.name, name)
		return &studentSet{}
	}
	return c.sets[name]
}

func (c *compiler) findAll(n names, mentions []*element) (found []int) {
	for _, mention := range mentions {
		if index, known := c.find(n, mention.text, mention); known && !slices.Contains(found, index) {
			found = append(found, index)
		}
	}
	return found
}

func (c *compiler) readActivities() {
	for _, e := range c.root.first("Activities_List").all("Activity") {
		id := c.number(e, "Id")
		if _, twice := c.byID[id]; twice {
			c.fail(e, "two activities have the id %d", id)
		}
		if c.byID[id] = timetable.None; c.is(e, "Active", true) {
			c.byID[id] = len(c.activities)
			c.addActivity(e, id)
		}
	}
	if count := len(c.activities); count == 0 || count > timetable.MaxCourses {
		c.fail(c.root, "the file has %d active activities, and Pincer takes 1 to %d", count, timetable.MaxCourses)
	}
}

func (c *compiler) addActivity(e *element, id int) {
	a := activity{source: e, id: id, component: 1, length: c.number(e, "Duration"), spare: timetable.None}
	if a.length < 1 || a.length > c.Problem.PeriodsPerDay {
		c.fail(e, "activity %d lasts %d hours, outside 1 to %d", id, a.length, c.Problem.PeriodsPerDay)
	}
	if e.first("Activity_Group_Id") != nil && c.number(e, "Activity_Group_Id") > 0 {
		a.component += id - c.number(e, "Activity_Group_Id")
	}
	a.subject, _ = c.find(c.subjects, e.get("Subject"), e)
	a.teachers, a.tags = c.findAll(c.teachers, e.all("Teacher")), c.findAll(c.tags, e.all("Activity_Tag"))

	course, title := timetable.Course{Lectures: a.length, Length: a.length}, []string{e.get("Subject")}
	for _, mention := range e.all("Students") {
		set := c.findSet(mention.text, mention)
		if slices.Contains(a.sets, set) {
			c.fail(mention, "activity %d lists the students %.80q twice", id, set.name)
		}
		a.sets, a.subgroups = append(a.sets, set), append(a.subgroups, set.subgroups...)
		course.Students, title = course.Students+set.size, append(title, set.name)
	}
	if e.first("Number_Of_Students", "Number_of_Students") != nil {
		course.Students = c.number(e, "Number_Of_Students", "Number_of_Students")
	}
	course.Name = fmt.Sprintf("%s #%d", shortened(strings.Join(title, " ")), id)
	for i, t := range a.teachers {
		if c.staff[t].courses = append(c.staff[t].courses, len(c.activities)); i == 0 {
			course.Teacher = c.staff[t].name
		} else {
			course.CoTeachers = append(course.CoTeachers, c.staff[t].name)
		}
	}
	a.subgroups = distinct(a.subgroups)
	for _, s := range a.subgroups {
		c.subgroups[s].courses = append(c.subgroups[s].courses, len(c.activities))
	}
	c.activities, c.Problem.Courses = append(c.activities, a), append(c.Problem.Courses, course)
}

// formCurricula makes one curriculum of all the subgroups that have the same activities.
func (c *compiler) formCurricula() {
	var given names
	for _, subgroup := range c.subgroups {
		given.list = append(given.list, subgroup.name)
	}
	formed := map[string]string{}
	for s, name := range labels(given) {
		subgroup := &c.subgroups[s]
		key := fmt.Sprint(subgroup.courses)
		if formed[key] == "" && len(subgroup.courses) > 0 {
			formed[key] = name
			c.Problem.Curricula = append(c.Problem.Curricula, timetable.Curriculum{Name: name, Courses: subgroup.courses})
		}
		subgroup.about.Curriculum = formed[key]
	}
}

// coursesWhere returns the courses whose activities pass a test.
func (c *compiler) coursesWhere(passes func(a *activity) bool) (courses []int) {
	for course := range c.activities {
		if passes(&c.activities[course]) {
			courses = append(courses, course)
		}
	}
	return courses
}

// clash reports whether every two of some courses have a teacher or students in common.
func (c *compiler) clash(courses []int) bool {
	for i, course := range courses {
		for _, other := range courses[:i] {
			if a, b := &c.activities[course], &c.activities[other]; !share(a.teachers, b.teachers) && !share(a.subgroups, b.subgroups) {
				return false
			}
		}
	}
	return true
}

func share(first, second []int) bool {
	return slices.ContainsFunc(first, func(member int) bool { return slices.Contains(second, member) })
}

func distinct(members []int) []int { return slices.Compact(slices.Sorted(slices.Values(members))) }

// where returns the numbers below a count that pass a test.
func where(count int, passes func(int) bool) (found []int) {
	for i := range count {
		if passes(i) {
			found = append(found, i)
		}
	}
	return found
}
