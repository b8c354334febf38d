package diagnose

import (
	"iter"
	"math/bits"
)

// bitset is a set of periods, rooms or courses. Sets that meet in a method have the same size.
type bitset []uint64

func newBitset(size int) bitset { return make(bitset, (size+63)/64) }

// allBut returns the numbers below size that are not listed.
func allBut(size int, listed []int) bitset {
	set := newBitset(size)
	for w := range set {
		set[w] = ^uint64(0) >> max(64*(w+1)-size, 0)
	}
	for _, i := range listed {
		set.remove(i)
	}
	return set
}

func (s bitset) has(i int) bool { return s[i/64]>>(i%64)&1 != 0 }
func (s bitset) add(i int)      { s[i/64] |= 1 << (i % 64) }
func (s bitset) remove(i int)   { s[i/64] &^= 1 << (i % 64) }

func (s bitset) addAll(other bitset) {
	for w := range s {
		s[w] |= other[w]
	}
}

func (s bitset) keepOnly(other bitset) {
	for w := range s {
		s[w] &= other[w]
	}
}

func (s bitset) within(other bitset) bool {
	for w := range s {
		if s[w]&^other[w] != 0 {
			return false
		}
	}
	return true
}

// meets reports whether the set has a member of another, which may be shorter.
func (s bitset) meets(other []uint64) bool {
	for w, word := range other {
		if s[w]&word != 0 {
			return true
		}
	}
	return false
}

func (s bitset) count() int {
	count := 0
	for _, word := range s {
		count += bits.OnesCount64(word)
	}
	return count
}

// all yields the members in order.
func (s bitset) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for w, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(64*w + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}
