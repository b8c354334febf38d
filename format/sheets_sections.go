package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/lazy"
	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// A student takes one section of a course, so a curriculum with sections is divided: one for each section,
// with that section of every course that has it, and one of the sections of every course that has not.

// maxSections bounds the work of dividing a curriculum.
const maxSections = 500

// section is what a course of the problem is one of.
type section struct {
	family string   // the same for the sections among which a student takes one
	labels []string // empty if all students take it
}

func (s section) isFor(label string) bool {
	return slices.ContainsFunc(s.labels, func(whole string) bool { return within(label, whole) })
}

func (r *sheetReader) sections() []section {
	sections := make([]section, len(r.problem.Courses))
	seen := map[string]bool{}
	for _, o := range r.offerings {
		labels := r.labelsOf(o.rows[0])
		for _, label := range labels {
			if seen[sectionLabel(label)] = true; len(seen) > maxSections {
				r.stop(at(o.get(tables.Section).At), "sections have more different names than the limit of %d; call them A, B and so on", maxSections)
				return make([]section, len(sections))
			}
		}
		for _, part := range o.parts {
			sections[part.course] = section{o.code + "\n" + part.kind, namesOf(labels, sectionLabel)}
		}
	}
	return sections
}

// labelsOf returns a row's sections, or its batches within them.
func (r *sheetReader) labelsOf(row tables.Row) []string {
	some := func(labels []string) []string {
		if slices.ContainsFunc(labels, words.All) {
			return nil
		}
		return slices.DeleteFunc(labels, words.Vacant)
	}
	listed := words.Split(words.Conjunction().ReplaceAllString(row.Get(tables.Section).Lines, "&"), ",;/&+")
	sections, batches := some(spellSections(listed)), some(r.pieces(row, tables.Batch, ",;/&+"))
	if len(sections) > 0 && len(batches) > 0 && within(batches[0], sections[0]) {
		return batches
	}
	return crossed(sections, batches)
}

var (
	sectionWord = lazy.Regexp(`^(?:SECTION|SEC|DIVISION|DIV)[ .-]+`)
	letterRange = lazy.Regexp(`^([A-Z]) ?(?:[-–]|to) ?([A-Z])$`)
)

// spellSections turns A-C into A, B and C.
func spellSections(items []string) (labels []string) {
	for _, item := range items {
		ends := letterRange().FindStringSubmatch(item)
		if ends == nil || ends[1] >= ends[2] {
			labels = append(labels, item)
			continue
		}
		for letter := ends[1][0]; letter <= ends[2][0]; letter++ {
			labels = append(labels, string(rune(letter)))
		}
	}
	return labels
}

// sectionLabel is the same for 01 and 1, and for a, A and Sec A.
func sectionLabel(text string) string {
	return cmp.Or(strings.TrimLeft(sectionWord().ReplaceAllString(strings.ToUpper(text), ""), "0"), "0")
}

// within reports whether a section is another, or a part of it as A1 is of A.
func within(label, whole string) bool {
	rest, found := strings.CutPrefix(label, whole)
	return found && (rest == "" || rest[0] == ' ' || words.Numeric(rest) && !words.Numeric(whole[len(whole)-1:]))
}

func (r *sheetReader) declareGroups() {
	sections, noted := r.sections(), false
	for _, g := range r.groups.all {
		labels, shares := divide(g.courses, sections)
		if len(labels) > 1 && !noted {
			noted = true
			r.assume(g.name.at, true, "a student takes the same section of every course that has it, so curriculum %s is divided "+
				"into %s, and others likewise",
				shown(g.name.text), phrase.List(labels, mostListed))
		}
		for i, courses := range shares {
			name := g.name
			if len(shares) > 1 {
				name.text += " " + labels[i]
			}
			q := r.curriculumNamed(name)
			for _, c := range courses {
				r.join(q, field{r.courses.names[c], name.at})
			}
			if q != timetable.None {
				r.curriculumNames.call(g.name.text, q)
			}
		}
	}
}

// divide returns the courses of each section of a curriculum, or all of them if it has no sections.
func divide(courses []int, sections []section) (labels []string, shares [][]int) {
	families := map[string][]int{}
	for _, c := range courses {
		if s := sections[c]; len(s.labels) > 0 && !slices.Contains(families[s.family], c) {
			families[s.family] = append(families[s.family], c)
		}
	}
	var all []string
	for _, family := range families {
		for _, c := range family[:len(family)*bit(len(family) > 1)] {
			all = append(all, sections[c].labels...)
		}
	}
	all = slices.Compact(slices.Sorted(slices.Values(all)))
	labels = slices.DeleteFunc(slices.Clone(all), func(whole string) bool {
		return slices.ContainsFunc(all, func(label string) bool { return label != whole && within(label, whole) })
	})
	if len(labels) < 2 {
		return nil, [][]int{courses}
	}
	slices.SortStableFunc(labels, func(a, b string) int { return cmp.Or(bit(words.Numeric(a))-bit(words.Numeric(b)), len(a)-len(b)) })
	for i, label := range labels {
		served := map[string]bool{} // the families that have this section
		for _, c := range courses {
			served[sections[c].family] = served[sections[c].family] || sections[c].isFor(label)
		}
		shares = append(shares, slices.DeleteFunc(slices.Clone(courses), func(c int) bool {
			switch own, family := sections[c], families[sections[c].family]; {
			case len(own.labels) == 0 || own.isFor(label):
				return false
			case len(family) == 1: // a lone section 1 is for everyone, and a lone section B for B
				return !words.Numeric(own.labels[0]) && slices.ContainsFunc(labels, own.isFor)
			default:
				return served[own.family] || family[i%len(family)] != c
			}
		}))
	}
	for i := len(shares) - 1; i > 0; i-- { // sections A and 1 may come to the same
		if slices.ContainsFunc(shares[:i], func(other []int) bool { return includes(other, shares[i]) }) {
			labels, shares = slices.Delete(labels, i, i+1), slices.Delete(shares, i, i+1)
		}
	}
	return labels, shares
}

func includes(all, some []int) bool {
	set := terms.SetOf(all)
	return !slices.ContainsFunc(some, func(c int) bool { return !set.Has(c) })
}

// keepPartsApart adds a rule for the parts of a course that no teacher or curriculum keeps apart.
func (r *sheetReader) keepPartsApart() {
	grouped := map[int]bool{}
	for _, curriculum := range r.problem.Curricula {
		for _, c := range curriculum.Courses {
			grouped[c] = true
		}
	}
	bundles := map[string][]int{}
	keys := namesOf(r.offerings, func(o *offering) string {
		return joined(o.rows[0], tables.Prefix, tables.Course, tables.Section, tables.Batch, tables.Programme, tables.Curriculum)
	})
	for i, o := range r.offerings {
		bundles[keys[i]] = append(bundles[keys[i]], o.courses()...)
	}
	for i, o := range r.offerings {
		courses := bundles[keys[i]]
		if len(courses) < 2 || courses[0] != o.parts[0].course || !slices.ContainsFunc(courses, func(c int) bool { return !grouped[c] }) {
			continue
		}
		teacher := r.problem.Courses[courses[0]].Teacher
		if slices.ContainsFunc(courses, func(c int) bool { return !slices.Contains(r.problem.Courses[c].Teachers(), teacher) }) {
			r.addRule(timetable.Rule{Kind: "no_overlap", Courses: courses}, at(o.rows[0].At()))
		}
	}
}
