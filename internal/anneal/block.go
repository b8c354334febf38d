package anneal

// A block move takes a lecture to another period together with its neighbours in the day. Moved one
// at a time they would each be isolated on the way, which a cold search never accepts. It is a
// Kempe chain on each of up to three pairs of periods.

// offset returns the period some slots later on the same day, or none.
func (w *week) offset(period, slots int32) int32 {
	if later := period + slots; later >= 0 && later < w.periods && w.when[later].day == w.when[period].day {
		return later
	}
	return none
}

// planBlock plans a block move, if it can. Between two days the block is shifted or mirrored, and
// within one it is mirrored.
func (w *week) planBlock(l int32) bool {
	at, draw := w.lectures[l], w.random.next()
	period, direction := w.anyPeriod(at.course, draw), int32(-1)
	if w.when[at.period].day != w.when[period].day && draw>>32&1 == 0 {
		direction = 1
	}
	w.startPlan()
	w.enlist(step{l, period, none})
	for side := int32(-1); side <= 1; side += 2 {
		if next := w.offset(at.period, side); next != none {
			w.enlistRivals(at.course, next, w.offset(period, direction*side))
		}
	}
	return w.closeChain()
}

// blockDelta returns the plan's change in time terms, by making it in the masks and taking it back.
func (w *week) blockDelta() int {
	delta := 0
	for _, move := range w.plan {
		at := &w.lectures[move.lecture]
		from, to := w.when[at.period], w.when[move.period]
		delta += w.toggleCourse(at.course, from) + w.toggleCourse(at.course, to)
		for _, q := range w.courses[at.course].curricula {
			left, entered := &w.curriculumDays[q.firstDay+from.day], &w.curriculumDays[q.firstDay+to.day]
			change := w.dayCost(*left^from.slot) - w.dayCost(*left)
			*left ^= from.slot
			change += w.dayCost(*entered^to.slot) - w.dayCost(*entered)
			*entered ^= to.slot
			delta += int(q.copies) * change
		}
	}
	for _, move := range w.plan {
		at := &w.lectures[move.lecture]
		from, to := w.when[at.period], w.when[move.period]
		w.toggleCourse(at.course, from)
		w.toggleCourse(at.course, to)
		for _, q := range w.courses[at.course].curricula {
			w.curriculumDays[q.firstDay+from.day] ^= from.slot
			w.curriculumDays[q.firstDay+to.day] ^= to.slot
		}
	}
	return delta
}
