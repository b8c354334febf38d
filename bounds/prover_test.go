package bounds_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pincer-timetabling/pincer/bounds"
	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Three lectures on three days are all isolated, at 2 each; on two days one is, and a day is
// missing at 5.
func Example() {
	problem := &timetable.Problem{
		Days: 3, PeriodsPerDay: 2,
		Courses:   []timetable.Course{{Name: "Algebra", Teacher: "T1", Lectures: 3, MinWorkingDays: 3, Students: 40}},
		Rooms:     []timetable.Room{{Name: "Hall", Capacity: 50}},
		Curricula: []timetable.Curriculum{{Name: "Year 1", Courses: []int{0}}},
	}
	best := 0
	for bound, err := range host.Bounds(context.Background(), host.Task{Problem: problem, Formulation: timetable.UD2()}, bounds.Prover{}) {
		if err != nil {
			fmt.Println(err)
			return
		}
		best = bound
	}
	fmt.Println("no timetable costs less than", best)
	// Output: no timetable costs less than 6
}

func TestAnUnknownMethodIsRefused(t *testing.T) {
	task := tinyProblems()[0].Task
	task.Method = "guess"
	if err := (bounds.Prover{}).Prove(t.Context(), task, &recorder{}); err == nil || !strings.Contains(err.Error(), catalog.Cores) {
		t.Errorf("got %v", err)
	}
}

// Five courses in a ring of curricula need three periods, which no count of any clique shows.
func TestAConflictThatCountingMissesIsNamed(t *testing.T) {
	p := &timetable.Problem{Days: 1, PeriodsPerDay: 2}
	for c := range 7 {
		p.Courses = append(p.Courses, timetable.Course{Name: fmt.Sprint("c", c), Teacher: fmt.Sprint("t", c), Lectures: 1})
		p.Rooms = append(p.Rooms, timetable.Room{Name: fmt.Sprint("r", c)})
	}
	for q, courses := range [][]int{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 0}, {5, 6}} {
		p.Curricula = append(p.Curricula, timetable.Curriculum{Name: fmt.Sprint("q", q), Courses: courses})
	}
	result, err := host.Solve(t.Context(), host.Task{Problem: p, Formulation: timetable.UD2()}, host.Options{Bounders: []host.Bounder{bounds.Prover{}}})
	if err != nil || result.Status != host.Infeasible {
		t.Fatalf("got %+v, %v", result, err)
	}
	requirements := result.Infeasibility.Causes[0].Requirements
	if len(requirements) != 10 || !slices.Contains(requirements, "Curriculum q4 has one lecture at a time.") {
		t.Errorf("the requirements are %q", requirements)
	}
}

func TestMoreComponentsThanJobsAreAllCounted(t *testing.T) {
	const courses = 300
	p := &timetable.Problem{Days: 20, PeriodsPerDay: 16, Rooms: []timetable.Room{{Name: "hall"}}}
	for c := range courses {
		name := fmt.Sprint(c)
		p.Courses = append(p.Courses, timetable.Course{Name: name, Teacher: name, Lectures: 1})
		p.Curricula = append(p.Curricula, timetable.Curriculum{Name: name, Courses: []int{c}})
	}
	if bound, _ := prove(t.Context(), t, host.Task{Problem: p, Formulation: timetable.UD2(), Method: catalog.Cores}); bound.Value() != 2*courses {
		t.Errorf("the bound is %d", bound.Value())
	}
}

func TestNoMethodExceedsABestKnownCostWhenCutShort(t *testing.T) {
	// The largest instances would spend their moment in set-up.
	rows := slices.DeleteFunc(testkit.BestKnown(t), func(row testkit.Known) bool {
		return strings.HasPrefix(row.Instance, "erlangen") || strings.HasPrefix(row.Instance, "UUMCAS")
	})
	for m, method := range append(catalog.Methods(), catalog.Method{}) {
		t.Run(method.Name, func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(uint64(m), 1))
			for range 8 {
				row := rows[random.IntN(len(rows))]
				p, _, err := format.ReadInstance(testkit.Data(t, "instances", row.Instance+".ectt"))
				if err != nil {
					t.Fatal(err)
				}
				f, _ := timetable.ParseFormulation(row.Formulation)
				ctx, cancel := context.WithTimeout(t.Context(), time.Duration(random.IntN(500))*time.Millisecond)
				var link recorder
				err = bounds.Prover{}.Prove(ctx, host.Task{Problem: p, Formulation: f, Method: method.Name}, &link)
				cancel()
				if err != nil {
					t.Errorf("%v: %v", row, err)
				}
				for _, update := range link.updates {
					if update.Infeasibility != nil || update.Bound != nil && update.Bound.Value() > row.Cost {
						t.Errorf("%v: %+v", row, update)
					}
				}
			}
		})
	}
}
