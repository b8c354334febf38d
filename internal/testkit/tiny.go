package testkit

import (
	"fmt"
	"math/rand/v2"

	"github.com/pincer-timetabling/pincer/timetable"
)

// tinyTimetables is the most timetables that [Optimum] should have to score.
const tinyTimetables = 30_000

// Tiny returns a random problem small enough for [Optimum], and a random formulation for it. The
// seed decides both. About one problem in five has no timetable.
func Tiny(seed uint64) (*timetable.Problem, timetable.Formulation) {
	random := rand.New(rand.NewPCG(seed, 1))
	mayLackPeriods := random.IntN(3) == 0
	for {
		p := tinyProblem(random)
		if count := countTimetables(p, tinyTimetables); count <= tinyTimetables && (count > 0 || mayLackPeriods) {
			return p, RandomFormulation(random)
		}
	}
}

func tinyProblem(random *rand.Rand) *timetable.Problem {
	weeks := [][2]int{{1, 4}, {1, 6}, {2, 2}, {2, 3}, {2, 3}, {2, 4}, {3, 2}, {3, 3}, {4, 1}}
	week := weeks[random.IntN(len(weeks))]
	return RandomProblem(random, Size{
		Days: week[0], Slots: week[1], Lectures: 8,
		Courses: 2 + random.IntN(5), Rooms: 1 + random.IntN(3), Curricula: random.IntN(5),
	})
}

// Size is the shape of a random problem. Lectures is an upper limit.
type Size struct {
	Days, Slots, Courses, Rooms, Curricula, Lectures int
}

// RandomProblem returns a valid extended problem that has a bit of everything.
func RandomProblem(random *rand.Rand, size Size) *timetable.Problem {
	p := &timetable.Problem{Name: "random", Days: size.Days, PeriodsPerDay: size.Slots, Extended: true}
	p.MinDailyLectures = random.IntN(4)
	p.MaxDailyLectures = p.MinDailyLectures + random.IntN(2)
	for r := range size.Rooms {
		p.Rooms = append(p.Rooms, timetable.Room{
			Name: fmt.Sprint("r", r), Capacity: 10 + random.IntN(6), Building: fmt.Sprint(random.IntN(2)),
		})
	}
	left := size.Lectures
	for c := range size.Courses {
		lectures := min([]int{0, 1, 1, 2, 2, 2, 3, 3, 4}[random.IntN(9)], left)
		left -= lectures
		p.Courses = append(p.Courses, timetable.Course{
			Name: fmt.Sprint("c", c), Teacher: fmt.Sprint("t", random.IntN(2*size.Courses)),
			Lectures: lectures, MinWorkingDays: random.IntN(lectures + 2), Students: 8 + random.IntN(9),
			DoubleLectures:  random.IntN(2) == 0,
			Unavailable:     subset(random, p.Periods(), 0.45*random.Float64()),
			UnsuitableRooms: subset(random, size.Rooms, 0.15),
		})
	}
	for q := range size.Curricula {
		p.Curricula = append(p.Curricula, timetable.Curriculum{
			Name: fmt.Sprint("q", q), Courses: subset(random, size.Courses, min(0.5, 3/float64(size.Courses))),
		})
	}
	return p
}

// RandomFormulation returns one of UD1 to UD5, half of the time with random weights, zero included.
func RandomFormulation(random *rand.Rand) timetable.Formulation {
	f, err := timetable.ParseFormulation(fmt.Sprint("UD", 1+random.IntN(5)))
	if err != nil {
		panic(err)
	}
	if random.IntN(2) == 0 {
		return f
	}
	for _, term := range timetable.Terms() {
		// The one weight that is refused, suitability in UD4, stays as it is.
		if changed, err := f.WithWeight(term, max(random.IntN(8)-2, 0)); err == nil {
			f = changed
		}
	}
	return f
}

func subset(random *rand.Rand, count int, share float64) []int {
	var chosen []int
	for i := range count {
		if random.Float64() < share {
			chosen = append(chosen, i)
		}
	}
	return chosen
}
