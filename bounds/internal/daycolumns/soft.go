package daycolumns

import "math"

// A soft minimum dips below the plain one where two amounts are close. So a pattern that is nearly the
// cheapest still counts, and an ascent does not stall at a tie. The dip steers how costs are shifted, and a
// network's bound is true however they are.

// temperature is how far apart two amounts are, as a power of two, where a network's dip ends.
type temperature uint8

const (
	warm   temperature = 10 // a quarter of a unit, where the ascent is quick
	cool   temperature = 8  // enough for prices that column generation will improve
	cold   temperature = 5  // where the ascent all but stalls
	frozen temperature = 0  // no dip
)

// softness returns the range for [softMin] that dips about as much.
func (t temperature) softness() cost { return 1 << t / 4 }

// softMin returns -r log(exp(-a/r) + exp(-b/r)) for a range r, or the exact minimum where that is zero.
func softMin(a, b, softness cost) cost {
	const negligible = 10 // ranges apart, where the dip is below 0.0001 of one
	low, apart := min(a, b), max(a, b)-min(a, b)
	if apart >= negligible*softness {
		return low
	}
	return low - cost(float64(softness)*math.Log(1+math.Exp(-float64(apart)/float64(softness))))
}
