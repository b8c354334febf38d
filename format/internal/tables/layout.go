// Package tables finds the tables of an instance among sheets, their headers among rows, and their
// columns among headings. It hands on the rows that hold data, and tells of everything else.
package tables

import (
	"slices"
	"strings"
	"sync"

	"github.com/pincer-timetabling/pincer/format/internal/lazy"
	"github.com/pincer-timetabling/pincer/format/internal/words"
)

// Layout describes a table, whether it is a sheet or a CSV file.
type Layout struct {
	Name string
	// Aliases are other names, with spaces between. Those after a "|" count only if none before it is there.
	Aliases string
	Columns []Column
	// Verbatim says that a program wrote the table, so that no row is a total or a footnote.
	Verbatim bool

	once  sync.Once
	names ranks
	ranks []ranks // by column
}

// Column is a column that a table may have.
type Column struct {
	Heading string
	Aliases string // as for a layout
	Traits  Traits
}

// Traits say what a column is like.
type Traits uint

// The traits.
const (
	Key     Traits = 1 << iota // the rows mean nothing without it
	List                       // a cell may list several, and the list may go on in further cells
	Numbers                    // it holds figures
)

// ranks gives the key of each name its place in the order of preference.
type ranks map[string]int

func newRanks(name, aliases string) ranks {
	r := ranks{words.Key(name): 0}
	for tier, names := range strings.Split(aliases, "|") {
		for alias := range strings.FieldsSeq(names) {
			if _, taken := r[words.Key(alias)]; !taken {
				r[words.Key(alias)] = 1 + tier
			}
		}
	}
	return r
}

func (l *Layout) prepare() {
	l.once.Do(func() {
		l.names = newRanks(l.Name, l.Aliases)
		for _, column := range l.Columns {
			l.ranks = append(l.ranks, newRanks(column.Heading, column.Aliases))
		}
	})
}

// Headings lists the proper headings.
func (l *Layout) Headings() (headings []string) {
	for _, column := range l.Columns {
		headings = append(headings, column.Heading)
	}
	return headings
}

func (l *Layout) column(heading string) int {
	return slices.IndexFunc(l.Columns, func(column Column) bool { return column.Heading == heading })
}

// loosely is added to the rank of a name that fits only once it is made plain.
const loosely = 20

// spelling is a heading as it is compared.
type spelling struct{ key, plain, unnumbered string }

var (
	// aside matches a remark in brackets that leaves a heading's meaning as it is.
	aside     = lazy.Regexp(`\s*[(\[][^)\]]*[)\]]`)
	otherSpan = lazy.Regexp(`(?i)[(\[].*(weeks|term|semester|year|month|old|last)`)
	hump      = lazy.Regexp(`(\p{Ll})(\p{Lu})`)
	fillers   = words.SetOf("no nos nr num number n of the a per week weekly wk name names id list expected estimated est approx " +
		"assigned allotted allocated required de del des du di da der pro woche anzahl nombre numero nom nome")
)

func spell(heading string) spelling {
	const longest = 200
	if len(heading) > longest {
		return spelling{}
	}
	s := spelling{key: words.Key(heading)}
	if !otherSpan().MatchString(heading) {
		heading = aside().ReplaceAllString(heading, "")
	}
	keys := words.Keys(hump().ReplaceAllString(heading, "$1 $2"))
	s.plain = strings.Join(slices.DeleteFunc(keys, func(key string) bool { return fillers[key] }), "")
	s.unnumbered = strings.TrimRight(s.plain, "0123456789")
	return s
}

// rank says how well a heading fits, the best being 0. A list's headings may be numbered: Teacher 1, Teacher 2.
func (r ranks) rank(s spelling, list bool) (int, bool) {
	if rank, ok := r[s.key]; ok || idle[s.key] {
		return rank, ok
	}
	rank, ok := r[s.plain]
	if !ok && list {
		rank, ok = r[s.unnumbered]
	}
	return rank + loosely, ok
}

// likeness says from 0 to 1 how much a heading resembles one of the names, and is 0 if hardly.
func (r ranks) likeness(s spelling) (best float64) {
	const shortest, least, leastPart = 4, 0.7, 0.35 // "elective" is not like "lect"
	for name := range r {
		if min(len(name), len(s.plain)) < shortest {
			continue
		}
		share := 1 - float64(words.Distance(name, s.plain))/float64(max(len(name), len(s.plain)))
		if share >= least || share >= leastPart && strings.Contains(s.plain, name) {
			best = max(best, share)
		}
	}
	return best
}
