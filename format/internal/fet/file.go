// Package fet compiles the input files of the scheduler FET into problems with rules, and reads and
// writes its timetables. docs/fet.md says what each of its constraints becomes.
//
// An activity is a course of one meeting, and a subgroup is a curriculum. The rules are always a
// relaxation of FET's problem: a constraint that they cannot state exactly is left out, in whole or in
// part, and is counted in [File.Ignored].
package fet

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/lazy"
	"github.com/pincer-timetabling/pincer/timetable"
)

// File is a compiled input file.
type File struct {
	Problem timetable.Problem
	// Scale is the cost of one of FET's soft conflicts.
	Scale int
	// Ignored counts the active constraints that the rules do not state exactly, by type.
	Ignored map[string]int

	text               string
	root               *element
	activities         []activity  // by course
	byID               map[int]int // the course, or None if the activity is not active
	days, hours, rooms names       // the rooms are the real ones, which come first
}

// compiler holds what is needed only until the rules are made. After a fault its methods return
// harmless values, so that only the loops over a file's lists need look for one.
type compiler struct {
	*File
	err                      error
	teachers, subjects, tags names
	staff                    []party // by teacher
	subgroups                []party
	sets                     map[string]*studentSet
	breaks                   map[int]bool
	routes                   []route
	book                     rulebook
}

// Read compiles the text of an input file. Its error is a [Fault].
func Read(text string) (*File, error) {
	root, err := parse(text)
	if err == nil {
		err = checkMode(root)
	}
	if err != nil {
		return nil, err
	}
	c := &compiler{File: &File{text: text, root: root, Ignored: map[string]int{}, byID: map[int]int{}}}
	for _, step := range []func(){
		c.readWeek, c.readRooms, c.readPeople, c.readActivities, c.formCurricula, c.readConstraints,
		c.settleRooms, c.settleRoutes, c.priceRules,
	} {
		if step(); c.err != nil {
			return nil, c.err
		}
	}
	return c.File, nil
}

var (
	knownVersion = lazy.Regexp(`^[567]\.\d+`)
	// Before version 6 each other mode was a program of its own, which marked the version.
	customVersion = lazy.Regexp(`^[\d.]+-([a-zA-Z]+)`)
	customModes   = map[string]string{
		"algeria": "Mornings_Afternoons", "morocco": "Mornings_Afternoons", "ma": "Mornings_Afternoons", "bp": "Block_Planning", "mathmake": "Terms",
	}
)

func checkMode(root *element) error {
	mode := cmp.Or(strings.TrimSpace(root.get("Mode")), "Official")
	if custom := customVersion().FindStringSubmatch(root.version); custom != nil && custom[1] != "snapshot" {
		mode = cmp.Or(customModes[custom[1]], custom[1])
	}
	switch {
	case !knownVersion().MatchString(root.version):
		return root.fault("this is a file of FET version %.40q, and Pincer reads versions 5 to 7; open and save it in one of those", root.version)
	case mode != "Official":
		return root.fault("this file is in FET's mode %.40s, and Pincer reads only the official mode", mode)
	}
	return nil
}

func (c *compiler) fail(at *element, format string, args ...any) {
	if c.err == nil {
		c.err = at.fault(format, args...)
	}
}

// number reads a child that must be a whole number from 0 up.
func (c *compiler) number(e *element, names ...string) int {
	text := strings.TrimSpace(e.get(names...))
	value, err := strconv.ParseInt(text, 10, 32)
	if err != nil || value < 0 {
		c.fail(cmp.Or(e.first(names...), e), "%s needs a whole number as its %s, not %.40q", e.name, names[0], text)
		return 0
	}
	return int(value)
}

// is reads a child that must say yes or no or, if it is missing, gives a default.
func (c *compiler) is(e *element, name string, otherwise bool) bool {
	child := e.first(name)
	if child == nil {
		return otherwise
	}
	yes, known := answer(child.text)
	if !known {
		c.fail(child, "%s needs true or false as its %s, not %.40q", e.name, name, child.text)
	}
	return yes
}

func answer(text string) (yes, known bool) {
	word := slices.Index([]string{"false", "true", "no", "yes", "0", "1"}, strings.TrimSpace(text))
	return word%2 == 1, word >= 0
}

// names numbers the things of one list.
type names struct {
	noun  string
	list  []string
	index map[string]int
}

// readNames takes a list whose entries have a name or, in early files, are one.
func (c *compiler) readNames(noun string, entries []*element) names {
	n := names{noun: noun, index: map[string]int{}}
	for _, entry := range entries {
		name := entry.get("Name")
		if entry.name == "Name" {
			name = entry.text
		}
		if _, twice := n.index[name]; twice {
			c.fail(entry, "the %s %.80q is listed twice", noun, name)
		}
		n.index[name], n.list = len(n.list), append(n.list, name)
	}
	return n
}

// find returns the index of a name that an element mentions.
func (c *compiler) find(n names, name string, at *element) (int, bool) {
	index, known := n.index[name]
	if !known {
		c.fail(at, "%s names the %s %.80q, which the file does not list", at.name, n.noun, name)
	}
	return index, known
}

func (c *compiler) readWeek() {
	c.days = c.readNames("day", c.root.first("Days_List").all("Day", "Name"))
	c.hours = c.readNames("hour", c.root.first("Hours_List").all("Hour", "Name"))
	p := &c.Problem
	p.Name = shortened(c.root.get("Institution_Name"))
	p.Days, p.PeriodsPerDay, p.DayLabels, p.PeriodLabels = len(c.days.list), len(c.hours.list), labels(c.days), labels(c.hours)
	if p.Days == 0 || p.Days > timetable.MaxDays || p.PeriodsPerDay == 0 || p.PeriodsPerDay > timetable.MaxPeriodsPerDay {
		c.fail(c.root, "the week has %d days of %d hours, and Pincer takes 1 to %d of each", p.Days, p.PeriodsPerDay, timetable.MaxDays)
	}
}

// labels returns names as the problem has them: trimmed, not empty and all different.
func labels(n names) []string {
	labels, taken := make([]string, len(n.list)), map[string]bool{timetable.Each: true, "": true}
	for i, name := range n.list {
		for labels[i] = shortened(name); taken[labels[i]]; {
			labels[i] = strings.TrimSpace(labels[i] + " #" + strconv.Itoa(i+1))
		}
		taken[labels[i]] = true
	}
	return labels
}

// longestLabel keeps an activity of many groups to a line.
const longestLabel = 80

func shortened(name string) string {
	letters := []rune(strings.Join(strings.Fields(name), " "))
	if len(letters) > longestLabel {
		return string(letters[:longestLabel-1]) + "…"
	}
	return string(letters)
}
