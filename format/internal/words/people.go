package words

import (
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/lazy"
)

// Staff tells how many people a cell names. Most separators leave no doubt, but a comma stands both in
// "Ashby, Brandt" and in "Ashby, Ruth". Given names, initials and the rest of the column decide that.
type Staff struct {
	exact        func(string) bool
	alone        map[string]bool   // the names that stand by themselves
	partner      map[string]string // by a name before a comma: what follows it, or "," if that varies
	inverted     bool              // some are beyond doubt a surname and a given name
	bare, paired int               // how many are one word, and how many have a comma
}

// NewStaff learns from all the cells that name teachers. An exact name is one person, whatever it holds.
func NewStaff(cells []string, exact func(string) bool) *Staff {
	s := &Staff{exact: exact, alone: map[string]bool{}, partner: map[string]string{}}
	for _, cell := range cells {
		for _, piece := range s.pieces(cell) {
			if parts := Split(piece, ","); len(parts) > 1 && !exact(piece) {
				if other := s.partner[parts[0]]; other != "" && other != parts[1] {
					parts[1] = ","
				}
				s.partner[parts[0]] = parts[1]
				s.paired++
			} else if s.alone[piece] = true; !strings.Contains(piece, " ") && !Vacant(piece) {
				s.bare++
			}
		}
	}
	for _, cell := range cells { // one comma that is beyond doubt may settle others
		if people, guessed := s.People(cell); !guessed {
			for _, person := range people {
				s.alone[person], s.inverted = true, s.inverted || strings.Contains(person, ",")
			}
		}
	}
	return s
}

var (
	// Conjunction matches "and" between the items of a list.
	Conjunction = lazy.Regexp(`(?i)\s(?:and|und|et|with)\s`)
	// slashed matches what a slash does not part: A/Prof., N/A and s/o.
	slashed  = lazy.Regexp(`(?i)\b(a|assoc|n|s|d)/(prof|a|o)\b`)
	initials = lazy.Regexp(`^(?:\p{Lu}\.?[\s-]*){1,3}$`)
	titles   = SetOf("dr drs prof professor profa assoc asst assistant associate aprof mr mrs ms miss mx sir dame rev " +
		"herr frau pd ing dipl med rer nat habil mme mlle sr sra dra dott er smt shri jr ii iii phd md msc mba")
)

// pieces cuts a cell at every separator but the comma.
func (s *Staff) pieces(cell string) (pieces []string) {
	for _, line := range Split(cell, "") {
		for _, item := range s.unlessExact(line, func(text string) []string { return Split(text, ";；|、") }) {
			pieces = append(pieces, s.unlessExact(item, splitAtConjunctions)...)
		}
	}
	return pieces
}

func splitAtConjunctions(text string) []string {
	separators := "&+，"
	if !strings.ContainsAny(text, separators+"/, ") {
		return []string{text}
	}
	text = Conjunction().ReplaceAllString(text, "&")
	if slashed().MatchString(text) {
		text = strings.ReplaceAll(text, " / ", "&")
	} else {
		separators += "/"
	}
	parts := Split(text, separators)
	for i := range parts {
		parts[i] = strings.Trim(parts[i], ", ")
	}
	return slices.DeleteFunc(parts, func(part string) bool { return part == "" })
}

func (s *Staff) unlessExact(text string, split func(string) []string) []string {
	if s.exact(text) {
		return []string{text}
	}
	return split(text)
}

// People lists those whom a cell names, and says whether a comma had to be guessed at.
func (s *Staff) People(cell string) (people []string, guessed bool) {
	for _, piece := range s.pieces(cell) {
		parts := s.unlessExact(piece, func(text string) []string { return Split(text, ",") })
		var found []string
		for i, joined := 0, false; i < len(parts); i++ {
			one, sure := false, true
			if i > 0 {
				one, sure = s.onePerson(parts[i-1], parts[i], joined, len(parts))
			}
			if joined, guessed = one, guessed || !sure; one {
				found[len(found)-1] += ", " + parts[i]
			} else {
				found = append(found, parts[i])
			}
		}
		if len(found) == 1 {
			found[0] = piece // with its own spacing
		}
		people = append(people, found...)
	}
	return people, guessed
}

// onePerson judges a comma. Joined says that what stands before it is already a given name.
func (s *Staff) onePerson(before, after string, joined bool, parts int) (one, sure bool) {
	others := withoutTitles(after)
	switch {
	case len(others) == 0 && !Vacant(after):
		return true, true
	case joined || Vacant(before) || Vacant(after) || s.alone[after] || s.partner[after] != "" && before != after:
		return false, true
	case initials().MatchString(after):
		return !initials().MatchString(before), true
	case isFull(before) || givenNames[others[0]] && isGiven(before) && s.alone[before]:
		return false, true
	case givenNames[others[0]]:
		return true, !isGiven(before) && (len(others) == 1 || !s.alone[before])
	case s.alone[before] || parts > 2 && parts%2 == 1:
		return false, true
	case s.partner[before] == "," && !s.inverted:
		return false, false
	}
	return (!strings.Contains(before, " ") || len(others) == 1) && s.bare <= s.paired, false
}

func isGiven(name string) bool {
	keys := withoutTitles(name)
	return len(keys) > 0 && givenNames[keys[0]]
}

// isFull reports whether a name is more than a surname: it has a title, an initial or a given name too.
func isFull(name string) bool {
	keys := Keys(name)
	return len(keys) > 1 && (titles[keys[0]] || givenNames[keys[0]] || slices.ContainsFunc(strings.Fields(name), isInitial))
}

func isInitial(word string) bool {
	return initials().MatchString(word) && (len([]rune(word)) == 1 || strings.Contains(word, "."))
}

func withoutTitles(name string) []string {
	return slices.DeleteFunc(Keys(name), func(key string) bool { return titles[key] })
}
