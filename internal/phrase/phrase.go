// Package phrase puts numbers, names and periods into English for messages that people read.
package phrase

import (
	"slices"
	"strconv"
	"strings"
)

// Number writes an integer with commas between thousands.
func Number(n int) string {
	digits := strconv.Itoa(n)
	first := strings.IndexAny(digits, "0123456789")
	for i := len(digits) - 3; i > first; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Choose returns the wording for one thing or for any other number of them.
func Choose(n int, one, many string) string {
	if n == 1 {
		return one
	}
	return many
}

// Count writes a number of things whose plural ends in "s": "1 room", "1,200 lectures".
func Count(n int, noun string) string { return Number(n) + " " + Choose(n, noun, noun+"s") }

// List joins items as in "a, b and c". Of more than limit items it names the first few and counts
// the rest.
func List(items []string, limit int) string { return ListWith(items, limit, "and") }

// ListWith is [List] with another word, such as "or", before the last item.
func ListWith(items []string, limit int, word string) string {
	switch {
	case len(items) <= 1:
		return strings.Join(items, "")
	case len(items) > limit:
		named := max(limit-1, 1)
		return strings.Join(items[:named], ", ") + " " + word + " " + Number(len(items)-named) + " more"
	}
	return strings.Join(items[:len(items)-1], ", ") + " " + word + " " + items[len(items)-1]
}

// Capital starts a sentence with text that begins with a word of ours, not with a name.
func Capital(text string) string {
	if text == "" || text[0] < 'a' || text[0] > 'z' {
		return text
	}
	return strings.ToUpper(text[:1]) + text[1:]
}

// Week is a problem, as far as naming its periods goes.
type Week interface {
	Periods() int
	Period(day, slot int) int
	DayName(day int) string
	SlotName(slot int) string
}

func slotsOf(p Week) int { return p.Period(1, 0) }

// maxDaysNamed names every day of a real week and keeps a longer one to a line or two.
const maxDaysNamed = 7

// Periods names a set of periods day by day, as in "Monday and Friday" or, if any day is not whole,
// "Monday (all day) and Tuesday (09:00 to 11:00)".
func Periods(p Week, holds func(period int) bool) string {
	const whole = " (all day)"
	var days, hours []string
	dayCount := p.Periods() / slotsOf(p)
	for day := range dayCount {
		switch slots, count := slotRuns(p, func(slot int) bool { return holds(p.Period(day, slot)) }); count {
		case 0:
		case slotsOf(p):
			days, hours = append(days, p.DayName(day)), append(hours, whole)
		default:
			days, hours = append(days, p.DayName(day)), append(hours, " ("+strings.Join(slots, ", ")+")")
		}
	}
	alike := !slices.ContainsFunc(hours, func(other string) bool { return other != hours[0] })
	if alike && len(days) == dayCount && dayCount > 2 {
		return "every day" + hours[0]
	}
	for i := range days {
		if !alike || hours[i] != whole {
			days[i] += hours[i]
		}
	}
	return List(days, maxDaysNamed)
}

// slotRuns names the chosen slots of a day, three or more in a row as a range, and counts them.
func slotRuns(p Week, holds func(slot int) bool) (runs []string, count int) {
	for first := 0; first < slotsOf(p); first++ {
		if !holds(first) {
			continue
		}
		last := first
		for last+1 < slotsOf(p) && holds(last+1) {
			last++
		}
		if last-first < 2 {
			runs = append(runs, p.SlotName(first))
			count++
			continue
		}
		runs = append(runs, p.SlotName(first)+" to "+p.SlotName(last))
		count += last - first + 1
		first = last
	}
	return runs, count
}
