package format

import (
	"golang.org/x/text/unicode/norm"

	"github.com/pincer-timetabling/pincer/format/internal/words"
)

// maxSuggestions is how many faults come with the nearest name, to find which means a look at every name.
const maxSuggestions = 20

// roster finds the courses, rooms or curricula of a problem by name.
type roster struct {
	kind  string // "course"
	home  string // where they are declared, for messages: "COURSES"
	names []string
	index map[string]int
	// composed holds the names in Unicode's composed form, where that differs. Some systems save an
	// accent apart from its letter.
	composed map[string]int
	// unread says that the declarations have a fault of their own, so that no use of a name is one.
	unread bool
}

func newRoster(kind, home string, names ...string) *roster {
	r := &roster{kind: kind, home: home, index: make(map[string]int, len(names)), composed: map[string]int{}}
	for _, name := range names {
		r.add(name)
	}
	return r
}

func (r *roster) add(name string) {
	r.index[name] = len(r.names)
	if composed := norm.NFC.String(name); composed != name {
		r.composed[composed] = len(r.names)
	}
	r.names = append(r.names, name)
}

// allow accepts, besides each name, the spelling that a form gives it.
func (r *roster) allow(spell spelling) {
	for i, alias := range respell(r.names, spell) {
		if _, taken := r.index[alias]; !taken {
			r.index[alias] = i
		}
	}
}

// declare adds a name unless that is a fault.
func (r *roster) declare(j *journal, name field, limit int) bool {
	text := j.name(name, r.kind)
	_, repeated := r.index[text]
	switch {
	case text == "":
	case repeated:
		j.fault(name.at, "%s %s is listed twice", r.kind, shown(text))
	case len(r.names) == limit:
		j.stop(name.at, "%s %s is one more than the limit of %d", r.kind, shown(text), limit)
	default:
		r.add(text)
		return true
	}
	return false
}

func (r *roster) find(name string) (int, bool) {
	i, ok := r.index[name]
	if ok {
		return i, true
	}
	name = norm.NFC.String(name)
	if i, ok = r.index[name]; !ok {
		i, ok = r.composed[name]
	}
	return i, ok
}

func (r *roster) has(name string) bool {
	_, ok := r.find(name)
	return ok
}

// require finds a name, or records a fault.
func (r *roster) require(j *journal, name field) (int, bool) {
	if j.stopped {
		return 0, false
	}
	i, ok := r.find(name.text)
	switch {
	case ok || r.unread:
	case name.text == "":
		j.fault(name.at, "the %s is missing", r.kind)
	case len(r.names) == 0 || j.quick || len(j.faults) >= maxSuggestions:
		j.fault(name.at, "%s %s is not in %s", r.kind, shown(name.text), r.home)
	default:
		j.fault(name.at, "%s %s is not in %s; the nearest is %s", r.kind, shown(name.text), r.home, shown(words.Nearest(name.text, r.names)))
	}
	return i, ok
}
