package format

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/pincer-timetabling/pincer/timetable"
)

// The tables of an instance, as sheets of a workbook or as CSV files in a folder. Columns and
// settings may be added; any other change needs a new version.
var (
	settingsTable = layout{"Settings", "setting", []column{{"Setting", "key", key}, {"Value", "", key}}}
	weekTable     = layout{"Week", "", []column{{"Day", "days", key}, {"Period", periodAliases, key}}}
	coursesTable  = layout{"Courses", "course", []column{
		{"Course", courseAliases + " name id code", key},
		{"Teacher", teacherAliases, required},
		{"Lectures", "lecturesperweek", required},
		{"Min working days", "mindays minimumworkingdays minimumdays workingdays", required},
		{"Students", "enrolment enrollment", required},
		{"Double lectures", "double", optional},
	}}
	roomsTable = layout{"Rooms", "room", []column{
		{"Room", roomAliases + " name id", key}, {"Capacity", "seats size", required}, {"Building", "site", optional},
	}}
	curriculaTable = layout{"Curricula", "curriculum curriculums", []column{
		{"Curriculum", "curricula name id", key}, {"Course", courseAliases, key},
	}}
	unavailableTable = layout{"Unavailability", "unavailable unavailabilities unavailabilityconstraints", []column{
		{"Course", courseAliases, optional}, {"Day", "weekday", key}, {"Period", periodAliases, key}, {"Teacher", teacherAliases, optional},
	}}
	unsuitableTable = layout{"Unsuitable rooms", "unsuitable roomconstraints", []column{
		{"Course", courseAliases, key}, {"Room", roomAliases, key},
	}}

	instanceTables = []layout{settingsTable, weekTable, coursesTable, roomsTable, curriculaTable, unavailableTable, unsuitableTable}
)

const (
	courseAliases  = "courses coursename courseid coursecode"
	roomAliases    = "rooms roomname roomid"
	teacherAliases = "lecturer instructor"
	periodAliases  = "periods time times slot timeslot start"
)

// The rows of the settings table.
const (
	settingVersion = "Format version"
	settingName    = "Name"
	settingMinimum = "Min daily lectures"
	settingMaximum = "Max daily lectures"
)

// tableSet holds the tables of an instance by the name of their layout.
type tableSet map[string]table

// layoutFor returns the layout that a sheet or file is named for. It notes one that is unknown.
func (set tableSet) layoutFor(name string, at place, j *journal) (layout, bool) {
	i := slices.IndexFunc(instanceTables, func(l layout) bool { return answersTo(name, l.name, l.aliases) })
	if i < 0 {
		j.note(at, "this is none of the known tables, so it was passed over")
		return layout{}, false
	}
	if first, repeated := set[instanceTables[i].name]; repeated {
		j.fault(at, "the table %s is also in %s", instanceTables[i].name, first.where)
		return layout{}, false
	}
	return instanceTables[i], true
}

// tablesReader reads the tables of an instance.
type tablesReader struct {
	*builder
	tables tableSet
	taught map[string][]int // courses by teacher
}

func readTables(tables tableSet, b *builder) {
	if _, ok := tables[coursesTable.name]; !ok {
		b.stop(place{}, "this is not an instance: it has no table Courses; convert any instance to .xlsx or a folder for a template")
		return
	}
	r := tablesReader{builder: b, tables: tables}
	b.courses.home, b.rooms.home = coursesTable.name, roomsTable.name
	r.readSettings()
	r.readWeek()
	b.courses.unread = !r.read(coursesTable, r.noteLookalikes(1, "teacher", b.addCourse))
	b.rooms.unread = !r.read(roomsTable, r.noteLookalikes(2, "building", b.addRoom))
	r.read(curriculaTable, r.noteLookalikes(0, "curriculum", func(f ...field) { r.addMembers(f[0], f[1]) }))
	r.read(unavailableTable, func(f ...field) { r.addUnavailability(f[0], f[1], f[2], f[3]) })
	r.read(unsuitableTable, func(f ...field) { b.addUnsuitable(f[0], f[1]) })
	if !b.problem.Extended && hasExtendedData(&b.problem) {
		b.note(place{}, "buildings, double lectures and unsuitable rooms count only in UD3 to UD5, which need %q and %q in Settings",
			settingMinimum, settingMaximum)
	}
}

func (r *tablesReader) read(l layout, add func(...field)) bool {
	if t, ok := r.tables[l.name]; ok {
		return l.read(t, r.journal, add)
	}
	switch l.name {
	case weekTable.name, roomsTable.name:
		r.fault(place{}, "the table %s is missing; it has the columns %s", l.name, strings.Join(l.headings(), ", "))
	case curriculaTable.name, unavailableTable.name:
		r.note(place{}, "there is no table %s, so it was taken as empty", l.name)
	}
	return false
}

