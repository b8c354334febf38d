// Package terms is the one table of the standard terms and the kinds of rule: what each is called,
// what it takes, whose penalty it is and which part of the split it is in. A kind of rule also has
// its meaning here, as one plain function that the reference scorer and the annealer both call.
package terms

import "slices"

// Part is a share of the cost in the split.
type Part int

// The parts.
const (
	Time    Part = iota // periods decide it, or bound it from below
	Rooms               // rooms alone decide it
	Neither             // it takes both
)

// Shape says what a term is a function of, and so who bears its penalty.
type Shape int

// The shapes. A rule's subject is the courses that it is about.
const (
	OfCourse     Shape = iota // a standard term that a course bears
	OfCurriculum              // a standard term that a curriculum bears
	Place                     // one period taught, with its room; the course bears it
	Start                     // whether a lecture of the subject starts in a listed period
	Week                      // the periods in which the subject is taught
	Pair                      // two lectures of the subject
	Onset                     // the period in which one lecture of the subject starts
	Kept                      // how many listed lectures are where they are listed; their courses are the subject
	Route                     // the subject's lectures with their rooms
)

// Takes is a set of the things that a kind of rule is given.
type Takes uint

// What a rule may take. A week rule may have slots, unless it takes periods.
const (
	Periods       Takes = 1 << iota
	RoomList            // one room or more
	OptionalRooms       // any number of rooms
	Value
	NoSubject     // it is about every course
	SingleCourses // its subject is a list of two or more courses of one lecture
	TwoInOrder    // that list has exactly two
	Lectures      // one lecture or more, each with its period and perhaps its room, in place of a subject
)

// Term is one entry of the table.
type Term struct {
	Name  string
	Part  Part
	Shape Shape
	// Extended says that a standard term needs data that a .ctt file lacks.
	Extended bool

	Takes Takes
	// Least is the least value that asks for anything. Most is the greatest, where the most periods
	// in a day and days in a week would be too few.
	Least, Most int
	// Unit is what a rule's weight is the price of, as a noun whose plural ends in "s".
	Unit string
	// Counted is what the value is a number of, if not of Units.
	Counted string
	// Wording says what a rule asks.
	Wording string
	// Titles are what a spreadsheet may call a rule besides its name, with "; " between; the first is
	// written. Opposites call the same rule on all other periods or, if it takes none, rooms.
	Titles, Opposites string

	// Misplaced is the meaning of a [Place] rule. The room is negative for a course that needs none.
	Misplaced func(s *Setting, period, room int) bool
	// Daily is the meaning of a [Week] rule, given the slots of a day in which the subject is taught
	// and which the rule sees. Weekly, if set, turns the sum over all days into units.
	Daily  func(s *Setting, day uint64) int
	Weekly func(s *Setting, sum int) int
	// Distance, if set, guides a search towards a hard [Week] rule whose units do not fall until several
	// periods have moved. It is about how many must, and is asked only of a week that breaks the rule.
	Distance func(s *Setting, days []uint64) int
	// Between is the meaning of a [Pair] rule, given lectures in the order of the subject's courses.
	Between func(s *Setting, first, second Span) int
	// Along is the meaning of a [Route] rule, which may spoil the list. ByRoom says that its sites are
	// rooms, not buildings.
	Along  func(s *Setting, route []Visit) int
	ByRoom bool
}

// Standard is the number of standard terms, which come first in the table.
const Standard = 9

