package words

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/pincer-timetabling/pincer/format/internal/lazy"
	"golang.org/x/text/width"
)

var (
	// zeroDecimals matches 30.0 and 30,00, but not 1.000, which may be a thousand.
	zeroDecimals = lazy.Regexp(`^([+-]?\d+)[.,](0{0,2}|0{4,})$`)
	// spacedThousands matches the groupings that cannot be decimals, such as 1 200 and 1'200.
	spacedThousands = lazy.Regexp(`^\d{1,3}([\p{Zs}'’]\d{3})+$`)
	// scientific matches 1.2E+03.
	scientific = lazy.Regexp(`^\d(\.\d+)?[eE]\+?0?\d$`)
	// pointedThousands matches 1,200 and 1.200.
	pointedThousands = lazy.Regexp(`^\d{1,3}[.,]\d{3}$`)
)

// Number parses an integer as people and spreadsheets write it.
func Number(text string) (int, error) {
	value, err := strconv.Atoi(text)
	if err == nil {
		return value, nil
	}
	if narrow := width.Fold.String(text); narrow != text { // the wide digits of East Asian keyboards
		return strconv.Atoi(narrow)
	}
	if scientific().MatchString(text) {
		number, _ := strconv.ParseFloat(text, 64)
		return strconv.Atoi(strconv.FormatFloat(number, 'f', -1, 64))
	}
	if match := zeroDecimals().FindStringSubmatch(text); match != nil {
		return strconv.Atoi(match[1])
	}
	if spacedThousands().MatchString(text) {
		return strconv.Atoi(Keyword(text))
	}
	return 0, err
}

// MayBeThousands reports whether a number is one such as 1.200, which [Number] refuses.
func MayBeThousands(text string) bool { return pointedThousands().MatchString(text) }

// Numeric reports whether a text is a figure of any kind: it has a digit and no letter.
func Numeric(text string) bool {
	return strings.ContainsFunc(text, unicode.IsDigit) && !strings.ContainsFunc(text, unicode.IsLetter)
}

var withUnit = lazy.Regexp(`(?i)^(\d+(?:[.,]\d+)?)\s*(\pL+)\.?(?:\s*(?:/|a|per)\s*(?:w|wk|week))?$`)

var units = SetOf("h hr hrs hour hours period periods slot slots lecture lectures x times day days seat seats student " +
	"students sws std heures horas ore")

// Figure drops the unit from a text such as "3 hrs" or "40 seats".
func Figure(text string) string {
	if !strings.ContainsFunc(text, unicode.IsLetter) {
		return text
	}
	if match := withUnit().FindStringSubmatch(text); match != nil && units.Has(match[2]) {
		return match[1]
	}
	return text
}

var (
	byLetter  = lazy.Regexp(`(?i)^(?:\d+\s*[a-z][\s+,;/–-]*)+$|^(?:[a-z]\s*[:=-]?\s*\d+[\s+,;/–-]*)+$`)
	byPlace   = lazy.Regexp(`^\(?\d+(?:\.\d+)?(?:[\s:+,;/|=()–—−‑-]+\d+(?:\.\d+)?)+\)?$`)
	runOn     = lazy.Regexp(`^\d+$`)
	oneFigure = lazy.Regexp(`\d+(?:\.\d+)?`)
	oneLetter = lazy.Regexp(`[a-z]`)
)

// Hours reads a course's hours, as in "3-1-2", "3:0:2 (4)", "312" or "3L+2P". The order has a letter for
// each place, such as "ltpc", and so has the result. A figure after them all is taken for credits, "c".
func Hours(text, order string) (map[byte]string, bool) {
	text = strings.ToLower(width.Fold.String(text))
	figures := oneFigure().FindAllString(text, len(order)+2)
	switch {
	case byLetter().MatchString(text):
		order, figures = strings.Join(oneLetter().FindAllString(text, -1), ""), oneFigure().FindAllString(text, -1)
	case runOn().MatchString(text) && len(text) == len(order):
		figures = strings.Split(text, "")
	case !byPlace().MatchString(text):
		return nil, false
	case len(figures) == len(order)+1 && !strings.Contains(order, "c"):
		order += "c"
	case len(figures) == len(order)-1:
		order = strings.TrimSuffix(order, "c")
	}
	hours := map[byte]string{}
	for i := range min(len(figures), len(order)) {
		hours[order[i]] = figures[i]
	}
	return hours, len(hours) == len(order) && len(figures) == len(order)
}
