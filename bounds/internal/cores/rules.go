package cores

import (
	"context"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/terms"
)

// The units of a hard rule are forbidden, and those of a weighted one are a tally.

// encodeTimeRules adds all that periods decide of the rules.
func (m *model) encodeTimeRules(ctx context.Context) error {
	for c := range m.In.Courses {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		m.tallyPlaces(c, terms.Time)
	}
	for i := range m.In.Subjects {
		subject := m.Subject(&m.In.Subjects[i])
		for _, rule := range subject.Rules {
			if err := pace.Yield(ctx); err != nil {
				return err
			}
			if m.In.Heeds(rule) && !m.rations(rule) {
				m.enforce(m.subject(i, rule), rule, subject.Units(rule, rule.Hard()))
			}
		}
	}
	return nil
}

// encodeRoomsOfSubjects adds what rooms decide of the rules on subjects, hard or weighted.
func (m *model) encodeRoomsOfSubjects(hard bool) {
	for i := range m.In.Subjects {
		subject := m.Subject(&m.In.Subjects[i])
		for _, rule := range subject.Rules {
			if whose := m.subject(i, rule); m.In.Heeds(rule) && rule.Hard() == hard && rule.ReadsRooms() && !m.rations(rule) {
				whose.variant++
				m.enforce(whose, rule, subject.RoomUnits(rule))
			}
		}
	}
}

func (m *model) enforce(whose charge, rule *instance.Rule, units []sat.Lit) {
	switch {
	case rule.Hard():
		m.Forbid(units, sat.True)
	case rule.Kind.Shape == terms.Kept && rule.Value == 0:
		m.tallyEach(whose, rule.Weight, units)
	default:
		m.addCount(whose, rule.Weight, units)
	}
}

// tallyPlaces charges a course for its weighted rules on places in one part of the split.
func (m *model) tallyPlaces(c int, part terms.Part) {
	for rule, weight := range m.In.Places(c) {
		if rule.Kind.Part == part {
			m.addCount(m.place(c, rule), weight, m.Misplaced(c, rule))
		}
	}
}

func (m *model) tallyClosures(c int) {
	for _, rule := range m.In.Closures {
		if m.In.Heeds(rule) {
			m.addCount(m.place(c, rule), rule.Weight, m.Misplaced(c, rule))
		}
	}
}
