package words

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/lazy"
)

// Split cuts a text at line breaks and some other characters, outside brackets. Each piece is a [Name].
func Split(text, separators string) (pieces []string) {
	add := func(piece string) {
		if piece = Name(piece); piece != "" {
			pieces = append(pieces, piece)
		}
	}
	start, depth := 0, 0
	for i, r := range text {
		switch {
		case r == '(':
			depth++
		case r == ')':
			depth = max(depth-1, 0)
		case r == '\n' || depth == 0 && strings.ContainsRune(separators, r):
			add(text[start:i])
			start, depth = i+len(string(r)), 0
		}
	}
	add(text[start:])
	return pieces
}

// separators part the items of a list, from the plainest to the one most often found within a name.
var separators = []*regexp.Regexp{
	regexp.MustCompile(`\n`), regexp.MustCompile(`[;；|]`), regexp.MustCompile(`[,，、]`),
	regexp.MustCompile(`(?i)[/&+]|\s(?:and|or|und|oder|et|ou)\s`), regexp.MustCompile(`\s+`),
}

// mostJoined is how many pieces a name in a list may be cut into by the list's own separator.
const mostJoined = 6

// List reads a list of names that are declared elsewhere, and may themselves hold separators. An item
// that is not known comes back as it stands.
func List(text string, known func(string) bool) []string {
	if lines := strings.Split(text, "\n"); len(lines) > 1 {
		if names := Split(text, ""); allKnown(names, known) {
			return names
		}
	}
	return list(text, known, 0)
}

func list(text string, known func(string) bool, level int) (items []string) {
	whole := Name(text)
	if whole == "" {
		return nil
	}
	if level == len(separators) || known(whole) {
		return []string{whole}
	}
	cuts := append([][]int{{0, 0}}, separators[level].FindAllStringIndex(text, -1)...)
	cuts = append(cuts, []int{len(text), len(text)})
	for from := 0; from+1 < len(cuts); {
		to := min(from+mostJoined, len(cuts)-1)
		if level < 2 && to > from+1 && known(Name(text[cuts[from][1]:cuts[from+1][0]])) {
			to = from + 1 // these separators are plain enough to be believed
		}
		for to > from+1 && !known(Name(text[cuts[from][1]:cuts[to][0]])) {
			to--
		}
		items, from = append(items, list(text[cuts[from][1]:cuts[to][0]], known, level+1)...), to
	}
	if level > 2 && !allKnown(items, known) { // a misspelt name, then, and not a list
		return []string{whole}
	}
	return items
}

func allKnown(names []string, known func(string) bool) bool {
	for _, name := range names {
		if !known(name) {
			return false
		}
	}
	return true
}

var (
	// Through parts the two ends of a range.
	Through  = lazy.Regexp(`(?i)\s*(?:[-–—−~～]|\.\.+|…)\s*|\s+(?:to|till|until|through|thru|bis|à|au|a|al|tot)\s+`)
	numbered = lazy.Regexp(`^(.*?)(\d{1,9})$`)
)

// widestRange spans the rooms of ten floors that are numbered by the thousand.
const widestRange = 10_000

// Range returns the known names in a range such as "R101–R105" or "Lab 1-3", if both of its ends are known.
func Range(text string, known func(string) bool) (names []string) {
	for _, cut := range Through().FindAllStringIndex(text, mostJoined) {
		first, last := numbered().FindStringSubmatch(text[:cut[0]]), numbered().FindStringSubmatch(text[cut[1]:])
		if first == nil || last == nil || last[1] != "" && last[1] != first[1] || !known(first[0]) || !known(first[1]+last[2]) {
			continue
		}
		low, _ := strconv.Atoi(first[2])
		high, _ := strconv.Atoi(last[2])
		for number := low; number <= high && low < high && high-low <= widestRange; number++ {
			names = append(names, fmt.Sprintf("%s%0*d", first[1], len(first[2]), number))
		}
		return slices.DeleteFunc(names, func(name string) bool { return !known(name) })
	}
	return nil
}

var counter = lazy.Regexp(`\d+|\b(?:[A-Z]|[IVX]+)\b`)

// Series returns names that differ only in their numbers or letters, as "Year 1" and "Year 2" do, or else
// nil. A bare "2" after "Year 1" is spelt out.
func Series(names []string) (full []string) {
	if len(names) == 0 || !counter().MatchString(names[0]) {
		return nil
	}
	pattern := counter().ReplaceAllString(names[0], "#")
	for _, name := range names {
		switch own := counter().ReplaceAllString(name, "#"); {
		case own == pattern:
		case own == "#" && strings.HasSuffix(pattern, "#") && Numeric(name) == Numeric(names[0][len(names[0])-1:]):
			places := counter().FindAllStringIndex(names[0], -1)
			name = names[0][:places[len(places)-1][0]] + name
		default:
			return nil
		}
		full = append(full, name)
	}
	return full
}
