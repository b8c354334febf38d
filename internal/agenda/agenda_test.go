package agenda_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/pincer-timetabling/pincer/internal/agenda"
	"github.com/pincer-timetabling/pincer/timetable"
)

func TestRowsJoinOnlyWithinADayARoomAndALength(t *testing.T) {
	p := &timetable.Problem{
		Days: 3, PeriodsPerDay: 4, Rooms: []timetable.Room{{Name: "Lab"}, {Name: "Hall"}},
		Courses: []timetable.Course{{Teacher: "Ng", CoTeachers: []string{"Peña"}, Length: 2}, {NoRoom: true}},
	}
	lectures := timetable.Timetable{
		{Period: 3}, {Period: 2}, {Period: 1}, {Period: 0}, // two lectures back to back
		{Period: 7}, {Period: 8}, // over night
		{Period: 10}, {Period: 11, Room: 1},
		{Course: 1, Room: timetable.None, Period: 0}, {Course: 1, Room: timetable.None, Period: 1},
	}
	a := agenda.New(p, lectures)
	var got []string
	for _, meeting := range a.Meetings {
		got = append(got, fmt.Sprint(meeting.Number, meeting.Day, meeting.Slot, meeting.Rows))
	}
	want := []string{"1 0 0 [3 2]", "2 0 2 [1 0]", "3 1 3 [4]", "4 2 0 [5]", "5 2 2 [6]", "6 2 3 [7]", "1 0 0 [8]", "2 0 1 [9]"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	got = nil
	for _, week := range slices.Concat(a.Teachers, a.Rooms) {
		got = append(got, fmt.Sprint(week.Name, len(week.Meetings())))
	}
	if want := []string{"Ng6", "Peña6", "Lab5", "Hall1"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
