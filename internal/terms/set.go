package terms

import (
	"iter"
	"math/bits"
)

// Set is a set of periods or rooms. It is nil if it is empty.
type Set []uint64

// SetOf returns the set of some numbers that are not negative.
func SetOf(members []int) Set {
	var set Set
	for _, member := range members {
		set.Add(member)
	}
	return set
}

// Add puts a number in the set.
func (s *Set) Add(member int) {
	for len(*s) <= member/64 {
		*s = append(*s, 0)
	}
	(*s)[member/64] |= 1 << (member % 64)
}

// Has reports whether any number, also a negative one, is in the set.
func (s Set) Has(member int) bool {
	word := uint(member) / 64
	return word < uint(len(s)) && s[word]>>(uint(member)%64)&1 != 0
}

// All yields the members in ascending order.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(64*i + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}
