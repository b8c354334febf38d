package look

import (
	"fmt"
	"math"
	"strings"
	"time"
)

const (
	// headroom is how far above the final cost the chart reaches. The first timetables of a run
	// cost a hundred times the last, and would flatten all that follows.
	headroom = 3
	// maxIntervals leaves room for an axis's labels on a phone.
	maxIntervals = 5
)

// Moment is how a run stood at one time.
type Moment struct {
	Elapsed     time.Duration
	Cost, Bound int
	HasCost     bool
}

// Chart shows cost and bound over time. Positions are percentages of the plot, from its top left.
type Chart struct {
	// Cost, Bound and Gap are SVG paths. Cost and Gap are empty without a timetable.
	Cost, Bound, Gap  string
	CostEnd, BoundEnd float64
	Times, Points     []Tick
	// Clipped says that the first timetables cost more than the chart shows.
	Clipped bool
	// Caption is for the page to fill in.
	Caption string
}

// Tick is a label on an axis.
type Tick struct {
	At    float64
	Label string
}

// Percent returns a share in percent, no more exactly than a screen can show.
func Percent(part, whole float64) float64 { return math.Round(10_000*part/whole) / 100 }

// Axis returns round ticks that span some costs, and how far below the top a cost is drawn.
func Axis(least, most int, figure func(int) string) (ticks []Tick, height func(int) float64) {
	step := max(roundStep(float64(max(most-least, 1))/maxIntervals), 1)
	bottom := step * math.Floor(float64(least)/step)
	top := max(step*math.Ceil(float64(most)/step), bottom+step)
	height = func(value int) float64 { return Percent(top-float64(value), top-bottom) }
	for value := bottom; value <= top; value += step {
		ticks = append(ticks, Tick{height(int(value)), figure(int(value))})
	}
	return ticks, height
}

// NewChart draws a run's history up to the present, with figure to write a cost.
func NewChart(history []Moment, now Moment, figure func(int) string) *Chart {
	if len(history) == 0 {
		return nil
	}
	highest := now.Bound
	for _, moment := range history {
		if moment.HasCost {
			highest = max(highest, moment.Cost)
		}
	}
	points, unclipped := Axis(0, min(highest, max(headroom*now.Cost, now.Bound, 10)), figure)
	end := max(now.Elapsed, history[len(history)-1].Elapsed, time.Millisecond)
	// A value above the top is drawn just outside the plot, which clips it.
	height := func(value int) float64 { return max(unclipped(value), -5) }

	c := &Chart{CostEnd: height(now.Cost), BoundEnd: height(now.Bound), Times: timeTicks(end), Points: points, Clipped: height(highest) < 0}
	c.trace(history, end, height)
	return c
}

// trace draws both values as steps, and the gap as the area between them.
func (c *Chart) trace(history []Moment, end time.Duration, height func(int) float64) {
	var cost, bound, gap strings.Builder
	bound.WriteString("M0 100")
	for i, now := range history {
		from, to := Percent(float64(now.Elapsed), float64(end)), 100.0
		if i+1 < len(history) {
			to = Percent(float64(history[i+1].Elapsed), float64(end))
		}
		fmt.Fprintf(&bound, "H%gV%g", from, height(now.Bound))
		if !now.HasCost {
			continue
		}
		if cost.Len() == 0 {
			fmt.Fprintf(&cost, "M%g %g", from, height(now.Cost))
		}
		fmt.Fprintf(&cost, "V%gH%g", height(now.Cost), to)
		fmt.Fprintf(&gap, "M%g %gH%gV%gH%gZ", from, height(now.Cost), to, height(now.Bound), from)
	}
	c.Cost, c.Bound, c.Gap = cost.String(), bound.String()+"H100", gap.String()
}

// roundStep returns the least of 1, 2 or 5 times a power of ten that is at least some value.
func roundStep(least float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= least {
			return factor * power
		}
	}
	return 10 * power
}

func timeTicks(end time.Duration) []Tick {
	span, unit := end.Seconds(), "s"
	switch {
	case end >= 3*time.Hour:
		span, unit = end.Hours(), "h"
	case end >= 5*time.Minute:
		span, unit = end.Minutes(), "min"
	}
	step := roundStep(span / (maxIntervals + 1))
	var ticks []Tick
	for i := 0.0; i*step <= span; i++ {
		ticks = append(ticks, Tick{Percent(i*step, span), fmt.Sprintf("%.4g %s", i*step, unit)})
	}
	return ticks
}
