package report

import (
	"fmt"

	"github.com/pincer-timetabling/pincer/host"
)

// certified says how much of the verdict the run's certificate covers, if it wrote one. Writing one verifies nothing.
func (o *outcome) certified() string {
	const check = "which an independent checker can confirm with pincer verify"
	switch c := o.Certificate; {
	case c == nil:
		return ""
	case c.Infeasible:
		return "The certificate holds a proof that there is no timetable, " + check + "."
	case o.Status == host.Infeasible:
		return "The certificate holds no proof of this, so it rests on Pincer alone."
	case c.Bound < o.bound:
		return fmt.Sprintf("The certificate holds a proof of a bound of only %s, %s. The bound of %s rests on Pincer alone.",
			o.figure(c.Bound), check, o.figure(o.bound))
	default:
		return fmt.Sprintf("The certificate holds a proof of a bound of %s, %s.", o.figure(c.Bound), check)
	}
}
