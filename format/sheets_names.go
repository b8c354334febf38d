package format

import (
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/words"
)

// directory finds courses, rooms, teachers or curricula by all that a spreadsheet may call them.
type directory struct {
	*roster
	// others holds further names, which may stand for several: a course's title, or its code for all its parts.
	others map[string][]int
}

func (d *directory) call(name string, members ...int) {
	if d.others == nil {
		d.others = map[string][]int{}
	}
	for _, i := range members {
		if known := d.others[name]; name != "" && (len(known) == 0 || known[len(known)-1] != i) {
			d.others[name] = append(known, i)
		}
	}
}

func (d *directory) lookUp(name string) []int {
	if i, ok := d.index[name]; ok {
		return []int{i}
	}
	return d.others[name]
}

func (d *directory) knows(name string) bool { return d.lookUp(name) != nil }

// expand reads one item of a list: a name, a range or "all".
func (d *directory) expand(item string) (members []int) {
	if members = d.lookUp(item); members != nil {
		return members
	}
	if words.All(item) {
		return upTo(len(d.names))
	}
	for _, name := range words.Range(item, d.knows) {
		members = append(members, d.lookUp(name)...)
	}
	return members
}

func upTo(count int) []int {
	all := make([]int, count)
	for i := range all {
		all[i] = i
	}
	return all
}

// resolve returns all that the cells of a list name, in their order.
func (r *sheetReader) resolve(d *directory, fields []tables.Field) (members []int) {
	for _, f := range fields {
		if r.usable(f, func(f tables.Field) { r.resolveCell(d, f) }) {
			members = append(members, r.resolveCell(d, f)...)
		}
	}
	return members
}

func (r *sheetReader) resolveCell(d *directory, f tables.Field) (members []int) {
	if f.Text == f.Lines && d.knows(f.Text) {
		return d.lookUp(f.Text)
	}
	if !d.knows(f.Text) && d.knows(f.Stored) {
		return d.lookUp(f.Stored)
	}
	for _, item := range words.List(f.Lines, func(item string) bool { return d.expand(item) != nil }) {
		found := d.expand(item)
		if members = append(members, found...); found == nil {
			d.require(r.journal, field{item, at(f.At)})
		}
		if len(members) > maxConstraints {
			r.stop(at(f.At), "the cell lists more than the limit of %d", maxConstraints)
			return nil
		}
	}
	return members
}

// listed returns the filled cells of a list. A dash is as good as an empty cell.
func (r *sheetReader) listed(row tables.Row, heading string) []tables.Field {
	return slices.DeleteFunc(row.List(heading), func(f tables.Field) bool {
		return words.Nothing(strings.TrimSpace(f.Lines)) && !r.exact[f.Text]
	})
}

// required is resolve for a list that must not be empty.
func (r *sheetReader) required(d *directory, row tables.Row, heading string) []int {
	fields := r.listed(row, heading)
	if len(fields) == 0 {
		r.fault(at(row.Get(heading).At), "the %s is missing", d.kind)
	}
	return r.resolve(d, fields)
}

// lookalikes watches names that are declared nowhere, where a slip such as "Dr Li" for "Dr. Li" makes a second teacher.
type lookalikes struct {
	words.Lookalikes
	kind string
	seen map[string]bool
}

func newLookalikes(kind string) *lookalikes {
	return &lookalikes{words.Lookalikes{People: kind == "teacher"}, kind, map[string]bool{}}
}

func (l *lookalikes) see(j *journal, name field) {
	if l.seen[name.text] {
		return
	}
	l.seen[name.text] = true
	if other := l.Add(name.text); other != "" {
		j.assume(name.at, true, "%s %s looks like %s but counts as another", l.kind, shown(name.text), shown(other))
	}
}
