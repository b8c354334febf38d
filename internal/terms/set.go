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

// Unite adds the members of another set.
func (s *Set) Unite(other Set) {
	for len(*s) < len(other) {
		*s = append(*s, 0)
	}
	for i, word := range other {
		(*s)[i] |= word
	}
}

// Len returns the number of members.
func (s Set) Len() (members int) {
	for _, word := range s {
		members += bits.OnesCount64(word)
	}
	return members
}
