package calendar

import (
	"crypto/sha256"
	"fmt"
	"time"

	ics "github.com/arran4/golang-ical"

	"github.com/pincer-timetabling/pincer/internal/agenda"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// wallClock is the layout of a time without a zone.
const wallClock = "20060102T150405"

// events has no entry for a lecture that never takes place in the term.
func (c *Calendar) events(meetings []*agenda.Meeting, now time.Time) map[*agenda.Meeting]*ics.VEvent {
	events := map[*agenda.Meeting]*ics.VEvent{}
	for _, meeting := range meetings {
		if first, last, holidays := c.occurrences(c.weekdays[meeting.Day]); !first.IsZero() {
			event := c.event(meeting, now)
			c.repeat(event, meeting, first, last, holidays)
			events[meeting] = event
		}
	}
	return events
}

// event says what a lecture is. Its UID leaves out when and where, so that a lecture that has moved
// is the same event, and its sequence number rises with the clock, so that the later file wins.
func (c *Calendar) event(meeting *agenda.Meeting, now time.Time) *ics.VEvent {
	course := &c.problem.Courses[meeting.Course]
	identity := sha256.Sum256(fmt.Appendf(nil, "%q %s %q %d", c.problem.Name, c.first.Format(time.DateOnly), course.Name, meeting.Number))
	event := ics.NewEvent(fmt.Sprintf("%x@pincer", identity[:16]))
	event.SetDtStampTime(now)
	event.SetSequence(int(now.Unix() / 60))
	event.SetSummary(oneLine(course.Name))
	if meeting.Room != timetable.None {
		event.SetLocation(oneLine(c.problem.Rooms[meeting.Room].Name))
	}
	if teachers := course.Teachers(); len(teachers) > 0 {
		event.SetDescription(oneLine("Taught by " + phrase.List(teachers, len(teachers))))
	}
	return event
}

// repeat says when a lecture is. All times are on the local clock but the end of the rule, which
// the standard wants in UTC.
func (c *Calendar) repeat(event *ics.VEvent, meeting *agenda.Meeting, first, last time.Time, holidays []time.Time) {
	start, end := c.periods[meeting.Slot].start, c.periods[meeting.Slot+len(meeting.Rows)-1].end
	local := ics.WithTZID(c.zone.String())
	event.SetProperty(ics.ComponentPropertyDtStart, first.Add(start).Format(wallClock), local)
	event.SetProperty(ics.ComponentPropertyDtEnd, first.Add(end).Format(wallClock), local)
	until := time.Date(last.Year(), last.Month(), last.Day(), 23, 59, 59, 0, c.zone)
	event.AddRrule("FREQ=WEEKLY;UNTIL=" + until.UTC().Format(wallClock) + "Z")
	for _, holiday := range holidays {
		event.AddExdate(holiday.Add(start).Format(wallClock), local)
	}
}

// timeZone states the zone's offset from before the term, and each change of it until after.
func (c *Calendar) timeZone() *ics.VTimezone {
	const step = 15 * time.Minute // clocks are changed on the quarter hour
	zone := ics.NewTimezone(c.zone.String())
	from, to := c.first.AddDate(0, 0, -2), c.last.AddDate(0, 0, 3)
	_, before := from.In(c.zone).Zone()
	for now := from; now.Before(to); now = now.Add(step) {
		name, offset := now.In(c.zone).Zone()
		if offset == before && now.After(from) {
			continue
		}
		var observance ics.ComponentBase
		observance.SetProperty(ics.ComponentPropertyDtStart, now.In(time.FixedZone("", before)).Format(wallClock))
		observance.SetProperty(ics.ComponentProperty(ics.PropertyTzoffsetfrom), offsetText(before))
		observance.SetProperty(ics.ComponentProperty(ics.PropertyTzoffsetto), offsetText(offset))
		observance.SetProperty(ics.ComponentProperty(ics.PropertyTzname), name)
		if now.In(c.zone).IsDST() {
			zone.Components = append(zone.Components, &ics.Daylight{ComponentBase: observance})
		} else {
			zone.Components = append(zone.Components, &ics.Standard{ComponentBase: observance})
		}
		before = offset
	}
	return zone
}

func offsetText(seconds int) string {
	return time.Time{}.In(time.FixedZone("", seconds)).Format("-0700")
}
