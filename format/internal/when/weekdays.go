package when

import (
	"slices"
	"strings"
	"time"

	"github.com/pincer-timetabling/pincer/format/internal/lazy"
	"github.com/pincer-timetabling/pincer/format/internal/words"
)

// Weekdays names the days from Monday.
var Weekdays = []string{"Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"}

// otherNames has the keys of each weekday in English, German, French, Spanish, Italian, Portuguese and Dutch.
var otherNames = [][]string{
	{"mondays", "montags", "lundi", "lunes", "lunedi", "segundafeira", "maandag"},
	{"tuesdays", "dienstags", "mardi", "martes", "martedi", "tercafeira", "dinsdag"},
	{"wednesdays", "weds", "mittwochs", "mercredi", "miercoles", "mercoledi", "quartafeira", "woensdag"},
	{"thursdays", "donnerstags", "jeudi", "jueves", "giovedi", "quintafeira", "donderdag"},
	{"fridays", "freitags", "vendredi", "viernes", "venerdi", "sextafeira", "vrijdag"},
	{"saturdays", "samstags", "sonnabend", "samedi", "sabado", "sabato", "zaterdag"},
	{"sundays", "sonntags", "dimanche", "domingo", "domenica", "zondag"},
}

// Weekday returns the day, from Monday as 0, that a name, an abbreviation or a date means, or -1.
func Weekday(text string) int {
	if date, err := time.Parse(time.DateOnly, text); err == nil {
		return (int(date.Weekday()) + 6) % 7
	}
	key, found := words.Key(text), -1
	if len(words.Keys(text)) > 1 && !strings.HasSuffix(key, "feira") { // "Do, Mi" is not domingo
		return -1
	}
	for day, names := range otherNames {
		if len(key) >= 2 && slices.ContainsFunc(names, func(name string) bool { return strings.HasPrefix(name, key) }) {
			if found >= 0 && key != "so" {
				return -1
			}
			found = day
		}
	}
	return found
}

// sameDay accepts an abbreviation of the label.
func sameDay(text, label string) bool {
	key := words.Key(text)
	return len([]rune(key)) >= 2 && !strings.ContainsAny(text, "0123456789,;/&\n") && strings.HasPrefix(words.Key(label), key)
}

// sameWeekday accepts another name of the same weekday, but no other date.
func sameWeekday(text, label string) bool {
	return !words.Numeric(text) && Weekday(text) >= 0 && Weekday(text) == weekdayOf(label)
}

// weekdayOf also reads a label such as "Mon 1 Feb".
func weekdayOf(label string) int {
	first, _, _ := strings.Cut(label, " ")
	return max(Weekday(label), Weekday(first))
}

// runTogether matches days as in MWF, TR, TuTh and MTWThF.
var runTogether = lazy.Regexp(`^(mon?|m)?(tue?|t)??(wed?|w)?(thu?|r|t|h)??(fri?|f)?(sat?|s)?(sun?|u)?$`)

// readRunTogether returns the weekdays of a text such as MWF. A lone T is Tuesday.
func readRunTogether(text string) (days []int) {
	key := words.Key(text)
	match := runTogether().FindStringSubmatch(key)
	if match == nil {
		return nil
	}
	if match[4] == "t" && match[2]+match[3] == "" {
		match[2], match[4] = "t", ""
	}
	for day, letters := range match[1:] {
		if letters != "" {
			days = append(days, day)
		}
	}
	return days
}
