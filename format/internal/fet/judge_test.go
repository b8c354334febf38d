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

// tag writes an element, and fields writes "Name=text" for each of some.
func tag(name string, content ...string) string {
	return "<" + name + ">" + strings.Join(content, "") + "</" + name + ">\n"
}

func fields(list string) (text string) {
	for field := range strings.FieldsSeq(list) {
		name, value, _ := strings.Cut(field, "=")
		text += tag(name, value)
	}
	return text
}

func named(element string, names ...string) (text string) {
	for _, name := range names {
		text += tag(element, tag("Name", name))
	}
	return text
}

// stated writes a constraint from "Type weight Name=text... @Mon1...", where the last are its times.
func stated(line string) string {
	words := strings.Fields(line)
	count, entry, prefix := "Number_of_Not_Available_Times", "Not_Available_Time", ""
	switch {
	case words[0] == "BreakTimes":
		count, entry = "Number_of_Break_Times", "Break_Time"
	case strings.HasSuffix(words[0], "StartingTimes"):
		count, entry, prefix = "Number_of_Preferred_Starting_Times", "Preferred_Starting_Time", "Preferred_Starting_"
	case strings.HasSuffix(words[0], "TimeSlots"):
		count, entry, prefix = "Number_of_Preferred_Time_Slots", "Preferred_Time_Slot", "Preferred_"
	}
	text := tag("Weight_Percentage", words[1])
	for i, word := range words[2:] {
		if word[0] != '@' {
			text += fields(word)
			continue
		}
		if words[i+1][0] != '@' {
			text += tag(count, fmt.Sprint(len(words)-2-i))
		}
		text += tag(entry, tag(prefix+"Day", word[1:4]), tag(prefix+"Hour", word[4:]))
	}
	return tag("Constraint"+words[0], text)
}

// school has three days of six hours, two teachers, a year of two groups, and five activities.
func school(constraints ...string) string {
	times, spaces := stated("BasicCompulsoryTime 100"), stated("BasicCompulsorySpace 100")
	for _, line := range constraints {
		if strings.Contains(strings.Fields(line)[0], "Room") {
			spaces += stated(line)
		} else {
			times += stated(line)
		}
	}
	activity := func(id, length int, rest string) string {
		return tag("Activity", fields(fmt.Sprintf("%s Duration=%d Total_Duration=%[2]d Id=%d Activity_Group_Id=0 Active=true", rest, length, id)))
	}
	return `<?xml version="1.0" encoding="UTF-8"?>` + "\n" + `<fet version="6.8.5">` + tag("Mode", "Official") +
		tag("Days_List", tag("Number_of_Days", "3"), named("Day", "Mon", "Tue", "Wed")) +
		tag("Hours_List", tag("Number_of_Hours", "6"), named("Hour", "1", "2", "3", "4", "5", "6")) +
		tag("Subjects_List", named("Subject", "Art", "Law")) + tag("Activity_Tags_List", named("Activity_Tag", "lab")) +
		tag("Teachers_List", named("Teacher", "Ng", "Oz")) +
		tag("Students_List", tag("Year", fields("Name=Y Number_of_Students=20"),
			tag("Group", fields("Name=A Number_of_Students=10")), tag("Group", fields("Name=B Number_of_Students=10")))) +
		tag("Activities_List",
			activity(1, 2, "Teacher=Ng Subject=Art Activity_Tag=lab Students=Y"), activity(2, 1, "Teacher=Ng Subject=Art Students=A"),
			activity(3, 1, "Teacher=Ng Teacher=Oz Subject=Law Activity_Tag=lab Students=A"),
			activity(4, 2, "Teacher=Oz Subject=Law Students=B"), activity(5, 1, "Teacher=Oz Subject=Art Students=A")) +
		tag("Rooms_List", tag("Room", fields("Name=hall Capacity=30")), tag("Room", fields("Name=den Capacity=10")), tag("Room", fields("Name=gym Capacity=30"))) +
		tag("Time_Constraints_List", times) + tag("Space_Constraints_List", spaces) + "</fet>\n"
}

const (
	three   = " Number_of_Activities=3 Activity_Id=1 Activity_Id=2 Activity_Id=3"
	two     = " First_Activity_Id=1 Second_Activity_Id=5"
	loose   = " Number_of_Activities=2 Activity_Id=2 Activity_Id=4"
	anyone  = " Teacher_Name= Students_Name= Subject_Name= Activity_Tag_Name="
	some    = " @Mon1 @Mon2 @Mon3 @Tue1 @Tue3 @Tue4 @Wed2 @Wed3 @Wed4 @Wed5"
	lunches = "; BreakTimes 100 @Mon3 @Tue4 @Wed3"
)

