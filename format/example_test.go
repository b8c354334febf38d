package format_test

import (
	"fmt"
	"log"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Score another tool's timetable against an instance kept in a workbook.
func Example() {
	problem, _, err := format.ReadInstance("testdata/v1/college.xlsx")
	if err != nil {
		log.Fatal(err)
	}
	lectures, _, err := format.ReadTimetable("testdata/college.sol", problem)
	if err != nil {
		log.Fatal(err)
	}
	score, err := timetable.Evaluate(problem, timetable.UD2(), lectures)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(problem.Name, "costs", score.Cost)
	// Output: Collège du Lac costs 404
}

func ExampleUnmarshalJSON() {
	_, err := format.UnmarshalJSON([]byte(`{"version": 1, "days": 5, "periods_per_day": 4,
		"rooms": [{"name": "Lab", "capacity": -30}],
		"courses": [{"name": "Optics", "teacher": "Peña", "lectures": 2, "min_working_days": 2, "students": 25}],
		"curricula": [{"name": "Year 1", "courses": ["Optic"]}]}`))
	fmt.Println(err)
	// Output:
	// JSON instance:2: the capacity is -30, outside 0 to 1000000
	// JSON instance:4: course Optic is not in the courses; the nearest is Optics
}

// Say back what a spreadsheet holds, and what the chosen formulation would ignore.
func ExampleRead() {
	reading, err := format.Read("testdata/v2/college", format.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	reading.Adopt(timetable.UD2())
	fmt.Println(reading.Summary()[0])
	for _, note := range reading.Notes {
		fmt.Println(note)
	}
	// Output: Read 3 courses, 2 teachers, 1 curriculum, 2 rooms and 6 rules (4 hard): 6 periods to teach in a week of 3 days with 4 periods each.
}
