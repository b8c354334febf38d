package cores

import (
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/internal/instance"
)

// A pool counts in unary, which limits its tallies and the grains in a weight.
const (
	mostPooled = 1000
	mostGrains = 16
)

// canPool reports whether a ladder would be of a size that pays.
func (s *search) canPool() bool {
	heaviest := 0
	for _, term := range s.in.Weights.Terms() {
		heaviest = max(heaviest, s.in.Weights.Of(term))
	}
	return 0 < len(s.tallies) && len(s.tallies) <= mostPooled && heaviest <= mostGrains*grain(s.in.Weights)
}

// grain returns the greatest amount of which every time cost is a multiple.
func grain(w instance.Weights) int {
	common := 0
	for _, term := range instance.TimeTerms() {
		for weight := w.Of(term); weight != 0; {
			common, weight = weight, common%weight
		}
	}
	return max(common, 1)
}

// poolAll pools every tally, and returns the new one's index.
func (s *search) poolAll() int {
	all := make([]int, len(s.tallies))
	for t := range all {
		all[t] = t
	}
	s.pool(all)
	return len(all)
}

// pool replaces some tallies, which must be of time terms, by one that counts in grains what they
// still cost. It is booked as a core that is worth nothing.
func (s *search) pool(tallies []int) {
	pooled, grain := core{pool: true}, grain(s.in.Weights)
	parts := make([]*sat.Counter, len(tallies))
	for i, t := range tallies {
		pooled.wishes = append(pooled.wishes, wish{tally: t})
		parts[i] = s.withdraw(t, grain)
	}
	s.delayed = append(s.delayed, wish{len(s.tallies), 1})
	s.tallies = append(s.tallies, &tally{weight: grain, counter: sat.Join(parts)})
	s.cores = append(s.cores, pooled)
}

// withdraw takes a tally out of the objective, and returns a count of the grains that it still cost.
func (s *search) withdraw(t, grain int) *sat.Counter {
	tally := s.tallies[t]
	upTo := []int{0} // by the number of levels beyond the free ones: the grains that they cost
	for level := tally.free + 1; level <= tally.levels(); level++ {
		weight := tally.weight
		if soft := s.byWish[wish{t, level}]; soft != nil {
			weight, soft.weight = soft.weight, 0
		}
		upTo = append(upTo, upTo[len(upTo)-1]+weight/grain)
	}
	tally.weight = 0
	return sat.Lazy(upTo[len(upTo)-1], func(grains int) sat.Lit {
		levels, _ := slices.BinarySearch(upTo, grains)
		return s.atLeast(tally, tally.free+levels)
	})
}
