package daycolumns

import "math/bits"

// maxSlots is the longest day that is priced whole. Its patterns number 64, so a set of them is
// one machine word.
const maxSlots = 6

const patterns = 1 << maxSlots

// pattern has a bit for each slot of a day in which a course or a curriculum has a lecture.
type pattern = uint8

// lectures counts a pattern's slots.
func lectures(p pattern) int { return bits.OnesCount8(p) }

// patternSet has a bit for each pattern.
type patternSet uint64

func only(p pattern) patternSet { return 1 << (p % patterns) }

// first returns the lowest pattern of a set that is not empty.
func (s patternSet) first() pattern { return pattern(bits.TrailingZeros64(uint64(s))) % patterns }

// rest returns the set without its first pattern.
func (s patternSet) rest() patternSet { return s & (s - 1) }

func (s patternSet) size() int { return bits.OnesCount64(uint64(s)) }

func (s patternSet) has(p pattern) bool { return s&only(p) != 0 }

// joined returns the unions of p with those patterns of the set that do not overlap it. The union
// of disjoint patterns is their sum, which makes this one shift.
func (s patternSet) joined(p pattern) patternSet {
	return (s & disjoint[p%patterns]) << (p % patterns)
}

// disjoint holds, for each pattern, those that have no slot in common with it.
var disjoint = func() (sets [patterns]patternSet) {
	for p := range pattern(patterns) {
		for other := range pattern(patterns) {
			if p&other == 0 {
				sets[p] |= only(other)
			}
		}
	}
	return sets
}()

// cost is an amount in fractions of a penalty point. Bounds are computed in these integers alone,
// so that no rounding error can make one false.
type cost = int64

const (
	// unit is the scale of the tuned constants: half of a day's heaviest weight, which is one point
	// under the competition's. Prices rounded to this grid lose a few hundredths of it.
	unit cost = 1 << 12
	// infinite exceeds every real amount, and a few of them can be added without overflow.
	infinite cost = 1 << 60
)

// table holds a cost for each pattern.
type table [patterns]cost

// least returns the cheapest pattern of a set and its cost, which is infinite for the empty set.
func (t *table) least(set patternSet) (best pattern, least cost) {
	least = infinite
	for ; set != 0; set = set.rest() {
		if p := set.first(); t[p] < least {
			best, least = p, t[p]
		}
	}
	return best, least
}

// none stands for no course, day or piece.
const none = -1
