package report

import (
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// termWords is how an administrator would speak of a standard term.
type termWords struct {
	// unit and units follow a number: "1 extra room", "3 extra rooms".
	unit, units string
	meaning     string
}

var wordsFor = map[timetable.Term]termWords{
	timetable.RoomCapacity: {
		unit: "student without a seat", units: "students without a seat",
		meaning: "Counted at every lecture whose room is too small.",
	},
	timetable.MinWorkingDays: {
		unit: "missing teaching day", units: "missing teaching days",
		meaning: "A course is spread over fewer days than it asks for.",
	},
	timetable.IsolatedLectures: {
		unit: "isolated lecture", units: "isolated lectures",
		meaning: "A curriculum's students have no lecture just before or after it.",
	},
	timetable.RoomStability: {
		unit: "extra room", units: "extra rooms",
		meaning: "A course does not keep to one room all week.",
	},
	timetable.Windows: {
		unit: "idle period", units: "idle periods",
		meaning: "A curriculum's students wait between two lectures of a day.",
	},
	timetable.StudentLoad: {
		unit: "lecture outside the daily limits", units: "lectures outside the daily limits",
		meaning: "A curriculum has too many lectures in a day, or too few.",
	},
	timetable.RoomSuitability: {
		unit: "lecture in an unsuitable room", units: "lectures in an unsuitable room",
		meaning: "The room is listed as unsuitable for the course.",
	},
	timetable.DoubleLectures: {
		unit: "unpaired lecture", units: "unpaired lectures",
		meaning: "A course that wants double lectures meets again that day, but not back to back in one room.",
	},
	timetable.Travel: {
		unit: "change of building", units: "changes of building",
		meaning: "A curriculum's students move between buildings with no free period.",
	},
}

// amount writes so many units of a term: "3 isolated lectures".
func amount(term timetable.Term, units int) string {
	return phrase.Number(units) + " " + phrase.Choose(units, wordsFor[term].unit, wordsFor[term].units)
}

func termNames(terms []timetable.Term) []string {
	return each(terms, func(term timetable.Term) string { return wordsFor[term].units })
}

func anyOf(names []string) string { return phrase.ListWith(names, len(names), "or") }
