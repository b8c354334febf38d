package format

import (
	"strings"

	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// UnmarshalJSON reads and validates a problem in Pincer's JSON form. In version 1 it passes over
// unknown fields.
func UnmarshalJSON(data []byte) (*timetable.Problem, error) {
	b := newBuilder("JSON instance")
	if len(data) > maxFileSize {
		b.stop(place{}, "%v", errTooLarge)
	} else if text, ok := decode(data, place{}, b.journal); ok {
		readJSON(text, b)
	}
	reading, err := b.finish()
	return reading.Problem, err
}

type jsonReader struct {
	*builder
}

func readJSON(text string, b *builder) {
	j, r := b.journal, jsonReader{builder: b}
	root, ok := parseJSON(text, j)
	if !ok {
		return
	}
	r.readVersion(root)
	top := r.members(root, "version", "name", "days", "periods_per_day",
		"day_labels", "period_labels", "daily_lectures", "rooms", "courses", "curricula", "rules")
	head, dayLabels, periodLabels, load := scalars(j, top[:4]), top[4], top[5], top[6]
	rooms, courses, curricula, rules := top[7], top[8], top[9], top[10]
	if rooms.absent() || courses.absent() {
		j.stop(root.at, `this is not an instance: it needs both "courses" and "rooms"`)
	}
	b.problem.Name = j.label(head[1], "the name")
	b.setWeek(head[2], head[3])
	b.problem.DayLabels = r.readLabels(dayLabels, "day label", b.week.days.count)
	b.problem.PeriodLabels = r.readLabels(periodLabels, "period label", b.week.slots.count)
	if !load.absent() {
		limits := scalars(j, r.members(load, "min", "max"))
		b.setDailyLoad(limits[0], limits[1])
	}
	for room := range rooms.elements(j) {
		b.addRoom(scalars(j, r.members(room, "name", "capacity", "building"))...)
	}
	for course := range courses.elements(j) {
		r.readCourse(course)
	}
	for curriculum := range curricula.elements(j) {
		r.readCurriculum(curriculum)
	}
	if r.hasNew(rules, "rules") {
		teachers := b.teacherRoster()
		for rule := range rules.elements(j) {
			r.readRule(rule, teachers)
		}
	}
}

// readVersion comes first, as the version says what to make of the other fields.
func (r *jsonReader) readVersion(root jsonValue) {
	version := root.members(&journal{}, func(field, []string) {}, "version")[0].scalar(&journal{})
	if version.text == "" {
		r.stop(root.at, `an instance is an object with "version": %d or %d, and this has no version`, firstVersion, rulesVersion)
	}
	r.reading.jsonVersion = r.version(version, rulesVersion)
}

// members refuses an unknown field where a slip in "length" or "weight" would change what is hard.
func (r *jsonReader) members(object jsonValue, keys ...string) []jsonValue {
	return object.members(r.journal, func(key field, known []string) {
		if r.reading.jsonVersion == firstVersion {
			r.note(key.at, "unknown field %s was passed over", shown(key.text))
		} else {
			r.fault(key.at, "unknown field %s; the fields here are %s", shown(key.text), strings.Join(known, ", "))
		}
	}, keys...)
}

// hasNew reports whether a field that came with version 2 is there and may be.
func (r *jsonReader) hasNew(value jsonValue, key string) bool {
	if !value.absent() && r.reading.jsonVersion < rulesVersion {
		r.fault(value.at, `%q needs "version": %d, as an earlier release would pass over it`, key, rulesVersion)
		return false
	}
	return !value.absent()
}

func (r *jsonReader) readLabels(array jsonValue, kind string, want int) []string {
	labels := newRoster(kind, "")
	for label := range array.elements(r.journal) {
		labels.declare(r.journal, label.scalar(r.journal), max(timetable.MaxDays, timetable.MaxPeriodsPerDay))
	}
	if count := len(labels.names); count != 0 && count != want && want != 0 {
		r.fault(array.at, "there are %d %ss; give %d or none", count, kind, want)
	}
	return labels.names
}

func (r *jsonReader) readCourse(object jsonValue) {
	j := r.journal
	members := r.members(object, "name", "teacher", "lectures", "min_working_days", "students", "double_lectures",
		"unavailable", "unsuitable_rooms", "teachers", "length", "needs_room")
	fields, unavailable, unsuitable := scalars(j, members[:6]), members[6], members[7]
	teachers, length, needsRoom := members[8], members[9], members[10]

	course := r.declareCourse(fields[0])
	switch {
	case r.hasNew(teachers, "teachers") && !members[1].absent():
		r.fault(teachers.at, `give "teacher" or "teachers", not both`)
	case !teachers.absent():
		for teacher := range teachers.elements(j) {
			r.addTeacher(course, teacher.scalar(j))
		}
	case fields[1].text == "" && r.reading.jsonVersion >= rulesVersion:
		r.fault(fields[1].at, `the teachers are missing; for none, write "teachers": []`)
	default:
		r.addTeacher(course, fields[1])
	}
	r.setFigures(course, fields[2:]...)
	if r.hasNew(length, "length") {
		lengthen(course, r.length(length.scalar(j)))
	}
	course.NoRoom = r.hasNew(needsRoom, "needs_room") && !r.flag(needsRoom.scalar(j), "needs_room")

	for period := range unavailable.elements(j) {
		when := scalars(j, r.members(period, "day", "period"))
		r.addUnavailable(fields[0], when[0], when[1])
	}
	for room := range unsuitable.elements(j) {
		r.addUnsuitable(fields[0], room.scalar(j))
	}
}

func (r *jsonReader) readCurriculum(object jsonValue) {
	members := r.members(object, "name", "courses")
	q := r.addCurriculum(members[0].scalar(r.journal))
	if members[1].absent() {
		r.fault(object.at, `the curriculum's "courses" are missing`)
	}
	for course := range members[1].elements(r.journal) {
		r.addMember(q, course.scalar(r.journal))
	}
}

func (r *jsonReader) readRule(object jsonValue, teachers *roster) {
	j := r.journal
	members := r.members(object, "rule", "name", "weight", "teacher", "curriculum", "value", "courses", "rooms", "periods", "slots", "lectures")
	fields := scalars(j, members[:6])
	kind := terms.Kind(fields[0].text)
	if kind == nil {
		r.unknownKind(fields[0], terms.KindNames())
		return
	}
	named := func(names *roster) func(jsonValue) (int, bool) {
		return func(name jsonValue) (int, bool) { return names.require(j, name.scalar(j)) }
	}
	rule := timetable.Rule{
		Kind: kind.Name, Name: r.label(fields[1], "the name"), Value: r.ruleValue(kind, fields[5]),
		Teacher: r.subject(teachers, fields[3]), Curriculum: r.subject(r.curricula, fields[4]),
		Courses: r.indices(members[6], named(r.courses)), Rooms: r.indices(members[7], named(r.rooms)),
		Periods: r.indices(members[8], func(period jsonValue) (int, bool) {
			when := scalars(j, r.members(period, "day", "period"))
			return r.week.period(j, when[0], when[1])
		}),
		Slots: r.indices(members[9], func(slot jsonValue) (int, bool) { return r.week.slots.find(j, slot.scalar(j)) }),
	}
	for lecture := range members[10].elements(j) {
		if lecture := r.readLecture(lecture); len(rule.Lectures) <= timetable.MaxRuleEntries {
			rule.Lectures = append(rule.Lectures, lecture)
		}
	}
	if !members[2].absent() {
		rule.Weight = r.weight(fields[2])
	}
	if !members[9].absent() && strings.Trim(members[9].text, "[] \t\n") == "" && kind.HasSlots() {
		r.fault(members[9].at, `"slots" is empty; leave it out for a rule that sees the whole day`)
	}
	r.addRule(rule, object.at)
}

func (r *jsonReader) readLecture(object jsonValue) timetable.Lecture {
	j, lecture := r.journal, timetable.Lecture{Room: timetable.None}
	fields := scalars(j, r.members(object, "course", "room", "day", "period"))
	lecture.Course, _ = r.courses.require(j, fields[0])
	lecture.Period, _ = r.week.period(j, fields[2], fields[3])
	if fields[1].text != "" {
		lecture.Room, _ = r.rooms.require(j, fields[1])
	}
	return lecture
}

// subject returns a rule's teacher or curriculum as the problem spells it.
func (r *jsonReader) subject(names *roster, name field) string {
	if name.text == "" || name.text == timetable.Each {
		return strings.Clone(name.text)
	}
	if i, ok := names.require(r.journal, name); ok {
		return names.names[i]
	}
	return ""
}

func (r *jsonReader) indices(array jsonValue, find func(jsonValue) (int, bool)) (list []int) {
	for element := range array.elements(r.journal) {
		if i, ok := find(element); ok && len(list) <= timetable.MaxRuleEntries {
			list = append(list, i)
		}
	}
	return list
}
