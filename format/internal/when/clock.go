package when

import (
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"github.com/pincer-timetabling/pincer/format/internal/lazy"
	"github.com/pincer-timetabling/pincer/format/internal/words"
)

// Times of day are minutes from midnight.
const (
	Hour    = 60
	noon    = 12 * Hour
	evening = 17 * Hour
	fullDay = 24 * Hour
)

var (
	clockPattern = lazy.Regexp(`^(\d{1,2})(?:[:.h]?(\d\d)(?::00(?:\.0+)?)?)?(h|hrs?|uhr|noon|[ap]\.?m?\.?)?$`)
	// timesInLabel finds the times in a label such as "P1 (9:00–9:50)".
	timesInLabel = lazy.Regexp(`^(\pL+\.?\s*\d{0,2}|\d{1,2}(?:\pL\pL|\.)?(?:\s\pL+)?)[\s(:–-]+(\d{1,2}[:.h]\d\d.*?)\)?$`)
	decimalComma = lazy.Regexp(`^(\d\d?),(00|15|30|45)$`)
)

// clock is a time as it was written.
type clock struct {
	minutes int
	bare    bool // a number alone, which may be an hour or not
	certain bool // it says which half of the day it is in
}

// readClock reads 9, 9:00, 09.00, 0900, 9h, 9:00:00, 9 am and noon.
func readClock(text string) (clock, bool) {
	text = decimalComma().ReplaceAllString(text, "$1.$2")
	text = strings.ToLower(strings.Join(strings.Fields(width.Fold.String(text)), ""))
	if text == "noon" || text == "midday" {
		return clock{minutes: noon, certain: true}, true
	}
	match := clockPattern().FindStringSubmatch(text)
	if match == nil {
		return clock{}, false
	}
	hour, _ := strconv.Atoi(match[1])
	minute, _ := strconv.Atoi(match[2])
	morning, afternoon := strings.HasPrefix(match[3], "a"), strings.HasPrefix(match[3], "p")
	switch {
	case hour > 24 || minute > 59 || morning && hour > 12:
		return clock{}, false
	case morning:
		hour %= 12
	case afternoon && hour < 12:
		hour += 12
	}
	return clock{hour*Hour + minute, match[2]+match[3] == "", morning || afternoon || hour >= 12}, true
}

// readSpan reads two times with a dash or a word between, as in "9:00–10:30", "11 to 1" and "2-4 pm".
func readSpan(text string) (from, to clock, ok bool) {
	ends := words.Through().Split(text, 3)
	if len(ends) != 2 {
		return from, to, false
	}
	from, fromOK := readClock(ends[0])
	to, toOK := readClock(ends[1])
	if !from.certain && to.certain && from.minutes+noon <= to.minutes && strings.ContainsAny(ends[1], "pP") {
		from.minutes, from.certain = from.minutes+noon, true
	}
	if !to.certain && to.minutes < from.minutes {
		to.minutes += noon
	}
	return from, to, fromOK && toOK
}

// Times returns the start that a period's label gives, and its end or else 0.
func Times(label string) (start, end int, ok bool) {
	if start, end, ok = plainTimes(label); ok {
		return start, end, true
	}
	if match := timesInLabel().FindStringSubmatch(label); match != nil {
		return plainTimes(match[2])
	}
	return 0, 0, false
}

// plainTimes reads a text that is nothing but a time or a span.
func plainTimes(label string) (start, end int, ok bool) {
	const earliest = 7 * Hour // "1-2" counts periods, and "9-10" is an hour
	if from, to, ok := readSpan(label); ok {
		return from.minutes, to.minutes, !from.bare || !to.bare || from.minutes >= earliest
	}
	time, ok := readClock(label)
	return time.minutes, 0, ok && !time.bare
}

// Label writes a time of day as 09:00.
func Label(minutes int) string { return fmt.Sprintf("%02d:%02d", minutes/Hour, minutes%Hour) }

// Typed undoes what a spreadsheet does to a typed time, which it stores as a fraction of a day.
func Typed(stored string) (string, bool) {
	fraction, err := strconv.ParseFloat(stored, 64)
	if err != nil || fraction <= 0 || fraction >= 1 || strings.IndexByte(stored, '.') != 1 {
		return "", false
	}
	return Label(int(fraction*fullDay + 0.5)), true
}

// sameTime accepts the label's start, or its start and end. A span never matches a label without
// an end, as it may cover several periods.
func sameTime(text, label string) bool {
	start, end, ok := plainTimes(text)
	labelStart, labelEnd, labelOK := Times(label)
	return ok && labelOK && start == labelStart && (end == 0 || end == labelEnd)
}