// noteLookalikes watches a column whose names are declared nowhere else, where a slip such as "Dr Li"
// for "Dr. Li" makes a second teacher.
func (r *tablesReader) noteLookalikes(column int, kind string, add func(...field)) func(...field) {
	first, seen := map[string]string{}, map[string]bool{}
	return func(fields ...field) {
		add(fields...)
		name := fields[column]
		if seen[name.text] {
			return
		}
		seen[name.text] = true
		word := keyword(norm.NFKC.String(name.text))
		if other, ok := first[word]; ok && word != "" {
			r.note(name.at, "%s %s looks like %s but counts as another", kind, shown(name.text), shown(other))
			return
		}
		first[word] = name.text
	}
}

func (r *tablesReader) readSettings() {
	known := []string{settingVersion, settingName, settingMinimum, settingMaximum}
	settings := map[string]field{}
	r.read(settingsTable, func(f ...field) {
		i := slices.IndexFunc(known, func(name string) bool { return answersTo(f[0].text, name, "") })
		if i < 0 {
			r.note(f[0].at, "the unknown setting %s was passed over", shown(f[0].text))
			return
		}
		r.setOnce(settings, known[i], f[0].text, f[1])
	})
	if version := settings[settingVersion]; version.text != "" {
		r.version(version, firstVersion)
	}
	r.problem.Name = r.label(settings[settingName], "the name")
	if least, most := settings[settingMinimum], settings[settingMaximum]; least.text+most.text != "" {
		r.setDailyLoad(least, most)
	}
}

// readWeek reads two lists that stand side by side. A list that counts from zero gives no labels.
func (r *tablesReader) readWeek() {
	days, slots := newRoster("day", ""), newRoster("period", "")
	if !r.read(weekTable, func(f ...field) {
		if f[0].text != "" {
			days.declare(r.journal, f[0], timetable.MaxDays)
		}
		if f[1].text != "" {
			slots.declare(r.journal, f[1], timetable.MaxPeriodsPerDay)
		}
	}) {
		return
	}
	labels := func(list *roster) []string {
		if len(list.names) == 0 {
			r.fault(place{table: r.tables[weekTable.name].where}, "no %s is listed", list.kind)
		}
		if countsFromZero(list.names) {
			return nil
		}
		return list.names
	}
	p := &r.problem
	p.Days, p.PeriodsPerDay = len(days.names), len(slots.names)
	p.DayLabels, p.PeriodLabels = labels(days), labels(slots)
	r.week = labelledWeek(p)
}

// addMembers takes one course of a curriculum, or several with commas or semicolons between.
func (r *tablesReader) addMembers(curriculum, courses field) {
	q := r.curriculumNamed(curriculum)
	switch {
	case courses.text == "":
		r.note(courses.at, "the row names no course for curriculum %s", shown(curriculum.text))
	case r.courses.has(courses.text):
		r.join(q, courses)
	default:
		for course := range strings.FieldsFuncSeq(courses.text, func(c rune) bool { return c == ',' || c == ';' }) {
			r.join(q, field{strings.TrimSpace(course), courses.at})
		}
	}
}

// addUnavailability closes a period, or a whole day, to a course or else to all of a teacher's.
func (r *tablesReader) addUnavailability(course, day, slot, teacher field) {
	courses := r.coursesMeant(course, teacher)
	d, dayOK := r.week.days.find(r.journal, day)
	first, last, slotOK := 0, r.problem.PeriodsPerDay-1, true
	if _, isLabel := r.week.slots.found[slot.text]; isLabel || !answersTo(slot.text, "all", "allday wholeday") {
		first, slotOK = r.week.slots.find(r.journal, slot)
		last = first
	}
	for s := first; s <= last && dayOK && slotOK && !r.stopped; s++ {
		for _, c := range courses {
			r.closePeriod(c, r.problem.Period(d, s))
		}
	}
}

func (r *tablesReader) coursesMeant(course, teacher field) []int {
	if course.text != "" || teacher.text == "" {
		course.at.column = cmp.Or(course.at.column, teacher.at.column)
		if c, ok := r.courses.require(r.journal, course); ok {
			return []int{c}
		}
		return nil
	}
	if r.taught == nil {
		r.taught = map[string][]int{}
		for c, course := range r.problem.Courses {
			r.taught[course.Teacher] = append(r.taught[course.Teacher], c)
		}
	}
	if len(r.taught[teacher.text]) == 0 && !r.courses.unread {
		r.fault(teacher.at, "teacher %s is not in %s", shown(teacher.text), coursesTable.name)
	}
	return r.taught[teacher.text]
}
