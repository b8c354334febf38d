package repair

import (
	"maps"
	"slices"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/timetable"
)

// distance counts the changes from an old timetable, and states them as rules.
type distance struct {
	// Of all its rows, some are lost whatever is done. The others are listed once each.
	rows, lost int
	listed     timetable.Timetable
	isListed   map[timetable.Lecture]bool
}

func newDistance(task host.Task, r Request) *distance {
	in := instance.New(task.Problem, task.Formulation)
	d := &distance{rows: len(r.Old) + len(r.Lapsed), isListed: map[timetable.Lecture]bool{}}
	for _, at := range r.Old {
		housed := at.Room == timetable.None || in.Allowed(at.Course, at.Room) && !in.Rooms[at.Room].Closed.Has(at.Period)
		if housed && in.IsOpen(at.Course, at.Period) && !d.isListed[at] {
			d.listed, d.isListed[at] = append(d.listed, at), true
		}
	}
	d.lost = d.rows - len(d.listed)
	return d
}

// changes counts the old rows that a feasible timetable lacks.
func (d *distance) changes(t timetable.Timetable) int {
	changes := d.rows
	for _, at := range t {
		if d.isListed[at] {
			changes--
		}
	}
	return changes
}

// fixesAll reports whether a timetable within an allowance is the only one, as none of its rows may move.
func (d *distance) fixesAll(allowance int, t timetable.Timetable) bool {
	return allowance == d.lost && len(t) == len(d.listed)
}

// limited returns a task whose timetables are those within an allowance.
func (d *distance) limited(task host.Task, allowance int) host.Task {
	if allowance >= d.rows {
		return task
	}
	p := *task.Problem
	p.Rules = append(slices.Clip(p.Rules), timetable.Rule{Kind: "keep", Lectures: d.listed, Value: allowance - d.lost})
	task.Problem = &p
	return task
}

// charged returns a task that costs a point for each listed row that is changed, and its own cost so many
// times over, or as many as the limits on weights allow. Each course has a rule of its own, so that
// components stay apart.
func (d *distance) charged(task host.Task, times int) host.Task {
	p := *task.Problem
	for _, term := range timetable.Terms() {
		times = min(times, timetable.MaxWeight/max(task.Formulation.Weight(term), 1))
	}
	for _, rule := range p.Rules {
		times = min(times, timetable.MaxRuleWeight/max(rule.Weight, 1))
	}
	for _, term := range timetable.Terms() {
		task.Formulation, _ = task.Formulation.WithWeight(term, times*task.Formulation.Weight(term)) // which is within the limit
	}
	p.Rules = slices.DeleteFunc(slices.Clone(p.Rules), func(rule timetable.Rule) bool { return times == 0 && isWish(rule) })
	for i := range p.Rules {
		p.Rules[i].Weight *= times
	}
	byCourse := map[int]timetable.Timetable{}
	for _, at := range d.listed {
		byCourse[at.Course] = append(byCourse[at.Course], at)
	}
	for _, c := range slices.Sorted(maps.Keys(byCourse)) {
		p.Rules = append(p.Rules, timetable.Rule{Kind: "keep", Lectures: byCourse[c], Weight: 1})
	}
	task.Problem = &p
	return task
}

func isWish(rule timetable.Rule) bool { return rule.Weight > 0 }

func hasWishes(p *timetable.Problem) bool { return slices.ContainsFunc(p.Rules, isWish) }
