package daycolumns

// A curriculum with an odd number of lectures has an odd number of days with an odd number. The master would
// evade that by mixing plans, so each such curriculum takes part as one more course, which is taught once on
// each of its odd days. It follows a day's real courses in plans, spreads and prices.

import (
	"slices"

	"github.com/pincer-timetabling/pincer/internal/instance"
)

func isOdd(in *instance.Instance, curriculum instance.Curriculum) bool {
	return in.LecturesOf(curriculum.Courses)%2 == 1
}

// newParity returns the course that stands for an odd curriculum on the days of its piece.
func newParity(days []*day, of copyOf) *course {
	co := &course{copies: []copyOf{of}, odd: true, lectures: len(days), enough: len(days), fines: make([]cost, len(days)+1)}
	for _, d := range days {
		co.most = append(co.most, d.most[of.index])
	}
	return co
}

func parity(union pattern) int { return lectures(union) % 2 }

// addParity gives a price to the parity of a factor. With none it is always even.
func (d *day) addParity(f int) {
	d.odd, d.most = append(d.odd, f), append(d.most, min(f+1, 1))
}

// withParities completes a plan of the real courses.
func (d *day) withParities(chosen plan) plan {
	chosen = slices.Concat(chosen[:len(d.courses)], make(plan, len(d.odd)))
	for i, f := range d.odd {
		if f != none {
			chosen[len(d.courses)+i] = pattern(parity(d.factors[f].union(chosen)))
		}
	}
	return chosen
}