// Table is indexed by timetable.Term, so it only grows at its end.
var Table = [...]Term{
	{Name: "room_capacity", Part: Rooms, Shape: OfCourse},
	{Name: "min_working_days", Part: Time, Shape: OfCourse},
	{Name: "isolated_lectures", Part: Time, Shape: OfCurriculum},
	{Name: "room_stability", Part: Rooms, Shape: OfCourse},
	{Name: "windows", Part: Time, Shape: OfCurriculum},
	{Name: "student_load", Part: Time, Shape: OfCurriculum, Extended: true},
	{Name: "room_suitability", Part: Rooms, Shape: OfCourse, Extended: true},
	{Name: "double_lectures", Part: Time, Shape: OfCourse, Extended: true},
	{Name: "travel", Part: Neither, Shape: OfCurriculum, Extended: true},

	{Name: "not_at", Shape: Place, Misplaced: notAt, Takes: Periods,
		Unit: "period", Wording: "no teaching on {periods}",
		Titles:    "Not at; Unavailable; Not available; Not on; Day off; No teaching; Blocked",
		Opposites: "Only at; Only on; Available; Available only; Allowed times; Preferred times; Preferred days"},
	{Name: "at", Shape: Start, Takes: Periods | OptionalRooms,
		Unit: "lecture", Wording: "a lecture starts on {periods}",
		Titles: "Fixed at; Fixed; Fixed time; Starts at"},
	{Name: "in_rooms", Part: Rooms, Shape: Place, Misplaced: inRooms, Takes: RoomList,
		Unit: "period", Wording: "taught only in {rooms}",
		Titles:    "Only in rooms; Allowed rooms; Fixed room",
		Opposites: "Not in rooms; Forbidden rooms; Avoid rooms"},
	{Name: "room_closed", Part: Neither, Shape: Place, Misplaced: roomClosed, Takes: RoomList | Periods | NoSubject,
		Unit: "period", Wording: "closed on {periods}",
		Titles: "Room closed; Room unavailable; Room not available; Closed"},

	{Name: "max_per_day", Shape: Week, Daily: maxPerDay, Takes: Value,
		Unit: "period", Wording: "at most {value} a day",
		Titles: "Max periods a day"},
	{Name: "min_per_day", Shape: Week, Daily: minPerDay, Takes: Value, Least: 1,
		Unit: "period", Wording: "at least {value} on a day that has any",
		Titles: "Min periods a day"},
	{Name: "max_in_a_row", Shape: Week, Daily: maxInARow, Takes: Value, Least: 1,
		Unit: "period", Wording: "at most {value} in a row",
		Titles: "Max periods in a row"},
	{Name: "max_gaps_per_day", Shape: Week, Daily: maxGapsPerDay, Takes: Value,
		Unit: "free period", Wording: "at most {value} between a day's lectures",
		Titles: "Max gaps a day"},
	{Name: "max_gaps_per_week", Shape: Week, Daily: gaps, Weekly: over, Takes: Value, Most: 64 * 64,
		Unit: "free period", Wording: "at most {value} a week between a day's lectures",
		Titles: "Max gaps a week"},
	{Name: "max_days", Shape: Week, Daily: working, Weekly: over, Distance: lightestDays, Takes: Value,
		Unit: "day", Wording: "teaching on at most {value} a week",
		Titles: "Max days a week; Max 1 day a week"},
	{Name: "min_days", Shape: Week, Daily: working, Weekly: under, Takes: Value, Least: 1,
		Unit: "day", Wording: "teaching on at least {value} a week",
		Titles: "Min days a week; Min 1 day a week"},

	{Name: "days_apart", Shape: Pair, Between: daysApart, Takes: Value, Least: 1,
		Unit: "day", Wording: "lectures at least {value} apart",
		Titles: "Days apart; Min days apart; Min 1 day apart; Min days between; Days between"},
	{Name: "no_overlap", Shape: Pair, Between: noOverlap,
		Unit: "pair", Wording: "never two lectures at once",
		Titles: "Not at the same time; No clash; Not overlap; Not together"},
	{Name: "same_time", Shape: Pair, Between: sameTime, Takes: SingleCourses,
		Unit: "pair", Wording: "start at the same time",
		Titles: "At the same time; Simultaneous; In parallel; Same start"},
	{Name: "same_day", Shape: Pair, Between: sameDay, Takes: SingleCourses,
		Unit: "pair", Wording: "on the same day",
		Titles: "On the same day"},
	{Name: "same_hour", Shape: Pair, Between: sameHour, Takes: SingleCourses,
		Unit: "pair", Wording: "start at the same time of day",
		Titles: "At the same time of day; Same time of day; At the same hour"},
	{Name: "before", Shape: Pair, Between: before, Takes: SingleCourses | TwoInOrder,
		Unit: "pair", Wording: "the first ends before the second starts",
		Titles: "One before the other; In order; In this order"},
	{Name: "back_to_back", Shape: Pair, Between: backToBack, Takes: SingleCourses | TwoInOrder,
		Unit: "pair", Wording: "the second starts just as the first ends",
		Titles: "Back to back; One straight after the other; Immediately before"},

	{Name: "not_starting_at", Shape: Onset, Takes: Periods,
		Unit: "lecture", Wording: "no lecture starts on {periods}",
		Titles: "Not starting at"},
	{Name: "long_days", Shape: Week, Daily: longDay, Takes: Value,
		Unit: "day", Counted: "period", Wording: "no day of more than {value}",
		Titles: "No day longer than"},
	{Name: "long_runs", Shape: Week, Daily: longRuns, Takes: Value, Least: 1,
		Unit: "run", Counted: "period", Wording: "no run of more than {value}",
		Titles: "No run longer than"},
	{Name: "max_idle_per_day", Shape: Week, Daily: maxGapsPerDay, Takes: Value | Periods,
		Unit: "free period", Wording: "at most {value} between a day's lectures, counting only {periods}",
		Titles: "Max listed gaps a day"},
	{Name: "max_idle_per_week", Shape: Week, Daily: gaps, Weekly: over, Takes: Value | Periods, Most: 64 * 64,
		Unit: "free period", Wording: "at most {value} a week between a day's lectures, counting only {periods}",
		Titles: "Max listed gaps a week"},
	{Name: "max_late_per_week", Shape: Week, Daily: lateness, Weekly: over, Takes: Value | Periods, Most: 64 * 64,
		Unit: "free period", Wording: "at most {value} a week before a day's first lecture, counting only {periods}",
		Titles: "Max late periods a week"},
	{Name: "periods_apart", Shape: Pair, Between: periodsApart, Takes: SingleCourses | Value, Least: 1,
		Unit: "pair", Counted: "period", Wording: "at least {value} between two on one day",
		Titles: "Periods apart"},
	{Name: "within_days", Shape: Pair, Between: withinDays, Takes: SingleCourses | Value,
		Unit: "pair", Counted: "day", Wording: "at most {value} apart",
		Titles: "Within days"},
	{Name: "before_if_same_day", Shape: Pair, Between: beforeIfSameDay, Takes: SingleCourses | TwoInOrder,
		Unit: "pair", Wording: "on one day, the first ends before the second starts",
		Titles: "In order if on one day"},

	{Name: "keep", Shape: Kept, Takes: Lectures | Value, Most: 200_000,
		Unit: "change", Wording: "at most {value} to the listed lectures",
		Titles: "Keep; Keep in place"},

	{Name: "pause_after", Shape: Pair, Between: pauseAfter, Takes: SingleCourses | TwoInOrder | Value, Least: 1,
		Unit: "pair", Counted: "period", Wording: "if the second follows the first on one day, at least {value} between them",
		Titles: "Pause after the first"},

	{Name: "max_building_changes_per_day", Part: Neither, Shape: Route, Along: maxChangesPerDay, Takes: Value | OptionalRooms,
		Unit: "change", Wording: "at most {value} of building a day",
		Titles: "Max building changes a day"},
	{Name: "max_building_changes_per_week", Part: Neither, Shape: Route, Along: maxChangesPerWeek, Takes: Value | OptionalRooms, Most: 64 * 64,
		Unit: "change", Wording: "at most {value} of building a week",
		Titles: "Max building changes a week"},
	{Name: "time_to_change_building", Part: Neither, Shape: Route, Along: timeToChange, Takes: Value | OptionalRooms, Least: 1,
		Unit: "change", Counted: "period", Wording: "at least {value} between lectures in different buildings",
		Titles: "Time to change building"},
	{Name: "time_to_change_room", Part: Neither, Shape: Route, Along: timeToChange, ByRoom: true, Takes: Value | OptionalRooms, Least: 1,
		Unit: "change", Counted: "period", Wording: "at least {value} between lectures in different rooms",
		Titles: "Time to change room"},
	{Name: "max_rooms", Part: Neither, Shape: Route, Along: maxSites, ByRoom: true, Takes: Value | OptionalRooms, Least: 1,
		Unit: "room", Wording: "taught in at most {value}",
		Titles: "Max different rooms"},
}

// Has reports whether a kind of rule takes any of some things.
func (t *Term) Has(takes Takes) bool { return t.Takes&takes != 0 }

// HasSlots reports whether a kind of rule may be given slots.
func (t *Term) HasSlots() bool { return t.Shape == Week && !t.Has(Periods) }

// Find returns the index of a term or a kind of rule, or -1.
func Find(name string) int {
	for i := range Table {
		if Table[i].Name == name {
			return i
		}
	}
	return -1
}

// Kind returns a kind of rule by name, or nil.
func Kind(name string) *Term {
	if i := Find(name); i >= Standard {
		return &Table[i]
	}
	return nil
}

// StandardNames lists the standard terms.
func StandardNames() []string { return slices.Clip(names()[:Standard]) }

// KindNames lists the kinds of rule.
func KindNames() []string { return names()[Standard:] }

func names() []string {
	names := make([]string, len(Table))
	for i := range Table {
		names[i] = Table[i].Name
	}
	return names
}
