package definition

import (
	"slices"

	"github.com/pincer-timetabling/pincer/internal/pb"
)

// kinds returns the units of each kind of rule on a week or a route.
var kinds = map[string]func(ruled) []pb.Lit{
	"max_per_day":       func(r ruled) []pb.Lit { return daily(r.seen(), r.over) },
	"min_per_day":       func(r ruled) []pb.Lit { return daily(r.seen(), r.underUnlessFree) },
	"long_days":         func(r ruled) []pb.Lit { return each(r.seen(), r.long) },
	"max_in_a_row":      func(r ruled) []pb.Lit { return daily(r.seen(), r.runsFrom) },
	"long_runs":         func(r ruled) []pb.Lit { return daily(r.seen(), r.longRuns) },
	"max_days":          func(r ruled) []pb.Lit { return r.over(r.working(r.seen())) },
	"min_days":          func(r ruled) []pb.Lit { return r.under(r.working(r.seen()), r.Value) },
	"max_gaps_per_day":  func(r ruled) []pb.Lit { return daily(r.Days(r.counted(r.gaps)), r.over) },
	"max_idle_per_day":  func(r ruled) []pb.Lit { return daily(r.Days(r.counted(r.gaps)), r.over) },
	"max_gaps_per_week": func(r ruled) []pb.Lit { return r.over(r.counted(r.gaps)) },
	"max_idle_per_week": func(r ruled) []pb.Lit { return r.over(r.counted(r.gaps)) },
	"max_late_per_week": func(r ruled) []pb.Lit { return r.over(r.counted(r.late)) },

	"max_building_changes_per_day":  func(r ruled) []pb.Lit { return daily(r.Days(r.moves(r.Problem.PeriodsPerDay)), r.over) },
	"max_building_changes_per_week": func(r ruled) []pb.Lit { return r.over(r.moves(r.Problem.PeriodsPerDay)) },
	"time_to_change_building":       func(r ruled) []pb.Lit { return r.moves(r.Value) },
	"time_to_change_room":           func(r ruled) []pb.Lit { return r.moves(r.Value) },
	"max_rooms":                     func(r ruled) []pb.Lit { return r.over(r.working(r.visits(false))) },
}

func daily(days [][]pb.Lit, units func(day []pb.Lit) []pb.Lit) []pb.Lit {
	return slices.Concat(each(days, units)...)
}

func (r ruled) sees(period int) bool { return r.setting.Slots>>(period%r.Problem.PeriodsPerDay)&1 != 0 }

// only makes a week false outside some periods.
func only(week []pb.Lit, among func(period int) bool) []pb.Lit {
	for period := range week {
		if !among(period) {
			week[period] = pb.False
		}
	}
	return week
}

// seen says for each day and slot whether the subject is taught then, and the rule sees it.
func (r ruled) seen() [][]pb.Lit { return r.Days(only(r.Busy(r.courses), r.sees)) }

// counted returns a week of free periods, of which the rule counts those that it lists or else sees.
func (r ruled) counted(free func(day []pb.Lit) []pb.Lit) []pb.Lit {
	if r.kind.HasSlots() {
		return only(daily(r.seen(), free), r.sees)
	}
	return only(daily(r.seen(), free), r.setting.Periods.Has)
}

func (r ruled) underUnlessFree(day []pb.Lit) []pb.Lit { return r.light(day, r.Value) }

func (r ruled) long(day []pb.Lit) pb.Lit { return r.AtLeast(r.Value+1, day) }

// runsFrom says for each slot whether it and the next so many are all taught.
func (r ruled) runsFrom(day []pb.Lit) []pb.Lit {
	return upTo(max(len(day)-r.Value, 0), func(slot int) pb.Lit { return r.And(day[slot : slot+r.Value+1]...) })
}

func (r ruled) longRuns(day []pb.Lit) []pb.Lit {
	runs := r.runsFrom(day)
	return upTo(len(runs), func(slot int) pb.Lit { return r.And(-at(day, slot-1), runs[slot]) })
}

// late says for each slot whether the day's first lecture comes after it.
func (r ruled) late(day []pb.Lit) []pb.Lit {
	return upTo(len(day), func(slot int) pb.Lit { return r.And(-r.Or(day[:slot+1]...), r.Or(day...)) })
}

// visits says, for each building or room that the rule sees and each period, whether a meeting has its
// first period there and then, or its last.
func (r ruled) visits(last bool) (weeks [][]pb.Lit) {
	sites := r.buildings()
	if r.kind.ByRoom {
		sites = upTo(len(sites), func(room int) int { return room })
	}
	for _, site := range slices.Compact(slices.Sorted(slices.Values(sites))) {
		there := func(room int) bool { return sites[room] == site && r.setting.Admits(room) }
		weeks = append(weeks, upTo(r.Problem.Periods(), func(period int) pb.Lit {
			return r.Or(each(r.courses, func(c int) pb.Lit {
				start := period
				if last {
					start -= max(r.Problem.Courses[c].Length, 1) - 1
				}
				return r.And(at(r.Starts[c], start), r.inAny(c, period, there))
			})...)
		}))
		r.checkSize()
	}
	return weeks
}

// moves says for each period whether a meeting starts in it away from one that ended last on that
// day, with fewer periods between them than a pause.
func (r ruled) moves(pause int) []pb.Lit {
	starts, ends := r.visits(false), r.visits(true)
	return upTo(r.Problem.Periods(), func(period int) pb.Lit {
		var moves, since []pb.Lit
		for end := period - 1; end >= period-min(pause, period%r.Problem.PeriodsPerDay); end-- {
			ended := each(ends, func(week []pb.Lit) pb.Lit { return week[end] })
			for site, week := range starts {
				if week[period] != pb.False {
					elsewhere := r.Or(slices.Concat(ended[:site], ended[site+1:])...)
					moves = append(moves, r.And(week[period], elsewhere, -r.Or(since...)))
				}
			}
			since = append(since, r.Or(ended...))
		}
		r.checkSize()
		return r.Or(moves...)
	})
}
