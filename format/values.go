package format

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/pincer-timetabling/pincer/timetable"
)

var (
	// zeroDecimals matches 30.0 and 30,00, but not 1.000, which may be a thousand.
	zeroDecimals = regexp.MustCompile(`^([+-]?\d+)[.,](0{0,2}|0{4,})$`)
	// spacedThousands matches the groupings that cannot be decimals, such as 1 200 and 1'200.
	spacedThousands = regexp.MustCompile(`^\d{1,3}([\p{Zs}'’]\d{3})+$`)
	// scientific matches 1.2E+03.
	scientific = regexp.MustCompile(`^\d(\.\d+)?[eE]\+?0?\d$`)
	// pointedThousands matches 1,200 and 1.200.
	pointedThousands = regexp.MustCompile(`^\d{1,3}[.,]\d{3}$`)
)

// wholeNumber parses an integer as people and spreadsheets write it.
func wholeNumber(text string) (int, error) {
	value, err := strconv.Atoi(text)
	if err == nil {
		return value, nil
	}
	if narrow := width.Fold.String(text); narrow != text { // the wide digits of East Asian keyboards
		return strconv.Atoi(narrow)
	}
	if scientific.MatchString(text) {
		number, _ := strconv.ParseFloat(text, 64)
		return strconv.Atoi(strconv.FormatFloat(number, 'f', -1, 64))
	}
	if match := zeroDecimals.FindStringSubmatch(text); match != nil {
		return strconv.Atoi(match[1])
	}
	if spacedThousands.MatchString(text) {
		return strconv.Atoi(keyword(text))
	}
	return 0, err
}

// number reads a whole number from low to high. After a fault it returns low and false.
func (j *journal) number(f field, what string, low, high int) (int, bool) {
	value, err := wholeNumber(f.text)
	switch {
	case err == nil && value >= low && value <= high:
		return value, true
	case f.text == "":
		j.fault(f.at, "%s is missing", what)
	case err == nil || errors.Is(err, strconv.ErrRange):
		j.fault(f.at, "%s is %s, outside %d to %d", what, shown(f.text), low, high)
	case pointedThousands.MatchString(f.text):
		j.fault(f.at, "%s is %s, which may be thousands or decimals; write it with digits only", what, f.text)
	default:
		j.fault(f.at, "%s is %s, which is not a whole number", what, shown(f.text))
	}
	return low, false
}

// flag reads a yes or no. An empty field is no.
func (j *journal) flag(f field, what string) bool {
	switch strings.ToLower(f.text) {
	case "1", "1.0", "1,0", "yes", "y", "true", "x":
		return true
	case "0", "0.0", "0,0", "no", "n", "false", "":
		return false
	}
	j.fault(f.at, "%s is %s; write yes or no, or 1 or 0", what, shown(f.text))
	return false
}

// label reads a text that may be empty. The copy lets go of the file's content.
func (j *journal) label(f field, what string) string {
	if len(f.text) > timetable.MaxNameLength {
		j.fault(f.at, "%s %s is longer than %d bytes", what, shown(f.text), timetable.MaxNameLength)
	}
	return strings.Clone(f.text)
}

// name reads a text that must not be empty.
func (j *journal) name(f field, what string) string {
	if f.text == "" {
		j.fault(f.at, "the name of the %s is missing", what)
	}
	return j.label(f, what)
}

// keyword keeps only the letters and digits, in lower case, so that "Min. days" matches "min_days".
func keyword(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, text)
}
