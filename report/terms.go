package report

import (
	"github.com/pincer-timetabling/pincer/internal/look"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// amount writes so many units of a term: "3 isolated lectures".
func amount(term timetable.Term, units int) string {
	return phrase.Number(units) + " " + phrase.Choose(units, look.WordsFor[term].Unit, look.WordsFor[term].Units)
}

func termNames(terms []timetable.Term) []string {
	return each(terms, func(term timetable.Term) string { return look.WordsFor[term].Units })
}

func anyOf(names []string) string { return phrase.ListWith(names, len(names), "or") }
