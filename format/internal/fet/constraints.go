package fet

import (
	"math/big"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/lazy"
	"github.com/pincer-timetabling/pincer/timetable"
)

// A meaning adds the rules of one constraint, and reports whether they state it exactly. If they do
// not, they ask and charge no more than it does.
type meaning func(k *constraint) (exact bool)

// meanings has an entry for each type of constraint that is known, but for those in absences and
// weekMeanings.
var meanings = map[string]meaning{
	"BasicCompulsoryTime":  (*constraint).hard,
	"BasicCompulsorySpace": (*constraint).hard,

	"ActivityPreferredStartingTime":       startingTime,
	"ActivityPreferredStartingTimes":      startingTimes,
	"ActivitiesPreferredStartingTimes":    startingTimes,
	"SubactivitiesPreferredStartingTimes": startingTimes,
	"ActivityPreferredTimeSlots":          timeSlots,
	"ActivitiesPreferredTimeSlots":        timeSlots,
	"SubactivitiesPreferredTimeSlots":     timeSlots,
	"ActivityEndsStudentsDay":             endStudentsDay,
	"ActivitiesEndStudentsDay":            endStudentsDay,

	"MinDaysBetweenActivities":      minDaysBetween,
	"MaxDaysBetweenActivities":      maxDaysBetween,
	"MinGapsBetweenActivities":      minGapsBetween,
	"ActivitiesNotOverlapping":      notOverlapping,
	"ActivitiesSameStartingTime":    pairwise("same_time"),
	"ActivitiesSameStartingDay":     pairwise("same_day"),
	"ActivitiesSameStartingHour":    pairwise("same_hour"),
	"TwoActivitiesOrdered":          pairwise("before"),
	"TwoActivitiesOrderedIfSameDay": pairwise("before_if_same_day"),
	"TwoActivitiesConsecutive":      consecutive,
	"TwoActivitiesGrouped":          grouped,
	"ThreeActivitiesGrouped":        grouped,

	"RoomNotAvailableTimes":            roomNotAvailable,
	"ActivityPreferredRoom":            preferredRooms,
	"ActivityPreferredRooms":           preferredRooms,
	"SubjectPreferredRoom":             preferredRooms,
	"SubjectPreferredRooms":            preferredRooms,
	"ActivityTagPreferredRoom":         preferredRooms,
	"ActivityTagPreferredRooms":        preferredRooms,
	"SubjectActivityTagPreferredRoom":  preferredRooms,
	"SubjectActivityTagPreferredRooms": preferredRooms,
	"TeacherHomeRoom":                  teacherHome,
	"TeacherHomeRooms":                 teacherHome,
	"StudentsSetHomeRoom":              studentsHome,
	"StudentsSetHomeRooms":             studentsHome,

	"ActivitiesSameRoomIfConsecutive":   sameRoomIfConsecutive,
	"ActivitiesOccupyMaxDifferentRooms": maxDifferentRooms,
}

// absences are read first, as their periods are no gaps.
var absences = map[string]meaning{
	"BreakTimes":                   breakTimes,
	"TeacherNotAvailableTimes":     notAvailable,
	"StudentsSetNotAvailableTimes": notAvailable,
}

// constraint is one that is being compiled.
type constraint struct {
	*compiler
	*element
	kind  string   // its type, without "Constraint"
	price *big.Rat // of breaking it once, or nil if it is hard
}

func (c *compiler) readConstraints() {
	c.breaks = map[int]bool{}
	var later []*constraint
	seen := repeats{}
	for _, list := range c.root.all("Time_Constraints_List", "Space_Constraints_List") {
		for _, e := range list.all() {
			active := c.is(e, "Active", true)
			dropped, said := seen.check(e, active)
			if active && dropped && !said {
				c.Ignored[e.name]++
			}
			if !active || dropped {
				continue
			}
			k := &constraint{c, e, strings.TrimPrefix(e.name, "Constraint"), c.readPrice(e)}
			if absence := absences[k.kind]; absence != nil {
				k.compile(absence)
			} else {
				later = append(later, k)
			}
		}
	}
	for _, k := range later {
		if known := meanings[k.kind]; known != nil {
			k.compile(known)
		} else {
			k.compile(onWeeks)
		}
	}
}

// knownField matches all that the known types hold, in any version. Whatever else a constraint says
// might exempt some activities from it, so that its rules would ask too much.
var knownField = lazy.Regexp(`^(Weight_Percentage|Active|Comments|Permanently_Locked|Number_of_\w+|Component_Number|Duration|` +
	`(Teacher|Students|Subject|Activity_Tag)(_Name)?|(First_|Second_|Third_)?Activity_(Id|Tag)|(Preferred_)?(Day|Hour|Room)|` +
	`(Break|Not_Available|Preferred_Starting)_Time|Preferred_Time_Slot|Interval_(Start|End)_Hour|` +
	`Consecutive_If_Same_Day|Allow_Empty_Days|M(in|ax)Days|MinGaps|Max_Gaps|(Max|Minimum)_Days_Per_Week|` +
	`M(in|ax)imum_Hours_Daily|Maximum_Hours_Continuously|Max_Beginnings_At_Second_Hour|` +
	`Max_Building_Changes_Per_(Day|Week)|Min_Gaps_Between_Building_Changes|Max_Number_of_Different_Rooms)$`)

