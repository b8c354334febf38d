package cores

import (
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/terms"
)

// A total counts in unary, which limits its tallies and the grains in a weight.
const (
	mostTotalled = 1000
	mostGrains   = 16
)

// canTotal reports whether a ladder would be of a size that pays.
func (s *search) canTotal() bool {
	_, heaviest := s.grain()
	return 0 < len(s.tallies) && len(s.tallies) <= mostTotalled && heaviest <= mostGrains
}

// grain returns the greatest amount of which every time cost is a multiple, and the heaviest weight in grains.
func (s *search) grain() (grain, heaviest int) {
	include := func(weight int) { grain, heaviest = instance.CommonDivisor(grain, weight), max(heaviest, weight) }
	for _, term := range instance.StandardTimeTerms() {
		include(s.In.Weights.Of(term))
	}
	for _, tally := range s.tallies[:s.penalties] {
		if tally.term >= terms.Standard {
			include(s.In.Problem.Rules[tally.rule.Rule].Weight)
		}
	}
	return max(grain, 1), heaviest / max(grain, 1)
}

// totalAll totals every tally, and returns the new one's index.
func (s *search) totalAll() int {
	all := make([]int, len(s.tallies))
	for t := range all {
		all[t] = t
	}
	grain, _ := s.grain()
	s.total(all, grain)
	return len(all)
}

// total replaces some tallies, which must be of time terms, by one that counts in grains what they
// still cost. It is booked as a core that is worth nothing.
func (s *search) total(tallies []int, grain int) {
	booked := core{grain: grain}
	parts := make([]*sat.Counter, len(tallies))
	for i, t := range tallies {
		booked.wishes = append(booked.wishes, wish{tally: t})
		parts[i] = s.withdraw(t, grain)
	}
	s.delayed = append(s.delayed, wish{len(s.tallies), 1})
	s.tallies = append(s.tallies, &tally{weight: grain, counter: sat.Join(parts)})
	s.cores = append(s.cores, booked)
}

// withdraw takes a tally out of the objective, and returns a count of the grains that it still cost.
func (s *search) withdraw(t, grain int) *sat.Counter {
	tally := s.tallies[t]
	free := tally.free
	upTo := []int{0} // by the number of levels beyond the free ones: the grains that they cost
	for level := free + 1; level <= tally.levels(); level++ {
		weight := tally.price()
		if soft := s.byWish[wish{t, level}]; soft != nil {
			weight, soft.weight = soft.weight, 0
		}
		upTo = append(upTo, upTo[len(upTo)-1]+weight/grain)
	}
	tally.totalled = true
	return sat.Lazy(upTo[len(upTo)-1], func(grains int) sat.Lit {
		levels, _ := slices.BinarySearch(upTo, grains)
		return s.atLeast(tally, free+levels)
	})
}
