package look

import "github.com/pincer-timetabling/pincer/timetable"

// TermWords is how an administrator would speak of a standard term.
type TermWords struct {
	// Unit and Units follow a number: "1 extra room", "3 extra rooms".
	Unit, Units string
	Meaning     string
}

// WordsFor has the words for each standard term.
var WordsFor = map[timetable.Term]TermWords{
	timetable.RoomCapacity: {
		Unit: "student without a seat", Units: "students without a seat",
		Meaning: "Counted at every lecture whose room is too small.",
	},
	timetable.MinWorkingDays: {
		Unit: "missing teaching day", Units: "missing teaching days",
		Meaning: "A course is spread over fewer days than it asks for.",
	},
	timetable.IsolatedLectures: {
		Unit: "isolated lecture", Units: "isolated lectures",
		Meaning: "A curriculum's students have no lecture just before or after it.",
	},
	timetable.RoomStability: {
		Unit: "extra room", Units: "extra rooms",
		Meaning: "A course does not keep to one room all week.",
	},
	timetable.Windows: {
		Unit: "idle period", Units: "idle periods",
		Meaning: "A curriculum's students wait between two lectures of a day.",
	},
	timetable.StudentLoad: {
		Unit: "lecture outside the daily limits", Units: "lectures outside the daily limits",
		Meaning: "A curriculum has too many lectures in a day, or too few.",
	},
	timetable.RoomSuitability: {
		Unit: "lecture in an unsuitable room", Units: "lectures in an unsuitable room",
		Meaning: "The room is listed as unsuitable for the course.",
	},
	timetable.DoubleLectures: {
		Unit: "unpaired lecture", Units: "unpaired lectures",
		Meaning: "A course that wants double lectures meets again that day, but not back to back in one room.",
	},
	timetable.Travel: {
		Unit: "change of building", Units: "changes of building",
		Meaning: "A curriculum's students move between buildings with no free period.",
	},
}
