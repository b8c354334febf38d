package anneal

import (
	"iter"
	"math"
	"time"

	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/timetable"
)

// span is a temperature at the start and at the end of a cooling.
type span struct{ from, to float64 }

// at interpolates geometrically, for a progress from 0 to 1.
func (s span) at(progress float64) float64 { return s.from * math.Pow(s.to/s.from, progress) }

// polishFrom is where a round turns to the rooms, which freeze later than the periods.
const polishFrom = 0.93

// The mixes of moves, as tuned on the ITC2007 instances. While periods are sought, rooms move just
// enough to keep up. In a polish the rooms are what is left to gain, so a quarter of all moves is theirs.
var (
	exploringMix = Climate{RoomShare: 0.05, RehouseShare: 0.001, ChainShare: 0.6, BlockShare: 0.3}
	polishingMix = Climate{RoomShare: 0.25, RehouseShare: 0.03, ChainShare: 0.5, BlockShare: 0.15, LeastPrice: strictPrice}
	// mending cares for no cost, so that only the prices of broken rules steer it.
	mending = Climate{RoomShare: 0.1, ChainShare: 0.3}.at(math.Inf(1), math.Inf(1))
)

func (c Climate) at(temperature, continuity float64) Climate {
	c.Temperature, c.ContinuityTemperature = temperature, continuity
	return c
}

// Explore returns the climate at some progress, from 0 to 1, of a round that forgets the timetable
// it starts from.
func (t *Tables) Explore(progress float64) Climate {
	if progress >= polishFrom {
		return t.polishClimate(coldPolish, (progress-polishFrom)/(1-polishFrom))
	}
	temperature := t.exploring.at(progress / polishFrom)
	return exploringMix.at(temperature, temperature)
}

// polish is a cooling that keeps good periods and fits the rooms to them. Its temperatures are
// multiples of the least weights.
type polish struct{ time, continuity span }

// A cold polish hardly ever gives up a point of the periods, and is enough for most leads. A warm
// one does so for a moment, which it takes where rooms are tight or travel is charged.
var (
	coldPolish = polish{time: span{0.11, 0.11}, continuity: span{0.28, 0.12}}
	warmPolish = polish{time: span{0.17, 0.13}, continuity: span{0.6, 0.12}}
)

func (t *Tables) polishClimate(p polish, progress float64) Climate {
	return polishingMix.at(p.time.at(progress)*t.timeUnit, p.continuity.at(progress)*t.continuityUnit)
}

// Polish runs the nth polish of a run, and yields the time that each batch took. Each polish is a
// little longer than the last, and after the first few, most are warm.
func (s *State) Polish(n int) iter.Seq[time.Duration] {
	const (
		proposalsPerLecture = 3000 // enough for most leads, in a quarter of a second on a faculty
		growth              = 1.3
		longest             = 30 // times the first; another lead is then the better bet
		coldAtFirst         = 2
		coldEvery           = 3
	)
	batches := 1 + int(proposalsPerLecture*float64(s.Lectures())*min(math.Pow(growth, float64(n)), longest)/Batch)
	kind := warmPolish
	if n < coldAtFirst || n%coldEvery == 0 {
		kind = coldPolish
	}
	return func(yield func(time.Duration) bool) {
		for batch := range batches {
			began := time.Now()
			if s.Run(s.polishClimate(kind, float64(batch)/float64(batches)), Batch); !yield(time.Since(began)) {
				return
			}
		}
	}
}

// Periods freeze at temperatures in proportion to what a badly placed lecture costs, which is a
// penalty in each of its curricula. A round spends its time between these shares of that cost.
const (
	// meltingShare is of a heavy lecture, or those in most curricula would never move.
	meltingShare = 0.3
	// frozenShare is of an average lecture, and frozenUnits is the limit for the lightest.
	frozenShare = 0.06
	frozenUnits = 0.4
	// Without rooms to hold them, lectures melt sooner, and the last details are left to a polish. So
	// a sketch starts cooler and ends warmer by this share.
	sketchMargin = 0.15
)

// measureScales derives the temperatures from the weights and the shape of the instance.
func (t *Tables) measureScales() {
	w := t.weights
	t.timeUnit = float64(w.LeastOf(instance.TimeTerms()...))
	t.continuityUnit = float64(w.LeastOf(timetable.RoomStability, timetable.Travel))
	lectures, sum, squares := 1.0, t.timeUnit, t.timeUnit*t.timeUnit // one light lecture, lest there be none
	for c, course := range t.courses {
		copies := 0
		for _, q := range course.curricula {
			copies += int(q.copies)
		}
		inCurricula := float64(copies * max(w.Isolated, w.Windows, w.Load, w.Travel))
		// A lecture on a wrong day costs a working day about every other time.
		weight := max(inCurricula, float64(w.MinDays)/2, float64(t.heaviestRule(c)), t.timeUnit)
		count := float64(course.end - course.first)
		lectures, sum, squares = lectures+count, sum+count*weight, squares+count*weight*weight
	}
	t.exploring = span{from: meltingShare * squares / sum, to: min(frozenShare*sum/lectures, frozenUnits*t.timeUnit)}
	t.sketching = span{from: (1 - sketchMargin) * t.exploring.from, to: (1 + sketchMargin) * t.exploring.to}
}

// heaviestRule returns the greatest weight of a rule on a course.
func (t *Tables) heaviestRule(c int) (weight int) {
	for _, each := range t.in.Places(c) {
		weight = max(weight, each)
	}
	for _, i := range t.courses[c].subjects {
		for _, rule := range t.subjects[i].rules {
			weight = max(weight, rule.Weight)
		}
	}
	return weight
}
