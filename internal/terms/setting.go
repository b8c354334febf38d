package terms

// Setting is what one rule was given, in the form that its function reads.
type Setting struct {
	Value int
	// Slots has a bit for each slot of a day that a week rule sees.
	Slots          uint64
	Periods, Rooms Set
}

// NewSetting packs a rule's lists. No slots means all of them.
func NewSetting(value int, slots, periods, rooms []int) Setting {
	s := Setting{Value: value, Slots: ^uint64(0), Periods: SetOf(periods), Rooms: SetOf(rooms)}
	if len(slots) > 0 {
		s.Slots = SetOf(slots)[0]
	}
	return s
}

// Admits reports whether a lecture in a room can meet a [Start] rule.
func (s *Setting) Admits(room int) bool { return s.Rooms == nil || s.Rooms.Has(room) }

// OfWeek returns the units of a [Week] rule, given the slots taught on each day.
func (t *Term) OfWeek(s *Setting, days []uint64) int {
	sum := 0
	for _, day := range days {
		sum += t.Daily(s, day&s.Slots)
	}
	if t.Weekly != nil {
		return t.Weekly(s, sum)
	}
	return sum
}

// Span is when a lecture is: its day, its first slot and the slot after its last.
type Span struct{ Day, From, To int }
