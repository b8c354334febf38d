package calendar_test

import (
	"fmt"

	"github.com/pincer-timetabling/pincer/format/calendar"
	"github.com/pincer-timetabling/pincer/timetable"
)

// A term that lacks something is refused before any time is spent on solving.
func ExampleNew() {
	problem := &timetable.Problem{Days: 1, PeriodsPerDay: 1, DayLabels: []string{"Monday"}, PeriodLabels: []string{"09:00"}}
	_, err := calendar.New(problem, calendar.Term{Dates: "2027-02-15..2027-05-28", Zone: "Europe/Madrid"})
	fmt.Println(err)
	// Output: period length: "09:00" does not say when the period ends; give a length such as 50m or 1h30m
}
