package format

import (
	"errors"
	"strconv"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/timetable"
)

// number reads a whole number from low to high. After a fault it returns low and false.
func (j *journal) number(f field, what string, low, high int) (int, bool) {
	value, err := words.Number(f.text)
	switch {
	case err == nil && value >= low && value <= high:
		return value, true
	case f.text == "":
		j.fault(f.at, "%s is missing", what)
	case err == nil || errors.Is(err, strconv.ErrRange):
		j.fault(f.at, "%s is %s, outside %d to %d", what, shown(f.text), low, high)
	case words.MayBeThousands(f.text):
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
