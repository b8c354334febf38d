// Package features names what a problem may have beyond the standard one, and makes the standard
// problem that stands in for it with a bounder that does not know all of that.
package features

import (
	"slices"

	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// ofCourses lists the features that are no kind of rule. Their names are part of the gRPC contract.
var ofCourses = []struct {
	name string
	has  func(timetable.Course) bool
}{
	{"co_teachers", func(c timetable.Course) bool { return len(c.CoTeachers) > 0 }},
	{"no_teacher", func(c timetable.Course) bool { return c.Teacher == "" }},
	{"length", func(c timetable.Course) bool { return c.Length > 1 }},
	{"no_room", func(c timetable.Course) bool { return c.NoRoom }},
}

// All lists every feature: those of courses, and then each kind of rule.
func All() (names []string) {
	for _, feature := range ofCourses {
		names = append(names, feature.name)
	}
	return append(names, terms.KindNames()...)
}

// UsedBy lists a problem's features. A standard problem has none.
func UsedBy(p *timetable.Problem) (names []string) {
	for _, feature := range ofCourses {
		if slices.ContainsFunc(p.Courses, feature.has) {
			names = append(names, feature.name)
		}
	}
	for _, kind := range terms.KindNames() {
		if slices.ContainsFunc(p.Rules, func(rule timetable.Rule) bool { return rule.Kind == kind }) {
			names = append(names, kind)
		}
	}
	return names
}

// KnownTo lists the features that a bounder declares.
func KnownTo(bounder any) []string {
	if declaring, ok := bounder.(interface{ Features() []string }); ok {
		return declaring.Features()
	}
	return nil
}

// Missing lists the needed features that are not known.
func Missing(needed, known []string) []string {
	return slices.DeleteFunc(slices.Clone(needed), func(name string) bool { return slices.Contains(known, name) })
}
