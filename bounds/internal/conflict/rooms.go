package conflict

import (
	"cmp"
	"context"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// encodeRooms counts each period's rooms, and also chooses them where they are not all alike.
func (m *model) encodeRooms(ctx context.Context) error {
	var housed []int
	for c := range m.In.Courses {
		if !m.In.Courses[c].NoRoom {
			housed = append(housed, c)
		}
	}
	roomEach := m.require("Each lecture needs a room to itself, and the faculty has %s.", phrase.Count(len(m.In.Rooms), "room"))
	if err := m.limit(ctx, housed, m.In.OpenRooms, roomEach); err != nil {
		return err
	}
	single := m.In.AnyRule((*instance.Rule).ReadsRooms)
	if !single && !m.In.ForbidsRooms() && !slices.ContainsFunc(m.In.Problem.Rules, func(rule timetable.Rule) bool { return rule.Weight == 0 && len(rule.Rooms) > 0 }) {
		return nil
	}
	err := m.AddRooms(ctx, roomEach,
		func(c, period, room int) bool {
			return m.explaining || m.In.Allowed(c, room) && !m.In.Rooms[room].Closed.Has(period)
		},
		func(int) bool { return single })
	for i := 0; err == nil && m.explaining && i < len(housed); i++ {
		m.requireSuitable(housed[i])
	}
	return err
}

func (m *model) requireSuitable(c int) {
	var suitable []string
	for r, room := range m.In.Problem.Rooms {
		if m.In.Allowed(c, r) {
			suitable = append(suitable, room.Name)
		}
	}
	if len(suitable) < len(m.In.Rooms) {
		m.Forbid(m.InRooms(c, func(_, room int) bool { return !m.In.Allowed(c, room) }),
			m.require("Course %s can use only %s.", m.In.CourseName(c), cmp.Or(phrase.List(suitable, mostNamed), "rooms that the faculty lacks")))
	}
}

// timetable reads the last model. Where rooms are all alike, the first that is free will do.
func (m *model) timetable() timetable.Timetable {
	t := m.Timetable()
	if m.Placed == nil {
		t, _ = m.In.FirstFit(t)
	}
	return t
}
