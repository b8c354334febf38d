package daycolumns

import (
	"context"
	"math"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
)

// A soft minimum of a and b, over a range r, is
//
//	-r log(exp(-a/r) + exp(-b/r))  =  min(a, b) - r log(1 + exp(-|a-b|/r)).
//
// The last term is its dip below the plain minimum, which fades as a and b move apart. So a pattern
// that is nearly the cheapest still counts, and the ascent does not stall at a tie. The dip steers
// how costs are shifted, and a network's bound is true however they are.

// temperature is the range of a soft minimum, as a power of two of cost.
type temperature uint8

const (
	warm temperature = 8 // a sixteenth of a unit, where the ascent is quick
	cool temperature = 6 // enough for prices that column generation will improve
	cold temperature = 3 // where the ascent all but stalls
)

// The dip is looked up, in fixed point, as a logarithm would be too slow for the innermost loop.
const (
	dipBits  = 16  // a dip is in units of 2⁻¹⁶ of the range
	stepBits = 5   // the table has 2⁵ steps to a range
	lastStep = 255 // eight ranges apart, from where the dip is taken to be zero
	// farApart is beyond the last step at any temperature, and can be shifted without overflow.
	farApart = 1 << 32
	// shiftMask changes no shift here, but spares the compiler's test for one of 64 bits or more.
	shiftMask = 63
)

// dips holds the dip at the middle of each step.
var dips = func() (values [lastStep + 1]uint16) {
	for step := range lastStep {
		apart := (float64(step) + 0.5) / (1 << stepBits)
		values[step] = uint16(math.Log1p(math.Exp(-apart)) * (1 << dipBits))
	}
	return values
}()

// min returns the soft minimum of a and b, roughly, and never more than either.
func (t temperature) min(a, b cost) cost {
	low := min(a, b)
	apart := min(a+b-2*low, farApart)
	step := min(apart<<stepBits>>(t&shiftMask), lastStep)
	return low - cost(dips[uint8(step)])>>((dipBits-t)&shiftMask)
}

// softMin is [temperature.min] for any range. It is the exact minimum where that is zero.
func softMin(a, b, softness cost) cost {
	const negligible = 10 // ranges apart, where the dip is below 0.0001 of one
	low, apart := min(a, b), max(a, b)-min(a, b)
	if apart >= negligible*softness {
		return low
	}
	return low - cost(float64(softness)*math.Log(1+math.Exp(-float64(apart)/float64(softness))))
}

// smooth has each node from the first on pull softly from all its joins and push back evenly.
func (n *network) smooth(ctx context.Context, first int, t temperature, backward bool) error {
	for i := first; i < len(n.nodes); i++ {
		v := int32(i)
		if backward {
			v = int32(len(n.nodes) - 1 - (i - first))
		}
		ends := n.nodes[v].ends
		for _, e := range ends {
			n.softPull(e, t)
		}
		n.collect(v)
		n.push(v, ends, len(ends))
		if i%visitsPerYield == 0 {
			if err := pace.Yield(ctx); err != nil {
				return err
			}
		}
	}
	return nil
}

// softPull is [network.pull] with soft minima, so it moves less, never more. The join must allow
// every pattern of the node, as it does until a search narrows the domains.
func (n *network) softPull(e end, t temperature) {
	v := n.joins[e.join][e.place]
	n.stale[e.join] = [3]bool{true, true, true}
	var least table
	for set := n.domain[v]; set != 0; set = set.rest() {
		least[set.first()] = infinite
	}
	if e.place == whole {
		n.softLeastByUnion(&least, e, t)
	} else {
		n.softLeastByPart(&least, e, t)
	}
	own, belief := &n.rest[e.join][e.place], &n.belief[v]
	for set := n.domain[v]; set != 0; set = set.rest() {
		p := set.first()
		belief[p] += own[p] + least[p]
		own[p] = -least[p]
	}
}

// softLeastByUnion lowers each pattern of a join's union to the cost of the pairs that make it up.
func (n *network) softLeastByUnion(least *table, e end, t temperature) {
	j, rests := &n.joins[e.join], &n.rest[e.join]
	for set := n.domain[j[0]]; set != 0; set = set.rest() {
		left := set.first()
		for partners := n.domain[j[1]] & disjoint[left]; partners != 0; partners = partners.rest() {
			right := partners.first()
			union := (left | right) % patterns // the remainder only spares a bounds check
			least[union] = t.min(least[union], rests[0][left]+rests[1][right])
		}
	}
}

// softLeastByPart lowers each pattern of one of a join's two parts to the cost of completing it: the
// other part's pattern, and their union.
func (n *network) softLeastByPart(least *table, e end, t temperature) {
	j, rests, otherPlace := &n.joins[e.join], &n.rest[e.join], 1-e.place
	domain := n.domain[j[e.place]]
	for set := n.domain[j[otherPlace]]; set != 0; set = set.rest() {
		other := set.first()
		otherCost := rests[otherPlace][other]
		for partners := domain & disjoint[other]; partners != 0; partners = partners.rest() {
			own := partners.first()
			least[own] = t.min(least[own], otherCost+rests[whole][(own|other)%patterns])
		}
	}
}
