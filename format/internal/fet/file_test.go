package fet

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"
)

func TestWhatIsNotUnderstoodIsSaid(t *testing.T) {
	f, err := Read(school("TeachersMoonPhase 100", "TeachersMoonPhase 50", "TeachersSunPhase 100 Active=false", "TwoActivitiesGrouped 50"+two,
		"TeachersMaxDaysPerWeek 100 Max_Days_Per_Week=1 Except_In_Leap_Years=true", "MinGapsBetweenActivities 50"+loose+" MinGaps=1"))
	const want = "map[ConstraintMinGapsBetweenActivities:1 ConstraintTeachersMaxDaysPerWeek:1 ConstraintTeachersMoonPhase:2 ConstraintTwoActivitiesGrouped:1]"
	if err != nil || fmt.Sprint(f.Ignored) != want || len(f.Problem.Rules) != 1 {
		t.Errorf("got %v and %v, want %s", f, err, want)
	}
	for cause, text := range map[string]string{
		"mode Terms":          strings.Replace(school(), "Official", "Terms", 1),
		"Mornings_Afternoons": strings.Replace(school(), "6.8.5", "5.27.3-morocco8", 1),
		"mode mapr":           strings.Replace(school(), "6.8.5", "5.44.0-mapr", 1),
		"true or false":       strings.Replace(school(), "true", "False", 1),
		"lists no activity":   school("ActivityPreferredTimeSlots 100 @Mon1"),
		`students "A" twice`:  strings.Replace(school(), "<Students>A", "<Students>A</Students><Students>A", 1),
		`building "shed"`:     strings.Replace(school(), "<Building>mill", "<Building>shed", 1),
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

// sevenStyle respells a file as version 7 writes it.
var sevenStyle = strings.NewReplacer(
	"6.8.5", "7.12.0", "</Name>", "</Name><Long_Name>long</Long_Name><Code>c</Code>", "_Name>", ">",
	"Preferred_Day", "Day", "Preferred_Hour", "Hour", "Preferred_Starting_Day", "Day", "Preferred_Starting_Hour", "Hour",
	"Number_Of_Students", "Number_of_Students", "<Weight", "\n    <!-- a remark -->\n    <Comments></Comments>\n    <Weight",
)

func TestVersionSevenGivesTheSameProblem(t *testing.T) {
	for _, line := range cases {
		text := school(strings.Split(strings.ReplaceAll(line, " W ", " 80 "), "; ")...)
		text = strings.Replace(text, "<Id>2", "<Number_Of_Students>7</Number_Of_Students><Id>2", 1)
		six, sixErr := Read(text)
		seven, sevenErr := Read(sevenStyle.Replace(text))
		if err := errors.Join(sixErr, sevenErr); err != nil || len(seven.Ignored) > 0 || !reflect.DeepEqual(six.Problem, seven.Problem) || seven.Problem.Courses[1].Students != 7 {
			t.Errorf("%s: %v", line, err)
		}
	}
}

func TestFineWeightsStayExact(t *testing.T) {
	const wish = "ActivitiesSameStartingDay 99.9999" + loose
	f, err := Read(school(wish, wish, wish))
	if err != nil || len(f.Ignored) > 0 || f.Problem.Validate() != nil {
		t.Fatal(err, f)
	}
	total := 0
	for _, rule := range f.Problem.Rules {
		total += rule.Weight
	}
	if f.Scale != 1_000_000 || total != 2_999_997 {
		t.Errorf("the three wishes cost %d/%d", total, f.Scale)
	}
}
