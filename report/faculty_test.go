package report_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/timetable"
)

func TestTheExampleFacultyIsTheSameInBothForms(t *testing.T) {
	read := func(path string) *timetable.Problem {
		p, notes, err := format.ReadInstance(path)
		// A post in place of a person's name gets a note.
		notes = slices.DeleteFunc(notes, func(note string) bool { return strings.Contains(note, "Visiting astronomer") })
		if err != nil || len(notes) > 0 {
			t.Fatalf("%s: %v %q", path, err, notes)
		}
		spaced := strings.NewReplacer("_", " ").Replace
		p.Name, p.DayLabels, p.PeriodLabels = spaced(p.Name), nil, nil
		for c := range p.Courses {
			course := &p.Courses[c]
			course.Name, course.Teacher = spaced(course.Name), spaced(course.Teacher)
			slices.Sort(course.Unavailable)
		}
		for r := range p.Rooms {
			room := &p.Rooms[r]
			room.Name, room.Building = spaced(room.Name), strings.NewReplacer("0", "Main", "1", "Annexe").Replace(room.Building)
		}
		for q := range p.Curricula {
			p.Curricula[q].Name = spaced(p.Curricula[q].Name)
		}
		return p
	}
	if folder, file := read("../examples/faculty"), read("../examples/faculty.ectt"); !reflect.DeepEqual(folder, file) {
		t.Errorf("the folder holds\n%+v\nand the file\n%+v", folder, file)
	}
}
