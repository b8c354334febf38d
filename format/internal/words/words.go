// Package words reads the text of one cell as people write it: names, lists, teachers, numbers,
// hours, weekdays and times of day. It knows nothing of files or tables.
package words

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const (
	// maxQuoted is how many characters of a file's own text a message repeats.
	maxQuoted = 60
	// maxCompared is how many characters of two texts [Distance] looks at, which keeps it quick.
	maxCompared = 40
)

// Line returns a text as one line with nothing blank around it, and without the invisible
// characters that come along with pasted text.
func Line(text string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case r == '\u200B' || r == '\uFEFF': // spaces of no width
			return -1
		case r == '\u00A0' || r == '\u202F': // spaces that do not break
			return ' '
		case unicode.IsControl(r) || r == '\uFFFE' || r == '\uFFFF': // XML cannot hold these
			return ' '
		}
		return r
	}, text))
}

// Name is [Line] in Unicode's composed form, so that names which look the same are.
func Name(text string) string {
	if isPlain(text) {
		return strings.TrimSpace(text)
	}
	return norm.NFC.String(Line(text))
}

// isPlain reports whether a text is printable ASCII, as most are, which needs no normalising.
func isPlain(text string) bool {
	for i := range len(text) {
		if text[i] < ' ' || text[i] > '~' {
			return false
		}
	}
	return true
}

// Shown fits a file's text into a message: shortened, and in quotes unless it is one plain word.
func Shown(text string) string {
	if len(text) > utf8.UTFMax*maxQuoted || utf8.RuneCountInString(text) > maxQuoted {
		return fmt.Sprintf("%.*q…", maxQuoted, text)
	}
	odd := func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) }
	if text == "" || strings.ContainsFunc(text, odd) {
		return strconv.Quote(text)
	}
	return text
}

// Keyword keeps only the letters and digits, in lower case, so that "Min. days" matches "min_days".
func Keyword(text string) string {
	return strings.Map(func(r rune) rune {
		if isWordly(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, text)
}

// Key is [Keyword] without accents.
func Key(text string) string {
	if !isPlain(text) {
		text = norm.NFKD.String(text)
	}
	return Keyword(text)
}

// Keys returns the key of each word of a text.
func Keys(text string) []string {
	keys := strings.FieldsFunc(text, func(r rune) bool { return !isWordly(r) && !unicode.IsMark(r) })
	for i, word := range keys {
		keys[i] = Key(word)
	}
	return slices.DeleteFunc(keys, func(key string) bool { return key == "" })
}

func isWordly(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

// Set is some words, by their keys.
type Set map[string]bool

// SetOf returns the set of the words in a text, which has spaces between them.
func SetOf(text string) Set {
	set := Set{}
	for word := range strings.FieldsSeq(text) {
		set[Key(word)] = true
	}
	return set
}

// Has reports whether a whole text is one of the words, whatever its case, accents and punctuation.
func (s Set) Has(text string) bool { return len(text) <= maxQuoted && s[Key(text)] }

// Nearest returns the name that the fewest edits separate from a text.
func Nearest(text string, names []string) string {
	best, least := "", maxCompared+1
	for _, name := range names {
		if distance := Distance(text, name); distance < least {
			best, least = name, distance
		}
	}
	return best
}

// NearestPhrase is [Nearest] among the phrases that share most words with a text.
func NearestPhrase(text string, phrases []string) string {
	own := Keys(text[:min(len(text), maxQuoted)])
	shared := func(phrase string) int {
		return len(slices.DeleteFunc(Keys(phrase), func(key string) bool { return !slices.Contains(own, key) }))
	}
	most := shared(slices.MaxFunc(phrases, func(a, b string) int { return shared(a) - shared(b) }))
	return Nearest(text, slices.DeleteFunc(slices.Clone(phrases), func(phrase string) bool { return shared(phrase) < most }))
}

// Distance is Levenshtein's, letter case aside.
func Distance(first, second string) int {
	letters := func(text string) []rune {
		all := []rune(strings.ToLower(text[:min(len(text), utf8.UTFMax*maxCompared)]))
		return all[:min(len(all), maxCompared)]
	}
	a, b := letters(first), letters(second)
	var row [maxCompared + 1]int
	for k := range row {
		row[k] = k
	}
	for i := range a {
		diagonal := row[0]
		row[0] = i + 1
		for k := range b {
			if a[i] != b[k] {
				diagonal++
			}
			diagonal, row[k+1] = row[k+1], min(diagonal, row[k]+1, row[k+1]+1)
		}
	}
	return row[len(b)]
}
