package terms

// Setting is what one rule was given, in the form that its function reads.
type Setting struct {
	Value int
	// Slots has a bit for each slot of a day that a week rule sees.
	Slots          uint64
	Periods, Rooms Set
	// byDay is for a week rule that takes periods: each day's setting, whose slots are those listed.
	byDay []Setting
}

// NewSetting packs a rule's lists. No slots means all of them.
func NewSetting(value int, slots, periods, rooms []int) Setting {
	s := Setting{Value: value, Slots: ^uint64(0), Periods: SetOf(periods), Rooms: SetOf(rooms)}
	if len(slots) > 0 {
		s.Slots = SetOf(slots)[0]
	}
	return s
}

// InWeek returns the setting as a kind of rule reads it in a week of some size.
func (s Setting) InWeek(kind *Term, days, slots int) Setting {
	if kind.Shape == Week && !kind.HasSlots() {
		s.byDay = make([]Setting, days)
		for d := range s.byDay {
			s.byDay[d].Value = s.Value
		}
		for period := range s.Periods.All() {
			s.byDay[period/slots].Slots |= 1 << (period % slots)
		}
	}
	return s
}

// Admits reports whether a lecture in a room can meet a [Start] rule, or is seen by a [Route] rule.
func (s *Setting) Admits(room int) bool { return s.Rooms == nil || s.Rooms.Has(room) }

// OfWeek returns the units of a [Week] rule, given the slots taught on each day.
func (t *Term) OfWeek(s *Setting, days []uint64) int {
	sum := 0
	for d, day := range days {
		sum += t.OfDay(s, d, day)
	}
	if t.Weekly != nil {
		return t.Weekly(s, sum)
	}
	return sum
}

// OfDay returns one day's share of a [Week] rule. One that takes periods sees all that is taught.
func (t *Term) OfDay(s *Setting, d int, day uint64) int {
	if s.byDay != nil {
		return t.Daily(&s.byDay[d], day)
	}
	return t.Daily(s, day&s.Slots)
}

// Span is when a lecture is: its day, its first slot and the slot after its last.
type Span struct{ Day, From, To int }
