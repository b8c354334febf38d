package fet

import (
	"fmt"
	"strconv"
	"strings"
)

// FET drops some constraints as it reads a file, if they repeat an earlier one. To keep those would ask
// and charge more than it does.

// repeats holds the identities of the constraints so far, and whether each stands in for a repeat.
type repeats map[string]bool

// check reports whether FET drops a constraint and, if so, whether all that it says has been said.
func (seen repeats) check(e *element, active bool) (dropped, said bool) {
	var identity string
	switch e.name {
	case "ConstraintBreakTimes", "ConstraintTeacherNotAvailableTimes", "ConstraintStudentsSetNotAvailableTimes": // whatever their times
		identity = e.get("Teacher", "Teacher_Name", "Students", "Students_Name")
	case "ConstraintMinDaysBetweenActivities": // even after one that is not active
		identity, said = demand(e), active
	case "ConstraintActivityPreferredStartingTime", "ConstraintActivityPreferredRoom":
		identity, said = fmt.Sprint(demand(e), active), true
	default:
		return false, false
	}
	if earlier, known := seen[e.name+identity]; known {
		return true, earlier
	}
	seen[e.name+identity] = said
	return false, false
}

// demand spells out a constraint on listed activities, in their order.
func demand(e *element) string {
	weight, _ := strconv.ParseFloat(strings.TrimSpace(e.get("Weight_Percentage")), 64) // a bad one is found later
	fields := []string{e.get(dayNames...), e.get(hourNames...), e.get("Room")}
	for _, field := range append(e.all("Activity_Id"), e.all("MinDays")...) {
		fields = append(fields, strings.TrimSpace(field.text))
	}
	consecutive, _ := answer(e.get("Consecutive_If_Same_Day"))
	return fmt.Sprintf("%v %q %t", weight, fields, consecutive || e.first("Consecutive_If_Same_Day") == nil)
}
