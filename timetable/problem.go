// Package timetable defines the curriculum-based course timetabling problem, its five standard
// formulations, the rules that a faculty can add, and the reference scorer that judges every
// timetable, whoever made it.
//
// Courses, rooms and curricula are referred to by their index in the [Problem]. A period is an
// index into the week: day*PeriodsPerDay + slot.
package timetable

import "fmt"

// Problem is one faculty's week. Build it in code or read it with the format package, and do not
// change it while a run is using it.
type Problem struct {
	Name          string
	Days          int
	PeriodsPerDay int

	// DayLabels and PeriodLabels name the days ("Monday") and the periods of a day ("09:00").
	// Each is empty or complete.
	DayLabels    []string
	PeriodLabels []string

	// Extended says that the problem carries the data that UD3 to UD5 need: the daily load,
	// double lectures, unsuitable rooms and buildings.
	Extended bool
	// MinDailyLectures and MaxDailyLectures bound a curriculum's load on a day that it has any.
	MinDailyLectures int
	MaxDailyLectures int

	Courses   []Course
	Rooms     []Room
	Curricula []Curriculum
	Rules     []Rule
}

// Course is a series of weekly lectures.
type Course struct {
	Name string
	// Teacher is a name, or empty if the course has no teacher. CoTeachers are any further ones.
	// Courses with a teacher in common never share a period.
	Teacher    string
	CoTeachers []string
	// Lectures is the number of periods taught in a week, each a row of the timetable. They come in
	// meetings of Length periods, back to back in one day and one room; zero stands for one. So
	// what a file calls two lectures of length three has Lectures 6 and Length 3.
	Lectures, Length int
	// NoRoom says that the course needs no room. Its rows have the room [None].
	NoRoom         bool
	MinWorkingDays int
	Students       int
	// DoubleLectures asks that lectures on one day be adjacent and in one room.
	DoubleLectures bool
	// Unavailable lists the periods in which the course cannot be taught. Repeats are harmless.
	Unavailable []int
	// UnsuitableRooms lists the rooms that do not suit the course. Repeats are harmless.
	UnsuitableRooms []int
}

// Teachers lists all of the course's teachers.
func (c *Course) Teachers() []string {
	if c.Teacher == "" {
		return nil
	}
	return append([]string{c.Teacher}, c.CoTeachers...)
}

// Meetings returns how many times a week the course meets.
func (c *Course) Meetings() int { return c.Lectures / max(c.Length, 1) }

// Room holds one lecture in each period.
type Room struct {
	Name     string
	Capacity int
	// Building is a name. Students travel between rooms whose buildings differ.
	Building string
}

// Curriculum is a set of courses that the same students take, so no two of them share a period.
type Curriculum struct {
	Name    string
	Courses []int
}

// Lecture is one period taught: a course in a room, or in [None] if it needs no room.
type Lecture struct {
	Course int
	Room   int
	Period int
}

// Timetable lists placed lectures in any order.
type Timetable []Lecture

// Periods returns the number of periods in the week.
func (p *Problem) Periods() int { return p.Days * p.PeriodsPerDay }

// Period returns the period of a day's slot. Both count from zero.
func (p *Problem) Period(day, slot int) int { return day*p.PeriodsPerDay + slot }

// DaySlot is the inverse of [Problem.Period].
func (p *Problem) DaySlot(period int) (day, slot int) {
	return period / p.PeriodsPerDay, period % p.PeriodsPerDay
}

// DayName returns the label of a day, or else "day N", counted from zero as in the standard files.
func (p *Problem) DayName(day int) string {
	if day < len(p.DayLabels) {
		return p.DayLabels[day]
	}
	return fmt.Sprintf("day %d", day)
}

// SlotName returns the label of a day's slot, or else "period N", counted from zero.
func (p *Problem) SlotName(slot int) string {
	if slot < len(p.PeriodLabels) {
		return p.PeriodLabels[slot]
	}
	return fmt.Sprintf("period %d", slot)
}

// PeriodName names a period of the week, as in "Monday 09:00" or "day 0 period 2".
func (p *Problem) PeriodName(period int) string {
	day, slot := p.DaySlot(period)
	return p.DayName(day) + " " + p.SlotName(slot)
}
