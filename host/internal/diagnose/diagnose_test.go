package diagnose

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

// week returns a problem of four periods. Each course is its own teacher unless it names one.
func week(rooms int, curricula [][]int, courses ...timetable.Course) *timetable.Problem {
	p := &timetable.Problem{
		Days: 2, PeriodsPerDay: 2, DayLabels: []string{"Monday", "Tuesday"}, PeriodLabels: []string{"09:00", "11:00"},
		Extended: true, Courses: courses,
	}
	for c := range courses {
		courses[c].Name = string(rune('A' + c))
		if courses[c].Teacher == "" {
			courses[c].Teacher = courses[c].Name
		}
	}
	for r := range rooms {
		p.Rooms = append(p.Rooms, timetable.Room{Name: fmt.Sprint("R", r+1)})
	}
	for q, members := range curricula {
		p.Curricula = append(p.Curricula, timetable.Curriculum{Name: fmt.Sprint("Q", q+1), Courses: members})
	}
	return p
}

func ud4(tb testing.TB) timetable.Formulation {
	tb.Helper()
	f, err := timetable.ParseFormulation("UD4")
	if err != nil {
		tb.Fatal(err)
	}
	return f
}

func TestEachCauseIsNamedOnce(t *testing.T) {
	type course = timetable.Course
	tuesday := []int{2, 3}
	for want, p := range map[string]*timetable.Problem{
		"Course A has 5 lectures, but the week has only 4 periods.": week(2, [][]int{{0, 1}},
			course{Lectures: 5}, course{Lectures: 1}),
		"Course A has 2 lectures, but is available in only 1 period: Monday (11:00).": week(1, nil,
			course{Lectures: 2, Unavailable: []int{0, 2, 3, 3}}),
		"Course A has 1 lecture, but is unavailable in every period.": week(1, nil,
			course{Lectures: 1, Unavailable: []int{0, 1, 2, 3}}),
		"Teacher Tutor has 5 lectures of A and B, but the week has only 4 periods.": week(2, [][]int{{1, 0}},
			course{Teacher: "Tutor", Lectures: 3}, course{Teacher: "Tutor", Lectures: 2}),
		"Curriculum Q1 has 3 lectures of A and C, but only 2 periods are open to them: Monday.": week(2, [][]int{{0, 1, 2}},
			course{Lectures: 2, Unavailable: tuesday}, course{Lectures: 1}, course{Lectures: 1, Unavailable: tuesday}),
		"Any two of the courses A, B and C share a teacher or a curriculum. Together they have 5 lectures, but the week has only 4 periods.": week(
			2, [][]int{{0, 1}, {1, 2}, {0, 2}}, course{Lectures: 2}, course{Lectures: 2}, course{Lectures: 1}),
		"There are lectures to place, but no rooms.": week(0, nil, course{Lectures: 2}),
		"There are too few rooms: the courses have 6 lectures, but 1 room in 4 periods can hold only 4.": week(1, nil,
			course{Lectures: 3}, course{Lectures: 3}),
		"There are too few rooms: courses A, B and C have 5 lectures, but in the periods open to them 2 rooms can hold only 4.": week(2, nil,
			course{Lectures: 2, Unavailable: tuesday}, course{Lectures: 2, Unavailable: tuesday}, course{Lectures: 1, Unavailable: tuesday},
			course{Lectures: 1}),
		"Course A has no room: every room is listed as unsuitable for it.": week(2, nil,
			course{Lectures: 1, UnsuitableRooms: []int{0, 1}}),
		"Courses A and B may use only room R2. They have 3 lectures, but in the periods open to them that room can hold only 2.": week(2, nil,
			course{Lectures: 2, Unavailable: tuesday, UnsuitableRooms: []int{0}}, course{Lectures: 1, Unavailable: tuesday, UnsuitableRooms: []int{0}}),
		"Courses A, B, C and D may use only rooms R1, R2 and R3. They have 13 lectures, but in the periods open to them those rooms can hold only 12.": week(4, nil,
			course{Lectures: 4, UnsuitableRooms: []int{0, 3}}, course{Lectures: 4, UnsuitableRooms: []int{0, 3}},
			course{Lectures: 4, UnsuitableRooms: []int{2, 3}}, course{Lectures: 1, UnsuitableRooms: []int{2, 3}}),
	} {
		if findings := Count(p, ud4(t)); len(findings) != 1 || findings[0].Summary != want {
			t.Errorf("got  %q\nwant %q", findings, want)
		}
	}
}