// cases have "; " between their constraints, and W for a weight that is tried as 100 and as 80.
var cases = []string{
	"ActivityPreferredStartingTime W Activity_Id=1 Preferred_Day=Tue Preferred_Hour=2",
	"ActivityPreferredStartingTime W Activity_Id=2 Preferred_Day=Tue",
	"ActivityPreferredStartingTimes W Activity_Id=1 @Mon1 @Mon3 @Tue1 @Tue3 @Tue5",
	"ActivitiesPreferredStartingTimes W" + strings.Replace(anyone, "Students_Name=", "Students_Name=B", 1) + some,
	"ActivityPreferredTimeSlots W Activity_Id=4" + some,
	"ActivitiesPreferredTimeSlots W" + anyone + "lab" + some,
	"SubactivitiesPreferredTimeSlots W Component_Number=1" + anyone + "lab" + some,
	"SubactivitiesPreferredStartingTimes W Component_Number=1" + anyone + "lab" + some,
	"ActivityEndsStudentsDay 100 Activity_Id=1",
	"ActivitiesEndStudentsDay 100" + anyone + "lab",
	"MinDaysBetweenActivities W Consecutive_If_Same_Day=false" + three + " MinDays=1",
	"MinDaysBetweenActivities 95 Consecutive_If_Same_Day=true" + three + " MinDays=2" + lunches,
	"MinDaysBetweenActivities 0 Consecutive_If_Same_Day=true" + loose + " MinDays=1",
	"MaxDaysBetweenActivities W" + three + " MaxDays=1",
	"MaxDaysBetweenActivities 80" + three + " MaxDays=0",
	"MinGapsBetweenActivities W" + three + " MinGaps=2" + lunches,
	"ActivitiesNotOverlapping W" + loose,
	"ActivitiesSameStartingTime W" + loose,
	"ActivitiesSameStartingDay W" + three,
	"ActivitiesSameStartingHour W" + three,
	"TwoActivitiesOrdered W" + two,
	"TwoActivitiesOrderedIfSameDay W" + two,
	"TwoActivitiesConsecutive W" + two,
	"TwoActivitiesConsecutive 100" + two + lunches,
	"TwoActivitiesGrouped 100" + two + lunches,
	"ThreeActivitiesGrouped 100" + two + " Third_Activity_Id=4" + lunches,
	"TeachersMaxHoursDaily W Maximum_Hours_Daily=2",
	"StudentsMaxHoursDaily W Maximum_Hours_Daily=2",
	"StudentsSetActivityTagMaxHoursDaily W Maximum_Hours_Daily=2 Students=Y Activity_Tag=lab",
	"TeacherMaxHoursContinuously W Teacher_Name=Ng Maximum_Hours_Continuously=2",
	"StudentsMaxHoursContinuously W Maximum_Hours_Continuously=2",
	"TeachersActivityTagMaxHoursContinuously W Activity_Tag_Name=lab Maximum_Hours_Continuously=2",
	"TeachersMinHoursDaily 100 Minimum_Hours_Daily=2 Allow_Empty_Days=true",
	"StudentsSetMinHoursDaily 100 Minimum_Hours_Daily=1 Students=A Allow_Empty_Days=false",
	"TeacherMaxDaysPerWeek 100 Teacher_Name=Ng Max_Days_Per_Week=2",
	"TeacherMinDaysPerWeek 100 Teacher_Name=Ng Minimum_Days_Per_Week=3",
	"StudentsIntervalMaxDaysPerWeek 100 Interval_Start_Hour=4 Interval_End_Hour= Max_Days_Per_Week=1",
	"TeachersMaxGapsPerDay 100 Max_Gaps=0; TeacherNotAvailableTimes 100 Teacher=Ng @Mon2 @Tue3" + lunches,
	"StudentsMaxGapsPerWeek 100 Max_Gaps=1; StudentsSetNotAvailableTimes 100 Students=A @Mon2 @Tue3" + lunches,
	"StudentsSetEarlyMaxBeginningsAtSecondHour 100 Max_Beginnings_At_Second_Hour=1 Students=A; StudentsSetNotAvailableTimes 100 Students=A @Mon1 @Tue2",
	"SubjectPreferredRooms W Subject=Art Number_of_Preferred_Rooms=2 Preferred_Room=hall Preferred_Room=den; RoomNotAvailableTimes W Room=hall" + some,
	"ActivityTagPreferredRoom W Activity_Tag=lab Room=gym; TeacherHomeRoom W Teacher=Ng Room=hall",
	"SubjectActivityTagPreferredRoom 70 Subject=Art Activity_Tag=lab Room=gym; ActivityPreferredRoom W Activity_Id=1 Room=hall",
	"ActivityPreferredRoom 70 Activity_Id=2 Room=gym; StudentsSetHomeRoom W Students=A Room=den",
}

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

// What we forbid beyond FET would make a bound false, so each hidden requirement is put to FET itself.
func TestFETRefusesWhatAWishForbids(t *testing.T) {
	at := func(id int, hour string) string {
		return fmt.Sprintf("ActivityPreferredStartingTime 100 Activity_Id=%d Preferred_Day=Mon Preferred_Hour=%s", id, hour)
	}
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

func TestWhatIsNotUnderstoodIsSaid(t *testing.T) {
	f, err := Read(school("TeachersMoonPhase 100", "TeachersMoonPhase 50", "TeachersSunPhase 100 Active=false", "TwoActivitiesGrouped 50"+two))
	if want := "map[ConstraintTeachersMoonPhase:2 ConstraintTwoActivitiesGrouped:1]"; err != nil || fmt.Sprint(f.Ignored) != want {
		t.Errorf("got %v and %v, want %s", f, err, want)
	}
	for cause, text := range map[string]string{
		"mode Terms":          strings.Replace(school(), "Official", "Terms", 1),
		"Mornings_Afternoons": strings.Replace(school(), "6.8.5", "5.27.3-morocco8", 1),
		"versions 5 to 7":     strings.Replace(school(), "6.8.5", "8.0.0", 1),
		"virtual room":        strings.Replace(school(), "<Capacity>", "<Virtual>true</Virtual><Capacity>", 1),
		"cut off":             school()[:900],
		`teacher "Li"`:        school("TeacherNotAvailableTimes 100 Teacher=Li @Mon1"),
		"seats its 20":        school("ActivityPreferredRoom 100 Activity_Id=1 Room=den"),
	} {
		if _, err := Read(text); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want an error with %q", err, cause)
		}
	}
}
