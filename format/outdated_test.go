package format

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/timetable"
)

// shrunkCollege has lost the course Logic, which was on the last day, that day, and the room Lab.
func shrunkCollege(t *testing.T) *Reading {
	p := college(t)
	return &Reading{Problem: &timetable.Problem{
		Days: 2, PeriodsPerDay: p.PeriodsPerDay, DayLabels: p.DayLabels[:2], PeriodLabels: p.PeriodLabels, Rooms: p.Rooms[:1],
		Courses: []timetable.Course{{Name: "Linear Algebra", Lectures: 2}, {Name: "Optics", Lectures: 2}},
	}}
}

func TestRowsThatNoLongerFitLapseInEveryForm(t *testing.T) {
	reading := shrunkCollege(t)
	p := reading.Problem
	for name, c := range map[string]struct{ text, time string }{
		"sol":      {fixture(t, "college.sol"), "day 2 period 2"},
		"clingo":   {collegeLog, "day 2 period 2"},
		"CSV":      {fixture(t, "v1/timetable.csv"), college(t).PeriodName(10)},
		"workbook": {fixture(t, "v1/timetable.xlsx"), college(t).PeriodName(10)},
	} {
		t.Run(name, func(t *testing.T) {
			path := temporaryFile(t, "old", c.text)
			got, lapsed, notes, err := reading.ReadOutdatedTimetable(path)
			must(t, err)
			wantEqual(t, got, collegeTimetable[:2])
			wantEqual(t, lapsed, []LapsedRow{
				{"Logic", "Great Hall", c.time, timetable.None}, {"Optics", "Lab", p.PeriodName(2), 2}, {"Optics", "Lab", p.PeriodName(3), 3},
			})
			wantMessages(t, notes, "course Logic is not in the instance", "room Lab is not in the instance", "day ")
			if _, _, err := reading.ReadTimetable(path); err == nil {
				t.Error("the strict reader took it too")
			}
		})
	}
}

func TestAnOutdatedTimetableMustStillBeOne(t *testing.T) {
	_, _, _, err := shrunkCollege(t).ReadOutdatedTimetable(temporaryFile(t, "old", "Optics Great_Hall soon 0\nOptics Great_Hall 0 -1\nOptics 0 1\n"))
	wantFaults(t, err, "old:1: the day", "old:2: the period", "old:3: expected the 4 fields")
}

func TestARowLapsesHoweverItsNumbersAreWritten(t *testing.T) {
	_, lapsed, _, err := shrunkCollege(t).ReadOutdatedTimetable(temporaryFile(t, "old", "Logic Great_Hall 0.0 1.0\n"))
	must(t, err)
	wantEqual(t, len(lapsed), 1)
}

func TestALectureLapsesIfItNowNeedsARoom(t *testing.T) {
	reading := shrunkCollege(t)
	_, lapsed, notes, err := reading.ReadOutdatedTimetable(temporaryFile(t, "old", "Optics - 0 1\n"))
	must(t, err)
	wantEqual(t, lapsed, []LapsedRow{{"Optics", "", reading.Problem.PeriodName(1), 1}})
	wantMessages(t, notes, "course Optics needs a room")
}

func TestALostRoomDoesNotHideHowTheOthersAreSpelt(t *testing.T) {
	got, lapsed, _, err := shrunkCollege(t).ReadOutdatedTimetable(temporaryFile(t, "old", "Optics rGreat_Hall 0 1\nOptics rLab 1 1\n"))
	must(t, err)
	wantEqual(t, got, timetable.Timetable{{Course: 1, Period: 1}})
	wantEqual(t, len(lapsed), 1)
}

func TestManyLapsedRowsAreAllReturned(t *testing.T) {
	var text strings.Builder
	for i := range 3 * maxMessages {
		fmt.Fprintf(&text, "c%d Great_Hall 0 0\n", i)
	}
	_, lapsed, notes, err := shrunkCollege(t).ReadOutdatedTimetable(temporaryFile(t, "old", text.String()))
	must(t, err)
	wantEqual(t, len(lapsed), 3*maxMessages)
	wantEqual(t, slices.ContainsFunc(notes, func(note string) bool { return strings.Contains(note, "further notes are left out") }), true)
}