func (k *constraint) compile(m meaning) {
	unknown := func(field *element) bool { return !knownField().MatchString(field.name) }
	if k.err == nil && (slices.ContainsFunc(k.children, unknown) || !m(k)) {
		k.Ignored[k.name]++
	}
}

var percentage = lazy.Regexp(`^\d{1,3}(\.\d{1,20})?$`)

func (c *compiler) readPrice(e *element) *big.Rat {
	text, whole := strings.TrimSpace(e.get("Weight_Percentage")), big.NewRat(100, 1)
	weight := new(big.Rat)
	if percentage().MatchString(text) {
		weight.SetString(text)
	}
	switch order := weight.Cmp(whole); {
	case order > 0 || !percentage().MatchString(text):
		c.fail(e, "%s needs a Weight_Percentage from 0 to 100, not %.40q", e.name, text)
	case order < 0:
		return weight.Quo(weight, whole)
	}
	return nil
}

func (k *constraint) hard() bool { return k.price == nil }

// ask adds a rule at the constraint's price, and require adds a hard one.
func (k *constraint) ask(rule timetable.Rule)     { k.add(rule, k.price) }
func (k *constraint) require(rule timetable.Rule) { k.add(rule, nil) }

func (k *constraint) add(rule timetable.Rule, price *big.Rat) {
	rule.Name = title(k.kind)
	k.book.add(rule, price)
}

// listed returns the active activities that the constraint lists, in order.
func (k *constraint) listed() (courses []int) {
	mentions := k.all("Activity_Id", "First_Activity_Id", "Second_Activity_Id", "Third_Activity_Id")
	if len(mentions) == 0 {
		k.fail(k.element, "%s lists no activity", k.name)
	}
	// The order is that of the fields' names, wherever they stand.
	slices.SortStableFunc(mentions, func(a, b *element) int { return strings.Compare(a.name, b.name) })
	for _, mention := range mentions {
		id := k.number(&element{name: k.name, line: mention.line, children: []*element{mention}}, mention.name)
		if course, known := k.byID[id]; !known {
			k.fail(mention, "%s names the activity %d, which the file does not list", k.name, id)
		} else if course != timetable.None && !slices.Contains(courses, course) {
			courses = append(courses, course)
		}
	}
	return courses
}

// chosen returns the activities that the constraint lists, or else those that fit all that it says of them.
func (k *constraint) chosen() []int {
	if strings.HasPrefix(k.kind, "ActivityPreferred") || k.kind == "ActivityEndsStudentsDay" {
		return k.listed()
	}
	var tests []func(a *activity) bool
	given := func(test func(a *activity) bool) { tests = append(tests, test) }
	if name := k.get("Teacher_Name", "Teacher"); name != "" {
		teacher, _ := k.find(k.teachers, name, k.element)
		given(func(a *activity) bool { return slices.Contains(a.teachers, teacher) })
	}
	if name := k.get("Students_Name", "Students"); name != "" {
		set := k.findSet(name, k.element)
		given(func(a *activity) bool { return share(a.subgroups, set.subgroups) })
	}
	if name := k.get("Subject_Name", "Subject"); name != "" {
		subject, _ := k.find(k.subjects, name, k.element)
		given(func(a *activity) bool { return a.subject == subject })
	}
	if name := k.get("Activity_Tag_Name", "Activity_Tag"); name != "" {
		tag, _ := k.find(k.tags, name, k.element)
		given(func(a *activity) bool { return slices.Contains(a.tags, tag) })
	}
	if strings.TrimSpace(k.get("Duration")) != "" {
		length := k.number(k.element, "Duration")
		given(func(a *activity) bool { return a.length == length })
	}
	if k.first("Component_Number") != nil {
		component := k.number(k.element, "Component_Number")
		given(func(a *activity) bool { return a.component == component })
	}
	return k.coursesWhere(func(a *activity) bool {
		return !slices.ContainsFunc(tests, func(test func(*activity) bool) bool { return !test(a) })
	})
}

var (
	dayNames  = []string{"Day", "Preferred_Day", "Preferred_Starting_Day"}
	hourNames = []string{"Hour", "Preferred_Hour", "Preferred_Starting_Hour"}
)

// periods returns the periods that the constraint lists.
func (k *constraint) periods() map[int]bool {
	periods := map[int]bool{}
	for _, e := range k.all("Break_Time", "Not_Available_Time", "Preferred_Starting_Time", "Preferred_Time_Slot") {
		periods[k.period(e)] = true
	}
	return periods
}

func (c *compiler) period(e *element) int {
	day, _ := c.find(c.days, e.get(dayNames...), e)
	hour, _ := c.find(c.hours, e.get(hourNames...), e)
	return c.Problem.Period(day, hour)
}
