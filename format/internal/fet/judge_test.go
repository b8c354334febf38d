package fet

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/pincer-timetabling/pincer/internal/fetcl"
	"github.com/pincer-timetabling/pincer/timetable"
)

func score(t *testing.T, f *File, lectures timetable.Timetable) timetable.Score {
	t.Helper()
	formulation := timetable.UD2()
	for _, term := range timetable.Terms() {
		formulation, _ = formulation.WithWeight(term, 0)
	}
	score, err := timetable.Evaluate(&f.Problem, formulation, lectures)
	if err != nil {
		t.Fatal(err)
	}
	return score
}

// scattered returns a timetable whose activities are at any times, in real rooms that they may have.
func scattered(random *rand.Rand, f *File) (t timetable.Timetable) {
	c, days := compiler{File: f}, 1+random.IntN(f.Problem.Days)
	for course, a := range f.activities {
		start, room := f.Problem.Period(random.IntN(days), random.IntN(f.Problem.PeriodsPerDay-a.length+1)), timetable.None
		if rooms := c.possibleRooms(course); len(rooms) > 0 {
			room = rooms[random.IntN(len(rooms))]
		}
		for hour := range a.length {
			t = append(t, timetable.Lecture{Course: course, Room: room, Period: start + hour})
		}
	}
	return t
}

func solveWithFET(t *testing.T, content []byte, limit time.Duration) (fetcl.Answer, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "input.fet")
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	answer, err := fetcl.Run(t.Context(), path, filepath.Dir(path), limit, 1)
	if err != nil && !errors.Is(err, fetcl.ErrNoTimetable) {
		t.Fatalf("%v; scripts/setup.sh fet installs it", err)
	}
	return answer, err
}

// checkFETsOwn holds a timetable of FET's to our rules and our score.
func checkFETsOwn(t *testing.T, f *File, content []byte) {
	t.Helper()
	answer, err := solveWithFET(t, content, time.Minute)
	if err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(answer.Activities)
	if err != nil {
		t.Fatal(err)
	}
	theirs, err := f.ReadTimetable(strings.TrimPrefix(string(text), "\uFEFF"), nil)
	if err != nil {
		t.Fatal(err)
	}
	if ours := score(t, f, theirs); !ours.Feasible() || !answer.Agrees(ours.Cost, f.Scale) {
		t.Errorf("FET counts %v, and we count %d/%d with the violations %v in\n%s", answer.Conflicts, ours.Cost, f.Scale, ours.Violations, text)
	}
}

func TestFETAgreesOnEachConstraint(t *testing.T) {
	const draws, costsTried = 3000, 3
	for _, line := range cases {
		for _, weight := range []string{" 100 ", " 80 "}[:1+min(strings.Count(line, " W "), 1)] {
			constraints := strings.Split(strings.ReplaceAll(line, " W ", weight), "; ")
			t.Run(strings.Join(strings.Fields(constraints[0])[:2], "/"), func(t *testing.T) {
				t.Parallel()
				f, err := Read(school(constraints...))
				if err != nil || len(f.Ignored) > 0 {
					t.Fatal(err, f)
				}
				checkFETsOwn(t, f, []byte(f.text))
				random, tried := rand.New(rand.NewPCG(1, 2)), map[int]bool{}
				for i := 0; i < draws && len(tried) < costsTried; i++ {
					drawn := scattered(random, f)
					if ours := score(t, f, drawn); ours.Feasible() && !tried[ours.Cost] {
						tried[ours.Cost] = true
						checkFETsOwn(t, f, f.Locked(drawn))
					}
				}
				if len(tried) == 0 {
					t.Error("no timetable keeps the rules")
				}
			})
		}
	}
}

func at(id int, hour string) string {
	return fmt.Sprintf("ActivityPreferredStartingTime 100 Activity_Id=%d Preferred_Day=Mon Preferred_Hour=%s", id, hour)
}

func in(id int, room string) string {
	return fmt.Sprintf("ActivityPreferredRoom 100 Activity_Id=%d Room=%s", id, room)
}

// These are close to what a rule forbids, so one that asked too much would fail on FET's timetable.
func TestWeAllowWhatFETAllows(t *testing.T) {
	const (
		pause = "StudentsMinGapsBetweenBuildingChanges 100 Min_Gaps_Between_Building_Changes=1"
		stay  = "ActivitiesSameRoomIfConsecutive 100 Number_of_Activities=3 Activity_Id=2 Activity_Id=4 Activity_Id=5"
		tags  = "StudentsMinGapsBetweenOrderedPairOfActivityTags 100" + labTalk + " MinGaps=1"
	)
	for name, constraints := range map[string][]string{
		"a change in a break":         {pause, at(2, "1"), in(2, "hall"), "BreakTimes 100 @Mon2", at(5, "3"), in(5, "gym")},
		"a change by way of the yard": {pause, at(2, "1"), in(2, "hall"), at(3, "2"), in(3, "yard"), at(5, "3"), in(5, "gym")},
		"another room after a break":  {stay, at(2, "1"), in(2, "hall"), "BreakTimes 100 @Mon2", at(5, "3"), in(5, "gym")},
		"two rooms at once":           {stay, at(4, "1"), in(4, "hall"), at(2, "2"), in(2, "gym")},
		"a room and then none":        {stay, at(2, "1"), in(2, "hall"), at(5, "2"), "ActivityPreferredRoom 70 Activity_Id=5 Room=gym", "RoomNotAvailableTimes 100 Room=gym @Mon2"},
		"the tags in the other order": {tags, at(2, "1"), at(3, "2")},
		"an activity between tags":    {tags, at(3, "1"), at(5, "2"), at(2, "3")},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f, err := Read(school(constraints...))
			if err != nil || len(f.Ignored) > 0 {
				t.Fatal(err, f)
			}
			checkFETsOwn(t, f, []byte(f.text))
		})
	}
}

