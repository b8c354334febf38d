package format_test

import (
	"path/filepath"
	"reflect"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/timetable"
)

func TestTeachersAndRoomsHaveGridsWithLongLecturesMerged(t *testing.T) {
	p := &timetable.Problem{
		Days: 1, PeriodsPerDay: 3, DayLabels: []string{"Monday"}, PeriodLabels: []string{"9:00", "10:00", "11:00"},
		Courses: []timetable.Course{
			{Name: "Optics", Teacher: "Peña", CoTeachers: []string{"Ng"}, Lectures: 2, Length: 2},
			{Name: "Walk", Teacher: "Ng", Lectures: 1, NoRoom: true},
			{Name: "Film", Lectures: 1},
		},
		Rooms:     []timetable.Room{{Name: "Lab"}},
		Curricula: []timetable.Curriculum{{Name: "Rooms", Courses: []int{0}}},
	}
	// The walk clashes with Optics in Ng's week, which must hide neither.
	lectures := timetable.Timetable{{Course: 0, Period: 1}, {Course: 0, Period: 2}, {Course: 1, Room: timetable.None, Period: 2}, {Course: 2}}
	path := filepath.Join(t.TempDir(), "week.xlsx")
	if err := format.WriteTimetable(path, p, lectures); err != nil {
		t.Fatal(err)
	}
	if back, notes, err := format.ReadTimetable(path, p); err != nil || len(notes) > 0 || !reflect.DeepEqual(back, lectures) {
		t.Errorf("read back %v with notes %q and error %v", back, notes, err)
	}
	file, err := excelize.OpenFile(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	days := []string{"", "Monday"}
	for sheet, want := range map[string]struct {
		rows   [][]string
		merged string
	}{
		"Rooms": {[][]string{{"Rooms"}, days, {"9:00"}, {"10:00", "Optics (Lab)"}, {"11:00"}}, "B4:B5"},
		"Teachers": {[][]string{
			{"Peña"}, days, {"9:00"}, {"10:00", "Optics (Lab), with Ng"}, {"11:00"}, nil,
			{"Ng"}, days, {"9:00"}, {"10:00", "Optics (Lab), with Peña"}, {"11:00", "Optics (Lab), with Peña\nWalk"},
		}, "B4:B5"},
		"Rooms (2)": {[][]string{{"Lab"}, days, {"9:00", "Film"}, {"10:00", "Optics (Peña and Ng)"}, {"11:00"}}, "B4:B5"},
	} {
		if rows, err := file.GetRows(sheet); err != nil || !reflect.DeepEqual(rows, want.rows) {
			t.Errorf("%s holds %q, with error %v", sheet, rows, err)
		}
		if merged, err := file.GetMergeCells(sheet); err != nil || len(merged) != 1 || merged[0][0] != want.merged {
			t.Errorf("%s merges %q, with error %v", sheet, merged, err)
		}
	}
}
