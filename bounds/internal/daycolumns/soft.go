package daycolumns

import (
	"context"
	"math"

	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
)

// temperature is the range over which a minimum is rounded off, as a power of two of cost.
type temperature uint8

// From a sixteenth of a unit, where the ascent is quick, to where it all but stalls.
const (
	warm temperature = 8
	cool temperature = 6
	cold temperature = 3
)

// rounding holds log(1 + exp(-x)), in units of 2⁻¹⁶, at steps of 1/32 in x. It ends in zero.
var rounding = func() (values [256]uint16) {
	for i := range len(values) - 1 {
		values[i] = uint16(math.Log1p(math.Exp(-(float64(i)+0.5)/32)) * (1 << 16))
	}
	return values
}()

// min returns -t log(exp(-a/t) + exp(-b/t)), roughly, and never more than a or b.
func (t temperature) min(a, b cost) cost {
	low := min(a, b)
	steps := min(min(a+b-2*low, 1<<32)<<5>>(t&63), 255)
	return low - cost(rounding[uint8(steps)])>>((16-t)&63)
}

// softMin is [temperature.min] for any range. It is the exact minimum where that is zero.
func softMin(a, b, softness cost) cost {
	const negligible = 10 // ranges apart, where the rounding is below 0.0001 of one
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
			v = int32(len(n.nodes) - 1 - i + first)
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

// softPull is pull with minima that are softened by a temperature. It moves less, never more. Every
// pattern must have its support in the join, as it has until a search narrows the domains.
func (n *network) softPull(e end, t temperature) {
	j, rests := &n.joins[e.join], &n.rest[e.join]
	v := j[e.place]
	n.stale[e.join] = [3]bool{true, true, true}
	var least table
	for set := n.domain[v]; set != 0; set = set.rest() {
		least[set.first()] = infinite
	}
	if e.place == whole {
		for set := n.domain[j[0]]; set != 0; set = set.rest() {
			p := set.first()
			for partners := n.domain[j[1]] & disjoint[p]; partners != 0; partners &= partners - 1 {
				q := partners.first()
				least[(p|q)%patterns] = t.min(least[(p|q)%patterns], rests[0][p]+rests[1][q])
			}
		}
	} else {
		union, domain := &rests[whole], n.domain[v]
		for set := n.domain[j[1-e.place]]; set != 0; set = set.rest() {
			q := set.first()
			other := rests[1-e.place][q]
			for partners := domain & disjoint[q]; partners != 0; partners &= partners - 1 {
				p := partners.first()
				least[p] = t.min(least[p], other+union[(p|q)%patterns])
			}
		}
	}
	own, belief := &rests[e.place], &n.belief[v]
	for set := n.domain[v]; set != 0; set = set.rest() {
		p := set.first()
		belief[p] += own[p] + least[p]
		own[p] = -least[p]
	}
}
