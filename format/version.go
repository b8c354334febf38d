package format

import (
	"slices"

	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/timetable"
)

// The versions of Pincer's own forms: JSON, the workbook and the CSV folder.
const (
	firstVersion = 1
	// rulesVersion adds rules, lengths, several teachers or none, and courses without a room.
	rulesVersion = 2
)

// versionFor returns the earliest version that holds a problem. An earlier release then opens
// whatever it can solve, and refuses what it would misread.
func versionFor(p *timetable.Problem) int {
	if len(p.Rules) > 0 || slices.ContainsFunc(p.Courses, func(course timetable.Course) bool {
		return course.Teacher == "" || len(course.CoTeachers) > 0 || course.Length > 1 || course.NoRoom
	}) {
		return rulesVersion
	}
	return firstVersion
}

// sheetsVersion is that of a spreadsheet, whose settings may hold a formulation too.
func (c *conversion) sheetsVersion() int {
	if c.formulation != (timetable.Formulation{}) {
		return rulesVersion
	}
	return versionFor(&c.problem)
}

// version reads a file's version, and stops the reading of a file from a later release.
func (j *journal) version(f field, latest int) int {
	version, err := words.Number(f.text)
	if err != nil || version < firstVersion || version > latest {
		j.stop(f.at, "the format version is %s, and this release reads up to version %d; a later one may read it", shown(f.text), latest)
	}
	return version
}
