package report_test

import (
	"fmt"
	"log"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/report"
	"github.com/pincer-timetabling/pincer/timetable"
)

// A result usually comes from [host.Solve]. This one is written out to show what the summary reads.
func ExampleSummary() {
	problem := &timetable.Problem{
		Days: 1, PeriodsPerDay: 1,
		Courses: []timetable.Course{{Name: "Algebra", Teacher: "Chair", Lectures: 1, Students: 33}},
		Rooms:   []timetable.Room{{Name: "Hall", Capacity: 30}},
	}
	lectures := timetable.Timetable{{Course: 0, Room: 0, Period: 0}}
	score, err := timetable.Evaluate(problem, timetable.UD2(), lectures)
	if err != nil {
		log.Fatal(err)
	}
	seats := host.Reason{Points: 3, Terms: []timetable.Term{timetable.RoomCapacity}, Courses: []string{"Algebra"}}
	fmt.Print(report.Summary(&host.Result{
		Problem: problem, Formulation: timetable.UD2(), Status: host.Optimal, Timetable: lectures, Score: score,
		Bound: host.Bound{Parts: []host.Part{{Name: "rooms", Method: "rooms", Value: 3, Reasons: []host.Reason{seats}}}},
	}))
	// Output:
	// No timetable can cost less than 3. This one is optimal.
	// Penalties: 3 students without a seat (3 points).
	// Proved unavoidable:
	//   3  Course Algebra: students without a seat
	// Use this timetable. More computing cannot improve it; only a change to the requirements can. To learn what to change, run pincer advise.
}