func TestCliqueListsWhatKeepsItsCoursesApart(t *testing.T) {
	p := week(3, [][]int{{0, 1}, {1, 2}, {1, 2, 3}},
		timetable.Course{Lectures: 2, Teacher: "Tutor"}, timetable.Course{Lectures: 2, Unavailable: []int{0}},
		timetable.Course{Lectures: 1, Teacher: "Tutor"}, timetable.Course{Lectures: 1})
	want := []string{
		"Course A has 2 lectures.",
		"Course B has 2 lectures and is available only on Monday (11:00) and Tuesday (all day).",
		"Course C has 1 lecture.",
		"Courses A and C have teacher Tutor in common, so they cannot share a period.",
		"Courses A and B have curriculum Q1 in common, so they cannot share a period.",
		"Courses B and C have curriculum Q2 in common, so they cannot share a period.",
	}
	if findings := Count(p, timetable.UD2()); len(findings) != 1 || !slices.Equal(findings[0].Requirements, want) {
		t.Errorf("got %q", findings)
	}
}

func TestNoFindingWhereATimetableExists(t *testing.T) {
	found := 0
	for seed := range uint64(1500) {
		p, f := testkit.TinyOfAnyKind(seed)
		findings := Count(p, f)
		if len(findings) == 0 {
			continue
		}
		found++
		if _, feasible := testkit.Optimum(p, f); feasible {
			t.Fatalf("seed %d has a timetable, yet: %q", seed, findings)
		}
	}
	if found < 100 {
		t.Errorf("only %d problems had a finding, too few to test anything", found)
	}
}

// planted returns a problem built around a timetable that fills every room in every period, with
// nearly all other periods and rooms ruled out, so that one place miscounted gives a finding.
func planted(random *rand.Rand, days, slots, rooms, courses int) (*timetable.Problem, timetable.Timetable) {
	p := testkit.RandomProblem(random, testkit.Size{Days: days, Slots: slots, Rooms: rooms, Courses: courses})
	var lectures timetable.Timetable
	periodsOf, roomsOf := make([][]int, courses), make([][]int, courses)
	for period := range p.Periods() {
		for r, c := range random.Perm(courses)[:rooms] {
			lectures = append(lectures, timetable.Lecture{Course: c, Room: r, Period: period})
			periodsOf[c], roomsOf[c] = append(periodsOf[c], period), append(roomsOf[c], r)
		}
	}
	mostOthers := func(size int, used []int) []int {
		return slices.DeleteFunc(slices.Collect(allBut(size, used).all()), func(int) bool { return random.IntN(10) == 0 })
	}
	for c := range p.Courses {
		course := &p.Courses[c]
		course.Teacher, course.Lectures = course.Name, len(periodsOf[c])
		course.Unavailable, course.UnsuitableRooms = mostOthers(p.Periods(), periodsOf[c]), mostOthers(rooms, roomsOf[c])
	}
	for q := range courses {
		curriculum, busy := timetable.Curriculum{Name: fmt.Sprint("q", q)}, newBitset(p.Periods())
		for _, c := range random.Perm(courses) {
			if !slices.ContainsFunc(periodsOf[c], busy.has) {
				curriculum.Courses = append(curriculum.Courses, c)
				for _, period := range periodsOf[c] {
					busy.add(period)
				}
			}
		}
		p.Curricula = append(p.Curricula, curriculum)
	}
	return p, lectures
}

