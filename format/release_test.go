package format

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

func TestWhatTheReleaseWroteKeepsItsNames(t *testing.T) {
	program := testkit.ReleasedBinary(t, testkit.Releases[0], "./cmd/pincer")
	p := &timetable.Problem{
		Name: "odd", Days: 2, PeriodsPerDay: 2, DayLabels: []string{"Mon-Tue", "all"},
		Rooms:     []timetable.Room{{Name: "Elm", Capacity: 9}, {Name: "Total", Capacity: 9}},
		Curricula: []timetable.Curriculum{{Name: "Year 1, Year 2", Courses: []int{0, 1}}, {Name: "Year 1", Courses: []int{2, 3}}},
	}
	for _, pair := range [][2]string{{"-", "TBA"}, {"A, B", "Ashby, Brandt"}, {"A", "Ashby"}, {"Total", "Ashby/Corvin"}} {
		p.Courses = append(p.Courses, timetable.Course{Name: pair[0], Teacher: pair[1], Lectures: 1, Students: 5, Unavailable: []int{1}})
	}
	source := filepath.Join(t.TempDir(), "odd.json")
	_, err := WriteInstance(source, p)
	must(t, err)
	for _, target := range []string{"a.xlsx", "a"} {
		path := filepath.Join(t.TempDir(), target)
		must(t, exec.Command(program, "convert", source, path).Run())
		reading, err := Read(path, ReadOptions{})
		must(t, err)
		wantEqual(t, reading.Problem, mustReadInstance(t, source))
		if !slices.ContainsFunc(reading.Notes, func(note Note) bool { return note.Matters && strings.Contains(note.Text, "TBA") }) {
			t.Errorf("%s: no note on TBA among %v", target, reading.Notes)
		}
	}
}

func TestWhatIsTypedIntoTodaysFolderIsReadAsPeopleMeanIt(t *testing.T) {
	path := t.TempDir()
	_, err := WriteInstance(path, college(t))
	must(t, err)
	file := filepath.Join(path, "courses.csv")
	data, err := os.ReadFile(file)
	must(t, err)
	must(t, os.WriteFile(file, append(data, "Botany,TBA,1,1,5,no\n"...), 0o600))
	courses := mustReadInstance(t, path).Courses
	wantEqual(t, courses[len(courses)-1].Teacher, "")
}

func TestOnlyJSONOfVersionTwoIsGivenADailyLoad(t *testing.T) {
	ud3, err := timetable.ParseFormulation("UD3")
	must(t, err)
	for version, fits := range map[string]bool{"1": false, "2": true} {
		path := filepath.Join(t.TempDir(), "a.json")
		must(t, os.WriteFile(path, []byte(`{"version": `+version+`, "days": 1, "periods_per_day": 1, "rooms": [{"name": "Elm", "capacity": 1}],
			"courses": [{"name": "Botany", "teacher": "Ashby", "lectures": 1, "min_working_days": 1, "students": 1}]}`), 0o600))
		reading, err := Read(path, ReadOptions{})
		must(t, err)
		if reading.Adopt(ud3); (ud3.Check(reading.Problem) == nil) != fits {
			t.Errorf("version %s: got %v", version, ud3.Check(reading.Problem))
		}
	}
}
