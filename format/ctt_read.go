package format

import (
	"cmp"
	"iter"
	"strings"
	"unicode"

	"github.com/pincer-timetabling/pincer/format/internal/lazy"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/timetable"
)

// The .ctt form of ITC2007 and its extension, .ectt: a header of "Key: value" lines, then sections
// of one record to a line. The header, not the file's name, says which of the two a file is.

// cttReader holds a file that has been cut into its header and sections.
type cttReader struct {
	*builder
	header   map[string]field
	sections map[string]*field // the text after each heading, with the heading's place
	ended    bool              // by END., so it is not cut off
}

func readCTT(text string, b *builder) {
	r := cttReader{builder: b, header: map[string]field{}, sections: map[string]*field{}}
	b.courses.home, b.rooms.home = "COURSES", "ROOMS"
	r.split(text)
	r.readHeader()

	course, room := "course teacher lectures min_working_days students", "room capacity"
	if b.problem.Extended {
		course, room = course+" double_lectures", room+" building"
	}
	courses := r.records(keyCourses, course, b.addCourse)
	rooms := r.records(keyRooms, room, b.addRoom)
	curricula := r.readCurricula()
	periodLines := r.records(keyUnavailable, "course day period", func(f ...field) { b.addUnavailable(f[0], f[1], f[2]) })
	roomLines := r.records(keyUnsuitable, "course room", func(f ...field) { b.addUnsuitable(f[0], f[1]) })
	b.checkCounts(r.header, listed{courses, rooms, curricula, periodLines, roomLines})
}

// split finds the header's values and the text of each section.
func (r *cttReader) split(text string) {
	var section *field // the one being passed
	var start, offset, number int
	for raw := range strings.Lines(text) {
		number++
		offset += len(raw)
		line, at := strings.TrimSpace(raw), place{line: number}
		switch {
		case r.stopped:
			return
		case line == "":
		case strings.EqualFold(line, "END.") || strings.EqualFold(line, "END"):
			if r.ended = true; strings.TrimSpace(text[offset:]) != "" {
				r.note(at, "the text after END. was passed over")
			}
			return
		case isHeading(line):
			section, start = r.startSection(line, at), offset
		case section == nil:
			r.headerLine(line, at)
		default:
			section.text = text[start:offset]
		}
	}
	if !strings.HasSuffix(text, "\n") {
		r.note(place{line: number}, "the file stops in this line, without END.; check that the line is whole")
	}
}

func isHeading(line string) bool {
	if !strings.HasSuffix(line, ":") {
		return false
	}
	if key, _, _ := strings.Cut(line, ":"); words.Keyword(key) == keyName {
		return false
	}
	return !strings.ContainsAny(line, "0123456789") || !strings.ContainsAny(line, " \t")
}

// startSection returns the section that a heading starts, and keeps it if it is to be read.
func (r *cttReader) startSection(heading string, at place) *field {
	key, name, section := words.Keyword(heading), shown(heading[:len(heading)-1]), &field{at: at}
	switch key {
	case keyCourses, keyRooms, keyCurricula, keyUnavailable, keyUnsuitable:
		if first, repeated := r.sections[key]; repeated {
			r.fault(at, "section %s is already on line %d", name, first.at.line)
		} else {
			r.sections[key] = section
		}
	default:
		r.note(at, "unknown section %s was passed over", name)
	}
	return section
}

// linesOf yields the lines of a section, if the file has it, until reading stops.
func (r *cttReader) linesOf(key string) iter.Seq2[place, string] {
	return func(yield func(place, string) bool) {
		section := cmp.Or(r.sections[key], &field{})
		for number, line := range lines(section.text, section.at.line+1) {
			if r.stopped || !yield(place{line: number}, line) {
				return
			}
		}
	}
}

func (r *cttReader) headerLine(line string, at place) {
	name, value, found := strings.Cut(line, ":")
	key := words.Keyword(name)
	if key == "constraints" {
		key = keyUnavailable
	}
	switch {
	case !found:
		r.fault(at, "expected a header line such as \"Days: 5\" or a heading such as \"COURSES:\", not %s", shown(line))
	case isHeaderKey(key):
		r.setOnce(r.header, key, name, field{asLine(value), at})
	default:
		r.note(at, "unknown header line %s was passed over", shown(line))
	}
}