func TestAFullWeekFitsAndOneLectureMoreDoesNot(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		rooms := 1 + random.IntN(5)
		p, lectures := planted(random, 1+random.IntN(7), 1+random.IntN(14), rooms, rooms+random.IntN(90))
		if score, err := timetable.Evaluate(p, ud4(t), lectures); err != nil || !score.Feasible() {
			t.Fatalf("seed %d: the planted timetable is not feasible: %v %v", seed, err, score.Violations)
		}
		if findings := Count(p, ud4(t)); len(findings) > 0 {
			t.Fatalf("seed %d has a timetable, yet: %q", seed, findings)
		}
		p.Courses[random.IntN(len(p.Courses))].Lectures++
		if len(Count(p, ud4(t))) == 0 {
			t.Fatalf("seed %d: no finding with more lectures than places", seed)
		}
	}
}

func TestMatchingFindsAShortageWheneverSomeSubsetHasOne(t *testing.T) {
	for seed := range uint64(2000) {
		random := rand.New(rand.NewPCG(seed, 0))
		p := testkit.RandomProblem(random, testkit.Size{Days: 2, Slots: 4, Courses: 8, Lectures: 20})
		for c := range p.Courses {
			p.Courses[c].Unavailable = random.Perm(p.Periods())[:2+random.IntN(5)]
		}
		d, perPeriod := newDiagnosis(p, timetable.UD2()), capacity{most: 1 + random.IntN(3)}
		for range p.Periods() * int(seed%2) {
			perPeriod.less = append(perPeriod.less, random.IntN(2))
		}
		want := false
		for subset := range uint64(1) << len(d.courses) {
			var courses []int
			for i := range (bitset{subset}).all() {
				courses = append(courses, d.courses[i])
			}
			short := d.countPlaces(courses, perPeriod)
			want = want || short.lectures > short.places
		}
		if _, got := d.findShortage(d.courses, perPeriod); got != want {
			t.Fatalf("seed %d: found a shortage: %v, want %v", seed, got, want)
		}
	}
}

// BenchmarkCount runs up to the limits on courses, curricula and memberships.
func BenchmarkCount(b *testing.B) {
	for _, scale := range []int{100, 10, 1} {
		random := rand.New(rand.NewPCG(1, 0))
		courses := timetable.MaxCourses / scale
		p := testkit.RandomProblem(random, testkit.Size{
			Days: 7, Slots: 18, Courses: courses, Rooms: timetable.MaxRooms / scale / 10, Lectures: timetable.MaxLectures,
		})
		for q := range timetable.MaxCurricula / scale {
			curriculum, first := timetable.Curriculum{Name: fmt.Sprint("q", q)}, random.IntN(courses)
			for i := range timetable.MaxMemberships / timetable.MaxCurricula {
				curriculum.Courses = append(curriculum.Courses, (first+2*i)%courses)
			}
			p.Curricula = append(p.Curricula, curriculum)
		}
		b.Run(fmt.Sprint(courses, " courses"), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				Count(p, ud4(b))
			}
		})
	}
}

// BenchmarkCountOnTheLongestWeek has every limit on courses, lectures, periods and memberships
// reached at once, and curricula and rooms nearly full, so that the searches use up their steps.
func BenchmarkCountOnTheLongestWeek(b *testing.B) {
	const perCurriculum = 400
	p := testkit.RandomProblem(rand.New(rand.NewPCG(1, 0)), testkit.Size{
		Days: timetable.MaxDays, Slots: timetable.MaxPeriodsPerDay, Courses: timetable.MaxCourses, Rooms: 49,
	})
	for c := range p.Courses {
		p.Courses[c].Lectures = timetable.MaxLectures / timetable.MaxCourses
	}
	for q := range timetable.MaxMemberships / perCurriculum {
		curriculum := timetable.Curriculum{Name: fmt.Sprint("q", q)}
		for i := range perCurriculum {
			curriculum.Courses = append(curriculum.Courses, (4*q+i)%len(p.Courses))
		}
		p.Curricula = append(p.Curricula, curriculum)
	}
	b.ReportAllocs()
	for b.Loop() {
		Count(p, ud4(b))
	}
}
