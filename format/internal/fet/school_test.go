package fet

import (
	"fmt"
	"strings"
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

// school has three days of six hours, two teachers, a year of two groups, five activities, and four rooms
// of which one is in no building.
func school(constraints ...string) string {
	times, spaces := stated("BasicCompulsoryTime 100"), stated("BasicCompulsorySpace 100")
	for _, line := range constraints {
		if kind := strings.Fields(line)[0]; strings.Contains(kind, "Room") || strings.Contains(kind, "Building") {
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
		tag("Subjects_List", named("Subject", "Art", "Law")) + tag("Activity_Tags_List", named("Activity_Tag", "lab", "talk")) +
		tag("Teachers_List", named("Teacher", "Ng", "Oz")) +
		tag("Students_List", tag("Year", fields("Name=Y Number_of_Students=20"),
			tag("Group", fields("Name=A Number_of_Students=10")), tag("Group", fields("Name=B Number_of_Students=10")))) +
		tag("Activities_List",
			activity(1, 2, "Teacher=Ng Subject=Art Activity_Tag=lab Students=Y"), activity(2, 1, "Teacher=Ng Subject=Art Activity_Tag=talk Students=A"),
			activity(3, 1, "Teacher=Ng Teacher=Oz Subject=Law Activity_Tag=lab Students=A"),
			activity(4, 2, "Teacher=Oz Subject=Law Students=B"), activity(5, 1, "Teacher=Oz Subject=Art Students=A")) +
		tag("Buildings_List", named("Building", "mill", "barn")) +
		tag("Rooms_List", tag("Room", fields("Name=hall Building=mill Capacity=30")), tag("Room", fields("Name=den Building=mill Capacity=10")),
			tag("Room", fields("Name=gym Building=barn Capacity=30")), tag("Room", fields("Name=yard Building= Capacity=30"))) +
		tag("Time_Constraints_List", times) + tag("Space_Constraints_List", spaces) + "</fet>\n"
}

const (
	three   = " Number_of_Activities=3 Activity_Id=1 Activity_Id=2 Activity_Id=3"
	two     = " First_Activity_Id=1 Second_Activity_Id=5"
	loose   = " Number_of_Activities=2 Activity_Id=2 Activity_Id=4"
	anyone  = " Teacher_Name= Students_Name= Subject_Name= Activity_Tag_Name="
	some    = " @Mon1 @Mon2 @Mon3 @Tue1 @Tue3 @Tue4 @Wed2 @Wed3 @Wed4 @Wed5"
	lunches = "; BreakTimes 100 @Mon3 @Tue4 @Wed3"
	// housed lets the activities in Art have any room that seats them.
	housed  = "; SubjectPreferredRooms 100 Subject=Art Number_of_Preferred_Rooms=4 Preferred_Room=hall Preferred_Room=den Preferred_Room=gym Preferred_Room=yard"
	labTalk = " First_Activity_Tag=lab Second_Activity_Tag=talk"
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
	"TeacherHomeRooms W Teacher=Ng Number_of_Preferred_Rooms=2 Preferred_Room=hall Preferred_Room=gym; StudentsSetHomeRoom 70 Students=A Room=gym",
	"StudentsMinGapsBetweenOrderedPairOfActivityTags 100" + labTalk + " MinGaps=2" + lunches,
	"StudentsMaxBuildingChangesPerDay 100 Max_Building_Changes_Per_Day=0" + housed,
	"TeacherMaxBuildingChangesPerWeek 100 Teacher=Ng Max_Building_Changes_Per_Week=0" + housed,
	"StudentsSetMinGapsBetweenBuildingChanges 100 Students=A Min_Gaps_Between_Building_Changes=2" + housed,
	"ActivitiesSameRoomIfConsecutive 100" + three + housed,
	"ActivitiesOccupyMaxDifferentRooms 100" + three + " Max_Number_of_Different_Rooms=1" + housed,
}
