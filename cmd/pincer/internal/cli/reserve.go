package cli

import (
	"path/filepath"
	"strings"
	"time"

	"github.com/pincer-timetabling/pincer/timetable"
)

// What the outputs take to write, at twice the processor time measured on ten copies of
// erlangen2012_2, to allow for a slower or busier machine.
const (
	// perCell is for a cell of a workbook, whose grids stop at about maxCells for curricula, and at
	// maxOtherCells each for teachers and rooms.
	perCell       = 1700 * time.Nanosecond
	maxCells      = 1_000_000
	maxOtherCells = 200_000
	// perDatum is for a name or number of the instance, which a JSON result and a report each encode.
	perDatum = 250 * time.Nanosecond
	// perLecture is for a lecture in a report's weeks, which stop at about maxLectures.
	perLecture  = 10 * time.Microsecond
	maxLectures = 50_000
	// perCalendar is for a calendar's file, and perEvent for a lecture in one. A file took 0.75 ms of the
	// processor, on one copy; the rest is a guess at its wait for the disk.
	perCalendar = 2 * time.Millisecond
	perEvent    = 50 * time.Microsecond
)

// writingSlack is the writing that fits in after the time limit, beside the workers' wind-down.
const writingSlack = 250 * time.Millisecond

// solvingTime is the time limit less what must be kept back for writing, which is half at most.
func (j *job) solvingTime(limit time.Duration) time.Duration {
	return limit - min(max(j.writingTime()-writingSlack, 0), limit/2)
}

// writingTime estimates how long the outputs take once the run has ended.
func (j *job) writingTime() (total time.Duration) {
	p := j.task.Problem
	data, lectures, lecturesShown := dataOf(p), 0, 0
	for _, course := range p.Courses {
		lectures += course.Lectures
	}
	for _, curriculum := range p.Curricula {
		for _, c := range curriculum.Courses {
			lecturesShown += p.Courses[c].Lectures
		}
	}
	teachers := len(p.Teachers())
	if strings.EqualFold(filepath.Ext(j.flags.output), ".xlsx") {
		week := (p.Days + 1) * (p.PeriodsPerDay + 3)
		cells := 5*lectures + min(len(p.Curricula)*week, maxCells) + min(teachers*week, maxOtherCells) + min(len(p.Rooms)*week, maxOtherCells)
		total += 2 * time.Duration(cells) * perCell // the last write may have to wait for the one before
	}
	if j.flags.report != "" {
		total += time.Duration(data)*perDatum + time.Duration(min(lecturesShown+2*lectures, maxLectures))*perLecture
	}
	if j.flags.json {
		total += time.Duration(data) * perDatum
	}
	if path := j.flags.calendars.path; isCalendarFile(path) {
		total += time.Duration(lectures) * perEvent
	} else if path != "" {
		total += time.Duration(len(p.Curricula)+teachers+len(p.Rooms))*perCalendar + time.Duration(lecturesShown+3*lectures)*perEvent
	}
	return total
}

// dataOf counts the names and numbers of an instance.
func dataOf(p *timetable.Problem) (data int) {
	for _, course := range p.Courses {
		data += 5 + 2*len(course.Unavailable) + len(course.UnsuitableRooms)
	}
	for _, curriculum := range p.Curricula {
		data += 1 + len(curriculum.Courses)
	}
	for _, rule := range p.Rules {
		data += 5 + len(rule.Courses) + 2*len(rule.Periods) + len(rule.Rooms) + len(rule.Slots) + 4*len(rule.Lectures)
	}
	return data
}
