package words

import (
	"slices"
	"strings"
	"unicode"
)

// Lookalikes finds names that are probably one, spelt in two ways.
type Lookalikes struct {
	// People says that titles, initials, the order of words and a slip of one letter make no difference.
	People bool
	filed  map[string][]string
}

// mostCompared bounds the work for a word that many names share.
const mostCompared = 20

// Add takes a name that it has not seen, and returns an earlier one that it looks like, if any.
func (l *Lookalikes) Add(name string) (other string) {
	if l.filed == nil {
		l.filed = map[string][]string{}
	}
	file := func(key string, alike func(earlier string) bool) {
		if i := slices.IndexFunc(l.filed[key], alike); i >= 0 && other == "" {
			other = l.filed[key][i]
		}
		if len(l.filed[key]) < mostCompared {
			l.filed[key] = append(l.filed[key], name)
		}
	}
	if key := Key(name); key != "" {
		file("="+key, func(string) bool { return true })
	}
	if !l.People || len(name) > maxQuoted {
		return other
	}
	own := withoutTitles(name)
	for _, word := range own {
		if letters := []rune(word); len(letters) > 1 && !strings.ContainsFunc(word, unicode.IsDigit) {
			// A slip leaves the start or the end of a word as it was.
			for _, key := range []string{string(letters[:2]) + "-", "-" + string(letters[len(letters)-2:]), word} {
				file(key, func(earlier string) bool { return earlier != name && samePerson(own, withoutTitles(earlier)) })
			}
		}
	}
	return other
}

// samePerson reports whether each word of the shorter name is in the longer, one of them in full.
func samePerson(shorter, longer []string) bool {
	const shortestSlip = 5 // Chen and Chan are two people
	if len(shorter) > len(longer) {
		shorter, longer = longer, shorter
	}
	longer, inFull := slices.Clone(longer), false
	for _, word := range shorter {
		whole := func(other string) bool {
			return other == word || min(len(word), len(other)) >= shortestSlip && !strings.ContainsFunc(word, unicode.IsDigit) && Distance(word, other) == 1
		}
		i := slices.IndexFunc(longer, whole)
		if inFull = inFull || i >= 0 && len(word) > 1; i < 0 {
			i = slices.IndexFunc(longer, func(other string) bool {
				return !Numeric(word) && min(len(word), len(other)) == 1 && word[0] == other[0]
			})
		}
		if i < 0 {
			return false
		}
		longer = slices.Delete(longer, i, i+1)
	}
	return inFull
}
