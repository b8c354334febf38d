package terms

import (
	"math/bits"
	"slices"
)

// What each kind of rule counts, one function each. A day has a bit for each slot that is taught.

func notAt(s *Setting, period, _ int) bool { return s.Periods.Has(period) }

func inRooms(s *Setting, _, room int) bool { return room >= 0 && !s.Rooms.Has(room) }

func roomClosed(s *Setting, period, room int) bool { return s.Periods.Has(period) && s.Rooms.Has(room) }

func over(s *Setting, count int) int  { return max(count-s.Value, 0) }
func under(s *Setting, count int) int { return max(s.Value-count, 0) }

func working(_ *Setting, day uint64) int { return one(day != 0) }

func maxPerDay(s *Setting, day uint64) int { return over(s, bits.OnesCount64(day)) }

func minPerDay(s *Setting, day uint64) int { return working(s, day) * under(s, bits.OnesCount64(day)) }

// maxInARow strips each run of its first periods. A slot that the rule does not see ends a run.
func maxInARow(s *Setting, day uint64) int {
	for range s.Value {
		day &= day << 1
	}
	return bits.OnesCount64(day)
}

// gaps counts the free slots between a day's first and last. A slot that the rule does not see is no gap.
func gaps(s *Setting, day uint64) int {
	fromFirst, toLast := day|-day, uint64(1)<<bits.Len64(day)-1
	return bits.OnesCount64(fromFirst & toLast & s.Slots &^ day)
}

func maxGapsPerDay(s *Setting, day uint64) int { return over(s, gaps(s, day)) }

func longDay(s *Setting, day uint64) int { return one(maxPerDay(s, day) > 0) }

// longRuns counts the runs of which something is left once their first periods are stripped.
func longRuns(s *Setting, day uint64) int {
	for range s.Value {
		day &= day << 1
	}
	return bits.OnesCount64(day &^ (day << 1))
}

// lateness counts the slots that the rule sees before a day's first.
func lateness(s *Setting, day uint64) int {
	return working(s, day) * bits.OnesCount64(s.Slots&^(day|-day))
}

// lightestDays counts the periods of all but the fullest so many days.
func lightestDays(s *Setting, days []uint64) (periods int) {
	var memory [64]int
	loads := memory[:len(days)]
	for d, day := range days {
		loads[d] = bits.OnesCount64(day & s.Slots)
	}
	slices.Sort(loads)
	for _, load := range loads[:len(loads)-s.Value] {
		periods += load
	}
	return periods
}

func daysApart(s *Setting, a, b Span) int { return under(s, max(a.Day-b.Day, b.Day-a.Day)) }

func noOverlap(_ *Setting, a, b Span) int {
	return one(a.Day == b.Day && a.From < b.To && b.From < a.To)
}

func sameTime(_ *Setting, a, b Span) int { return one(a.Day != b.Day || a.From != b.From) }

func sameDay(_ *Setting, a, b Span) int { return one(a.Day != b.Day) }

func sameHour(_ *Setting, a, b Span) int { return one(a.From != b.From) }

func before(_ *Setting, a, b Span) int { return one(a.Day > b.Day || a.Day == b.Day && a.To > b.From) }

func backToBack(_ *Setting, a, b Span) int { return one(a.Day != b.Day || a.To != b.From) }

func periodsApart(s *Setting, a, b Span) int {
	return one(a.Day == b.Day && max(a.From-b.To, b.From-a.To) < s.Value)
}

func withinDays(s *Setting, a, b Span) int { return one(max(a.Day-b.Day, b.Day-a.Day) > s.Value) }

func beforeIfSameDay(_ *Setting, a, b Span) int { return one(a.Day == b.Day && a.To > b.From) }

func pauseAfter(s *Setting, a, b Span) int {
	return one(a.Day == b.Day && a.To <= b.From && b.From-a.To < s.Value)
}

func one(broken bool) int {
	if broken {
		return 1
	}
	return 0
}
