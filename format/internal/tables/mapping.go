package tables

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/words"
)

// ignoreWord, as the meaning of a heading or a sheet, passes it over.
const ignoreWord = "ignore"

// Mapping is what the user says that headings and sheets mean. Nil says nothing.
type Mapping struct{ columns, sheets []*entry }

type entry struct {
	text, name, meaning string
	met                 bool
}

// NewMapping reads entries such as "Dozent=teacher" or "Sheet1!Dozent=teacher", and "Sheet1=courses".
func NewMapping(columns, sheets []string) (*Mapping, error) {
	m := &Mapping{}
	var faults []error
	var headings, names []string
	for _, layout := range Instance {
		layout.prepare()
		headings, names = append(headings, layout.Headings()...), append(names, layout.Name)
	}
	read := func(option, text string, meanings []string, means func(*Layout, string) bool) *entry {
		cut := strings.LastIndex(text, "=")
		e := &entry{text: option + " " + words.Shown(text), name: words.Name(text[:max(cut, 0)]), meaning: words.Name(text[cut+1:])}
		if e.name == "" {
			faults = append(faults, fmt.Errorf("%s should be a name in the file, =, and what it means, such "+
				"as %s", e.text, strings.ToLower(meanings[2])))
		} else if words.Key(e.meaning) != ignoreWord && !slices.ContainsFunc(Instance, func(l *Layout) bool { return means(l, e.meaning) }) {
			faults = append(faults, fmt.Errorf("%s: %s is unknown; the nearest is %s, and %s passes it over",
				e.text, words.Shown(e.meaning), words.Shown(words.Nearest(e.meaning, meanings)), ignoreWord))
		}
		return e
	}
	for _, text := range columns {
		m.columns = append(m.columns, read("--column", text, headings, func(l *Layout, meaning string) bool { return l.columnFor(meaning) >= 0 }))
	}
	for _, text := range sheets {
		m.sheets = append(m.sheets, read("--sheet", text, names, (*Layout).answersTo))
	}
	return m, errors.Join(faults...)
}

func (l *Layout) answersTo(name string) bool {
	_, ok := l.names[words.Key(name)]
	return ok
}

// columnFor returns the column that a name fits best, or -1.
func (l *Layout) columnFor(name string) int {
	best, least := -1, 0
	for i := range l.Columns {
		if rank, ok := l.rank(i, name, spell(name)); ok && (best < 0 || rank < least) {
			best, least = i, rank
		}
	}
	return best
}

func sameName(a, b string) bool { return cmp.Or(words.Key(a), a) == cmp.Or(words.Key(b), b) }

func (e *entry) names(source *Source, heading string) bool {
	sheet, rest, limited := strings.Cut(e.name, "!")
	return sameName(e.name, heading) || limited && sameName(sheet, source.Name) && sameName(rest, heading)
}

// column returns what a heading is said to be, if the layout has such a column. The last word counts.
func (m *Mapping) column(source *Source, layout *Layout, heading string) (column int, mapped bool) {
	if m == nil {
		return 0, false
	}
	for _, e := range slices.Backward(m.columns) {
		if !e.names(source, heading) {
			continue
		}
		if words.Key(e.meaning) == ignoreWord {
			return ignored, true
		}
		if column = layout.columnFor(e.meaning); column >= 0 {
			return column, true
		}
	}
	return 0, false
}

// met records that a heading was found in a table that is read.
func (m *Mapping) met(t *Table, heading string) {
	if m == nil {
		return
	}
	for _, e := range m.columns {
		e.met = e.met || e.names(t.Source, heading) && (words.Key(e.meaning) == ignoreWord || t.Layout.columnFor(e.meaning) >= 0)
	}
}

// sheet returns what a source is said to be: a layout, or nil to pass it over.
func (m *Mapping) sheet(source *Source) (layout *Layout, mapped bool) {
	if m == nil {
		return nil, false
	}
	for _, e := range m.sheets {
		if sameName(e.name, source.Name) || sameName(e.name, source.Name+".csv") {
			e.met, mapped, layout = true, true, nil
			if i := slices.IndexFunc(Instance, func(l *Layout) bool { return l.answersTo(e.meaning) }); i >= 0 {
				layout = Instance[i]
			}
		}
	}
	return layout, mapped
}

// Unmet lists the entries that have fitted nothing so far.
func (m *Mapping) Unmet() (texts []string) {
	if m == nil {
		return nil
	}
	for _, e := range slices.Concat(m.columns, m.sheets) {
		if !e.met {
			texts = append(texts, e.text)
		}
	}
	return texts
}
