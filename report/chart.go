package report

import (
	"fmt"
	"strings"

	"github.com/pincer-timetabling/pincer/internal/look"
)

func (o *outcome) chart() *look.Chart {
	var history []look.Moment
	for _, then := range o.History {
		history = append(history, look.Moment{Elapsed: then.Elapsed, Cost: then.Cost, Bound: then.Bound, HasCost: then.HasCost})
	}
	c := look.NewChart(history, look.Moment{Elapsed: o.Elapsed, Cost: o.cost, Bound: o.bound}, o.figure)
	if c != nil {
		c.Caption = o.caption(c.Clipped)
	}
	return c
}

// caption says in words what the chart shows.
func (o *outcome) caption(clipped bool) string {
	sentences := []string{"The run took " + duration(o.Elapsed) + "."}
	fell, rose := o.lastMoves()
	if fell > 0 {
		sentences = append(sentences, fmt.Sprintf("The cost reached %s after %s.", o.figure(o.cost), duration(fell)))
	}
	if rose > 0 {
		sentences = append(sentences, fmt.Sprintf("The proof reached %s after %s.", o.figure(o.bound), duration(rose)))
	}
	if clipped {
		sentences = append(sentences, "The first timetables cost more than the chart shows.")
	}
	return strings.Join(sentences, " ")
}
