package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/lazy"
	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/internal/phrase"
)

// The years and semesters of a row.

var (
	ordinal = lazy.Regexp(`(?i)^(?:(?:semesters?|sem|years?|yr|level|term|[sy])[\s.-]*)?0?(\d\d?|[ivx]{1,4}|[a-z]{5,7})(?:st|nd|rd|th|\.0?|º|°)?` +
		`(?:\s*(?:semesters?|sem|years?|yr)\.?)?$`)
	romans  = strings.Fields("i ii iii iv v vi vii viii ix x xi xii")
	spelled = strings.Fields("first second third fourth fifth sixth seventh eighth ninth tenth")
)

// stageNumber reads III, 3rd, Third and Sem 3 alike.
func stageNumber(text string) (number int, ok bool) {
	match := ordinal().FindStringSubmatch(text)
	if match == nil {
		return 0, false
	}
	if i := max(slices.Index(romans, strings.ToLower(match[1])), slices.Index(spelled, strings.ToLower(match[1]))); i >= 0 {
		return i + 1, true
	}
	number, err := words.Number(match[1])
	return number, err == nil
}

// stageNumbers reads one stage, or several as in "1-3" and "1 and 2". It returns nil for anything else.
func stageNumbers(text string) (numbers []int) {
	if number, ok := stageNumber(text); ok {
		return []int{number}
	}
	for _, item := range words.Conjunction().Split(text, len(romans)) {
		ends := words.Through().Split(item, 2)
		first, firstOK := stageNumber(ends[0])
		last, lastOK := stageNumber(ends[len(ends)-1])
		if !firstOK || !lastOK || len(ends) > 1 && first >= last || last > len(romans) {
			return nil
		}
		numbers = append(numbers, upTo(last + 1)[first:]...)
	}
	return numbers
}

// stagesOf returns a row's years and semesters, such as "year 2 semester 3".
func (r *sheetReader) stagesOf(row tables.Row) (stages []string) {
	for _, heading := range []string{tables.Year, tables.Term} {
		var names []string
		for _, name := range r.pieces(row, heading, ",;/|&+") {
			numbers := stageNumbers(name)
			if numbers == nil {
				names = append(names, name)
			} else if len(numbers) > 1 && words.Through().MatchString(name) { // some write 2-1 for a year and its semester
				r.assume(at(row.Get(heading).At), true, "%s was read as each %s from %d to %d", shown(name), strings.ToLower(heading), numbers[0], numbers[len(numbers)-1])
			}
			for _, number := range numbers {
				names = append(names, fmt.Sprint(strings.ToLower(heading), " ", number))
			}
			if len(numbers) == 1 {
				r.groups.typedAs[[2]string{name, phrase.Capital(names[len(names)-1])}] = true
			}
		}
		stages = crossed(stages, names)
	}
	return stages
}

func (r *sheetReader) pieces(row tables.Row, heading, separators string) (pieces []string) {
	for _, f := range r.listed(row, heading) {
		if f.Stray {
			r.assume(at(f.At), true, "%s has no heading above it, and was read as more of %s", shown(f.Text), heading)
		}
		if r.exact[f.Text] {
			pieces = append(pieces, f.Text)
		} else {
			pieces = append(pieces, words.Split(f.Lines, separators)...)
		}
	}
	return pieces
}