func TestRepeatsCountAsInFET(t *testing.T) {
	const (
		apart  = "MinDaysBetweenActivities 80 MinDays=1 Consecutive_If_Same_Day=false Number_of_Activities=2"
		pair   = apart + " Activity_Id=1 Activity_Id=2"
		start  = "ActivityPreferredStartingTime 80 Activity_Id=1 Preferred_Day=Tue Preferred_Hour=2"
		room   = "ActivityPreferredRoom 80 Activity_Id=1 Room=gym"
		asleep = " Active=false"
	)
	for name, c := range map[string]struct {
		first, second string
		ignored       int
	}{
		"min days":              {pair, strings.Replace(pair, "80", "80.0", 1) + " Comments=again", 0},
		"in another order":      {pair, apart + " Activity_Id=2 Activity_Id=1", 0},
		"at another weight":     {pair, strings.Replace(pair, "80", "70", 1), 0},
		"min days not active":   {pair + asleep, pair, 1},
		"a start":               {start, start + " Permanently_Locked=true", 0},
		"a start not active":    {start + asleep, start, 0},
		"a room":                {room, room, 0},
		"a room not active":     {room + asleep, room, 0},
		"breaks":                {"BreakTimes 100" + asleep + " @Tue1", "BreakTimes 100 @Mon1", 1},
		"a teacher's absences":  {"TeacherNotAvailableTimes 100 Teacher=Ng @Tue1", "TeacherNotAvailableTimes 100 Teacher=Ng @Mon1", 1},
		"two teachers":          {"TeacherNotAvailableTimes 100 Teacher=Ng @Tue1", "TeacherNotAvailableTimes 100 Teacher=Oz @Tue1", 0},
		"the absences of a set": {"StudentsSetNotAvailableTimes 100 Students=A @Tue1", "StudentsSetNotAvailableTimes 100 Students=A @Mon1", 1},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f, err := Read(school(c.first, c.second, at(1, "1"), at(2, "4"), in(1, "hall")))
			if err != nil || len(f.Ignored) != c.ignored {
				t.Fatal(err, f)
			}
			checkFETsOwn(t, f, []byte(f.text))
		})
	}
}

// What we forbid beyond FET would make a bound false, so each hidden requirement is put to FET itself.
func TestFETRefusesWhatAWishForbids(t *testing.T) {
	const wish = "MinDaysBetweenActivities 80 MinDays=1 Consecutive_If_Same_Day="
	for name, constraints := range map[string][]string{
		"three on a day":     {wish + "false" + three, at(1, "1"), at(2, "3"), at(3, "4")},
		"three in a row":     {wish + "true" + three, at(1, "1"), at(2, "3"), at(3, "4")},
		"two with a gap":     {wish + "true" + three, at(1, "1"), at(2, "4")},
		"two around a break": {wish + "true" + three, at(1, "1"), at(2, "4"), "BreakTimes 100 @Mon3"},
		"two at once":        {wish + "true" + loose, at(2, "1"), at(4, "1")},
		"a gap at no weight": {strings.Replace(wish, "80", "0", 1) + "true" + three, at(1, "1"), at(2, "4")},
		"three at no weight": {strings.Replace(wish, "80", "0", 1) + "false" + three, at(1, "1"), at(2, "3"), at(3, "4")},
		"a day that is closed": {"StudentsSetMinHoursDaily 100 Minimum_Hours_Daily=1 Students=A Allow_Empty_Days=false",
			"StudentsSetNotAvailableTimes 100 Students=A @Mon1 @Mon2 @Mon3 @Mon4 @Mon5 @Mon6"},
		"a day of breaks": {"StudentsSetMinHoursDaily 100 Minimum_Hours_Daily=1 Students=A Allow_Empty_Days=false",
			"BreakTimes 100 @Mon1 @Mon2 @Mon3 @Mon4 @Mon5 @Mon6"},
		"a gap by default": {"MinDaysBetweenActivities 80 MinDays=1" + three, at(1, "1"), at(2, "4")},
		"the home of one alone": {"TeacherHomeRooms 100 Teacher=Oz Number_of_Preferred_Rooms=2 Preferred_Room=hall Preferred_Room=gym",
			"StudentsSetHomeRoom 70 Students=B Room=gym", "RoomNotAvailableTimes 100 Room=gym @Mon1", at(4, "1")},
		"a start at the third": {"StudentsSetEarlyMaxBeginningsAtSecondHour 100 Max_Beginnings_At_Second_Hour=3 Students=B", at(1, "3"), at(4, "5")},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f, err := Read(school(constraints...))
			if err != nil {
				t.Fatal(err)
			}
			if _, err := solveWithFET(t, []byte(f.text), time.Second); err == nil {
				t.Error("FET allows it")
			}
		})
	}
}

func TestRealFilesGetFETsScore(t *testing.T) {
	for _, name := range []string{"Sudan/Khartoum-2010-02-13.fet", "India/Chennai/Anna-University/timetable_July_Nov_09_9.fet"} {
		content, err := os.ReadFile(filepath.Join(fetcl.Examples, "FET-5-official", name))
		if err != nil {
			t.Fatalf("%v; scripts/setup.sh fet installs it", err)
		}
		f, err := Read(strings.TrimPrefix(string(content), "\uFEFF"))
		if err != nil || len(f.Ignored) > 0 {
			t.Fatalf("%s is not understood whole: %v", name, err)
		}
		checkFETsOwn(t, f, content)
	}
}
