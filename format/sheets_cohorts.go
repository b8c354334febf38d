package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/internal/terms"
)

// cohort is the programme, the stage and the class of a row, of which an empty one is any.
type cohort [3]string

func (c cohort) name() string {
	name := strings.Join(slices.DeleteFunc(slices.Clone(c[:]), isEmpty), " ")
	if c[0] == "" && c[1] != "" {
		return phrase.Capital(name)
	}
	return name
}

// readCohorts reads the columns Curriculum, Programme, Year and Semester of the course list. Where
// curricula are listed by name, the last three only describe a course.
func (r *sheetReader) readCohorts(listed bool) {
	var cells []tables.Field
	for _, o := range r.offerings {
		cells = append(cells, r.list(o, tables.Curriculum)...)
	}
	var grouped terms.Set
	for _, g := range r.groups.all {
		grouped = union(grouped, terms.SetOf(g.courses))
	}
	leftOut := slices.ContainsFunc(r.offerings, func(o *offering) bool { return !grouped.Has(o.parts[0].course) })
	for _, t := range r.tables[tables.Courses] {
		if listed {
			for _, heading := range []string{tables.Programme, tables.Year, tables.Term} {
				r.passOverColumn(t, heading, leftOut, "another table gives the curricula")
			}
			if ofClasses(t) {
				r.passOverColumn(t, tables.Curriculum, leftOut, "another table gives the curricula")
			}
		}
		if t.Has(tables.Programme, tables.Year, tables.Term) || t.Has(tables.Curriculum) && ofClasses(t) {
			spelt := namesOf(cohortColumns, func(heading string) string { name, _ := t.Heading(heading); return name })
			r.assume(place{table: t.Where}, false, "courses with the same %s are a curriculum, and never at the same time",
				phrase.List(slices.DeleteFunc(spelt, isEmpty), len(spelt)))
		}
	}
	split, programmes := r.curriculumSplitter(cells, true), r.programmeSplitter()
	var all []cohort
	members, places := map[cohort][]int{}, map[cohort]place{}
	for _, o := range r.offerings {
		for _, row := range o.rows {
			for _, c := range r.cohortsOf(row, programmes(row), split, listed) {
				if _, seen := members[c]; !seen {
					all, places[c] = append(all, c), at(row.At())
				}
				members[c] = append(members[c], o.courses()...)
			}
		}
	}
	r.enlistCohorts(all, members, places)
}

// programmeSplitter returns a function that finds a row's programmes. "Physics and Maths" is two if both
// stand alone elsewhere, but may be a programme of its own.
func (r *sheetReader) programmeSplitter() func(tables.Row) []string {
	const separators = ",;/|"
	alone := map[string]bool{}
	for _, o := range r.offerings {
		for _, f := range r.list(o, tables.Programme) {
			for _, name := range words.Split(f.Lines, separators) {
				alone[name] = true
			}
		}
	}
	return func(row tables.Row) (names []string) {
		for _, name := range r.pieces(row, tables.Programme, separators) {
			parts := words.Split(words.Conjunction().ReplaceAllString(name, "&"), "&+")
			switch known := len(slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return !alone[part] })); {
			case len(parts) < 2 || known == 0 || r.exact[name]:
				parts = []string{name}
				r.noteJoined(field{name, at(row.Get(tables.Programme).At)}, "programme", alone)
			case known < len(parts):
				parts = []string{name}
				r.assume(at(row.Get(tables.Programme).At), true, "%s was read as one programme; put ; between several", shown(name))
			default:
				r.assume(at(row.Get(tables.Programme).At), true, "%s was read as %d programmes; if it is one, add the setting %q for it",
					shown(name), len(parts), settingExact)
			}
			names = append(names, parts...)
		}
		return names
	}
}

func (r *sheetReader) cohortsOf(row tables.Row, programmes []string, split func(tables.Field) []string, listed bool) []cohort {
	facets := [len(cohort{})][]string{programmes, r.stagesOf(row)}
	if len(facets[1]) == 0 && row.Band != "" && !listed {
		facets[1] = []string{row.Band}
	}
	t := row.Table
	oneOfSeveral := len(r.tables[tables.Courses]) > 1 && !t.Has(tables.Programme, tables.Curriculum)
	if oneOfSeveral && !listed && (len(facets[1]) > 0 || words.Stage(t.Name)) {
		facets[0] = []string{words.Name(t.Name)}
		r.assume(place{table: t.Where}, true, "the sheet's name was read as the programme or year of its courses")
	}
	for _, f := range r.listed(row, tables.Curriculum) {
		if facets[2] = append(facets[2], split(f)...); f.Stray {
			r.assume(at(f.At), true, "%s has no heading above it, and was read as a further curriculum", shown(f.Text))
		}
	}
	if len(facets[0])+len(facets[1])+len(facets[2]) == 0 {
		if row.Table.Has(cohortColumns...) && !listed {
			r.assume(at(row.At()), true, "course %s is in no curriculum, so it may clash with any", shown(row.Get(tables.Course).Text))
		}
		return nil
	}
	const inEvery = "course %s has no %s, so it is in the curricula of every one"
	if len(facets[0]) == 0 && row.Table.Has(tables.Programme) {
		r.assume(at(row.At()), true, inEvery, shown(row.Get(tables.Course).Text), "programme")
	}
	if len(facets[1]) == 0 && row.Table.Has(tables.Year, tables.Term) {
		r.assume(at(row.At()), true, inEvery, shown(row.Get(tables.Course).Text), "year or semester")
	}
	return r.combine(row, facets)
}

// combine returns a cohort for each way to choose among a row's programmes, stages and classes.
func (r *sheetReader) combine(row tables.Row, facets [len(cohort{})][]string) []cohort {
	const mostOfRow = 1000
	cohorts := []cohort{{}}
	for i, names := range facets {
		if len(names) == 0 || slices.ContainsFunc(names, func(name string) bool { return words.All(name) && !r.exact[name] }) {
			continue
		}
		var longer []cohort
		for _, c := range cohorts {
			for _, c[i] = range names {
				if longer = append(longer, c); len(longer) > mostOfRow {
					r.fault(at(row.At()), "the row is in more curricula than the limit of %d", mostOfRow)
					return nil
				}
			}
		}
		cohorts = longer
	}
	return cohorts
}

// enlistCohorts makes a curriculum of each cohort that includes no other, with the courses of all that include it.
func (r *sheetReader) enlistCohorts(all []cohort, members map[cohort][]int, places map[cohort]place) {
	wider := func(c cohort) (cohorts []cohort) {
		for kept := range 1 << len(c) {
			other := c
			for i := range other {
				if kept>>i&1 == 0 {
					other[i] = ""
				}
			}
			if other != c && members[other] != nil && !slices.Contains(cohorts, other) {
				cohorts = append(cohorts, other)
			}
		}
		return cohorts
	}
	covering := map[cohort]bool{}
	for _, c := range all {
		for _, other := range wider(c) {
			covering[other] = true
		}
	}
	for _, g := range r.groups.all { // those of other tables
		r.enlist(g.name, members[cohort{}]...)
	}
	for _, c := range all {
		if covering[c] || c == (cohort{}) && len(r.groups.all) > 0 {
			continue
		}
		name := field{cmp.Or(c.name(), "All"), places[c]}
		r.enlist(name, members[c]...)
		for _, other := range wider(c) {
			r.enlist(name, members[other]...)
		}
	}
}
