package daycolumns

import (
	"math/bits"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/timetable"
)

// optimum returns the periods of the master's solution, if they are whole and cost no more than the bound. It
// returns none for an instance that the week does not state in full.
func (r *run) optimum() timetable.Timetable {
	in, chosen := r.account.Instance(), make([]column, len(r.week.days))
	for _, col := range r.generator.master.columns {
		if col.block < len(chosen) && col.share > chosen[col.block].share {
			chosen[col.block] = col
		}
	}
	final := ledger.Claim{Method: catalog.DayColumns, Counts: charged(), Tight: true}
	relaxed := in.Slots > maxSlots || !r.account.CoveredBy(final)
	if relaxed || slices.ContainsFunc(chosen, func(col column) bool { return col.share == 0 }) {
		return nil
	}
	r.week.impose(nil)
	periods, total := timetable.Timetable{}, cost(0)
	for c, co := range r.week.courses[:len(in.Courses)] {
		counts, before := make(spread, len(chosen)), len(periods)
		for d, col := range chosen {
			for slots := col.choice[c]; slots != 0; slots &= slots - 1 {
				counts[d]++
				periods = append(periods, timetable.Lecture{Course: in.Courses[c].Origin, Room: timetable.None, Period: d*in.Slots + bits.TrailingZeros8(slots)})
			}
		}
		if total += co.shortfall(counts.workingDays()); len(periods)-before != co.lectures {
			return nil
		}
	}
	for _, col := range chosen {
		total += col.cost
	}
	if r.week.roundUp(total) > r.account.Value() {
		return nil
	}
	r.account.Raise(final)
	return periods
}