func (r *cttReader) readHeader() {
	if len(r.header) == 0 && len(r.sections) == 0 {
		r.faults = nil
		r.stop(place{}, "this is not an instance: it has neither a header nor a COURSES section")
		return
	}
	for _, name := range []string{"Courses", "Rooms", "Curricula", "Unavailability_Constraints"} {
		_, counted := r.header[words.Keyword(name)]
		switch _, present := r.sections[words.Keyword(name)]; {
		case counted:
		case present:
			r.note(place{}, "the header does not count the %s section, so missing lines cannot be noticed", strings.ToUpper(name))
		case !r.ended:
			r.fault(place{}, "there is no %s section, and no count of it in the header; is the file cut off?", strings.ToUpper(name))
		case words.Keyword(name) == keyCourses || words.Keyword(name) == keyRooms:
			r.fault(place{}, "there is no %s section", strings.ToUpper(name))
		default:
			r.note(place{}, "there is no %s section, so it was taken as empty", strings.ToUpper(name))
		}
	}
	r.problem.Name = r.label(r.header[keyName], "the name")
	r.setWeek(r.header[keyDays], r.header[keyPeriods])
	if load, ok := r.header[keyDailyLoad]; ok {
		limits := splitWords(nil, load.text, load.at, 2)
		if len(limits) != 2 {
			r.fault(load.at, "Min_Max_Daily_Lectures needs two numbers, not %s", shown(load.text))
			r.problem.Extended = true
			return
		}
		r.setDailyLoad(limits[0], limits[1])
	} else if count, ok := r.header[keyUnsuitable]; ok {
		r.fault(count.at, "this is an .ectt header, but it lacks Min_Max_Daily_Lectures")
		r.problem.Extended = true
	}
}

// records gives add each line of a section that has the layout, and returns the number of lines.
func (r *cttReader) records(key, layout string, add func(...field)) (count int) {
	width := len(strings.Fields(layout))
	var fields []field
	for at, line := range r.linesOf(key) {
		if count == 0 && r.isTitles(key, line, at) {
			continue
		}
		count++
		if fields = splitWords(fields, line, at, width); len(fields) == width {
			add(fields...)
			continue
		}
		r.fault(at, "expected the %d fields %q, not %s", width, layout, shown(line))
		r.keepName(key, fields[0].text)
	}
	return count
}

// isTitles refuses a section's first line if it names the columns, where a record has a number.
func (r *cttReader) isTitles(key, line string, at place) bool {
	if key == keyUnsuitable || strings.ContainsFunc(line, unicode.IsDigit) || !columnTitles().MatchString(line) {
		return false
	}
	r.fault(at, "%s looks like the titles of the columns, which this form does not have; delete the line", shown(line))
	return true
}

var columnTitles = lazy.Regexp(`(?i)course|code|name|teacher|lectures|students|room|capacity|seats|curricul|day|period`)

// keepName declares the course or room of a faulty line, so that each use of it is not a fault too.
func (r *cttReader) keepName(key, name string) {
	zero := field{text: "0"}
	switch {
	case key == keyCourses && !r.courses.has(name):
		r.addCourse(field{text: name}, zero, zero, zero, zero)
	case key == keyRooms && !r.rooms.has(name):
		r.addRoom(field{text: name}, zero)
	}
}

func (r *cttReader) readCurricula() (count int) {
	var fields []field
	for at, line := range r.linesOf(keyCurricula) {
		if count == 0 && r.isTitles(keyCurricula, line, at) {
			continue
		}
		count++
		if fields = splitWords(fields, line, at, 2+timetable.MaxCourses); len(fields) < 2 {
			r.fault(at, "expected a curriculum, its number of courses and the courses, not %s", shown(line))
			continue
		}
		q := r.addCurriculum(fields[0])
		size, ok := r.number(fields[1], "the number of courses", 0, timetable.MaxCourses)
		if ok && size != len(fields)-2 {
			r.fault(at, "curriculum %s declares %d courses but lists %d", shown(fields[0].text), size, len(fields)-2)
		}
		for _, course := range fields[2:] {
			r.addMember(q, course)
		}
	}
	return count
}
